//! Sorts, terms, numbers and the rules of inference. Only `proof` can make a `Fact`.
//!
//! The kernel calls on the theories in four places: `term` for the spelling of a literal, `term/sorting` for
//! the typing of a standard symbol, `context` for laws and axioms, and `proof` for the rules that are theirs.

pub mod assertions;
pub mod context;
pub mod limits;
pub mod number;
pub mod proof;
pub mod signature;
pub mod sort;
mod subsorts;
pub mod table;
pub mod term;
pub mod work;
