//! Why a call fails.

use crate::syntax::{self, ReadError, Span};

/// Why a call fails. The strings are for people, and their wording may change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This name is taken or reserved, or SMT-LIB cannot spell it.
    #[error("the name {0:?} is taken or reserved, or SMT-LIB cannot spell it")]
    Name(String),
    /// The arguments do not fit a symbol, a law does not fit its function, or an assertion is no formula.
    #[error("{0}")]
    IllSorted(String),
    /// A text in SMT-LIB is at fault.
    #[error("{line}:{column}: {cause}")]
    Text {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A sort, function or term belongs to another solver.
    #[error("the sort, function or term belongs to another solver")]
    OtherSolver,
    /// A scope cannot be opened or ended.
    #[error("{0}")]
    Scope(String),
    /// There is no model, or it gives the term no value.
    #[error("{0}")]
    NoValue(String),
    /// The assertions as they stand have not been found unsatisfiable.
    #[error("there is no core: the assertions as they stand have not been found unsatisfiable")]
    NoCore,
    /// The term is Boolean or outside the theories, or the equations are inconsistent.
    #[error("{0}")]
    NoNormalForm(String),
    /// Completion or reading gave up, for this reason.
    #[error("unknown: {0}")]
    Unknown(String),
    /// No question has had a definite answer since the assertions last changed.
    #[error("there is no certificate: the assertions as they stand have no definite answer")]
    NoCertificate,
    /// The text of a term would be longer than 256 MiB.
    #[error("the text of a term is past the limit of 256 MiB")]
    TooLong,
    /// The checker does not accept a certificate, for this reason.
    #[error("the certificate is rejected: {0}")]
    Rejected(String),
}

impl Error {
    pub(super) fn at(text: &str, span: Span, cause: String) -> Self {
        let (line, column) = span.position(text);
        Self::Text { line, column, cause }
    }

    /// The reader was given `text` from `offset` on.
    pub(super) fn in_text(text: &str, offset: usize, error: ReadError) -> Self {
        let start = offset + if let ReadError::Syntax(error) = &error { error.span.start } else { 0 };
        Self::at(text, Span { start, end: start }, error.to_string())
    }
}

pub(super) fn ill_sorted(error: ReadError) -> Error {
    Error::IllSorted(error.to_string())
}

/// A caller's text, decoded as a file is.
pub(super) fn decoded(text: impl AsRef<[u8]>) -> Result<String, Error> {
    let (text, checked) = syntax::decode_script(text.as_ref().into());
    checked.map_err(|error| Error::in_text(&text, 0, error)).map(|()| text)
}
