//! Well-formedness on kinds, which every term has.

use super::{Head, Term, Terms};
use crate::Result;
use crate::kernel::sort::Sort;
use crate::kernel::work;
use crate::theories::{self, Application};

pub const MISFIT: &str = "the arguments do not fit the symbol that is applied to them";

impl Terms<'_> {
    /// Whether there is one term of the kind of each of `sorts`.
    #[inline(always)]
    pub fn have_kinds(&self, terms: &[Term], sorts: &[Sort]) -> bool {
        let mut all_fit = terms.len() == sorts.len();
        for (&term, &sort) in terms.iter().zip(sorts) {
            all_fit &= self.kind(term) == self.signature.sorts.kind(sort);
        }
        all_fit
    }

    /// A sort of the kind of `head` applied to `arguments`, if that is well-formed. `apply` has the declared symbols.
    pub(super) fn result_sort(&mut self, head: Head, arguments: &[Term]) -> Result<Sort> {
        let all_are = |kind| arguments.iter().all(|&argument| self.kind(argument) == kind);
        let fit = |domain: &[Sort]| self.have_kinds(arguments, domain);
        let sort = match (head, arguments) {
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
            | (Head::Map(sort) | Head::Free(_, sort), _) => Some(sort),
            (Head::Standard(spelling, range), _) => {
                self.has_typing(spelling, arguments, range)?.then_some(range)
            }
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
        Ok(sort.ok_or(MISFIT)?)
    }

    /// Whether a theory gives the standard symbol this range on these arguments.
    fn has_typing(&mut self, spelling: u32, arguments: &[Term], range: Sort) -> Result<bool> {
        let sorts = Vec::from_iter(arguments.iter().map(|&argument| self.declared_sort(argument)));
        let (name, indices) = &self.spellings[spelling];
        work::spend(name.len() + indices.len())?;
        let application = Application { name, indices, arguments: &sorts, range: Some(range) };
        let typing = theories::typing(&mut self.signature.sorts, application)?;
        Ok(typing.is_some_and(|(domain, found)| found == range && self.have_kinds(arguments, &domain)))
    }
}
