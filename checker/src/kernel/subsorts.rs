//! Subsorts: their order, the kinds that it connects, and the least sorts of terms.
//!
//! Without a `declare-subsort`, each sort is its own kind and each term has its declared sort.

use super::signature::{Meaning, Signature};
use super::sort::{Family, Sort, Sorts};
use super::table::{Map, Set, bottom_up};
use super::term::{Head, Term, Terms};
use super::{limits, work};
use crate::Result;

#[derive(Default)]
pub struct Order {
    /// Each declaration in force: the lower sort and the upper one.
    declared: Vec<(Sort, Sort)>,
    /// For each sort up to the last that is in one of them, the sort that represents its kind.
    kinds: Vec<Sort>,
    directly_above: Map<Sort, Vec<Sort>>,
    has_been_used: bool,
}

impl Sorts<'_> {
    pub fn kind(&self, sort: Sort) -> Sort {
        self.order.kinds.get(sort.0 as usize).copied().unwrap_or(sort)
    }

    pub fn same_kinds(&self, left: &[Sort], right: &[Sort]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| self.kind(a) == self.kind(b))
    }

    /// Empty once the work is spent, so that nothing more is taken for a subsort.
    fn at_or_above(&self, sort: Sort) -> Set<Sort> {
        let (mut seen, mut pending) = (Set::default(), vec![sort]);
        while let Some(sort) = pending.pop() {
            if work::spend(30).is_ok() && seen.insert(sort) {
                pending.extend(self.order.directly_above.get(&sort).into_iter().flatten());
            }
        }
        seen
    }

    pub fn is_at_or_below(&self, lower: Sort, upper: Sort) -> bool {
        lower == upper || (self.kind(lower) == self.kind(upper) && self.at_or_above(lower).contains(&upper))
    }

    /// The one among `sorts` that is at or below all of them.
    pub fn least(&self, sorts: &[Sort]) -> Option<Sort> {
        let lower = |least, sort| if self.is_at_or_below(sort, least) { sort } else { least };
        let least = sorts.iter().copied().reduce(lower)?;
        sorts.iter().all(|&sort| self.is_at_or_below(least, sort)).then_some(least)
    }

    pub fn least_above(&self, left: Sort, right: Sort) -> Option<Sort> {
        match self.least(&[left, right]) {
            Some(lower) => Some(if lower == left { right } else { left }),
            None => self.least(&Vec::from_iter(&self.at_or_above(left) & &self.at_or_above(right))),
        }
    }

    pub fn subsort_count(&self) -> usize {
        self.order.declared.len()
    }

    /// Whether there has been a subsort at any point of the script so far.
    pub fn has_had_subsorts(&self) -> bool {
        self.order.has_been_used
    }

    fn link(&mut self, lower: Sort, upper: Sort) -> Result<()> {
        let (old, new) = (self.kind(lower), self.kind(upper));
        let Order { declared, kinds, directly_above, has_been_used } = &mut self.order;
        kinds.extend((kinds.len() as u32..=lower.0.max(upper.0)).map(Sort));
        kinds.iter_mut().filter(|kind| **kind == old).for_each(|kind| *kind = new);
        directly_above.entry(lower).or_default().push(upper);
        declared.push((lower, upper));
        *has_been_used = true;
        work::spend(kinds.len())
    }

    /// Takes back all but the first `count` subsort declarations.
    pub fn truncate_subsorts(&mut self, count: usize) -> Result<()> {
        if count == self.subsort_count() {
            return Ok(());
        }
        let before = std::mem::replace(&mut self.order, Order { has_been_used: true, ..Order::default() });
        before.declared[..count].iter().try_for_each(|&(lower, upper)| self.link(lower, upper))
    }
}

impl Signature<'_> {
    /// Orders two sorts, and says whether that has joined two symbols into one.
    pub fn declare_subsort(&mut self, lower: Sort, upper: Sort) -> Result<bool> {
        let sorts = &self.sorts;
        let is_simple =
            |sort| matches!(sorts.family(sort), Family::Declared(_)) && sorts.arguments(sort).is_empty();
        ensure!(is_simple(lower) && is_simple(upper), "only declared sorts without arguments have subsorts");
        ensure!(!sorts.is_at_or_below(upper, lower), "the subsorts form a cycle");
        limits::SUBSORTS.check(sorts.subsort_count() + 1)?;
        let mut overloads = Vec::new();
        for meaning in self.names.hiding() {
            work::spend(10)?;
            if let Meaning::Declared(typing) = meaning {
                overloads.push((typing, self.symbol_of(typing)));
            }
        }
        self.sorts.link(lower, upper)?;
        overloads.iter().try_for_each(|&(typing, _)| self.check_sensible(typing))?;
        Ok(overloads.iter().any(|&(typing, before)| self.symbol_of(typing) != before))
    }
}

impl Terms<'_> {
    /// To be called when a typing or the order of sorts changes.
    pub fn forget_least_sorts(&mut self) {
        self.least_sorts = Default::default();
    }

    /// The least sort of `term`; an error if it is not well-sorted.
    pub fn sort(&mut self, term: Term) -> Result<Sort> {
        if self.signature.sorts.subsort_count() == 0 {
            return Ok(self.declared_sort(term));
        }
        let mut known = std::mem::take(&mut self.least_sorts);
        let arguments = |terms: &mut Self, term, parts: &mut Vec<Term>| {
            if !matches!(terms.head(term), Head::Witness(_)) {
                parts.extend(terms.arguments(term));
            }
            Ok(())
        };
        let sort = bottom_up(self, &mut known, term, arguments, Self::least_sort);
        self.least_sorts = known;
        Ok(sort?.ok_or("a term has no least sort")?)
    }

    fn least_sort(&mut self, term: Term, arguments: &[Option<Sort>]) -> Result<Option<Sort>> {
        let Some(arguments) = arguments.iter().copied().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let fields = match self.head(term) {
            Head::Constructor(constructor) => self.signature.sorts.fields(constructor)?,
            _ => Default::default(),
        };
        let sorts = &self.signature.sorts;
        let applies =
            |domain: &[Sort]| arguments.iter().zip(domain).all(|(&a, &b)| sorts.is_at_or_below(a, b));
        Ok(match self.head(term) {
            Head::Function(symbol) => {
                let typings = self.signature.typings_of(symbol).map(|typing| self.signature.typing(typing));
                let results = typings.filter(|typing| applies(&typing.domain)).map(|typing| typing.range);
                sorts.least(&Vec::from_iter(results))
            }
            Head::Constructor(constructor) => applies(&fields).then_some(constructor.sort),
            Head::Ite => sorts.least_above(arguments[1], arguments[2]),
            Head::Name(_) => Some(arguments[0]),
            _ => Some(self.declared_sort(term)),
        })
    }
}
