//! From tokens to terms: binders, annotations and `match`, on a stack of tasks.

use super::declaration::sorts_of;
use super::sexp::{Class, Sexp, Token, is_number};
use super::{KEPT_INTEGER, Reader};
use crate::Result;
use crate::kernel::limits;
use crate::kernel::number::Number;
use crate::kernel::signature::Meaning;
use crate::kernel::sort::{Constructor, Family, Sort};
use crate::kernel::table::Set;
use crate::kernel::term::{Head, Term, Terms};

/// What remains to be done. Each task finds the terms that it needs on top of the stack of values.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// Reads a term.
    Read,
    /// Reads the parenthesis that opens a list, or the one that closes it.
    Open,
    Close,
    /// Reads the remaining arguments, then applies a function to the values from `start` on.
    /// It is the name, or else the list, at this byte of the text.
    Apply {
        name: Option<&'a str>,
        position: usize,
        start: usize,
    },
    /// Reads the remaining bindings of a `let`, then binds the last names to the values from this place on.
    Let(usize),
    /// Keeps only so many bound names.
    Unbind(usize),
    /// Closes the innermost quantifier, which is existential or not.
    Quantify(bool),
    /// Reads the attributes of the last value.
    Annotate,
    /// Reads the remaining cases. The value at this place is matched; after it come conditions and results.
    Match(usize),
}

impl<'a> Reader<'a> {
    /// Reads a term that is part of a tree.
    pub(super) fn term(&mut self, term: Sexp<'_, 'a>) -> Result<Term> {
        let later = self.lexer;
        self.lexer = later.at(term.position());
        self.next_term().inspect(|_| self.lexer = later)
    }

    pub(super) fn next_term(&mut self) -> Result<Term> {
        self.has_read_a_term = true;
        let mut values = Vec::with_capacity(16);
        self.tasks.push(Task::Read);
        while let Some(task) = self.tasks.last() {
            match *task {
                // This task is the usual one, and stays in its place while its arguments are read.
                Task::Apply { .. } if self.lexer.peek() != Some(b')') => self.begin(&mut values)?,
                _ => self.perform(&mut values)?,
            }
        }
        pop(&mut values)
    }

    /// Performs the last task.
    #[inline(always)]
    fn perform(&mut self, values: &mut Vec<Term>) -> Result<()> {
        match pop(&mut self.tasks)? {
            Task::Read => self.begin(values)?,
            Task::Apply { name, position, start } => {
                self.lexer.close()?;
                self.position = position;
                let term = self.application(name, &mut values[start..])?;
                values.truncate(start);
                values.push(term);
            }
            Task::Open => self.lexer.open()?,
            Task::Close => self.lexer.close()?,
            Task::Let(start) if self.lexer.closes() => {
                let (outside, count) = (self.bound.len(), values.len() - start);
                let names = self.names_to_bind.split_off(self.names_to_bind.len() - count);
                for (name, value) in names.into_iter().zip(values.drain(start..)) {
                    self.bind(name, value, outside)?;
                }
                self.tasks.extend([Task::Unbind(outside), Task::Read]);
            }
            Task::Let(start) => {
                self.lexer.open()?;
                self.names_to_bind.push(self.lexer.token()?.symbol()?);
                self.tasks.extend([Task::Let(start), Task::Close, Task::Read]);
            }
            Task::Unbind(outside) => self.bound.truncate(outside),
            Task::Quantify(is_existential) => {
                let sorts = pop(&mut self.quantifiers)?;
                self.unbind_variables(sorts.len());
                let signed =
                    |terms: &mut Terms, term| if is_existential { terms.negation(term) } else { Ok(term) };
                let body = signed(&mut self.terms, pop(values)?)?;
                let forall = self.terms.forall(sorts, body)?;
                values.push(signed(&mut self.terms, forall)?);
            }
            Task::Annotate => {
                let term = values[values.len() - 1];
                while !self.lexer.closes() {
                    if self.lexer.tree()?.root().text() == ":named" && self.terms.is_closed(term) {
                        let is_kept = self.keeps_integers
                            && self.has_real_numerals
                            && self.terms.kind(term) == Sort::INT;
                        ensure!(!is_kept, "{KEPT_INTEGER}");
                        let name = self.lexer.tree()?;
                        self.define(name.root(), Vec::new(), term)?;
                    }
                }
            }
            Task::Match(start) if self.lexer.closes() => {
                values[start] = self.choose(values[start], &values[start + 1..])?;
                values.truncate(start + 1);
            }
            Task::Match(start) => {
                self.lexer.open()?;
                self.tasks.extend([
                    Task::Match(start),
                    Task::Close,
                    Task::Unbind(self.bound.len()),
                    Task::Read,
                ]);
                let pattern = self.lexer.tree()?;
                values.push(self.pattern(pattern.root(), values[start])?);
            }
        }
        Ok(())
    }

