//! The program's output and exit codes.

use std::io::Write;
use std::process::{Command, Stdio};

use acx_check::format::{Claim, Model};

use crate::notation::{bytes, unsat};

/// The exit code, the standard output and the standard error.
fn run(arguments: &[&str], input: &[u8], reads_output: bool) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_acx-check"));
    command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    if !reads_output {
        child.stdout.take();
    }
    // The program may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[track_caller]
fn assert_run(arguments: &[&str], input: &[u8], code: i32, output: &str, error: &str) {
    let actual = run(arguments, input, true);
    assert_eq!((actual.0, actual.1.as_str()), (code, output), "{}", actual.2);
    assert!(actual.2.contains(error) && actual.2.is_empty() == error.is_empty(), "{}", actual.2);
}

const TWO_CHECKS: &str = "(check-sat) (assert false) (check-sat)";

fn refutation() -> Claim {
    unsat("", "(assert false) (clausify false 0) (resolve () 0 1)")
}

#[test]
fn exits_0_only_if_every_claim_is_verified_and_expected() {
    let both = bytes(TWO_CHECKS, vec![Claim::Sat(Model::default()), refutation()]);
    assert_run(&["-"], &both, 0, "verified: sat\nverified: unsat\n", "");
    assert_run(
        &["--expect=unsat", "-"],
        &both,
        1,
        "verified: unsat\n",
        "claim 1: the claim is sat, but unsat is expected",
    );
    let early = bytes(TWO_CHECKS, vec![refutation(), refutation()]);
    assert_run(
        &["-"],
        &early,
        1,
        "verified: unsat\n",
        "claim 1: step 0: the term is not an assertion in force",
    );
    assert_run(&["-"], &bytes("", vec![refutation()]), 1, "", "rejected: step 0: ");
    assert_run(&["-"], &bytes(TWO_CHECKS, Vec::new()), 1, "", "0 claim(s) for 2 check(s)");
}

#[test]
fn an_unknown_claim_fails_and_its_reason_stays_text() {
    let unknown = bytes("", vec![Claim::Unknown { reason: "\u{1b}[2J\nverified: unsat".into() }]);
    assert_run(&["-"], &unknown, 1, "", "unknown: \\u{1b}[2J\\nverified: unsat\n");
}

#[test]
fn the_problem_must_be_the_one_given() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("refutation.bin");
    std::fs::write(path, bytes("(assert false)", vec![refutation()])).unwrap();
    let arguments = ["refutation.bin", "--problem", "-", "--expect", "unsat"];
    assert_run(&arguments, b"(assert false)\r\n", 0, "verified: unsat\n", "");
    // A file of that name does not take the place of standard input.
    std::fs::write(std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("-"), "(assert false)").unwrap();
    assert_run(&arguments, b"(assert true)", 1, "", "another problem");
    #[cfg(unix)]
    assert_run(
        &["refutation.bin", "--problem=/dev/stdin"],
        b"(assert false)\r\n",
        0,
        "verified: unsat\n",
        "",
    );
}

#[test]
fn rules_follow_the_verdict() {
    let (problem, claim) = crate::convergent::claim("(assert p)", &["b a"], "", "(rules 1)");
    let certificate = bytes(&problem, vec![claim]);
    assert_run(
        &["-", "--rules"],
        &certificate,
        0,
        "verified: convergent\nb -> a\n",
        "left aside 1 assertion",
    );
    assert_run(&["-"], &certificate, 0, "verified: convergent\n", "left aside 1 assertion");
    let (problem, claim) = crate::convergent::claim("", &[], "", "");
    assert_run(&["-"], &bytes(&problem, vec![claim]), 0, "verified: convergent\n", "");
}

#[test]
fn exits_2_on_what_it_cannot_use() {
    assert_run(&["-"], b"(check-sat)", 2, "", "not a certificate");
    for (arguments, error) in [
        (&["missing.bin"][..], "cannot read missing.bin"),
        (&["--", "--rules"], "cannot read --rules"),
        (&[], "expected one certificate"),
        (&["one", "two"], "expected one certificate"),
        (&["-", "--problem"], "needs a value"),
        (&["-", "--problem", "-"], "only one file"),
        (&["-", "--expect", "valid"], "takes sat, unsat or convergent"),
        (&["-", "--expect=sat", "--expect=unsat"], "given twice"),
        (&["-", "--problem=one", "--problem=two"], "given twice"),
        (&["-", "--work=1", "--work=2"], "given twice"),
        (&["-", "--rules=no"], "not an option"),
        (&["-", "--explain=no"], "not an option"),
        (&["it's \"a\\b\""], "cannot read it's \"a\\b\""),
        (&["-", "--probelm", "f"], "not an option"),
    ] {
        assert_run(arguments, b"", 2, "", error);
    }
}

