//! Recursion that is as deep as a term.

/// Runs a recursive call, on a new piece of stack if little is left. The caller's budget bounds the depth.
#[inline]
pub fn deep<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, call)
}
