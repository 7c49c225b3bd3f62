//! Reads SMT-LIB 2.6, one command at a time, straight from the tokens into sort-checked terms.
//!
//! docs/reading.md says which terms a text becomes.

mod annotations;
mod apply;
mod binders;
mod builtin;
mod commands;
mod datatype_terms;
mod datatypes;
mod declare;
mod dialect;
mod foreign;
mod key;
mod lexer;
mod literals;
mod logic;
mod names;
mod outline;
mod parser;
mod plain;
mod refused;
mod scope;
mod shorthands;
mod sorts;
mod split;
mod standard;
mod subsorts;
mod term;
mod theory_sorts;
mod well_founded;
mod words;

pub use outline::{outline, without_layout};
pub use split::Splitter;
pub use standard::spell_out;
pub use words::{is_check, only_asks};

use self::lexer::{Lexer, TokenKind};
use self::parser::Parser;
use super::error::error;
use super::{Command, ReadError, Span, limits};
use crate::deadline::Deadline;
use crate::term::{SortId, SymbolId, TermId, Terms};

/// The names in scope. Every call must get the same `Terms`.
#[derive(Default)]
pub struct Reader {
    /// A read that is still running then ends with [`ReadError::Timeout`].
    pub deadline: Deadline,
    scope: scope::Scope,
    sorts: sorts::SortTable,
    instances: parser::SymbolInstances,
    stacks: term::Stacks,
    /// How many terms and arguments substitution has gone through.
    expanded: usize,
    /// Counts steps between looks at the clock.
    steps: u32,
    /// How often an `Int` has been taken for a `Real`.
    conversions: u64,
    /// If wanted, where each application `(f a b c ...)` of a binary symbol starts, and its arity.
    flat_applications: Option<Vec<(usize, usize)>>,
}

impl Reader {
    /// Reads the first command at or after `offset`, and moves `offset` past it. `None` is the end of
    /// the text. After an error, the reader and `offset` are as before.
    pub fn read(
        &mut self,
        terms: &mut Terms,
        text: &str,
        offset: &mut usize,
    ) -> Result<Option<(Command, Span)>, ReadError> {
        let mut lexer = Lexer { text, offset: *offset };
        limits::TEXT.check(text.len(), lexer.since(*offset))?;
        if lexer.peek().is_none() {
            *offset = lexer.offset;
            return Ok(None);
        }
        let before = self.scope.checkpoint();
        let mut parser = Parser { lexer, terms, reader: self };
        match parser.command() {
            Ok(command) => {
                *offset = parser.lexer.offset;
                Ok(Some((command, parser.lexer.since(lexer.offset))))
            }
            Err(fault) => {
                self.abandon(terms, before);
                Err(unclosed(lexer, &fault).or_else(|| refused::syntax(lexer, &fault)).unwrap_or(fault))
            }
        }
    }

    /// Reads a text that is one term, over the names in scope.
    pub fn read_term(&mut self, terms: &mut Terms, text: &str) -> Result<TermId, ReadError> {
        limits::TEXT.check(text.len(), Span::default())?;
        let before = self.scope.checkpoint();
        let mut parser = Parser { lexer: Lexer { text, offset: 0 }, terms, reader: self };
        let term =
            parser.term().and_then(|term| parser.lexer.expect(TokenKind::End, "one term only").map(|_| term));
        self.abandon(terms, before);
        self.scope.has_read_term |= term.is_ok();
        term.map_err(|fault| refused::syntax(Lexer { text, offset: 0 }, &fault).unwrap_or(fault))
    }

    /// Reads the sort at the start of a text.
    pub fn read_sort(&mut self, terms: &mut Terms, text: &str) -> Result<SortId, ReadError> {
        Parser { lexer: Lexer { text, offset: 0 }, terms, reader: self }.sort()
    }

    /// The declared symbols in scope, in the order of declaration.
    pub fn declared_symbols(&self) -> Vec<SymbolId> {
        let names = &self.scope.names;
        let mut symbols: Vec<_> = names.ids().flat_map(|name| names[name].symbols()).copied().collect();
        symbols.sort_unstable();
        symbols
    }

    /// Whether a declared or defined function in scope has this name.
    pub fn has_function(&self, name: &str) -> bool {
        self.scope.names.find(name).is_some_and(|name| self.scope.names[name].has_function())
    }

    fn abandon(&mut self, terms: &mut Terms, before: scope::Checkpoint) {
        self.scope.unbind(0);
        self.scope.restore(terms, before);
        self.stacks = term::Stacks::default();
    }
}

/// A missing `)` shows only at the next command or at the end, but the user must look where it began.
fn unclosed(mut command: Lexer, fault: &ReadError) -> Option<ReadError> {
    let ReadError::Syntax(fault) = fault else { return None };
    let found = command.text.get(fault.span.start..fault.span.end)?;
    let is_symptom = matches!(found, "" | "(") || words::commands().any(|name| name == found);
    let first = command.next().ok()?;
    (is_symptom && first.kind == TokenKind::Open && command.skip_list() == Ok(false))
        .then(|| error(first.span, "this `(` is never closed: a `)` is missing"))
}
