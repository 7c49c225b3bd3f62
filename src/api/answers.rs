//! What a solver answers.

use std::fmt;

use acx_check::Verified;
use acx_check::format::EncodedClaim;

use super::Error;
use crate::convergent;
use crate::script::system_lines;

/// Whether the assertions have a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They have one.
    Sat,
    /// They have none.
    Unsat,
    /// The solver gave up, for this reason, which is `timeout` if the time ran out, and `interrupted` after
    /// [`Interrupt::raise`](crate::Interrupt::raise).
    Unknown(String),
}

/// What completion makes of the equations.
#[derive(Clone, Debug)]
pub enum Completion {
    /// Their reduced convergent system.
    Convergent(System),
    /// They have no model.
    Unsat,
    /// The solver gave up, for this reason, which is `timeout` if the time ran out, and `interrupted` after
    /// [`Interrupt::raise`](crate::Interrupt::raise).
    Unknown(String),
}

/// A reduced convergent system, with terms in SMT-LIB syntax. It prints as `acx complete` does.
#[derive(Clone, Debug)]
pub struct System {
    pub(super) system: convergent::System,
    pub(super) left_aside: usize,
}

impl System {
    /// The left and the right side of each rule.
    pub fn rules(&self) -> impl Iterator<Item = (&str, &str)> {
        self.system.rules.iter().map(|(left, right)| (left.as_str(), right.as_str()))
    }

    /// Each new constant in the rules, with the term that it stands for.
    pub fn names(&self) -> impl Iterator<Item = (&str, &str)> {
        self.system.names.iter().map(|name| (name.name.as_str(), name.stands_for.as_str()))
    }

    /// How many assertions say more than the equations and laws that the system is for.
    pub fn left_aside(&self) -> usize {
        self.left_aside
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        system_lines(&self.system).try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// The evidence for one answer, with the problem that it is about.
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate(pub(super) Vec<u8>);

impl Certificate {
    /// The content of a file that `acx-check` and `acx show` read.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Replays the certificate with the checker, which shares no reasoning with the solver.
    ///
    /// # Errors
    ///
    /// [`Error::Rejected`], which would be a bug in acx.
    pub fn verify(&self) -> Result<Verified, Error> {
        let mut verdicts =
            acx_check::verify(&self.0, None).map_err(|error| Error::Rejected(error.to_string()))?;
        verdicts
            .pop()
            .ok_or(Error::NoCertificate)?
            .map_err(|rejection| Error::Rejected(rejection.to_string()))
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Certificate({} bytes)", self.0.len())
    }
}

/// Where the claim for the last definite answer is.
pub(super) enum Evidence {
    None,
    /// A check's claim is made only when it is asked for.
    InSolver,
    Claim(EncodedClaim),
}

/// What the evidence is about.
pub(super) enum Question {
    /// The script so far, and a check under the assumptions that are spelt so.
    Check(Vec<String>),
    Script(String),
}

impl Question {
    pub fn problem(&self, script: &str) -> String {
        match self {
            Self::Check(assumptions) if assumptions.is_empty() => format!("{script}(check-sat)\n"),
            Self::Check(assumptions) => format!("{script}(check-sat-assuming ({}))\n", assumptions.join(" ")),
            Self::Script(whole) => whole.clone(),
        }
    }
}
