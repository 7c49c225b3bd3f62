//! The built-in symbols.

use super::Sort;

macro_rules! operators {
    ($($variant:ident $name:literal $($remark:literal)?,)*) => {
        /// A built-in symbol. Each takes the arguments that it takes in SMT-LIB, or for sets and bags in cvc5.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Operator {
            $(#[doc = concat!("`", $name, "`", $($remark)?)] $variant,)*
            /// `(as const SORT)`: the array of this sort that holds its argument everywhere.
            ConstantArray(Sort),
            /// `(as set.empty SORT)`, without arguments.
            EmptySet(Sort),
            /// `(as bag.empty SORT)`, without arguments.
            EmptyBag(Sort),
        }

        impl Operator {
            /// Its name in SMT-LIB.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::ConstantArray(_) => "const",
                    Self::EmptySet(_) => "set.empty",
                    Self::EmptyBag(_) => "bag.empty",
                }
            }

            /// The operator that SMT-LIB calls so, where its result has this sort.
            pub fn named(name: &str, result: Sort) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    "const" => Some(Self::ConstantArray(result)),
                    "set.empty" => Some(Self::EmptySet(result)),
                    "bag.empty" => Some(Self::EmptyBag(result)),
                    _ => None,
                }
            }
        }
    };
}

operators! {
    Not "not",
    And "and",
    Or "or",
    Implies "=>",
    Equal "=",
    Distinct "distinct",
    Ite "ite",
    Add "+",
    Subtract "-" ", which negates a single argument.",
    Multiply "*",
    Divide "/" ", on real numbers.",
    Xor "xor",

    Less "<",
    AtMost "<=",
    Greater ">",
    AtLeast ">=",
    Div "div" ", on integers. It rounds so that the remainder is not negative.",
    Mod "mod",
    Abs "abs",
    ToReal "to_real",
    ToInt "to_int" ", which rounds down.",
    IsInt "is_int",

    Select "select",
    Store "store",

    SetSingleton "set.singleton",
    SetInsert "set.insert" ", of elements and then a set.",
    SetUnion "set.union",
    SetIntersection "set.inter",
    SetDifference "set.minus",
    SetMember "set.member" ", of an element and a set.",
    Subset "set.subset",

    Bag "bag" ", of an element and its count.",
    BagSum "bag.union_disjoint" ", which adds the counts.",
    BagUnion "bag.union_max",
    BagIntersection "bag.inter_min",
    BagDifference "bag.difference_subtract",
    BagCount "bag.count" ", of an element and a bag.",
    BagMember "bag.member" ", of an element and a bag.",
    Subbag "bag.subbag",
}

impl Operator {
    /// The sort that is written with `as`.
    pub(super) fn given_sort(self) -> Option<Sort> {
        match self {
            Self::ConstantArray(sort) | Self::EmptySet(sort) | Self::EmptyBag(sort) => Some(sort),
            _ => None,
        }
    }
}
