//! The assertions in force, under `push`, `pop` and the resets.

use crate::solver::Solver;
use crate::syntax::{Command, Span};
use crate::term::TermId;

#[derive(Clone, Debug)]
pub struct Assertion {
    pub term: TermId,
    pub name: Option<Box<str>>,
    /// The command that made it.
    pub span: Span,
}

/// One `push`, however many levels it opens.
struct Scope {
    levels: u32,
    assertions: usize,
    global_axioms: usize,
}

#[derive(Default)]
pub struct Scopes {
    /// Told of every change, if there is one.
    pub solver: Option<Solver>,
    assertions: Vec<Assertion>,
    /// The laws of global declarations, which are asserted again when their scope ends.
    global_axioms: Vec<Assertion>,
    open: Vec<Scope>,
}

impl Scopes {
    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub fn levels(&self) -> u64 {
        self.open.iter().map(|scope| u64::from(scope.levels)).sum()
    }

    /// Whether the command is one that changes the assertions or their scopes.
    pub fn apply(&mut self, command: &Command, span: Span) -> bool {
        match command {
            Command::Declare { axioms, is_global } if !axioms.is_empty() => {
                for &term in axioms {
                    let axiom = Assertion { term, name: None, span };
                    self.global_axioms.extend(is_global.then(|| axiom.clone()));
                    self.assert(axiom);
                }
            }
            Command::Assert { term, name } => {
                self.assert(Assertion { term: *term, name: name.as_deref().map(Box::from), span });
            }
            Command::Push(levels) => self.push(*levels),
            Command::Pop(levels) => self.pop(*levels),
            Command::Reset => {
                self.clear();
                self.global_axioms.clear();
            }
            Command::ResetAssertions => {
                self.clear();
                self.restore_global_axioms(0);
            }
            _ => return false,
        }
        true
    }

    fn assert(&mut self, assertion: Assertion) {
        if let Some(solver) = &mut self.solver {
            solver.assert(assertion.term);
        }
        self.assertions.push(assertion);
    }

    fn push(&mut self, levels: u32) {
        if levels > 0 {
            let (assertions, global_axioms) = (self.assertions.len(), self.global_axioms.len());
            self.open.push(Scope { levels, assertions, global_axioms });
            self.solver.iter_mut().for_each(Solver::push);
        }
    }

    fn pop(&mut self, mut levels: u32) {
        let mut kept_axioms = self.global_axioms.len();
        let mut reopened = 0;
        while levels > 0
            && let Some(scope) = self.open.pop()
        {
            self.solver.iter_mut().for_each(Solver::pop);
            self.assertions.truncate(scope.assertions);
            kept_axioms = scope.global_axioms;
            reopened = scope.levels.saturating_sub(levels);
            levels = levels.saturating_sub(scope.levels);
        }
        self.restore_global_axioms(kept_axioms);
        self.push(reopened);
    }

    fn clear(&mut self) {
        self.assertions.clear();
        self.open.clear();
        self.solver = self.solver.take().map(|_| Solver::default());
    }

    fn restore_global_axioms(&mut self, first: usize) {
        for place in first..self.global_axioms.len() {
            self.assert(self.global_axioms[place].clone());
        }
    }
}
