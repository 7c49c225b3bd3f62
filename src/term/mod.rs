//! Sorts, symbols and hash-consed terms, in the form that docs/reading.md specifies.

mod build;
mod datatypes;
mod factors;
mod interpreted;
mod laws;
mod least_sort;
mod number;
mod signature;
mod standard_laws;
mod statement;
mod store;
mod substitute;
mod sums;
mod table;
#[cfg(test)]
mod tests;

pub use datatypes::{Constructor, Datatype, Size};
pub use factors::{Bag, flatten, gather_counts};
pub use interpreted::Interpreted;
pub use laws::{LawTable, Laws};
pub use least_sort::LeastSorts;
pub use number::Rational;
pub use signature::{Role, Signature, Sort, SortId, SortShape, Symbol, SymbolId, Typing, abridged};
pub use statement::conjuncts;
pub use store::{Op, TermId, Terms};
pub use sums::{LinearForm, check_coefficient, collect_like_terms};
pub use table::TermTable;
