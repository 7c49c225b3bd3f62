//! A table of values that can grow: default values, new ones, and their text.

use rustc_hash::FxHashMap;

use super::{Evaluated, NoValue, Value, ValueId};
use crate::syntax::{Printer, number_text, symbol_text};
use crate::term::{Rational, Signature, SortId, SortShape, Terms};

/// Records share their fields, so the text of one can be exponentially long.
const MAX_TEXT: usize = 1 << 26;

pub(super) struct Values {
    all: Vec<Value>,
    ids: FxHashMap<Value, ValueId>,
    defaults: FxHashMap<SortId, ValueId>,
    /// The next candidate for a new number or element.
    next_new: u32,
}

impl Values {
    pub fn new(values: &[Value]) -> Self {
        let ids = values.iter().enumerate().map(|(place, value)| (value.clone(), ValueId::at(place)));
        Self { all: values.to_vec(), ids: ids.collect(), defaults: FxHashMap::default(), next_new: 0 }
    }

    pub fn get(&self, id: ValueId) -> &Value {
        &self.all[id.index()]
    }

    pub fn id(&mut self, value: Value) -> ValueId {
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.all.push(value.clone());
            ValueId::at(self.all.len() - 1)
        })
    }

    pub fn into_list(self) -> Vec<Value> {
        self.all
    }

    pub fn number(&mut self, number: Rational) -> ValueId {
        self.id(Value::Number(number))
    }

    /// Zero for a value of another sort.
    pub fn as_number(&self, id: ValueId) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        if let Value::Number(number) = self.get(id) { number } else { &ZERO }
    }

    /// The result of a function wherever its table says nothing.
    pub fn default(&mut self, signature: &Signature, sort: SortId) -> Evaluated {
        let mut stack = vec![sort];
        while let Some(&top) = stack.last() {
            let fields = signature.fields(top);
            if let Some(&missing) = fields.iter().find(|field| !self.defaults.contains_key(field)) {
                stack.push(missing);
                continue;
            }
            let value = match signature.sort(top).shape {
                SortShape::Builtin if top == SortId::BOOL => Value::Bool(false),
                SortShape::Builtin => Value::Number(Rational::ZERO),
                SortShape::Declared => Value::Element(0),
                SortShape::Record { .. } => {
                    Value::Record(fields.iter().map(|it| self.defaults[it]).collect())
                }
                SortShape::Foreign => return Err(NoValue::Foreign(signature.sort(top).name.clone())),
            };
            let id = self.id(value);
            self.defaults.insert(top, id);
            stack.pop();
        }
        Ok(self.defaults[&sort])
    }

    /// A value of an infinite sort that the table has not held so far.
    pub fn new_value(&mut self, signature: &Signature, sort: SortId) -> Evaluated {
        let is_infinite = |&field: &SortId| {
            signature.leaf_sorts(field).into_iter().any(|leaf| signature.is_infinite_leaf(leaf))
        };
        let (mut path, mut leaf) = (vec![], sort);
        while let Some(place) = signature.fields(leaf).iter().position(is_infinite) {
            path.push((leaf, place));
            leaf = signature.fields(leaf)[place];
        }
        let mut value = self.new_leaf(leaf);
        for (record, place) in path.into_iter().rev() {
            let defaults = signature.fields(record).iter().map(|&field| self.default(signature, field));
            let mut parts = defaults.collect::<Result<Vec<_>, _>>()?;
            parts[place] = value;
            value = self.id(Value::Record(parts));
        }
        Ok(value)
    }

    fn new_leaf(&mut self, sort: SortId) -> ValueId {
        loop {
            self.next_new += 1;
            let candidate = match sort.is_numeric() {
                true => Value::Number(i64::from(self.next_new).into()),
                false => Value::Element(self.next_new),
            };
            if !self.ids.contains_key(&candidate) {
                return self.id(candidate);
            }
        }
    }

    /// An element is the abstract value `(as @S_3 S)`, where `S` stands for its whole kind.
    pub fn text(&self, terms: &Terms, value: ValueId, sort: SortId) -> Result<String, NoValue> {
        let (signature, printer) = (&terms.signature, Printer::new(terms));
        let (mut text, mut stack) = (String::new(), vec![Some((value, sort))]);
        while let Some(piece) = stack.pop() {
            if text.len() > MAX_TEXT {
                return Err(NoValue::TooLarge);
            }
            let Some((value, sort)) = piece else {
                text.push(')');
                continue;
            };
            if !text.is_empty() {
                text.push(' ');
            }
            match (self.get(value), &signature.sort(sort).shape) {
                (Value::Bool(truth), _) => text += &truth.to_string(),
                (Value::Number(number), _) => text += &number_text(number, sort),
                (Value::Element(number), _) => {
                    let kind = signature.kind(sort);
                    let name = format!("@{}_{number}", signature.sort(kind).name);
                    text += &format!("(as {} {})", symbol_text(&name), printer.sort(kind));
                }
                (Value::Record(parts), SortShape::Record { constructor, .. }) => {
                    if !parts.is_empty() {
                        text.push('(');
                        stack.push(None);
                    }
                    text += &printer.symbol(*constructor);
                    let parts = parts.iter().copied().zip(signature.fields(sort).iter().copied());
                    stack.extend(parts.rev().map(Some));
                }
                (Value::Record(_), _) => return Err(NoValue::Foreign(signature.sort(sort).name.clone())),
            }
        }
        Ok(text)
    }
}
