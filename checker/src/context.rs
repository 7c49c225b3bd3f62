//! What a claim is checked against: the assertions, their laws, and the claim's language as the checker's terms.

use crate::Result;
use crate::format::{self, HeadId, Language, SortId, TermId};
use crate::laws::Laws;
use crate::number::Number;
use crate::product::Monoid;
use crate::sort::{Constructor, Sort};
use crate::term::{Head, Literal, Term, Terms};

pub struct Context<'c, 'a> {
    pub terms: &'c mut Terms<'a>,
    pub assertions: &'c [Term],
    pub laws: Laws,
    /// The terms of the language, in its order.
    pub listed: Vec<Term>,
    sorts: Vec<Sort>,
    heads: Vec<Head>,
}

/// The entry of a list that a certificate refers to.
pub fn entry<'l, T>(list: &'l [T], index: u32, what: &str) -> Result<&'l T> {
    list.get(index as usize).ok_or_else(|| format!("there is no earlier {what} {index}"))
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn new(terms: &'c mut Terms<'a>, assertions: &'c [Term], language: &Language) -> Result<Self> {
        let (laws, listed) = (Laws::recognise(terms, assertions), Vec::with_capacity(language.terms.len()));
        let mut context = Self { terms, assertions, laws, listed, sorts: Vec::new(), heads: Vec::new() };
        let at = |what, index| move |cause| format!("{what} {index} of the language: {cause}");
        for (index, sort) in language.sorts.iter().enumerate() {
            let sort = context.read_sort(sort).map_err(at("sort", index))?;
            context.sorts.push(sort);
        }
        for (index, head) in language.heads.iter().enumerate() {
            let head = context.read_head(head).map_err(at("head", index))?;
            context.heads.push(head);
        }
        let mut arguments = Vec::new();
        for (index, term) in language.terms.iter().enumerate() {
            let term = context.read_term(term, &mut arguments).map_err(at("term", index))?;
            context.listed.push(term);
        }
        Ok(context)
    }

    fn sort(&self, id: SortId) -> Result<Sort> {
        entry(&self.sorts, id, "sort").copied()
    }

    fn sorts(&self, ids: &[SortId]) -> Result<Vec<Sort>> {
        ids.iter().map(|&id| self.sort(id)).collect()
    }

    pub fn head(&self, id: HeadId) -> Result<Head> {
        entry(&self.heads, id, "head").copied()
    }

    pub fn monoid(&self, id: HeadId) -> Result<Monoid> {
        Ok(self.laws.monoid(self.head(id)?).ok_or("the symbol is not associative")?)
    }

    /// A listed term, which must be closed.
    pub fn term(&self, id: TermId) -> Result<Term> {
        let term = *entry(&self.listed, id, "term")?;
        ensure!(self.terms.is_closed(term), "term {id} has a variable that is not bound");
        Ok(term)
    }

    pub fn literal(&self, literal: format::Literal) -> Result<Literal> {
        let term = self.term(literal / 2)?;
        ensure!(self.terms.kind(term) == Sort::BOOL, "term {} is not Boolean", literal / 2);
        Ok(if literal % 2 == 1 { !self.terms.literal(term) } else { self.terms.literal(term) })
    }

    fn read_sort(&mut self, sort: &format::Sort) -> Result<Sort> {
        let arguments = self.sorts(&sort.arguments)?;
        self.terms.signature.sorts.resolve(&sort.name, &sort.indices, arguments)
    }

    fn read_head(&mut self, head: &format::Head) -> Result<Head> {
        use format::Head as Listed;
        let constructor = |datatype, index| self.sort(datatype).map(|sort| Constructor { sort, index });
        Ok(match *head {
            Listed::True => Head::True,
            Listed::False => Head::False,
            Listed::Not => Head::Not,
            Listed::And => Head::And,
            Listed::Or => Head::Or,
            Listed::Iff => Head::Iff,
            Listed::Equal => Head::Equal,
            Listed::Distinct => Head::Distinct,
            Listed::Ite => Head::Ite,
            Listed::Plus => Head::Plus,
            Listed::Minus => Head::Minus,
            Listed::Times => Head::Times,
            Listed::Divide => Head::Divide,
            Listed::ToReal => Head::ToReal,
            Listed::Int(ref number) => self.terms.number_head(Number::decode(number)?, Sort::INT)?,
            Listed::Real(ref number) => self.terms.number_head(Number::decode(number)?, Sort::REAL)?,
            Listed::Function { ref name, ref domain, range } => {
                let (domain, range, signature) =
                    (self.sorts(domain)?, self.sort(range)?, &self.terms.signature);
                let typing = signature.typings_named(name).find(|&typing| {
                    signature.typing(typing).domain == domain && signature.typing(typing).range == range
                });
                let typing = typing.ok_or_else(|| format!("`{name}` is not declared with these sorts"))?;
                Head::Function(signature.symbol_of(typing))
            }
            Listed::Foreign { ref name, ref indices, range } => {
                Head::Foreign(self.terms.spellings.number((name.clone(), indices.clone())), self.sort(range)?)
            }
            Listed::Constructor { datatype, constructor: index } => {
                Head::Constructor(constructor(datatype, index)?)
            }
            Listed::Selector { datatype, constructor: index, field } => {
                Head::Selector(constructor(datatype, index)?, field)
            }
            Listed::Tester { datatype, constructor: index } => Head::Tester(constructor(datatype, index)?),
            Listed::Forall { ref variables } => self.terms.forall_head(self.sorts(variables)?)?,
            Listed::Variable { index, sort } => Head::Variable(index, self.sort(sort)?),
            Listed::Witness { variable } => Head::Witness(variable),
            Listed::Name { ref name } => Head::Name(self.terms.spellings.number((name.clone(), Vec::new()))),
        })
    }

    fn read_term(&mut self, term: &format::Term, arguments: &mut Vec<Term>) -> Result<Term> {
        arguments.clear();
        for &argument in &term.arguments {
            arguments.push(*entry(&self.listed, argument, "term")?);
        }
        self.terms.build(self.head(term.head)?, arguments)
    }
}
