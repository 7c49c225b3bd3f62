//! The inference rules of ground completion, under the names that the papers give them.

use std::cmp::{Ordering, Reverse};

use super::derivation::Origin;
use super::index::{CriticalPair, Rule, weight};
use super::trace::{Inference, Observer, show};
use super::undo::Change;
use super::{Budget, Equation, GroundCompletion, LONG_DEFINITION, ProductKind, RuleId};
use crate::deadline::GaveUp;

/// Compose reads every right side, so it waits until one rule in this many is new.
const COMPOSE_RATIO: usize = 8;

impl GroundCompletion {
    pub(super) fn process(
        &mut self,
        mut equation: Equation,
        budget: &mut Budget,
        observer: &mut Observer,
    ) -> Result<(), GaveUp> {
        show(observer, Inference::Take, &equation.left, &equation.right);
        if self.is_idle_idempotence(&equation) {
            return Ok(());
        }
        let is_postponed = self.is_long_definition(&equation);
        let on_left = if is_postponed { 0 } else { self.simplify(&mut equation, budget, observer)? };
        if equation.left == equation.right {
            show(observer, Inference::Trivial, &equation.left, &equation.right);
            self.derivations.discard_draft();
            return Ok(());
        }
        let rule = self.orient(equation, on_left, observer);
        self.rules[rule.index()].is_postponed = is_postponed;
        self.collapse(rule, budget, observer)?;
        self.index.insert(&self.rules, rule);
        if (self.rules.len() - self.composed) * COMPOSE_RATIO > self.rules.len() {
            self.compose(false, budget, observer)?;
        }
        Ok(())
    }

    /// Whether a generator is rewritten to a long product.
    fn is_long(&self, generator: u32) -> bool {
        let rule = (self.weights[generator as usize] > LONG_DEFINITION)
            .then(|| self.index.definition(&self.rules, generator));
        rule.flatten()
            .map(|rule| &self.rules[rule.index()])
            .is_some_and(|rule| rule.is_postponed || rule.right.len() > LONG_DEFINITION as usize)
    }

    /// Whether it is oriented as it stands. In a chain of definitions, normal right sides would take quadratic space.
    fn is_long_definition(&self, Equation { left, right, .. }: &Equation) -> bool {
        [(left, right), (right, left)].into_iter().any(|(name, product)| {
            matches!(name[..], [(generator, 1)] if self.index.definition(&self.rules, generator).is_none())
                && weight(&self.weights, name) > weight(&self.weights, product)
                && product.iter().any(|&(factor, _)| self.is_long(factor))
        })
    }

    /// `g g = g` follows from the idempotence of the other generators, once `g` is rewritten to those.
    fn is_idle_idempotence(&self, Equation { left, right, .. }: &Equation) -> bool {
        self.kind == ProductKind::Sets
            && matches!((&left[..], &right[..]), (&[(g, 2)], &[(h, 1)]) if g == h && self.is_long(g))
    }

    /// Normalizes both sides, and tells how many of the drafted rewrites are on the left.
    fn simplify(
        &mut self,
        equation: &mut Equation,
        budget: &mut Budget,
        observer: &mut Observer,
    ) -> Result<usize, GaveUp> {
        let draft = &mut self.derivations.draft;
        self.index.normalize(&self.rules, &mut equation.left, draft, budget)?;
        let on_left = draft.len();
        if equation.left != equation.right {
            self.index.normalize(&self.rules, &mut equation.right, draft, budget)?;
        }
        if observer.is_some() && !draft.is_empty() {
            let by = &self.derivations.drafted_rules();
            show(observer, Inference::Simplify { by }, &equation.left, &equation.right);
        }
        Ok(on_left)
    }

