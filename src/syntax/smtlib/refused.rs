//! What other solvers read and acx does not. An error names such a construct, and not its symptom.

use super::lexer::{Lexer, TokenKind};
use crate::syntax::error::error;
use crate::syntax::{ReadError, Span};

const COMMANDS: &str = "declare-codatatype declare-codatatypes declare-sort-parameter declare-type-var \
    declare-heap declare-rel declare-var rule query synth-fun";

const ROUNDING_MODES: &str = "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway \
    roundTowardPositive roundTowardNegative roundTowardZero";

pub fn is_command(name: &str) -> bool {
    COMMANDS.split(' ').any(|command| command == name)
}

/// The construct to which an undeclared name belongs.
pub fn construct_of(name: &str) -> Option<&'static str> {
    match name {
        "lambda" => Some("`lambda`"),
        _ if name == "fp"
            || name.starts_with("fp.")
            || ROUNDING_MODES.split(' ').any(|mode| mode == name) =>
        {
            Some("the operations of floating point")
        }
        _ => None,
    }
}

/// The error for a construct with a syntax of its own, if that is where reading from `lexer` has failed.
pub fn syntax(mut lexer: Lexer, fault: &ReadError) -> Option<ReadError> {
    let ReadError::Syntax(fault) = fault else { return None };
    let mut before = [Span::default(); 3];
    let found = loop {
        let token = lexer.next().ok()?;
        if token.span.start >= fault.span.start || token.kind == TokenKind::End {
            break token;
        }
        before = [before[1], before[2], token.span];
    };
    let (span, construct) = match before.map(|span| span.of(lexer.text)) {
        ["(", "lambda", "("] if found.kind == TokenKind::Open => (before[1], "`lambda`"),
        ["(", "_", "map"] => (before[2], "`(_ map f)`"),
        ["(", "_", "as-array"] => (before[2], "`(_ as-array f)`"),
        ["(", "_", "update" | "update-field"] => (before[2], "the update of a field"),
        _ => return None,
    };
    Some(error(span, format!("acx does not read {construct}")))
}
