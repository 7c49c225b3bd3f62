//! Recognises laws: those of declared symbols in the assertions, and those of standard ones in the axioms.

use std::collections::BTreeMap;

use super::axioms::Axioms;
use crate::Result;
use crate::kernel::signature::Typing;
use crate::kernel::sort::Sort;
use crate::kernel::table::{Map, Set};
use crate::kernel::term::{Head, Literal, Term, Terms};
use crate::kernel::work;
use crate::theories::products::{Monoid, Shape};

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
pub fn leaves(terms: &Terms, formulas: &[Term]) -> Result<Vec<Leaf>> {
    let (mut leaves, mut seen) = (Vec::new(), Set::default());
    let root = |&formula| Leaf { literal: terms.literal(formula), is_under_forall: false };
    let mut pending = Vec::from_iter(formulas.iter().rev().map(root));
    while let Some(leaf) = pending.pop() {
        work::spend(30)?;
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
    Ok(leaves)
}

/// The laws that count.
#[derive(Default)]
pub struct Laws {
    commutative: Set<Head>,
    associative: Map<Head, Monoid>,
}

impl Laws {
    /// Takes the laws of declared symbols from these assertions, in place of earlier ones.
    pub fn recognise(&mut self, terms: &Terms, assertions: &[Term]) -> Result<()> {
        let is_declared = |head| matches!(head, Head::Function(_));
        self.commutative.retain(|&head| !is_declared(head));
        self.associative.retain(|&head, _| !is_declared(head));
        self.add(terms, assertions, is_declared)
    }

    /// Takes the laws of a standard symbol from the axiom that its theory names, if there is one.
    pub fn add_standard(&mut self, terms: &mut Terms, axioms: &mut Axioms, head: Head) -> Result<()> {
        self.associative.extend(super::operators::monoid(terms, head).map(|monoid| (head, monoid)));
        let (Head::Standard(_, range), Some(name)) = (head, terms.standard_name(head)) else { return Ok(()) };
        let laws = super::ALL.iter().find_map(|theory| theory.laws(&terms.signature.sorts, name, range));
        let Some((axiom, sorts)) = laws else { return Ok(()) };
        let formula = axioms.formula(terms, axiom, sorts)?;
        self.add(terms, &[formula], |other| other == head)
    }

    fn add(&mut self, terms: &Terms, formulas: &[Term], is_wanted: impl Fn(Head) -> bool) -> Result<()> {
        let mut stated = Map::<(Head, Sort), Stated>::default();
        for leaf in leaves(terms, formulas)? {
            let Some((left, right)) = leaf.sides(terms).filter(|_| leaf.is_under_forall) else { continue };
            for (left, right) in [(left, right), (right, left)] {
                let (symbol, arguments) = terms.view(left);
                if is_wanted(symbol) {
                    work::spend(100 * arguments.len())?;
                    stated.entry((symbol, terms.kind(left))).or_default().note(
                        Patterns { terms, symbol },
                        left,
                        right,
                    );
                }
            }
        }
        for ((symbol, kind), stated) in stated {
            let is_commutative = stated.is_commutative();
            if is_commutative {
                self.commutative.insert(symbol);
            }
            if stated.is_associative || (is_commutative && stated.is_associative_up_to_order) {
                let places = Set::from_iter(&stated.units);
                let on_both_sides = |unit| places.contains(&(unit, 0)) && places.contains(&(unit, 1));
                let mut units = stated.units.iter().map(|&(unit, _)| unit);
                let monoid = Monoid {
                    symbol,
                    kind,
                    shape: if is_commutative { Shape::Bag } else { Shape::Word },
                    is_idempotent: is_commutative && stated.is_idempotent,
                    unit: units.find(|&unit| is_commutative || on_both_sides(unit)),
                };
                self.associative.insert(symbol, monoid);
            }
        }
        Ok(())
    }

    pub fn is_commutative(&self, head: Head) -> bool {
        self.commutative.contains(&head)
    }

    /// The laws of `head`, if it is associative.
    pub fn monoid(&self, head: Head) -> Option<Monoid> {
        self.associative.get(&head).copied()
    }

    /// The associative symbols that are declared, in the order of their declarations.
    pub fn monoids(&self) -> Vec<Monoid> {
        let declared = self.associative.iter().filter_map(|(head, &monoid)| match *head {
            Head::Function(symbol) => Some((symbol, monoid)),
            _ => None,
        });
        BTreeMap::from_iter(declared).into_values().collect()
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
    work::note(20 * terms.len());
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
        if work::spend(arity * (arity + 4 * self.permutations.len())).is_err() {
            return false;
        }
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
    symbol: Head,
}

impl Patterns<'_, '_> {
    /// Whether `term` is a variable that ranges over these sorts of every typing. A theory's axiom always does.
    fn covers(self, term: Term, sorts: for<'s> fn(&'s Typing) -> &'s [Sort]) -> bool {
        let Head::Variable(_, sort) = self.terms.head(term) else { return false };
        let Head::Function(symbol) = self.symbol else { return true };
        let signature = &self.terms.signature;
        let mut covered = signature.typings_of(symbol).flat_map(|typing| sorts(signature.typing(typing)));
        covered.all(|&lower| signature.sorts.is_at_or_below(lower, sort))
    }

    fn is_argument(self, term: Term) -> bool {
        self.covers(term, |typing| &typing.domain)
    }

    /// Whether `term` is a variable that ranges over every argument and every result.
    fn is_operand(self, term: Term) -> bool {
        self.is_argument(term) && self.covers(term, |typing| std::slice::from_ref(&typing.range))
    }

    fn arguments(&self, term: Term) -> Option<&[Term]> {
        (self.terms.head(term) == self.symbol).then(|| self.terms.arguments(term))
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
        let are_variables = by_sort.values().all(|&term| self.is_argument(term));
        let is_reordering =
            places.len() == before.len() && before != after && sorted(before) == sorted(after);
        (are_variables && is_reordering).then(|| after.iter().map(|variable| places[variable]).collect())
    }
}
