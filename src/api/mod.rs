//! The library. Each call becomes an SMT-LIB command for the same reader that `acx prove` uses, so
//! the commands so far are the problem that a certificate embeds.

mod answers;
mod build;
mod datatypes;
mod declare;
mod equations;
mod error;
mod handles;
mod inspect;
mod interrupt;
mod model;
mod operator;
mod questions;
mod write;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

pub use answers::{Answer, Certificate, Completion, System};
pub use datatypes::{Constructor, Datatype, Field};
pub use error::Error;
pub use handles::{Function, Law, Sort, Term};
pub use inspect::{Declaration, Head, Shape};
pub use interrupt::Interrupt;
pub use model::Model;
pub use operator::Operator;

use crate::deadline::Deadline;
use crate::script::{Session, command_name, named_commands};
use crate::syntax::{Command, ReadError, Span, is_check, only_asks, symbol_text};
use crate::term::{LeastSorts, TermId};
use answers::{Evidence, Question};
use error::{decoded, ill_sorted};
use handles::SolverId;
use interrupt::INTERRUPTED;
use model::Elements;

/// Declarations, a stack of assertions, and the questions about them.
///
/// Sorts, functions and terms stay valid for as long as their solver: [`Solver::pop`] takes back
/// assertions only. A call that fails changes nothing, except as [`Solver::read`] says.
pub struct Solver {
    owner: SolverId,
    session: Session,
    /// Every command that has been run, but for the checks.
    script: String,
    /// Those of them that declare, define or order sorts.
    sort_declarations: String,
    /// The commands that have declared a name, each in one spelling.
    declarations: FxHashSet<String>,
    /// How the script refers to each term that has been built.
    spellings: FxHashMap<TermId, String>,
    least_sorts: LeastSorts,
    elements: Elements,
    timeout: Option<Duration>,
    interrupt: Interrupt,
    /// That of the last check, unless the assertions have changed since.
    answer: Option<Answer>,
    assumptions: Vec<Term>,
    evidence: Evidence,
    question: Question,
}

impl Solver {
    /// A solver without declarations or assertions.
    pub fn new() -> Self {
        static SOLVERS: AtomicU64 = AtomicU64::new(1);
        let mut solver = Self {
            owner: SolverId(SOLVERS.fetch_add(1, Ordering::Relaxed)),
            session: Session::new(&Deadline::default(), false),
            script: String::new(),
            spellings: FxHashMap::default(),
            least_sorts: LeastSorts::default(),
            sort_declarations: String::new(),
            declarations: FxHashSet::default(),
            elements: Elements::default(),
            timeout: None,
            interrupt: Interrupt::default(),
            answer: None,
            assumptions: vec![],
            question: Question::Check(vec![]),
            evidence: Evidence::None,
        };
        let accepted = solver.run("(set-option :global-declarations true)");
        debug_assert!(accepted.is_ok());
        solver
    }

