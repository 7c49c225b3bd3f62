//! Replays the certificates of the acx solver without the solver.
//!
//! docs/certificate.md is the specification. In reading order: `reader` makes `term`s of the problem,
//! `laws` finds what they state, and `context` adds a claim's own terms. Then `derivation` checks an
//! `Unsat` claim, `model` a `Sat` claim and `system` a `Convergent` one.
//!
//! ```
//! let error = acx_check::verify(b"(check-sat)", None).unwrap_err();
//! assert!(error.to_string().starts_with("not a certificate"));
//! ```

#![forbid(unsafe_code)]

/// Fails with a reason.
macro_rules! bail {
    ($($reason:tt)+) => { return Err(format!($($reason)+)) };
}

/// States a condition, and the reason to give if it fails.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => { if !$condition { bail!($($reason)+) } };
}

mod context;
mod derivation;
#[doc(hidden)]
pub mod format;
mod laws;
mod limits;
mod linear;
mod model;
mod number;
mod outcome;
mod product;
mod reader;
mod rewriting;
mod signature;
mod sort;
mod system;
mod table;
mod term;

pub use format::{FormatError, is_certificate};
pub use outcome::{Error, Rejection, Rules, Verified};

use format::{Certificate, Claim};
use term::{Term, Terms};

type Result<T, E = String> = std::result::Result<T, E>;

/// Replays a certificate, and gives one result for each of its claims, in order.
///
/// With `problem`, the bytes of an SMT-LIB file, the certificate must be about that file.
pub fn verify(certificate: &[u8], problem: Option<&[u8]>) -> Result<Vec<Result<Verified, Rejection>>, Error> {
    let allowance = certificate.len().saturating_mul(10);
    let certificate = Certificate::from_bytes(certificate).map_err(Error::Format)?;
    if problem.is_some_and(|file| !reader::is_text_of(&certificate.problem, file)) {
        return Err(Error::OtherProblem);
    }
    let mut script = reader::Script::new(&certificate.problem)?;
    script.terms().allowance = allowance;
    let (mut results, mut checks) = (Vec::new(), 0);
    while let Some(assertions) = script.next_check()? {
        if let Some(claim) = certificate.claims.get(checks) {
            // Each claim has a budget of its own, but what it leaves in memory counts toward the problem's.
            let terms = script.terms();
            let has_room = terms.expand(0).map_err(Rejection::of_claim);
            let (expansion, size) = (std::mem::take(&mut terms.expansion), terms.size());
            results.push(has_room.and_then(|()| verify_claim(terms, &assertions, claim)));
            terms.expansion = expansion + (terms.size() - size);
        }
        checks += 1;
    }
    if certificate.claims.len() != checks {
        return Err(Error::ClaimCount { claims: certificate.claims.len(), checks });
    }
    Ok(results)
}

fn verify_claim(terms: &mut Terms, assertions: &[Term], claim: &Claim) -> Result<Verified, Rejection> {
    match claim {
        Claim::Unknown { reason } => Err(Rejection::Unknown(reason.clone())),
        Claim::Unsat(derivation) => {
            derivation::refute(terms, assertions, derivation).map(|()| Verified::Unsat)
        }
        Claim::Sat(model) => {
            model::satisfy(terms, assertions, model).map(|()| Verified::Sat).map_err(Rejection::of_claim)
        }
        Claim::Convergent(system) => system::verify(terms, assertions, system).map(Verified::Convergent),
    }
}
