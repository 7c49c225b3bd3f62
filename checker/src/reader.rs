//! Reads an SMT-LIB script from one check to the next, and knows the assertions in force.

mod application;
mod datatype;
mod declaration;
mod dialect;
mod expression;
mod sexp;
mod shorthand;
mod standard;
mod text;

use expression::Task;
pub use sexp::{is_reserved, is_simple_symbol};
pub use standard::axiom;
pub use text::compare;

use crate::kernel::signature::Symbol;
use crate::kernel::sort::{Family, Sort};
use crate::kernel::table::{Scoped, Set};
use crate::kernel::term::{Term, Terms};
use crate::kernel::{limits, work};
use crate::{Error, Result};
use sexp::{Items, Lexer, Sexp};
use shorthand::Shorthand;

const KEPT_INTEGER: &str = "the certificate takes a real numeral for an integer";

pub struct Script<'a> {
    pub text: &'a str,
    reader: Reader<'a>,
    has_checked: bool,
    has_ended: bool,
}

/// The assertions in force at a check, assumptions last.
pub struct Check {
    /// How many are those of the check before.
    pub kept: usize,
    pub added: Vec<Term>,
}

#[derive(Clone, Copy)]
enum Assertion {
    Asserted(Term),
    /// Lives as long as a declaration, like the equation of a recursive definition.
    Defining(Term),
    /// Becomes a term only at a check, as a later subsort may join the typing to another symbol.
    Shorthand(Symbol, Shorthand),
}

/// How much there was of everything when some scopes were opened at once.
#[derive(Clone, Copy, Default)]
struct Scope {
    levels: u32,
    assertions: usize,
    functions: usize,
    sorts: usize,
    subsorts: usize,
}

struct Definition {
    parameters: Vec<Sort>,
    body: Term,
}

#[derive(Default)]
struct Reader<'a> {
    lexer: Lexer<'a>,
    /// What remains to be done for the term that is being read.
    tasks: Vec<Task<'a>>,
    terms: Terms<'a>,
    /// Each with the byte at which its command begins.
    assertions: Vec<(Assertion, u32)>,
    latest_command: u32,
    /// How many of them have been in force since the last check.
    unchanged: usize,
    /// For each assertion at the last check, the number of formulas up to and with its own.
    formulas_through: Vec<usize>,
    scopes: Vec<Scope>,
    definitions: Vec<Definition>,
    /// The parameters that a datatype puts into the index of an array, by their places.
    index_parameters: Set<(Family, usize)>,
    /// With each term, the number of variables that were bound around it.
    bound: Scoped<'a, (Term, u32)>,
    variables: u32,
    /// The sorts of the variables of each quantifier that is open.
    quantifiers: Vec<Vec<Sort>>,
    /// The names of each `let` whose bindings are being read.
    names_to_bind: Vec<&'a str>,
    declarations_are_global: bool,
    has_read_a_term: bool,
    /// Whether the certificate is of the first version, which reads some texts as other terms.
    is_version_1: bool,
    /// Whether it takes numerals for integers in every logic, which is equivalent unless they fix a sort's argument.
    keeps_integers: bool,
    ignores_global_decls: bool,
    /// The name in the last `set-logic`.
    logic: Option<&'a str>,
    /// The logic has reals and no integers, and the script has not written `Int` all the same.
    has_real_numerals: bool,
    has_overloaded: bool,
    /// The byte at which an error would be reported.
    position: usize,
}

