//! The library. Each call becomes an SMT-LIB command for the same reader that `acx prove` uses, so
//! the commands so far are the problem that a certificate embeds.

mod answers;
mod build;
mod error;
mod handles;
mod questions;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rustc_hash::FxHashMap;

pub use answers::{Answer, Certificate, Completion, System};
pub use error::Error;
pub use handles::{Function, Law, Operator, Sort, Term};

use crate::deadline::Deadline;
use crate::script::Session;
use crate::syntax::{self, Command, ReadError};
use crate::term::{LeastSorts, TermId};
use answers::Evidence;
use handles::Owner;

/// Declarations, a stack of assertions, and the questions about them.
///
/// Sorts, functions and terms stay valid for as long as their solver: [`Solver::pop`] takes back
/// assertions only. A call that fails changes nothing, except as [`Solver::read`] says.
pub struct Solver {
    owner: Owner,
    session: Session,
    /// Every command that has been run, but for the checks.
    script: String,
    /// How the script refers to each term that has a handle.
    spellings: FxHashMap<TermId, String>,
    least_sorts: LeastSorts,
    timeout: Option<Duration>,
    evidence: Evidence,
}

impl Solver {
    /// A solver without declarations or assertions.
    pub fn new() -> Self {
        static SOLVERS: AtomicU64 = AtomicU64::new(1);
        let mut solver = Self {
            owner: Owner(SOLVERS.fetch_add(1, Ordering::Relaxed)),
            session: Session::new(&Deadline::default(), false),
            script: String::new(),
            spellings: FxHashMap::default(),
            least_sorts: LeastSorts::default(),
            timeout: None,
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

    /// Takes the declarations, definitions and assertions of an SMT-LIB text, which is also the way
    /// to records, subsorts and overloading. Checks, queries and options in it are passed over.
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
    /// [`Error::Text`] for a faulty command, and for `push`, `pop` and the resets. The commands before
    /// it stay in force.
    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        let text = syntax::decode(text.into());
        for (name, span) in crate::script::named_commands(&text) {
            let refused = |error| Error::in_text(&text, span.start, error);
            match name {
                "exit" => break,
                "push" | "pop" | "reset" | "reset-assertions" => {
                    return Err(Error::at(
                        &text,
                        span,
                        format!("`{name}` cannot be read: call push and pop"),
                    ));
                }
                "check-sat" | "check-sat-assuming" | "echo" | "set-info" | "set-logic" | "set-option" => {}
                _ if name.starts_with("get-") => {}
                _ => self.run(span.of(&text)).map_err(refused)?,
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
        self.run(&command).map_err(|error| Error::IllSorted(error.to_string()))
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
        session.run(&command, span, text);
        if !matches!(command, Command::Declare { axioms, .. } if axioms.is_empty()) {
            self.evidence = Evidence::None;
        }
        self.script.extend([span.of(text), "\n"]);
        Ok(())
    }

    fn own(&self, owner: Owner) -> Result<(), Error> {
        if owner == self.owner || owner == Owner::ALL { Ok(()) } else { Err(Error::OtherSolver) }
    }

    fn spelling(&self, term: Term) -> Result<&str, Error> {
        self.own(term.owner)?;
        self.spellings.get(&term.id).map(String::as_str).ok_or(Error::OtherSolver)
    }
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
