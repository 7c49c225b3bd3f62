//! The rewrites that need no rule: units, idempotence, and the symbols of theories on values.

use super::flat::{Flat, FlatHead, Flats, Parts};
use super::store::{Rewritten, Step, Store};
use crate::term::{Interpreted, Rational, Role, SortId};

/// A product without its units and, under idempotence, its repeated factors, if it has any.
pub fn collapse(store: &mut Store, from: Flat) -> Option<Rewritten> {
    let flats = &mut store.flats;
    let symbol = flats[from].head.symbol()?;
    let laws = flats.laws.of(symbol);
    let unit = laws.unit.and_then(|unit| flats.known(unit));
    if !flats.parts(from).iter().any(|part| Some(part.0) == unit || (laws.idempotent && part.1 > 1)) {
        return None;
    }
    let kept = flats.parts(from).iter().filter(|part| Some(part.0) != unit);
    let kept: Parts =
        kept.map(|&(factor, count)| (factor, if laws.idempotent { 1 } else { count })).collect();
    let to = if kept.is_empty() { unit? } else { flats.remake(from, &kept) };
    Some(Rewritten { to, step: Some(store.add_step(Step::Laws { symbol, from, to })) })
}

/// The value of a selector or a tester on a constructor, or of an arithmetic symbol on numbers.
#[inline]
pub fn evaluate(store: &mut Store, from: Flat) -> Option<Rewritten> {
    let flats = &mut store.flats;
    let to = match (flats.role(from)?, flats.parts(from)) {
        (&Role::Selector { constructor, field, .. }, &[(argument, _)]) => {
            let is_selected =
                constructor_of(flats, argument)? == constructor && flats[from].sort != SortId::BOOL;
            is_selected.then(|| flats.parts(argument)[field as usize].0)?
        }
        (&Role::Tester { constructor, .. }, &[(argument, _)]) => {
            Flats::truth(constructor_of(flats, argument)? == constructor)
        }
        (&Role::Interpreted(head), &[(left, _), (right, _)]) => arithmetic(flats, head, left, right)?,
        (Role::Interpreted(Interpreted::Abs), &[(argument, _)]) => {
            let value = flats.as_number(argument)?;
            flats.sum(flats[from].sort, value.clone().max(-value), &[])
        }
        _ => return None,
    };
    Some(Rewritten { to, step: Some(store.add_step(Step::Evaluation { from, to })) })
}

fn constructor_of(flats: &Flats, term: Flat) -> Option<u32> {
    match (flats[term].head, flats.role(term)?) {
        (FlatHead::Apply(_), &Role::Constructor { constructor, .. }) => Some(constructor),
        _ => None,
    }
}

fn arithmetic(flats: &mut Flats, head: Interpreted, left: Flat, right: Flat) -> Option<Flat> {
    let holds: fn(&Rational, &Rational) -> bool = match head {
        Interpreted::Less => Rational::lt,
        Interpreted::AtMost => Rational::le,
        Interpreted::Greater => Rational::gt,
        Interpreted::AtLeast => Rational::ge,
        Interpreted::Div | Interpreted::Mod => {
            let (dividend, divisor) =
                (flats.as_number(left)?, flats.as_number(right).filter(|it| !it.is_zero())?);
            let remainder = dividend.modulo(&divisor.clone().max(-divisor));
            let value = if head == Interpreted::Mod { remainder } else { &(dividend - &remainder) / divisor };
            return Some(flats.sum(SortId::INT, value, &[]));
        }
        _ => return None,
    };
    let difference = flats.minus(left, right);
    Some(Flats::truth(holds(flats.as_number(difference)?, &Rational::ZERO)))
}

/// Whether two terms differ by a number that is not zero, or in a constructor.
pub fn are_apart(flats: &mut Flats, left: Flat, right: Flat) -> bool {
    let mut stack = vec![(left, right)];
    while let Some((left, right)) = stack.pop().filter(|_| flats.budget.spend(1).is_ok()) {
        let are_apart = match (constructor_of(flats, left), constructor_of(flats, right)) {
            _ if left == right => false,
            (Some(ours), Some(theirs)) => {
                stack.extend(flats.parts(left).iter().zip(flats.parts(right)).map(|(a, b)| (a.0, b.0)));
                ours != theirs
            }
            _ if flats[left].sort.is_numeric() => {
                let difference = flats.minus(left, right);
                flats.as_number(difference).is_some()
            }
            _ => false,
        };
        if are_apart {
            return true;
        }
    }
    false
}
