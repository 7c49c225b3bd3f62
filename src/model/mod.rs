//! The model behind a `sat`, as docs/certificate.md describes it.

mod evaluate;
mod operation;
mod print;
mod valuation;
mod values;

use acx_check::format::Product;

pub use evaluate::{Evaluator, NoValue};
pub use valuation::Valuation;

use crate::id::id;
use crate::term::{LawBook, Rational, SymbolId, TermId};

id!(ValueId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Number(Rational),
    /// An element of a declared sort.
    Element(u32),
    Record(Vec<ValueId>),
}

/// The convergent system that gives an associative symbol its values.
#[derive(Clone, Debug)]
pub struct Semigroup {
    pub symbol: SymbolId,
    pub weights: Vec<u32>,
    pub rules: Vec<(Product, Product)>,
    pub meanings: Vec<(ValueId, Product)>,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub laws: LawBook,
    /// All different.
    pub values: Vec<Value>,
    /// For each declared symbol that was used and is not associative, rows of arguments and result.
    pub tables: Vec<(SymbolId, Vec<ValueId>)>,
    /// One for each associative symbol.
    pub semigroups: Vec<Semigroup>,
    pub witnesses: Vec<(TermId, ValueId)>,
}
