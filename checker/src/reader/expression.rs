//! From S-expressions to terms: binders, annotations and `match`, on a stack of tasks.

use super::declaration::sorts_of;
use super::sexp::{Class, Items, Sexp, is_number};
use super::{KEPT_INTEGER, Reader};
use crate::Result;
use crate::kernel::limits;
use crate::kernel::number::Number;
use crate::kernel::signature::Meaning;
use crate::kernel::sort::{Constructor, Family, Sort};
use crate::kernel::table::Set;
use crate::kernel::term::{Head, Term};

/// What remains to be done. Each task finds the terms that it needs on top of the stack of values.
enum Task<'t, 'a> {
    Read(Sexp<'t, 'a>),
    /// Reads the remaining arguments, then applies `function` to the values from `start` on.
    Apply {
        function: Sexp<'t, 'a>,
        arguments: Items<'t, 'a>,
        start: usize,
    },
    /// Reads the remaining terms of a `let`, then binds the values from `start` on.
    Let {
        bindings: Sexp<'t, 'a>,
        remaining: Items<'t, 'a>,
        body: Sexp<'t, 'a>,
        start: usize,
    },
    /// Keeps only so many bound names.
    Unbind(usize),
    Quantify {
        sorts: Vec<Sort>,
        is_existential: bool,
    },
    Annotate(Items<'t, 'a>),
    /// Reads the remaining cases. The value at `start` is matched; after it come conditions and results.
    Match {
        cases: Items<'t, 'a>,
        start: usize,
    },
}

impl<'a> Reader<'a> {
    pub(super) fn term(&mut self, root: Sexp<'_, 'a>) -> Result<Term> {
        self.has_read_a_term = true;
        let (mut tasks, mut values) = (Vec::with_capacity(16), Vec::with_capacity(16));
        tasks.push(Task::Read(root));
        while let Some(task) = tasks.last_mut() {
            let value = if let Task::Apply { arguments, .. } = task
                && let Some(argument) = arguments.next()
            {
                self.begin(argument, &mut tasks, values.len())?
            } else {
                self.perform(pop(&mut tasks)?, &mut tasks, &mut values)?
            };
            if let Some(value) = value {
                values.push(value);
            }
        }
        pop(&mut values)
    }

