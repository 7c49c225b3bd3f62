//! Hash-consed terms. Whatever `Terms::build` returns is well-formed on kinds and simplified.

mod records;
mod sorting;
mod substitution;

use std::hash::{BuildHasher, BuildHasherDefault};
use std::ops::Not;

use crate::number::Number;
use crate::signature::{Signature, Symbol};
use crate::sort::{Constructor, Sort};
use crate::table::{Map, Mixer, Numbering};
use crate::{Result, limits};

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

/// A Boolean term that is not a `Not`, with a sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn term(self) -> Term {
        Term(self.0 / 2)
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Below twice the number of terms.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

struct Node {
    head: Head,
    /// Some sort of the term's kind.
    sort: Sort,
    arguments: Arguments,
    /// How many variables must be bound around the term to close it.
    loose: u32,
    has_quantifier: bool,
    /// The first term whose largest argument this is. It is found here, and is not hashed.
    first_parent: Term,
}

enum Arguments {
    /// Up to two, and their number. Most terms are then read from one place in memory.
    Few([Term; 2], u8),
    /// A range of `Terms::arguments`.
    Many(u32, u32),
}

pub struct Terms<'a> {
    pub signature: Signature<'a>,
    pub spellings: Numbering<(String, Vec<u32>)>,
    /// The terms made so far that no text or certificate spells out.
    pub expansion: usize,
    /// So many of them do not count toward the limit.
    pub allowance: usize,
    numbers: Numbering<Number>,
    binders: Numbering<Vec<Sort>>,
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// Hashes and terms, by open addressing. The length is a power of two, and at most half is in use.
    slots: Vec<(u32, Term)>,
    hashed: usize,
    constants: Vec<Term>,
    least_sorts: Map<Term, Option<Sort>>,
    shifted: Map<(Term, u32), Term>,
}

const VACANT: Term = Term(u32::MAX);

impl Term {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Terms<'_> {
    pub fn new() -> Result<Self> {
        let mut terms = Self {
            signature: Signature::new()?,
            spellings: Numbering::default(),
            expansion: 0,
            allowance: 0,
            numbers: Numbering::default(),
            binders: Numbering::default(),
            nodes: Vec::new(),
            arguments: Vec::new(),
            slots: vec![(0, VACANT); 256],
            hashed: 0,
            constants: Vec::new(),
            least_sorts: Map::default(),
            shifted: Map::default(),
        };
        terms.build(Head::True, &[])?;
        terms.build(Head::False, &[])?;
        Ok(terms)
    }

    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn head(&self, term: Term) -> Head {
        self.node(term).head
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        match self.node(term).arguments {
            Arguments::Few(ref few, count) => &few[..count.into()],
            Arguments::Many(start, end) => &self.arguments[start as usize..end as usize],
        }
    }

