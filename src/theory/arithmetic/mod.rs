//! The theory of `Int` and `Real`.

mod equations;
pub mod linear;

pub use equations::Arithmetic;
