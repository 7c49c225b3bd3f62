//! Hash-consed terms. Whatever `Terms::build` returns is well-formed on kinds and simplified.

mod literal;
mod sorting;
mod store;
mod substitution;

pub use literal::Literal;

use crate::Result;
use crate::kernel::number::Number;
use crate::kernel::signature::{Signature, Symbol};
use crate::kernel::sort::{Constructor, Sort};
use crate::kernel::table::{Map, Numbering};
use crate::kernel::work;
use crate::theories::bit_vectors;
use store::{Node, Store};

/// A term is larger than its arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    Equal,
    Distinct,
    Ite,
    Plus,
    Minus,
    Times,
    Divide,
    ToReal,
    /// An index into `Terms::numbers`.
    Number(u32, Sort),
    Function(Symbol),
    /// A symbol of a theory: an index into `Terms::spellings`, and the range.
    Standard(u32, Sort),
    /// Likewise for a function whose scope has ended. No assertion mentions it, and no rule knows it.
    Free(u32, Sort),
    Constructor(Constructor),
    Selector(Constructor, u32),
    Tester(Constructor),
    /// An index into `Terms::binders`.
    Forall(u32),
    Variable(u32, Sort),
    Witness(u32),
    /// An index into `Terms::spellings`.
    Name(u32),
    /// An element of a kind. It occurs in values and normal forms, never in a problem or a step.
    Element(u32, Sort),
    /// The value of an array or a collection: a default, then keys with their entries. Likewise.
    Map(Sort),
}

#[derive(Default)]
pub struct Terms<'a> {
    pub signature: Signature<'a>,
    pub spellings: Numbering<(String, Vec<u32>)>,
    numbers: Numbering<Number>,
    binders: Numbering<Vec<Sort>>,
    store: Store,
    pub(super) least_sorts: Map<Term, Option<Sort>>,
    shifted: Map<(Term, u32), Term>,
}

impl Term {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Terms<'_> {
    pub fn new() -> Result<Self> {
        let mut terms = Self::default();
        terms.signature.sorts.add_theory_sorts()?;
        terms.build(Head::True, &[])?;
        terms.build(Head::False, &[])?;
        Ok(terms)
    }

    fn node(&self, term: Term) -> &Node {
        &self.store.nodes[term.0 as usize]
    }

    pub fn count(&self) -> usize {
        self.store.nodes.len()
    }

    #[inline(always)]
    pub fn head(&self, term: Term) -> Head {
        self.store.head(self.node(term).label)
    }

    pub fn have_one_head(&self, term: Term, other: Term) -> bool {
        self.node(term).label == self.node(other).label
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        self.store.arguments(term)
    }

    pub fn view(&self, term: Term) -> (Head, &[Term]) {
        (self.head(term), self.arguments(term))
    }

    /// The parts of a term, for `bottom_up`.
    pub fn list_arguments(&mut self, term: Term, parts: &mut Vec<Term>) -> Result<()> {
        parts.extend(self.arguments(term));
        Ok(())
    }

    /// The kind of `term`. Apart from declared sorts, that is its sort.
    pub fn kind(&self, term: Term) -> Sort {
        self.signature.sorts.kind(self.declared_sort(term))
    }

    /// Some sort of the kind of `term`.
    pub(super) fn declared_sort(&self, term: Term) -> Sort {
        self.node(term).sort
    }

    /// The name of a standard symbol.
    pub fn standard_name(&self, head: Head) -> Option<&str> {
        let Head::Standard(spelling, _) = head else { return None };
        Some(&self.spellings[spelling].0)
    }

    pub fn standard_head(&mut self, name: &str, indices: &[u32], range: Sort) -> Head {
        let literal = bit_vectors::decimal_spelling(&self.signature.sorts, name, indices, range);
        Head::Standard(
            self.spellings.number(literal.unwrap_or_else(|| (name.to_owned(), indices.to_vec()))),
            range,
        )
    }

    pub fn is_closed(&self, term: Term) -> bool {
        self.node(term).loose == 0
    }

    pub fn has_quantifier(&self, term: Term) -> bool {
        self.node(term).has_quantifier
    }

    pub fn as_number(&self, term: Term) -> Option<&Number> {
        match self.head(term) {
            Head::Number(index, _) => Some(&self.numbers[index]),
            _ => None,
        }
    }

