//! The model behind a `sat`, as docs/sat-and-convergent.md describes it.

mod arithmetic;
mod elements;
mod enumerate;
mod evaluate;
mod finite;
mod maps;
mod operation;
mod print;
#[cfg(test)]
mod tests;
mod text;
mod valuation;
mod values;

use acx_check::format::Product;

pub use evaluate::Evaluator;
pub use finite::{Definitions, Finite, replace_loose};
pub use valuation::Valuation;
pub use values::Values;

use crate::deadline::GaveUp;
use crate::id::id;
use crate::term::{LawTable, Rational, SymbolId, TermId, abridged};

id!(ValueId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Number(Rational),
    /// An element of a declared sort.
    Element(u32),
    /// The constructor at this place of a datatype.
    Constructed {
        constructor: u32,
        fields: Vec<ValueId>,
    },
    /// An array, a set or a bag. The entries are sorted by their indices, and none has the default.
    Map {
        default: ValueId,
        entries: maps::Entries,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoValue {
    #[error("acx has no theory for {}", abridged(.0))]
    Foreign(Box<str>),
    #[error("the model does not decide a quantifier")]
    Quantifier,
    #[error("the model does not list a product of an associative symbol")]
    UnlistedProduct,
    #[error("a value is too large to compute")]
    TooLarge,
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

pub type Evaluated = Result<ValueId, NoValue>;

/// What has a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Function {
    Symbol(SymbolId),
    /// `/`, for the divisor zero.
    Quotient,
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
    pub laws: LawTable,
    /// All different.
    pub values: Vec<Value>,
    /// Rows of arguments and result: for declared symbols that are not associative, for `div` and `mod` by
    /// zero, and for selectors on other constructors than their own.
    pub tables: Vec<(SymbolId, Vec<ValueId>)>,
    /// The same for `/` by zero.
    pub quotients: Vec<ValueId>,
    /// One for each associative symbol.
    pub semigroups: Vec<Semigroup>,
    pub witnesses: Vec<(TermId, ValueId)>,
    /// If it is given, a quantifier is evaluated at all values of its variables.
    pub finite: Option<Finite>,
    /// Why the assertions may be false in this model: the solver has read a standard symbol as a free one.
    pub doubt: Option<String>,
}
