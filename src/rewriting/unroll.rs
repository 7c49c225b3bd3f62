//! Unrolls a linear recursion, so that one step and one instance in the certificate do for many rewrites.
//!
//! From `append(x :: y, z) -> x :: append(y, z)` comes, unrolled twice,
//! `append(y, z) = w  =>  append(a :: b :: y, z) -> a :: b :: w`.

use super::flat::{Flat, FlatHead, Flats, MOST_VARIABLES, Parts};
use super::matching::LARGEST_PATTERN;
use super::normalize::{NormalFormCache, Normalizer};
use super::rules::{Rule, Rules};
use super::store::{Equation, EquationOrigin, Rewritten, Step, Store};

/// With smaller terms, recursions are not unrolled, which keeps proofs plain.
pub const LARGE_TERM: u32 = 128;

/// Rules for several applications of an unconditional one, if that is a linear recursion.
pub fn unrollings(store: &mut Store, rule: &Rule) -> Vec<Rule> {
    [4, 16, 48].into_iter().filter_map(|times| unroll(store, rule, times)).collect()
}

fn unroll(store: &mut Store, rule: &Rule, times: usize) -> Option<Rule> {
    let flats = &mut store.flats;
    let (call, pattern, tail) = recursion(flats, rule)?;
    let (mut left, mut variables) = (rule.left, rule.variables.clone());
    for _ in 1..times {
        let mut values = variables.clone();
        for (index, &variable) in rule.variables.iter().enumerate() {
            if variable != tail && flats.has_variables_of(pattern, variable) {
                (variables.len() + 2 < MOST_VARIABLES as usize).then_some(())?;
                values[index] = flats.variable(variables.len(), flats[variable].sort);
                variables.push(values[index]);
            }
        }
        let deeper = flats.substitute(pattern, &values);
        flats.fits(deeper, flats[tail].sort).then_some(())?;
        let values: Vec<Flat> = variables.iter().map(|&it| if it == tail { deeper } else { it }).collect();
        left = flats.substitute(left, &values);
    }
    flats.open_subterms(left, LARGEST_PATTERN)?;
    let result = flats.variable(variables.len(), flats[call].sort);
    variables.push(result);
    let mut rules = Rules::default();
    rules.add(flats, rule.clone(), |_| ());
    let unfolded = Normalizer { store, rules: &rules, memory: &mut NormalFormCache::default() }
        .normal_form(left)
        .ok()?;
    store.flats.open_subterms(unfolded.to, 4 * LARGEST_PATTERN)?;
    let right = replace(store, unfolded.to, call, result);
    let origin = EquationOrigin::Unrolled { step: store.chain(unfolded.step, Some(right.step?))?, call };
    let equation =
        store.add_equation(Equation { sides: [left, right.to], variables, conditions: vec![], origin });
    Some(Rule { call: Some(call), ..Rule::new(store, equation, false) })
}

/// The one recursive call, the one argument of the left side that it changes, and the variable that it has there.
fn recursion(flats: &Flats, rule: &Rule) -> Option<(Flat, Flat, Flat)> {
    let [left, right] = [rule.left, rule.right].map(|side| flats.open_subterms(side, LARGEST_PATTERN));
    let (left, right) = (left?, right?);
    let mut calls = right.iter().filter(|&&it| flats[it].head == flats[rule.left].head);
    let call = *calls.next().filter(|_| calls.next().is_none())?;
    let mut changed =
        flats.parts(rule.left).iter().zip(flats.parts(call)).filter(|(before, after)| before != after);
    let (&(pattern, _), &(tail, _)) = changed.next().filter(|_| changed.next().is_none())?;
    let occurrences = |variable: &Flat| left.iter().filter(|&it| it == variable).count();
    let is_linear = flats.as_variable(tail).is_some()
        && flats.has_variables_of(pattern, tail)
        && rule.variables.iter().all(|variable| occurrences(variable) <= 1)
        && left.iter().all(|&it| matches!(flats[it].head, FlatHead::Apply(_) | FlatHead::Variable(_)))
        && right.iter().all(|&it| !matches!(flats[it].head, FlatHead::Times(_)))
        && flats[call].sort != crate::term::SortId::BOOL;
    is_linear.then_some((call, pattern, tail))
}

fn replace(store: &mut Store, term: Flat, from: Flat, to: Flat) -> Rewritten {
    if term == from {
        return Rewritten { to, step: Some(store.add_step(Step::Assumption { from, to })) };
    } else if !store.flats.has_variables_of(term, from) {
        return term.into();
    }
    let parts = Parts::from_slice(store.flats.parts(term)).into_iter();
    let parts: Vec<_> = parts.map(|(part, count)| (replace(store, part, from, to), count)).collect();
    if parts.iter().all(|part| part.0.step.is_none()) { term.into() } else { store.congruence(term, &parts) }
}
