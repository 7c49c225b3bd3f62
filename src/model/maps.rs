//! The values of arrays, sets and bags, and the meaning of their symbols.

use rustc_hash::FxHashMap;

use super::{Evaluated, NoValue, Value, ValueId, Values};
use crate::term::{Interpreted, Rational, Signature, Size, SortId, SortShape};

/// Indices with their elements.
pub type Entries = Vec<(ValueId, ValueId)>;

/// Each array of a chain of stores lists all that came before it.
const MOST_ENTRIES: usize = 1 << 25;

impl Values {
    /// The one value for this function. Of two entries for an index, the first counts.
    pub fn map(
        &mut self,
        signature: &Signature,
        sort: SortId,
        mut default: ValueId,
        mut entries: Entries,
    ) -> Evaluated {
        if self.entry_count > MOST_ENTRIES {
            return Err(NoValue::TooLarge);
        }
        entries.sort_by_key(|&(index, _)| index);
        entries.dedup_by_key(|&mut (index, _)| index);
        entries.retain(|&(_, element)| element != default);
        let sort = signature.sort(sort);
        if sort.shape == SortShape::Array && !entries.is_empty() {
            match signature.size(sort.arguments[0]) {
                Size::Unknown => {
                    return Err(NoValue::Foreign(signature.sort(sort.arguments[0]).name.clone()));
                }
                // The default must be the most frequent element, or one function would have two values.
                Size::Finite(size) if size <= 2 * entries.len() as u64 => {
                    let indices = (0..size).map(|number| self.nth(signature, sort.arguments[0], number));
                    let entry = |index| (index, look_up(default, &entries, index));
                    entries = indices.map(|index| index.map(entry)).collect::<Result<_, _>>()?;
                    default = most_frequent(&entries).unwrap_or(default);
                    entries.retain(|&(_, element)| element != default);
                    entries.sort_unstable();
                }
                _ => {}
            }
        }
        Ok(self.id(Value::Map { default, entries }))
    }

    fn as_map(&self, id: ValueId) -> (ValueId, &[(ValueId, ValueId)]) {
        match self.get(id) {
            Value::Map { default, entries } => (*default, entries),
            _ => unreachable!("an array, a set or a bag has a map for its value"),
        }
    }

    fn read(&self, map: ValueId, index: ValueId) -> ValueId {
        let (default, entries) = self.as_map(map);
        look_up(default, entries, index)
    }

    /// `None` if the symbol is none of arrays, sets or bags.
    pub fn apply(
        &mut self,
        signature: &Signature,
        head: Interpreted,
        range: SortId,
        arguments: &[ValueId],
    ) -> Option<Evaluated> {
        use Interpreted as I;
        let (default, entries) = match (head, arguments) {
            (I::Select, &[map, index]) | (I::SetMember | I::BagCount, &[index, map]) => {
                return Some(Ok(self.read(map, index)));
            }
            (I::BagMember, &[index, bag]) => {
                return Some(Ok(self.id(Value::Bool(!self.as_number(self.read(bag, index)).is_zero()))));
            }
            (I::SetSubset | I::Subbag, &[left, right]) => {
                let is_within = |&(index, element): &(ValueId, ValueId)| match head {
                    I::Subbag => self.as_number(element) <= self.as_number(self.read(right, index)),
                    _ => self.is_true(self.read(right, index)),
                };
                return Some(Ok(self.id(Value::Bool(self.as_map(left).1.iter().all(is_within)))));
            }
            (I::Store, &[array, index, element]) => {
                let (default, entries) = self.as_map(array);
                (default, [&[(index, element)], entries].concat())
            }
            (I::ConstantArray, &[element]) => (element, vec![]),
            (I::SetEmpty | I::BagEmpty, []) => return Some(self.default_of(signature, range)),
            (I::SetSingleton, &[index]) => {
                (self.id(Value::Bool(false)), vec![(index, self.id(Value::Bool(true)))])
            }
            (I::Bag, &[index, count]) => {
                let entry = (!self.as_number(count).is_negative()).then_some((index, count));
                (self.number(Rational::ZERO), entry.into_iter().collect())
            }
            (_, &[left, ..]) if head.is_pointwise() => {
                let maps = [left, arguments[arguments.len() - 1]];
                let indices: Vec<_> = maps.iter().flat_map(|&it| self.as_map(it).1).map(|it| it.0).collect();
                let entry = |index| (index, self.combine(head, maps.map(|map| self.read(map, index))));
                let entries = indices.into_iter().map(entry).collect();
                (self.combine(head, maps.map(|map| self.as_map(map).0)), entries)
            }
            _ => return None,
        };
        Some(self.map(signature, range, default, entries))
    }

    /// The element of a pointwise operation, from those of its operands.
    fn combine(&mut self, head: Interpreted, elements: [ValueId; 2]) -> ValueId {
        use Interpreted as I;
        let ([p, q], [m, n]) = (elements.map(|it| self.is_true(it)), elements.map(|it| self.as_number(it)));
        self.id(match head {
            I::SetUnion | I::Union => Value::Bool(p || q),
            I::SetInter | I::Intersection => Value::Bool(p && q),
            I::SetMinus | I::Difference => Value::Bool(p && !q),
            I::BagUnionDisjoint => Value::Number(m + n),
            I::BagUnionMax => Value::Number(m.max(n).clone()),
            I::BagInterMin => Value::Number(m.min(n).clone()),
            I::BagSubtract => Value::Number((m - n).max(Rational::ZERO)),
            _ => Value::Bool(!p),
        })
    }
}

fn look_up(default: ValueId, entries: &[(ValueId, ValueId)], index: ValueId) -> ValueId {
    entries.binary_search_by_key(&index, |entry| entry.0).map_or(default, |place| entries[place].1)
}

fn most_frequent(entries: &Entries) -> Option<ValueId> {
    let mut counts = FxHashMap::<ValueId, u32>::default();
    entries.iter().for_each(|&(_, element)| *counts.entry(element).or_default() += 1);
    counts.into_iter().max_by_key(|&(element, count)| (count, std::cmp::Reverse(element))).map(|it| it.0)
}
