//! Arrays, finite sets and bags. A set is an array of `Bool`, and a bag one of counts.
//!
//! A *read* is a `select`, a `set.member` or a `bag.count`. A *definition* of a class is a term in it that
//! builds an array: a `store`, a union, a singleton, and so on. Each such symbol has one axiom, which says
//! what a read of it is. On a complete assignment, every read is pushed down through the definitions of
//! its class. A class with one definition then takes its value from that. Only a class with several, or one
//! that is defined by itself, needs more: it is read at every index that occurs below it.

mod axioms;
mod graph;
mod refine;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

pub use graph::{Graph, class_of};

use super::{Context, Implied, Theory, TheoryStop};
use crate::closure::Node;
use crate::term::{Interpreted, Op, SortId, TermId, Terms};

#[derive(Debug, Default)]
pub struct Arrays {
    /// Whether some node is an array, a set or a bag.
    pub is_used: bool,
    /// Why the model is likely to be wrong.
    pub doubt: Option<String>,
    /// With those inside a long union, which are no nodes.
    definitions: Vec<TermId>,
    known_definitions: FxHashSet<TermId>,
    reads: Vec<TermId>,
    /// The reads of bags that have not been said to be at least 0.
    unbounded_counts: Vec<TermId>,
    /// Each definition with an index at which its axiom has been given.
    instances: Vec<(TermId, TermId)>,
    /// The pairs that some clause says to differ, and those that have had the axiom of extensionality.
    disequalities: Vec<[TermId; 2]>,
    extensional: Vec<[TermId; 2]>,
    /// The arguments of `distinct`.
    distinct: Vec<TermId>,
    /// By sort, the indices that stand for all those that the problem does not name.
    extra_indices: FxHashMap<SortId, Vec<TermId>>,
}

/// The array and the index of a read.
fn read_parts(terms: &Terms, term: TermId) -> Option<(TermId, TermId)> {
    match (terms.interpreted(term)?, terms.arguments(term)) {
        (Interpreted::Select, &[array, index])
        | (Interpreted::SetMember | Interpreted::BagCount, &[index, array]) => Some((array, index)),
        _ => None,
    }
}

/// The index at which a definition puts an element.
fn own_index(terms: &Terms, term: TermId) -> Option<TermId> {
    match terms.interpreted(term)? {
        Interpreted::Store => Some(terms.arguments(term)[1]),
        Interpreted::SetSingleton | Interpreted::Bag => Some(terms.arguments(term)[0]),
        _ => None,
    }
}

/// The arrays from which a definition takes elements.
fn operands(terms: &Terms, term: TermId) -> &[TermId] {
    match terms.interpreted(term) {
        Some(Interpreted::Store) => &terms.arguments(term)[..1],
        Some(head) if head.is_pointwise() => terms.arguments(term),
        _ => &[],
    }
}

fn is_array(terms: &Terms, term: TermId) -> bool {
    terms.signature.index_and_element(terms.sort(term)).is_some()
}

impl Arrays {
    pub fn note_disequality(&mut self, terms: &Terms, formula: TermId) {
        match (terms.op(formula), terms.arguments(formula)) {
            (Op::Equal, &[left, right]) => self.disequalities.push([left, right]),
            (_, parts) => self.distinct.extend(parts),
        }
    }

    fn add_definition(&mut self, context: &Context, term: TermId) {
        let mut open = vec![term];
        while let Some(term) = open.pop() {
            if self.known_definitions.insert(term) {
                self.definitions.push(term);
                open.extend(
                    operands(context.terms, term).iter().filter(|&&it| context.closure.node(it).is_none()),
                );
            }
        }
    }

    /// Gives the axiom of extensionality for each pair of classes that has not had it.
    fn tell_apart(&mut self, context: &mut Context, pairs: &[[TermId; 2]]) {
        let classes = |context: &Context, pair: [TermId; 2]| {
            let [left, right] = pair.map(|side| class_of(context.closure, side));
            (left.min(right), left.max(right))
        };
        let mut done: FxHashSet<_> = self.extensional.iter().map(|&pair| classes(context, pair)).collect();
        for &pair in pairs {
            let (left, right) = classes(context, pair);
            if left != right && done.insert((left, right)) {
                self.extensional.push(pair);
                axioms::extensionality(context, pair);
            }
        }
    }

