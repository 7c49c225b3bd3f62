//! Replays the certificates of the acx solver without the solver.

#![forbid(unsafe_code)]

pub mod format;
