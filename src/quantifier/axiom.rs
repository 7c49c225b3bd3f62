//! A quantifier's body as a graph of shapes, with its products flat and its sums linear.

use crate::closure::Application;
use crate::id::id;
use crate::term::{Op, Rational, SortId, SymbolId, TermId};

id!(
    /// A shape's parts have smaller ids than the shape.
    ShapeId
);

/// A set of variables: the quantifier's own in the order of binding, and then those of inner quantifiers.
/// Those past [`MOST_VARIABLES`] share the last bit.
pub type VariableSet = u64;

pub const MOST_VARIABLES: usize = 63;

#[derive(Clone, Debug)]
pub enum ShapeHead {
    Variable(usize),
    Closed(TermId),
    Application(Application),
    /// With the count of each part.
    Product(SymbolId, Vec<u64>),
    /// With the constant, and the coefficient of each part.
    Sum(Rational, Vec<Rational>),
    /// The smaller side comes first.
    Comparison {
        is_strict: bool,
    },
    Connective(Op),
    /// An inner quantifier.
    Forall,
    /// A sum or a product that is past a limit.
    Opaque,
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub head: ShapeHead,
    pub sort: SortId,
    pub parts: Vec<ShapeId>,
    pub variables: VariableSet,
    /// The size as a tree, if matching can take the shape apart.
    pub size: Option<usize>,
}

/// A value that the body suggests for a variable.
#[derive(Clone, Debug)]
pub struct Solution {
    pub variable: usize,
    pub value: ShapeId,
    /// Whether the body is true at any other value.
    pub is_only: bool,
}

/// When a trigger is used: each choice waits until the earlier ones have had their turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// A `:pattern`.
    Given,
    First,
    Second,
    /// No terms at all: the variables range over the classes.
    Enumeration,
}

#[derive(Clone, Debug)]
pub struct Trigger {
    pub parts: Vec<ShapeId>,
    /// The variables to find values for. Any value will do for the others.
    pub wanted: VariableSet,
    pub choice: Choice,
    /// Another trigger that it lies directly in, and whose matches are more to the point.
    pub enclosing: Option<ShapeId>,
}

#[derive(Clone, Debug)]
pub struct Axiom {
    pub quantifier: TermId,
    pub sorts: Vec<SortId>,
    /// Those of inner quantifiers included.
    pub variable_count: usize,
    pub product_count: usize,
    pub shapes: Vec<Shape>,
    /// The shapes up to this one make up the body. The others occur in patterns and solutions only.
    pub body: ShapeId,
    pub solutions: Vec<Solution>,
    pub triggers: Vec<Trigger>,
    /// The atom of a body that is one flat literal, with whether it is positive.
    pub unit: Option<(ShapeId, bool)>,
}

/// Matching recurses on a trigger, and keeps its parts in a bit set.
const LARGEST_TRIGGER: usize = 60;

impl Axiom {
    #[inline]
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }

    pub fn body_shapes(&self) -> impl DoubleEndedIterator<Item = ShapeId> + Clone + use<> {
        (0..=self.body.0).map(ShapeId)
    }

    pub fn own_variables(&self) -> VariableSet {
        (0..self.sorts.len().min(MOST_VARIABLES + 1)).fold(0, |all, variable| all | bit(variable))
    }

    /// Shapes of a bounded size, and all their parts.
    pub fn below(&self, roots: &[ShapeId]) -> Vec<ShapeId> {
        let (mut all, mut next) = (roots.to_vec(), 0);
        while let Some(&id) = all.get(next) {
            all.extend(&self.shape(id).parts);
            next += 1;
        }
        all
    }

    /// Those of the shapes that are closed terms and no formulas.
    pub fn closed_terms(&self, ids: impl IntoIterator<Item = ShapeId>) -> Vec<TermId> {
        let closed = |shape: &Shape| match shape.head {
            ShapeHead::Closed(term) if shape.sort != SortId::BOOL => Some(term),
            _ => None,
        };
        ids.into_iter().filter_map(|id| closed(self.shape(id))).collect()
    }

    /// The parts of a shape as a conjunction, or as a disjunction, each with whether it is positive.
    pub fn junctions(&self, root: (ShapeId, bool), is_conjunction: bool) -> Vec<(ShapeId, bool)> {
        let (mut stack, mut seen, mut found) = (vec![root], rustc_hash::FxHashSet::default(), vec![]);
        while let Some((id, is_positive)) = stack.pop() {
            let parts = self.shape(id).parts.iter().rev();
            match self.shape(id).head {
                _ if !seen.insert((id, is_positive)) => {}
                ShapeHead::Connective(Op::Not) => stack.extend(parts.map(|&part| (part, !is_positive))),
                ShapeHead::Connective(op @ (Op::And | Op::Or))
                    if ((op == Op::And) == is_positive) == is_conjunction =>
                {
                    stack.extend(parts.map(|&part| (part, is_positive)));
                }
                _ => found.push((id, is_positive)),
            }
        }
        found
    }

    /// For each shape of the body, whether it occurs negatively and whether positively.
    pub fn polarities(&self) -> Vec<[bool; 2]> {
        let mut occurs = vec![[false; 2]; self.body.index() + 1];
        occurs[self.body.index()] = [false, true];
        for id in self.body_shapes().rev() {
            let [negative, positive] = occurs[id.index()];
            for (place, part) in self.shape(id).parts.iter().enumerate() {
                let [inner_negative, inner_positive] = match self.shape(id).head {
                    ShapeHead::Connective(Op::Not) => [positive, negative],
                    ShapeHead::Connective(Op::And | Op::Or) | ShapeHead::Forall => [negative, positive],
                    ShapeHead::Connective(Op::Ite) if place > 0 => [negative, positive],
                    _ => [true, true],
                };
                occurs[part.index()][0] |= inner_negative;
                occurs[part.index()][1] |= inner_positive;
            }
        }
        occurs
    }

    pub fn add_shape(&mut self, head: ShapeHead, sort: SortId, parts: Vec<ShapeId>) -> ShapeId {
        let below = || parts.iter().map(|&part| self.shape(part));
        let own = if let ShapeHead::Variable(variable) = head { bit(variable) } else { 0 };
        let variables = below().fold(own, |variables, part| variables | part.variables);
        let is_matchable = match &head {
            ShapeHead::Variable(variable) => *variable < MOST_VARIABLES,
            ShapeHead::Product(_, counts) => counts.iter().all(|&count| count <= LARGEST_TRIGGER as u64),
            ShapeHead::Comparison { .. }
            | ShapeHead::Connective(_)
            | ShapeHead::Forall
            | ShapeHead::Opaque => false,
            ShapeHead::Closed(_) | ShapeHead::Application(_) | ShapeHead::Sum(..) => true,
        };
        let size = below().try_fold(1, |size, part| Some(size + part.size?));
        let size = size.filter(|&size| is_matchable && size <= LARGEST_TRIGGER);
        self.product_count += usize::from(matches!(head, ShapeHead::Product(..)));
        self.shapes.push(Shape { head, sort, parts, variables, size });
        ShapeId::at(self.shapes.len() - 1)
    }
}

#[inline]
pub fn bit(variable: usize) -> VariableSet {
    1 << variable.min(MOST_VARIABLES)
}
