//! Matching modulo associativity, commutativity and linear arithmetic, by backtracking.
//!
//! The parts of a pattern that are not variables are matched first, everywhere. Only then are the remaining
//! factors of bags shared out among variables, when most of these are bound.

mod bags;
mod words;

use smallvec::SmallVec;

use super::flat::{Flat, FlatHead, Flats, Part, Parts};
use super::store::Bindings;
use bags::Remainder;
use words::Segment;

/// Matching recurses on the subterms of a pattern that have variables.
pub const LARGEST_PATTERN: usize = 200;

/// Decides whether to take a match.
pub type Accept<'a> = &'a mut dyn FnMut(&mut Flats, &[Flat]) -> bool;

#[derive(Clone, Copy, Debug)]
enum Goal {
    Term {
        pattern: Flat,
        subject: Flat,
    },
    /// The factors of `pattern` from `next` on, but for variables, are in this remainder.
    Factors {
        pattern: Flat,
        next: usize,
        remainder: usize,
    },
    Word(Segment),
}

pub struct RuleMatcher<'a> {
    flats: &'a mut Flats,
    accept: Accept<'a>,
    /// An unbound variable has itself as its value.
    values: Bindings,
    variables: &'a [Flat],
    bound: u64,
    goals: SmallVec<[Goal; 6]>,
    remainders: Vec<Remainder>,
    /// In a bag, where the search for the first factor begins. In a word, the letters that were matched.
    extent: (usize, usize),
}

impl<'a> RuleMatcher<'a> {
    /// `variables` are those of the patterns, by index. The variables of a subject count as constants.
    #[inline]
    pub fn new(flats: &'a mut Flats, variables: &'a [Flat], accept: Accept<'a>) -> Self {
        let values = Bindings::from_slice(variables);
        Self {
            flats,
            accept,
            values,
            variables,
            bound: 0,
            goals: SmallVec::new(),
            remainders: vec![],
            extent: (0, 0),
        }
    }

    /// Matches each pattern with the whole of its subject.
    #[inline]
    pub fn whole(mut self, pairs: &[(Flat, Flat)]) -> Option<Bindings> {
        let goals = pairs.iter().rev().map(|&(pattern, subject)| Goal::Term { pattern, subject });
        self.with(goals).then_some(self.values)
    }

    /// Matches a bag with some of `factors`, and takes these away. `start` is where to go on looking.
    pub fn in_bag(mut self, pattern: Flat, factors: &mut Vec<Part>, start: &mut usize) -> Option<Bindings> {
        self.extent.0 = *start;
        self.remainders.push(Remainder::new(self.flats, pattern, std::mem::take(factors), true));
        let is_found = self.begin_bag(pattern);
        (*factors, *start) = (self.remainders.swap_remove(0).factors, self.extent.0);
        is_found.then_some(self.values)
    }

    /// Matches a word with a stretch of `subject` from `start` on, and gives that stretch.
    pub fn in_word(
        mut self,
        pattern: Flat,
        subject: Flat,
        start: usize,
    ) -> Option<(Bindings, (usize, usize))> {
        let segment = Segment::new(self.flats, pattern, subject, start, true);
        self.with([Goal::Word(segment)]).then_some((self.values, self.extent))
    }

    /// Solves these goals, the last first, and then those that were there. A failure changes nothing.
    #[inline]
    fn with(&mut self, goals: impl IntoIterator<Item = Goal>) -> bool {
        let height = self.goals.len();
        self.goals.extend(goals);
        let is_found = self.solve();
        self.goals.truncate(height);
        is_found
    }

    fn solve(&mut self) -> bool {
        if self.flats.budget.spend(1).is_err() {
            return false;
        }
        let Some(goal) = self.goals.pop() else { return self.share_out() };
        let is_found = match goal {
            Goal::Term { pattern, subject } => self.term(pattern, subject),
            Goal::Factors { pattern, next, remainder } => self.factors(pattern, next, remainder),
            Goal::Word(segment) => self.segment(segment),
        };
        self.goals.push(goal);
        is_found
    }

    /// Whether the pattern's variables all have values.
    #[inline]
    fn is_bound(&self, pattern: Flat) -> bool {
        self.flats[pattern].variables & !self.bound == 0
    }

    #[inline]
    fn bind(&mut self, variable: usize, value: Flat, then: impl FnOnce(&mut Self) -> bool) -> bool {
        if !self.flats.fits(value, self.flats[self.variables[variable]].sort) {
            return false;
        }
        (self.values[variable], self.bound) = (value, self.bound | 1 << variable);
        then(self) || {
            (self.values[variable], self.bound) = (self.variables[variable], self.bound & !(1 << variable));
            false
        }
    }

