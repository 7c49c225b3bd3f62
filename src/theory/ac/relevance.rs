//! Which equations of a component can bear on the goal.
//!
//! A proof that two products are equal uses an equation only where one of its sides occurs. So
//! starting from the factors of the goal, an equation can matter only once all the factors of one side
//! have been reached, and it then reaches those of the other. The rest may be very hard to complete.

use rustc_hash::FxHashSet;

use super::members::{MemberId, View};
use crate::closure::{Closure, Node};

/// Past this many classes, it takes too long to ask of each two whether they are kept apart.
const MOST_CLASSES: usize = 1000;

/// For each equation whether it can matter, unless all or none can.
pub fn relevant_equations(view: View, closure: &Closure) -> Option<Vec<bool>> {
    // A product is reached when all its factors are. Equal members reach each other.
    let mut missing: Vec<usize> = vec![0; view.members.len()];
    let mut products = vec![vec![]; view.members.len()];
    for (place, missing) in missing.iter_mut().enumerate() {
        for &(factor, _) in view.at(place).factors.iter().flatten() {
            *missing += 1;
            products[view.place(factor)].push(view.members[place]);
        }
    }
    let mut equals = vec![vec![]; view.members.len()];
    for &[left, right] in view.equations {
        equals[view.place(left)].push(right);
        equals[view.place(right)].push(left);
    }
    let mut is_reached = vec![false; view.members.len()];
    let mut open = goal(view, closure);
    while let Some(member) = open.pop() {
        let place = view.place(member);
        if std::mem::replace(&mut is_reached[place], true) {
            continue;
        }
        open.extend(&equals[place]);
        open.extend(view.member(member).factors.iter().flatten().map(|&(factor, _)| factor));
        for &product in &products[place] {
            missing[view.place(product)] -= 1;
            open.extend((missing[view.place(product)] == 0).then_some(product));
        }
    }
    let relevant: Vec<bool> = view.equations.iter().map(|&[left, _]| is_reached[view.place(left)]).collect();
    (relevant.contains(&true) && relevant.contains(&false)).then_some(relevant)
}

/// The members whose merging would tell the rest of the solver something, and the unit.
fn goal(view: View, closure: &Closure) -> Vec<MemberId> {
    let class = |member: MemberId| closure.root(view.member(member).node);
    let mut classes: Vec<Node> = view.members.iter().map(|&member| class(member)).collect();
    classes.sort_unstable();
    classes.dedup();
    let is_kept_apart = |root: Node| {
        classes.len() <= MOST_CLASSES && classes.iter().any(|&other| closure.are_apart(root, other))
    };
    let wanted: FxHashSet<Node> = classes
        .iter()
        .copied()
        .filter(|&root| !closure.parents(root).is_empty() || is_kept_apart(root))
        .collect();
    let is_in_goal = |&member: &MemberId| {
        let is_alone = closure.class_size(class(member)) == 1;
        wanted.contains(&class(member))
            || view.member(member).factors.as_ref().is_some_and(|factors| is_alone || factors.is_empty())
    };
    view.members.iter().copied().filter(is_in_goal).collect()
}
