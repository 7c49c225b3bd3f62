//! Congruence closure: classes of terms, which can be explained and undone.
//!
//! The lighter class is merged into the heavier, and its parents are looked up again in a table of
//! signatures. A node or an atom may be added at any level. It stays after a
//! backjump, but is cut off from the others until it is attached again.

mod atoms;
mod congruence;
mod demand;
mod explain;
mod paths;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use atoms::AtomId;
use atoms::{Atom, Watch};
pub use congruence::Application;
pub use paths::Paths;

use crate::id::id;
use crate::proof::{Fact, Log, Premise};
use crate::term::TermId;

id!(
    /// A term that the closure knows. Its arguments have smaller ids.
    Node
);

impl Node {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
    const NONE: Self = Self(u32::MAX);
}

/// The class of `absorbed`, its root until then, has joined that of `root`.
#[derive(Clone, Copy, Debug)]
pub struct Merge {
    pub absorbed: Node,
    pub root: Node,
    /// The two nodes whose equation caused it.
    pub ends: (Node, Node),
}

/// What the closure cannot accept.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    /// `true` equals `false`, or a number another.
    Truth(Premise),
    /// The sides of a false atom are equal.
    Atom(AtomId),
}

#[derive(Clone, Debug)]
struct Entry {
    term: TermId,
    /// The members of a class form a ring.
    next: Node,
    application: Option<Application>,
    first_argument: u32,
    arity: u32,
    /// A congruent node stands for this one in the table of signatures.
    is_redundant: bool,
}

/// Kept up to date for roots only.
#[derive(Clone, Debug, Default)]
struct Class {
    size: u32,
    parents: SmallVec<[Node; 4]>,
    watches: Vec<Watch>,
}

/// An edge of the proof forest, from the node at whose index it stands.
#[derive(Clone, Copy, Debug)]
struct Edge {
    target: Node,
    /// `None` for a congruence that nobody has asked about.
    why: Option<Premise>,
    is_hypothetical: bool,
    visit: u32,
}

#[derive(Clone, Copy, Debug)]
enum Undo {
    Merge { parents: u32, watches: u32 },
    Parent(Node),
    Watch(Node),
    Signature { node: Node, hash: u32 },
    Redundant(Node),
    Value(AtomId),
    Apart(Node, Node),
}

#[derive(Debug)]
pub struct Closure {
    nodes_of_terms: Vec<Node>,
    roots: Vec<Node>,
    /// Which nodes are `true`, `false`, numbers or constructors without fields. These stay roots, and no two are equal.
    is_value: Vec<bool>,
    entries: Vec<Entry>,
    classes: Vec<Class>,
    edges: Vec<Edge>,
    arguments: Vec<Node>,
    /// Outdated entries stay: they are right again after a backtrack.
    signatures: HashTable<(Node, u32)>,
    atoms: Vec<Atom>,
    pub demand: demand::Demand,
    /// By their sides, the smaller first.
    equations: FxHashMap<(Node, Node), AtomId>,
    /// Pairs of roots, the smaller first, with a false atom between their classes.
    apart: FxHashMap<(Node, Node), AtomId>,
    pending: VecDeque<(Node, Node, Option<Premise>)>,
    /// The atoms that got a value by propagation. The search drains this.
    pub implied: Vec<(AtomId, bool)>,
    merges: Vec<Merge>,
    trail: Vec<Undo>,
    levels: Vec<usize>,
    visit: u32,
    stack: Vec<Fact>,
}

impl Default for Closure {
    fn default() -> Self {
        let mut closure = Self {
            nodes_of_terms: vec![],
            roots: vec![],
            is_value: vec![],
            entries: vec![],
            classes: vec![],
            edges: vec![],
            arguments: vec![],
            signatures: HashTable::new(),
            atoms: vec![],
            demand: demand::Demand::default(),
            equations: FxHashMap::default(),
            apart: FxHashMap::default(),
            pending: VecDeque::new(),
            implied: vec![],
            merges: vec![],
            trail: vec![],
            levels: vec![],
            visit: 0,
            stack: vec![],
        };
        closure.add_value(TermId::TRUE);
        closure.add_value(TermId::FALSE);
        closure
    }
}

impl Closure {
    pub fn node_count(&self) -> usize {
        self.roots.len()
    }

    pub fn expect_nodes(&mut self, count: usize) {
        self.roots.reserve(count);
        self.entries.reserve(count);
        self.classes.reserve(count);
        self.edges.reserve(count);
        self.merges.reserve(count);
    }

