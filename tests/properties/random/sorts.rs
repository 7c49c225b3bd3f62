//! The sorts of random problems.

use std::fmt;

use Sort::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// A declared sort, with the subsorts `Left` and `Right`.
    Thing,
    Left,
    Right,
    /// The datatypes. [`Sort::constructors`] defines them.
    Pair,
    Nest,
    Flags,
    Unit,
    Colour,
    Maybe,
    Chain,
    Tree,
    Rose,
    Forest,
    Depot,
    /// Sorts of which acx knows only some laws.
    Bits,
    Text,
    Array(&'static Sort, &'static Sort),
    Set(&'static Sort),
    Bag(&'static Sort),
}

/// Its name, its tester, and each selector with its sort.
pub type Constructor = (&'static str, &'static str, &'static [(&'static str, Sort)]);

/// The datatypes that are declared together, each group after those that it needs.
pub const DATATYPES: [&[Sort]; 10] =
    [&[Pair], &[Nest], &[Flags], &[Unit], &[Colour], &[Maybe], &[Chain], &[Tree], &[Rose, Forest], &[Depot]];

macro_rules! constructors {
    ($($name:ident($($field:ident: $sort:expr),*))|*) => {
        &[$((stringify!($name), concat!("(_ is ", stringify!($name), ")"), &[$((stringify!($field), $sort)),*])),*]
    };
}

impl Sort {
    pub fn constructors(self) -> &'static [Constructor] {
        match self {
            Pair => constructors!(pair(thing: Thing, count: Int)),
            Nest => constructors!(nest(inner: Pair, weight: Real, mark: Bool)),
            Flags => constructors!(flags(low: Bool, high: Bool)),
            Unit => constructors!(only()),
            Colour => constructors!(red() | green() | blue()),
            Maybe => constructors!(nothing() | just(content: Bool)),
            Chain => constructors!(end() | link(first: Int, rest: Chain)),
            Tree => constructors!(fork(west: Tree, east: Tree) | tip(fruit: Thing) | stump()),
            Rose => constructors!(rose(hue: Colour, below: Forest)),
            Forest => constructors!(bare() | grow(eldest: Rose, younger: Forest)),
            Depot => constructors!(depot(keys: Set(&Int), cells: Array(&Int, &Int)) | shut()),
            _ => &[],
        }
    }

    pub fn kind(self) -> Self {
        if matches!(self, Left | Right) { Thing } else { self }
    }

    pub fn is_within(self, other: Self) -> bool {
        self == other || self.kind() == other
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Int | Real)
    }

    pub fn has_subsorts(self) -> bool {
        Self::with_parts(&[self]).iter().any(|part| part.kind() != *part)
    }

    pub fn is_finite(self) -> bool {
        match self {
            Bool | Flags | Unit | Colour | Maybe | Bits | Array(_, Unit) => true,
            Array(index, element) => index.is_finite() && element.is_finite(),
            Set(element) => element.is_finite(),
            _ => false,
        }
    }

    /// The sorts, followed by those of their fields, indices, elements and counts, at any depth.
    pub fn with_parts(sorts: &[Self]) -> Vec<Self> {
        let (mut found, mut waiting) = (vec![], Vec::from_iter(sorts.iter().copied().rev()));
        while let Some(sort) = waiting.pop() {
            if !found.contains(&sort) {
                found.push(sort);
                waiting.splice(..0, sort.parts());
            }
        }
        found
    }

    fn parts(self) -> Vec<Self> {
        match self {
            Left | Right => vec![Thing],
            Array(&index, &element) => vec![index, element],
            Set(&element) => vec![element],
            Bag(&element) => vec![element, Int],
            _ => self.constructors().iter().flat_map(|it| it.2).map(|field| field.1).collect(),
        }
    }
}

/// In SMT-LIB. `{:#}` writes each subsort as its kind.
impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, arguments) = match *self {
            Array(index, element) => ("Array", vec![index, element]),
            Set(element) => ("Set", vec![element]),
            Bag(element) => ("Bag", vec![element]),
            Bits => return f.write_str("(_ BitVec 2)"),
            Text => return f.write_str("String"),
            sort => return write!(f, "{:?}", if f.alternate() { sort.kind() } else { sort }),
        };
        write!(f, "({name}")?;
        arguments.iter().try_for_each(|argument| f.write_str(" ").and_then(|()| argument.fmt(f)))?;
        f.write_str(")")
    }
}
