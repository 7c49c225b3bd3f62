//! How each rule was derived, and the steps of those that an answer rests on.

use std::ops::Range;

use super::{GroundCompletion, RuleId};
use crate::id::id;

id!(
    /// A rule as it stood at some time. It rests only on equations with smaller ids.
    EquationId
);

pub type Rewrite<Rule = EquationId> = crate::proof::Rewrite<Rule>;

/// Where an equation came from, before it was simplified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Input(u32),
    Idempotence(u32),
    Pair { first: EquationId, second: EquationId, offset: u32 },
    Earlier(EquationId),
}

#[derive(Clone, Debug)]
struct Derivation {
    rule: RuleId,
    origin: Origin,
    rewrites: Range<usize>,
    /// How many of the rewrites, which come first, are on the origin's left side.
    on_left: u32,
    is_reversed: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Derivations {
    list: Vec<Derivation>,
    rewrites: Vec<Rewrite>,
    /// The rewrites of the equation in hand, which most often turns out trivial.
    pub draft: Vec<Rewrite>,
}

impl Derivations {
    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.list.truncate(count);
        self.rewrites.truncate(self.list.last().map_or(0, |last| last.rewrites.end));
    }

    pub fn discard_draft(&mut self) {
        self.draft.clear();
    }

    pub fn keep_draft(
        &mut self,
        rule: RuleId,
        origin: Origin,
        on_left: usize,
        is_reversed: bool,
    ) -> EquationId {
        let start = self.rewrites.len();
        self.rewrites.append(&mut self.draft);
        let rewrites = start..self.rewrites.len();
        self.list.push(Derivation { rule, origin, rewrites, on_left: on_left as u32, is_reversed });
        EquationId::at(self.list.len() - 1)
    }

    pub fn drafted_rules(&self) -> Vec<RuleId> {
        self.draft.iter().map(|rewrite| self.list[rewrite.rule.index()].rule).collect()
    }

    fn premises(&self, equation: EquationId) -> impl Iterator<Item = EquationId> {
        let derivation = &self.list[equation.index()];
        let origins = match derivation.origin {
            Origin::Input(_) | Origin::Idempotence(_) => [None, None],
            Origin::Pair { first, second, .. } => [Some(first), Some(second)],
            Origin::Earlier(earlier) => [Some(earlier), None],
        };
        let rules = self.rewrites[derivation.rewrites.clone()].iter().map(|rewrite| rewrite.rule);
        origins.into_iter().flatten().chain(rules)
    }
}

/// Writes the steps of a proof. Each method returns the equation that its step yields.
pub trait Steps {
    type Premise: Copy;

    /// The equation that was added with this tag, with its sides in that order.
    fn input(&mut self, tag: u32) -> Self::Premise;

    /// `g g = g`.
    fn idempotence(&mut self, generator: u32) -> Self::Premise;

    fn critical_pair(&mut self, first: Self::Premise, second: Self::Premise, offset: u32) -> Self::Premise;

    fn ac_match(
        &mut self,
        equation: Self::Premise,
        left: Vec<Rewrite<Self::Premise>>,
        right: Vec<Rewrite<Self::Premise>>,
    ) -> Self::Premise;

    /// The equation read from right to left.
    fn reverse(&mut self, equation: Self::Premise) -> Self::Premise;
}

/// The equations of one [`GroundCompletion`] whose steps have been written, so that none is written twice.
#[derive(Clone, Debug)]
pub struct Proofs<Premise> {
    written: Vec<Option<Premise>>,
}

impl<Premise> Default for Proofs<Premise> {
    fn default() -> Self {
        Self { written: vec![] }
    }
}

impl<Premise: Copy> Proofs<Premise> {
    /// Follows a [`GroundCompletion::undo`].
    pub fn forget_undone(&mut self, completion: &GroundCompletion) {
        self.written.truncate(completion.derivations.count());
    }

    /// Writes the steps that `goal` rests on, and returns it as `left = right`.
    pub fn prove(
        &mut self,
        completion: &GroundCompletion,
        goal: EquationId,
        steps: &mut impl Steps<Premise = Premise>,
    ) -> Premise {
        let derivations = &completion.derivations;
        self.written.resize(derivations.list.len(), None);
        let mut open = vec![];
        loop {
            if let Some(premise) = self.written[goal.index()] {
                return premise;
            }
            let equation = open.pop().unwrap_or(goal);
            if self.written[equation.index()].is_some() {
                continue;
            }
            let before = open.len();
            open.push(equation);
            open.extend(derivations.premises(equation).filter(|used| self.written[used.index()].is_none()));
            if open.len() == before + 1 {
                open.pop();
                self.written[equation.index()] = self.write(derivations, equation, steps);
            }
        }
    }

    /// `None` if a premise has not been written.
    fn write(
        &self,
        derivations: &Derivations,
        equation: EquationId,
        steps: &mut impl Steps<Premise = Premise>,
    ) -> Option<Premise> {
        let derivation = &derivations.list[equation.index()];
        let known = |equation: EquationId| self.written[equation.index()];
        let mut premise = match derivation.origin {
            Origin::Input(tag) => steps.input(tag),
            Origin::Idempotence(generator) => steps.idempotence(generator),
            Origin::Pair { first, second, offset } => {
                steps.critical_pair(known(first)?, known(second)?, offset)
            }
            Origin::Earlier(earlier) => known(earlier)?,
        };
        let rewrites = &derivations.rewrites[derivation.rewrites.clone()];
        if !rewrites.is_empty() {
            let (left, right) = rewrites.split_at(derivation.on_left as usize);
            let cite = |&Rewrite { rule, offset, times }: &Rewrite| {
                Some(Rewrite { rule: known(rule)?, offset, times })
            };
            let cite_all = |side: &[Rewrite]| side.iter().map(cite).collect::<Option<Vec<_>>>();
            premise = steps.ac_match(premise, cite_all(left)?, cite_all(right)?);
        }
        Some(if derivation.is_reversed { steps.reverse(premise) } else { premise })
    }
}
