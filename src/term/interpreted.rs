//! The standard symbols that some theory gives a meaning.

use smallvec::SmallVec;

use super::{Role, Signature, SortId, Symbol, SymbolId, TermId, Terms, Typing};

macro_rules! interpreted {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Interpreted {
            $($variant,)*
        }

        impl Interpreted {
            pub fn named(name: &str, indices: &[u32]) -> Option<Self> {
                match (name, indices) {
                    $(($name, []) => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

interpreted! {
    Less "<",
    AtMost "<=",
    Greater ">",
    AtLeast ">=",
    Div "div",
    Mod "mod",
    Abs "abs",
    ToInt "to_int",
    IsInt "is_int",
    Maximum "@max",
    Minimum "@min",

    Select "select",
    Store "store",
    ConstantArray "const",
    Union "union",
    Intersection "intersection",
    Difference "setminus",
    Complement "complement",
    Subset "subset",

    SetEmpty "set.empty",
    SetSingleton "set.singleton",
    SetUnion "set.union",
    SetInter "set.inter",
    SetMinus "set.minus",
    SetMember "set.member",
    SetSubset "set.subset",

    BagEmpty "bag.empty",
    Bag "bag",
    BagUnionDisjoint "bag.union_disjoint",
    BagUnionMax "bag.union_max",
    BagInterMin "bag.inter_min",
    BagSubtract "bag.difference_subtract",
    BagCount "bag.count",
    BagMember "bag.member",
    Subbag "bag.subbag",
}

impl Interpreted {
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }

    /// Whether it is a symbol of arrays, sets or bags.
    pub fn is_of_arrays(self) -> bool {
        use Interpreted::*;
        self.is_pointwise()
            || matches!(self, Select | Store | ConstantArray | Subset | SetEmpty | SetSingleton | SetMember)
            || matches!(self, SetSubset | BagEmpty | Bag | BagCount | BagMember | Subbag)
    }

    /// Which argument is an index of an array, or an element of a set or a bag.
    pub fn index_place(self) -> Option<usize> {
        match self {
            Self::Select | Self::Store => Some(1),
            Self::SetSingleton | Self::SetMember | Self::Bag | Self::BagCount | Self::BagMember => Some(0),
            _ => None,
        }
    }

    /// Whether each element of the result follows from those of the arguments at the same index.
    pub fn is_pointwise(self) -> bool {
        use Interpreted::*;
        matches!(self, Union | Intersection | Difference | Complement | SetUnion | SetInter | SetMinus)
            || matches!(self, BagUnionDisjoint | BagUnionMax | BagInterMin | BagSubtract)
    }
}

impl Signature {
    /// The one symbol for this standard name at these sorts, whether or not a theory interprets it.
    pub fn standard_symbol(&mut self, name: &str, indices: &[u32], typing: Typing) -> SymbolId {
        let interpreted = Interpreted::named(name, indices);
        let role = interpreted.map_or_else(|| Role::Foreign { indices: indices.to_vec() }, Role::Interpreted);
        // All spellings of a bit-vector literal are one symbol, which is printed as it was first written.
        let key = match decimal_spelling(name) {
            Some(decimal) => (decimal.into(), Role::Foreign { indices: vec![] }, typing.clone()),
            None => (Box::from(name), role.clone(), typing.clone()),
        };
        if let Some(&symbol) = self.standard.get(&key) {
            return symbol;
        }
        let symbol = self.add_symbol(Symbol { name: name.into(), role, typings: [typing].into() });
        self.standard.insert(key, symbol);
        symbol
    }
}

impl Terms {
    /// The head of a term, if a theory interprets it.
    #[inline]
    pub fn interpreted(&self, term: TermId) -> Option<Interpreted> {
        let super::Op::Apply(symbol) = self.op(term) else { return None };
        match self.signature.symbol(symbol).role {
            Role::Interpreted(head) => Some(head),
            _ => None,
        }
    }

    /// Applies the symbol at the sorts of the arguments, which must be those that it is declared on.
    pub fn apply_interpreted(&mut self, head: Interpreted, arguments: &[TermId], range: SortId) -> TermId {
        let domain: SmallVec<[_; 4]> = arguments.iter().map(|&argument| self.sort(argument)).collect();
        self.apply_at(head, &domain, range, arguments)
    }

    /// The same for arguments that may be of subsorts.
    pub fn apply_at(
        &mut self,
        head: Interpreted,
        domain: &[SortId],
        range: SortId,
        arguments: &[TermId],
    ) -> TermId {
        let typing = Typing { domain: domain.into(), range };
        let symbol = self.signature.standard_symbol(head.name(), &[], typing);
        self.apply(symbol, arguments)
    }
}

/// The most digits of a bit-vector literal that is known in its other spellings too, as in the checker.
pub(super) const LONGEST_LITERAL: usize = 4096;

/// The name in the spelling `(_ bvN width)` of a bit-vector literal.
fn decimal_spelling(name: &str) -> Option<String> {
    let (prefix, digits) = name.split_at_checked(2).filter(|(_, digits)| digits.len() <= LONGEST_LITERAL)?;
    let radix = match prefix {
        "#b" => 2,
        "bv" => 10,
        "#x" => 16,
        _ => return None,
    };
    Some(format!("bv{}", num_bigint::BigUint::parse_bytes(digits.as_bytes(), radix)?))
}

#[cfg(test)]
mod tests {
    use super::decimal_spelling;

    #[test]
    fn literals_of_one_value_have_one_spelling() {
        for spelling in ["#x0A", "#x0a", "#b00001010", "bv10"] {
            assert_eq!(decimal_spelling(spelling).as_deref(), Some("bv10"));
        }
        assert_eq!(decimal_spelling("bvadd"), None);
    }
}
