//! Chooses the triggers of an axiom: the terms whose matches give its instances.

use std::cmp::Reverse;

use super::axiom::{Axiom, Choice, ShapeHead, ShapeId, Trigger, VariableSet};
use super::solutions::determined;
use crate::term::Op;

const MOST_SINGLE: usize = 12;
const MOST_MULTIPLE: usize = 6;
const MOST_PARTS: usize = 8;
const MOST_CONJUNCTS: usize = 16;

impl Trigger {
    /// Whether it is a given pattern, or else has about one match for each term.
    pub fn is_linear(&self, axiom: &Axiom) -> bool {
        let covers = |part| self.wanted & !determined(axiom, axiom.shape(part).variables) == 0;
        self.choice == Choice::Given
            || (axiom.triggers[0].choice != Choice::Given && matches!(self.parts[..], [only] if covers(only)))
    }
}

/// The user's patterns come first. Inferred ones back them up, and enumeration backs up both.
pub fn choose(axiom: &Axiom, given: Vec<Vec<ShapeId>>, is_in_instance: bool) -> Vec<Trigger> {
    let wanted = axiom.own_variables() & axiom.shape(axiom.body).variables;
    let is_usable =
        |parts: &Vec<ShapeId>| parts.len() <= MOST_PARTS && parts.iter().all(|&part| can_find(axiom, part));
    let given = given.into_iter().filter(is_usable);
    let mut triggers: Vec<_> =
        given.map(|parts| Trigger { parts, wanted, choice: Choice::Given, enclosing: None }).collect();
    let mut inferred = of_inner_universals(axiom);
    inferred.extend(infer(axiom, axiom.body));
    // A conjunct that lacks some variables is an axiom of its own, and must not wait for values of those.
    let conjuncts = axiom.junctions((axiom.body, true), true);
    for &(conjunct, _) in conjuncts.iter().take(MOST_CONJUNCTS).filter(|_| conjuncts.len() > 1) {
        if axiom.shape(conjunct).variables & wanted != wanted {
            inferred.extend(infer(axiom, conjunct));
        }
    }
    if lists_cases(axiom) {
        inferred.push(Trigger { parts: vec![], wanted, choice: Choice::First, enclosing: None });
    }
    if is_in_instance {
        prefer_context(axiom, &mut inferred);
    }
    inferred.push(Trigger { parts: vec![], wanted, choice: Choice::Enumeration, enclosing: None });
    for trigger in inferred {
        if triggers.iter().all(|known| known.parts != trigger.parts || known.wanted != trigger.wanted) {
            triggers.push(trigger);
        }
    }
    triggers
}

/// As in `x = nil or x = cons(head(x), tail(x))`, which is about every term of the sort, whatever is applied to it.
fn lists_cases(axiom: &Axiom) -> bool {
    let is_variable = |&part: &ShapeId| matches!(axiom.shape(part).head, ShapeHead::Variable(_));
    let is_case = |&&(id, is_positive): &&(ShapeId, bool)| {
        let shape = axiom.shape(id);
        is_positive
            && matches!(shape.head, ShapeHead::Connective(Op::Equal))
            && shape.parts.iter().any(is_variable)
    };
    axiom.sorts.len() == 1 && axiom.junctions((axiom.body, true), false).iter().filter(is_case).count() > 1
}

/// The triggers that the axiom would have if its inner universal quantifiers stood in front.
fn of_inner_universals(axiom: &Axiom) -> Vec<Trigger> {
    let (polarities, own) = (axiom.polarities(), axiom.own_variables());
    let is_universal = |id: &ShapeId| {
        matches!(axiom.shape(*id).head, ShapeHead::Forall) && polarities[id.index()] == [false, true]
    };
    let mut triggers = vec![];
    for universal in axiom.body_shapes().filter(is_universal).take(MOST_CONJUNCTS) {
        let (all, wanted) = (axiom.shape(universal).variables, axiom.shape(axiom.body).variables & own);
        let terms = subterms(axiom, universal).into_iter();
        let whole = terms.filter(|&id| (all | wanted) & !determined(axiom, axiom.shape(id).variables) == 0);
        triggers.extend(whole.take(MOST_MULTIPLE).map(|id| Trigger {
            parts: vec![id],
            wanted,
            choice: Choice::First,
            enclosing: None,
        }));
    }
    triggers
}