    /// Limits the time for each later check, completion and normalisation. There is no limit at first.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.timeout = timeout;
    }

    /// Limits the work for each later check, in units of about a microsecond. Unlike a time-out, the limit gives the
    /// same answer on every machine.
    pub fn set_resource_limit(&mut self, units: Option<u64>) {
        self.session.settings.resource_limit = units;
    }

    /// Says whether an axiom with patterns is instantiated only where they match. At first it is not so confined.
    pub fn set_patterns_only(&mut self, is_confined: bool) {
        self.session.settings.is_confined_to_patterns = is_confined;
    }

    /// Takes the declarations, definitions and assertions of an SMT-LIB text, which is also the way
    /// to parametric datatypes, subsorts and overloading. Checks, queries and options in it are passed over.
    ///
    /// ```
    /// let mut solver = acx::Solver::new();
    /// solver.read("(declare-datatype Point ((point (x Int) (y Int)))) (declare-const p Point)")?;
    /// solver.read("(assert (distinct p (point (x p) (y p))))")?;
    /// assert_eq!(solver.check(), acx::Answer::Unsat);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Text`] for a faulty command, and for `push`, `pop` and the resets. [`Error::Unknown`] if
    /// the [`Interrupt`] stops the reading. The commands before that stay in force.
    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        self.read_commands(text.as_bytes(), false)
    }

    /// As [`Solver::read`], but passes over a declaration that repeats an earlier one. So texts that each
    /// declare what they use can speak of the same things. The text may be the bytes of a file, in any encoding
    /// that `acx prove` reads.
    ///
    /// # Errors
    ///
    /// As for [`Solver::read`].
    pub fn merge(&mut self, text: impl AsRef<[u8]>) -> Result<(), Error> {
        self.read_commands(text.as_ref(), true)
    }

    fn read_commands(&mut self, text: &[u8], skips_repeats: bool) -> Result<(), Error> {
        let mut has_logic = false;
        let text = decoded(text)?;
        self.session.reader.deadline.interrupt = self.interrupt.0.clone();
        let result = self.run_each(&text, skips_repeats, &mut has_logic);
        self.session.reader.deadline = Deadline::default();
        // A logic says what a numeral is, and must not say so of the commands that calls become.
        if has_logic {
            self.run("(set-logic ALL)").map_err(ill_sorted)?;
        }
        result
    }

    fn run_each(&mut self, text: &str, skips_repeats: bool, has_logic: &mut bool) -> Result<(), Error> {
        for (name, span) in named_commands(text) {
            let refused = |error| match error {
                ReadError::Timeout => Error::Unknown(INTERRUPTED.into()),
                error => Error::in_text(text, span.start, error),
            };
            match name {
                "exit" => break,
                "push" | "pop" | "reset" | "reset-assertions" => {
                    return Err(Error::at(text, span, format!("`{name}` cannot be read: call push and pop")));
                }
                "echo" | "set-info" | "set-option" => {}
                "set-logic" => *has_logic |= self.run(span.of(text)).is_ok(),
                _ if is_check(name) || only_asks(name) => {}
                _ if skips_repeats && self.is_repeated(name, span.of(text)) => {}
                _ => self.run(span.of(text)).map_err(refused)?,
            }
            self.least_sorts = LeastSorts::default();
        }
        Ok(())
    }

    /// Adds a formula to the assertions.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] unless the term is Boolean.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        let command = format!("(assert {})", self.spelling(formula)?);
        self.run(&command).map_err(ill_sorted)
    }

    /// Opens a scope.
    ///
    /// # Errors
    ///
    /// [`Error::Scope`] past the limit on open scopes.
    pub fn push(&mut self) -> Result<(), Error> {
        self.run("(push 1)").map_err(|error| Error::Scope(error.to_string()))
    }

    /// Ends the innermost scope, and takes back its assertions.
    ///
    /// ```
    /// use acx::{Answer, Error, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.push()?;
    /// solver.read("(assert (= 1 2))")?;
    /// assert_eq!(solver.check(), Answer::Unsat);
    /// solver.pop()?;
    /// assert_eq!(solver.check(), Answer::Sat);
    /// assert!(matches!(solver.pop(), Err(Error::Scope(_))));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Scope`] if none is open.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.run("(pop 1)").map_err(|error| Error::Scope(error.to_string()))
    }

    /// Runs one command that is no check or query, and adds it to the script.
    fn run(&mut self, text: &str) -> Result<(), ReadError> {
        let session = &mut self.session;
        let Some((command, span)) = session.reader.read(&mut session.terms, text, &mut 0)? else {
            return Ok(());
        };
        let text = span.of(text);
        let place = Span { start: self.script.len(), end: self.script.len() + text.len() };
        self.script.extend([text, "\n"]);
        session.run(&command, place, &self.script);
        let is_harmless = matches!(&command, Command::Declare { axioms, .. } if axioms.is_empty());
        if !is_harmless && !matches!(command, Command::SetLogic(_)) {
            (self.answer, self.evidence) = (None, Evidence::None);
        }
        let name = command_name(text);
        if name.ends_with("sort") || name.contains("datatype") {
            self.sort_declarations.extend([text, "\n"]);
        }
        if name.starts_with("declare") {
            self.declarations.insert(one_spelling(text));
        }
        Ok(())
    }

    fn is_repeated(&self, name: &str, command: &str) -> bool {
        name.starts_with("declare") && self.declarations.contains(&one_spelling(command))
    }

    fn own(&self, owner: SolverId) -> Result<(), Error> {
        if owner == self.owner || owner == SolverId::ALL { Ok(()) } else { Err(Error::OtherSolver) }
    }
}

/// A declaration with one space between its tokens, and `declare-const` written as `declare-fun`.
fn one_spelling(command: &str) -> String {
    let mut tokens = vec![];
    for (place, part) in command.split('|').enumerate() {
        if place % 2 == 1 {
            tokens.push(symbol_text(part).into_owned());
        } else {
            tokens.extend(part.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from));
        }
    }
    if tokens.len() > 3 && tokens[1] == "declare-const" {
        tokens[1] = "declare-fun".into();
        tokens.insert(3, "( )".into());
    }
    tokens.join(" ")
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let assertions = self.session.scopes.assertions().len();
        f.debug_struct("Solver").field("assertions", &assertions).finish_non_exhaustive()
    }
}
