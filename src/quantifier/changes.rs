//! Finds the applications that may have a match which they did not have in the last round.
//!
//! It compares the two rounds' classes rather than follow the trail. So a backjump or a restart that leads to
//! much the same assignment costs no matching.

use rustc_hash::FxHashMap;

use super::axiom::{Axiom, ShapeHead, ShapeId};
use super::index::{Heads, Index, head_bit};
use crate::closure::{Closure, Node};

/// A node as a round saw it.
#[derive(Clone, Copy, Debug, Default)]
struct NodeSnapshot {
    /// The oldest member of its class, if the node was listed.
    eldest: Option<Node>,
    is_application: bool,
}

#[derive(Debug, Default)]
pub struct Changes {
    /// Counts the calls of [`Changes::update`].
    pub round: u32,
    /// By head: the heads that some trigger has directly below it.
    below: FxHashMap<u32, Heads>,
    snapshots: Vec<NodeSnapshot>,
    changed: FxHashMap<u32, Vec<Node>>,
}

impl Changes {
    /// From now on, a change in a term also marks the terms that may match this part of a trigger through it.
    pub fn watch(&mut self, axiom: &Axiom, part: ShapeId) {
        let shape = axiom.shape(part);
        for &inner in &shape.parts {
            if let (ShapeHead::Application(outer), ShapeHead::Application(below)) =
                (&shape.head, &axiom.shape(inner).head)
            {
                *self.below.entry(outer.head).or_default() |= head_bit(below.head);
                self.watch(axiom, inner);
            }
        }
    }

    pub fn with_head(&self, head: u32) -> &[Node] {
        self.changed.get(&head).map_or(&[], Vec::as_slice)
    }

    /// Whether the present index lists the node as an application.
    pub fn is_listed(&self, node: Node) -> bool {
        self.snapshots[node.index()].is_application
    }

    pub fn update(&mut self, closure: &Closure, index: &Index) {
        let mut now = vec![NodeSnapshot::default(); closure.node_count()];
        index
            .nodes
            .iter()
            .for_each(|&node| now[node.index()].eldest = Some(index.eldest(closure.root(node))));
        index.applications.iter().for_each(|&(_, node)| now[node.index()].is_application = true);
        self.snapshots.resize(now.len(), NodeSnapshot::default());
        let has_moved = |node: &Node| self.snapshots[node.index()].eldest != now[node.index()].eldest;
        let (mut is_changed, mut news) = (vec![false; now.len()], vec![]);
        for &(head, node) in &index.applications {
            is_changed[node.index()] =
                !self.snapshots[node.index()].is_application || closure.arguments(node).iter().any(has_moved);
            news.extend((is_changed[node.index()] || has_moved(&node)).then_some((head, node)));
        }
        // By root: the heads of which the class's parents have heard.
        let mut told: Vec<Heads> = vec![0; now.len()];
        while let Some((head, node)) = news.pop() {
            let (root, bit) = (closure.root(node), head_bit(head));
            if told[root.index()] & bit != 0 {
                continue;
            }
            told[root.index()] |= bit;
            for run in index.all_parents(root).chunk_by(|first, second| first.0 == second.0) {
                if self.below.get(&run[0].0).is_some_and(|below| below & bit != 0) {
                    news.extend(
                        run.iter().filter(|item| !std::mem::replace(&mut is_changed[item.1.index()], true)),
                    );
                }
            }
        }
        self.changed.clear();
        for &(head, node) in index.applications.iter().filter(|item| is_changed[item.1.index()]) {
            self.changed.entry(head).or_default().push(node);
        }
        self.snapshots = now;
        self.round += 1;
    }
}
