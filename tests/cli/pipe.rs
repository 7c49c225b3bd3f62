//! `acx prove -` in dialogue with another program.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Stdio};

use crate::harness::{Folder, OVERLAP, PRELUDE, deep_term, endless_problem};

struct Client {
    child: Child,
    responses: Lines<BufReader<ChildStdout>>,
}

impl Client {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut child = folder.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        Self { responses: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    /// Sends no newline, and waits for the response.
    fn ask(&mut self, commands: &str) -> String {
        self.child.stdin.as_ref().unwrap().write_all(commands.as_bytes()).unwrap();
        self.responses.next().unwrap().unwrap()
    }

    fn hang_up(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

#[test]
fn each_command_is_answered_as_it_arrives() {
    let mut client = Client::start(&Folder::new(), &["prove", "-"]);
    for command in ["(set-option :print-success true)", "(declare-const x Int)", "(assert (= (+ x 2) 5))"] {
        assert_eq!(client.ask(command), "success");
    }
    assert_eq!(client.ask("(check-sat)"), "sat");
    assert_eq!(client.ask("(get-value (x (- x)))"), "((x 3) ((- x) (- 3)))");
    assert_eq!(client.ask("(exit)"), "success");
    assert_eq!(client.hang_up(), Some(0));
}

#[test]
fn the_certificate_is_there_with_the_answer_and_omits_refused_commands() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, &["prove", "-", "--emit-proof", "--check"]);
    assert_eq!(client.ask(&format!("{PRELUDE}(check-sat)")), "sat");
    assert_eq!(folder.verdicts("proof.bin", None), ["sat"]);
    assert!(client.ask("(assert (= a zz))").starts_with("(error \"<stdin>:3:25: "));
    assert_eq!(client.ask(OVERLAP), "unsat");
    assert_eq!(folder.verdicts("proof.bin", None), ["sat", "unsat"]);
    assert_eq!(client.hang_up(), Some(2));
}

#[test]
fn bad_input_without_a_check_leaves_an_older_certificate() {
    let folder = Folder::with(OVERLAP);
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    folder.piped("prove - --emit-proof", "(assert zz)").exits(2);
    assert_eq!(folder.verdicts("proof.bin", None), ["unsat"]);
}

#[test]
fn the_dialogue_goes_on_after_stray_text_and_a_time_out() {
    let input =
        format!("hello\n) (push 1) {} (get-info :reason-unknown) (pop 1) (check-sat) (", endless_problem());
    let run = Folder::new().piped("prove - --timeout 2", &input).exits(2);
    let responses: Vec<_> = run.out.lines().map(|line| line.split(" \"").next().unwrap()).collect();
    assert_eq!(responses, ["(error", "(error", "unknown", "(:reason-unknown timeout)", "sat", "(error"]);
}

#[test]
fn waiting_for_the_client_does_not_count_toward_the_time_out() {
    let mut client = Client::start(&Folder::new(), &["prove", "-", "--timeout=1"]);
    assert_eq!(client.ask("(check-sat)"), "sat");
    std::thread::sleep(std::time::Duration::from_secs(2));
    assert_eq!(client.ask("(assert false) (check-sat)"), "unsat");
    assert_eq!(client.hang_up(), Some(0));
}

#[test]
fn a_replay_that_overruns_the_time_out_ends_the_dialogue() {
    // The model is tiny, but the checker evaluates the whole term for each of the checks, which come in one piece.
    let problem = format!("{PRELUDE} (assert (= a (f a) {})) (echo \"read\")", deep_term(300_000));
    let folder = Folder::new();
    let mut client = Client::start(&folder, &["prove", "-", "--timeout=2", "--check", "--emit-proof"]);
    assert_eq!(client.ask("(check-sat)"), "sat");
    assert_eq!(client.ask(&problem), "\"read\"");
    assert_eq!(client.ask(&"(check-sat)".repeat(370)), "unknown");
    assert_eq!(client.responses.by_ref().last().unwrap().unwrap(), "unknown");
    assert_eq!(client.hang_up(), Some(0));
    assert_eq!(folder.verdicts("proof.bin", None)[0], "sat");
}

#[test]
fn a_name_with_quotes_stays_within_its_error_response() {
    let run = Folder::new().piped("prove -", "(assert |x\")\nsat\n(\"|)").exits(2);
    assert_eq!(run.out.lines().count(), 1, "{}", run.out);
    assert_eq!(run.out.replace("\"\"", "").matches('"').count(), 2, "{}", run.out);
}

#[test]
fn a_closed_pipe_ends_the_run_in_silence() {
    let folder = Folder::new();
    let mut child = folder.command(&["prove", "-"]).stdin(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    // Another test's child may hold the reading end for a moment.
    while input.write_all(b"(check-sat)").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), vec![]));
}

#[test]
fn after_a_faulty_assertion_sat_is_unknown_until_its_scope_ends() {
    let input = "(push 1) (assert zz) (push 1) (check-sat) (assert false) (check-sat) (pop 1) (check-sat)
        (pop 1) (check-sat) (get-value (zz)) (check-sat) (assert 1) (check-sat) (reset-assertions) (check-sat)";
    let run =
        Folder::new().piped("prove - --check", input).exits(2).tells("an assertion in force was refused");
    let answers: Vec<_> = run.out.lines().filter(|line| !line.starts_with("(error")).collect();
    assert_eq!(answers, ["unknown", "unsat", "unknown", "sat", "sat", "unknown", "sat"]);
}

#[test]
fn diagnostics_go_where_the_client_says() {
    let folder = Folder::with("");
    let run = |channel: &str| {
        let input = format!("(set-option :diagnostic-output-channel \"{channel}\") (assert zz) (check-sat)");
        folder.piped("prove -", &input).exits(2)
    };
    for channel in ["stdout", "notes.log", "notes.log"] {
        let run = run(channel);
        assert_eq!((run.out.lines().count(), run.err.as_str()), (2, ""), "{run:?}");
    }
    assert_eq!(String::from_utf8(folder.read("notes.log")).unwrap().matches("check 1 is unknown").count(), 2);
    run("stderr").tells("check 1 is unknown");
    run("no/folder").shows("cannot write the diagnostics").tells("check 1 is unknown");
    run("p.smt2").shows("not appended to a problem");
}

#[test]
fn an_option_with_a_value_of_the_wrong_type_is_an_error() {
    for option in
        [":random-seed true", ":verbosity \"1\"", ":diagnostic-output-channel stdout", ":produce-models 1"]
    {
        Folder::new().piped("prove -", &format!("(set-option {option})")).shows("(error \"").shows(" takes ");
    }
}
