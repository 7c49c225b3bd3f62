//! The theories. Each is one file, with its typing, its axioms or its rule, and its values.
//!
//! To add one, implement [`Theory`] and list it in [`ALL`]. A rule of its own is a function from a
//! `Proof` to a clause or an equation, which `kernel/proof.rs` calls for a step of `format.rs`.

pub mod arithmetic;
pub mod arrays;
pub mod axioms;
pub mod bit_vectors;
pub mod collections;
pub mod datatypes;
pub mod laws;
pub mod linear;
pub mod nonlinear;
pub mod operators;
pub mod products;
pub mod strings;
pub mod values;

use crate::Result;
use crate::format::{Value, ValueId};
use crate::kernel::sort::{Sort, Sorts};
use crate::kernel::term::{Head, Term, Terms};
use values::{Domains, Evaluated};

pub const ALL: &[&dyn Theory] = &[
    &arithmetic::Arithmetic,
    &nonlinear::Nonlinear,
    &operators::Operators,
    &datatypes::Datatypes,
    &arrays::Arrays,
    &collections::Collections,
    &bit_vectors::BitVectors,
    &strings::Strings,
];

/// A standard name, or the text of a literal, where it is applied.
#[derive(Clone, Copy)]
pub struct Application<'x> {
    pub name: &'x str,
    pub indices: &'x [u32],
    /// A sort of the kind of each argument.
    pub arguments: &'x [Sort],
    /// The sort that `as` or a certificate asks for.
    pub range: Option<Sort>,
}

/// The sorts of the arguments, and that of the result.
pub type Rank = (Vec<Sort>, Sort);

/// Each method gives `None` for what is not the theory's own.
pub trait Theory {
    fn name(&self) -> &'static str;

    /// The rank that the application must have. The caller compares the arguments and the range with it.
    fn typing(&self, _: &mut Sorts, _: Application) -> Result<Option<Rank>> {
        Ok(None)
    }

    /// The binary symbols that may be written with more arguments, nested to the left.
    fn left_associative(&self) -> &'static [&'static str] {
        &[]
    }

    /// Entries `(axiom NAME (SORT-PARAMETER ...) FORMULA)`, each true at all sorts at which it can be read.
    fn axioms(&self) -> &'static str {
        ""
    }

    /// The axiom that states the laws of a symbol whose arguments have the sort of its range, and its sorts.
    fn laws(&self, _: &Sorts, _name: &str, _range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        None
    }

    /// The values that a model's value is made of, each with its sort.
    fn parts(&self, _: &mut Sorts, _: &Value, _: Sort) -> Result<Option<Vec<(ValueId, Sort)>>> {
        Ok(None)
    }

    /// The one term that stands for a model's value of this sort, given those of its parts.
    fn value(&self, _: &mut Terms, _: &Domains, _: &Value, _: Sort, _parts: &[Term]) -> Result<Option<Term>> {
        Ok(None)
    }

    /// The result of a symbol on values.
    fn evaluate(&self, _: &mut Terms, _: &Domains, _: Head, _values: &[Term]) -> Result<Option<Evaluated>> {
        Ok(None)
    }

    /// The rank of a symbol whose result is sometimes unspecified, so that a model may give it a table.
    fn partial(&self, _: &mut Terms, _: Head) -> Result<Option<Rank>> {
        Ok(None)
    }
}

/// The answer of the theory that has one.
pub fn ask<T>(mut question: impl FnMut(&dyn Theory) -> Result<Option<T>>) -> Result<Option<T>> {
    ALL.iter().find_map(|&theory| question(theory).transpose()).transpose()
}

pub fn typing(sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
    ask(|theory| theory.typing(sorts, application))
}
