//! Declarations and terms.

use super::{Error, Function, Law, Operator, Solver, Sort, Term};
use crate::syntax::{self, Printer, ReadError, number_text, symbol_text};
use crate::term::{Op, SortId, SymbolId, TermId};

impl Solver {
    /// Declares a sort with infinitely many elements to choose from.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] if the name is taken, is empty, begins with `@`, or holds `|`, `\` or a control
    /// character.
    pub fn declare_sort(&mut self, name: &str) -> Result<Sort, Error> {
        let spelling = spell(name)?;
        self.run(&format!("(declare-sort {spelling} 0)")).map_err(|_| Error::Name(name.into()))?;
        let session = &mut self.session;
        let id =
            session.reader.read_sort(&mut session.terms, &spelling).map_err(|_| Error::Name(name.into()))?;
        Ok(Sort { owner: self.owner, id })
    }

    /// Declares a function with its laws, which hold in every scope.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] as for [`Solver::declare_sort`], and [`Error::IllSorted`] if a law does not fit
    /// the sorts.
    pub fn declare_function(
        &mut self,
        name: &str,
        arguments: &[Sort],
        result: Sort,
        laws: &[Law],
    ) -> Result<Function, Error> {
        let spelling = spell(name)?;
        if self.session.reader.has_function(name) || BUILT_IN.contains(&name) {
            return Err(Error::Name(name.into()));
        }
        let arguments = arguments.iter().map(|&sort| self.sort_text(sort)).collect::<Result<Vec<_>, _>>()?;
        let mut command =
            format!("(declare-fun {spelling} ({}) {}", arguments.join(" "), self.sort_text(result)?);
        for &law in laws {
            command.extend(match law {
                Law::Associative => [" :assoc", ""],
                Law::Commutative => [" :comm", ""],
                Law::Idempotent => [" :idem", ""],
                Law::Unit(unit) => [" :unit ", self.spelling(unit)?],
            });
        }
        self.run(&(command + ")")).map_err(ill_sorted)?;
        let signature = &self.session.terms.signature;
        let mut newest_first = (0..signature.symbol_count()).rev().map(SymbolId::at);
        let id = newest_first.find(|&id| &*signature.symbol(id).name == name);
        Ok(Function { owner: self.owner, id: id.ok_or_else(|| Error::Name(name.into()))? })
    }

    /// Declares a constant, and gives it as a term.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] as for [`Solver::declare_sort`].
    pub fn declare_constant(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let constant = self.declare_function(name, &[], sort, &[])?;
        self.apply(constant, &[])
    }

    /// Applies a function. An associative one takes two or more arguments.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if the arguments do not fit.
    pub fn apply(&mut self, function: Function, arguments: &[Term]) -> Result<Term, Error> {
        self.own(function.owner)?;
        let name = Printer::new(&self.session.terms).symbol(function.id);
        let text = if arguments.is_empty() { name.clone() } else { self.application(&name, arguments)? };
        let id = self.read_term(&text).map_err(ill_sorted)?;
        // The name may also be that of a theory's symbol, which the reader tries next.
        if self.session.terms.op(id) != Op::Apply(function.id) {
            return Err(Error::IllSorted(format!("the arguments do not fit {name}")));
        }
        self.handle(id, text).map_err(ill_sorted)
    }

    /// Applies a built-in symbol.
    ///
    /// ```
    /// use acx::{Answer, Operator, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let n = solver.declare_constant("n", Sort::INT)?;
    /// let (twice, seven) = (solver.build(Operator::Add, &[n, n])?, solver.integer(7));
    /// let equation = solver.build(Operator::Equal, &[twice, seven])?;
    /// solver.assert(equation)?;
    /// assert_eq!(solver.check(), Answer::Unsat);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if the arguments do not fit.
    pub fn build(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, Error> {
        let text = self.application(operator.name(), arguments)?;
        let id = self.read_term(&text).map_err(ill_sorted)?;
        self.handle(id, text).map_err(ill_sorted)
    }

    /// A number of the sort [`Sort::INT`].
    pub fn integer(&mut self, value: i64) -> Term {
        let id = self.session.terms.number(value.into(), SortId::INT);
        self.spellings.insert(id, number_text(&value.into(), SortId::INT));
        Term { owner: self.owner, id }
    }

    /// Reads a term in SMT-LIB syntax, over the names that have been declared. This is also the way
    /// to quantifiers and to numbers of any size.
    ///
    /// # Errors
    ///
    /// [`Error::Text`] unless the text is one well-sorted term.
    pub fn parse_term(&mut self, text: &str) -> Result<Term, Error> {
        let text = syntax::decode(text.into());
        let id = self.read_term(&text).map_err(|error| Error::in_text(&text, 0, error))?;
        // The text may end in a comment.
        self.handle(id, text + "\n").map_err(ill_sorted)
    }

    /// The term in SMT-LIB syntax. A text of more than 256 MiB is cut off with `...`.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`], as for every call that takes a handle.
    pub fn text(&self, term: Term) -> Result<String, Error> {
        self.own(term.owner)?;
        Ok(Printer::new(&self.session.terms).term(term.id))
    }

    fn sort_text(&self, sort: Sort) -> Result<String, Error> {
        self.own(sort.owner)?;
        Ok(Printer::new(&self.session.terms).sort(sort.id))
    }

    fn application(&self, head: &str, arguments: &[Term]) -> Result<String, Error> {
        let mut text = format!("({head}");
        for &argument in arguments {
            text.extend([" ", self.spelling(argument)?]);
        }
        Ok(text + ")")
    }

    fn read_term(&mut self, text: &str) -> Result<TermId, ReadError> {
        self.session.reader.read_term(&mut self.session.terms, text)
    }

    /// Defines a name for the term, so that the script grows by a line for each, however deep it is.
    fn handle(&mut self, id: TermId, mut text: String) -> Result<Term, ReadError> {
        if !self.spellings.contains_key(&id) {
            if text.contains(['(', '\n']) {
                let terms = &self.session.terms;
                let sort = Printer::new(terms).sort(self.least_sorts.of(terms, id).unwrap_or(terms.sort(id)));
                let mut name = format!("@t{}", self.spellings.len());
                while self.session.reader.has_function(&name) {
                    name.push('_');
                }
                self.run(&format!("(define-fun {name} () {sort} {text})"))?;
                text = name;
            }
            self.spellings.insert(id, text);
        }
        Ok(Term { owner: self.owner, id })
    }
}

/// The core symbols, and those that an [`Operator`] stands for.
const BUILT_IN: [&str; 14] =
    ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/"];

fn spell(name: &str) -> Result<String, Error> {
    let is_unspellable = |character: char| character.is_control() || matches!(character, '|' | '\\');
    if name.is_empty() || name.starts_with('@') || name.contains(is_unspellable) {
        return Err(Error::Name(name.into()));
    }
    Ok(symbol_text(name).into_owned())
}

fn ill_sorted(error: ReadError) -> Error {
    Error::IllSorted(error.to_string())
}
