//! What a claim is checked against: the assertions, their laws, and the claim's language as the checker's terms.

use super::assertions::Assertions;
use super::number::Number;
use super::sort::{Constructor, Sort};
use super::table::Map;
use super::term::{Head, Literal, Term, Terms};
use crate::Result;
use crate::format::{self, HeadId, Language, SortId, TermId};
use crate::theories::axioms::Axioms;
use crate::theories::laws::Laws;
use crate::theories::products::Monoid;

#[derive(Default)]
pub struct Context<'a> {
    pub terms: Terms<'a>,
    pub assertions: Assertions,
    pub laws: Laws,
    pub axioms: Axioms,
    /// The guard and the body of each operator that a step has defined, in any claim.
    pub operators: Map<Head, [Term; 2]>,
    /// The terms of the language, in its order.
    pub listed: Vec<Term>,
    pub sorts: Vec<Sort>,
    pub heads: Vec<Head>,
}

/// The entry of a list that a certificate refers to.
pub fn entry<'l, T>(list: &'l [T], index: u32, what: &str) -> Result<&'l T> {
    list.get(index as usize).ok_or_else(|| format!("there is no earlier {what} {index}"))
}

impl Context<'_> {
    /// Moves on to the next check, at which the first `kept` assertions of the last are still in force.
    pub fn advance(&mut self, kept: usize, added: Vec<Term>) -> Result<()> {
        let before = self.assertions.last_quantified();
        self.assertions.update(&self.terms, kept, added);
        // With subsorts, a new typing changes what a law must cover.
        if self.assertions.last_quantified() != before || self.terms.signature.sorts.has_had_subsorts() {
            self.laws.recognise(&self.terms, &self.assertions.quantified())?;
        }
        Ok(())
    }

    /// Lists a claim's sorts, heads and terms: after those of earlier claims, or in their place.
    pub fn read(&mut self, language: &Language) -> Result<()> {
        if language.continues {
            // Kinds and least sorts are then the same at every check, so old terms and steps keep their sense.
            ensure!(
                !self.terms.signature.sorts.has_had_subsorts(),
                "a claim continues another after a subsort"
            );
        } else {
            (self.sorts, self.heads, self.listed) = Default::default();
        }
        let at = |what, index| move |cause| format!("{what} {index} of the language: {cause}");
        for sort in &language.sorts {
            let sort = self.read_sort(sort).map_err(at("sort", self.sorts.len()))?;
            self.sorts.push(sort);
        }
        for head in &language.heads {
            let head = self.read_head(head).map_err(at("head", self.heads.len()))?;
            self.laws.add_standard(&mut self.terms, &mut self.axioms, head)?;
            self.heads.push(head);
        }
        let mut arguments = Vec::new();
        for term in language.terms() {
            let term = self.read_term(term, &mut arguments).map_err(at("term", self.listed.len()))?;
            self.listed.push(term);
        }
        Ok(())
    }

    pub fn sort(&self, id: SortId) -> Result<Sort> {
        entry(&self.sorts, id, "sort").copied()
    }

    pub fn sorts(&self, ids: &[SortId]) -> Result<Vec<Sort>> {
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

    pub fn terms(&self, ids: &[TermId]) -> Result<Vec<Term>> {
        ids.iter().map(|&id| self.term(id)).collect()
    }

    /// The two sides of an equation.
    pub fn sides(&self, left: TermId, right: TermId) -> Result<(Term, Term)> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        ensure!(self.terms.kind(left) == self.terms.kind(right), "the sides have different kinds");
        Ok((left, right))
    }

    pub fn literal(&self, literal: format::Literal) -> Result<Literal> {
        let term = self.term(literal / 2)?;
        ensure!(self.terms.kind(term) == Sort::BOOL, "term {} is not Boolean", literal / 2);
        Ok(if literal % 2 == 1 { !self.terms.literal(term) } else { self.terms.literal(term) })
    }

    fn read_sort(&mut self, sort: &format::Sort) -> Result<Sort> {
        let arguments = self.sorts(&sort.arguments)?;
        let sorts = &mut self.terms.signature.sorts;
        let in_scope = sorts.resolve(&sort.name, &sort.indices, arguments.clone());
        in_scope.or_else(|cause| sorts.once_declared(&sort.name, arguments)?.ok_or(cause))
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
                if let Some(typing) = typing {
                    return Ok(Head::Function(signature.symbol_of(typing)));
                }
                ensure!(signature.was_popped(name)?, "`{name}` is not declared with these sorts");
                Head::Free(self.terms.spellings.number((name.clone(), Vec::new())), range)
            }
            Listed::Standard { ref name, ref indices, range } => {
                self.terms.standard_head(name, indices, self.sort(range)?)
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

    fn read_term(&mut self, (head, listed): (HeadId, &[TermId]), arguments: &mut Vec<Term>) -> Result<Term> {
        arguments.clear();
        for &argument in listed {
            arguments.push(*entry(&self.listed, argument, "term")?);
        }
        self.terms.build(self.head(head)?, arguments)
    }
}