    fn perform<'t>(
        &mut self,
        task: Task<'t, 'a>,
        tasks: &mut Vec<Task<'t, 'a>>,
        values: &mut Vec<Term>,
    ) -> Result<Option<Term>> {
        match task {
            Task::Read(sexp) => return self.begin(sexp, tasks, values.len()),
            Task::Apply { function, start, .. } => {
                ensure!(
                    values.len() > start || matches!(function.text(), "and" | "or"),
                    "expected an argument"
                );
                let term = self.apply(function, &mut values[start..])?;
                if self.keeps_integers && self.has_real_numerals {
                    let sorts = self.terms.signature.sorts.arguments(self.terms.kind(term));
                    ensure!(!sorts.contains(&Sort::INT), "{KEPT_INTEGER}");
                }
                values.truncate(start);
                return Ok(Some(term));
            }
            Task::Let { bindings, mut remaining, body, start } => {
                if let Some(binding) = remaining.next() {
                    let [_, term] = binding.items()?.exactly()?;
                    tasks.extend([Task::Let { bindings, remaining, body, start }, Task::Read(term)]);
                } else {
                    let outside = self.bound.len();
                    for (binding, value) in bindings.items()?.zip(values.drain(start..)) {
                        self.bind(binding.items()?.expect()?.symbol()?, value, outside)?;
                    }
                    tasks.extend([Task::Unbind(outside), Task::Read(body)]);
                }
            }
            Task::Unbind(outside) => self.bound.truncate(outside),
            Task::Quantify { sorts, is_existential } => {
                self.unbind_variables(sorts.len());
                self.quantifiers -= 1;
                let body = pop(values)?;
                if !is_existential {
                    return self.terms.forall(sorts, body).map(Some);
                }
                let negated = self.terms.negation(body)?;
                let forall = self.terms.forall(sorts, negated)?;
                return self.terms.negation(forall).map(Some);
            }
            Task::Annotate(attributes) => return self.annotate(pop(values)?, attributes).map(Some),
            Task::Match { mut cases, start } => {
                let Some(case) = cases.next() else {
                    let term = self.choose(values[start], &values[start + 1..])?;
                    values.truncate(start);
                    return Ok(Some(term));
                };
                let [pattern, result] = case.items()?.exactly()?;
                tasks.extend([
                    Task::Match { cases, start },
                    Task::Unbind(self.bound.len()),
                    Task::Read(result),
                ]);
                return self.pattern(pattern, values[start]).map(Some);
            }
        }
        Ok(None)
    }

    /// The term, if it has no subterms; otherwise the tasks that will make it are set.
    #[inline(always)]
    fn begin<'t>(
        &mut self,
        sexp: Sexp<'t, 'a>,
        tasks: &mut Vec<Task<'t, 'a>>,
        start: usize,
    ) -> Result<Option<Term>> {
        if sexp.class() != Class::List {
            return self.atom(sexp).map(Some);
        }
        self.position = sexp.position();
        let mut items = sexp.items()?;
        let first = items.expect()?;
        match if first.class() == Class::Reserved { first.text() } else { "" } {
            "_" | "as" => return self.apply(sexp, &mut []).map(Some),
            "let" => {
                let [bindings, body] = items.exactly()?;
                tasks.push(Task::Let { bindings, remaining: bindings.items()?, body, start });
            }
            word @ ("forall" | "exists") => {
                let [variables, body] = items.exactly()?;
                let variables = self.variables(variables)?;
                self.quantifiers += 1;
                limits::QUANTIFIERS.check(self.quantifiers)?;
                // One at a time, as the last of two with one name hides the other.
                variables.chunks(1).try_for_each(|variable| self.bind_variables(variable))?;
                tasks.push(Task::Quantify { sorts: sorts_of(&variables), is_existential: word == "exists" });
                tasks.push(Task::Read(body));
            }
            "!" => {
                let term = items.expect()?;
                tasks.extend([Task::Annotate(items), Task::Read(term)]);
            }
            "match" => {
                let [term, cases] = items.exactly()?;
                tasks.extend([Task::Match { cases: cases.items()?, start }, Task::Read(term)]);
            }
            _ => tasks.push(Task::Apply { function: first, arguments: items, start }),
        }
        Ok(None)
    }

    #[inline(always)]
    fn atom(&mut self, atom: Sexp<'_, 'a>) -> Result<Term> {
        self.position = atom.position();
        match atom.class() {
            Class::Numeral | Class::Decimal => self.number(atom.text()),
            // To the standard `-5` is a name. Unless the problem has given it a meaning, it is a number.
            Class::Symbol
                if atom.text().strip_prefix('-').is_some_and(is_number)
                    && self.bound.get(atom.text()).is_none()
                    && self.terms.signature.names.get(atom.text()).is_none() =>
            {
                self.number(&atom.text()[1..]).and_then(|size| self.standard("-", &[size]))
            }
            Class::Bits | Class::String => self.apply_standard(atom.text(), &[], &mut [], None),
            _ => self.apply_named(atom.symbol()?, &mut [], None),
        }
    }

    fn number(&mut self, text: &str) -> Result<Term> {
        let is_real = (self.has_real_numerals && !self.keeps_integers) || text.contains('.');
        self.has_kept_an_integer |= self.has_real_numerals && !is_real;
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

    fn annotate(&mut self, term: Term, mut attributes: Items<'_, 'a>) -> Result<Term> {
        while let Some(attribute) = attributes.next() {
            if attribute.text() == ":named" && self.terms.is_closed(term) {
                self.define(attributes.expect()?, Vec::new(), term)?;
            }
        }
        Ok(term)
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