    /// How many more nodes there is room for.
    #[inline]
    pub fn expected_nodes(&self) -> usize {
        self.roots.capacity() - self.roots.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.roots.len()).map(Node::at)
    }

    #[inline]
    pub fn node(&self, term: TermId) -> Option<Node> {
        self.nodes_of_terms.get(term.index()).copied().filter(|&node| node != Node::NONE)
    }

    #[inline]
    pub fn term(&self, node: Node) -> TermId {
        self.entries[node.index()].term
    }

    #[inline]
    pub fn root(&self, node: Node) -> Node {
        self.roots[node.index()]
    }

    pub fn class_size(&self, node: Node) -> u32 {
        self.classes[self.root(node).index()].size
    }

    /// The whole class, beginning with `node`.
    pub fn members(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        let next = move |member: &Node| Some(self.entries[member.index()].next).filter(|&next| next != node);
        std::iter::successors(Some(node), next)
    }

    /// Applications with an argument in this class: at least one of each signature.
    pub fn parents(&self, node: Node) -> &[Node] {
        &self.classes[self.root(node).index()].parents
    }

    /// The same for a node that is or was a root, without those that have come since it was absorbed.
    pub fn parents_as_root(&self, node: Node) -> &[Node] {
        &self.classes[node.index()].parents
    }

    /// Every merge in force, oldest first. A theory reads on from where it stopped.
    pub fn merges(&self) -> &[Merge] {
        &self.merges
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// Adds a term that congruence does not look into.
    pub fn add_leaf(&mut self, term: TermId) -> Node {
        debug_assert!(self.node(term).is_none());
        let node = Node::at(self.roots.len());
        if self.nodes_of_terms.len() <= term.index() {
            self.nodes_of_terms.resize((term.index() + 1).next_multiple_of(256), Node::NONE);
        }
        self.nodes_of_terms[term.index()] = node;
        self.roots.push(node);
        self.is_value.push(false);
        let first_argument = self.arguments.len() as u32;
        self.entries.push(Entry {
            term,
            next: node,
            application: None,
            first_argument,
            arity: 0,
            is_redundant: false,
        });
        self.classes.push(Class { size: 1, ..Class::default() });
        self.edges.push(Edge { target: Node::NONE, why: None, is_hypothetical: false, visit: 0 });
        node
    }

    /// Adds a leaf whose equation with any other such leaf the step `Bottom` accepts.
    pub fn add_value(&mut self, term: TermId) -> Node {
        let node = self.add_leaf(term);
        self.is_value[node.index()] = true;
        node
    }

    #[inline]
    fn are_values(&self, first: Node, second: Node) -> bool {
        self.is_value[first.index()] && self.is_value[second.index()]
    }

    /// Queues a merge for [`Closure::propagate`]. `why` is the equation between the nodes' terms.
    #[inline]
    pub fn merge(&mut self, left: Node, right: Node, why: Premise) {
        self.pending.push_back((left, right, Some(why)));
    }

    #[inline]
    pub fn has_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    /// After a clash, the closure must backtrack before it takes anything new.
    pub fn propagate(&mut self, log: &mut Log) -> Result<(), Clash> {
        while let Some((left, right, why)) = self.pending.pop_front() {
            let (left_root, right_root) = (self.root(left), self.root(right));
            if left_root == right_root {
                continue;
            }
            if self.are_values(left_root, right_root) {
                return Err(Clash::Truth(self.equate_values(log, left, right, why)));
            }
            if self.weight(left_root) <= self.weight(right_root) {
                self.absorb(log, left, right, why)?;
            } else {
                self.absorb(log, right, left, why.map(Premise::reversed))?;
            }
        }
        Ok(())
    }

    /// What it costs to absorb a class.
    #[inline]
    fn weight(&self, root: Node) -> usize {
        let class = &self.classes[root.index()];
        if self.is_value[root.index()] {
            usize::MAX
        } else {
            class.size as usize + class.parents.len() + class.watches.len()
        }
    }

    fn absorb(&mut self, log: &mut Log, light: Node, heavy: Node, why: Option<Premise>) -> Result<(), Clash> {
        let (absorbed, root) = (self.root(light), self.root(heavy));
        self.link(light, heavy, why);
        self.set_root(absorbed, root);
        self.splice(absorbed, root);
        self.classes[root.index()].size += self.classes[absorbed.index()].size;
        self.merges.push(Merge { absorbed, root, ends: (light, heavy) });
        let class = &self.classes[root.index()];
        let (parents, watches) = (class.parents.len() as u32, class.watches.len() as u32);
        self.remember(Undo::Merge { parents, watches });
        self.move_watches(absorbed, root)?;
        self.move_parents(log, absorbed, root);
        Ok(())
    }

    #[inline]
    fn set_root(&mut self, ring: Node, root: Node) {
        let mut member = ring;
        loop {
            self.roots[member.index()] = root;
            member = self.entries[member.index()].next;
            if member == ring {
                break;
            }
        }
    }

    /// Joins two rings, or parts them again.
    #[inline]
    fn splice(&mut self, first: Node, second: Node) {
        let after_first = self.entries[first.index()].next;
        self.entries[first.index()].next =
            std::mem::replace(&mut self.entries[second.index()].next, after_first);
    }

    #[inline]
    fn remember(&mut self, undo: Undo) {
        if !self.levels.is_empty() {
            self.trail.push(undo);
        }
    }

    pub fn push_level(&mut self) {
        debug_assert!(self.pending.is_empty());
        self.levels.push(self.trail.len());
    }

    /// Undoes all levels above `level`, of which there must be one.
    pub fn backtrack(&mut self, level: usize) {
        let height = self.levels[level];
        self.levels.truncate(level);
        self.pending.clear();
        self.implied.clear();
        for place in (height..self.trail.len()).rev() {
            match self.trail[place] {
                Undo::Merge { parents, watches } => {
                    let Some(Merge { absorbed, root, ends }) = self.merges.pop() else { continue };
                    self.unlink(ends);
                    self.splice(absorbed, root);
                    self.set_root(absorbed, absorbed);
                    let size = self.classes[absorbed.index()].size;
                    let class = &mut self.classes[root.index()];
                    class.size -= size;
                    class.parents.truncate(parents as usize);
                    class.watches.truncate(watches as usize);
                }
                Undo::Parent(root) => drop(self.classes[root.index()].parents.pop()),
                Undo::Watch(root) => drop(self.classes[root.index()].watches.pop()),
                Undo::Signature { node, hash } => self.remove_signature(node, hash),
                Undo::Redundant(node) => self.entries[node.index()].is_redundant = false,
                Undo::Value(atom) => self.atoms[atom.index()].value = None,
                Undo::Apart(first, second) => drop(self.apart.remove(&(first, second))),
            }
        }
        self.trail.truncate(height);
    }
}
