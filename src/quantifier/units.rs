//! The axioms that give a predicate a value outright, such as `x <= x` or `not (x in empty)`.
//!
//! With them an instance is seen to be false although it holds atoms that do not exist yet.

use rustc_hash::FxHashMap;

use super::axiom::{Axiom, Choice, ShapeHead, ShapeId};
use super::value::Value;
use super::value_table::ValueTable;
use crate::term::Terms;

const MOST_FOR_A_HEAD: usize = 4;

#[derive(Default)]
pub struct Units<'a> {
    /// Each axiom with its atom, and the value that it gives that.
    by_head: FxHashMap<u32, Vec<(&'a Axiom, ShapeId, Value)>>,
}

/// The atom of a body that is one literal on variables and closed terms, with whether it is positive.
pub fn literal(axiom: &Axiom) -> Option<(ShapeId, bool)> {
    let [(atom, is_positive)] = axiom.junctions((axiom.body, true), false)[..] else { return None };
    let is_leaf =
        |&part: &ShapeId| matches!(axiom.shape(part).head, ShapeHead::Variable(_) | ShapeHead::Closed(_));
    let is_flat = axiom.shape(atom).parts.iter().all(is_leaf);
    (is_flat && axiom.triggers[0].choice != Choice::Given).then_some((atom, is_positive))
}

impl<'a> Units<'a> {
    pub fn new(axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut units = Self::default();
        for axiom in axioms {
            if let Some((atom, is_positive)) = axiom.unit
                && let ShapeHead::Application(application) = axiom.shape(atom).head
            {
                let known = units.by_head.entry(application.head).or_default();
                let value = if is_positive { Value::TRUE } else { Value::FALSE };
                known.extend((known.len() < MOST_FOR_A_HEAD).then_some((axiom, atom, value)));
            }
        }
        units
    }

    pub fn value(
        &self,
        terms: &Terms,
        table: &mut ValueTable,
        head: u32,
        arguments: &[Value],
    ) -> Option<Value> {
        let applies = |&&(axiom, atom, _): &&(&Axiom, ShapeId, Value)| {
            let pairs = axiom.shape(atom).parts.iter().zip(arguments);
            pairs.clone().all(|(&part, &argument)| match axiom.shape(part).head {
                ShapeHead::Closed(term) => table.closed(terms, term) == argument,
                _ => pairs.clone().all(|(&other, &value)| other != part || value == argument),
            })
        };
        // With subsorts, a variable need not range over all the arguments.
        self.by_head
            .get(&head)
            .filter(|_| terms.signature.subsorts().is_empty())?
            .iter()
            .find(applies)
            .map(|&(.., value)| value)
    }
}
