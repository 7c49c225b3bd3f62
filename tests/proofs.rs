//! The problems in `proofs/`, and the certificates that are stored beside them.

use std::process::Command;

use walkdir::WalkDir;

const PROOFS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs");

#[test]
fn the_suite_solves_every_problem_and_replays_its_certificate() {
    let suite = Command::new(env!("CARGO_BIN_EXE_acx")).args(["suite", PROOFS]).output().unwrap();
    let said = String::from_utf8_lossy(&[suite.stdout, suite.stderr].concat()).into_owned();
    assert!(suite.status.success(), "{said}");
}

/// The suite passes a problem that has none.
#[test]
fn every_problem_has_a_stored_certificate() {
    let files = WalkDir::new(PROOFS).into_iter().map(|entry| entry.unwrap().into_path());
    let problems: Vec<_> = files.filter(|path| path.extension().is_some_and(|it| it == "smt2")).collect();
    assert!(!problems.is_empty());
    for problem in problems {
        assert!(problem.with_extension("cert").exists(), "run `acx suite --refresh {}`", problem.display());
    }
}
