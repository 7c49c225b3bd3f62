//! Every run in these tests has its claim verified, and its text compared with the checker's.

mod examples;
mod properties;
mod traces;

use std::time::Duration;

use acx_check::Verified;
use acx_check::format::Certificate;

use super::{Conclusion, System};
use crate::deadline::Deadline;
use crate::script::{CompletionOptions, Problem, system_lines};

#[derive(Clone, Copy, Default)]
struct Options<'a> {
    is_original: bool,
    is_traced: bool,
    normalize: &'a [&'a str],
    timeout: Option<Duration>,
}

const ORIGINAL: Options = Options { is_original: true, is_traced: false, normalize: &[], timeout: None };

struct Run {
    outcome: Conclusion,
    left_aside: Vec<usize>,
    trace: Vec<String>,
}

impl Run {
    fn new(text: &str, options: Options) -> Self {
        let mut problem = Problem::new(&Deadline::default());
        problem.advance(text).unwrap();
        let read = |term: &&str| problem.reader.read_term(&mut problem.terms, term).unwrap();
        let normalize: Vec<_> = options.normalize.iter().map(read).collect();
        problem.reader.deadline = Deadline::after(options.timeout);
        let mut trace = vec![];
        let mut write = |line: &str| trace.push(line.to_string());
        let settings = CompletionOptions {
            smallest: vec![],
            original_signature: options.is_original,
            normalize: &normalize,
            wants_claim: true,
            trace: options.is_traced.then_some(&mut write),
        };
        let completion = problem.complete(text, settings).unwrap();
        let certificate = Certificate::assemble(text, completion.claim.as_slice());
        let verdict = acx_check::verify(&certificate, None).map(|mut verdicts| verdicts.remove(0));
        match (&completion.outcome, verdict) {
            (Conclusion::Convergent(system), Ok(Ok(Verified::Convergent(rules)))) => {
                let verified: Vec<_> = rules.text().unwrap_or_default().lines().collect();
                assert!(options.is_original || lines(system) == verified, "{text}\n{system:?}\n{verified:?}");
                assert_eq!(completion.left_aside.len(), rules.left_aside(), "{text}");
            }
            (Conclusion::Inconsistent, Ok(Ok(Verified::Unsat))) => {}
            (Conclusion::GaveUp(_), _) => assert!(completion.claim.is_none()),
            (_, verdict) => panic!("{text}\n{:?}\n{verdict:?}", options.normalize),
        }
        Self { outcome: completion.outcome, left_aside: completion.left_aside, trace }
    }

    fn system(self) -> System {
        match self.outcome {
            Conclusion::Convergent(system) => system,
            Conclusion::Inconsistent => panic!("the equations are inconsistent"),
            Conclusion::GaveUp(reason) => panic!("{reason}"),
        }
    }
}

fn lines(system: &System) -> Vec<String> {
    system_lines(system).collect()
}

/// Constants of one sort, further declarations, and equations given by their two sides.
fn script(sort: &str, constants: &str, declarations: &str, equations: &[impl AsRef<str>]) -> String {
    let constants: String =
        constants.split(' ').map(|name| format!("(declare-const {name} {sort})")).collect();
    let equations: String =
        equations.iter().map(|sides| format!("(assert (= {}))\n", sides.as_ref())).collect();
    format!(
        "(declare-sort S 0) (declare-datatype P ((pair (fst S) (snd S))))\n{constants}\n{declarations}\n{equations}"
    )
}
