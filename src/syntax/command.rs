//! What a command asks of the caller, once the reader has dealt with names and sorts.

use super::Span;
use crate::term::TermId;

/// A term with its place in the text, for answers that quote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    pub term: TermId,
    pub span: Span,
}

/// Keywords come with their colon. Values come as written, and are empty if there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// Any declaration or definition. The `axioms` are its shorthand laws, or the equations of a
    /// recursive definition. If `is_global`, they outlive `pop` and `reset-assertions`.
    Declare {
        axioms: Vec<TermId>,
        is_global: bool,
    },
    /// `name` is that of a `:named` around the whole assertion, without bars.
    Assert {
        term: TermId,
        name: Option<String>,
    },
    /// `check-sat`, or `check-sat-assuming`.
    Check {
        assumptions: Vec<Written>,
    },
    Push(u32),
    /// Never more than are open.
    Pop(u32),
    Reset,
    ResetAssertions,
    SetLogic(String),
    SetInfo {
        keyword: String,
        value: String,
    },
    /// The reader has already acted on `:global-declarations`.
    SetOption {
        keyword: String,
        value: String,
    },
    GetInfo(String),
    GetOption(String),
    GetValue(Vec<Written>),
    /// Z3's `eval`, which gives the value alone.
    Eval(Written),
    GetModel,
    GetUnsatCore,
    GetUnsatAssumptions,
    /// Another command that only asks, by its name.
    GetOther(String),
    /// The string literal, with its quotes.
    Echo(String),
    Exit,
}
