//! Rewrites terms to normal form, innermost first, with a cache.

use smallvec::SmallVec;

use super::budget::Spent;
use super::evaluate::{are_apart, collapse, evaluate};
use super::flat::{Flat, FlatHead, Part, count_in};
use super::matching::{Accept, RuleMatcher, may_match};
use super::order::PathOrder;
use super::rules::{Rule, Rules, decreases};
use super::store::{Bindings, EquationId, Rewritten, Step, StepId, Store};
use crate::stack::deep;

/// A normalisation with more rewrites pending than this is taken to loop.
const MOST_PENDING: usize = 250_000;
/// How many matches of a conditional rule are tested at one term.
const MOST_TESTED: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RewriteError {
    Spent,
    /// A term rewrites to one that holds it, or too many rewrites are pending.
    Loops,
}

impl From<Spent> for RewriteError {
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

/// What normalisation keeps from one term to the next, under one set of rules.
#[derive(Debug, Default)]
pub struct NormalFormCache {
    pub order: PathOrder,
    /// The rule that was applied last or, after an interruption, the one to blame.
    pub last_rule: Option<EquationId>,
    /// By term: the version of the rules, and the normal form, unless it is under way.
    cache: Vec<(u32, Option<Rewritten>)>,
    /// The terms under way, each with the step that has left it.
    pending: Vec<(Flat, Option<StepId>)>,
}

impl NormalFormCache {
    pub fn new(order: PathOrder) -> Self {
        Self { order, ..Self::default() }
    }
}

pub struct Normalizer<'a> {
    pub store: &'a mut Store,
    pub rules: &'a Rules,
    pub memory: &'a mut NormalFormCache,
}

type RewriteResult<T> = Result<T, RewriteError>;

