//! Linear algebra over the rationals and the integers. It knows nothing of terms or classes.

mod form;
mod lattice;

pub use form::{Form, Occurrence, Variable};
pub use lattice::Lattice;
