//! Matches a product: shares out the factors of a bag or a word among the parts of a pattern.
//!
//! A bag has exponentially many splits. So one variable takes what is left over, and each of the others
//! only a class that is known or a few factors.

use std::rc::Rc;

use super::axiom::{ShapeHead, ShapeId};
use super::matching::{Goal, Matcher};
use super::presentations::{Factors, holds, without};
use super::value::Value;
use super::value_table::NewTerm;
use crate::closure::Node;

#[derive(Clone)]
pub(super) struct Split {
    pattern: ShapeId,
    /// The symbol's place in the table.
    place: usize,
    /// The pattern's parts that have no share yet, as bits.
    open: u64,
    whole: Rc<Factors>,
    left: Rc<Factors>,
    /// Whether the pattern may match a part of the product only.
    may_leave: bool,
    /// The part that has been chosen to take what is left over.
    heir: Option<usize>,
}

impl Split {
    fn after(&self, part: usize, left: Factors) -> Goal {
        Goal::Split(Self { open: self.open & !(1 << part), left: Rc::new(left), ..self.clone() })
    }

    fn open_parts(&self) -> impl Iterator<Item = usize> + Clone {
        (0..64 - self.open.leading_zeros() as usize).filter(|part| self.open >> part & 1 == 1)
    }
}

impl Matcher<'_, '_> {
    fn begin(&mut self, pattern: ShapeId, place: usize, whole: Rc<Factors>, may_leave: bool) {
        let open = (1 << self.axiom.shape(pattern).parts.len()) - 1;
        self.run_with([Goal::Split(Split {
            pattern,
            place,
            open,
            left: whole.clone(),
            whole,
            may_leave,
            heir: None,
        })]);
    }

    /// The factors that a value may stand for in a product: itself, or any of its presentations.
    fn readings(&self, place: usize, value: Value) -> Vec<Rc<Factors>> {
        let presentations = &self.table.products[place];
        let own = match self.table.new_term(value) {
            Some(NewTerm::Product(inner, factors)) if *inner == place => factors.clone(),
            _ if Some(value) == presentations.unit => Rc::default(),
            _ => Rc::new(vec![(value, 1)]),
        };
        let others = presentations.of(value).iter().map(|&other| presentations.all[other].factors.clone());
        std::iter::once(own).chain(others).collect()
    }

    pub(super) fn match_product(&mut self, pattern: ShapeId, place: usize, value: Value) {
        self.found.matched.push((pattern, value));
        for factors in self.readings(place, value) {
            self.begin(pattern, place, factors, false);
        }
        self.found.matched.pop();
    }

    pub(super) fn find_product(&mut self, pattern: ShapeId, place: usize) {
        let bound = self.axiom.shape(pattern).parts.iter().find(|&&part| self.is_bound(part));
        let readings = bound.map(|&part| self.value(part)).map(|value| self.readings(place, value));
        let presentations = &self.table.products[place];
        let mut candidates: Vec<usize> =
            match readings.filter(|readings| readings.iter().all(|factors| !factors.is_empty())) {
                Some(readings) => {
                    readings.iter().flat_map(|factors| presentations.having(factors[0].0)).copied().collect()
                }
                None => (0..presentations.all.len()).collect(),
            };
        candidates.sort_unstable();
        candidates.dedup();
        for candidate in candidates {
            let presentations = &self.table.products[place];
            let (is_bag, found) = (presentations.is_bag, presentations.all[candidate].clone());
            let goes_on = self.try_source(self.table.index.eldest(Node(found.class.0)), |matcher| {
                matcher.found.matched.push((pattern, found.class));
                matcher.begin(pattern, place, found.factors.clone(), false);
                matcher.found.matched.pop();
                for start in 0..if is_bag { 1 } else { found.factors.len() } {
                    if matcher.spend(1 + found.factors.len() / 8) {
                        matcher.begin(pattern, place, Rc::new(found.factors[start..].to_vec()), true);
                    }
                }
            });
            if !goes_on {
                break;
            }
        }
    }

    pub(super) fn split(&mut self, split: &Split) {
        let parts = &self.axiom.shape(split.pattern).parts;
        let Some(first) = split.open_parts().next() else {
            if split.may_leave || split.left.is_empty() {
                self.run_with([]);
            }
            return;
        };
        if !self.spend(split.left.len() / 8) {
            return;
        }
        if !self.table.products[split.place].is_bag {
            return self.split_word(split, first);
        }
        let is_variable =
            |part: &usize| matches!(self.axiom.shape(parts[*part]).head, ShapeHead::Variable(_));
        let mut others = split.open_parts().filter(|&part| Some(part) != split.heir);
        if let Some(bound) = split.open_parts().find(|&part| self.is_bound(parts[part])) {
            let value = self.value(parts[bound]);
            for share in self.readings(split.place, value) {
                self.give(split, bound, &share, None);
            }
        } else if split.open.count_ones() == 1 && !split.may_leave {
            self.give_the_rest(split, first);
        } else if let Some(structured) = split.open_parts().find(|part| !is_variable(part)) {
            self.give_known_shares(split, structured);
        } else if split.heir.is_none() && !split.may_leave {
            for heir in split.open_parts() {
                self.run_with([Goal::Split(Split { heir: Some(heir), ..split.clone() })]);
            }
        } else if let Some(variable) = others.next() {
            self.give_known_shares(split, variable);
            self.give_small_shares(split, variable, &mut vec![], 0);
        }
    }

