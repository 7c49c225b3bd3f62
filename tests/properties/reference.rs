//! Z3 and cvc5 as references. They catch a meaning that the solver and the checker both have wrong.

use std::io::Write;
use std::process::Command;

use acx_check::Verified;

use crate::program::Answers;
use crate::random::{Dialect, Problem};

/// A reference's answers within a short time for each check. `None` if it cannot read the problem.
pub fn answers(reference: Dialect, problem: &Problem) -> Option<Answers> {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file");
    file.write_all(problem.text_for(reference)?.as_bytes()).expect("the problem is written");
    let (program, options): (_, &[_]) = match reference {
        Dialect::Z3 => ("z3", &["-smt2", "-t:200", "-T:5"]),
        _ => ("cvc5", &["--lang=smt2", "--incremental", "--arrays-exp", "--tlimit-per=200", "--tlimit=5000"]),
    };
    let result = Command::new(program).args(options).arg(file.path()).output();
    let output =
        result.unwrap_or_else(|_| panic!("{program} is not on PATH; ACX_SAMPLE=0 does without it")).stdout;
    let mut answers = vec![];
    for line in String::from_utf8_lossy(&output).lines() {
        answers.push(match line {
            "sat" => Some(Verified::Sat),
            "unsat" => Some(Verified::Unsat),
            "unknown" => None,
            // After an error or a command cut short, its assertions are no longer those of the problem.
            _ => break,
        });
    }
    (!answers.is_empty()).then(|| {
        answers.resize(problem.checks(), None);
        answers
    })
}
