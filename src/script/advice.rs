//! What may help the user after an `unknown` on quantified assertions.

use rustc_hash::FxHashSet;

use super::Session;
use crate::quantifier::MatchingLoop;
use crate::syntax::{Printer, symbol_text};
use crate::term::{Op, Role, SymbolId, TermId, Terms, abridged};

const TERMS_OF_A_CHAIN: usize = 3;
const MOST_SYMBOLS: usize = 8;

/// How much of a term is shown.
const TERM_TEXT: usize = 100;

impl Session {
    /// The `text` is the one in which the assertions have their spans, if its lines are the user's.
    pub(super) fn advice(&self, assumptions: &[TermId], text: Option<&str>) -> Option<String> {
        let looping = self.scopes.solver.as_ref()?.matching_loop();
        let looping = looping.map(|looping| self.loop_text(&looping, text));
        let parts: Vec<_> = looping.into_iter().chain(self.unmentioned_text(assumptions)).collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    fn loop_text(&self, looping: &MatchingLoop, text: Option<&str>) -> String {
        let (terms, quantifier) = (&self.terms, looping.quantifier);
        let chain = &looping.chain[..looping.chain.len().min(TERMS_OF_A_CHAIN)];
        let witnesses = witnesses(terms, chain);
        let printer = Printer::new(terms).at_most(TERM_TEXT).witnesses(&witnesses);
        let mut seen = FxHashSet::default();
        let mut assertions = self.scopes.assertions().iter();
        let assertion = assertions.find(|it| new_subterms(terms, it.term, &mut seen).contains(&quantifier));
        let name =
            assertion.and_then(|it| it.name.as_deref()).or(terms.qids.get(&quantifier).map(|qid| &**qid));
        let line = assertion.zip(text).map(|(it, text)| it.span.position(text).0);
        let name = name.map(abridged);
        let axiom = match (name.as_deref().map(symbol_text), line) {
            (Some(name), Some(line)) => format!("{name} on line {line}"),
            (Some(name), None) => name.into_owned(),
            (None, Some(line)) => format!("on line {line}"),
            (None, None) => printer.term(quantifier),
        };
        let chain: Vec<_> = chain.iter().map(|&term| printer.term(term)).collect();
        format!(
            "the axiom {axiom} loops, with {} instances: {}, ...",
            looping.instances,
            chain.join(", then ")
        )
    }

    /// The goal is the last assertion that is no axiom, with the assumptions.
    fn unmentioned_text(&self, assumptions: &[TermId]) -> Option<String> {
        let (terms, asserted) = (&self.terms, self.scopes.assertions().iter().map(|it| it.term));
        let last = asserted.clone().rfind(|&term| !matches!(terms.op(term), Op::Forall(_)));
        let axioms: Vec<_> =
            asserted.filter(|&term| terms.has_quantifier(term) && Some(term) != last).collect();
        let mentioned: FxHashSet<_> = functions(terms, axioms.iter().copied()).into_iter().collect();
        let mut symbols = functions(terms, last.into_iter().chain(assumptions.iter().copied()));
        symbols.retain(|symbol| !mentioned.contains(symbol));
        symbols.sort_unstable();
        symbols.dedup();
        let name =
            |&symbol: &SymbolId| symbol_text(&terms.signature.symbol(symbol).short_name()).into_owned();
        let mut names: Vec<_> = symbols.iter().take(MOST_SYMBOLS).map(name).collect();
        names.extend((symbols.len() > MOST_SYMBOLS).then(|| "...".into()));
        (!axioms.is_empty() && !names.is_empty())
            .then(|| format!("no axiom mentions the goal's {}", names.join(", ")))
    }
}

/// The Skolem constants in these terms, in the order in which they are first written.
fn witnesses(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    let (mut seen, mut found) = (FxHashSet::default(), vec![]);
    let mut stack: Vec<_> = roots.iter().rev().copied().collect();
    while let Some(term) = stack.pop() {
        match terms.op(term) {
            _ if !seen.insert(term) => {}
            Op::Witness(_) => found.push(term),
            _ => stack.extend(terms.arguments(term).iter().rev()),
        }
    }
    found
}

/// The declared symbols that are applied to something, some more than once.
fn functions(terms: &Terms, formulas: impl Iterator<Item = TermId>) -> Vec<SymbolId> {
    let mut seen = FxHashSet::default();
    let function = |term: TermId| match (terms.op(term), terms.arguments(term)) {
        (Op::Apply(symbol), [_, ..]) if terms.signature.symbol(symbol).role == Role::Declared => Some(symbol),
        _ => None,
    };
    formulas.flat_map(|formula| new_subterms(terms, formula, &mut seen)).filter_map(function).collect()
}

fn new_subterms(terms: &Terms, root: TermId, seen: &mut FxHashSet<TermId>) -> Vec<TermId> {
    let (mut found, mut next) = (Vec::from_iter(seen.insert(root).then_some(root)), 0);
    while let Some(&term) = found.get(next) {
        found.extend(terms.arguments(term).iter().filter(|&&part| seen.insert(part)));
        next += 1;
    }
    found
}
