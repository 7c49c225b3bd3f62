//! Linear algebra over the rationals and the integers. It knows nothing of terms or classes.
//!
//! Two solvers serve the integers. [`Lattice`] takes congruences, which the solved equations are, works modulo 1,
//! and gives the multipliers that a proof needs. [`Diophantine`] takes the equations among the simplex's bounds, with
//! real unknowns too, and gives sums to split on, which need no proof.

mod diophantine;
mod form;
mod lattice;

pub use diophantine::Diophantine;
pub use form::{Form, Occurrence, Variable};
pub use lattice::Lattice;
