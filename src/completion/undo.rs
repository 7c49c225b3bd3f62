//! Returns a completion to an earlier state, at about the cost of the work that is undone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::index::CriticalPair;
use super::{Equation, EquationId, GroundCompletion, Product, RuleId};

/// What happened to something that is older than the last mark.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Collapsed(RuleId),
    Composed { rule: RuleId, right: Product, equation: EquationId },
    Taken(CriticalPair),
}

#[derive(Clone, Debug)]
struct Mark {
    generators: usize,
    rules: usize,
    paired: usize,
    composed: usize,
    derivations: usize,
    changes: usize,
    equations: BinaryHeap<Reverse<(u64, usize, Equation)>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    marks: Vec<Mark>,
    changes: Vec<Change>,
}

impl History {
    #[inline]
    pub fn record(&mut self, change: Change) {
        if self.marks.last().is_some_and(|mark| mark.knows(&change)) {
            self.changes.push(change);
        }
    }
}

impl Mark {
    /// Whether the subject of `change` was there already.
    fn knows(&self, change: &Change) -> bool {
        match change {
            Change::Collapsed(rule) | Change::Composed { rule, .. } => rule.index() < self.rules,
            Change::Taken(pair) => self.has_listed(pair),
        }
    }

    fn has_listed(&self, pair: &CriticalPair) -> bool {
        pair.first.max(pair.second).index() < self.paired
    }
}

impl GroundCompletion {
    pub fn mark(&mut self) {
        self.history.marks.push(Mark {
            generators: self.weights.len(),
            rules: self.rules.len(),
            paired: self.paired,
            composed: self.composed,
            derivations: self.derivations.count(),
            changes: self.history.changes.len(),
            equations: self.equations.clone(),
        });
    }

    pub fn forget_marks(&mut self) {
        self.history.marks.clear();
        self.history.changes.clear();
    }

    /// Goes back to the last mark, and removes it. A completion that has failed stays so.
    pub fn undo(&mut self) {
        let Some(mark) = self.history.marks.pop().filter(|_| self.failure.is_none()) else { return };
        while self.rules.len() > mark.rules {
            let newest = RuleId::at(self.rules.len() - 1);
            if self.rules[newest.index()].is_live {
                self.index.remove(&self.rules, newest);
            }
            self.index.forget(&self.rules, newest);
            self.rules.pop();
        }
        if self.paired > mark.paired {
            self.pairs.retain(|Reverse(pair)| mark.has_listed(pair));
        }
        for change in self.history.changes.drain(mark.changes..).rev() {
            match change {
                Change::Collapsed(rule) => {
                    self.rules[rule.index()].is_live = true;
                    self.index.insert(&self.rules, rule);
                }
                Change::Composed { rule, right, equation } => {
                    (self.rules[rule.index()].right, self.rules[rule.index()].equation) = (right, equation);
                }
                Change::Taken(pair) => self.pairs.push(Reverse(pair)),
            }
        }
        if self.weights.len() > mark.generators {
            self.weights.truncate(mark.generators);
            self.index.resize(mark.generators);
        }
        self.derivations.truncate(mark.derivations);
        (self.paired, self.composed, self.equations) = (mark.paired, mark.composed, mark.equations);
    }
}