    fn count(&self, split: &Split, part: usize) -> u64 {
        match &self.axiom.shape(split.pattern).head {
            ShapeHead::Product(_, counts) if !self.table.products[split.place].is_idempotent => counts[part],
            _ => 1,
        }
    }

    /// Under idempotence, shares may overlap.
    fn supply<'s>(&self, split: &'s Split) -> &'s Factors {
        if self.table.products[split.place].is_idempotent { &split.whole } else { &split.left }
    }

    /// Gives a part this share, if there is enough. Unless the part is bound, it must match `value`.
    fn give(&mut self, split: &Split, part: usize, share: &[(Value, u64)], value: Option<Value>) {
        let times = self.count(split, part);
        if self.spend(1) && holds(self.supply(split), share, times) {
            let shape = self.axiom.shape(split.pattern).parts[part];
            let next = split.after(part, without(&split.left, share, times));
            self.run_with(std::iter::once(next).chain(value.map(|value| Goal::Match(shape, value))));
        }
    }

    fn give_the_rest(&mut self, split: &Split, part: usize) {
        let (times, presentations) = (self.count(split, part), &self.table.products[split.place]);
        let rest = if split.left.is_empty() && presentations.unit.is_none() {
            self.supply(split)
        } else {
            &split.left
        };
        if rest.iter().all(|&(_, count)| count % times == 0)
            && (!rest.is_empty() || presentations.unit.is_some())
        {
            let share: Factors = rest.iter().map(|&(factor, count)| (factor, count / times)).collect();
            let value = self.table.product(split.place, share.iter().copied());
            self.give(split, part, &share, Some(value));
        }
    }

    /// Single factors, the classes that are products of some factors, and the unit.
    fn give_known_shares(&mut self, split: &Split, part: usize) {
        for &(factor, _) in self.supply(split) {
            self.give(split, part, &[(factor, 1)], Some(factor));
        }
        for &(factor, _) in self.supply(split) {
            for index in 0..self.table.products[split.place].having(factor).len() {
                let presentations = &self.table.products[split.place];
                let known = &presentations.all[presentations.having(factor)[index]];
                if known.factors[0].0 == factor && holds(self.supply(split), &known.factors, 1) {
                    let known = known.clone();
                    self.give(split, part, &known.factors, Some(known.class));
                }
                if !self.spend(usize::from(index % 8 == 0)) {
                    return;
                }
            }
        }
        if let Some(unit) = self.table.products[split.place].unit {
            self.give(split, part, &[], Some(unit));
        }
    }

    /// The shares of two factors or more that extend `share` by factors from `start` on.
    fn give_small_shares(&mut self, split: &Split, part: usize, share: &mut Factors, start: usize) {
        let size: u64 = share.iter().map(|&(_, count)| count).sum();
        if size > 1 {
            let value = self.table.product(split.place, share.iter().copied());
            if self.table.root(value).is_none() {
                self.give(split, part, share, Some(value));
            }
        }
        if self.limits.width == 1 || size == self.limits.width {
            return;
        }
        for (index, &(factor, available)) in self.supply(split).iter().enumerate().skip(start) {
            for count in 1..=available.min(self.limits.width - size) {
                if !self.spend(1) {
                    return;
                }
                share.push((factor, count));
                self.give_small_shares(split, part, share, index + 1);
                share.pop();
            }
        }
    }

    /// The first open part takes each prefix in turn.
    fn split_word(&mut self, split: &Split, part: usize) {
        let shape = self.axiom.shape(split.pattern).parts[part];
        if self.is_bound(shape) {
            let value = self.value(shape);
            for share in
                self.readings(split.place, value).iter().filter(|share| split.left.starts_with(share))
            {
                self.run_with([split.after(part, split.left[share.len()..].to_vec())]);
            }
            return;
        }
        let is_last = split.open.count_ones() == 1 && !split.may_leave;
        let may_be_empty = self.table.products[split.place].unit.is_some();
        for length in (1..=split.left.len()).chain(may_be_empty.then_some(0)) {
            if (!is_last || length == split.left.len()) && self.spend(1 + split.left.len() / 8) {
                let value = self.table.product(split.place, split.left[..length].iter().copied());
                self.run_with([split.after(part, split.left[length..].to_vec()), Goal::Match(shape, value)]);
            }
        }
    }
}
