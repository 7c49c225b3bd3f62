//! The commands of a whole file. No check is handed out before the file is known to be good.

use std::collections::VecDeque;

use crate::deadline::Deadline;
use crate::syntax::{Command, ReadError, Reader, Span, Splitter};
use crate::term::Terms;

#[derive(Default)]
pub struct Commands {
    offset: usize,
    /// What follows the first check, once it has been read.
    ahead: VecDeque<(Command, Span)>,
    is_validated: bool,
    has_ended: bool,
    needs_scopes: bool,
}

impl Commands {
    /// For a caller that looks at the reader's names at a check, and not only at the terms.
    pub fn with_exact_scopes() -> Self {
        Self { needs_scopes: true, ..Self::default() }
    }

    /// The next command before `exit`. Every call must get the same reader, terms and text.
    pub fn next(
        &mut self,
        reader: &mut Reader,
        terms: &mut Terms,
        text: &str,
    ) -> Result<Option<(Command, Span)>, ReadError> {
        if let Some(command) = self.ahead.pop_front() {
            return Ok(Some(command));
        }
        let command = self.read(reader, terms, text)?;
        if !self.is_validated && matches!(command, Some((Command::Check { .. }, _))) {
            self.read_ahead(reader, terms, text)?;
        }
        Ok(command)
    }

    fn read(
        &mut self,
        reader: &mut Reader,
        terms: &mut Terms,
        text: &str,
    ) -> Result<Option<(Command, Span)>, ReadError> {
        if self.has_ended {
            return Ok(None);
        }
        let command = reader.read(terms, text, &mut self.offset)?;
        self.has_ended = matches!(command, None | Some((Command::Exit, _)));
        Ok(command)
    }

    /// Terms outlive their scope, so commands can wait their turn. Names and subsorts do not: if they
    /// matter and change, the file is read again, which gives every term the id that it had.
    fn read_ahead(&mut self, reader: &mut Reader, terms: &mut Terms, text: &str) -> Result<(), ReadError> {
        let first_check = self.offset;
        let (mut is_scope_changed, mut is_stale) = (false, false);
        let mut scope_matters = self.needs_scopes || !terms.signature.subsorts().is_empty();
        let mut has_model_query = false;
        while let Some((command, span)) = self.read(reader, terms, text)? {
            use Command::{Declare, GetModel, Pop, Reset, ResetAssertions};
            let changes_scope = matches!(command, Declare { .. } | Pop(_) | Reset | ResetAssertions);
            is_scope_changed |= changes_scope;
            scope_matters |= !terms.signature.subsorts().is_empty();
            has_model_query |= command == GetModel;
            is_stale |= (is_scope_changed && scope_matters) || (changes_scope && has_model_query);
            self.ahead.push_back((command, span));
        }
        self.is_validated = true;
        if is_stale {
            (*reader, *terms) = (new_reader(&reader.deadline), Terms::default());
            *self = Self { is_validated: true, ..Self::default() };
            while self.offset < first_check && self.read(reader, terms, text)?.is_some() {}
        }
        Ok(())
    }
}

pub(super) fn new_reader(deadline: &Deadline) -> Reader {
    let mut reader = Reader::default();
    reader.deadline = deadline.clone();
    reader
}

/// The name and place of each command, found without reading it. The last is whatever follows the last
/// whole command, and has no name.
pub fn named_commands(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let (mut splitter, mut start) = (Splitter::default(), 0);
    std::iter::from_fn(move || splitter.next_end(text)).map(Some).chain([None]).map(move |end| {
        let end_or_last = end.unwrap_or(text.len());
        let span =
            Span { start: end_or_last - skip_blanks(&text[start..end_or_last]).len(), end: end_or_last };
        start = span.end;
        (end.map_or("", |_| command_name(span.of(text))), span)
    })
}

/// The number of checks before `exit`, in a text that has not been read.
pub fn count_checks(text: &str) -> usize {
    let names = named_commands(text).map(|(name, _)| name).take_while(|&name| name != "exit");
    names.filter(|&name| name.starts_with("check-sat")).count()
}

/// Comments are blank too.
fn skip_blanks(mut text: &str) -> &str {
    while let Some(comment) = text.trim_ascii_start().strip_prefix(';') {
        text = comment.split_once('\n').map_or("", |(_, rest)| rest);
    }
    text.trim_ascii_start()
}

/// Empty unless the first token is `(`.
pub fn command_name(command: &str) -> &str {
    let inside = skip_blanks(command).strip_prefix('(').map_or("", skip_blanks);
    inside
        .split(|next: char| next.is_ascii_whitespace() || "();|\"".contains(next))
        .next()
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::count_checks;

    #[test]
    fn checks_in_comments_strings_and_after_exit_are_not_counted() {
        let text = "; (check-sat)\n(echo \"(check-sat)\")( ; here\n check-sat)\n\
                    (check-sat-assuming (p))(exit)(check-sat)";
        assert_eq!(count_checks(text), 2);
    }
}
