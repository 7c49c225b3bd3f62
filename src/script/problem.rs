//! A script read as one set of assertions, for the commands that are not a dialogue.

use super::commands::new_reader;
use super::session::stated_status;
use super::{Assertion, Commands, Scopes};
use crate::deadline::Deadline;
use crate::syntax::{Command, ReadError, Reader, Span};
use crate::term::{TermId, Terms};

/// The names and assertions at one check of a script.
pub struct Problem {
    pub terms: Terms,
    pub reader: Reader,
    /// Those in force, and then the assumptions.
    pub assertions: Vec<Assertion>,
    /// What the last `:status` says, if it is `sat` or `unsat`.
    pub status: Option<&'static str>,
    scopes: Scopes,
    commands: Commands,
}

impl Problem {
    /// Stands before the first command.
    pub fn new(deadline: &Deadline) -> Self {
        Self {
            terms: Terms::default(),
            reader: new_reader(deadline),
            assertions: vec![],
            status: None,
            scopes: Scopes::default(),
            commands: Commands::with_exact_scopes(),
        }
    }

    /// Moves to the next check and gives its place, or moves to the end of the script.
    pub fn advance(&mut self, text: &str) -> Result<Option<Span>, ReadError> {
        while let Some((command, span)) = self.commands.next(&mut self.reader, &mut self.terms, text)? {
            self.scopes.apply(&self.terms, &command, span);
            if let Command::SetInfo { keyword, value } = &command
                && keyword == ":status"
            {
                self.status = stated_status(value);
            }
            if let Command::Check { assumptions } = command {
                let assumed =
                    assumptions.iter().map(|it| Assertion { term: it.term, name: None, span: it.span });
                self.assertions = self.scopes.assertions().iter().cloned().chain(assumed).collect();
                return Ok(Some(span));
            }
        }
        self.assertions = self.scopes.assertions().to_vec();
        Ok(None)
    }

    pub fn formulas(&self) -> Vec<TermId> {
        self.assertions.iter().map(|assertion| assertion.term).collect()
    }
}
