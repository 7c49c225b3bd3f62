//! Runs the `acx` program on a text, and the checker on what it writes.

use std::fs;
use std::process::Command;

use acx_check::{Rejection, Verified};

use crate::random::Problem;
use crate::{require, setting};

/// Outside the decided fragment, acx would take seconds to use up its budgets.
const BRIEF: [&str; 2] = ["--rlimit=20000", "--timeout=0.5"];

/// The checker's verdict on each claim. `None` stands for `unknown`.
pub type Answers = Vec<Option<Verified>>;

pub struct Run {
    pub output: String,
    pub notes: String,
    pub certificate: Vec<u8>,
}

/// An error unless the exit status is 0. The time-out only ends a run that hangs: a problem takes milliseconds.
pub fn run(arguments: &[&str], text: &str) -> Result<Run, String> {
    run_within(&[&format!("--timeout={}", setting("ACX_PATIENCE", 120))], arguments, text)
}

/// Runs `prove`, briefly unless the text is in the decided fragment.
pub fn prove(text: &str, is_decided: bool) -> Result<Run, String> {
    if is_decided { run(&["prove"], text) } else { run_within(&BRIEF, &["prove"], text) }
}

/// ACX_PROGRAM tries another build, such as an installed one.
fn program() -> Command {
    Command::new(std::env::var_os("ACX_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_acx").into()))
}

/// An error unless `acx show` prints the certificate.
pub fn show(certificate: &[u8], options: &[&str]) -> Result<(), String> {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    fs::write(&file, certificate).expect("the certificate is written");
    let result = program().arg("show").arg(file.path()).args(options).output().expect("acx starts");
    let is_shown = result.status.success() && !result.stdout.is_empty();
    require(is_shown, || format!("not shown: {options:?}, {}", String::from_utf8_lossy(&result.stderr)))
}

fn run_within(limits: &[&str], arguments: &[&str], text: &str) -> Result<Run, String> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    fs::write(folder.path().join("problem.smt2"), text).expect("the problem is written");
    let result = program()
        .args([arguments[0], "problem.smt2", "--emit-proof=proof.bin"])
        .args(limits)
        .args(&arguments[1..])
        .current_dir(&folder)
        .output()
        .expect("acx starts");
    let [output, notes] =
        [result.stdout, result.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if !result.status.success() {
        return Err(format!("acx failed: {}, {notes}", result.status));
    }
    require(!notes.contains("bug"), || format!("a bug is reported: {notes}"))?;
    let certificate =
        fs::read(folder.path().join("proof.bin")).map_err(|error| format!("no certificate: {error}"))?;
    Ok(Run { output, notes, certificate })
}

pub fn verify(certificate: &[u8], text: &str) -> Result<Answers, String> {
    let verdicts =
        acx_check::verify(certificate, Some(text.as_bytes())).map_err(|it| format!("not read: {it}"))?;
    let verdicts = verdicts.into_iter().map(|verdict| match verdict {
        Ok(claim) => Ok(Some(claim)),
        Err(Rejection::Unknown(_)) => Ok(None),
        Err(rejection) => Err(format!("rejected: {rejection}")),
    });
    verdicts.collect()
}

/// The verified answers to each problem.
///
/// It is an error if a check in the decided fragment is `unknown`. An error's kind precedes its colon.
pub fn decide_all(problems: &[Problem]) -> Result<Vec<Answers>, String> {
    let decided: Vec<_> = problems.iter().filter(|problem| problem.is_decided()).collect();
    let mut together = if decided.is_empty() { vec![] } else { decide_together(&decided)? };
    let answers = problems.iter().map(|problem| {
        Ok(if problem.is_decided() { together.remove(0) } else { decide_together(&[problem])?.remove(0) })
    });
    answers.collect()
}

/// The problems share one script, with a `reset` between them.
fn decide_together(problems: &[&Problem]) -> Result<Vec<Answers>, String> {
    let text = problems.iter().map(|problem| problem.text()).collect::<Vec<_>>().join("(reset)\n");
    let Run { output, notes, certificate } = prove(&text, problems[0].is_decided())?;
    let verdicts = verify(&certificate, &text)?;
    let word = |verdict: &Option<Verified>| verdict.as_ref().map_or("unknown".into(), Verified::to_string);
    if !output.lines().eq(verdicts.iter().map(word)) {
        return Err(format!("answers and claims differ: {output:?}, {verdicts:?}"));
    }
    if notes.contains("timeout") && problems[0].is_decided() {
        return Err("too slow: the time ran out".into());
    }
    let mut verdicts = verdicts.into_iter();
    let answers = problems.iter().map(|problem| {
        let answers: Vec<_> = verdicts.by_ref().take(problem.checks()).collect();
        if answers.contains(&None) && problem.is_decided() {
            Err(format!("undecided: {notes}"))
        } else {
            Ok(answers)
        }
    });
    answers.collect()
}

pub fn decide(problem: &Problem) -> Result<Answers, String> {
    Ok(decide_all(std::slice::from_ref(problem))?.remove(0))
}

/// How many checks have the same definite answer in both lists. `None` if any has opposite ones.
pub fn agreements(these: &[Option<Verified>], those: &[Option<Verified>]) -> Option<usize> {
    let definite = these.iter().zip(those).filter(|(this, that)| this.is_some() && that.is_some());
    (these.len() == those.len() && definite.clone().all(|(this, that)| this == that))
        .then(|| definite.count())
}
