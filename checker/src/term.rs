//! Hash-consed terms. Whatever `Terms::build` returns is well-formed on kinds and simplified.

mod literal;
mod records;
mod sorting;
mod store;
mod substitution;

pub use literal::Literal;

use crate::number::Number;
use crate::signature::{Signature, Symbol};
use crate::sort::{Constructor, Sort};
use crate::table::{Map, Numbering};
use crate::{Result, limits};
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
    /// An index into `Terms::spellings`, and the range.
    Foreign(u32, Sort),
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
}

#[derive(Default)]
pub struct Terms<'a> {
    pub signature: Signature<'a>,
    pub spellings: Numbering<(String, Vec<u32>)>,
    /// The terms made so far that no text or certificate spells out.
    pub expansion: usize,
    /// So many of them do not count toward the limit.
    pub allowance: usize,
    /// The memory of the numbers, binders and printed rules, counted in terms.
    pub other_size: usize,
    numbers: Numbering<Number>,
    binders: Numbering<Vec<Sort>>,
    store: Store,
    least_sorts: Map<Term, Option<Sort>>,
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

    /// The memory that is never given back, counted in terms.
    pub fn size(&self) -> usize {
        self.count() + self.store.arguments.len() / 4 + self.other_size
    }

    pub fn head(&self, term: Term) -> Head {
        self.node(term).head
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        self.view(term).1
    }

    pub fn view(&self, term: Term) -> (Head, &[Term]) {
        self.store.view(term)
    }

    /// The kind of `term`. Apart from declared sorts, that is its sort.
    pub fn kind(&self, term: Term) -> Sort {
        self.signature.sorts.kind(self.node(term).sort)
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

    /// Accounts for terms that are about to be made out of few bytes.
    pub fn expand(&mut self, terms: usize) -> Result<()> {
        self.expansion = self.expansion.saturating_add(terms);
        limits::EXPANSION.check(self.expansion.saturating_sub(self.allowance))
    }

    pub fn number_head(&mut self, number: Number, sort: Sort) -> Result<Head> {
        ensure!(sort == Sort::REAL || number.is_integer(), "a fraction is not an Int");
        let (size, known) = (number.words() / 2, self.numbers.count());
        self.expand(size)?;
        let index = self.numbers.number(number);
        self.other_size += if index < known { 0 } else { size };
        Ok(Head::Number(index, sort))
    }

    pub fn number(&mut self, number: Number, sort: Sort) -> Result<Term> {
        let head = self.number_head(number, sort)?;
        self.build(head, &[])
    }

    pub fn forall_head(&mut self, variables: Vec<Sort>) -> Result<Head> {
        ensure!(!variables.is_empty(), "a quantifier binds no variable");
        let (size, known) = (variables.len() / 4, self.binders.count());
        let index = self.binders.number(variables);
        self.other_size += if index < known { 0 } else { size };
        Ok(Head::Forall(index))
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

    pub fn build(&mut self, head: Head, arguments: &[Term]) -> Result<Term> {
        let sort = self.result_sort(head, arguments)?;
        match (head, arguments) {
            (Head::Not, &[inner]) if self.head(inner) == Head::Not => return Ok(self.arguments(inner)[0]),
            (Head::Equal, &[left, right]) if left > right => {
                return self.store.intern(head, &[right, left], sort, 0);
            }
            (Head::Forall(outer), &[body]) => {
                if let Some((inner, body)) = self.as_forall(body) {
                    let variables = [&self.binders[outer], inner].concat();
                    self.expand(variables.len() / 4)?;
                    return self.forall(variables, body);
                }
                return self.store.intern(head, arguments, sort, self.binders[outer].len() as u32);
            }
            (Head::Plus | Head::Minus | Head::Times | Head::Divide | Head::ToReal, _) => {
                if let Some(number) = self.calculate(head, arguments)? {
                    return self.number(number, sort);
                }
            }
            _ => {}
        }
        self.store.intern(head, arguments, sort, 0)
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
                Head::Minus => result.plus(&number.negated()?)?,
                Head::Times => result.times(number)?,
                Head::Divide if *number != Number::ZERO => result.times(&number.inverse()?)?,
                _ => return Ok(None),
            };
        }
        Ok(Some(result))
    }
}
