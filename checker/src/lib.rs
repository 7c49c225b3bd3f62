//! Replays the certificates of the acx solver without the solver.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod format;
mod outcome;

pub use format::{FormatError, is_certificate};
pub use outcome::{Error, Rejection, Rules, Verified};

/// Replays a certificate, and gives one result for each of its claims, in order.
///
/// With `problem`, the bytes of an SMT-LIB file, the certificate must be about that file.
pub fn verify(certificate: &[u8], problem: Option<&[u8]>) -> Result<Vec<Result<Verified, Rejection>>, Error> {
    let certificate = format::Certificate::from_bytes(certificate).map_err(Error::Format)?;
    let _ = problem;
    let rejection = Rejection::Invalid { step: None, reason: "no rule is implemented yet".into() };
    Ok(certificate.claims.iter().map(|_| Err(rejection.clone())).collect())
}