    /// Reads a term if it has no subterms; otherwise sets the tasks that will.
    #[inline(always)]
    fn begin(&mut self, values: &mut Vec<Term>) -> Result<()> {
        let token = self.lexer.token()?;
        self.position = token.position as usize;
        if token.class != Class::List {
            values.push(self.atom(token)?);
            return Ok(());
        }
        let first = self.lexer.token()?;
        match (first.class, first.text) {
            (Class::Reserved, "_" | "as") => {
                self.lexer.unread(token);
                let constant = self.lexer.tree()?;
                values.push(self.apply(constant.root(), &mut [])?);
            }
            (Class::Reserved, "let") => self.tasks.extend([Task::Close, Task::Let(values.len()), Task::Open]),
            (Class::Reserved, "forall" | "exists") => {
                let variables = self.lexer.tree().and_then(|list| self.variables(list.root()))?;
                self.quantifiers.push(sorts_of(&variables));
                limits::QUANTIFIERS.check(self.quantifiers.len())?;
                // One at a time, as the last of two with one name hides the other.
                variables.chunks(1).try_for_each(|variable| self.bind_variables(variable))?;
                self.tasks.extend([Task::Close, Task::Quantify(first.text == "exists"), Task::Read]);
            }
            (Class::Reserved, "!") => self.tasks.extend([Task::Annotate, Task::Read]),
            (Class::Reserved, "match") => {
                self.tasks.extend([Task::Close, Task::Match(values.len()), Task::Open, Task::Read])
            }
            (class, text) => {
                if class == Class::List {
                    // Skipped for now, and read when its arguments are known.
                    self.lexer.unread(first);
                    self.lexer.tree()?;
                }
                ensure!(
                    self.lexer.peek() != Some(b')') || matches!(text, "and" | "or"),
                    "expected an argument"
                );
                self.position = first.position as usize;
                let name = if class == Class::List { None } else { Some(first.symbol()?) };
                self.tasks.push(Task::Apply { name, position: self.position, start: values.len() });
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn application(&mut self, name: Option<&'a str>, arguments: &mut [Term]) -> Result<Term> {
        let term = match name {
            Some(name) => self.apply_named(name, arguments, None)?,
            None => self.apply(self.lexer.at(self.position).tree()?.root(), arguments)?,
        };
        if self.keeps_integers && self.has_real_numerals {
            let sorts = self.terms.signature.sorts.arguments(self.terms.kind(term));
            ensure!(!sorts.contains(&Sort::INT), "{KEPT_INTEGER}");
        }
        Ok(term)
    }

    #[inline(always)]
    fn atom(&mut self, atom: Token<'a>) -> Result<Term> {
        match atom.class {
            Class::Numeral | Class::Decimal => self.number(atom.text),
            // To the standard `-5` is a name. Unless the problem has given it a meaning, it is a number.
            Class::Symbol
                if atom.text.strip_prefix('-').is_some_and(is_number)
                    && self.bound.get(atom.text).is_none()
                    && self.terms.signature.names.get(atom.text).is_none() =>
            {
                self.number(&atom.text[1..]).and_then(|size| self.standard("-", &[size]))
            }
            Class::Bits | Class::String => self.apply_standard(atom.text, &[], &mut [], None),
            _ => self.apply_named(atom.symbol()?, &mut [], None),
        }
    }

    fn number(&mut self, text: &str) -> Result<Term> {
        let is_real = (self.has_real_numerals && !self.keeps_integers) || text.contains('.');
        self.terms.number(Number::parse(text)?, if is_real { Sort::REAL } else { Sort::INT })
    }

    /// Binds one name of a group, before which there were `outside` bound names.
    fn bind(&mut self, name: &'a str, value: Term, outside: usize) -> Result<()> {
        ensure!(!self.bound.is_newer(name, outside), "`{name}` is bound twice");
        self.bound.push(name, (value, self.variables));
        Ok(())
    }

    pub(super) fn bind_variables(&mut self, variables: &[(&'a str, Sort)]) -> Result<()> {
        let (outside, values) = (self.bound.len(), self.terms.variables(&sorts_of(variables))?);
        self.variables += variables.len() as u32;
        variables.iter().zip(values).try_for_each(|(&(name, _), value)| self.bind(name, value, outside))
    }

    pub(super) fn unbind_variables(&mut self, count: usize) {
        self.variables -= count as u32;
        self.bound.truncate(self.bound.len() - count);
    }

    /// The constructor of `sort` that has this name.
    pub(super) fn constructor_named(&self, name: &str, sort: Sort) -> Option<Constructor> {
        let Meaning::Constructor { datatype, index } = self.terms.signature.names.get(name)? else {
            return None;
        };
        (self.terms.signature.sorts.family(sort) == Family::Datatype(datatype))
            .then_some(Constructor { sort, index })
    }

    pub(super) fn test(&mut self, constructor: Constructor, term: Term) -> Result<Term> {
        match self.sorts().record(constructor.sort) {
            Some(_) => Ok(Term::TRUE),
            None => self.terms.build(Head::Tester(constructor), &[term]),
        }
    }

    /// Binds the variables of a pattern, and gives the condition under which `term` matches it.
    fn pattern(&mut self, pattern: Sexp<'_, 'a>, term: Term) -> Result<Term> {
        self.position = pattern.position();
        if pattern.text() == "_" {
            return Ok(Term::TRUE);
        }
        let outside = self.bound.len();
        let (name, variables) = match pattern.items() {
            Ok(mut items) => (items.expect()?.symbol()?, Vec::from_iter(items)),
            Err(_) => (pattern.symbol()?, Vec::new()),
        };
        let Some(constructor) = self.constructor_named(name, self.terms.kind(term)) else {
            ensure!(pattern.class() != Class::List, "`{name}` is not a constructor of the matched sort");
            return self.bind(name, term, outside).map(|()| Term::TRUE);
        };
        let fields = self.sorts().fields(constructor)?.len();
        ensure!(variables.len() == fields, "`{name}` has {fields} field(s)");
        for (field, variable) in (0..).zip(variables).filter(|(_, variable)| variable.text() != "_") {
            let value = self.terms.build(Head::Selector(constructor, field), &[term])?;
            self.bind(variable.symbol()?, value, outside)?;
        }
        self.test(constructor, term)
    }

    /// The term of a `match`, from the condition and the result of each case.
    fn choose(&mut self, matched: Term, cases: &[Term]) -> Result<Term> {
        let datatype = self.terms.signature.sorts.datatype(self.terms.kind(matched));
        let constructors = datatype.ok_or("only a datatype can be matched")?.constructors.len();
        let mut cases = cases.as_chunks().0;
        match cases.iter().position(|&[condition, _]| condition == Term::TRUE) {
            Some(last) => cases = &cases[..=last],
            None => {
                let covered = Set::from_iter(cases.iter().map(|&[condition, _]| condition));
                ensure!(covered.len() == constructors, "the cases do not cover the datatype");
            }
        }
        let (&[_, mut term], earlier) = cases.split_last().ok_or("a match has no case")?;
        for &[condition, result] in earlier.iter().rev() {
            term = self.apply_theory("ite", &mut [condition, result, term], None)?;
        }
        Ok(term)
    }
}

fn pop<T>(stack: &mut Vec<T>) -> Result<T> {
    Ok(stack.pop().ok_or("expected a term")?)
}