impl Normalizer<'_> {
    pub fn normal_form(&mut self, term: Flat) -> RewriteResult<Rewritten> {
        self.normalize(term).inspect_err(|_| {
            self.memory.last_rule = self.busiest_rule().or(self.memory.last_rule);
            self.memory.pending.drain(..).for_each(|(term, _)| self.memory.cache[term.index()].0 = 0);
        })
    }

    /// The rule that has left most of the latest terms under way.
    fn busiest_rule(&self) -> Option<EquationId> {
        let rule_of = |step: StepId| match self.store.step(step) {
            Step::Instance { equation, .. } => Some(equation),
            _ => None,
        };
        let steps = self.memory.pending.iter().rev().take(256).filter_map(|pending| pending.1);
        let mut rules: Vec<EquationId> = steps
            .filter_map(|step| match self.store.step(step) {
                Step::Congruence { arguments, .. } => {
                    rule_of(self.store.arguments(arguments).iter().find_map(|it| it.0.step)?)
                }
                _ => rule_of(step),
            })
            .collect();
        rules.sort_unstable();
        rules.chunk_by(PartialEq::eq).max_by_key(|same| same.len()).map(|same| same[0])
    }

    #[inline]
    fn cached(&self, term: Flat) -> Option<RewriteResult<Rewritten>> {
        let &(version, form) = self.memory.cache.get(term.index())?;
        (version == self.rules.version()).then(|| form.ok_or(RewriteError::Loops))
    }

    #[inline]
    fn normalize(&mut self, term: Flat) -> RewriteResult<Rewritten> {
        self.cached(term).unwrap_or_else(|| deep(|| self.normalize_new(term)))
    }

    fn normalize_new(&mut self, mut term: Flat) -> RewriteResult<Rewritten> {
        let (height, version) = (self.memory.pending.len(), self.rules.version());
        let mut form = loop {
            let place = self.memory.pending.len();
            if place > MOST_PENDING {
                return Err(RewriteError::Loops);
            } else if self.memory.cache.len() <= term.index() {
                self.memory.cache.resize(self.store.flats.count() + 1024, (0, None));
            }
            self.memory.cache[term.index()] = (version, None);
            self.memory.pending.push((term, None));
            let next = self.step(term)?;
            // A match that has run out of budget proves nothing irreducible.
            self.store.flats.budget.spend(1)?;
            let Some(next) = next else { break Rewritten::from(term) };
            (self.memory.pending[place].1, term) = (next.step, next.to);
            if let Some(form) = self.cached(term) {
                break form?;
            }
        };
        for (term, step) in self.memory.pending.drain(height..).rev() {
            form.step = self.store.chain(step, form.step);
            self.memory.cache[term.index()].1 = Some(form);
        }
        Ok(form)
    }

    fn step(&mut self, term: Flat) -> RewriteResult<Option<Rewritten>> {
        if let Some(next) = self.normalize_parts(term)? {
            return Ok(Some(next));
        }
        self.step_at_top(term)
    }

    fn normalize_parts(&mut self, term: Flat) -> RewriteResult<Option<Rewritten>> {
        let (mut forms, mut has_changed) = (SmallVec::<[(Rewritten, u32); 3]>::new(), false);
        for place in 0..self.store.flats.parts(term).len() {
            let (part, count) = self.store.flats.parts(term)[place];
            // One factor at a time, as the product of numbers alone is no application.
            let waits = has_changed && matches!(self.store.flats[term].head, FlatHead::Times(_));
            let form = if waits { part.into() } else { self.normalize(part)? };
            has_changed |= form.to != part;
            forms.push((form, count));
        }
        self.store.flats.budget.spent += forms.len() as u64 / 4;
        Ok(has_changed.then(|| self.store.congruence(term, &forms)))
    }

    #[inline(never)]
    fn step_at_top(&mut self, term: Flat) -> RewriteResult<Option<Rewritten>> {
        let head = self.store.flats[term].head;
        let built_in =
            if head.is_product() { collapse(self.store, term) } else { evaluate(self.store, term) };
        if built_in.is_some() {
            return Ok(built_in);
        }
        for rule in self.rules.with_head(head) {
            let flats = &mut self.store.flats;
            flats.budget.spent += 1;
            let next = match head {
                _ if flats[rule.left].symbols & !flats[term].symbols != 0 => None,
                FlatHead::Bag(_) => self.rewrite_bag(rule, term)?,
                FlatHead::Word(_) => self.rewrite_word(rule, term)?,
                _ if !may_match(flats, rule.left, term) => None,
                _ if rule.call.is_some() => self.rewrite_unrolled(rule, term)?,
                _ => self
                    .try_rule(rule, |matcher| matcher.whole(&[(rule.left, term)]).map(|it| (it, ())))?
                    .map(|it| it.0),
            };
            if next.is_some() {
                self.memory.last_rule = Some(rule.equation);
                return Ok(next);
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn rewrite_unrolled(&mut self, rule: &Rule, term: Flat) -> RewriteResult<Option<Rewritten>> {
        let flats = &mut self.store.flats;
        let is_large = flats[term].size >= flats[rule.left].size;
        let values = is_large
            .then(|| RuleMatcher::new(flats, &rule.variables, &mut |_, _| true).whole(&[(rule.left, term)]));
        let (Some(Some(mut values)), Some(call)) = (values, rule.call) else { return Ok(None) };
        let call = flats.substitute(call, &values);
        let (form, last) = (self.normalize(call)?, values.len() - 1);
        values[last] = form.to;
        let fits = self.store.flats.fits(form.to, self.store.flats[rule.variables[last]].sort);
        Ok(fits.then(|| rule.apply(self.store, &values, &[form])))
    }

    /// Applies the rule by the first match of `search` that it admits, and gives what `search` says of that.
    #[inline]
    fn try_rule<T>(
        &mut self,
        rule: &Rule,
        mut search: impl FnMut(RuleMatcher) -> Option<(Bindings, T)>,
    ) -> RewriteResult<Option<(Rewritten, Bindings, T)>> {
        let (mut tested, mut chosen) = (vec![], None);
        if !self.store.equation(rule.equation).conditions.is_empty() {
            let mut candidates: Vec<Bindings> = vec![];
            let collect: Accept = &mut |flats, values| {
                if candidates.len() < MOST_TESTED && !candidates.iter().any(|known| known[..] == *values) {
                    candidates.push(values.into());
                }
                flats.budget.spent += 4;
                false
            };
            search(RuleMatcher::new(&mut self.store.flats, &rule.variables, collect));
            for values in candidates {
                if let Some(forms) = self.test_conditions(rule, &values)? {
                    (tested, chosen) = (forms, Some(values));
                    break;
                }
            }
            if chosen.is_none() {
                return Ok(None);
            }
        }
        let accept: Accept = &mut |flats, values| match &chosen {
            Some(chosen) => chosen[..] == *values,
            None => !rule.is_ordered || decreases(flats, &mut self.memory.order, rule, values),
        };
        let found = search(RuleMatcher::new(&mut self.store.flats, &rule.variables, accept));
        Ok(found.map(|(values, place)| (rule.apply(self.store, &values, &tested), values, place)))
    }

    /// The normal forms of the conditions' sides, if these show that all conditions hold.
    fn test_conditions(&mut self, rule: &Rule, values: &[Flat]) -> RewriteResult<Option<Vec<Rewritten>>> {
        let mut forms = vec![];
        for place in 0..self.store.equation(rule.equation).conditions.len() {
            let condition = self.store.equation(rule.equation).conditions[place];
            let [left, right] = condition.sides.map(|side| self.store.flats.substitute(side, values));
            self.memory.last_rule = Some(rule.equation);
            let (left, right) = (self.normalize(left)?, self.normalize(right)?);
            let holds = match condition.are_equal {
                true => left.to == right.to,
                false => {
                    are_apart(&mut self.store.flats, left.to, right.to)
                        || self.rules.are_apart(left.to, right.to)
                }
            };
            if !holds {
                return Ok(None);
            }
            forms.extend([left, right]);
        }
        Ok(Some(forms))
    }

    /// Rewrites as many disjoint sub-bags as the rule matches, all in one step.
    fn rewrite_bag(&mut self, rule: &Rule, bag: Flat) -> RewriteResult<Option<Rewritten>> {
        let (mut rest, mut start, mut pieces) = (self.store.flats.parts(bag).to_vec(), 0, vec![]);
        self.store.flats.budget.spent += rest.len() as u64 / 8;
        let mut remaining: u64 = rest.iter().map(|part| u64::from(part.1)).sum();
        while remaining > 1 {
            let search = |matcher: RuleMatcher| Some((matcher.in_bag(rule.left, &mut rest, &mut start)?, ()));
            let Some((next, values, ())) = self.try_rule(rule, search)? else { break };
            if pieces.is_empty() && rest.iter().all(|part| part.1 == 0) {
                return Ok(Some(next));
            }
            let redex = self.store.flats.substitute(rule.left, &values);
            let redex = self.store.flats.parts(redex);
            let again =
                redex.iter().map(|&(factor, count)| count_in(&rest, factor) / count).min().unwrap_or(0);
            for &(factor, count) in redex {
                let place = rest.partition_point(|part| part.0 < factor);
                rest[place].1 -= again * count;
                remaining -= u64::from(again + 1) * u64::from(count);
            }
            pieces.push((next, again + 1));
        }
        if pieces.is_empty() {
            return Ok(None);
        }
        pieces.extend(rest.into_iter().filter(|part| part.1 > 0).map(|(part, count)| (part.into(), count)));
        Ok(Some(self.store.congruence(bag, &pieces)))
    }

    /// Rewrites disjoint subwords from left to right, all in one step.
    fn rewrite_word(&mut self, rule: &Rule, word: Flat) -> RewriteResult<Option<Rewritten>> {
        let (mut done, mut pieces) = (0, vec![]);
        let stays = |&(part, count): &Part| (Rewritten::from(part), count);
        while let Some((next, _, (start, end))) =
            self.try_rule(rule, |it| it.in_word(rule.left, word, done))?
        {
            pieces.extend(self.store.flats.parts(word)[done..start].iter().map(stays));
            pieces.push((next, 1));
            done = end;
        }
        if done == 0 {
            return Ok(None);
        }
        pieces.extend(self.store.flats.parts(word)[done..].iter().map(stays));
        Ok(Some(if let [(only, _)] = pieces[..] { only } else { self.store.congruence(word, &pieces) }))
    }
}
