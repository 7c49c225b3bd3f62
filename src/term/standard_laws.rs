//! The laws that the standard operators have by their meaning.

use super::interpreted::LONGEST_LITERAL;
use super::{Laws, Role, Signature, SortId, SymbolId, TermId, Terms, Typing};

/// No problem can spell it.
const OPERATOR: &str = "@operator|";

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Words,
    Bags,
    Sets,
}

#[derive(Clone, Copy)]
enum Unit {
    None,
    Named(&'static str),
    /// A bit-vector, as in `(_ bv1 8)`.
    Decimal(&'static str),
    AllOnes,
}

/// The shape of an operator's products, its unit, and whether some theory decides it.
fn row(name: &str) -> Option<(Shape, Unit, bool)> {
    Some(match name {
        "set.union" => (Shape::Sets, Unit::Named("set.empty"), true),
        "bag.union_max" => (Shape::Sets, Unit::Named("bag.empty"), true),
        "bag.union_disjoint" => (Shape::Bags, Unit::Named("bag.empty"), true),
        "union" | "intersection" => (Shape::Sets, Unit::None, true),
        "set.inter" | "bag.inter_min" | "@max" | "@min" => (Shape::Sets, Unit::None, true),
        "bvadd" | "bvxor" => (Shape::Bags, Unit::Decimal("bv0"), false),
        "bvmul" => (Shape::Bags, Unit::Decimal("bv1"), false),
        "bvor" => (Shape::Sets, Unit::Decimal("bv0"), false),
        "bvand" => (Shape::Sets, Unit::AllOnes, false),
        "str.++" => (Shape::Words, Unit::Named("\"\""), false),
        "seq.++" => (Shape::Words, Unit::Named("seq.empty"), false),
        _ => return None,
    })
}

impl Signature {
    /// The operator with this number, which the certificate makes up. It is associative, and has no unit.
    pub fn operator(&mut self, number: u32, laws: Laws, sort: SortId) -> SymbolId {
        let indices = [number, u32::from(laws.commutative) + u32::from(laws.idempotent)];
        self.standard_symbol(OPERATOR, &indices, Typing { domain: [sort; 2][..].into(), range: sort })
    }
}

impl Terms {
    /// The laws of a standard symbol, if it has any.
    pub(super) fn standard_laws(&mut self, symbol: SymbolId) -> Option<Laws> {
        let declaration = self.signature.symbol(symbol);
        if !matches!(declaration.role, Role::Interpreted(_) | Role::Foreign { .. }) {
            return None;
        }
        if let (OPERATOR, Role::Foreign { indices }) = (&*declaration.name, &declaration.role) {
            return Some(Laws {
                associative: true,
                commutative: indices[1] > 0,
                idempotent: indices[1] > 1,
                unit: None,
            });
        }
        let (shape, unit, _) = row(&declaration.name)?;
        let unit = self.unit(unit, declaration.typings[0].range);
        Some(Laws {
            associative: true,
            commutative: shape != Shape::Words,
            idempotent: shape == Shape::Sets,
            unit,
        })
    }

    /// Whether a theory decides this operator, so that its laws are only a short cut.
    pub fn is_decided_operator(&self, symbol: SymbolId) -> bool {
        let declaration = self.signature.symbol(symbol);
        matches!(declaration.role, Role::Interpreted(_))
            && row(&declaration.name).is_some_and(|(.., is_decided)| is_decided)
    }

    fn unit(&mut self, unit: Unit, range: SortId) -> Option<TermId> {
        let widths = self.signature.sort(range).indices.clone();
        let (name, indices) = match (unit, &widths[..]) {
            (Unit::Named(name), _) => (name.to_owned(), &[][..]),
            (Unit::Decimal(name), _) => (name.to_owned(), &widths[..]),
            (Unit::AllOnes, &[width]) if width as usize <= LONGEST_LITERAL => {
                (format!("#b{}", "1".repeat(width as usize)), &[][..])
            }
            _ => return None,
        };
        let symbol =
            self.signature.standard_symbol(&name, indices, Typing { domain: Default::default(), range });
        Some(self.apply(symbol, &[]))
    }
}