/// An inner quantifier comes once for each instance of the outer one. A trigger that holds none of that instance's
/// terms would match in each of them alike.
fn prefer_context(axiom: &Axiom, triggers: &mut [Trigger]) {
    let has_context = |trigger: &Trigger| !axiom.closed_terms(axiom.below(&trigger.parts)).is_empty();
    if triggers.iter().any(|trigger| trigger.choice == Choice::First && has_context(trigger)) {
        triggers
            .iter_mut()
            .filter(|trigger| !has_context(trigger))
            .for_each(|trigger| trigger.choice = Choice::Second);
    }
}

fn infer(axiom: &Axiom, formula: ShapeId) -> Vec<Trigger> {
    let own = axiom.own_variables();
    let wanted = own & axiom.shape(formula).variables;
    let variables = |parts: &[ShapeId]| parts.iter().fold(0, |all, &part| all | axiom.shape(part).variables);
    let covers = |parts: &[ShapeId]| wanted & !determined(axiom, variables(parts)) == 0;
    let trigger = |parts, choice| Trigger { parts, wanted, choice, enclosing: None };
    if covers(&[]) {
        return vec![trigger(vec![], Choice::First)];
    }
    let terms = subterms(axiom, formula);
    let outer: Vec<_> = terms.iter().copied().filter(|&id| variables(&[id]) & !own == 0).collect();
    let (mut triggers, mut choice) = (vec![], Choice::First);
    // The variables of inner quantifiers match anything, so terms with them are less to the point.
    for terms in [&outer, &terms] {
        let (whole, partial): (Vec<_>, Vec<_>) = terms.iter().partition(|&&id| covers(&[id]));
        let whole = &whole[..whole.len().min(MOST_SINGLE)];
        // An outer term goes first: a match of it is of more use than the same match of a term inside.
        for &id in whole.iter().rev() {
            let enclosing = whole.iter().copied().find(|&other| axiom.shape(other).parts.contains(&id));
            triggers.push(Trigger { enclosing, ..trigger(vec![id], choice) });
        }
        choice = if triggers.is_empty() { choice } else { Choice::Second };
        let sets = combinations(axiom, &partial).into_iter().filter(|parts| covers(parts));
        triggers.extend(sets.map(|parts| trigger(parts, choice)));
        choice = if triggers.is_empty() { choice } else { Choice::Second };
    }
    if triggers.is_empty() {
        triggers.extend(combinations(axiom, &terms).into_iter().map(|parts| trigger(parts, choice)));
    }
    if triggers.is_empty() {
        triggers.push(trigger(vec![], Choice::Second));
    }
    triggers
}

/// Those that can be matched and hold a variable of the axiom, inner ones first.
fn subterms(axiom: &Axiom, formula: ShapeId) -> Vec<ShapeId> {
    let mut occurs = vec![false; formula.index() + 1];
    occurs[formula.index()] = true;
    for id in (0..occurs.len()).rev() {
        if occurs[id] {
            axiom.shapes[id].parts.iter().for_each(|part| occurs[part.index()] = true);
        }
    }
    let own = axiom.own_variables();
    let all = (0..=formula.0).map(ShapeId).filter(|id| occurs[id.index()]);
    all.filter(|&id| can_find(axiom, id) && axiom.shape(id).variables & own != 0).collect()
}

fn can_find(axiom: &Axiom, id: ShapeId) -> bool {
    let shape = axiom.shape(id);
    shape.size.is_some() && matches!(shape.head, ShapeHead::Application(_) | ShapeHead::Product(..))
}

/// From each candidate, a set that binds as many of the axiom's variables as all of them do.
fn combinations(axiom: &Axiom, candidates: &[ShapeId]) -> Vec<Vec<ShapeId>> {
    let own = axiom.own_variables();
    let variables = |id: ShapeId| axiom.shape(id).variables & own;
    let mut starts = candidates.to_vec();
    starts.sort_by_key(|&id| Reverse(variables(id).count_ones()));
    let mut found: Vec<Vec<ShapeId>> = vec![];
    for &start in starts.iter().take(MOST_MULTIPLE) {
        let (mut parts, mut bound): (_, VariableSet) = (vec![start], determined(axiom, variables(start)));
        // A part that shares a variable with the others is found by an index, not by trying all terms.
        let merit = |id: ShapeId, bound: VariableSet| {
            (variables(id) & bound != 0, (variables(id) & !bound).count_ones(), Reverse(id))
        };
        while parts.len() < MOST_PARTS
            && let Some(&next) = candidates
                .iter()
                .filter(|&&id| variables(id) & !bound != 0)
                .max_by_key(|&&id| merit(id, bound))
        {
            parts.push(next);
            bound = determined(axiom, bound | variables(next));
        }
        if !found
            .iter()
            .any(|known| known.len() == parts.len() && known.iter().all(|part| parts.contains(part)))
        {
            found.push(parts);
        }
    }
    found
}
