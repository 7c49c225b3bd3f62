//! Writes flat terms, and proves any term equal to the written form of its flat one.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Canonical, Certifier, Proved, remember};
use crate::proof::{By, Premise, Record};
use crate::rewriting::flat::{Flat, FlatHead, Parts, factors_of, nest};
use crate::stack::deep;
use crate::term::{Op, Rational, SortId, SymbolId, TermId, Terms};

/// A term, the one that it is replaced by, and why they are equal.
type Replaced = (TermId, TermId, Option<Premise>);

impl Certifier<'_> {
    #[inline]
    pub fn write(&mut self, flat: Flat) -> TermId {
        self.written_form(flat).unwrap_or_else(|| {
            let term = deep(|| self.write_new(flat));
            self.note_written(flat, term);
            term
        })
    }

    #[inline]
    fn written_form(&self, flat: Flat) -> Option<TermId> {
        self.written.get(flat.index()).copied().flatten().or_else(|| self.scope.written.get(&flat).copied())
    }

    #[inline]
    pub(super) fn note_written(&mut self, flat: Flat, term: TermId) {
        if self.store.flats.is_ground(flat) {
            remember(&mut self.written, flat.index(), term);
        } else {
            self.scope.written.insert(flat, term);
        }
        self.note_canonical(term, (flat, None));
    }

    #[inline]
    fn note_canonical(&mut self, term: TermId, canonical: Canonical) {
        if self.store.flats.is_ground(canonical.0) {
            remember(&mut self.canonical, term.index(), canonical);
        } else {
            self.scope.canonical.insert(term, canonical);
        }
    }

    fn write_new(&mut self, flat: Flat) -> TermId {
        let (head, sort) = (self.store.flats[flat].head, self.store.flats[flat].sort);
        let parts = Parts::from_slice(self.store.flats.parts(flat));
        let mut parts: SmallVec<[_; 6]> =
            parts.into_iter().map(|(part, count)| (self.write(part), count)).collect();
        if self.sorts_parts && matches!(head, FlatHead::Bag(_) | FlatHead::Commutative(_) | FlatHead::Sum(_))
        {
            parts.sort_by(|first, second| compare(self.terms, first.0, second.0));
        }
        match head {
            FlatHead::Opaque(term) => term,
            // Any constant will do, if it is another for each variable.
            FlatHead::Variable(index) => {
                let quantifier = self.terms.forall(vec![sort; index as usize + 1], TermId::TRUE);
                self.terms.make(Op::Witness(0), sort, &[quantifier])
            }
            FlatHead::Sum(constant) => {
                self.write_sum(sort, self.store.flats.number(constant).clone(), &parts)
            }
            FlatHead::Bag(symbol) | FlatHead::Word(symbol) => {
                nest(parts.into_iter(), |left, right| self.terms.apply(symbol, &[left, right]))
                    .expect("a product has factors")
            }
            _ => self.apply(head, sort, &parts.iter().map(|part| part.0).collect::<SmallVec<[_; 6]>>()),
        }
    }

    #[inline]
    fn apply(&mut self, head: FlatHead, sort: SortId, arguments: &[TermId]) -> TermId {
        self.terms.make(head.symbol().map_or(Op::Times, Op::Apply), sort, arguments)
    }

    fn write_sum(&mut self, sort: SortId, constant: Rational, atoms: &[(TermId, u32)]) -> TermId {
        let mut summands = vec![];
        for &(atom, coefficient) in atoms {
            let atom =
                if self.terms.sort(atom) == sort { atom } else { self.terms.make(Op::ToReal, sort, &[atom]) };
            let coefficient = self.store.flats.number(coefficient).clone();
            let factor = (!coefficient.is_one()).then(|| self.terms.number(coefficient, sort));
            summands.push(factor.map_or(atom, |factor| self.terms.make(Op::Times, sort, &[factor, atom])));
        }
        if !constant.is_zero() || summands.is_empty() {
            summands.push(self.terms.number(constant, sort));
        }
        if let [only] = summands[..] { only } else { self.terms.make(Op::Plus, sort, &summands) }
    }

    #[inline]
    fn known(&self, term: TermId) -> Option<Canonical> {
        self.canonical
            .get(term.index())
            .copied()
            .flatten()
            .or_else(|| self.scope.canonical.get(&term).copied())
    }

    #[inline]
    pub(super) fn canonize(&mut self, term: TermId) -> Option<Canonical> {
        self.known(term).or_else(|| {
            let canonical = deep(|| self.canonize_new(term))?;
            self.note_canonical(term, canonical);
            Some(canonical)
        })
    }

    fn canonize_new(&mut self, term: TermId) -> Option<Canonical> {
        let (head, sort) = (self.store.flats.head_of(self.terms, term), self.terms.sort(term));
        match head {
            _ if self.terms.is_linear(term) => return self.canonize_sum(term),
            FlatHead::Bag(_) | FlatHead::Word(_) => return self.canonize_product(head, term),
            FlatHead::Opaque(_) => {
                let Some(&(branch, premise)) = self.branches.get(&term) else {
                    return Some((self.store.flats.read(self.terms, term, &[]).ok()?, None));
                };
                let (flat, rest) = self.canonize(branch)?;
                return Some((flat, self.chain(&[Some(premise), rest])));
            }
            _ => {}
        }
        let (mut parts, mut replaced) = (Parts::new(), SmallVec::<[Replaced; 3]>::new());
        for place in 0..self.terms.arguments(term).len() {
            let argument = self.terms.arguments(term)[place];
            let (flat, premise) = self.canonize(argument)?;
            // One factor at a time, as the product of numbers alone is no application.
            let waits = premise.is_none()
                || (matches!(head, FlatHead::Times(_)) && replaced.iter().any(|it| it.2.is_some()));
            parts.push((flat, 1));
            replaced.push(if waits {
                (argument, argument, None)
            } else {
                (argument, self.write(flat), premise)
            });
        }
        if replaced.iter().any(|argument| argument.2.is_some()) {
            let (_, next, premise) = self.replace(head, sort, &replaced);
            let (flat, rest) = self.canonize(next)?;
            return Some((flat, self.chain(&[premise, rest])));
        }
        let flat = self.store.flats.make(head, sort, &parts);
        match head {
            FlatHead::Commutative(symbol) => Some((flat, self.by_laws(term, flat, symbol))),
            _ => {
                self.note_written(flat, term);
                Some((flat, None))
            }
        }
    }

    /// Congruence: the head on the first terms, and on the second.
    #[inline]
    fn replace(&mut self, head: FlatHead, sort: SortId, arguments: &[Replaced]) -> Replaced {
        let left = self.apply(head, sort, &arguments.iter().map(|it| it.0).collect::<SmallVec<[_; 4]>>());
        if arguments.iter().all(|argument| argument.2.is_none()) {
            return (left, left, None);
        }
        let right = self.apply(head, sort, &arguments.iter().map(|it| it.1).collect::<SmallVec<[_; 4]>>());
        let arguments = arguments.iter().map(|argument| argument.2).collect();
        (left, right, Some(self.log.equation(Record::Congruence { left, right, arguments })))
    }

    /// The first term that is met for a flat one serves as its written form, and needs no step. With subsorts
    /// only one grouping of a product is known to have the sort that matching has checked.
    fn by_laws(&mut self, term: TermId, flat: Flat, symbol: SymbolId) -> Option<Premise> {
        if self.written_form(flat).is_none() && self.terms.signature.subsorts().is_empty() {
            self.note_written(flat, term);
        }
        self.by_canonizer(term, flat, By::Laws(symbol), None)
    }

    fn by_canonizer(&mut self, left: TermId, flat: Flat, by: By, from: Option<Premise>) -> Option<Premise> {
        let right = self.write(flat);
        (left != right).then(|| self.log.equation(Record::Canonize { left, right, by, from }))
    }

    fn canonize_sum(&mut self, term: TermId) -> Option<Canonical> {
        let form = self.terms.linear_form_above(term, |_| false).ok()?;
        let (mut summands, mut equations) = (vec![], vec![]);
        for (atom, coefficient) in form.atoms {
            let (flat, premise) = self.canonize(atom)?;
            equations.extend(premise.map(|premise| (premise, coefficient.clone())));
            summands.push((flat, coefficient));
        }
        let (flat, from) =
            (self.store.flats.sum(self.terms.sort(term), form.constant, &summands), self.combine(equations));
        Some((flat, self.by_canonizer(term, flat, By::Arithmetic, from)))
    }

    fn canonize_product(&mut self, head: FlatHead, term: TermId) -> Option<Canonical> {
        let factors = factors_of(self.terms, head, term, |part| self.known(part).is_some())?;
        let (mut parts, mut done) = (Parts::new(), FxHashMap::default());
        for &(factor, count) in &factors {
            let (flat, premise) = self.canonize(factor)?;
            parts.push((flat, count));
            if premise.is_some() {
                done.insert(factor, (factor, self.write(flat), premise));
            }
        }
        let (_, regular, premise) = match done.is_empty() {
            true => (term, term, None),
            false => {
                factors
                    .iter()
                    .for_each(|&(factor, _)| _ = done.entry(factor).or_insert((factor, factor, None)));
                self.replace_factors(head, term, &mut done)
            }
        };
        let flat = self.store.flats.make(head, self.terms.sort(term), &parts);
        let by_laws = self.by_laws(regular, flat, head.symbol()?);
        Some((flat, self.chain(&[premise, by_laws])))
    }

    /// A product equals itself without its units or repeated factors. The checker knows the unit only as the
    /// law spells it, which need not be its written form: `(* 0 c)` is written `0`.
    pub(super) fn drop_factors(&mut self, symbol: SymbolId, from: Flat, to: Flat) -> Option<Proved> {
        let unit = self.store.flats.laws.of(symbol).unit;
        let canonical = unit.map_or(Some(None), |unit| self.canonize(unit).map(Some))?;
        let (Some(unit), Some((flat, Some(why)))) = (unit, canonical) else {
            return Some(self.by_theory(from, to, By::Laws(symbol), None));
        };
        let (head, product, written) = (self.store.flats[from].head, self.write(from), self.write(flat));
        let factors = factors_of(self.terms, head, product, |part| part == written)?;
        let mut done: FxHashMap<_, _> = factors.iter().map(|&(it, _)| (it, (it, it, None))).collect();
        done.insert(written, (written, unit, Some(why.reversed())));
        let (_, left, first) = self.replace_factors(head, product, &mut done);
        let (right, last) = if to == flat { (unit, Some(why)) } else { (self.write(to), None) };
        let by_laws = self.log.equation(Record::Canonize { left, right, by: By::Laws(symbol), from: None });
        Some(Proved { from, to, premise: self.chain(&[first, Some(by_laws), last]) })
    }

    /// Replaces the factors of a product as `done` says, and keeps its grouping.
    fn replace_factors(
        &mut self,
        head: FlatHead,
        term: TermId,
        done: &mut FxHashMap<TermId, Replaced>,
    ) -> Replaced {
        if let Some(&replaced) = done.get(&term) {
            return replaced;
        }
        let halves = [0, 1].map(|place| self.terms.arguments(term)[place]);
        let halves = deep(|| halves.map(|half| self.replace_factors(head, half, done)));
        let replaced = self.replace(head, self.terms.sort(term), &halves);
        *done.entry(term).or_insert(replaced)
    }

    /// The head on the beginnings of these parts equals the head on their ends.
    pub(super) fn rewrite_parts(
        &mut self,
        head: FlatHead,
        sort: SortId,
        parts: &[(Proved, u32)],
    ) -> Option<Proved> {
        let mut ends = |end: fn(&Proved) -> Flat| {
            let parts: Parts = parts.iter().map(|(part, count)| (end(part), *count)).collect();
            self.store.flats.make(head, sort, &parts)
        };
        if let FlatHead::Sum(_) = head {
            let (from, to) = (ends(|part| part.from), ends(|part| part.to));
            let scaled =
                |(part, name): &(Proved, u32)| Some((part.premise?, self.store.flats.number(*name).clone()));
            let combination = self.combine(parts.iter().filter_map(scaled).collect());
            return Some(self.by_theory(from, to, By::Arithmetic, combination));
        }
        let written = |&(part, count): &(Proved, u32)| {
            ((self.write(part.from), self.write(part.to), part.premise), count)
        };
        let mut parts: SmallVec<[(Replaced, u32); 3]> = parts.iter().map(written).collect();
        let (left, right, premise) = if head.is_product() {
            if let FlatHead::Bag(_) = head {
                // The factors that stay then form one subterm, which needs no congruence.
                parts.sort_by_key(|part| part.0.2.is_none());
            }
            nest(parts.into_iter(), |left, right| self.replace(head, sort, &[left, right]))?
        } else {
            self.replace(head, sort, &parts.iter().map(|part| part.0).collect::<SmallVec<[_; 3]>>())
        };
        self.between(left, premise, right)
    }
}

/// By head, symbols in the order of declaration, and then by the first argument in which the terms differ.
fn compare(terms: &Terms, mut first: TermId, mut second: TermId) -> std::cmp::Ordering {
    let key = |term| {
        let symbol = if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None };
        (!terms.arguments(term).is_empty(), symbol, terms.as_number(term), terms.arguments(term).len())
    };
    loop {
        let difference = terms.arguments(first).iter().zip(terms.arguments(second)).find(|(a, b)| a != b);
        match (key(first).cmp(&key(second)), difference) {
            (std::cmp::Ordering::Equal, Some((&a, &b))) => (first, second) = (a, b),
            (ordering, _) => return ordering,
        }
    }
}