#[cfg(unix)]
#[test]
fn a_file_past_the_limit_is_not_read() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse.bin");
    let mut file = std::fs::File::create(&path).unwrap();
    file.write_all(b"ACXPROOF").unwrap();
    file.set_len((1 << 32) + 1).unwrap();
    assert_run(&["sparse.bin"], b"", 2, "", "limit of 4 GiB");
    std::fs::remove_file(path).unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_an_error() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_acx-check"));
    let output =
        command.arg("--version").stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}

#[test]
fn prints_its_help_and_version() {
    assert_run(&["--version"], b"", 0, &format!("acx-check {}\n", env!("CARGO_PKG_VERSION")), "");
    assert!(run(&["--help"], b"", true).1.contains("Examples:"));
}

#[test]
fn a_closed_pipe_leaves_the_verdict_in_the_exit_code() {
    for (problem, code) in [("(assert false)", 0), ("", 1)] {
        let (actual, _, error) = run(&["-"], &bytes(problem, vec![refutation()]), false);
        assert_eq!((actual, error.contains("pipe")), (code, false));
    }
}

#[test]
fn explain_names_the_theories_rules_and_assertions_that_are_used() {
    let problem = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const i Int)
(declare-fun m (U U) U :comm)
(declare-fun n (U U) U :comm)
(assert (= a b))
(assert (or (not (= (m a b) (m b a))) (<= i
  (- i 1))))
(check-sat) (check-sat)";
    let (formula, bound) = ("(or (not (= (m a b) (m b a))) (<=:Bool i (- i 1)))", "(<=:Bool i (- i 1))");
    let steps = format!(
        "(assert (= a b)) (assert {formula}) (clausify {formula} 0) (canonize m (m a b) (m b a)) (conclude 3)
         (farkas (((not {bound}) 1))) (resolve () 1 4 5 2)"
    );
    let certificate = bytes(problem, vec![unsat(problem, &steps), unsat(problem, "")]);
    let expected = "verified: unsat
  theories: arithmetic, products
  rules: Assert, Canonize, Clausify, Conclude, Farkas, Resolve
  assertions: 2 of 4
    line 2: (declare-fun m (U U) U :comm)
    line 5: (assert (or (not (= (m a b) (m b a))) (<= i ...
";
    assert_run(&["-", "--explain"], &certificate, 1, expected, "claim 2");
}

#[test]
fn the_work_flag_scales_the_allowance() {
    let certificate = bytes("(assert false)", vec![refutation()]);
    assert_run(&["-", "--work=0.0000001"], &certificate, 1, "", "--work raises it");
    assert_run(&["-", "--work", "2"], &certificate, 0, "verified: unsat\n", "");
    for faulty in ["0", "-1", "much", "NaN"] {
        assert_run(&["-", "--work", faulty], &certificate, 2, "", "--work takes a number above 0");
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_is_no_certificate_is_not_read_to_its_end() {
    assert_run(&["/dev/zero"], b"", 2, "", "not a certificate");
}

#[test]
fn a_problem_in_a_regular_file_is_compared_to_its_end() {
    let (path, text) =
        (std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("given.smt2"), "(echo 1)(assert false)");
    let certificate = bytes(text, vec![refutation()]);
    let arguments = ["-", "--problem", "given.smt2"];
    std::fs::write(&path, text).unwrap();
    assert_run(&arguments, &certificate, 0, "verified: unsat\n", "");
    for other in ["", "(echo 1)", "(echo 2)(assert false)", "(echo 1)(assert false)(reset)"] {
        std::fs::write(&path, other).unwrap();
        assert_run(&arguments, &certificate, 1, "", "another problem");
    }
    assert_run(&arguments, &bytes("", vec![Claim::Sat(Model::default())]), 1, "", "another problem");
}
