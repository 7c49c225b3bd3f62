//! `--emit-proof`: where the certificate goes, and what it never harms.

use crate::harness::{Folder, OVERLAP};

#[test]
fn the_flag_does_what_it_looks_like_wherever_it_stands() {
    for (line, certificate) in [
        ("prove p.smt2 --emit-proof", "proof.bin"),
        ("prove --emit-proof p.smt2", "proof.bin"),
        ("prove p.smt2 --emit-proof out.bin", "out.bin"),
        ("prove --emit-proof out.bin p.smt2", "out.bin"),
        ("prove --emit-proof out p.smt2", "out"),
        ("prove --emit-proof=out.bin p.smt2", "out.bin"),
        ("prove p.smt2 --emit-proof --check", "proof.bin"),
    ] {
        let folder = Folder::with(OVERLAP);
        folder.acx(line).exits(0).prints("unsat\n");
        assert_eq!(folder.verdicts(certificate, Some("p.smt2")), ["unsat"], "{line}");
        assert_eq!(folder.files().len(), 2, "{line}");
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let folder = Folder::with(&format!("(check-sat) {OVERLAP}"));
    folder.acx("prove p.smt2 --emit-proof=first").exits(0);
    folder.acx("prove p.smt2 --emit-proof=second --check").exits(0);
    assert_eq!(folder.read("first"), folder.read("second"));
}

#[test]
fn a_file_that_is_no_certificate_is_never_overwritten() {
    let folder = Folder::with(OVERLAP);
    let problem = folder.read("p.smt2");
    folder.acx("prove p.smt2 --emit-proof=p.smt2").exits(2).prints("").tells("is not a certificate");
    assert_eq!(folder.read("p.smt2"), problem);
}

#[test]
fn bad_input_leaves_an_older_certificate_and_unknown_replaces_it() {
    let folder = Folder::with(OVERLAP);
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    folder.problem("p.smt2", "(check-sat) (assert");
    folder.acx("prove p.smt2 --emit-proof").exits(2);
    assert_eq!(folder.verdicts("proof.bin", None), ["unsat"]);
    folder.problem("p.smt2", "(assert (bvult #b1 #b0)) (check-sat)");
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    assert!(folder.verdicts("proof.bin", None)[0].contains("unknown"));
}

#[test]
fn an_unwritable_path_is_refused_before_the_run() {
    let folder = Folder::with(OVERLAP);
    folder
        .acx("prove p.smt2 --emit-proof=no/proof.bin")
        .exits(2)
        .prints("")
        .tells("cannot write no/proof.bin");
    folder.acx("prove p.smt2 --emit-proof=.").exits(2).prints("");
}

#[test]
fn a_certificate_is_not_taken_for_a_problem() {
    let folder = Folder::with(OVERLAP);
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    folder.acx("prove proof.bin").exits(2).tells("is a certificate");
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;
    use crate::harness::{Run, endless_problem};

    #[test]
    fn a_write_that_fails_half_way_keeps_the_older_certificate() {
        let folder = Folder::with(OVERLAP);
        folder.acx("prove p.smt2 --emit-proof").exits(0);
        let older = folder.read("proof.bin");
        folder.problem("p.smt2", &format!("; {}\n(check-sat)", "x".repeat(100_000)));
        let mut limited = Command::new("sh");
        limited.args(["-c", "ulimit -f 8; exec \"$0\" prove p.smt2 --emit-proof", env!("CARGO_BIN_EXE_acx")]);
        Run::from(limited.current_dir(folder.path("")).output().unwrap())
            .exits(2)
            .tells("cannot write proof.bin");
        assert_eq!(folder.read("proof.bin"), older);
        assert_eq!(folder.files(), ["p.smt2", "proof.bin"]);
    }

    #[test]
    fn an_interrupt_keeps_the_older_certificate() {
        let folder = Folder::with(OVERLAP);
        folder.acx("prove p.smt2 --emit-proof").exits(0);
        let older = folder.read("proof.bin");
        folder.problem("p.smt2", &format!("(check-sat) {}", endless_problem()));
        let mut child = folder.command(&["prove", "p.smt2", "--emit-proof", "--timeout=60"]).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(answers.next().unwrap().unwrap(), "sat");
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert_eq!(folder.read("proof.bin"), older);
        assert_eq!(folder.files(), ["p.smt2", "proof.bin"]);
    }

    #[test]
    fn a_symbolic_link_stays_one() {
        let folder = Folder::with(OVERLAP);
        folder.write("kept/real.bin", "");
        std::os::unix::fs::symlink("kept/real.bin", folder.path("proof.bin")).unwrap();
        folder.acx("prove p.smt2 --emit-proof").exits(0);
        assert!(folder.path("proof.bin").is_symlink());
        assert_eq!(folder.verdicts("kept/real.bin", None), ["unsat"]);
    }

    #[test]
    fn the_time_out_holds_while_the_input_does_not_come() {
        let folder = Folder::new();
        let mut child = folder.command(&["complete", "-", "--timeout=0.1", "--emit-proof"]);
        let mut child = child.stdin(std::process::Stdio::piped()).spawn().unwrap();
        let _silent = child.stdin.take();
        Run::from(child.wait_with_output().unwrap()).exits(0).prints("unknown\n");
        assert!(folder.verdicts("proof.bin", None)[0].ends_with("timeout"));
    }
}

/// The bytes that the claims of a script take, once all of them are verified.
fn size_of_claims(script: &str) -> usize {
    let folder = Folder::with(script);
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    let certificate = folder.read("proof.bin");
    let verdicts = acx_check::verify(&certificate, None).unwrap();
    assert!(verdicts.iter().all(Result::is_ok), "{verdicts:?}");
    certificate.len() - script.len()
}

#[test]
fn many_checks_over_one_chain_share_their_steps() {
    let script = |count: usize| {
        let each = |line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
        each(&|at| format!("(declare-const x{at} S) (declare-const q{at} Bool)"))
            + &format!("(declare-const x{count} S)")
            + &each(&|at| format!("(assert (= x{at} x{}))", at + 1))
            + &each(&|at| format!("(assert (=> q{at} (distinct (f x{at}) (f x{}))))", at + 1))
            + &each(&|at| format!("(check-sat-assuming (q{}))", at * 7 % count))
    };
    let (small, large) = (size_of_claims(&script(150)), size_of_claims(&script(600)));
    assert!(large < 5 * small, "{small} and {large} bytes");
}

#[test]
fn a_claim_cites_no_step_of_a_scope_that_has_ended() {
    let query =
        "(push 1) (declare-const k S) (assert (= k a)) (assert (distinct (f k) (f c))) (check-sat) (pop 1)";
    for opening in ["", "(declare-sort T 0) (push 1) (declare-subsort T S) (pop 1)"] {
        size_of_claims(&format!(
            "{opening} (assert (= a b)) (check-sat) (push 1) (assert (= b c)) {query} {query} (pop 1) {query}
             (check-sat-assuming ((= b c) (distinct a c))) (check-sat-assuming ((= b c) (distinct a c)))
             (assert (= b c)) {query} (assert (distinct a c)) (check-sat) (check-sat) (push 1) (check-sat)
             (reset) (declare-const p Bool) (check-sat-assuming (p (not p))) (check-sat-assuming (p (not p)))"
        ));
    }
}
