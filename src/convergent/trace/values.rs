//! The inferences on equations without products: figure 3 of the AC(X) paper, but for Deduce.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::abstraction::applied;
use super::page::{TracePage, TraceSource};
use crate::convergent::engine::Reasoner;
use crate::convergent::original::subterms;
use crate::deadline::GaveUp;
use crate::term::{LinearForm, Rational, SortId, SymbolId, TermId};

pub struct Pending {
    pub left: TermId,
    pub right: TermId,
    pub source: TraceSource,
    /// Whether its source shows it as the rule `left -> right` already.
    pub is_oriented: bool,
}

/// What must be looked at again when a constant in it gets a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum User {
    /// By its left side.
    Rule(TermId),
    Factor(SymbolId, TermId),
}

#[derive(Default)]
pub struct ValueRules {
    pub pending: VecDeque<Pending>,
    /// The old and new normal forms of the factors of a symbol, with the rule that made the change.
    pub renamed: Vec<(SymbolId, TermId, TermId, TraceSource)>,
    pub is_inconsistent: bool,
    /// The constants and names that the result keeps. None is made a left side, so the runs agree.
    pub kept: FxHashSet<TermId>,
    rules: FxHashMap<TermId, (TermId, TraceSource)>,
    users: FxHashMap<TermId, Vec<User>>,
}

impl ValueRules {
    pub fn watch(&mut self, engine: &Reasoner, symbol: SymbolId, factor: TermId) {
        self.note(engine, User::Factor(symbol, factor), &[factor]);
    }

    fn note(&mut self, engine: &Reasoner, user: User, terms: &[TermId]) {
        for atom in subterms(engine.terms, terms.iter().copied()).filter(|&term| is_constant(engine, term)) {
            self.users.entry(atom).or_default().push(user);
        }
    }

    pub fn process(
        &mut self,
        engine: &mut Reasoner,
        page: &mut TracePage,
        equation: Pending,
    ) -> Result<(), GaveUp> {
        let Pending { left, right, mut source, is_oriented } = equation;
        let (mut by, shown) = (vec![], is_oriented.then_some((left, right)));
        let (left, right) = (self.rewrite(engine, left, &mut by)?, self.rewrite(engine, right, &mut by)?);
        let text = page.pair(engine, left, "=", right)?;
        if !by.is_empty() {
            source = page.line("Simplify", &text, &[&source], by)?;
        }
        if left == right {
            return page.line("Trivial", &text, &[&source], vec![]).map(drop);
        }
        if let (Some(lefts), Some(rights)) = (engine.fields(left), engine.fields(right)) {
            let fields: Vec<_> = lefts.iter().copied().zip(rights.iter().copied()).collect();
            for (left, right) in fields.into_iter().filter(|(left, right)| left != right) {
                let text = page.pair(engine, left, "=", right)?;
                let source = page.line("Simplify", &text, &[&source], vec![])?;
                self.pending.push_back(Pending { left, right, source, is_oriented: false });
            }
            return Ok(());
        }
        let Some((left, right)) = self.solve(engine, left, right) else {
            self.is_inconsistent = true;
            return page.line("Bottom", &text, &[&source], vec![]).map(drop);
        };
        if shown != Some((left, right)) {
            let text = page.pair(engine, left, "->", right)?;
            source = page.line("Orient", &text, &[&source], vec![])?;
        }
        self.add_rule(engine, page, left, right, source)
    }

    fn rewrite(
        &self,
        engine: &mut Reasoner,
        term: TermId,
        by: &mut Vec<TraceSource>,
    ) -> Result<TermId, GaveUp> {
        engine.replace(term, &mut FxHashMap::default(), |engine, shape, parts| {
            let term = engine.canonize(shape, parts)?;
            let Some((right, source)) = self.rules.get(&term) else { return Ok(term) };
            by.push(source.clone());
            Ok(*right)
        })
    }

