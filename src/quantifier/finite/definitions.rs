//! Finds the axioms that only define a symbol.
//!
//! A candidate need not be the whole of its axiom: with the definition unfolded, grounding sees whether the
//! axiom has become trivial.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::subterms::subterms;
use crate::model::{Definitions, replace_loose};
use crate::term::{LawTable, Op, Role, SortId, SymbolId, TermId, Terms, conjuncts};

/// The first definition of each symbol, among the quantifiers with a variable of a sort that `is_wanted`.
/// If it `may_drop_guards`, `c => f(x) = t` defines `f` as `t` everywhere, which may lose all models.
/// Those that are recursive, or depend on such, are left out. `None` if unfolding takes too long.
pub fn choose(
    terms: &mut Terms,
    laws: &LawTable,
    formulas: &[TermId],
    may_drop_guards: bool,
    is_wanted: impl Fn(&Terms, SortId) -> bool,
) -> Option<Definitions> {
    let leaves =
        formulas.iter().filter(|&&it| terms.has_quantifier(it)).flat_map(|&it| conjuncts(terms, it, false));
    let quantifiers = leaves.filter(|&(leaf, is_positive)| {
        is_positive && terms.variables(leaf).iter().any(|&it| is_wanted(terms, it))
    });
    let mut candidates = BTreeMap::new();
    for (quantifier, _) in quantifiers.collect::<Vec<_>>() {
        for leaf in conjuncts(terms, terms.arguments(quantifier)[0], false).collect::<Vec<_>>() {
            let mut readings = readings(terms, leaf, may_drop_guards)
                .into_iter()
                .filter_map(|(head, body)| definition(terms, head, body));
            let is_free = |symbol: &SymbolId| {
                laws.of(*symbol) == Default::default() && !candidates.contains_key(symbol)
            };
            let found = readings.find(|(symbol, _)| is_free(symbol));
            candidates.extend(found);
        }
    }
    let mut users: FxHashMap<SymbolId, Vec<SymbolId>> = FxHashMap::default();
    let mut missing = FxHashMap::default();
    for (&symbol, &body) in &candidates {
        let used: Vec<_> =
            symbols_of(terms, body).into_iter().filter(|it| candidates.contains_key(it)).collect();
        used.iter().for_each(|&used| users.entry(used).or_default().push(symbol));
        missing.insert(symbol, used.len());
    }
    let mut ready: Vec<SymbolId> = candidates.keys().copied().filter(|symbol| missing[symbol] == 0).collect();
    let mut definitions = Definitions::default();
    while let Some(symbol) = ready.pop() {
        let body = definitions.unfold(terms, candidates[&symbol])?;
        definitions.bodies.insert(symbol, body);
        for user in users.remove(&symbol).unwrap_or_default() {
            let missing = missing.entry(user).and_modify(|count| *count -= 1).or_default();
            ready.extend((*missing == 0).then_some(user));
        }
    }
    Some(definitions)
}

/// The ways to read a leaf, or the last part of an implication, as `head = body`.
fn readings(
    terms: &Terms,
    (mut leaf, mut is_positive): (TermId, bool),
    may_drop_guards: bool,
) -> Vec<(TermId, TermId)> {
    loop {
        match (terms.op(leaf), terms.arguments(leaf)) {
            (Op::Or, &[.., last]) if is_positive && may_drop_guards => leaf = last,
            (Op::Not, &[inner]) => (leaf, is_positive) = (inner, !is_positive),
            (Op::Equal | Op::Iff, &[left, right]) if is_positive => {
                return vec![(left, right), (right, left)];
            }
            _ => return vec![(leaf, if is_positive { TermId::TRUE } else { TermId::FALSE })],
        }
    }
}

/// The body over the symbol's parameters, if `head` applies a declared symbol to its variables, all different.
fn definition(terms: &mut Terms, head: TermId, body: TermId) -> Option<(SymbolId, TermId)> {
    let Op::Apply(symbol) = terms.op(head) else { return None };
    let mut parameters = FxHashMap::default();
    for (parameter, &argument) in (0..).zip(terms.arguments(head).iter().rev()) {
        let Op::Variable(index) = terms.op(argument) else { return None };
        parameters.insert(index, parameter).is_none().then_some(())?;
    }
    let is_declared = terms.signature.symbol(symbol).role == Role::Declared;
    (is_declared && !parameters.is_empty() && !symbols_of(terms, body).contains(&symbol)).then_some(())?;
    let renamed = replace_loose(terms, body, &mut |terms, index, sort, depth| {
        Some(terms.make(Op::Variable(parameters.get(&index)? + depth), sort, &[]))
    });
    Some((symbol, renamed?))
}

fn symbols_of(terms: &Terms, root: TermId) -> FxHashSet<SymbolId> {
    let heads = subterms(terms, &[root]).into_iter().map(|term| terms.op(term));
    heads.filter_map(|op| if let Op::Apply(symbol) = op { Some(symbol) } else { None }).collect()
}
