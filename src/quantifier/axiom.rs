//! A quantifier's body as a graph of shapes, with its products flat and its sums linear.

use rustc_hash::FxHashMap;

use super::solutions::{self, Solution};
use super::triggers::{self, Trigger};
use super::units;
use crate::closure::Application;
use crate::id::id;
use crate::term::{Interpreted, Op, Rational, SortId, SymbolId, TermId, Terms};
use crate::theory::combination::Combination;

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
    /// See [`units::literal`].
    pub unit: Option<(ShapeId, bool)>,
}

/// Matching recurses on a trigger, and keeps its parts in a bit set.
const LARGEST_TRIGGER: usize = 60;

impl Axiom {
    pub fn new(terms: &Terms, combination: &Combination, quantifier: TermId, is_in_instance: bool) -> Self {
        let sorts = terms.variables(quantifier).to_vec();
        let axiom = Self {
            quantifier,
            variable_count: sorts.len(),
            sorts,
            product_count: 0,
            shapes: vec![],
            body: ShapeId(0),
            solutions: vec![],
            triggers: vec![],
            unit: None,
        };
        let (ids, inner_variables) = Default::default();
        let mut builder = Builder { terms, combination, ids, inner_variables, axiom };
        builder.axiom.body = builder.shape(terms.arguments(quantifier)[0]);
        let patterns = terms.patterns.get(&quantifier).into_iter().flatten();
        let given =
            patterns.map(|pattern| pattern.iter().map(|&part| builder.shape(part)).collect()).collect();
        let mut axiom = builder.axiom;
        axiom.solutions = solutions::find(&mut axiom);
        axiom.triggers = triggers::choose(&axiom, given, is_in_instance);
        axiom.unit = units::literal(&axiom);
        axiom
    }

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

struct Builder<'a> {
    terms: &'a Terms,
    combination: &'a Combination,
    /// By term, and the number of variables that inner quantifiers bind around it.
    ids: FxHashMap<(TermId, u32), ShapeId>,
    /// By the number of inner variables that are bound before it, and its sort.
    inner_variables: FxHashMap<(u32, SortId), usize>,
    axiom: Axiom,
}

impl Builder<'_> {
    fn shape(&mut self, root: TermId) -> ShapeId {
        let mut stack = vec![(root, 0, None)];
        while let Some((term, depth, opened)) = stack.pop() {
            let inner = depth + self.terms.variables(term).len() as u32;
            match opened {
                _ if self.ids.contains_key(&(term, depth)) => {}
                None => {
                    let (head, parts) = self.open(term, depth);
                    let below: Vec<_> = parts.iter().rev().map(|&part| (part, inner, None)).collect();
                    stack.push((term, depth, Some((head, parts))));
                    stack.extend(below);
                }
                Some((head, parts)) => {
                    let parts = parts.iter().map(|&part| self.ids[&(part, inner)]).collect();
                    self.ids.insert((term, depth), self.axiom.add_shape(head, self.terms.sort(term), parts));
                }
            }
        }
        self.ids[&(root, 0)]
    }

    fn open(&mut self, term: TermId, depth: u32) -> (ShapeHead, Vec<TermId>) {
        let (terms, arguments) = (self.terms, self.terms.arguments(term).to_vec());
        match terms.op(term) {
            _ if terms.free_variables(term) == 0 => (ShapeHead::Closed(term), vec![]),
            Op::Variable(index) if index >= depth => {
                (ShapeHead::Variable(self.axiom.sorts.len() - 1 - (index - depth) as usize), vec![])
            }
            Op::Variable(index) => {
                let key = (depth - 1 - index, terms.sort(term));
                let variable = *self.inner_variables.entry(key).or_insert(self.axiom.variable_count);
                self.axiom.variable_count = self.axiom.variable_count.max(variable + 1);
                (ShapeHead::Variable(variable), vec![])
            }
            Op::Forall(_) => (ShapeHead::Forall, arguments),
            Op::Apply(symbol) if self.combination.laws.of(symbol).associative => {
                let Ok(factors) = self.combination.laws.factors(terms, symbol, term) else {
                    return (ShapeHead::Opaque, vec![]);
                };
                let (parts, counts) = factors.into_iter().unzip();
                (ShapeHead::Product(symbol, counts), parts)
            }
            _ if terms.is_linear(term) => {
                let Ok(form) = terms.linear_form_above(term, |_| false) else {
                    return (ShapeHead::Opaque, vec![]);
                };
                let (parts, coefficients) = form.atoms.into_iter().unzip();
                (ShapeHead::Sum(form.constant, coefficients), parts)
            }
            op => match terms.interpreted(term) {
                Some(head @ (Interpreted::Less | Interpreted::AtMost)) => {
                    (ShapeHead::Comparison { is_strict: head == Interpreted::Less }, arguments)
                }
                Some(head @ (Interpreted::Greater | Interpreted::AtLeast)) => (
                    ShapeHead::Comparison { is_strict: head == Interpreted::Greater },
                    vec![arguments[1], arguments[0]],
                ),
                _ => (
                    self.combination
                        .application(terms, term)
                        .map_or(ShapeHead::Connective(op), ShapeHead::Application),
                    arguments,
                ),
            },
        }
    }
}
