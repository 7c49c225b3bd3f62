//! Building terms. Each goes through the reader, so it is typed as it would be in a file.

use num_rational::BigRational;
use rustc_hash::FxHashSet;

use super::error::{decoded, ill_sorted};
use super::write::{Writer, head_text, unused_name};
use super::{Error, Function, Operator, Solver, Sort, Term};
use crate::syntax::{Printer, ReadError};
use crate::term::{Op, Role, SortId, TermId};

impl Solver {
    /// Applies a function. An associative one takes two or more arguments.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if the arguments do not fit.
    pub fn apply(&mut self, function: Function, arguments: &[Term]) -> Result<Term, Error> {
        self.own(function.owner)?;
        let head = head_text(&self.session.terms, function.id);
        let text = self.application(&head, arguments)?;
        let id = self.read_term(&text).map_err(ill_sorted)?;
        // The name may also be that of a theory's symbol, which the reader tries next.
        let terms = &self.session.terms;
        if terms.signature.symbol(function.id).role == Role::Declared
            && terms.op(id) != Op::Apply(function.id)
        {
            return Err(Error::IllSorted(format!("the arguments do not fit {head}")));
        }
        self.handle(id, text)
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
    /// [`Error::IllSorted`] if the arguments do not fit, and [`Error::Name`] if a declared function of the
    /// same name takes them.
    pub fn build(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, Error> {
        let name = operator.name();
        let text = match operator.given_sort() {
            Some(sort) => self.application(&format!("(as {name} {})", self.sort_text(sort)?), arguments)?,
            None if arguments.is_empty() => format!("({name} )"),
            None => self.application(name, arguments)?,
        };
        let id = self.read_term(&text).map_err(ill_sorted)?;
        if self.session.reader.has_function(name)
            && self.symbol(id).is_some_and(|symbol| symbol.role == Role::Declared && *symbol.name == *name)
        {
            return Err(Error::Name(name.into()));
        }
        self.handle(id, text)
    }

    /// Applies a standard symbol that is no [`Operator`], as SMT-LIB writes it: `bvadd`, `(_ extract 7 0)`.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if there is no such symbol, or the arguments do not fit.
    pub fn build_other(&mut self, head: &str, arguments: &[Term]) -> Result<Term, Error> {
        let text = self.application(&(decoded(head)? + "\n"), arguments)?;
        let id = self.read_term(&text).map_err(ill_sorted)?;
        self.handle(id, text)
    }

    /// `true` or `false`.
    pub fn boolean(&self, truth: bool) -> Term {
        self.term_handle(if truth { TermId::TRUE } else { TermId::FALSE })
    }

    /// A number of the sort [`Sort::INT`].
    pub fn integer(&mut self, value: i64) -> Term {
        let id = self.session.terms.number(value.into(), SortId::INT);
        self.term_handle(id)
    }

    /// A number of any size.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] unless the sort is [`Sort::REAL`], or [`Sort::INT`] for an integer.
    pub fn number(&mut self, value: BigRational, sort: Sort) -> Result<Term, Error> {
        let value = value.reduced();
        if sort != Sort::REAL && !(sort == Sort::INT && value.is_integer()) {
            return Err(Error::IllSorted(format!("{value} is no number of sort {}", self.sort_text(sort)?)));
        }
        let id = self.session.terms.number(value.into(), sort.id);
        Ok(self.term_handle(id))
    }

    /// Says that `body` holds whatever `constants` stand for. Within it they become variables.
    ///
    /// Each pattern is a list of terms that together mention every variable. The quantifier is instantiated
    /// where all terms of one pattern match. If there is none, acx infers some.
    ///
    /// ```
    /// use acx::{Answer, Operator, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let f = solver.declare_function("f", &[Sort::INT], Sort::INT, &[])?;
    /// let (x, seven) = (solver.declare_constant("x", Sort::INT)?, solver.integer(7));
    /// let (fx, f7) = (solver.apply(f, &[x])?, solver.apply(f, &[seven])?);
    /// let body = solver.build(Operator::Equal, &[fx, x])?;
    /// let axiom = solver.forall(&[x], body, &[&[fx]])?;
    /// solver.assert(axiom)?;
    /// let negated_goal = solver.build(Operator::Distinct, &[f7, seven])?;
    /// assert_eq!(solver.check_assuming(&[negated_goal])?, Answer::Unsat);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] unless there are constants, all declared and all different, and the body is Boolean.
    pub fn forall(&mut self, constants: &[Term], body: Term, patterns: &[&[Term]]) -> Result<Term, Error> {
        self.quantify("forall", constants, body, patterns)
    }

    /// Says that `body` holds for some values of `constants`. The rest is as for [`Solver::forall`].
    ///
    /// # Errors
    ///
    /// As for [`Solver::forall`].
    pub fn exists(&mut self, constants: &[Term], body: Term, patterns: &[&[Term]]) -> Result<Term, Error> {
        self.quantify("exists", constants, body, patterns)
    }

    /// Reads a term in SMT-LIB syntax, over the names that have been declared.
    ///
    /// # Errors
    ///
    /// [`Error::Text`] unless the text is one well-sorted term.
    pub fn parse_term(&mut self, text: &str) -> Result<Term, Error> {
        let text = decoded(text)?;
        let id = self.read_term(&text).map_err(|error| Error::in_text(&text, 0, error))?;
        // The text may end in a comment.
        self.handle(id, text + "\n")
    }

    /// Each variable takes the name of its constant, and so hides it in the body, which is written in full.
    fn quantify(
        &mut self,
        word: &str,
        constants: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        let (mut text, mut bound) = (format!("({word} ("), FxHashSet::default());
        for &constant in constants {
            let (id, name) = (self.closed(constant)?, self.text(constant)?);
            let is_declared = self.symbol(id).is_some_and(|symbol| symbol.role == Role::Declared);
            if !is_declared || !self.session.terms.arguments(id).is_empty() {
                return Err(Error::IllSorted(format!("{name} cannot be bound: it is no declared constant")));
            }
            if !bound.insert(name.clone()) {
                return Err(Error::IllSorted(format!("{name} is bound twice")));
            }
            let sort = self.sort(constant)?;
            text += &format!("({name} {})", self.sort_text(sort)?);
        }
        let mut body = self.written(body, false)?;
        if !patterns.is_empty() {
            body.insert_str(0, "(! ");
            for pattern in patterns {
                let parts = pattern.iter().map(|&part| self.written(part, false));
                body += &format!(" :pattern ({})", parts.collect::<Result<Vec<_>, _>>()?.join(" "));
            }
            body.push(')');
        }
        text += &format!(") {body})");
        let id = self.read_term(&text).map_err(ill_sorted)?;
        self.handle(id, text)
    }

    fn application(&mut self, head: &str, arguments: &[Term]) -> Result<String, Error> {
        if arguments.is_empty() {
            return Ok(head.into());
        }
        let mut text = format!("({head}");
        for &argument in arguments {
            text.extend([" ", &self.spelling(argument)?]);
        }
        Ok(text + ")")
    }

    pub(super) fn read_term(&mut self, text: &str) -> Result<TermId, ReadError> {
        self.session.reader.read_term(&mut self.session.terms, text)
    }

    /// How the script refers to a term. One that was not built but found, in a term or a model, is defined now.
    pub(super) fn spelling(&mut self, term: Term) -> Result<String, Error> {
        let id = self.closed(term)?;
        if !self.spellings.contains_key(&id) {
            let text = self.written(term, true)?;
            if self.session.terms.as_number(id).is_some() {
                return Ok(text);
            }
            self.handle(id, text)?;
        }
        Ok(self.spellings[&id].clone())
    }

    /// A text that the reader takes for this very term.
    fn written(&mut self, term: Term, uses_spellings: bool) -> Result<String, Error> {
        let (id, writer) = (self.closed(term)?, Writer::new(&self.session.terms, &self.session.reader));
        let text = if uses_spellings { writer.using(&self.spellings) } else { writer }.term(id)?;
        if self.read_term(&text).map_err(ill_sorted)? != id {
            let start = Printer::new(&self.session.terms).at_most(200).term(id);
            return Err(Error::IllSorted(format!(
                "a later declaration has taken the name of a symbol in {start}"
            )));
        }
        Ok(text)
    }

    /// Defines a name for the term, so that the script grows by a line for each, however deep it is.
    fn handle(&mut self, id: TermId, mut text: String) -> Result<Term, Error> {
        let term = self.term_handle(id);
        if !self.spellings.contains_key(&id) {
            if text.contains(['(', '\n']) {
                let sort = self.sort(term).and_then(|sort| self.sort_text(sort))?;
                let name = unused_name(&self.session.reader, format!("@t{}", self.spellings.len()));
                self.run(&format!("(define-fun {name} () {sort} {text})")).map_err(ill_sorted)?;
                text = name;
            }
            self.spellings.insert(id, text);
        }
        Ok(term)
    }

    pub(super) fn closed(&self, term: Term) -> Result<TermId, Error> {
        self.own(term.owner)?;
        if self.session.terms.free_variables(term.id) > 0 {
            return Err(Error::IllSorted("the term has a variable of a quantifier around it".into()));
        }
        Ok(term.id)
    }
}
