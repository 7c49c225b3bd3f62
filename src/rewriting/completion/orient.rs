//! Brings an equation into the form in which it makes the best rules.

use super::Pair;
use crate::rewriting::flat::{Flat, FlatHead, Flats, Parts, count_in};
use crate::rewriting::matching::LARGEST_PATTERN;
use crate::rewriting::order::PathOrder;
use crate::rewriting::rules::Rule;
use crate::rewriting::store::{Bindings, Equation, EquationId, EquationOrigin, Rewritten, Step, Store};
use crate::term::{Rational, SymbolId};

/// Lemmas with variables are written out as trees.
const LARGEST_LEMMA: usize = 1_000;
const MOST_LEMMA_VARIABLES: usize = 16;

/// The pair as an equation whose variables are numbered in the order in which they occur.
pub fn to_equation(store: &mut Store, pair: Pair) -> Option<EquationId> {
    if let Some(stated) = pair.stated {
        return Some(stated);
    }
    let flats = &mut store.flats;
    let (mut old, mut new, mut renaming) = (Bindings::new(), Bindings::new(), [Flat::TRUE; 64]);
    for side in pair.sides {
        (flats.is_ground(side) || flats[side].size as usize <= LARGEST_LEMMA).then_some(())?;
        for subterm in flats.open_subterms(side, LARGEST_LEMMA)? {
            if let Some(index) = flats.as_variable(subterm).filter(|_| !old.contains(&subterm)) {
                renaming[index] = flats.variable(old.len(), flats[subterm].sort);
                old.push(subterm);
                new.push(renaming[index]);
            }
        }
    }
    let sides = pair.sides.map(|side| flats.substitute(side, &renaming));
    let origin = EquationOrigin::Derived { step: pair.step, variables: old };
    (new.len() <= MOST_LEMMA_VARIABLES)
        .then(|| store.add_equation(Equation { sides, variables: new, conditions: vec![], origin }))
}

/// Whether a rule can be matched, and the match gives its right side and its conditions all their values.
pub fn is_executable(store: &Store, rule: &Rule) -> bool {
    let flats = &store.flats;
    let tested = store.equation(rule.equation).conditions.iter().flat_map(|condition| condition.sides);
    can_be_left_side(flats, rule.left)
        && tested.chain([rule.right]).all(|side| flats.has_variables_of(rule.left, side))
}

pub fn can_be_left_side(flats: &Flats, term: Flat) -> bool {
    !matches!(flats[term].head, FlatHead::Variable(_) | FlatHead::Sum(_))
        && term > Flat::FALSE
        && flats.open_subterms(term, LARGEST_PATTERN).is_some()
}

/// Whether the term computes with its variables. As a left side, `f(n - 1)` would match its own right side.
pub fn has_computation(flats: &Flats, term: Flat) -> bool {
    let computes = |flat: Flat| {
        matches!(flats[flat].head, FlatHead::Sum(_) | FlatHead::Times(_))
            || flats.role(flat).is_some_and(|role| !matches!(role, crate::term::Role::Constructor { .. }))
    };
    flats.open_subterms(term, LARGEST_PATTERN).is_none_or(|open| open.into_iter().skip(1).any(computes))
}

fn largest(
    flats: &mut Flats,
    order: &mut PathOrder,
    terms: impl Iterator<Item = Flat> + Clone,
) -> Option<Flat> {
    let best =
        terms.clone().reduce(|best, next| if order.is_greater(flats, next, best) { next } else { best })?;
    terms.into_iter().all(|other| other == best || order.is_greater(flats, best, other)).then_some(best)
}

/// A numeric equation solved for its largest atom, if that keeps integers integral.
pub fn solve_linear(store: &mut Store, order: &mut PathOrder, pair: Pair) -> Option<Pair> {
    let flats = &mut store.flats;
    let zero = flats.minus(pair.sides[0], pair.sides[1]);
    let summands = flats.summands(zero);
    let from = largest(flats, order, summands.iter().map(|summand| summand.0))?;
    let coefficient = &summands.iter().find(|summand| summand.0 == from)?.1;
    let to = flats.solve_for(zero, from, coefficient)?;
    if pair.sides == [from, to] || pair.sides == [to, from] {
        return Some(pair);
    }
    let factor = flats.name_number(&Rational::ONE / coefficient);
    Some(Pair::new([from, to], store.add_step(Step::Solve { premise: pair.step, factor, from, to })))
}

/// In an abelian group, adds to both sides what leaves the largest summand alone on its side, once they are
/// normalised. This is Marché's symmetrisation. Completion would find it too, by a long way round.
pub fn symmetrize(
    store: &mut Store,
    order: &mut PathOrder,
    (head, inverse): (FlatHead, SymbolId),
    pair: Pair,
) -> Option<Pair> {
    let flats = &mut store.flats;
    let sum = pair.sides.into_iter().find(|&side| flats[side].head == head)?;
    let (sort, bags) = (flats[sum].sort, pair.sides.map(|side| flats.factors(head, side)));
    let negated = |flats: &Flats, term: Flat| {
        (flats[term].head == FlatHead::Apply(inverse)).then(|| flats.parts(term)[0].0)
    };
    let magnitudes: Vec<Flat> =
        bags.iter().flatten().map(|part| negated(flats, part.0).unwrap_or(part.0)).collect();
    let leader = largest(flats, order, magnitudes.into_iter())?;
    let opposite = flats.make(FlatHead::Apply(inverse), sort, &[(leader, 1)]);
    let weight = |bag: &Parts| i64::from(count_in(bag, leader)) - i64::from(count_in(bag, opposite));
    let home = usize::from(weight(&bags[0]) < weight(&bags[1]));
    let misplaced = bags[home].iter().filter(|part| part.0 != leader);
    let misplaced =
        misplaced.chain(bags[1 - home].iter().filter(|part| part.0 == leader || part.0 == opposite));
    let unit = flats.laws.of(head.symbol()?).unit.and_then(|unit| flats.known(unit));
    let mut added = Parts::new();
    for &(term, count) in misplaced.filter(|part| Some(part.0) != unit) {
        let inverted =
            negated(flats, term).unwrap_or_else(|| flats.make(FlatHead::Apply(inverse), sort, &[(term, 1)]));
        (term == leader || term == opposite || order.is_greater(flats, leader, inverted)).then_some(())?;
        if !added.contains(&(inverted, count)) {
            added.push((inverted, count));
        }
    }
    if added.is_empty() {
        return None;
    }
    let left = flats.remake(sum, &[&[(pair.sides[0], 1)], &added[..]].concat());
    let right =
        store.in_context(sum, &[], (Rewritten { to: pair.sides[1], step: Some(pair.step) }, 1), &added);
    Some(Pair::new([left, right.to], right.step?))
}
