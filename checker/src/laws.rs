//! The laws that the assertions state of declared symbols.

use crate::Result;
use crate::product::{Monoid, Shape};
use crate::signature::Symbol;
use crate::sort::Sort;
use crate::table::{Map, Set};
use crate::term::{Head, Literal, Term, Terms};

/// A law that is stated in a declaration.
#[derive(Clone, Copy)]
pub enum Shorthand {
    Associative,
    Commutative,
    Idempotent,
    Unit(Term),
}

impl Shorthand {
    /// The assertions that this abbreviates, for a typing whose arguments have one sort.
    pub fn formulas(self, terms: &mut Terms, typing: Symbol) -> Result<Vec<Term>> {
        let f = Head::Function(terms.signature.symbol_of(typing));
        let domain = &terms.signature.typing(typing).domain;
        let count = match self {
            Self::Associative => 3,
            Self::Commutative => domain.len(),
            Self::Idempotent | Self::Unit(_) => 1,
        };
        let sorts = vec![domain[0]; count];
        let x = terms.variables(&sorts)?;
        let mut equations = Vec::new();
        match self {
            Self::Associative => {
                let (first, last) = (terms.build(f, &x[..2])?, terms.build(f, &x[1..])?);
                equations.push((terms.build(f, &[x[0], last])?, terms.build(f, &[first, x[2]])?));
            }
            Self::Commutative => {
                for place in 1..count {
                    terms.expand(count / 4)?;
                    let mut swapped = x.clone();
                    swapped.swap(place - 1, place);
                    equations.push((terms.build(f, &x)?, terms.build(f, &swapped)?));
                }
            }
            Self::Idempotent => equations.push((terms.build(f, &[x[0], x[0]])?, x[0])),
            Self::Unit(unit) => {
                equations.push((terms.build(f, &[x[0], unit])?, x[0]));
                equations.push((terms.build(f, &[unit, x[0]])?, x[0]));
            }
        }
        let close =
            |(left, right)| terms.equation(left, right).and_then(|body| terms.forall(sorts.clone(), body));
        equations.into_iter().map(close).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Leaf {
    pub literal: Literal,
    pub is_under_forall: bool,
}

impl Leaf {
    /// The two sides, if this is an `Equal` or an `Iff`.
    pub fn sides(self, terms: &Terms) -> Option<(Term, Term)> {
        match terms.view(self.literal.term()) {
            (Head::Equal | Head::Iff, &[left, right]) if !self.literal.is_negated() => Some((left, right)),
            _ => None,
        }
    }
}

/// The leaves of some formulas, from left to right, each once.
pub fn leaves(terms: &Terms, formulas: &[Term]) -> Vec<Leaf> {
    let (mut leaves, mut seen) = (Vec::new(), Set::default());
    let root = |&formula| Leaf { literal: terms.literal(formula), is_under_forall: false };
    let mut pending = Vec::from_iter(formulas.iter().rev().map(root));
    while let Some(leaf) = pending.pop() {
        if !seen.insert(leaf) {
            continue;
        }
        let (head, arguments) = terms.view(leaf.literal.term());
        let is_negated = leaf.literal.is_negated();
        if !matches!((head, is_negated), (Head::And | Head::Forall(_), false) | (Head::Or, true)) {
            leaves.push(leaf);
        } else {
            let is_under_forall = leaf.is_under_forall || matches!(head, Head::Forall(_));
            for &argument in arguments.iter().rev() {
                let literal = terms.literal(argument);
                pending.push(Leaf { literal: if is_negated { !literal } else { literal }, is_under_forall });
            }
        }
    }
    leaves
}

/// The laws that count.
pub struct Laws {
    commutative: Set<Symbol>,
    associative: Map<Symbol, Monoid>,
}

impl Laws {
    pub fn recognise(terms: &Terms, assertions: &[Term]) -> Self {
        let mut stated = Map::<Symbol, Stated>::default();
        let quantified = assertions.iter().copied().filter(|&assertion| terms.has_quantifier(assertion));
        for leaf in leaves(terms, &Vec::from_iter(quantified)) {
            let Some((left, right)) = leaf.sides(terms).filter(|_| leaf.is_under_forall) else { continue };
            for (left, right) in [(left, right), (right, left)] {
                if let Head::Function(symbol) = terms.head(left) {
                    stated.entry(symbol).or_default().note(Patterns { terms, symbol }, left, right);
                }
            }
        }
        let mut laws = Self { commutative: Set::default(), associative: Map::default() };
        for (symbol, stated) in stated {
            let is_commutative = stated.is_commutative();
            if is_commutative {
                laws.commutative.insert(symbol);
            }
            if stated.is_associative || (is_commutative && stated.is_associative_up_to_order) {
                let places = Set::from_iter(&stated.units);
                let on_both_sides = |unit| places.contains(&(unit, 0)) && places.contains(&(unit, 1));
                let mut units = stated.units.iter().map(|&(unit, _)| unit);
                let monoid = Monoid {
                    symbol,
                    shape: if is_commutative { Shape::Bag } else { Shape::Word },
                    is_idempotent: is_commutative && stated.is_idempotent,
                    unit: units.find(|&unit| is_commutative || on_both_sides(unit)),
                };
                laws.associative.insert(symbol, monoid);
            }
        }
        laws
    }

    pub fn is_commutative(&self, head: Head) -> bool {
        matches!(head, Head::Function(symbol) if self.commutative.contains(&symbol))
    }

    /// The laws of `head`, if it is associative.
    pub fn monoid(&self, head: Head) -> Option<Monoid> {
        let Head::Function(symbol) = head else { return None };
        self.associative.get(&symbol).copied()
    }

    pub fn monoids(&self) -> impl Iterator<Item = Monoid> {
        self.associative.values().copied()
    }

    /// Applies `head`, with the arguments in one fixed order if it is commutative.
    pub fn apply(&self, terms: &mut Terms, head: Head, arguments: &[Term]) -> Result<Term> {
        if !self.is_commutative(head) {
            return terms.build(head, arguments);
        }
        terms.build(head, &sorted(arguments))
    }

    /// Whether two terms of one kind are equal by the laws of `head` alone.
    pub fn equate(&self, terms: &Terms, head: Head, left: Term, right: Term) -> Result<bool> {
        let Some(monoid) = self.monoid(head) else {
            let are_applications = terms.head(left) == head && terms.head(right) == head;
            let same_arguments = sorted(terms.arguments(left)) == sorted(terms.arguments(right));
            return Ok(self.is_commutative(head) && are_applications && same_arguments);
        };
        let (left, right) = (monoid.product(terms, left)?, monoid.product(terms, right)?);
        let same_factors = || left.iter().map(|entry| entry.0).eq(right.iter().map(|entry| entry.0));
        Ok(left == right || (monoid.is_idempotent && same_factors()))
    }

    /// Whether `leaf` is an equation that follows from the laws of one symbol.
    pub fn imply(&self, terms: &Terms, leaf: Leaf) -> bool {
        let Some((left, right)) = leaf.sides(terms) else { return false };
        let by_head_of = |side| self.equate(terms, terms.head(side), left, right) == Ok(true);
        left == right || by_head_of(left) || by_head_of(right)
    }
}

pub fn sorted(terms: &[Term]) -> Vec<Term> {
    let mut terms = terms.to_vec();
    terms.sort_unstable();
    terms
}

/// What the leaves say of one symbol.
#[derive(Default)]
struct Stated {
    permutations: Vec<Vec<usize>>,
    is_associative: bool,
    is_associative_up_to_order: bool,
    is_idempotent: bool,
    /// Each with the argument place at which it is stated.
    units: Vec<(Term, usize)>,
}

impl Stated {
    /// Takes note of `left = right`, where `left` applies the symbol.
    fn note(&mut self, f: Patterns, left: Term, right: Term) {
        self.permutations.extend(f.permutation(left, right));
        let Some([a, b]) = f.pair(left) else { return };
        if f.is_operand(right) {
            self.is_idempotent |= a == right && b == right;
            for (place, unit, other) in [(0, a, b), (1, b, a)] {
                if other == right && f.terms.is_closed(unit) && f.pair(unit).is_none() {
                    self.units.push((unit, place));
                }
            }
        }
        if let (Some((outer_left, on_left)), Some((outer_right, on_right))) =
            (f.triple(left), f.triple(right))
        {
            self.is_associative |= on_left == on_right && outer_left != outer_right;
            self.is_associative_up_to_order |=
                sorted(&on_left) == sorted(&on_right) && outer_left != outer_right;
        }
    }

    /// Whether the swaps and their conjugates connect all argument places.
    fn is_commutative(&self) -> bool {
        let Some(arity) = self.permutations.first().map(Vec::len) else { return false };
        let mut swaps = Vec::new();
        for permutation in &self.permutations {
            if let [i, j] = Vec::from_iter((0..arity).filter(|&place| permutation[place] != place))[..] {
                swaps.push((i, j));
            }
        }
        let mut component = Vec::from_iter(0..arity);
        while let Some((i, j)) = swaps.pop() {
            let (old, new) = (component[i], component[j]);
            if old != new {
                component.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
                swaps.extend(self.permutations.iter().map(|permutation| (permutation[i], permutation[j])));
            }
        }
        component.iter().all(|&label| label == component[0])
    }
}

/// Recognises the parts of one symbol's laws.
#[derive(Clone, Copy)]
struct Patterns<'t, 'a> {
    terms: &'t Terms<'a>,
    symbol: Symbol,
}

impl Patterns<'_, '_> {
    /// The sort of `term`, if it is a variable that ranges over every argument in every typing.
    fn variable(self, term: Term) -> Option<Sort> {
        let Head::Variable(_, sort) = self.terms.head(term) else { return None };
        let signature = &self.terms.signature;
        let mut arguments =
            signature.typings_of(self.symbol).flat_map(|typing| &signature.typing(typing).domain);
        arguments.all(|&argument| signature.sorts.is_at_or_below(argument, sort)).then_some(sort)
    }

    /// Whether `term` is a variable that ranges over every result as well.
    fn is_operand(self, term: Term) -> bool {
        let signature = &self.terms.signature;
        let mut results = signature.typings_of(self.symbol).map(|typing| signature.typing(typing).range);
        self.variable(term)
            .is_some_and(|sort| results.all(|result| signature.sorts.is_at_or_below(result, sort)))
    }

    fn arguments(&self, term: Term) -> Option<&[Term]> {
        (self.terms.head(term) == Head::Function(self.symbol)).then(|| self.terms.arguments(term))
    }

    fn pair(self, term: Term) -> Option<[Term; 2]> {
        self.arguments(term)?.try_into().ok()
    }

    /// For `f(x, f(y, z))` or `f(f(x, y), z)` on distinct variables: the outer one, and all three in order.
    fn triple(self, term: Term) -> Option<(Term, [Term; 3])> {
        let [a, b] = self.pair(term)?;
        let (outer, [x, y, z]) = match (self.pair(a), self.pair(b)) {
            (None, Some([y, z])) => (a, [a, y, z]),
            (Some([x, y]), None) => (b, [x, y, b]),
            _ => return None,
        };
        let are_variables = [x, y, z].iter().all(|&variable| self.is_operand(variable));
        (are_variables && x != y && y != z && x != z).then_some((outer, [x, y, z]))
    }

    /// Where each argument of `right` stands in `left`, if they are the same distinct variables in another order.
    fn permutation(self, left: Term, right: Term) -> Option<Vec<usize>> {
        let (before, after) = (self.arguments(left)?, self.arguments(right)?);
        let places = Map::from_iter(before.iter().zip(0..));
        // Whether a variable will do depends on its sort alone.
        let sort = |term| if let Head::Variable(_, sort) = self.terms.head(term) { Some(sort) } else { None };
        let by_sort = Map::from_iter(before.iter().map(|&term| (sort(term), term)));
        let are_variables = by_sort.values().all(|&term| self.variable(term).is_some());
        let is_reordering =
            places.len() == before.len() && before != after && sorted(before) == sorted(after);
        (are_variables && is_reordering).then(|| after.iter().map(|variable| places[variable]).collect())
    }
}
