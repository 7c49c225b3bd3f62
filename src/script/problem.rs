//! A script read as one set of assertions, for the commands that are not a dialogue.

use super::commands::{command_name, new_reader};
use super::session::stated_status;
use super::{Assertion, Commands, Scopes};
use crate::deadline::Deadline;
use crate::syntax::{Command, ReadError, Reader, Span};
use crate::term::Terms;

/// The names and assertions at one check of a script.
pub struct Problem {
    pub terms: Terms,
    pub reader: Reader,
    /// Those in force, and then the assumptions.
    pub assertions: Vec<Assertion>,
    /// What the last `:status` says, if it is `sat` or `unsat`.
    pub status: Option<&'static str>,
    /// Each with the number of scopes around it, unless it is global.
    sort_declarations: Vec<(Span, Option<u64>)>,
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
            sort_declarations: vec![],
            scopes: Scopes::default(),
            commands: Commands::with_exact_scopes(),
        }
    }

    /// Moves to the next check and gives its place, or moves to the end of the script.
    pub fn advance(&mut self, text: &str) -> Result<Option<Span>, ReadError> {
        while let Some((command, span)) = self.commands.next(&mut self.reader, &mut self.terms, text)? {
            self.scopes.apply(&command, span);
            self.take_note(&command, span, text);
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

    fn take_note(&mut self, command: &Command, span: Span, text: &str) {
        match command {
            Command::SetInfo { keyword, value } if keyword == ":status" => self.status = stated_status(value),
            Command::Declare { is_global, .. } if declares_sorts(span.of(text)) => {
                self.sort_declarations.push((span, (!is_global).then(|| self.scopes.levels())));
            }
            Command::Pop(_) => {
                let levels = Some(self.scopes.levels());
                self.sort_declarations.retain(|&(_, level)| level <= levels);
            }
            Command::ResetAssertions => self.sort_declarations.retain(|(_, level)| level.is_none()),
            Command::Reset => self.sort_declarations.clear(),
            _ => {}
        }
    }

    /// The commands in scope that declare, define or order sorts.
    pub fn sort_declarations(&self) -> impl Iterator<Item = Span> {
        self.sort_declarations.iter().map(|&(span, _)| span)
    }
}

fn declares_sorts(command: &str) -> bool {
    let name = command_name(command);
    name.ends_with("sort") || name.contains("datatype")
}