    fn term(&mut self, pattern: Flat, subject: Flat) -> bool {
        if !may_match(self.flats, pattern, subject) {
            return false;
        }
        match self.flats[pattern].head {
            _ if self.flats.is_ground(pattern) => self.solve(),
            FlatHead::Variable(index) if self.is_bound(pattern) => {
                self.values[index as usize] == subject && self.solve()
            }
            FlatHead::Variable(index) => self.bind(index as usize, subject, Self::solve),
            FlatHead::Sum(_) => self.sum(pattern, subject),
            FlatHead::Word(_) => {
                self.with([Goal::Word(Segment::new(self.flats, pattern, subject, 0, false))])
            }
            FlatHead::Bag(_) => {
                let factors = self.flats.parts(subject).to_vec();
                self.remainders.push(Remainder::new(self.flats, pattern, factors, false));
                self.begin_bag(pattern) || self.remainders.pop().is_none()
            }
            FlatHead::Commutative(_) => self.permutations(pattern, &mut self.flats.parts(subject).into(), 0),
            _ => self.arguments(pattern, &Parts::from_slice(self.flats.parts(subject))),
        }
    }

    #[inline]
    fn arguments(&mut self, pattern: Flat, subjects: &[Part]) -> bool {
        let (patterns, height) = (self.flats.parts(pattern), self.goals.len());
        let pairs = patterns.iter().zip(subjects).map(|(pattern, subject)| (pattern.0, subject.0));
        if patterns.len() != subjects.len() || !pairs.clone().all(|(a, b)| may_match(self.flats, a, b)) {
            return false;
        }
        let open = pairs.rev().filter(|pair| !self.flats.is_ground(pair.0));
        self.goals.extend(open.map(|(pattern, subject)| Goal::Term { pattern, subject }));
        // A sum can be solved for one variable only, so it waits for the others.
        let is_sum = |goal: &Goal| matches!(*goal, Goal::Term { pattern, .. } if matches!(self.flats[pattern].head, FlatHead::Sum(_)));
        if self.goals[height..].iter().any(is_sum) {
            self.goals[height..].sort_by_key(|goal| !is_sum(goal));
        }
        let is_found = self.solve();
        self.goals.truncate(height);
        is_found
    }

    /// Tries the subjects from `fixed` on in each order.
    fn permutations(&mut self, pattern: Flat, subjects: &mut Parts, fixed: usize) -> bool {
        if fixed == subjects.len() {
            return self.arguments(pattern, subjects);
        }
        (fixed..subjects.len()).any(|place| {
            subjects.swap(fixed, place);
            let is_found = self.flats.budget.spend(1).is_ok()
                && may_match(self.flats, self.flats.parts(pattern)[fixed].0, subjects[fixed].0)
                && self.permutations(pattern, subjects, fixed + 1);
            subjects.swap(fixed, place);
            is_found
        })
    }

    /// Solves `pattern = subject` for its one summand that has an unbound variable.
    fn sum(&mut self, pattern: Flat, subject: Flat) -> bool {
        let summands = self.flats.summands(pattern);
        let mut unbound = summands.iter().filter(|summand| !self.is_bound(summand.0));
        let (first, second) = (unbound.next(), unbound.next());
        let Some((atom, coefficient)) = first.filter(|_| second.is_none()) else {
            return first.is_none()
                && self.flats.substitute(pattern, &self.values) == subject
                && self.solve();
        };
        // The atom may also be in the subject, as a constant; it cancels out again when solved for.
        let mut parts = Parts::from_slice(self.flats.parts(pattern));
        parts
            .iter_mut()
            .filter(|it| it.0 != *atom)
            .for_each(|it| it.0 = self.flats.substitute(it.0, &self.values));
        let instance = self.flats.remake(pattern, &parts);
        let zero = self.flats.minus(instance, subject);
        let value = self.flats.solve_for(zero, *atom, coefficient);
        value.is_some_and(|subject| self.with([Goal::Term { pattern: *atom, subject }]))
    }
}

/// A quick test that every match passes, and that is exact for a pattern without variables.
#[inline]
pub fn may_match(flats: &Flats, pattern: Flat, subject: Flat) -> bool {
    let (wanted, found) = (&flats[pattern], &flats[subject]);
    match wanted.head {
        _ if wanted.variables == 0 => pattern == subject,
        FlatHead::Variable(_) | FlatHead::Sum(_) => true,
        head => head == found.head && wanted.symbols & !found.symbols == 0,
    }
}
