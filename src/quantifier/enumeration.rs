//! Gives values to the variables that a match leaves open, and reports the result.

use super::axiom::{MOST_VARIABLES, bit};
use super::matching::Matcher;
use super::value::Value;
use crate::term::SortId;

/// A lone variable that no trigger binds takes this many classes, even in a narrow round.
const FEWEST_ENUMERATED: usize = 16;

impl<'u> Matcher<'_, 'u> {
    pub(super) fn oldest_classes(
        &mut self,
        sort: SortId,
        most: usize,
    ) -> impl Iterator<Item = Value> + use<'u> {
        let classes =
            self.table.index.classes.get(&self.terms.signature.kind(sort)).map_or(&[][..], Vec::as_slice);
        self.is_cut |= classes.len() > most;
        classes.iter().take(most).map(|root| Value(root.0))
    }

    pub(super) fn enumerate(&mut self) {
        let open = self.trigger.wanted & !super::solutions::determined(self.axiom, self.bound);
        let choices = match open.count_ones() {
            1 if self.trigger.parts.is_empty() => self.limits.enumerated.max(FEWEST_ENUMERATED),
            0 | 1 => self.limits.enumerated,
            count => (self.limits.enumerated as f64).powf(1.0 / f64::from(count)).ceil() as usize,
        };
        self.fill(choices);
    }

    /// An open variable takes its solutions, and unless one is the only one, the oldest `choices` classes too.
    fn fill(&mut self, choices: usize) {
        let (axiom, bound) = (self.axiom, self.bound);
        let open = self.trigger.wanted & !bound & !bit(MOST_VARIABLES);
        if open == 0 {
            return self.finish();
        }
        let ready = axiom
            .solutions
            .iter()
            .filter(|next| open & bit(next.variable) != 0 && next.is_ready(axiom, bound));
        if let Some(only) = ready.clone().find(|solution| solution.is_only) {
            let value = self.value(only.value);
            return self.fill_with(only.variable, value, choices);
        }
        let variable = ready.clone().next().map_or(open.trailing_zeros() as usize, |first| first.variable);
        for solution in ready.filter(|solution| solution.variable == variable) {
            let value = self.value(solution.value);
            self.fill_with(variable, value, choices);
        }
        self.found.guesses += 1;
        let mut classes = self.oldest_classes(axiom.sorts[variable], choices.max(1)).peekable();
        if classes.peek().is_none() {
            self.fill_with(variable, self.table.unknown(), choices);
        }
        classes.for_each(|class| self.fill_with(variable, class, choices));
        self.found.guesses -= 1;
    }

    fn fill_with(&mut self, variable: usize, value: Value, choices: usize) {
        if self.spend(1) {
            let height = self.found.sources.len();
            self.found.sources.extend(self.table.eldest(value));
            self.bind(variable, value);
            self.fill(choices);
            self.bound &= !bit(variable);
            self.found.sources.truncate(height);
        }
    }

    /// Any value will do for the variables that are still open.
    fn finish(&mut self) {
        for (variable, &sort) in self.axiom.sorts.iter().enumerate() {
            if self.bound & bit(variable) == 0 {
                let oldest = self
                    .table
                    .index
                    .classes
                    .get(&self.terms.signature.kind(sort))
                    .and_then(|all| all.first());
                self.found.bindings[variable] = oldest.map_or(self.table.unknown(), |root| Value(root.0));
            }
        }
        let steps = (self.report)(self.table, &self.found);
        self.spend(steps);
    }
}
