//! The constructors of each datatype, and the number of values of each sort.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Op, Role, Signature, SortId, SortShape, SymbolId, TermId, Terms};

/// One instance of a datatype.
#[derive(Clone, Debug, PartialEq)]
pub struct Datatype {
    pub constructors: Vec<Constructor>,
    /// It has one constructor, and never mentions itself.
    pub is_record: bool,
    /// No constructor has fields.
    pub is_enumeration: bool,
    /// The place of a constructor whose fields have values without this datatype.
    pub base: u32,
    size: Size,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub symbol: SymbolId,
    /// The readers take a record's tester for `true`, and never apply this one.
    pub tester: SymbolId,
    pub selectors: Vec<SymbolId>,
    /// The fields do not fix the datatype's parameters, so it must be written with `as`.
    pub is_ambiguous: bool,
}

/// How many values a sort has. A declared sort is infinite in the models that acx builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// The largest number stands for all above it.
    Finite(u64),
    Infinite,
    /// It rests on a foreign sort.
    Unknown,
}

impl Size {
    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Self::Infinite, _) | (_, Self::Infinite) => Self::Infinite,
            (Self::Finite(left), Self::Finite(right)) => Self::Finite(operation(left, right)),
            _ => Self::Unknown,
        }
    }

    pub fn product(sizes: impl IntoIterator<Item = Self>) -> Self {
        sizes.into_iter().fold(Self::Finite(1), |total, size| total.combine(size, u64::saturating_mul))
    }

    fn power(self, exponent: Self) -> Self {
        match (self, exponent) {
            // There is one such array, but the checker does not count it.
            (Self::Finite(1), Self::Infinite) | (Self::Unknown, _) => Self::Unknown,
            _ => self.combine(exponent, |base, exponent| base.saturating_pow(exponent.min(64) as u32)),
        }
    }
}

impl Terms {
    /// That of the symbol which the term applies.
    #[inline]
    pub fn role(&self, term: TermId) -> Option<&Role> {
        if let Op::Apply(symbol) = self.op(term) { Some(&self.signature.symbol(symbol).role) } else { None }
    }

    #[inline]
    pub fn is_constant_constructor(&self, term: TermId) -> bool {
        self.arguments(term).is_empty() && matches!(self.role(term), Some(Role::Constructor { .. }))
    }
}

impl Signature {
    pub fn datatype(&self, sort: SortId) -> Option<&Arc<Datatype>> {
        if let SortShape::Datatype(datatype) = &self.sort(sort).shape { Some(datatype) } else { None }
    }

    /// The constructor of a record.
    pub fn record(&self, sort: SortId) -> Option<&Constructor> {
        self.datatype(sort).filter(|datatype| datatype.is_record).map(|record| &record.constructors[0])
    }

    pub fn field_sorts(&self, constructor: &Constructor) -> &[SortId] {
        &self.symbol(constructor.symbol).typings[0].domain
    }

    /// None, unless the sort is a record.
    pub fn fields(&self, sort: SortId) -> &[SortId] {
        self.record(sort).map_or(&[], |constructor| self.field_sorts(constructor))
    }

    /// The sorts of the indices and of the elements. A set is an array of `Bool`, and a bag one of `Int`.
    #[inline]
    pub fn index_and_element(&self, sort: SortId) -> Option<(SortId, SortId)> {
        let sort = self.sort(sort);
        match sort.shape {
            SortShape::Array => Some((sort.arguments[0], sort.arguments[1])),
            SortShape::Set => Some((sort.arguments[0], SortId::BOOL)),
            SortShape::Bag => Some((sort.arguments[0], SortId::INT)),
            _ => None,
        }
    }

    /// The sorts of which the values of this one are made.
    pub fn parts(&self, sort: SortId) -> Vec<SortId> {
        match (self.datatype(sort), self.index_and_element(sort)) {
            (Some(datatype), _) => {
                datatype.constructors.iter().flat_map(|it| self.field_sorts(it)).copied().collect()
            }
            (_, parts) => parts.map_or(vec![], |(index, element)| vec![index, element]),
        }
    }

