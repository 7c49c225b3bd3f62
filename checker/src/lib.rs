//! Replays the certificates of the acx solver without the solver.
//!
//! docs/certificate.md is the specification. In reading order: `reader` makes terms of the problem, `kernel`
//! holds them and the rules of inference, `theories` has a file for each theory, and `claims` hands them
//! the evidence. `upgrade` reads older formats, and `inspect` shows a proof to other programs: neither is trusted.
//!
//! ```
//! let error = acx_check::verify(b"(check-sat)", None).unwrap_err();
//! assert!(error.to_string().starts_with("not a certificate"));
//! ```

#![forbid(unsafe_code)]

/// Fails with a reason.
macro_rules! bail {
    ($($reason:tt)+) => { return Err($crate::reason(format_args!($($reason)+))) };
}

/// States a condition, and the reason to give if it fails.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => { if !$condition { bail!($($reason)+) } };
}

mod claims;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod inspect;
mod kernel;
mod outcome;
mod reader;
mod theories;
mod upgrade;

pub use format::{FormatError, is_certificate};
pub use outcome::{Error, Rejection, Rules, Verified};

use format::{Claim, Decoder};
use kernel::proof::Proof;
use kernel::term::Terms;
use kernel::work;
use reader::{Check, Script};

type Result<T, E = String> = std::result::Result<T, E>;

/// Out of line, so that a condition which holds costs only its test.
#[cold]
#[inline(never)]
fn reason(text: std::fmt::Arguments) -> String {
    text.to_string()
}

/// What has become of one claim.
pub type Verdict = Result<Verified, Rejection>;

/// Replays a certificate, and gives one result for each of its claims, in order.
///
/// With `problem`, the bytes of an SMT-LIB file, the certificate must be about that file.
pub fn verify(certificate: &[u8], problem: Option<&[u8]>) -> Result<Vec<Verdict>, Error> {
    verify_with_work(certificate, problem, 1.0)
}

/// Like [`verify`], with a multiple of the work that a certificate of this size may take.
pub fn verify_with_work(
    certificate: &[u8],
    problem: Option<&[u8]>,
    multiple: f64,
) -> Result<Vec<Verdict>, Error> {
    replay(certificate, problem, multiple, |_, _, _, _| {})
}

/// `observe` sees each claim once it has its verdict.
fn replay<'a>(
    certificate: &'a [u8],
    problem: Option<&[u8]>,
    multiple: f64,
    mut observe: impl FnMut(&Script<'a>, &mut Proof<'a>, &Claim, &Verdict),
) -> Result<Vec<Verdict>, Error> {
    work::allow(certificate.len(), multiple);
    let mut decoder = Decoder::new(certificate).map_err(Error::Format)?;
    let (text, claims): (&str, usize) = decoder.next().map_err(Error::Format)?;
    problem.map_or(Ok(()), |file| reader::compare(text, file))?;
    let makes_reals = upgrade::needs_reals(certificate);
    let mut script = Script::new(text, decoder.version == 1, decoder.version == 1 && !makes_reals);
    let mut proof = Proof::default();
    proof.context.terms = Terms::new().map_err(|cause| Error::Problem { line: 1, column: 1, cause })?;
    let (mut verdicts, mut checks) = (Vec::new(), 0);
    while let Some(Check { kept, added }) = script.next_check(&mut proof.context.terms)? {
        checks += 1;
        if checks <= claims {
            let claim = upgrade::claim(&mut decoder, makes_reals).map_err(Error::Format)?;
            let check = || {
                proof.context.advance(kept, added).map_err(Rejection::of_claim)?;
                claims::verify(&mut proof, &claim)
            };
            let verdict =
                if let Claim::Sat(_) = claim { work::for_model(text, multiple, check) } else { check() };
            observe(&script, &mut proof, &claim, &verdict);
            verdicts.push(verdict);
            if let (Err(spent), Some(Err(_))) = (work::spend(0), verdicts.last()) {
                // No more can be read. Each claim takes a byte at least.
                verdicts.resize(claims.min(certificate.len()), Err(Rejection::of_claim(spent)));
                return Ok(verdicts);
            }
        }
    }
    if claims != checks {
        return Err(Error::ClaimCount { claims, checks });
    }
    decoder.finish().map_err(Error::Format).map(|()| verdicts)
}
