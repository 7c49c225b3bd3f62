//! The instances that have been made, and where each node came from.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::closure::{Closure, Node};
use crate::term::{Op, Role, SortId, TermId, Terms};

pub type Bindings = SmallVec<[TermId; 4]>;

#[derive(Clone, Debug)]
pub struct Instance {
    pub quantifier: TermId,
    /// The quantifier of the input that this one is, or lies in.
    pub outermost: TermId,
    pub bindings: Bindings,
    pub body: TermId,
    /// The instance is relevant while one of these terms is. The first is the youngest of its first match.
    pub anchors: SmallVec<[TermId; 1]>,
    pub generation: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct NodeOrigin {
    /// The length of the chain of instances behind the node, each counted by its weight.
    pub generation: u32,
    /// The instance that holds the node.
    pub instance: Option<u32>,
}

/// Who has made the nodes that are new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeCreator {
    Input,
    Instance(u32),
    Theory,
}

#[derive(Debug, Default)]
pub struct InstanceHistory {
    pub instances: Vec<Instance>,
    places: FxHashMap<(TermId, Bindings), u32>,
    /// By node.
    origins: Vec<NodeOrigin>,
    derived_nodes: Vec<Node>,
}

impl InstanceHistory {
    #[inline]
    pub fn origin(&self, node: Node) -> NodeOrigin {
        self.origins[node.index()]
    }

    /// The order in which nodes are preferred.
    #[inline]
    pub fn age(&self, node: Node) -> (u32, Node) {
        (self.origin(node).generation, node)
    }

    pub fn node_count(&self) -> usize {
        self.origins.len()
    }

    /// The nodes that may be in no assertion and no instance, as a theory has made them.
    pub fn derived_nodes(&self) -> &[Node] {
        &self.derived_nodes
    }

    pub fn find(&self, quantifier: TermId, bindings: &Bindings) -> Option<u32> {
        self.places.get(&(quantifier, bindings.clone())).copied()
    }

    pub fn add(&mut self, instance: Instance) -> u32 {
        let place = self.instances.len() as u32;
        self.places.insert((instance.quantifier, instance.bindings.clone()), place);
        self.instances.push(instance);
        place
    }

    pub fn add_nodes(&mut self, terms: &Terms, closure: &Closure, creator: NodeCreator) {
        for node in (self.origins.len()..closure.node_count()).map(Node::at) {
            let term = closure.term(node);
            self.origins.push(match creator {
                NodeCreator::Input => NodeOrigin::default(),
                NodeCreator::Instance(place) => NodeOrigin {
                    generation: self.instances[place as usize].generation,
                    instance: Some(place),
                },
                NodeCreator::Theory => {
                    let below = terms.arguments(term).iter().filter_map(|&part| closure.node(part));
                    let generations =
                        below.filter_map(|part| Some(self.origins.get(part.index())?.generation));
                    NodeOrigin { generation: generations.max().unwrap_or(0), instance: None }
                }
            });
            // Theories also add terms at the moment when they hear of others.
            let is_of_theory = matches!(terms.op(term), Op::Apply(symbol) if terms.signature.symbol(symbol).role != Role::Declared);
            if creator == NodeCreator::Theory || (is_of_theory && terms.sort(term) != SortId::BOOL) {
                self.derived_nodes.push(node);
            }
        }
    }
}
