//! The assertions that `:ac`, `:assoc`, `:comm`, `:idem` and `:unit` abbreviate.

use crate::Result;
use crate::kernel::signature::Symbol;
use crate::kernel::term::{Head, Term, Terms};

/// A law that is stated in a declaration.
#[derive(Clone, Copy)]
pub enum Shorthand {
    Associative,
    Commutative,
    Idempotent,
    Unit(Term),
}

impl Shorthand {
    /// The assertions that this abbreviates, for a typing whose arguments have one sort.
    pub fn formulas(self, terms: &mut Terms, typing: Symbol) -> Result<Vec<Term>> {
        let f = Head::Function(terms.signature.symbol_of(typing));
        let domain = &terms.signature.typing(typing).domain;
        let count = match self {
            Self::Associative => 3,
            Self::Commutative => domain.len(),
            Self::Idempotent | Self::Unit(_) => 1,
        };
        let sorts = vec![domain[0]; count];
        let x = terms.variables(&sorts)?;
        let mut equations = Vec::new();
        match self {
            Self::Associative => {
                let (first, last) = (terms.build(f, &x[..2])?, terms.build(f, &x[1..])?);
                equations.push((terms.build(f, &[x[0], last])?, terms.build(f, &[first, x[2]])?));
            }
            Self::Commutative => {
                for place in 1..count {
                    let mut swapped = x.clone();
                    swapped.swap(place - 1, place);
                    equations.push((terms.build(f, &x)?, terms.build(f, &swapped)?));
                }
            }
            Self::Idempotent => equations.push((terms.build(f, &[x[0], x[0]])?, x[0])),
            Self::Unit(unit) => {
                equations.push((terms.build(f, &[x[0], unit])?, x[0]));
                equations.push((terms.build(f, &[unit, x[0]])?, x[0]));
            }
        }
        let close =
            |(left, right)| terms.equation(left, right).and_then(|body| terms.forall(sorts.clone(), body));
        equations.into_iter().map(close).collect()
    }
}