    pub fn view(&self, term: Term) -> (Head, &[Term]) {
        (self.head(term), self.arguments(term))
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

    /// The literal that says the Boolean `term` is true.
    pub fn literal(&self, term: Term) -> Literal {
        match self.view(term) {
            (Head::Not, &[negated]) => Literal(2 * negated.0 + 1),
            _ => Literal(2 * term.0),
        }
    }

    /// Accounts for terms that are about to be made out of few bytes.
    pub fn expand(&mut self, terms: usize) -> Result<()> {
        self.expansion = self.expansion.saturating_add(terms);
        limits::EXPANSION.check(self.expansion.saturating_sub(self.allowance))
    }

    pub fn number_head(&mut self, number: Number, sort: Sort) -> Result<Head> {
        ensure!(sort == Sort::REAL || number.is_integer(), "a fraction is not an Int");
        self.expand(number.words() / 2)?;
        Ok(Head::Number(self.numbers.number(number), sort))
    }

    pub fn number(&mut self, number: Number, sort: Sort) -> Result<Term> {
        let head = self.number_head(number, sort)?;
        self.build(head, &[])
    }

    pub fn forall_head(&mut self, variables: Vec<Sort>) -> Result<Head> {
        ensure!(!variables.is_empty(), "a quantifier binds no variable");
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

    pub fn build(&mut self, head: Head, arguments: &[Term]) -> Result<Term> {
        let sort = self.result_sort(head, arguments)?;
        match (head, arguments) {
            (Head::Function(symbol), []) => return self.constant(symbol, sort),
            (Head::Not, &[inner]) if self.head(inner) == Head::Not => return Ok(self.arguments(inner)[0]),
            (Head::Equal, &[left, right]) if left > right => return self.intern(head, &[right, left], sort),
            (Head::Forall(outer), &[body]) => {
                if let Some((inner, body)) = self.as_forall(body) {
                    let variables = [&self.binders[outer], inner].concat();
                    self.expand(variables.len() / 4)?;
                    return self.forall(variables, body);
                }
            }
            (Head::Plus | Head::Minus | Head::Times | Head::Divide | Head::ToReal, _) => {
                if let Some(number) = self.calculate(head, arguments)? {
                    return self.number(number, sort);
                }
            }
            _ => {}
        }
        self.intern(head, arguments, sort)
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

    /// Half of all terms that are read are constants, so these have a table that needs no hashing.
    fn constant(&mut self, symbol: Symbol, sort: Sort) -> Result<Term> {
        if self.constants.len() <= symbol.index() {
            self.constants.resize(symbol.index() + 1, VACANT);
        }
        if self.constants[symbol.index()] == VACANT {
            self.constants[symbol.index()] = self.add(Head::Function(symbol), &[], sort)?;
        }
        Ok(self.constants[symbol.index()])
    }

    fn intern(&mut self, head: Head, arguments: &[Term], sort: Sort) -> Result<Term> {
        if let Some(&largest) = arguments.iter().max() {
            if self.node(largest).first_parent == VACANT {
                self.nodes[largest.0 as usize].first_parent = self.add(head, arguments, sort)?;
            }
            let parent = self.node(largest).first_parent;
            if self.view(parent) == (head, arguments) {
                return Ok(parent);
            }
        }
        let hash = BuildHasherDefault::<Mixer>::new().hash_one((head, arguments)) as u32;
        let slot = self.probe(hash, |term| self.view(term) == (head, arguments));
        if self.slots[slot].1 != VACANT {
            return Ok(self.slots[slot].1);
        }
        let term = self.add(head, arguments, sort)?;
        self.slots[slot] = (hash, term);
        self.hashed += 1;
        if 2 * self.hashed > self.slots.len() {
            self.grow();
        }
        Ok(term)
    }

    fn add(&mut self, head: Head, arguments: &[Term], sort: Sort) -> Result<Term> {
        limits::ARGUMENTS.check(self.nodes.len() + self.arguments.len() + arguments.len())?;
        let below = arguments.iter().map(|&argument| self.node(argument));
        let loose_below = below.clone().map(|node| node.loose).max().unwrap_or(0);
        let has_quantifier = matches!(head, Head::Forall(_)) || below.clone().any(|node| node.has_quantifier);
        let loose = match head {
            Head::Variable(index, _) => index.checked_add(1).ok_or("a variable's index is too large")?,
            Head::Forall(binder) => loose_below.saturating_sub(self.binders[binder].len() as u32),
            _ => loose_below,
        };
        let (term, start) = (Term(self.nodes.len() as u32), self.arguments.len() as u32);
        let arguments = match *arguments {
            [] => Arguments::Few([term; 2], 0),
            [only] => Arguments::Few([only; 2], 1),
            [left, right] => Arguments::Few([left, right], 2),
            _ => {
                self.arguments.extend(arguments);
                Arguments::Many(start, self.arguments.len() as u32)
            }
        };
        self.nodes.push(Node { head, sort, arguments, loose, has_quantifier, first_parent: VACANT });
        Ok(term)
    }

    /// The slot of the term with this hash that `is_wanted`, or else the vacant slot for it.
    fn probe(&self, hash: u32, is_wanted: impl Fn(Term) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let (found, term) = self.slots[slot];
            if term == VACANT || (found == hash && is_wanted(term)) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    fn grow(&mut self) {
        let larger = vec![(0, VACANT); 2 * self.slots.len()];
        for (hash, term) in std::mem::replace(&mut self.slots, larger) {
            if term != VACANT {
                let slot = self.probe(hash, |_| false);
                self.slots[slot] = (hash, term);
            }
        }
    }
}