    fn orient(&mut self, equation: Equation, on_left: usize, observer: &mut Observer) -> RuleId {
        let Equation { left, right, origin } = equation;
        let by_weight = weight(&self.weights, &left).cmp(&weight(&self.weights, &right));
        let is_reversed = by_weight.then_with(|| self.index.break_tie(&left, &right)) == Ordering::Less;
        let (left, right) = if is_reversed { (right, left) } else { (left, right) };
        let rule = RuleId::at(self.rules.len());
        show(observer, Inference::Orient(rule), &left, &right);
        let equation = self.derivations.keep_draft(rule, origin, on_left, is_reversed);
        self.rules.push(Rule { left, right, equation, is_live: true, is_postponed: false });
        rule
    }

    /// Turns the rules whose left sides `by` rewrites back into equations.
    fn collapse(&mut self, by: RuleId, budget: &mut Budget, observer: &mut Observer) -> Result<(), GaveUp> {
        for rule in self.index.containing(&self.rules, &self.rules[by.index()].left, budget)? {
            self.rules[rule.index()].is_live = false;
            self.index.remove(&self.rules, rule);
            self.history.record(Change::Collapsed(rule));
            let Rule { left, right, equation, .. } = &self.rules[rule.index()];
            show(observer, Inference::Collapse { rule, by }, left, right);
            self.enqueue(left.clone(), right.clone(), Origin::Earlier(*equation));
        }
        Ok(())
    }

    /// Normalizes the right sides: those of long definitions too, if it `unfolds`.
    pub(super) fn compose(
        &mut self,
        unfolds: bool,
        budget: &mut Budget,
        observer: &mut Observer,
    ) -> Result<(), GaveUp> {
        if self.composed == self.rules.len() && !(unfolds && self.rules.iter().any(|rule| rule.is_postponed))
        {
            return Ok(());
        }
        let mut right = vec![];
        for rule in (0..self.rules.len()).map(RuleId::at) {
            let Rule { is_live, is_postponed, .. } = self.rules[rule.index()];
            if !is_live || (is_postponed && !unfolds) {
                continue;
            }
            // No older rule applies to a right side that has been normal.
            let oldest = RuleId::at(if is_postponed { 0 } else { self.composed.max(rule.index()) });
            if !self.index.may_rewrite(&self.rules, &self.rules[rule.index()].right, oldest, budget)? {
                continue;
            }
            right.clone_from(&self.rules[rule.index()].right);
            self.index.normalize(&self.rules, &mut right, &mut self.derivations.draft, budget)?;
            if self.derivations.draft.is_empty() {
                continue;
            }
            let composed = &mut self.rules[rule.index()];
            if observer.is_some() {
                let by = &self.derivations.drafted_rules();
                show(observer, Inference::Compose { rule, by }, &composed.left, &right);
            }
            let equation = composed.equation;
            composed.equation = self.derivations.keep_draft(rule, Origin::Earlier(equation), 0, false);
            let right = std::mem::replace(&mut composed.right, right.clone());
            self.history.record(Change::Composed { rule, right, equation });
        }
        self.composed = self.rules.len();
        Ok(())
    }

    /// Queues the critical pairs of the oldest rule that has not had its turn.
    pub(super) fn list_pairs(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let rule = RuleId::at(self.paired);
        self.paired += 1;
        if self.rules[rule.index()].is_live {
            let pairs = self.index.pairs(&self.rules, &self.weights, rule, budget)?;
            self.pairs.extend(pairs.into_iter().map(Reverse));
        }
        Ok(())
    }

    pub(super) fn deduce(
        &mut self,
        pair: CriticalPair,
        budget: &mut Budget,
        observer: &mut Observer,
    ) -> Result<Option<Equation>, GaveUp> {
        budget.count_pair();
        let Some((left, right)) = self.index.reducts(&self.rules, &self.weights, pair, budget)? else {
            return Ok(None);
        };
        show(observer, Inference::Deduce(pair.first, pair.second), &left, &right);
        let [first, second] = [pair.first, pair.second].map(|rule| self.rules[rule.index()].equation);
        Ok(Some(Equation { left, right, origin: Origin::Pair { first, second, offset: pair.offset } }))
    }
}