    pub fn size(&self, sort: SortId) -> Size {
        self.size_without(sort, &FxHashMap::default()).unwrap_or(Size::Unknown)
    }

    /// `None` if it depends on a `pending` sort. Recurses no deeper than the sort is nested.
    fn size_without(&self, sort: SortId, pending: &Pending) -> Option<Size> {
        let argument = |place: usize| self.size_without(self.sort(sort).arguments[place], pending);
        Some(match &self.sort(sort).shape {
            _ if pending.contains_key(&sort) => return None,
            SortShape::Builtin if sort == SortId::BOOL => Size::Finite(2),
            SortShape::Builtin | SortShape::Declared | SortShape::Bag => Size::Infinite,
            SortShape::Datatype(datatype) => datatype.size,
            SortShape::Array => argument(1)?.power(argument(0)?),
            SortShape::Set => Size::Finite(2).power(argument(0)?),
            SortShape::Foreign => Size::Unknown,
        })
    }

    /// Gives these sorts their constructors, with whether each is a record. They must be well-founded.
    pub fn define_datatypes(&mut self, group: Vec<(SortId, Vec<Constructor>, bool)>) {
        let sorts: Vec<SortId> = group.iter().map(|&(sort, ..)| sort).collect();
        for (sort, constructors, is_record) in group {
            let is_enumeration = constructors.iter().all(|constructor| constructor.selectors.is_empty());
            let datatype =
                Datatype { constructors, is_record, is_enumeration, base: 0, size: Size::Infinite };
            self.sort_mut(sort).shape = SortShape::Datatype(Arc::new(datatype));
        }
        self.settle(&sorts, |signature, datatype, pending| {
            let has_value = |mut sort| {
                while signature.sort(sort).shape == SortShape::Array {
                    sort = signature.sort(sort).arguments[1];
                }
                !pending.contains_key(&sort)
            };
            let is_base = |it: &Constructor| signature.field_sorts(it).iter().copied().all(has_value);
            let base = datatype.constructors.iter().position(is_base)? as u32;
            Some((base, datatype.size))
        });
        // Those that stay pending contain a recursive datatype, and are infinite.
        self.settle(&sorts, |signature, datatype, pending| {
            let mut total = Size::Finite(0);
            for constructor in &datatype.constructors {
                let fields = signature.field_sorts(constructor).iter();
                let sizes: Option<Vec<_>> = fields.map(|&it| signature.size_without(it, pending)).collect();
                total = total.combine(Size::product(sizes?), u64::saturating_add);
            }
            Some((datatype.base, total))
        });
    }

    /// Asks for the base and size of each sort, and again whenever a sort that it mentions has got them.
    fn settle(&mut self, sorts: &[SortId], ask: impl Fn(&Self, &Datatype, &Pending) -> Option<(u32, Size)>) {
        let mut pending: Pending = sorts.iter().map(|&sort| (sort, vec![])).collect();
        for &sort in sorts {
            let mut mentioned = self.parts(sort);
            while let Some(part) = mentioned.pop() {
                match pending.get_mut(&part) {
                    Some(users) if users.last() != Some(&sort) => users.push(sort),
                    None if self.datatype(part).is_none() => mentioned.extend(self.parts(part)),
                    _ => {}
                }
            }
        }
        let mut open = sorts.to_vec();
        while let Some(sort) = open.pop() {
            let datatype = self.datatype(sort).filter(|_| pending.contains_key(&sort));
            let Some(answer) = datatype.and_then(|datatype| ask(self, datatype, &pending)) else { continue };
            if let SortShape::Datatype(datatype) = &mut self.sort_mut(sort).shape {
                let datatype = Arc::make_mut(datatype);
                (datatype.base, datatype.size) = answer;
            }
            open.extend(pending.remove(&sort).into_iter().flatten());
        }
    }
}

/// The datatypes that have no answer yet, each with those that mention it.
type Pending = FxHashMap<SortId, Vec<SortId>>;