    /// The sorts of the variables and the body, if `term` is a `Forall`.
    pub fn as_forall(&self, term: Term) -> Option<(&[Sort], Term)> {
        match self.view(term) {
            (Head::Forall(binder), &[body]) => Some((&self.binders[binder], body)),
            _ => None,
        }
    }

    pub fn number_head(&mut self, number: Number, sort: Sort) -> Result<Head> {
        ensure!(sort == Sort::REAL || number.is_integer(), "a fraction is not an Int");
        work::spend(number.words())?;
        Ok(Head::Number(self.numbers.number(number), sort))
    }

    pub fn number(&mut self, number: Number, sort: Sort) -> Result<Term> {
        let head = self.number_head(number, sort)?;
        self.build(head, &[])
    }

    pub fn forall_head(&mut self, variables: Vec<Sort>) -> Result<Head> {
        ensure!(!variables.is_empty(), "a quantifier binds no variable");
        work::spend(16 * variables.len())?;
        Ok(Head::Forall(self.binders.number(variables)))
    }

    pub fn forall(&mut self, variables: Vec<Sort>, body: Term) -> Result<Term> {
        let head = self.forall_head(variables)?;
        self.build(head, &[body])
    }

    pub fn negation(&mut self, term: Term) -> Result<Term> {
        self.build(Head::Not, &[term])
    }

    pub fn equation(&mut self, left: Term, right: Term) -> Result<Term> {
        self.build(if self.kind(left) == Sort::BOOL { Head::Iff } else { Head::Equal }, &[left, right])
    }

    /// A declared symbol on these arguments. Nothing if they are not of its kinds.
    #[inline(always)]
    pub fn apply(&mut self, symbol: Symbol, arguments: &[Term]) -> Result<Option<Term>> {
        let typing = self.signature.typing(symbol);
        if !self.have_kinds(arguments, &typing.domain) {
            return Ok(None);
        }
        work::spend(20 + 8 * arguments.len())?;
        self.store.intern(Head::Function(symbol), arguments, typing.range, 0).map(Some)
    }

    pub fn build(&mut self, head: Head, arguments: &[Term]) -> Result<Term> {
        if let Head::Function(symbol) = head {
            return Ok(self.apply(symbol, arguments)?.ok_or(sorting::MISFIT)?);
        }
        work::spend(20 + 8 * arguments.len())?;
        let (sort, mut binds) = (self.result_sort(head, arguments)?, 0);
        match (head, arguments) {
            (Head::Not, &[inner]) if self.head(inner) == Head::Not => return Ok(self.arguments(inner)[0]),
            (Head::Equal, &[left, right]) if left > right => {
                return self.store.intern(head, &[right, left], sort, 0);
            }
            (Head::Forall(outer), &[body]) => {
                if let Some((inner, body)) = self.as_forall(body) {
                    let variables = [&self.binders[outer], inner].concat();
                    return self.forall(variables, body);
                }
                binds = self.binders[outer].len() as u32;
            }
            (Head::Plus | Head::Minus | Head::Times | Head::Divide | Head::ToReal, _) => {
                if let Some(number) = self.calculate(head, arguments)? {
                    return self.number(number, sort);
                }
            }
            _ => {}
        }
        self.store.intern(head, arguments, sort, binds)
    }

    /// The result of an arithmetic operator, if its arguments are numbers and no divisor is zero.
    fn calculate(&self, operator: Head, arguments: &[Term]) -> Result<Option<Number>> {
        if !arguments.iter().all(|&argument| self.as_number(argument).is_some()) {
            return Ok(None);
        }
        let mut numbers = arguments.iter().filter_map(|&argument| self.as_number(argument));
        let Some(mut result) = numbers.next().cloned() else { return Ok(None) };
        if operator == Head::Minus && arguments.len() == 1 {
            return result.negated().map(Some);
        }
        for number in numbers {
            result = match operator {
                Head::Plus => result.plus(number)?,
                Head::Minus => result.minus(number)?,
                Head::Times => result.times(number)?,
                Head::Divide if *number != Number::ZERO => result.times(&number.inverse()?)?,
                _ => return Ok(None),
            };
        }
        Ok(Some(result))
    }
}
