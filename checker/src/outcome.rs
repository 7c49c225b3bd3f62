//! What the checker answers.

use std::fmt;

use crate::format::FormatError;

/// A claim that holds. It prints as `unsat`, `sat` or `convergent`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verified {
    /// The assertions have no model.
    Unsat,
    /// The assertions have a model.
    Sat,
    /// The rules are a convergent system for the problem's equations.
    Convergent(Rules),
}

/// A verified rewrite system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    pub(crate) text: Option<String>,
    pub(crate) left_aside: usize,
}

impl Rules {
    /// The names and the rules, one a line; `None` if they are too long to write out, or if the
    /// problem's own names would make the text mean something else.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// How many assertions say more than the equations and laws that the system is for.
    pub fn left_aside(&self) -> usize {
        self.left_aside
    }
}

/// Why a claim is not verified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The solver gave no answer, for this reason.
    Unknown(String),
    /// The evidence does not hold.
    Invalid {
        /// The step at fault, if it is a step.
        step: Option<usize>,
        /// The condition that fails.
        reason: String,
    },
}

impl Rejection {
    /// A fault that is not that of one step.
    pub(crate) fn of_claim(reason: String) -> Self {
        Self::Invalid { step: None, reason }
    }
}

/// Why no claim of a certificate could be looked at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are no certificate.
    Format(FormatError),
    /// The certificate is about another problem than the one given.
    OtherProblem,
    /// The certificate's problem cannot be read.
    Problem {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// There is not one claim for each check.
    ClaimCount {
        /// The claims in the certificate.
        claims: usize,
        /// The checks in its problem.
        checks: usize,
    },
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Unsat => "unsat",
            Self::Sat => "sat",
            Self::Convergent(_) => "convergent",
        })
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unknown(reason) => write!(f, "the solver's answer is unknown: {reason}"),
            Self::Invalid { step: Some(step), reason } => write!(f, "step {step}: {reason}"),
            Self::Invalid { step: None, reason } => f.write_str(reason),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Format(error) => error.fmt(f),
            Self::OtherProblem => write!(f, "the certificate is about another problem"),
            Self::Problem { line, column, cause } => {
                write!(f, "line {line}, column {column} of the certificate's problem: {cause}")
            }
            Self::ClaimCount { claims, checks } => {
                write!(f, "the certificate has {claims} claim(s) for {checks} check(s)")
            }
        }
    }
}

impl std::error::Error for Rejection {}

impl std::error::Error for Error {}
