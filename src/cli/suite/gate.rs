//! Which answers a suite lets pass.

use rustc_hash::FxHashSet;

use crate::cli::arguments::Suite;
use crate::cli::source::Source;
use crate::script::{Checked, Session};
use crate::solver::Outcome;
use crate::syntax::{Written, symbol_text};
use crate::term::{Op, Role, SymbolId, TermId, Terms};

/// How many constants a failure shows, and how many characters of each value.
const SHOWN_CONSTANTS: usize = 50;
const SHOWN_VALUE: usize = 200;

pub struct Gate<'a> {
    pub options: &'a Suite,
    pub source: &'a Source,
    /// The verified claims of the stored certificate.
    pub stored: Vec<String>,
    /// The checks, from 1, that have answered `sat` with nothing to say that this is meant.
    pub unlabelled: Vec<usize>,
}

impl Gate<'_> {
    /// Judges the check that `session` has just answered. The error says why it fails.
    pub fn judge(
        &mut self,
        check: usize,
        Checked { outcome, status, .. }: &Checked,
        assumptions: &[Written],
        session: &mut Session,
    ) -> Result<(), String> {
        if let Outcome::Unknown(reason) = outcome {
            return Err(format!("check {check} is unknown: {reason}"));
        }
        let mut formulas: Vec<_> = session.scopes.assertions().iter().map(|it| (it.term, it.span)).collect();
        formulas.extend(assumptions.iter().map(|it| (it.term, it.span)));
        match self.label(check, *status) {
            Some((answer, witness)) if answer != outcome.word() => {
                let values = match outcome {
                    Outcome::Sat => counterexample(session, formulas.iter().map(|&(term, _)| term).collect()),
                    _ => String::new(),
                };
                return Err(format!(
                    "check {check} is {}, but {witness} says {answer}{values}",
                    outcome.word()
                ));
            }
            None if *outcome == Outcome::Sat => self.unlabelled.push(check),
            _ => {}
        }
        match formulas.last() {
            Some((last, span))
                if self.options.deny_vacuous
                    && *outcome == Outcome::Unsat
                    && !session.core()?.contains(last) =>
            {
                Err(format!(
                    "check {check} is vacuous: its proof never uses the last assertion, at {}, \
                     so the hypotheses contradict each other",
                    self.source.place(*span)
                ))
            }
            _ => Ok(()),
        }
    }

    /// The answer that is meant, and what says so.
    fn label(&self, check: usize, status: Option<&'static str>) -> Option<(&'static str, &'static str)> {
        let question = self.source.questions().get(check - 1);
        let of_goal = || match self.stored.get(check - 1) {
            Some(claim) if claim == "sat" => ("sat", "the stored certificate"),
            _ => ("unsat", "`goal`"),
        };
        (status.map(|answer| (answer, ":status")))
            .or_else(|| question?.label.map(|answer| (answer, "its comment")))
            .or_else(|| question.filter(|question| question.is_goal).map(|_| of_goal()))
            .or_else(|| self.options.expect.map(|expected| (expected.word(), "--expect")))
    }
}

/// The values of the constants in `formulas`, as the end of a sentence.
fn counterexample(session: &mut Session, formulas: Vec<TermId>) -> String {
    let constants = constants(&session.terms, formulas);
    let mut shown = vec![];
    for &(symbol, constant) in constants.iter().take(SHOWN_CONSTANTS) {
        if let Ok(value) = session.value(constant) {
            let start: String = value.chars().take(SHOWN_VALUE).collect();
            let dots = if start.len() < value.len() { " ..." } else { "" };
            shown.push(format!(
                "{} = {start}{dots}",
                symbol_text(&session.terms.signature.symbol(symbol).name)
            ));
        }
    }
    if constants.len() > SHOWN_CONSTANTS {
        shown.push(format!("and {} more", constants.len() - SHOWN_CONSTANTS));
    }
    if shown.is_empty() { String::new() } else { format!("; the model has {}", shown.join(", ")) }
}

/// In the order of declaration.
fn constants(terms: &Terms, mut stack: Vec<TermId>) -> Vec<(SymbolId, TermId)> {
    let (mut seen, mut constants) = (FxHashSet::default(), vec![]);
    while let Some(term) = stack.pop() {
        if seen.insert(term) {
            stack.extend(terms.arguments(term));
            if let (Op::Apply(symbol), []) = (terms.op(term), terms.arguments(term)) {
                constants.extend(
                    (terms.signature.symbol(symbol).role == Role::Declared).then_some((symbol, term)),
                );
            }
        }
    }
    constants.sort_unstable();
    constants
}
