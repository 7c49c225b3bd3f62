//! The hypotheses of equations. They are kept as a graph, as a set for each step would be quadratic.

use std::cell::RefCell;

use crate::Result;
use crate::kernel::term::Literal;
use crate::kernel::work;

/// A node of the graph, or none for an equation without hypotheses.
pub type Support = Option<u32>;

enum Node {
    Supposed(Literal),
    Union(Box<[u32]>),
}

#[derive(Default)]
pub struct Hypotheses {
    nodes: Vec<Node>,
    /// For each node, the last search that reached it.
    reached_by: Vec<usize>,
    searches: usize,
    /// What the current step rests on so far.
    inherited: RefCell<Vec<u32>>,
}

impl Hypotheses {
    pub fn begin_step(&mut self) {
        self.inherited.get_mut().clear();
    }

    pub fn inherit(&self, support: Support) {
        if let Some(node) = support {
            self.inherited.borrow_mut().push(node);
        }
    }

    pub fn suppose(&mut self, literal: Literal) {
        let support = self.add(Node::Supposed(literal));
        self.inherit(support);
    }

    fn add(&mut self, node: Node) -> Support {
        self.nodes.push(node);
        self.reached_by.push(0);
        Some(self.nodes.len() as u32 - 1)
    }

    /// The support of the current step.
    pub fn of_step(&mut self) -> Support {
        let inherited = self.inherited.get_mut();
        inherited.dedup();
        if inherited.len() <= 1 {
            return inherited.first().copied();
        }
        let union = Node::Union(inherited[..].into());
        self.add(union)
    }

    /// Adds the opposite of each hypothesis of the current step.
    pub fn add_negated(&mut self, literals: &mut Vec<Literal>) -> Result<()> {
        let Some(root) = self.of_step() else { return Ok(()) };
        self.searches += 1;
        let (mut pending, mut supposed) = (vec![root], Vec::new());
        while let Some(node) = pending.pop() {
            work::spend(5)?;
            if std::mem::replace(&mut self.reached_by[node as usize], self.searches) == self.searches {
                continue;
            }
            match &self.nodes[node as usize] {
                Node::Union(parts) => pending.extend(parts),
                Node::Supposed(literal) => {
                    supposed.push(node);
                    literals.push(!*literal);
                }
            }
        }
        // A later search that comes here need not go all the way again.
        if let Node::Union(parts) = &mut self.nodes[root as usize] {
            *parts = supposed.into();
        }
        Ok(())
    }
}