enum Event {
    /// With these assumptions.
    Check(Vec<Term>),
    Exit,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str, is_version_1: bool, keeps_integers: bool) -> Self {
        // Version 1 took no note of this option. It may still not, if the text has no other meaning.
        let ignores_global_decls = is_version_1 && text.contains(":global-decls") && !is_readable(text);
        let reader = Reader {
            lexer: Lexer::new(text),
            is_version_1,
            keeps_integers,
            ignores_global_decls,
            ..Reader::default()
        };
        Self { text, reader, has_checked: false, has_ended: false }
    }

    /// Reads on to the next check, if there is one. `terms` must be the same table at each call.
    pub fn next_check(&mut self, terms: &mut Terms<'a>) -> Result<Option<Check>, Error> {
        std::mem::swap(terms, &mut self.reader.terms);
        let check = self.read_to_check();
        std::mem::swap(terms, &mut self.reader.terms);
        check.map_err(|cause| locate(self.text, self.reader.position, cause))
    }

    /// The byte at which the command begins that states the formula with this place among those in force.
    pub fn origin(&self, place: usize) -> usize {
        let assertion = self.reader.formulas_through.partition_point(|&through| through <= place);
        self.reader.assertions.get(assertion).map_or(self.reader.latest_command, |stated| stated.1) as usize
    }

    fn read_to_check(&mut self) -> Result<Option<Check>> {
        limits::TEXT.check(self.text.len())?;
        while !self.has_ended {
            let mut again = self.reader.lexer;
            let event = self.reader.command();
            // If a command is no S-expression, that is the error to report.
            if event.is_err() {
                again.tree().inspect_err(|_| self.reader.position = again.position)?;
            }
            let event = event?;
            self.has_ended = matches!(event, Some(Event::Exit));
            let assumptions = match event {
                Some(Event::Check(assumptions)) => assumptions,
                Some(Event::Exit) if !self.has_checked => Vec::new(),
                _ => continue,
            };
            self.has_checked = true;
            return self.reader.in_force(assumptions).map(Some);
        }
        Ok(None)
    }
}

/// Whether the present version reads `text` without an error.
fn is_readable(text: &str) -> bool {
    let (mut script, Ok(mut terms)) = (Script::new(text, false, false), Terms::new()) else { return true };
    std::iter::from_fn(|| script.next_check(&mut terms).transpose()).all(|check| check.is_ok())
}

fn locate(text: &str, position: usize, cause: String) -> Error {
    let before = &text[..position];
    let column = 1 + before.chars().rev().take_while(|&character| character != '\n').count();
    Error::Problem { line: 1 + before.matches('\n').count(), column, cause }
}

impl<'a> Reader<'a> {
    fn command(&mut self) -> Result<Option<Event>> {
        if self.lexer.peek().is_none() {
            return Ok(Some(Event::Exit));
        }
        let outside = self.lexer;
        (self.position, self.latest_command) = (outside.position, outside.position as u32);
        self.lexer.open()?;
        // Assertions are the bulk of a problem, and need no tree.
        if self.lexer.token()?.text == "assert" {
            self.lexer.peek();
            let (start, formula) = (self.lexer.position, self.next_term()?);
            self.position = outside.position;
            self.lexer.close()?;
            self.check_formula(formula, start)?;
            self.assertions.push((Assertion::Asserted(formula), self.latest_command));
            return Ok(None);
        }
        self.lexer = outside;
        let command = self.lexer.tree()?;
        let mut items = command.root().items()?;
        match items.expect()?.text() {
            name @ ("check-sat" | "check-sat-assuming") => {
                let assumptions =
                    if name == "check-sat" { items } else { items.exactly::<1>()?[0].items()? };
                let assumptions = assumptions.map(|assumption| self.formula(assumption));
                return Ok(Some(Event::Check(assumptions.collect::<Result<_>>()?)));
            }
            "check-sat-using" => return Ok(Some(Event::Check(Vec::new()))),
            "exit" => return items.exactly().map(|[]| Some(Event::Exit)),
            "push" => self.push(levels(items)?),
            "pop" => self.pop(levels(items)?)?,
            name @ ("reset" | "reset-assertions") => {
                let [] = items.exactly()?;
                if name == "reset" {
                    self.declarations_are_global = false;
                    (self.has_read_a_term, self.logic, self.has_real_numerals) = (false, None, false);
                }
                self.scopes.clear();
                self.restore(Scope::default())?;
            }
            "set-option" => self.set_option(items)?,
            "set-logic" => {
                let logic = items.exactly::<1>()?[0].symbol()?;
                self.has_real_numerals = ["LRA", "NRA", "RDL"].iter().any(|reals| logic.contains(reals));
                self.logic = Some(logic);
            }
            "set-info" | "echo" | "eval" | "labels" | "simplify" | "display" | "apply" => {}
            "minimize" | "maximize" | "assert-soft" => {}
            name if name.starts_with("get-") => {}
            name => self.declaration(name, items)?,
        }
        Ok(None)
    }

