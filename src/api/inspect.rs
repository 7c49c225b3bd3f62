//! Taking terms, functions and sorts apart.

use num_rational::BigRational;
use rustc_hash::FxHashSet;

use super::write::{core_name, written_arguments};
use super::{Error, Function, Operator, Solver, Sort, Term};
use crate::syntax::Printer;
use crate::term::{Op, Role, SortId, SortShape, Symbol, TermId};

/// What stands at the top of a term.
///
/// A term is kept in the form that the checker reads: `=>` is an `Or`, `exists` a negated `Forall`, `xor` and
/// `distinct` on two arguments a negated `Equal`, and arithmetic on numbers is computed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// `true` or `false`.
    Bool(bool),
    /// An integer or a real number.
    Number(BigRational),
    /// The element of a declared sort that has this number in a [`Model`](crate::Model).
    Element(u32),
    /// A declared function or constant, a constructor, a selector or a tester.
    Function(Function),
    /// A built-in symbol.
    Operator(Operator),
    /// Any other standard symbol, as [`Solver::build_other`] takes it.
    Other(String),
    /// Binds variables of these sorts in its one argument. Such an argument can only be inspected.
    Forall(Vec<Sort>),
    /// A bound variable, by the number of variables that are bound after it: 0 is the last of the innermost `Forall`.
    Variable(u32),
}

/// The name and the sorts of a [`Function`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// Without the bars that SMT-LIB may need. A tester has the name of its constructor.
    pub name: String,
    /// The sorts of the arguments, by the first declaration if there are several on subsorts.
    pub arguments: Vec<Sort>,
    /// The sort of the result.
    pub result: Sort,
}

/// What a [`Sort`] is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// A declared sort, with its name.
    Declared(String),
    /// A datatype, with its name. [`Solver::constructors`] has the rest.
    Datatype(String),
    /// The arrays with this index and this element.
    Array(Sort, Sort),
    /// The finite sets of this element.
    Set(Sort),
    /// The finite bags of this element.
    Bag(Sort),
    /// Any other standard sort, such as `Int` or `(_ BitVec 8)`.
    Other,
}

