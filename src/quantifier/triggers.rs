//! Chooses the patterns that an axiom is matched by.

use std::cmp::Reverse;

use super::axiom::{Axiom, Head, ShapeId, Variables, bit};

const MOST_SINGLE: usize = 8;
const MOST_MULTIPLE: usize = 6;
const MOST_PARTS: usize = 8;

#[derive(Clone, Debug)]
pub struct Trigger {
    /// The variables that these leave open range over all classes.
    pub parts: Vec<ShapeId>,
    /// The reach of a round from which on the trigger is used. It also makes its instances dearer.
    pub reach: u32,
    /// Whether it lies inside another trigger, whose matches are more to the point.
    pub is_inner: bool,
}

/// The user's patterns come first. Inferred ones back them up, and enumeration backs up both.
pub fn choose(axiom: &Axiom, given: Vec<Vec<ShapeId>>) -> Vec<Trigger> {
    let all = (0..axiom.sorts.len()).fold(0, |all, variable| all | bit(variable));
    let wanted = all & axiom.shape(axiom.body).variables;
    let is_usable =
        |parts: &Vec<ShapeId>| parts.len() <= MOST_PARTS && parts.iter().all(|&part| can_find(axiom, part));
    let mut triggers: Vec<_> = given
        .into_iter()
        .filter(is_usable)
        .map(|parts| Trigger { parts, reach: 0, is_inner: false })
        .collect();
    let reach = u32::from(!triggers.is_empty());
    let in_body = (0..=axiom.body.0).map(ShapeId);
    let candidates: Vec<_> =
        in_body.filter(|&id| can_find(axiom, id) && axiom.shape(id).variables != 0).collect();
    let (whole, partial): (Vec<_>, Vec<_>) =
        candidates.iter().partition(|&&id| axiom.shape(id).variables == wanted);
    // An outer term goes first: a match of it is of more use than the same match of a term inside.
    let singles = whole.iter().take(MOST_SINGLE).rev().map(|&id| vec![id]);
    for parts in singles.chain(combinations(axiom, &partial)) {
        let covered = parts.iter().fold(0, |covered, &part| covered | axiom.shape(part).variables);
        let is_second_choice = !whole.is_empty() && !whole.contains(&parts[0]);
        if triggers.iter().all(|known| known.parts != parts) && (covered == wanted || whole.is_empty()) {
            let is_inner =
                whole.iter().take(MOST_SINGLE).any(|&outer| axiom.shape(outer).parts.contains(&parts[0]));
            triggers.push(Trigger { parts, reach: reach + u32::from(is_second_choice), is_inner });
        }
    }
    triggers.push(Trigger { parts: vec![], reach: if triggers.is_empty() { 0 } else { 3 }, is_inner: false });
    triggers
}

fn can_find(axiom: &Axiom, id: ShapeId) -> bool {
    let shape = axiom.shape(id);
    shape.size.is_some() && matches!(shape.head, Head::Application(_) | Head::Product(..))
}

/// From each candidate, a set that binds as many variables as all of them do.
fn combinations(axiom: &Axiom, candidates: &[ShapeId]) -> Vec<Vec<ShapeId>> {
    let variables = |id: ShapeId| axiom.shape(id).variables;
    let mut starts = candidates.to_vec();
    starts.sort_by_key(|&id| Reverse(variables(id).count_ones()));
    let mut found: Vec<Vec<ShapeId>> = vec![];
    for &start in starts.iter().take(MOST_MULTIPLE) {
        let (mut parts, mut bound): (_, Variables) = (vec![start], variables(start));
        // A part that shares a variable with the others is found by an index, not by trying all terms.
        let merit = |id: ShapeId, bound: Variables| {
            (variables(id) & bound != 0, (variables(id) & !bound).count_ones(), Reverse(id))
        };
        while parts.len() < MOST_PARTS
            && let Some(&next) = candidates
                .iter()
                .filter(|&&id| variables(id) & !bound != 0)
                .max_by_key(|&&id| merit(id, bound))
        {
            parts.push(next);
            bound |= variables(next);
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
