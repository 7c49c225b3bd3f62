//! Certificates for people. Nothing here checks: it works out what the steps yield once the checker
//! has accepted them.

mod algebra;
mod dot;
mod facts;
mod language;
mod lines;
mod model;
mod text;

use acx_check::format::{Claim, Derivation, StepId};

pub use dot::graph;
pub use text::listing;

use crate::script::{Problem, Sharing, unused_prefix};
use crate::syntax::Printer;
use crate::term::{LawBook, TermId};
use facts::Facts;
use language::Language;
use lines::Wording;

/// Where the text of one term is cut off. Shared parts have names, so only open terms get that far.
const LONGEST_TERM: usize = 1 << 20;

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

    /// `problem` stands at the claim's check in `text`. The checker has accepted the whole claim, or
    /// its language and the steps before `rejected`.
    pub fn of(claim: &Claim, rejected: Option<usize>, problem: &mut Problem, text: &str) -> Option<Self> {
        let no_steps = Derivation::default();
        let (listed, derivation, rules) = match claim {
            Claim::Unknown { .. } => return None,
            Claim::Unsat(derivation) => (&derivation.language, derivation, &[][..]),
            Claim::Convergent(system) => (&system.derivation.language, &system.derivation, &system.rules[..]),
            Claim::Sat(model) => (&model.language, &no_steps, &[][..]),
        };
        let laws = LawBook::recognise(&problem.terms, &problem.formulas());
        let language = Language::import(listed, problem)?;
        let steps = derivation.steps.get(..rejected.unwrap_or(derivation.steps.len()))?;
        let terms = &mut problem.terms;
        let facts = Facts::derive(steps, &language, &laws, terms)?;
        let write = |wording: &mut Wording| {
            let mut page = Self { legend: wording.names(), ..Self::default() };
            page.steps = (0..).zip(steps).map(|(number, step)| wording.line(number, step)).collect();
            page.result = match claim {
                _ if rejected.is_some() => vec![],
                Claim::Sat(model) => model::lines(model, wording),
                _ => rules.iter().map(|&rule| wording.rule(rule)).collect(),
            };
            page
        };
        // A first pass finds the terms that are shown, and how often.
        let mut shown = vec![];
        let mut collect = |term: TermId| {
            shown.push(term);
            String::new()
        };
        write(&mut Wording { terms, language: &language, laws: &laws, facts: &facts, text: &mut collect });
        let (sharing, prefix) = (Sharing::new(terms, shown), unused_prefix(text, 't'));
        let printer = Printer::new(terms).flat(&laws).names(&prefix).at_most(LONGEST_TERM);
        let mut print = |term| printer.term(sharing.image(term));
        let mut page =
            write(&mut Wording { terms, language: &language, laws: &laws, facts: &facts, text: &mut print });
        let abbreviations = (1..).zip(&sharing.named);
        page.legend.extend(
            abbreviations.map(|(at, &term)| format!("{prefix}{at} stands for {}", printer.term(term))),
        );
        Some(page)
    }
}
