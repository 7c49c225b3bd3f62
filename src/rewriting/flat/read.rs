//! From the solver's terms to flat ones.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use smallvec::SmallVec;

use super::{Flat, FlatHead, Flats, LONGEST_WORD, MOST_VARIABLES, Parts};
use crate::stack::deep;
use crate::term::{Op, Role, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// An `ite` with variables, for which no branch has been chosen.
    Undecided(TermId),
    /// A formula or a quotient with variables, or a product that is too large.
    Unsupported,
}

impl Flats {
    /// The head of a term that is neither linear nor a variable.
    pub fn head_of(&self, terms: &Terms, term: TermId) -> FlatHead {
        match terms.op(term) {
            Op::Apply(symbol) => match self.laws.of(symbol) {
                laws if laws.associative && laws.commutative => FlatHead::Bag(symbol),
                laws if laws.associative => FlatHead::Word(symbol),
                laws if laws.commutative => FlatHead::Commutative(symbol),
                _ => FlatHead::Apply(symbol),
            },
            Op::Times => FlatHead::Times(terms.sort(term)),
            _ => FlatHead::Opaque(term),
        }
    }

    /// The flat term, if this one has been read.
    pub fn known(&self, term: TermId) -> Option<Flat> {
        self.of_terms.get(term.index()).copied().filter(|&flat| flat != Flat::TRUE)
    }

    /// `branches` gives the value of the condition of each `ite` with variables. The part of `term` that has
    /// variables is read as a tree, so it must be small.
    pub fn read(
        &mut self,
        terms: &Terms,
        term: TermId,
        branches: &[(TermId, bool)],
    ) -> Result<Flat, Unreadable> {
        if let Some(flat) = self.known(term) {
            return Ok(flat);
        }
        let flat = deep(|| self.read_new(terms, term, branches))?;
        if terms.free_variables(term) == 0 {
            self.of_terms.resize(terms.count(), Flat::TRUE);
            self.of_terms[term.index()] = flat;
        }
        Ok(flat)
    }

    fn read_new(
        &mut self,
        terms: &Terms,
        term: TermId,
        branches: &[(TermId, bool)],
    ) -> Result<Flat, Unreadable> {
        let (sort, is_open) = (terms.sort(term), terms.free_variables(term) > 0);
        if terms.is_linear(term) {
            let form = terms.linear_form_above(term, |_| false).map_err(|_| Unreadable::Unsupported)?;
            let atoms = form.atoms.into_iter().map(|(atom, it)| Ok((self.read(terms, atom, branches)?, it)));
            let atoms = atoms.collect::<Result<Vec<_>, _>>()?;
            return Ok(self.sum(sort, form.constant, &atoms));
        }
        let head = self.head_of(terms, term);
        let arguments = match (head, terms.op(term)) {
            (_, Op::Variable(index)) if index < MOST_VARIABLES => {
                return Ok(self.variable(index as usize, sort));
            }
            (_, Op::Ite) if is_open => {
                let chosen = branches.iter().find(|choice| choice.0 == term);
                let holds = chosen.ok_or(Unreadable::Undecided(term))?.1;
                return self.read(terms, terms.arguments(term)[if holds { 1 } else { 2 }], branches);
            }
            (FlatHead::Opaque(_), _) if is_open => return Err(Unreadable::Unsupported),
            (FlatHead::Opaque(_), _) => {
                let flat = self.intern(head, sort, &[]);
                self.subsorts.iter_mut().for_each(|subsorts| subsorts.note_opaque(terms, term, flat));
                return Ok(flat);
            }
            (FlatHead::Bag(_) | FlatHead::Word(_), _) => {
                factors_of(terms, head, term, |part| self.known(part).is_some())
                    .ok_or(Unreadable::Unsupported)?
            }
            _ => terms.arguments(term).iter().map(|&argument| (argument, 1)).collect(),
        };
        if let Some(symbol) = head.symbol()
            && terms.signature.symbol(symbol).role != Role::Declared
        {
            self.roles.entry(symbol).or_insert_with(|| terms.signature.symbol(symbol).role.clone());
        }
        let parts = arguments.into_iter().map(|(part, count)| Ok((self.read(terms, part, branches)?, count)));
        let parts = parts.collect::<Result<Parts, _>>()?;
        Ok(self.make(head, sort, &parts))
    }
}

/// The factors of a product, units included, with those inner products whole that `stays_closed` picks.
/// A word has them in order. `None` if there are too many.
pub fn factors_of(
    terms: &Terms,
    head: FlatHead,
    root: TermId,
    stays_closed: impl Fn(TermId) -> bool,
) -> Option<SmallVec<[(TermId, u32); 16]>> {
    let is_inner = |part: TermId| terms.op(part) == terms.op(root) && !stays_closed(part);
    let mut factors = SmallVec::new();
    if let FlatHead::Word(_) = head {
        let mut stack: Vec<TermId> = terms.arguments(root).iter().rev().copied().collect();
        while let Some(part) = stack.pop().filter(|_| factors.len() <= LONGEST_WORD) {
            if is_inner(part) {
                stack.extend(terms.arguments(part).iter().rev())
            } else {
                factors.push((part, 1))
            }
        }
        return (factors.len() <= LONGEST_WORD).then_some(factors);
    }
    // The largest has by now got its count from all terms above it.
    let (mut open, mut next) = (BinaryHeap::<(TermId, u32)>::new(), Some((root, 1u32)));
    while let Some((term, mut count)) = next.take().or_else(|| open.pop()) {
        while let Some(same) = open.peek_mut().filter(|top| top.0 == term) {
            count = count.checked_add(PeekMut::pop(same).1)?;
        }
        for &part in terms.arguments(term) {
            if !is_inner(part) {
                factors.push((part, count));
            } else if open.is_empty() && next.is_none() {
                next = Some((part, count));
            } else {
                open.extend(next.take().into_iter().chain([(part, count)]));
            }
        }
    }
    Some(factors)
}
