//! The one counter that bounds time and memory. A unit is about a nanosecond, or half a byte.
//!
//! Whatever can cost more than the bytes that ask for it is paid for here, before it is done.

use std::cell::Cell;

use crate::Result;

/// Stored certificates must go on verifying, so these may rise but never fall.
const FOR_ANY_CERTIFICATE: u64 = 2_500_000_000;
const FOR_EACH_BYTE: u64 = 5_000;

const FOR_EACH_BYTE_UNDER_A_MODEL: f64 = 40.0;

const SPENT: &str = "past the limit on work for a certificate of this size; acx-check --work raises it";

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Starts the count for a certificate of so many bytes, with a multiple of the usual allowance.
pub fn allow(bytes: usize, multiple: f64) {
    LEFT.set(((FOR_ANY_CERTIFICATE + FOR_EACH_BYTE * bytes as u64) as f64 * multiple) as u64);
}

/// Checks a model, with an allowance of its own: however short it is, the whole problem is evaluated in it.
pub fn for_model<T>(problem: &str, multiple: f64, check: impl FnOnce() -> T) -> T {
    let (before, units) = (LEFT.get(), FOR_EACH_BYTE_UNDER_A_MODEL * problem.len() as f64 * multiple);
    LEFT.set(if before == 0 { 0 } else { before.saturating_add(units as u64) });
    let verdict = check();
    LEFT.set(LEFT.get().min(before));
    verdict
}

/// Pays for time where no error can be returned. If that was too much, the next `spend` fails.
#[inline]
pub fn note(units: usize) {
    LEFT.set(LEFT.get().saturating_sub(units as u64));
}

/// Pays for time. Once this has failed, it always does.
#[inline(always)]
pub fn spend(units: usize) -> Result<()> {
    note(units);
    ensure!(LEFT.get() > 0, "{SPENT}");
    Ok(())
}

/// Pays for the time and the memory of so many terms, or of other things of about 50 bytes.
#[inline]
pub fn keep(terms: usize) -> Result<()> {
    spend(terms.saturating_mul(100))
}

/// Runs what is no part of the check, and leaves the count as it was.
pub fn unpaid(action: impl FnOnce()) {
    let left = LEFT.replace(u64::MAX);
    action();
    LEFT.set(left);
}
