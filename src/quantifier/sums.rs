//! Matches a sum, by solving for the part that is open.

use super::axiom::{ShapeHead, ShapeId};
use super::matching::{Goal, Matcher};
use super::value::Value;
use crate::term::{Rational, SortId};

/// How many members of a class are searched for sums.
const MOST_MEMBERS: usize = 16;

impl Matcher<'_, '_> {
    /// Solves `sum = value` for the one part that is open. Of several, all but one are guessed.
    pub(super) fn solve(&mut self, id: ShapeId, value: Value) {
        let shape = self.axiom.shape(id);
        let ShapeHead::Sum(constant, coefficients) = &shape.head else { return };
        let open: Vec<_> =
            (0..shape.parts.len()).filter(|&place| !self.is_bound(shape.parts[place])).collect();
        let is_structured =
            |place: &&usize| !matches!(self.axiom.shape(shape.parts[**place]).head, ShapeHead::Variable(_));
        let place = match open[..] {
            [] => return self.match_shape(id, value),
            [only] => only,
            [first, ..] => {
                return self.guess(
                    id,
                    shape.parts[*open.iter().find(is_structured).unwrap_or(&first)],
                    value,
                );
            }
        };
        let (part, scale) = (shape.parts[place], &Rational::ONE / &coefficients[place]);
        let mut summands = vec![(value, scale.clone())];
        for other in (0..shape.parts.len()).filter(|&other| other != place) {
            summands.push((self.value(shape.parts[other]), -&(&coefficients[other] * &scale)));
        }
        let (constant, sort) = (-&(constant * &scale), self.axiom.shape(part).sort);
        let form = self.table.form_of_sum(&constant, &summands);
        self.spend(8 + form.len());
        let solution = if sort == SortId::REAL || (shape.sort == SortId::INT && scale.is_integer()) {
            Some(self.table.sum(sort, constant, summands))
        } else if form.is_integral() && (shape.sort == SortId::INT || form.is_number()) {
            Some(self.table.sum_of_form(sort, &form))
        } else {
            self.table.find_sum(sort, &form)
        };
        if let Some(solution) = solution {
            self.found.matched.push((id, value));
            self.run_with([Goal::Match(part, solution)]);
            self.found.matched.pop();
        }
    }

    /// Tries for one part the summands of the sums in the class, and in wider rounds the oldest classes.
    fn guess(&mut self, sum: ShapeId, part: ShapeId, value: Value) {
        let (closure, sort) = (self.table.closure, self.axiom.shape(part).sort);
        let members = self.table.eldest(value).into_iter().flat_map(|eldest| closure.members(eldest));
        let sums = members
            .take(MOST_MEMBERS)
            .map(|member| closure.term(member))
            .filter(|&term| self.terms.is_linear(term));
        let forms = sums.filter_map(|term| self.terms.linear_form_above(term, |_| false).ok());
        let atoms = forms.flat_map(|form| form.atoms).filter(|&(atom, _)| self.terms.sort(atom) == sort);
        let mut guesses: Vec<_> =
            atoms.filter_map(|(atom, _)| Some(self.table.class(closure.node(atom)?))).collect();
        guesses.sort_unstable();
        guesses.dedup();
        for &guess in &guesses {
            self.run_with([Goal::Solve(sum, value), Goal::Match(part, guess)]);
        }
        self.found.guesses += 1;
        for class in self.oldest_classes(sort, self.limits.enumerated / 4) {
            self.run_with([Goal::Solve(sum, value), Goal::Match(part, class)]);
        }
        self.found.guesses -= 1;
    }
}
