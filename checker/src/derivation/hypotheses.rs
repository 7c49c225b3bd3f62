//! The hypotheses of equations. They are kept as a graph, as a set for each step would be quadratic.

use std::cell::RefCell;

use crate::term::Literal;

/// A node of the graph, or none for an equation without hypotheses.
#[derive(Clone, Copy)]
pub struct Support(Option<u32>);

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
        self.inherited.borrow_mut().extend(support.0);
    }

    pub fn suppose(&mut self, literal: Literal) {
        let support = self.add(Node::Supposed(literal));
        self.inherit(support);
    }

    fn add(&mut self, node: Node) -> Support {
        self.nodes.push(node);
        self.reached_by.push(0);
        Support(Some(self.nodes.len() as u32 - 1))
    }

    /// The support of the current step.
    pub fn of_step(&mut self) -> Support {
        let inherited = self.inherited.get_mut();
        inherited.dedup();
        if inherited.len() <= 1 {
            return Support(inherited.first().copied());
        }
        let union = Node::Union(inherited[..].into());
        self.add(union)
    }

    /// The opposite of each hypothesis of the current step.
    pub fn negated(&mut self) -> Vec<Literal> {
        let Support(Some(root)) = self.of_step() else { return Vec::new() };
        self.searches += 1;
        let (mut pending, mut supposed, mut literals) = (vec![root], Vec::new(), Vec::new());
        while let Some(node) = pending.pop() {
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
        literals
    }
}
