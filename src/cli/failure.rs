//! Exit codes, and errors as the user sees them.

use std::path::Path;
use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

use super::printable::printable;
use crate::syntax::Span;

/// How many characters of a long line are shown on each side of an error.
const CONTEXT: usize = 60;

/// The later one wins when a run has several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    #[default]
    Ran = 0,
    Contradicted = 1,
    BadInput = 2,
    /// What a shell reports for a program that `SIGPIPE` ends.
    ClosedPipe = 141,
}

#[derive(Debug)]
pub enum Failure {
    Error {
        /// `FILE:LINE:COLUMN`, and the line with the place marked below it.
        place: Option<(String, [String; 2])>,
        cause: String,
    },
    /// Nobody reads the output any more, so there is nothing to say.
    ClosedPipe,
}

impl Failure {
    pub fn new(cause: impl Into<String>) -> Self {
        Self::Error { place: None, cause: cause.into() }
    }

    /// `action` is what could not be done, such as `read`.
    pub fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot {action} {}: {error}", path.display()))
    }

    pub fn at(name: &str, text: &str, span: Span, cause: impl Into<String>) -> Self {
        Self::Error { place: Some((place(name, text, span), excerpt(text, span))), cause: cause.into() }
    }
}

/// On one line, without the excerpt.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Error { place: Some((place, _)), cause } => write!(f, "{place}: {cause}"),
            Self::Error { place: None, cause } => f.write_str(cause),
            Self::ClosedPipe => f.write_str("the output is closed"),
        }
    }
}

pub fn place(name: &str, text: &str, span: Span) -> String {
    let (line, column) = span.position(text);
    format!("{name}:{line}:{column}")
}

fn excerpt(text: &str, span: Span) -> [String; 2] {
    let before = text[..span.start].rsplit('\n').next().unwrap_or_default();
    let after = text[span.start..].split('\n').next().unwrap_or_default();
    let start = before.char_indices().nth_back(CONTEXT).map_or(0, |(at, cut)| at + cut.len_utf8());
    let end = after.char_indices().nth(CONTEXT).map_or(after.len(), |(at, _)| at);
    let shown = |part: &str| printable(&part.replace('\t', " ")).into_owned();
    let dots = |is_cut: bool| if is_cut { "..." } else { "" };
    let lead = format!("{}{}", dots(start > 0), shown(&before[start..]));
    let marked = shown(&after[..end.min(span.end - span.start)]);
    [
        format!("{lead}{}{}", shown(&after[..end]), dots(end < after.len())),
        " ".repeat(lead.width()) + &"^".repeat(marked.width().max(1)),
    ]
}
