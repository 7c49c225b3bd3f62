//! Matching under an associative and commutative symbol.

use super::{Goal, RuleMatcher, may_match};
use crate::rewriting::flat::{Flat, Flats, Part, Parts, count_in};

/// How many sub-bags a variable tries beyond the likeliest.
const MOST_SUB_BAGS: usize = 512;

/// The factors of a subject that no part of its pattern has taken yet.
#[derive(Clone, Debug)]
pub(super) struct Remainder {
    pattern: Flat,
    /// Sorted. A count may be zero.
    pub factors: Vec<Part>,
    /// The variables among the pattern's factors that have yet to take theirs.
    waiting: u64,
    /// Whether factors may be left over.
    is_open: bool,
}

impl Remainder {
    pub fn new(flats: &mut Flats, pattern: Flat, factors: Vec<Part>, is_open: bool) -> Self {
        flats.budget.spent += if is_open { 0 } else { factors.len() as u64 / 8 };
        let variables = flats.parts(pattern).iter().filter_map(|part| flats.as_variable(part.0));
        Self { pattern, factors, waiting: variables.fold(0, |set, index| set | 1 << index), is_open }
    }
}

impl RuleMatcher<'_> {
    /// Matches `pattern` with the last remainder, beginning with its factors that have no variables.
    pub(super) fn begin_bag(&mut self, pattern: Flat) -> bool {
        let remainder = self.remainders.len() - 1;
        let parts = self.flats.parts(pattern).iter().copied();
        let ground: Parts = parts.filter(|part| self.flats.is_ground(part.0)).collect();
        self.take(remainder, &ground, 1, |this| this.factors(pattern, 0, remainder))
    }

    /// Goes on without `times` copies of `wanted` in the remainder, if it has them.
    fn take(
        &mut self,
        remainder: usize,
        wanted: &[Part],
        times: u32,
        then: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        self.flats.budget.spent += wanted.len() as u64;
        let factors = &self.remainders[remainder].factors;
        if wanted.iter().any(|&(factor, count)| count_in(factors, factor) / times < count) {
            return false;
        }
        let change = |this: &mut Self, operation: fn(u32, u32) -> u32| {
            let factors = &mut this.remainders[remainder].factors;
            for &(factor, count) in wanted {
                let place = factors.partition_point(|part| part.0 < factor);
                factors[place].1 = operation(factors[place].1, count * times);
            }
        };
        change(self, u32::wrapping_sub);
        then(self) || {
            change(self, u32::wrapping_add);
            false
        }
    }

    pub(super) fn factors(&mut self, pattern: Flat, next: usize, remainder: usize) -> bool {
        let parts = self.flats.parts(pattern);
        let is_compound =
            |part: &Part| !self.flats.is_ground(part.0) && self.flats.as_variable(part.0).is_none();
        let Some(place) = (next..parts.len()).find(|&place| is_compound(&parts[place])) else {
            return self.solve();
        };
        let ((part, count), rest) = (parts[place], Goal::Factors { pattern, next: place + 1, remainder });
        if self.is_bound(part) {
            let instance = self.flats.substitute(part, &self.values);
            return self.take(remainder, &[(instance, 1)], count, |this| this.with([rest]));
        }
        let is_resumed = next == 0 && self.remainders[remainder].is_open;
        let (start, end) =
            (if is_resumed { self.extent.0 } else { 0 }, self.remainders[remainder].factors.len());
        for at in start..end {
            let (subject, held) = self.remainders[remainder].factors[at];
            self.flats.budget.spent += u64::from(at % 8 == 7);
            if held >= count && may_match(self.flats, part, subject) {
                self.remainders[remainder].factors[at].1 -= count;
                if self.with([rest, Goal::Term { pattern: part, subject }]) {
                    self.extent.0 = if is_resumed { at } else { self.extent.0 };
                    return true;
                }
                self.remainders[remainder].factors[at].1 += count;
            }
        }
        false
    }

    /// Gives the variables of all bags their factors, and then offers the match.
    pub(super) fn share_out(&mut self) -> bool {
        if let Some(remainder) = self.remainders.iter().position(|it| it.waiting & self.bound != 0) {
            return self.take_value(remainder);
        }
        let is_left_over =
            |it: &Remainder| it.waiting == 0 && !it.is_open && it.factors.iter().any(|it| it.1 > 0);
        if self.remainders.iter().any(is_left_over) {
            return false;
        }
        let freedom = |it: &Remainder| (it.is_open, it.waiting.count_ones());
        let waiting = self.remainders.iter().enumerate().filter(|(_, it)| it.waiting != 0);
        match waiting.min_by_key(|(_, it)| freedom(it)) {
            Some((remainder, _)) => self.choose_value(remainder),
            None => (self.accept)(self.flats, &self.values),
        }
    }

    fn count_of(&self, remainder: &Remainder, variable: usize) -> u32 {
        count_in(self.flats.parts(remainder.pattern), self.variables[variable])
    }

    /// A variable that has got its value elsewhere takes it from the remainder.
    fn take_value(&mut self, remainder: usize) -> bool {
        let Remainder { pattern, waiting, .. } = self.remainders[remainder];
        let variable = (waiting & self.bound).trailing_zeros() as usize;
        let wanted = self.flats.factors(self.flats[pattern].head, self.values[variable]);
        self.remainders[remainder].waiting &= !(1 << variable);
        let times = self.count_of(&self.remainders[remainder], variable);
        self.take(remainder, &wanted, times, Self::solve) || {
            self.remainders[remainder].waiting = waiting;
            false
        }
    }

    fn choose_value(&mut self, remainder: usize) -> bool {
        let Remainder { pattern, waiting, is_open, .. } = self.remainders[remainder];
        let holders =
            |variable: usize| self.remainders.iter().filter(move |it| it.waiting & 1 << variable != 0);
        let demand = |&variable: &usize| {
            holders(variable).map(|it| u64::from(self.count_of(it, variable))).sum::<u64>()
        };
        let variables = (0..self.variables.len()).filter(|variable| waiting & 1 << variable != 0);
        let Some(variable) = variables.rev().max_by_key(demand) else { return false };
        let is_determined = !is_open && waiting.count_ones() == 1;
        let head = self.flats[pattern].head;
        let other = holders(variable).find(|it| self.flats[it.pattern].head != head);
        if let Some(other) = other.filter(|_| !is_determined) {
            // Under one of the two symbols the value is a single factor.
            let singles = self.remainders[remainder].factors.iter().chain(&other.factors);
            let singles: Parts = singles.copied().filter(|part| part.1 > 0).collect();
            return singles.into_iter().any(|(value, _)| self.bind(variable, value, Self::solve));
        }
        let mut available = Parts::from_slice(&self.remainders[remainder].factors);
        for holder in holders(variable).filter(|it| self.flats[it.pattern].head == head) {
            let times = self.count_of(holder, variable);
            available.iter_mut().for_each(|it| it.1 = it.1.min(count_in(&holder.factors, it.0) / times));
        }
        let sharers = if demand(&variable) > 1 { 1 } else { waiting.count_ones() };
        self.flats.budget.spent += available.len() as u64 / 2;
        available.retain(|part| part.1 > 0);
        let mut attempt = |parts: &[Part]| {
            let value = self.flats.remake(pattern, parts);
            self.bind(variable, value, Self::solve)
        };
        match available.is_empty() {
            true => false,
            false if is_determined => attempt(&available),
            false => attempt(&even_share(&available, sharers)) || any_sub_bag(&available, attempt),
        }
    }
}

/// Equal shares make a rule such as `h(x + y) -> h(x) + h(y)` take a bag apart in `n log n`.
fn even_share(available: &[Part], sharers: u32) -> Parts {
    match *available {
        [(only, count)] => [(only, (count / sharers).max(1))][..].into(),
        _ => available[..(available.len() / sharers as usize).max(1)].into(),
    }
}

/// Tries single factors, and then larger sub-bags, until `attempt` takes one.
fn any_sub_bag(available: &[Part], mut attempt: impl FnMut(&[Part]) -> bool) -> bool {
    if available.iter().any(|part| attempt(&[(part.0, 1)])) {
        return true;
    }
    let mut chosen: Parts = available.iter().map(|part| (part.0, 0)).collect();
    for _ in 0..MOST_SUB_BAGS {
        let Some(place) = (0..chosen.len()).find(|&place| chosen[place].1 < available[place].1) else {
            break;
        };
        chosen[..place].iter_mut().for_each(|part| part.1 = 0);
        chosen[place].1 += 1;
        if chosen.iter().map(|part| u64::from(part.1)).sum::<u64>() > 1 && attempt(&chosen) {
            return true;
        }
    }
    false
}
