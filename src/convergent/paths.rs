//! Short explanations in the finished proof forest.
//!
//! A system asks for an explanation for every rule, and a chain of n equal constants would make those
//! n^2 links in all. So each node gets one skew-binary jump to an ancestor, which is explained once, and
//! any path is a logarithmic number of jumps. They follow the path itself, so no explanation is circular.

use crate::closure::{Closure, Node};
use crate::proof::{Chain, Fact, Log, Premise, Record};

#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    /// At the top of a tree, both are the node itself.
    parent: Node,
    jump: Node,
    why_jump: Option<Premise>,
}

pub struct Paths<'a> {
    closure: &'a mut Closure,
    places: Vec<Place>,
}

impl<'a> Paths<'a> {
    pub fn new(closure: &'a mut Closure) -> Self {
        const UNKNOWN: u32 = u32::MAX;
        let unknown = |node| Place { depth: UNKNOWN, parent: node, jump: node, why_jump: None };
        let mut places: Vec<Place> = closure.nodes().map(unknown).collect();
        let mut below = vec![];
        for start in closure.nodes() {
            let upwards = std::iter::successors(Some(start), |&node| closure.proof_parent(node));
            below.extend(upwards.take_while(|node| places[node.index()].depth == UNKNOWN));
            while let Some(node) = below.pop() {
                let Some(parent) = closure.proof_parent(node) else {
                    places[node.index()].depth = 0;
                    continue;
                };
                let first = places[parent.index()];
                let second = places[first.jump.index()];
                let are_alike =
                    first.depth - second.depth == second.depth - places[second.jump.index()].depth;
                let jump = if are_alike { second.jump } else { parent };
                places[node.index()] = Place { depth: first.depth + 1, parent, jump, why_jump: None };
            }
        }
        Self { closure, places }
    }

    /// Spells out a `Deferred` record.
    pub fn fill_in(&mut self, log: &mut Log, fact: Fact) {
        let Record::Deferred { left, right } = *log.record(fact) else { return };
        let Some((mut left, mut right)) = self.closure.node(left).zip(self.closure.node(right)) else {
            return;
        };
        if self.places[left.index()].parent == right || self.places[right.index()].parent == left {
            return self.closure.fill_in(log, fact);
        }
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
                chain.extend(self.why_jump(log, *node));
                *node = place.jump;
            } else {
                chain.extend(self.closure.equality(log, *node, place.parent));
                *node = place.parent;
            }
        }
        up.extend(down.iter().rev().map(|link| link.reversed()));
        log.fill_in(fact, Record::Transitivity(up));
    }

    fn why_jump(&mut self, log: &mut Log, node: Node) -> Option<Premise> {
        let place = &mut self.places[node.index()];
        place.why_jump = place.why_jump.or_else(|| self.closure.equality(log, node, place.jump));
        place.why_jump
    }
}
