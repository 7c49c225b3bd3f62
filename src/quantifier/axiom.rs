//! A quantifier's body as a graph of shapes, with its products flat and its sums linear.

use rustc_hash::FxHashMap;

use super::triggers::{self, Trigger};
use crate::closure::Application;
use crate::id::id;
use crate::term::{Op, Rational, SortId, SymbolId, TermId, Terms};
use crate::theory::combination::Combination;

id!(
    /// A shape's parts have smaller ids than the shape.
    ShapeId
);

/// A set of variables, by their order of binding. Those past the 64th share the last bit.
pub type Variables = u64;

#[derive(Clone, Debug)]
pub enum Head {
    Variable(usize),
    Closed(TermId),
    Application(Application),
    /// With the count of each part.
    Product(SymbolId, Vec<u64>),
    /// With the constant, and the coefficient of each part.
    Sum(Rational, Vec<Rational>),
    Connective(Op),
    /// An inner quantifier, or what depends on one.
    Opaque,
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub head: Head,
    pub sort: SortId,
    pub parts: Vec<ShapeId>,
    pub variables: Variables,
    /// The size as a tree, if matching can take the shape apart.
    pub size: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Axiom {
    pub quantifier: TermId,
    pub sorts: Vec<SortId>,
    pub shapes: Vec<Shape>,
    /// The shapes up to this one make up the body. The others occur in patterns only.
    pub body: ShapeId,
    pub triggers: Vec<Trigger>,
}

/// Matching recurses on a trigger, and keeps its parts in a bit set.
const LARGEST_TRIGGER: usize = 60;

impl Axiom {
    pub fn new(terms: &Terms, combination: &Combination, quantifier: TermId) -> Self {
        let sorts = terms.variables(quantifier).to_vec();
        let mut builder =
            Builder { terms, combination, count: sorts.len(), ids: FxHashMap::default(), shapes: vec![] };
        let body = builder.shape(terms.arguments(quantifier)[0]);
        let patterns = terms.patterns.get(&quantifier).into_iter().flatten();
        let given =
            patterns.map(|pattern| pattern.iter().map(|&part| builder.shape(part)).collect()).collect();
        let mut axiom = Self { quantifier, sorts, shapes: builder.shapes, body, triggers: vec![] };
        axiom.triggers = triggers::choose(&axiom, given);
        axiom
    }

    #[inline]
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }

    pub fn count_products(&self) -> usize {
        self.shapes.iter().filter(|shape| matches!(shape.head, Head::Product(..))).count()
    }

    /// The closed terms that are no formulas. They may be all there is to match.
    pub fn closed_terms(&self) -> impl Iterator<Item = TermId> {
        self.shapes.iter().filter_map(|shape| match shape.head {
            Head::Closed(term) if shape.sort != SortId::BOOL => Some(term),
            _ => None,
        })
    }
}

pub fn bit(variable: usize) -> Variables {
    1 << variable.min(63)
}

struct Builder<'a> {
    terms: &'a Terms,
    combination: &'a Combination,
    count: usize,
    /// By term, and the number of variables that inner quantifiers bind around it.
    ids: FxHashMap<(TermId, u32), ShapeId>,
    shapes: Vec<Shape>,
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
                    self.ids.insert((term, depth), ShapeId::at(self.shapes.len()));
                    self.add(head, self.terms.sort(term), parts);
                }
            }
        }
        self.ids[&(root, 0)]
    }

    fn open(&self, term: TermId, depth: u32) -> (Head, Vec<TermId>) {
        let (terms, arguments) = (self.terms, self.terms.arguments(term).to_vec());
        match terms.op(term) {
            _ if terms.free_variables(term) == 0 => (Head::Closed(term), vec![]),
            Op::Variable(index) if index >= depth => {
                (Head::Variable(self.count - 1 - (index - depth) as usize), vec![])
            }
            Op::Variable(_) | Op::Forall(_) => (Head::Opaque, arguments),
            Op::Apply(symbol) if self.combination.laws.of(symbol).associative => {
                let Ok(factors) = self.combination.laws.factors(terms, symbol, term) else {
                    return (Head::Opaque, vec![]);
                };
                let (parts, counts) = factors.into_iter().unzip();
                (Head::Product(symbol, counts), parts)
            }
            _ if terms.is_linear(term) => {
                let Ok(form) = terms.linear_form_above(term, |_| false) else {
                    return (Head::Opaque, vec![]);
                };
                let (parts, coefficients) = form.atoms.into_iter().unzip();
                (Head::Sum(form.constant, coefficients), parts)
            }
            op => (
                self.combination.application(terms, term).map_or(Head::Connective(op), Head::Application),
                arguments,
            ),
        }
    }

    fn add(&mut self, head: Head, sort: SortId, parts: Vec<ShapeId>) {
        let below = || parts.iter().map(|part| &self.shapes[part.index()]);
        let own = if let Head::Variable(variable) = head { bit(variable) } else { 0 };
        let variables = below().fold(own, |variables, part| variables | part.variables);
        let is_matchable = match &head {
            Head::Variable(variable) => *variable < 63,
            Head::Product(_, counts) => counts.iter().all(|&count| count <= LARGEST_TRIGGER as u64),
            Head::Connective(_) | Head::Opaque => false,
            _ => true,
        };
        let size = below().try_fold(1, |size, part| Some(size + part.size?));
        let size = size.filter(|&size| is_matchable && size <= LARGEST_TRIGGER);
        self.shapes.push(Shape { head, sort, parts, variables, size });
    }
}
