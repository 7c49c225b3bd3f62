//! The Lean files that an export may include.

/// A file of definitions and lemmas. An export holds those that it uses, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Library {
    Integers,
    Arrays,
    Sets,
    Bags,
    Distinct,
    Logic,
    Cycles,
    Linear,
    Operators,
    Polynomials,
    Products,
}

impl Library {
    pub fn text(self) -> &'static str {
        match self {
            Self::Integers => include_str!("library/integers.lean"),
            Self::Arrays => include_str!("library/arrays.lean"),
            Self::Sets => include_str!("library/sets.lean"),
            Self::Bags => include_str!("library/bags.lean"),
            Self::Distinct => include_str!("library/distinct.lean"),
            Self::Logic => include_str!("library/logic.lean"),
            Self::Cycles => include_str!("library/cycles.lean"),
            Self::Linear => include_str!("library/linear.lean"),
            Self::Operators => include_str!("library/operators.lean"),
            Self::Polynomials => include_str!("library/polynomials.lean"),
            Self::Products => include_str!("library/products.lean"),
        }
    }
}
