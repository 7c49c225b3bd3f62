//! Certificates for people. Nothing here checks or infers: the terms and facts are the checker's own.

mod dot;
mod lean;
mod lines;
mod model;
mod sources;
mod terms;
mod text;

use acx_check::Rejection;
use acx_check::format::{Claim, StepId};
use acx_check::inspect::Check;

pub use dot::graph;
pub use lean::LeanFile;
pub use sources::Sources;
pub use text::listing;

use lines::Wording;
use terms::TermPrinter;

/// One claim in words.
#[derive(Default)]
pub struct Page {
    title: String,
    /// What the abbreviations and new constants stand for.
    legend: Vec<String>,
    steps: Vec<Line>,
    /// The rules of a system, or the tables of a model.
    result: Vec<String>,
}

struct Line {
    /// A claim that continues earlier ones numbers its steps on from theirs.
    number: usize,
    fact: String,
    /// Whether the fact rests on a `Suppose`.
    is_hypothetical: bool,
    /// The inference, without its premises.
    rule: String,
    premises: Vec<StepId>,
    /// The links of a chain, each with the step that gives it.
    chain: Vec<(String, Option<StepId>)>,
}

impl Page {
    pub fn titled(self, title: String) -> Self {
        Self { title, ..self }
    }

    /// The whole claim if it is verified, or the steps before the one that is rejected. Abbreviations begin
    /// with `prefix`.
    pub fn of(check: &Check, prefix: &str) -> Self {
        if !matches!(check.verdict, Ok(_) | Err(Rejection::Invalid { step: Some(_), .. })) {
            return Self::default();
        }
        let write = |wording: &mut Wording| {
            let legend = if matches!(check.claim, Claim::Sat(_)) { vec![] } else { wording.names() };
            let steps = check.steps().map(|(number, step)| wording.line(number, step)).collect();
            let result = match (check.claim, check.verdict) {
                (Claim::Sat(model), Ok(_)) => model::lines(model, wording),
                (Claim::Convergent(system), Ok(_)) => {
                    system.rules.iter().map(|&rule| wording.rule(rule)).collect()
                }
                _ => vec![],
            };
            Self { legend, steps, result, ..Self::default() }
        };
        // A first pass finds the terms that are shown, and how often.
        let (proof, mut shown) = (&*check.proof, vec![]);
        let mut collect = |term| {
            shown.push(term);
            String::new()
        };
        write(&mut Wording { proof, text: &mut collect });
        let printer = TermPrinter::new(&proof.context, prefix.into(), shown);
        let mut page = write(&mut Wording { proof, text: &mut |term| printer.term(term) });
        page.legend.extend(printer.legend());
        page
    }
}
