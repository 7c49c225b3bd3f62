//! Which assertions the engine takes for good, and which it only assumes.
//!
//! An assumed assertion is a decision at the bottom of the trail. It costs what it adds, and `pop` merely
//! stops assuming it. One that is taken for good is simplified at the base level, which a large problem needs,
//! but the engine does not outlive it. So a scope is assumed if it is small beside what lies below it.

use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::term::{LawTable, Op, Role, TermId, Terms};

/// How many times larger than the assumed assertions the others must be.
const LEAST_RATIO: usize = 8;

#[derive(Default)]
pub struct AssertionStack {
    pub assertions: Vec<TermId>,
    /// The number of assertions at each `push`.
    pushes: Vec<usize>,
    /// The places of the assertions with a quantifier, among the first `scanned`.
    quantified: Vec<usize>,
    scanned: usize,
}

/// What an engine has been given.
#[derive(Default)]
pub struct Load {
    /// How many assertions it has taken for good.
    pub taken: usize,
    /// The size of the first `measured` of them.
    size: usize,
    measured: usize,
    /// The size of all that it has assumed. Their terms stay in it.
    pub assumed: usize,
}

impl Load {
    /// Whether a new engine would cost less than the terms of ended scopes have.
    pub fn is_mostly_stale(&self) -> bool {
        self.assumed > 2 * self.size
    }
}

impl AssertionStack {
    pub fn push(&mut self) {
        self.pushes.push(self.assertions.len());
    }

    pub fn pop(&mut self) {
        self.assertions.truncate(self.pushes.pop().unwrap_or(usize::MAX));
        self.scanned = self.scanned.min(self.assertions.len());
        self.quantified.truncate(self.quantified.partition_point(|&place| place < self.scanned));
    }

    /// The laws in force, and whether there is any other quantifier.
    pub fn laws(&mut self, terms: &Terms, assumptions: &[TermId]) -> (LawTable, bool) {
        let new = std::mem::replace(&mut self.scanned, self.assertions.len())..self.assertions.len();
        self.quantified.extend(new.filter(|&place| terms.has_quantifier(self.assertions[place])));
        let stated = self.quantified.iter().map(|&place| self.assertions[place]);
        let all: Vec<_> =
            stated.chain(assumptions.iter().copied().filter(|&it| terms.has_quantifier(it))).collect();
        let laws = LawTable::recognise(terms, &all);
        let has_axioms = !self.pushes.is_empty() && !all.iter().all(|&formula| laws.covers(terms, formula));
        (laws, has_axioms)
    }

    /// Moves `load.taken` on to the first `push` after which the rest is small, or else to the end.
    pub fn divide(&self, terms: &Terms, load: &mut Load) {
        let boundaries = &self.pushes[self.pushes.partition_point(|&start| start < load.taken)..];
        load.taken = self.assertions.len();
        for &start in boundaries.iter().filter(|&&start| start < self.assertions.len()) {
            load.size += size(terms, &self.assertions[load.measured.min(start)..start], usize::MAX);
            load.measured = load.measured.max(start);
            let rest = size(terms, &self.assertions[start..], load.size / LEAST_RATIO + 1);
            let is_ground = self.quantified.last().is_none_or(|&place| place < start);
            if rest * LEAST_RATIO <= load.size && is_ground {
                (load.taken, load.assumed) = (start, load.assumed + rest);
                return;
            }
        }
    }
}

fn size(terms: &Terms, formulas: &[TermId], limit: usize) -> usize {
    subterms(terms, formulas).take(limit).count()
}

/// Leaves a model only the symbols of these formulas. The name of another may mean something else by now.
pub fn drop_stale_rows(terms: &Terms, model: &mut Model, formulas: &[TermId]) {
    let heads: FxHashSet<Op> = subterms(terms, formulas).map(|term| terms.op(term)).collect();
    let is_declared = |symbol| terms.signature.symbol(symbol).role == Role::Declared;
    model.tables.retain(|&(symbol, _)| !is_declared(symbol) || heads.contains(&Op::Apply(symbol)));
}

/// Each once.
fn subterms(terms: &Terms, formulas: &[TermId]) -> impl Iterator<Item = TermId> {
    let (mut roots, mut stack, mut seen) = (formulas.iter().copied(), vec![], FxHashSet::default());
    std::iter::from_fn(move || {
        let term =
            std::iter::from_fn(|| stack.pop().or_else(|| roots.next())).find(|&term| seen.insert(term))?;
        stack.extend(terms.arguments(term));
        Some(term)
    })
}