    /// The rule for an equation between different normal forms, unless it has no solution.
    fn solve(&self, engine: &mut Reasoner, left: TermId, right: TermId) -> Option<(TermId, TermId)> {
        let is_application = |term| applied(engine, term).is_some();
        if engine.terms.sort(left).is_numeric() && !is_application(left) && !is_application(right) {
            let form = engine.combine([(left, Rational::ONE), (right, Rational::MINUS_ONE)], Rational::ZERO);
            return self.solve_linear(engine, form);
        }
        let rank = |term| (is_application(term), engine.fields(term).is_none(), !self.kept.contains(&term));
        let order =
            rank(left).cmp(&rank(right)).then_with(|| engine.order.compare(engine.terms, left, right));
        Some(if order.is_gt() { (left, right) } else { (right, left) })
    }

    /// Solves over the rationals, which gives the same equalities as over the integers.
    fn solve_linear(&self, engine: &mut Reasoner, mut form: LinearForm) -> Option<(TermId, TermId)> {
        let is_real = |atom| engine.terms.sort(atom) == SortId::REAL;
        let (numerators, denominators) =
            form.atoms.iter().fold((Rational::ZERO, Rational::ONE), |(above, below), (_, it)| {
                (above.gcd(&it.numerator()), &below * &(it * &below).denominator())
            });
        let divisor = &numerators / &denominators;
        // The atoms go from the largest down, and the last of the best is taken.
        let (place, _) = form.atoms.iter().enumerate().rev().max_by_key(|(_, (atom, coefficient))| {
            (is_real(*atom), !self.kept.contains(atom), is_real(*atom) || (coefficient / &divisor).is_unit())
        })?;
        let (pivot, leading) = form.atoms.remove(place);
        if !is_real(pivot) && !(&form.constant / &divisor).is_integer() {
            return None;
        }
        let numbers = form.atoms.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut form.constant]);
        numbers.for_each(|number| *number = -&(&*number / &leading));
        Some((pivot, engine.sum(engine.terms.sort(pivot), form)))
    }

    fn add_rule(
        &mut self,
        engine: &mut Reasoner,
        page: &mut TracePage,
        left: TermId,
        right: TermId,
        source: TraceSource,
    ) -> Result<(), GaveUp> {
        let mut users = self.users.remove(&left).unwrap_or_default();
        let mut seen = FxHashSet::default();
        users.retain(|&user| seen.insert(user));
        self.rules.insert(left, (right, source.clone()));
        self.note(engine, User::Rule(left), &[left, right]);
        for user in users {
            match user {
                User::Rule(other) => self.compose_or_collapse(engine, page, other, (left, right), &source)?,
                User::Factor(symbol, old) => {
                    let new = self.rewrite(engine, old, &mut vec![])?;
                    if new != old {
                        self.watch(engine, symbol, new);
                        self.renamed.push((symbol, old, new, source.clone()));
                    }
                }
            }
        }
        Ok(())
    }

    fn compose_or_collapse(
        &mut self,
        engine: &mut Reasoner,
        page: &mut TracePage,
        left: TermId,
        (constant, value): (TermId, TermId),
        by: &TraceSource,
    ) -> Result<(), GaveUp> {
        let Some((right, source)) = self.rules.get(&left).cloned() else { return Ok(()) };
        let mut known = FxHashMap::from_iter([(constant, value)]);
        let mut rewrite =
            |term| engine.replace(term, &mut known, |engine, shape, parts| engine.canonize(shape, parts));
        let (new_left, new_right) = (rewrite(left)?, rewrite(right)?);
        if new_left != left {
            self.rules.remove(&left);
            let text = page.pair(engine, new_left, "=", new_right)?;
            let source = page.line("Collapse", &text, &[&source], vec![by.clone()])?;
            self.pending.push_back(Pending { left: new_left, right: new_right, source, is_oriented: false });
        } else if new_right != right {
            let text = page.pair(engine, left, "->", new_right)?;
            let source = page.line("Compose", &text, &[&source], vec![by.clone()])?;
            self.rules.insert(left, (new_right, source));
            self.note(engine, User::Rule(left), &[value]);
        }
        Ok(())
    }
}

/// A declared constant or a name.
pub fn is_constant(engine: &Reasoner, term: TermId) -> bool {
    !engine.terms.is_linear(term) && applied(engine, term).is_none() && engine.fields(term).is_none()
}
