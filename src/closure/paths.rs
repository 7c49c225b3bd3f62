//! Short explanations of equalities that hold without hypotheses.
//!
//! A certificate may ask for one for each of n equal constants in a chain, which would make n^2 links in
//! all. So each node gets one skew-binary jump to an ancestor, which is explained once, and any path is a
//! logarithmic number of jumps. They follow the path itself, so no explanation is circular.

use super::{Closure, Node};
use crate::proof::{Chain, Fact, Log, Premise, Record};

/// Where a node was when it was first asked for. A later merge may turn edges round, but removes none.
#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    /// At the top of a tree, all three are the node itself.
    top: Node,
    parent: Node,
    jump: Node,
    why_jump: Option<Premise>,
}

const UNPLACED: Place =
    Place { depth: 0, top: Node::NONE, parent: Node::NONE, jump: Node::NONE, why_jump: None };

/// Valid as long as no edge without hypotheses is removed, and the log reclaims nothing.
#[derive(Default)]
pub struct Paths {
    places: Vec<Place>,
    /// The links that were spelt out one by one. Placing the nodes pays once there are more of these.
    plain_links: usize,
}

impl Paths {
    /// Places a node, after its ancestors.
    fn place(&mut self, closure: &Closure, start: Node) {
        let parent = |node: Node| {
            let edge = &closure.edges[node.index()];
            (edge.target != Node::NONE && !edge.is_hypothetical).then_some(edge.target)
        };
        let places = &mut self.places;
        places.resize(closure.node_count(), UNPLACED);
        let upwards = std::iter::successors(Some(start), |&node| parent(node));
        let below = Vec::from_iter(upwards.take_while(|node| places[node.index()].top == Node::NONE));
        for &node in below.iter().rev() {
            let Some(parent) = parent(node) else {
                places[node.index()] = Place { top: node, parent: node, jump: node, ..UNPLACED };
                continue;
            };
            let first = places[parent.index()];
            let second = places[first.jump.index()];
            let are_alike = first.depth - second.depth == second.depth - places[second.jump.index()].depth;
            let jump = if are_alike { second.jump } else { parent };
            places[node.index()] =
                Place { depth: first.depth + 1, top: first.top, parent, jump, why_jump: None };
        }
    }

    /// Spells out a `Deferred` record, and leaves any other as it is.
    pub fn fill_in(&mut self, closure: &mut Closure, log: &mut Log, fact: Fact) {
        let Record::Deferred { left, right } = *log.record(fact) else { return };
        if self.plain_links > closure.node_count() && !log.is_hypothetical(fact) {
            let [left, right] = [left, right].map(|term| closure.nodes_of_terms[term.index()]);
            self.place(closure, left);
            self.place(closure, right);
            let (first, second) = (self.places[left.index()], self.places[right.index()]);
            if first.top == second.top && first.parent != right && second.parent != left {
                let chain = self.jumps(closure, log, fact, left, right);
                return log.fill_in(fact, Record::Transitivity(chain));
            }
        }
        closure.fill_in(log, fact);
        if let Record::Transitivity(chain) = log.record(fact) {
            self.plain_links += chain.len();
        }
    }

    fn jumps(
        &mut self,
        closure: &Closure,
        log: &mut Log,
        fact: Fact,
        mut left: Node,
        mut right: Node,
    ) -> Chain {
        let (mut up, mut down) = (Chain::new(), Chain::new());
        while left != right {
            let (from_left, from_right) = (self.places[left.index()], self.places[right.index()]);
            let (node, chain, place, other) = if from_left.depth >= from_right.depth {
                (&mut left, &mut up, from_left, from_right)
            } else {
                (&mut right, &mut down, from_right, from_left)
            };
            let is_short_enough = if place.depth == other.depth {
                place.jump != other.jump
            } else {
                self.places[place.jump.index()].depth >= other.depth
            };
            if is_short_enough
                && place.jump != place.parent
                && place.why_jump.map(Premise::fact) != Some(fact)
            {
                let why_jump = &mut self.places[node.index()].why_jump;
                *why_jump = why_jump.or_else(|| closure.deferred_equality(log, *node, place.jump, false));
                chain.extend(*why_jump);
                *node = place.jump;
            } else {
                chain.extend(closure.deferred_equality(log, *node, place.parent, false));
                *node = place.parent;
            }
        }
        up.extend(down.iter().rev().map(|link| link.reversed()));
        up
    }
}
