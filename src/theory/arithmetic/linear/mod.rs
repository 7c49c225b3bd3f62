//! Linear algebra over the rationals and the integers. It knows nothing of terms or classes.

mod diophantine;
mod form;
mod lattice;

pub use diophantine::Diophantine;
pub use form::{Form, Occurrence, Variable};
pub use lattice::Lattice;
