//! Model-based combination: numbers that other theories look at are equal only if their classes are.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Inequalities;
use crate::deadline::GaveUp;
use crate::term::{Rational, SortId, TermId, Terms};
use crate::theory::Context;
use crate::theory::arithmetic::random;
use crate::theory::arithmetic::simplex::{Delta, Side, Variable};

/// How often values that meet by chance are moved apart before the search is asked about them.
const SCATTERINGS: usize = 3;

impl Inequalities {
    /// The value of a numeric term, after a final check that has asked for nothing.
    pub fn value(&self, terms: &Terms, term: TermId) -> Rational {
        let of_atom = |atom| {
            self.variables.of_term(atom).map_or(Rational::ZERO, |it| self.simplex.value(it).at(&self.epsilon))
        };
        if !terms.is_linear(term) {
            return of_atom(term);
        }
        let form = terms.linear_form(term);
        form.atoms.iter().fold(form.constant, |sum, (atom, factor)| &sum + &(factor * &of_atom(*atom)))
    }

    /// Moves values apart where the bounds leave room, and returns whether it has moved any.
    pub(super) fn scatter(&mut self, context: &mut Context) -> Result<bool, GaveUp> {
        let mut has_moved = false;
        for round in 0..SCATTERINGS {
            let collisions = self.collisions(context);
            let (range, mut is_stuck) = (((2 * collisions.len() + 2) << (2 * round)) as i64, true);
            for (first, second) in collisions {
                context.deadline.check()?;
                is_stuck &=
                    !(self.nudge(context.terms, second, range) || self.nudge(context.terms, first, range));
            }
            if is_stuck {
                break;
            }
            has_moved = true;
        }
        Ok(has_moved)
    }

    /// Has the search decide each equation that only the values state.
    pub(super) fn split_on_collisions(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        // A trial that fails has moved the values for nothing, so the first ends them. Between rounds of
        // instantiation there are none: each round brings new pairs, and few of those are implied.
        let mut are_implied = context.has_last_word;
        for (first, second) in self.collisions(context) {
            are_implied = are_implied && self.imply_equality(context, first, second)?;
            if are_implied {
                continue;
            }
            let atom = context.terms.equal(first, second);
            match self.equalities_of_terms.get(&atom) {
                // The assignment is complete and the classes differ, so the atom is false.
                Some(key) => self.tie(context, self.equalities[key].hypothesis ^ 1)?,
                None => context.split(atom),
            }
        }
        Ok(())
    }

    /// Terms of different classes with one value: shared ones, and the sides of equalities that must fail.
    fn collisions(&mut self, context: &Context) -> Vec<(TermId, TermId)> {
        self.simplex.refresh_values();
        self.epsilon = self.simplex.epsilon();
        let (terms, closure) = (&*context.terms, &*context.closure);
        let root = |term| closure.node(term).map(|node| closure.root(node));
        let (mut seen, mut holders, mut collisions) =
            (vec![false; closure.node_count()], FxHashMap::default(), vec![]);
        for &term in &self.shared {
            if root(term).is_some_and(|root| !std::mem::replace(&mut seen[root.index()], true)) {
                match holders.entry((terms.sort(term) == SortId::INT, self.value(terms, term))) {
                    Entry::Occupied(holder) => collisions.push((*holder.get(), term)),
                    Entry::Vacant(entry) => drop(entry.insert(term)),
                }
            }
        }
        for equality in self.equalities.values().filter(|it| it.is_required[1] && !it.has_lemmas[1]) {
            if let &[left, right] = terms.arguments(equality.atom)
                && root(left) != root(right)
                && self.value(terms, left) == self.value(terms, right)
            {
                collisions.push((left, right));
            }
        }
        collisions
    }

    /// Moves some variable that the term depends on by a random whole number of strides, if one has room.
    fn nudge(&mut self, terms: &Terms, term: TermId, range: i64) -> bool {
        let mut candidates: Vec<Variable> = vec![];
        for (atom, _) in terms.linear_form(term).atoms {
            let variable = self.original(terms, atom);
            match self.simplex.row(variable) {
                Some(row) => candidates.extend(row.entries.iter().map(|entry| entry.variable)),
                None => candidates.push(variable),
            }
        }
        candidates.retain(|&variable| !self.simplex.is_fixed(variable));
        let first = self.random(candidates.len().max(1) as i64) as usize;
        candidates.rotate_left(first);
        candidates.into_iter().any(|variable| self.nudge_variable(variable, range))
    }

    fn nudge_variable(&mut self, variable: Variable, range: i64) -> bool {
        let room = self.simplex.room(variable, |other| self.is_int(other));
        let mut stride = room.stride.clone();
        if let ([Some(lower), Some(upper)], false) = (&room.limits, self.is_int(variable) || !stride.is_one())
        {
            let width = &upper.real - &lower.real;
            if !width.is_zero() {
                stride = stride.halved_down_to(&(&width / &Rational::from(range)));
            }
        }
        let strides = |side: Side| {
            let limit = room.limits[side as usize].as_ref()?.divided_by(&stride);
            (if side == Side::Upper { limit.floor() } else { -&limit.ceiling() }).to_i64()
        };
        let [down, up] = Side::BOTH.map(|side| strides(side).map_or(range, |count| count.min(range)));
        if down + up == 0 {
            return false;
        }
        let count = self.random(down + up) - down;
        self.simplex.shift(variable, &Delta::from(&stride * &Rational::from(count + i64::from(count >= 0))));
        true
    }

    /// A number below a positive `limit`.
    pub(super) fn random(&mut self, limit: i64) -> i64 {
        random::below(&mut self.seed, limit as u64)
    }
}
