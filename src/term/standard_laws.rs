//! The laws that the standard operators have by their meaning.

use super::{Laws, Role, SortId, SymbolId, TermId, Terms, Typing};

/// A wider bit-vector operator has no unit built in, as its literal would be that long.
const WIDEST_UNIT: u32 = 4096;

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
    /// The bit-vector with these leading bits and this last one.
    Bits(char, char),
}

/// The shape of an operator's products, its unit, and whether some theory decides it.
fn row(name: &str) -> Option<(Shape, Unit, bool)> {
    Some(match name {
        "set.union" => (Shape::Sets, Unit::Named("set.empty"), true),
        "bag.union_max" => (Shape::Sets, Unit::Named("bag.empty"), true),
        "bag.union_disjoint" => (Shape::Bags, Unit::Named("bag.empty"), true),
        "union" | "intersection" => (Shape::Sets, Unit::None, true),
        "set.inter" | "bag.inter_min" | "@max" | "@min" => (Shape::Sets, Unit::None, true),
        "bvadd" | "bvxor" => (Shape::Bags, Unit::Bits('0', '0'), false),
        "bvmul" => (Shape::Bags, Unit::Bits('0', '1'), false),
        "bvor" => (Shape::Sets, Unit::Bits('0', '0'), false),
        "bvand" => (Shape::Sets, Unit::Bits('1', '1'), false),
        "str.++" => (Shape::Words, Unit::Named("\"\""), false),
        "seq.++" => (Shape::Words, Unit::Named("seq.empty"), false),
        _ => return None,
    })
}

impl Terms {
    /// The laws of a standard symbol, if it has any.
    pub(super) fn standard_laws(&mut self, symbol: SymbolId) -> Option<Laws> {
        let declaration = self.signature.symbol(symbol);
        if !matches!(declaration.role, Role::Interpreted(_) | Role::Foreign { .. }) {
            return None;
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
        let name = match unit {
            Unit::None => return None,
            Unit::Named(name) => name.to_owned(),
            Unit::Bits(leading, last) => {
                let width =
                    *self.signature.sort(range).indices.first().filter(|&&width| width <= WIDEST_UNIT)?;
                "#b".chars().chain((1..width).map(|_| leading)).chain([last]).collect()
            }
        };
        let symbol = self.signature.standard_symbol(&name, &[], Typing { domain: Default::default(), range });
        Some(self.apply(symbol, &[]))
    }
}

/// The one spelling, `#b...`, of a bit-vector literal that is written in another way.
pub(super) fn binary_spelling(name: &str, indices: &[u32]) -> Option<String> {
    let (digits, radix, width) = match indices {
        [] => name.strip_prefix("#x").map(|digits| (digits, 16, 4 * digits.len()))?,
        &[width] => (name.strip_prefix("bv")?, 10, width as usize),
        _ => return None,
    };
    if width > WIDEST_UNIT as usize || digits.len() > WIDEST_UNIT as usize {
        return None;
    }
    let value = num_bigint::BigUint::parse_bytes(digits.as_bytes(), radix)?;
    (value.bits() <= width as u64).then(|| format!("#b{value:0width$b}"))
}

#[cfg(test)]
mod tests {
    use super::binary_spelling;

    #[test]
    fn literals_of_one_value_have_one_spelling() {
        assert_eq!(binary_spelling("#x0A", &[]).as_deref(), Some("#b00001010"));
        assert_eq!(binary_spelling("bv10", &[8]).as_deref(), Some("#b00001010"));
        assert_eq!(binary_spelling("bv8", &[3]), None);
        assert_eq!(binary_spelling("bvadd", &[]), None);
    }
}
