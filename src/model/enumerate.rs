//! Numbers the values of each sort. That gives default values, new ones, and all those of a finite sort.

use super::{Evaluated, NoValue, Value, ValueId, Values};
use crate::term::{Datatype, Signature, Size, SortId, SortShape};

/// A value by its sort and its number.
type Place = (SortId, u64);

/// How a value is made from its parts.
enum Form {
    Leaf(Value),
    Constructed(u32),
    /// The default, and then each index with its element.
    Map,
}

impl Values {
    /// The result of a function wherever its table says nothing.
    pub fn default_of(&mut self, signature: &Signature, sort: SortId) -> Evaluated {
        self.nth(signature, sort, 0)
    }

    /// A value of an infinite sort that the table has not held so far.
    pub fn new_value(&mut self, signature: &Signature, sort: SortId) -> Evaluated {
        let count = self.count();
        while signature.size(sort) == Size::Infinite {
            let next = self.next_new.entry(sort).or_default();
            let number = std::mem::replace(next, *next + 1);
            let value = self.nth(signature, sort, number)?;
            if value.index() >= count {
                return Ok(value);
            }
        }
        Err(no_value(signature, sort))
    }

    /// The numbers below the size of a finite sort give each of its values once. In an infinite sort, the
    /// numbers give infinitely many values.
    pub fn nth(&mut self, signature: &Signature, sort: SortId, number: u64) -> Evaluated {
        let mut stack = vec![((sort, number), false)];
        while let Some((place, has_parts)) = stack.pop() {
            if self.enumerated.contains_key(&place) {
                continue;
            }
            let (form, parts) = describe(signature, place).ok_or_else(|| no_value(signature, place.0))?;
            if !has_parts {
                stack.push((place, true));
                stack.extend(parts.into_iter().map(|part| (part, false)));
                continue;
            }
            let parts: Vec<ValueId> = parts.iter().map(|part| self.enumerated[part]).collect();
            let value = match form {
                Form::Leaf(value) => self.id(value),
                Form::Constructed(constructor) => self.id(Value::Constructed { constructor, fields: parts }),
                Form::Map => {
                    let entries = parts[1..].chunks(2).map(|entry| (entry[0], entry[1])).collect();
                    self.map(signature, place.0, parts[0], entries)?
                }
            };
            self.enumerated.insert(place, value);
        }
        Ok(self.enumerated[&(sort, number)])
    }
}

fn no_value(signature: &Signature, sort: SortId) -> NoValue {
    NoValue::Foreign(signature.sort(sort).name.clone())
}

fn describe(signature: &Signature, (sort, number): Place) -> Option<(Form, Vec<Place>)> {
    let leaf = match &signature.sort(sort).shape {
        SortShape::Builtin if sort == SortId::BOOL => Value::Bool(number == 1),
        SortShape::Builtin => Value::Number(i64::try_from(number).ok()?.into()),
        SortShape::Declared => Value::Element(number.try_into().ok()?),
        SortShape::Datatype(datatype) => return construct(signature, datatype, (sort, number)),
        _ => return map_parts(signature, (sort, number)).map(|parts| (Form::Map, parts)),
    };
    Some((Form::Leaf(leaf), vec![]))
}

fn construct(
    signature: &Signature,
    datatype: &Datatype,
    (sort, number): Place,
) -> Option<(Form, Vec<Place>)> {
    let fields_of = |place: u32| signature.field_sorts(&datatype.constructors[place as usize]);
    let defaults = |place| fields_of(place).iter().map(|&field| (field, 0)).collect::<Vec<_>>();
    let (count, base) = (datatype.constructors.len() as u32, datatype.base);
    if number == 0 {
        return Some((Form::Constructed(base), defaults(base)));
    }
    let mut rest = number;
    for place in (base..count).chain(0..base) {
        let mut sizes = fields_of(place).iter().map(|&field| signature.size(field));
        let mut parts = defaults(place);
        match (signature.size(sort), Size::product(sizes.clone())) {
            (_, Size::Infinite) => {
                parts[sizes.position(|size| size == Size::Infinite)?].1 = number - 1;
                return Some((Form::Constructed(place), parts));
            }
            (Size::Finite(_), Size::Finite(size)) if rest >= size => rest -= size,
            (Size::Finite(_), _) => {
                for (part, size) in parts.iter_mut().zip(sizes) {
                    let Size::Finite(size) = size else { return None };
                    (part.1, rest) = (rest % size, rest / size);
                }
                return Some((Form::Constructed(place), parts));
            }
            _ => {}
        }
    }
    None
}

fn map_parts(signature: &Signature, (sort, number): Place) -> Option<Vec<Place>> {
    let (index, element) = signature.index_and_element(sort)?;
    let mut parts = vec![(element, 0)];
    match (signature.size(index), signature.size(element)) {
        _ if number == 0 => {}
        _ if signature.sort(sort).shape == SortShape::Bag => parts.extend([(index, 0), (element, number)]),
        (_, Size::Infinite) => parts[0].1 = number - 1,
        (Size::Infinite, Size::Finite(2..)) => parts.extend([(index, number - 1), (element, 1)]),
        (Size::Finite(_), Size::Finite(base @ 2..)) => {
            let rests = std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&it| it > 0));
            parts.extend((0..).zip(rests).flat_map(|(at, rest)| [(index, at), (element, rest % base)]));
        }
        _ => return None,
    }
    Some(parts)
}
