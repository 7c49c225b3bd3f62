//! A folder to run acx in, and the problems that many tests share.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub const PRELUDE: &str = "(declare-sort S 0) (declare-const a S) (declare-const b S) (declare-const c S)
(declare-const d S) (declare-const e S) (declare-fun f (S) S) (declare-fun u (S S) S :ac)\n";

/// After [`PRELUDE`], this is unsatisfiable by one critical pair.
pub const OVERLAP: &str =
    "(assert (= (u a b) c)) (assert (= (u a d) e)) (assert (distinct (u c d) (u e b))) (check-sat)";

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder in which `p.smt2` is [`PRELUDE`] and then these commands.
    pub fn with(commands: &str) -> Self {
        let folder = Self::new();
        folder.problem("p.smt2", commands);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn problem(&self, name: &str, commands: &str) {
        self.write(name, format!("{PRELUDE}{commands}"));
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_acx"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The line is split at its spaces.
    pub fn acx(&self, line: &str) -> Run {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub fn piped(&self, line: &str, input: &str) -> Run {
        let mut child =
            self.command(&line.split(' ').collect::<Vec<_>>()).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// What the checker says of each claim.
    pub fn verdicts(&self, certificate: &str, problem: Option<&str>) -> Vec<String> {
        let problem = problem.map(|name| self.read(name));
        let verdicts = acx_check::verify(&self.read(certificate), problem.as_deref()).unwrap();
        verdicts.iter().map(|it| it.as_ref().map_or_else(ToString::to_string, ToString::to_string)).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), out, err }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, out: &str) -> Self {
        assert_eq!(self.out, out, "{}", self.err);
        self
    }

    #[track_caller]
    pub fn shows(self, part: &str) -> Self {
        assert!(self.out.contains(part), "no {part:?} in\n{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn tells(self, part: &str) -> Self {
        assert!(self.err.contains(part), "no {part:?} in\n{}", self.err);
        self
    }
}

/// Thirteen pigeons in twelve holes: no resolution proof is short enough to be found.
pub fn endless_problem() -> String {
    let mut text = String::new();
    for pigeon in 0..13 {
        let seats: Vec<String> = (0..12).map(|hole| format!("p{pigeon}_{hole}")).collect();
        text.extend(seats.iter().map(|seat| format!("(declare-const {seat} Bool)")));
        text += &format!("(assert (or {}))\n", seats.join(" "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..12).map(move |hole| (other, hole))) {
            text += &format!("(assert (not (and p{pigeon}_{hole} p{other}_{hole})))");
        }
    }
    text + "(check-sat)"
}

/// `f` applied so many times to `a`.
pub fn deep_term(depth: usize) -> String {
    format!("{}a{}", "(f ".repeat(depth), ")".repeat(depth))
}