    /// Reads each class at its index, and so the classes below it.
    fn push_down(
        &mut self,
        context: &mut Context,
        graph: &Graph,
        done: &mut FxHashSet<(TermId, TermId)>,
        mut reads: Vec<(TermId, TermId)>,
    ) -> Result<(), TheoryStop> {
        while let Some((array, index)) = reads.pop() {
            let place = class_of(context.closure, index);
            for &definition in graph.definitions(class_of(context.closure, array)) {
                // Congruence equates this read with the one that every `store` has.
                let is_own_read = context.terms.interpreted(definition) == Some(Interpreted::Store)
                    && own_index(context.terms, definition).map(|own| class_of(context.closure, own))
                        == Some(place);
                if !is_own_read && done.insert((definition, place)) {
                    if self.instances.len().is_multiple_of(256) {
                        context.deadline.check()?;
                    }
                    self.instances.push((definition, index));
                    axioms::read_definition(context, definition, index);
                    reads.extend(operands(context.terms, definition).iter().map(|&operand| (operand, index)));
                }
            }
        }
        Ok(())
    }

    /// Reads each class whose definitions must agree at every index where they might not.
    fn push_up(
        &mut self,
        context: &mut Context,
        graph: &Graph,
        done: &mut FxHashSet<(TermId, TermId)>,
    ) -> Result<(), TheoryStop> {
        for class in graph.constrained() {
            context.deadline.check()?;
            let mut indices = graph.indices_below(context, class);
            indices.extend(self.extra_indices_of(context.terms, class));
            self.push_down(context, graph, done, indices.into_iter().map(|index| (class, index)).collect())?;
        }
        Ok(())
    }

    /// The count in a disjoint union is a sum of others, so it needs no bound. With one, the simplex could not
    /// eliminate it, and would take quadratic time on a chain of unions.
    fn bound_counts(&mut self, context: &mut Context, graph: &Graph) {
        self.unbounded_counts.retain(|&count| {
            let source = graph.source(class_of(context.closure, context.terms.arguments(count)[1]));
            let is_sum =
                source.and_then(|it| context.terms.interpreted(it)) == Some(Interpreted::BagUnionDisjoint);
            if !is_sum {
                axioms::bound_count(context, count);
            }
            is_sum
        });
    }

    fn extra_indices_of(&self, terms: &Terms, array: TermId) -> &[TermId] {
        let index = terms.signature.sort(terms.sort(array)).arguments[0];
        self.extra_indices.get(&index).map_or(&[], |indices| indices)
    }

    fn done(&self, context: &Context) -> FxHashSet<(TermId, TermId)> {
        self.instances
            .iter()
            .map(|&(definition, index)| (definition, class_of(context.closure, index)))
            .collect()
    }
}

impl Theory for Arrays {
    fn owns(&self, _: &Terms, _: SortId) -> bool {
        false
    }

    fn hears(&self, terms: &Terms, term: TermId) -> bool {
        is_array(terms, term) || terms.interpreted(term).is_some_and(Interpreted::is_of_arrays)
    }

    fn register(
        &mut self,
        context: &mut Context,
        node: Node,
        _: &mut Vec<Implied>,
    ) -> Result<(), TheoryStop> {
        self.is_used = true;
        let term = context.closure.term(node);
        if read_parts(context.terms, term).is_some() {
            self.reads.push(term);
            self.unbounded_counts
                .extend((context.terms.interpreted(term) == Some(Interpreted::BagCount)).then_some(term));
        } else if is_array(context.terms, term) && context.terms.interpreted(term).is_some() {
            self.add_definition(context, term);
        }
        axioms::introduce(context, term);
        Ok(())
    }

    fn final_check(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        if !self.disequalities.is_empty() {
            self.tell_apart(context, &self.disequalities.clone());
        }
        if self.definitions.is_empty() && self.unbounded_counts.is_empty() {
            return Ok(());
        }
        let (mut graph, mut done) = (Graph::new(context, self), self.done(context));
        let reads = self.reads.iter().filter_map(|&read| read_parts(context.terms, read)).collect();
        self.push_down(context, &graph, &mut done, reads)?;
        self.bound_counts(context, &graph);
        if context.agenda.requests.is_empty() {
            graph.complete(context, self);
            self.bound_counts(context, &graph);
            self.push_up(context, &graph, &mut done)?;
        }
        Ok(())
    }
}