    fn formula(&mut self, formula: Sexp<'_, 'a>) -> Result<Term> {
        self.term(formula).and_then(|term| self.check_formula(term, formula.position()))
    }

    fn check_formula(&mut self, term: Term, position: usize) -> Result<Term> {
        self.position = position;
        ensure!(self.terms.kind(term) == Sort::BOOL, "an assertion must be of the sort Bool");
        Ok(term)
    }

    fn in_force(&mut self, assumptions: Vec<Term>) -> Result<Check> {
        self.formulas_through.truncate(self.unchanged);
        let (kept, mut added) = (self.formulas_through.last().copied().unwrap_or(0), Vec::new());
        for &(assertion, _) in &self.assertions[self.unchanged..] {
            match assertion {
                Assertion::Asserted(formula) | Assertion::Defining(formula) => added.push(formula),
                Assertion::Shorthand(typing, law) => added.extend(law.formulas(&mut self.terms, typing)?),
            }
            self.formulas_through.push(kept + added.len());
        }
        self.unchanged = self.assertions.len();
        added.extend(assumptions);
        work::keep(added.len())?;
        Ok(Check { kept, added })
    }

    fn set_option(&mut self, mut items: Items) -> Result<()> {
        let option = items.expect()?.text();
        if option == ":global-declarations" || (option == ":global-decls" && !self.ignores_global_decls) {
            let [value] = items.exactly()?;
            let global = value.symbol()?.parse().map_err(|_| "expected `true` or `false`")?;
            // Or a declaration could outlive one that it mentions.
            let may_change = self.scopes.is_empty() || global == self.declarations_are_global;
            ensure!(may_change, ":global-declarations cannot change while a scope is open");
            self.declarations_are_global = global;
        }
        Ok(())
    }

    fn push(&mut self, levels: u32) {
        let signature = &self.terms.signature;
        if levels > 0 {
            self.scopes.push(Scope {
                levels,
                assertions: self.assertions.len(),
                functions: signature.names.len(),
                sorts: signature.sorts.names.len(),
                subsorts: signature.sorts.subsort_count(),
            });
        }
    }

    fn pop(&mut self, mut levels: u32) -> Result<()> {
        while levels > 0 {
            let scope = self.scopes.pop().ok_or("there is no scope to pop")?;
            self.restore(scope)?;
            let closed = levels.min(scope.levels);
            levels -= closed;
            self.push(scope.levels - closed);
        }
        Ok(())
    }

    fn restore(&mut self, scope: Scope) -> Result<()> {
        self.unchanged = self.unchanged.min(scope.assertions);
        let dropped = self.assertions.split_off(scope.assertions);
        if self.declarations_are_global {
            self.assertions.extend(dropped.iter().filter(|kept| !matches!(kept.0, Assertion::Asserted(_))));
            return work::spend(dropped.len());
        }
        let signature = &mut self.terms.signature;
        if scope.subsorts != signature.sorts.subsort_count() {
            // A shorthand may have been stated of a joined symbol, which now falls apart.
            self.unchanged = 0;
        }
        signature.names.truncate(scope.functions);
        signature.sorts.names.truncate(scope.sorts);
        signature.sorts.truncate_subsorts(scope.subsorts)?;
        self.terms.forget_least_sorts();
        Ok(())
    }
}

fn levels(mut items: Items) -> Result<u32> {
    let levels = items.next().map_or(Ok(1), Sexp::numeral)?;
    items.exactly().map(|[]| levels)
}