impl Solver {
    /// What stands at the top of a term.
    ///
    /// ```
    /// use acx::{Head, Operator, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.read("(declare-const n Int)")?;
    /// let sum = solver.parse_term("(+ n (* 2 3))")?;
    /// assert_eq!(solver.head(sum)?, Head::Operator(Operator::Add));
    /// assert_eq!(solver.arguments(sum)?[1], solver.integer(6));
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`], as for every call that takes a handle.
    pub fn head(&self, term: Term) -> Result<Head, Error> {
        self.own(term.owner)?;
        let (terms, op) = (&self.session.terms, self.session.terms.op(term.id));
        let operator =
            |name: &str| Operator::named(name, self.sort_handle(terms.sort(term.id))).map(Head::Operator);
        let head = match op {
            Op::True | Op::False => Some(Head::Bool(op == Op::True)),
            Op::Number(_) => terms.as_number(term.id).map(|number| Head::Number(number.to_big())),
            Op::Forall(_) => Some(Head::Forall(self.sort_handles(terms.variables(term.id)))),
            Op::Variable(index) => Some(Head::Variable(index)),
            Op::Apply(id) => Some(match terms.signature.symbol(id) {
                Symbol { role: Role::Interpreted(_) | Role::Foreign { .. }, name, .. } => {
                    operator(name).unwrap_or_else(|| Head::Other(Printer::new(terms).symbol(id)))
                }
                _ => match self.elements.number(term.id) {
                    Some(number) => Head::Element(number),
                    None => Head::Function(Function { owner: self.owner, id }),
                },
            }),
            _ => core_name(op).and_then(operator),
        };
        Ok(head.unwrap_or_else(|| Head::Other(Printer::new(terms).term(term.id))))
    }

    /// The arguments of a term. A long product is nested, with two arguments at each level.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn arguments(&self, term: Term) -> Result<Vec<Term>, Error> {
        self.own(term.owner)?;
        Ok(self.term_handles(&written_arguments(&self.session.terms, term.id)))
    }

    /// The patterns of a [`Head::Forall`], over the variables of its body. Other terms have none.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn patterns(&self, term: Term) -> Result<Vec<Vec<Term>>, Error> {
        self.own(term.owner)?;
        let patterns = self.session.terms.patterns.get(&term.id).into_iter().flatten();
        Ok(patterns.map(|pattern| self.term_handles(pattern)).collect())
    }

    /// The sort of a term. With subsorts it is the least one.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn sort(&mut self, term: Term) -> Result<Sort, Error> {
        self.own(term.owner)?;
        let least = self.least_sorts.of(&self.session.terms, term.id);
        Ok(self.sort_handle(least.unwrap_or(self.session.terms.sort(term.id))))
    }

    /// The term in SMT-LIB syntax. A text of more than 256 MiB is cut off with `...`.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn text(&self, term: Term) -> Result<String, Error> {
        self.own(term.owner)?;
        Ok(Printer::new(&self.session.terms).term(term.id))
    }

    /// The sort in SMT-LIB syntax.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn sort_text(&self, sort: Sort) -> Result<String, Error> {
        self.own(sort.owner)?;
        Ok(Printer::new(&self.session.terms).sort(sort.id))
    }

    /// What a sort is made of.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn shape(&self, sort: Sort) -> Result<Shape, Error> {
        let is_datatype = !self.constructors(sort)?.is_empty();
        let sort = self.session.terms.signature.sort(sort.id);
        Ok(match (&*sort.name, &self.sort_handles(&sort.arguments)[..]) {
            (name, _) if is_datatype => Shape::Datatype(name.into()),
            (name, _) if sort.shape == SortShape::Declared => Shape::Declared(name.into()),
            ("Array", &[index, element]) => Shape::Array(index, element),
            ("Set", &[element]) => Shape::Set(element),
            ("Bag", &[element]) => Shape::Bag(element),
            _ => Shape::Other,
        })
    }

    /// The name and the sorts of a function.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn declaration(&self, function: Function) -> Result<Declaration, Error> {
        self.own(function.owner)?;
        let Symbol { name, typings, .. } = self.session.terms.signature.symbol(function.id);
        let (arguments, result) = (self.sort_handles(&typings[0].domain), self.sort_handle(typings[0].range));
        Ok(Declaration { name: name.to_string(), arguments, result })
    }

    /// The declared functions and constants, also those from [`Solver::read`], in the order of declaration.
    pub fn functions(&self) -> Vec<Function> {
        let symbols = self.session.reader.declared_symbols().into_iter();
        let is_named = |&id: &_| !self.session.terms.signature.symbol(id).name.starts_with('@');
        symbols.filter(is_named).map(|id| Function { owner: self.owner, id }).collect()
    }

    /// The declared functions and constants that occur in these terms, in the order of declaration.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn functions_in(&self, roots: &[Term]) -> Result<Vec<Function>, Error> {
        let (terms, mut seen, mut symbols) = (&self.session.terms, FxHashSet::default(), vec![]);
        let mut stack =
            roots.iter().map(|root| self.own(root.owner).map(|()| root.id)).collect::<Result<Vec<_>, _>>()?;
        while let Some(term) = stack.pop() {
            if seen.insert(term) {
                stack.extend(terms.arguments(term));
                match terms.op(term) {
                    Op::Apply(id) if terms.signature.symbol(id).role == Role::Declared => symbols.push(id),
                    Op::Forall(_) => stack.extend(terms.patterns.get(&term).into_iter().flatten().flatten()),
                    _ => {}
                }
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        Ok(symbols.into_iter().map(|id| Function { owner: self.owner, id }).collect())
    }

    /// The assertions in force, with the axioms that the declared laws stand for.
    pub fn assertions(&self) -> Vec<Term> {
        self.session.scopes.assertions().iter().map(|assertion| self.term_handle(assertion.term)).collect()
    }

    pub(super) fn symbol(&self, term: TermId) -> Option<&Symbol> {
        let Op::Apply(symbol) = self.session.terms.op(term) else { return None };
        Some(self.session.terms.signature.symbol(symbol))
    }

    pub(super) fn term_handle(&self, id: TermId) -> Term {
        Term { owner: self.owner, id }
    }

    pub(super) fn term_handles(&self, ids: &[TermId]) -> Vec<Term> {
        ids.iter().map(|&id| self.term_handle(id)).collect()
    }

    pub(super) fn sort_handle(&self, id: SortId) -> Sort {
        let built_in = [Sort::BOOL, Sort::INT, Sort::REAL].into_iter().find(|sort| sort.id == id);
        built_in.unwrap_or(Sort { owner: self.owner, id })
    }

    fn sort_handles(&self, ids: &[SortId]) -> Vec<Sort> {
        ids.iter().map(|&id| self.sort_handle(id)).collect()
    }
}
