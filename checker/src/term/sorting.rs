//! Well-formedness on kinds, which every term has, and least sorts, which only some have.

use super::{Head, Term, Terms};
use crate::Result;
use crate::sort::Sort;
use crate::table::bottom_up;

impl Terms<'_> {
    /// Whether there is one term of the kind of each of `sorts`.
    pub fn have_kinds(&self, terms: &[Term], sorts: &[Sort]) -> bool {
        let fits = |(&term, &sort)| self.kind(term) == self.signature.sorts.kind(sort);
        terms.len() == sorts.len() && terms.iter().zip(sorts).all(fits)
    }

    /// A sort of the kind of `head` applied to `arguments`, if that is well-formed.
    pub(super) fn result_sort(&mut self, head: Head, arguments: &[Term]) -> Result<Sort> {
        let all_are = |kind| arguments.iter().all(|&argument| self.kind(argument) == kind);
        let fit = |domain: &[Sort]| self.have_kinds(arguments, domain);
        let sort = match (head, arguments) {
            (Head::Function(symbol), _) => {
                let typing = self.signature.typing(symbol);
                fit(&typing.domain).then_some(typing.range)
            }
            (Head::True | Head::False, [])
            | (Head::Not | Head::Forall(_), [_])
            | (Head::Iff, [_, _])
            | (Head::And | Head::Or, _) => all_are(Sort::BOOL).then_some(Sort::BOOL),
            (Head::Equal, &[first, _]) | (Head::Distinct, &[first, _, _, ..]) => {
                (self.kind(first) != Sort::BOOL && all_are(self.kind(first))).then_some(Sort::BOOL)
            }
            (Head::Ite, &[_, then, _]) => {
                let sort = self.node(then).sort;
                fit(&[Sort::BOOL, sort, sort]).then_some(sort)
            }
            (Head::Plus | Head::Minus | Head::Times, &[first, ..]) => {
                Some(self.kind(first)).filter(|&sort| sort.is_numeric() && all_are(sort))
            }
            (Head::Divide, _) => fit(&[Sort::REAL, Sort::REAL]).then_some(Sort::REAL),
            (Head::ToReal, _) => fit(&[Sort::INT]).then_some(Sort::REAL),
            (Head::Number(_, sort) | Head::Variable(_, sort) | Head::Element(_, sort), [])
            | (Head::Foreign(_, sort), _) => Some(sort),
            (Head::Constructor(of), _) => {
                let fields = self.signature.sorts.fields(of)?;
                self.have_kinds(arguments, &fields).then_some(of.sort)
            }
            (Head::Selector(of, field), _) if fit(&[of.sort]) => {
                self.signature.sorts.fields(of)?.get(field as usize).copied()
            }
            (Head::Tester(of), _) if fit(&[of.sort]) => {
                self.signature.sorts.declaration(of).map(|_| Some(Sort::BOOL))?
            }
            (Head::Witness(variable), &[quantifier]) if self.is_closed(quantifier) => {
                self.as_forall(quantifier).and_then(|(sorts, _)| sorts.get(variable as usize).copied())
            }
            (Head::Name(_), &[meaning]) if self.is_closed(meaning) => Some(self.node(meaning).sort),
            _ => None,
        };
        Ok(sort.ok_or("the arguments do not fit the symbol that is applied to them")?)
    }

    /// To be called when a typing or the order of sorts changes.
    pub fn forget_least_sorts(&mut self) {
        self.least_sorts = Default::default();
    }

    /// The least sort of `term`; an error if it is not well-sorted.
    pub fn sort(&mut self, term: Term) -> Result<Sort> {
        if self.signature.sorts.subsort_count() == 0 {
            return Ok(self.node(term).sort);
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
            _ => Some(self.node(term).sort),
        })
    }
}
