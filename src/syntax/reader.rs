//! Reads SMT-LIB commands, one at a time.

use super::error::error;
use super::{Command, ReadError, Span};
use crate::deadline::Deadline;
use crate::term::{SymbolId, TermId, Terms};

/// The names in scope. Every call must get the same `Terms`.
#[derive(Default)]
pub struct Reader {
    /// A read that is still running then ends with [`ReadError::Timeout`].
    pub deadline: Deadline,
}

impl Reader {
    /// Reads the first command at or after `offset`, and moves `offset` past it. `None` is the end of
    /// the text. After an error, the reader and `offset` are as before.
    pub fn read(
        &mut self,
        _terms: &mut Terms,
        _text: &str,
        _offset: &mut usize,
    ) -> Result<Option<(Command, Span)>, ReadError> {
        Ok(None)
    }

    /// Reads a text that is one term, over the names in scope.
    pub fn read_term(&mut self, _terms: &mut Terms, _text: &str) -> Result<TermId, ReadError> {
        Err(error(Span::default(), "expected a term"))
    }

    /// The declared symbols in scope, in the order of declaration.
    pub fn declared_symbols(&self) -> Vec<SymbolId> {
        vec![]
    }

    /// Whether a declared or defined function in scope has this name.
    pub fn has_function(&self, _name: &str) -> bool {
        false
    }
}
