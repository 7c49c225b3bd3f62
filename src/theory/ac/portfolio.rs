//! The attempts at one component: a first one, alternatives if that is slow, and earlier ones to fall back on.

use super::attempt::{Attempt, Method};
use super::members::{Status, View};
use super::order::{LONG_CHAIN, ProductOrder};
use super::relevance::relevant_equations;
use crate::completion::{Budget, ProductKind};
use crate::deadline::GaveUp;
use crate::theory::Context;

/// The work on critical pairs after which the first attempt gets alternatives.
const PATIENCE: u64 = 20_000;
/// The least work on critical pairs in one turn.
const SHORTEST_TURN: u64 = 1_000;
/// How many products for each member the first quotient is guessed from.
const FIRST_BREADTH: usize = 8;
/// About the work of starting again, for each member and rule.
const START_COST: u64 = 50;
/// So many new equations are never a reason to start again.
const FEW_EQUATIONS: usize = 8;

/// What to do in one turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// Only normal forms, without critical pairs.
    Orient,
    /// The first attempt deduces, for at most about this much work.
    Deduce(u64),
    /// The attempt that has worked least deduces.
    Compete,
}

/// What came of one turn.
#[derive(Clone, Copy, Debug)]
pub struct TurnReport {
    pub status: Status,
    pub merges: u64,
    pub rules: u64,
    pub work: u64,
}

#[derive(Debug, Default)]
pub struct Portfolio {
    attempts: Vec<Attempt>,
    has_alternatives: bool,
    /// Former first attempts, oldest first, which a backtrack may bring back.
    replaced: Vec<Attempt>,
}

impl Portfolio {
    pub fn take_turn(&mut self, context: &mut Context, view: View, turn: Turn) -> Result<TurnReport, GaveUp> {
        let kind = ProductKind::of(context.laws.of(view.symbol()));
        self.prepare_first(context, view, kind);
        let chosen = if turn == Turn::Compete { self.choose(context, view, kind) } else { 0 };
        let attempt = &mut self.attempts[chosen];
        let mut outcome = TurnReport { status: Status::Open, merges: 0, rules: 0, work: 1 };
        if attempt.failure.is_some() {
            return Ok(outcome);
        }
        // Turns grow, so that looking at the watches after each is a small share of the work.
        let length = SHORTEST_TURN.max(attempt.deduced / 8);
        let limit = match turn {
            Turn::Orient => 0,
            Turn::Deduce(most) => length.min(most),
            Turn::Compete => length,
        };
        let (mut budget, age) = (Budget::new(limit, context.deadline), attempt.completion.age());
        attempt.failure = attempt.advance(context, view, &mut budget).err();
        if attempt.failure == Some(GaveUp::Timeout) {
            return Err(GaveUp::Timeout);
        }
        outcome.merges = attempt.report(context, view);
        outcome.rules = (attempt.completion.age() - age) as u64;
        outcome.work += budget.spent();
        if attempt.is_finished(view) && !attempt.is_restricted() {
            if chosen > 0 {
                self.attempts.swap(0, chosen);
                self.replaced.push(self.attempts.swap_remove(chosen));
            }
            self.dismiss_alternatives();
            outcome.status = Status::Settled;
        }
        Ok(outcome)
    }

    /// Decides whether the first attempt resumes or starts again.
    fn prepare_first(&mut self, context: &Context, view: View, kind: ProductKind) {
        let is_base = context.closure.level() == 0;
        if is_base {
            self.replaced.clear();
            self.attempts.iter_mut().for_each(Attempt::forget_marks);
        }
        while let Some(first) = self.attempts.first_mut() {
            if !first.is_behind(view) {
                return;
            }
            if !matches!(first.method, Method::Complete) {
                self.dismiss_alternatives();
                self.attempts = self.replaced.pop().into_iter().collect();
                continue;
            }
            // Weights are chosen once, so a fresh start pays if most equations are new.
            let start_cost = START_COST * (first.watches.count() + first.completion.age()) as u64;
            if first.news(view) <= first.equations_used.max(FEW_EQUATIONS) || first.deduced > start_cost {
                if !is_base && first.failure.is_none() {
                    first.mark();
                }
                return;
            }
            self.dismiss_alternatives();
            self.replaced.extend(self.attempts.pop());
        }
        self.attempts.push(Attempt::new(kind, ProductOrder::FIRST, Method::Complete));
    }

    fn choose(&mut self, context: &Context, view: View, kind: ProductKind) -> usize {
        self.attempts[1..].iter_mut().for_each(|alternative| alternative.renew_exploration(view));
        let first = &self.attempts[0];
        let has_failed = first.failure.is_some();
        if !self.has_alternatives
            && ((first.deduced > PATIENCE && !first.completion.is_convergent()) || has_failed)
        {
            self.has_alternatives = true;
            let orders: &[ProductOrder] = match kind {
                ProductKind::Words => &ProductOrder::FOR_WORDS,
                _ if has_failed => &[ProductOrder::PLAIN],
                ProductKind::Bags if view.members.len() > LONG_CHAIN as usize / 2 => {
                    &[ProductOrder::UNFOLDED]
                }
                _ => &[],
            };
            self.attempts.push(Attempt::explorer(kind, FIRST_BREADTH));
            let relevant = relevant_equations(view, context.closure);
            self.attempts.extend(
                relevant.map(|relevant| Attempt::new(kind, ProductOrder::FIRST, Method::Relevant(relevant))),
            );
            self.attempts.extend(orders.iter().map(|&order| Attempt::new(kind, order, Method::Complete)));
        }
        let able = self
            .attempts
            .iter()
            .enumerate()
            .filter(|(_, attempt)| attempt.failure.is_none() && !attempt.is_finished(view));
        able.min_by_key(|(_, attempt)| attempt.deduced).map_or(0, |(place, _)| place)
    }

    fn dismiss_alternatives(&mut self) {
        self.attempts.truncate(1);
        self.has_alternatives = false;
    }

    /// The convergent system of the component as it now stands, if there is one.
    pub fn finished(&mut self, view: View) -> Option<&mut Attempt> {
        self.attempts.first_mut().filter(|first| first.is_finished(view))
    }

    /// The same, but with the normal forms of suspended members perhaps still to come.
    pub fn convergent(&self, view: View) -> Option<&Attempt> {
        self.attempts
            .first()
            .filter(|first| matches!(first.method, Method::Complete) && first.is_convergent(view))
    }

    /// The limit that was reached, if no attempt can go on.
    pub fn failure(&self, view: View) -> Option<&GaveUp> {
        let is_over = |attempt: &Attempt| {
            attempt.failure.is_some() || (attempt.is_restricted() && attempt.is_finished(view))
        };
        self.attempts
            .first()?
            .failure
            .as_ref()
            .filter(|_| self.has_alternatives && self.attempts.iter().all(is_over))
    }

    /// Undoes or drops what rests on things that a backtrack has undone, and returns the work that is lost.
    pub fn retreat(&mut self, view: View) -> u64 {
        let deduced = |attempts: &[Attempt]| attempts.first().map_or(0, |first| first.deduced);
        let before = deduced(&self.attempts);
        self.replaced.retain_mut(|attempt| attempt.retreat(view));
        if !self.attempts.iter_mut().skip(1).all(|alternative| alternative.retreat(view)) {
            self.dismiss_alternatives();
        }
        if self.attempts.first_mut().is_some_and(|first| !first.retreat(view)) {
            self.dismiss_alternatives();
            self.attempts = self.replaced.pop().into_iter().collect();
        }
        before.saturating_sub(deduced(&self.attempts))
    }
}
