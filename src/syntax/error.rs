//! Places in a text, and what is wrong there.

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    /// The line and column of the start, both from 1. Columns count characters.
    pub fn position(self, text: &str) -> (usize, usize) {
        let before = &text[..self.start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct SyntaxError {
    pub span: Span,
    pub cause: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    /// Boxed, so that the results of the lexer stay small.
    #[error(transparent)]
    Syntax(Box<SyntaxError>),
    #[error("timeout")]
    Timeout,
}

pub(super) type Read<T> = Result<T, ReadError>;

#[cold]
pub(super) fn error(span: Span, cause: impl Into<String>) -> ReadError {
    ReadError::Syntax(Box::new(SyntaxError { span, cause: cause.into() }))
}

/// Returns an error at a span, with a formatted cause.
macro_rules! fail {
    ($span:expr, $($cause:tt)+) => {
        return Err($crate::syntax::error::error($span, format!($($cause)+)))
    };
}

pub(super) use fail;
