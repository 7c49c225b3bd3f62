//! Extension: names nested terms, until each equation is between values, between an application or
//! product of values and a value, or between two products of one symbol.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::convergent::canonize::{Parts, TermShape};
use crate::convergent::engine::Reasoner;
use crate::deadline::GaveUp;
use crate::term::{Op, Role, SymbolId, TermId};

pub enum Item {
    Extension(TermId),
    Equation(TermId, TermId),
}

#[derive(Default)]
pub struct Abstraction {
    pub items: Vec<Item>,
    /// By the terms that they stand for. Those of the result are there from the start.
    names: FxHashMap<TermId, TermId>,
    introduced: FxHashSet<TermId>,
    values: FxHashMap<TermId, TermId>,
}

/// The declared symbol that a term applies. A canonical term that has none is a value.
pub fn applied(engine: &Reasoner, term: TermId) -> Option<SymbolId> {
    let Op::Apply(symbol) = engine.terms.op(term) else { return None };
    let is_declared = engine.terms.signature.symbol(symbol).role == Role::Declared;
    (is_declared && !engine.terms.arguments(term).is_empty()).then_some(symbol)
}

impl Abstraction {
    pub fn new(engine: &Reasoner, names: &[TermId]) -> Self {
        let names = names.iter().map(|&name| (engine.terms.arguments(name)[0], name)).collect();
        Self { names, ..Self::default() }
    }

    pub fn add_equation(&mut self, engine: &mut Reasoner, left: TermId, right: TermId) -> Result<(), GaveUp> {
        let (left, mut right) = (self.flat(engine, left)?, self.flat(engine, right)?);
        if let (Some(first), Some(second)) = (applied(engine, left), applied(engine, right))
            && left != right
            && (first != second || !engine.laws(first).associative)
        {
            right = self.name_application(engine, right);
        }
        // The reader does not keep which side was written first, so the larger goes first.
        let is_swapped =
            applied(engine, left).is_none() && engine.order.compare(engine.terms, left, right).is_lt();
        self.items.push(if is_swapped { Item::Equation(right, left) } else { Item::Equation(left, right) });
        Ok(())
    }

    /// Brings in a name of the result, unless a term as written has done so.
    pub fn add_name(&mut self, engine: &mut Reasoner, name: TermId) -> Result<(), GaveUp> {
        let term = self.flat(engine, engine.terms.arguments(name)[0])?;
        if self.introduced.insert(name) {
            self.items.extend([Item::Extension(name), Item::Equation(term, name)]);
        }
        Ok(())
    }

    /// A value, or one declared symbol on values.
    fn flat(&mut self, engine: &mut Reasoner, term: TermId) -> Result<TermId, GaveUp> {
        if applied(engine, term).is_none() {
            return self.value(engine, term);
        }
        let (shape, mut parts) = engine.open(term)?;
        for (part, _) in &mut parts {
            *part = self.value(engine, *part)?;
        }
        match (&shape, &parts[..]) {
            (TermShape::Product(symbol), []) => {
                let unit = engine.product(*symbol, &[]);
                self.value(engine, unit)
            }
            _ => engine.canonize(&shape, &parts),
        }
    }

    pub fn value(&mut self, engine: &mut Reasoner, term: TermId) -> Result<TermId, GaveUp> {
        let mut values = std::mem::take(&mut self.values);
        let value = engine.replace(term, &mut values, |engine, shape, parts: &Parts| {
            if let TermShape::Selector(selector) = *shape
                && engine.fields(parts[0].0).is_none()
            {
                return Ok(self.name_fields(engine, parts[0].0)[engine.field_of(selector)]);
            }
            let term = engine.canonize(shape, parts)?;
            Ok(if applied(engine, term).is_some() { self.name_application(engine, term) } else { term })
        });
        self.values = values;
        value
    }

    /// The name of a term, and whether it is new.
    fn name(&mut self, engine: &mut Reasoner, term: TermId) -> (TermId, bool) {
        let (number, sort) = (self.names.len() as u32 + 1, engine.terms.sort(term));
        let name =
            *self.names.entry(term).or_insert_with(|| engine.terms.make(Op::Name(number), sort, &[term]));
        let is_new = self.introduced.insert(name);
        self.items.extend(is_new.then_some(Item::Extension(name)));
        (name, is_new)
    }

    fn name_application(&mut self, engine: &mut Reasoner, term: TermId) -> TermId {
        let (name, is_new) = self.name(engine, term);
        self.items.extend(is_new.then_some(Item::Equation(term, name)));
        name
    }

    fn name_fields(&mut self, engine: &mut Reasoner, record: TermId) -> Vec<TermId> {
        let Some((constructor, selectors)) = engine.record(engine.terms.sort(record)) else { return vec![] };
        let name_field = |selector| {
            let field = engine.terms.apply(selector, &[record]);
            self.name(engine, field)
        };
        let (fields, are_new): (Vec<TermId>, Vec<bool>) = selectors.into_iter().map(name_field).unzip();
        if are_new.contains(&true) {
            self.items.push(Item::Equation(record, engine.terms.apply(constructor, &fields)));
        }
        fields
    }
}
