//! The terms that a round may match, listed by head, by class and by the classes of their arguments.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::closure::{Closure, Node};
use crate::term::{SortId, Terms};

/// A set of heads that may hold too many: heads share its 64 bits.
pub type Heads = u64;

#[inline]
pub fn head_bit(head: u32) -> Heads {
    1 << (head % 64)
}

/// An application, after its head.
pub type Listed = (u32, Node);

/// For each root a list of applications, in the order of their heads.
#[derive(Debug, Default)]
struct Lists {
    starts: Vec<u32>,
    items: Vec<Listed>,
}

impl Lists {
    fn new(node_count: usize, pairs: impl DoubleEndedIterator<Item = (Node, Listed)> + Clone) -> Self {
        let mut starts = vec![0; node_count + 1];
        pairs.clone().for_each(|(root, _)| starts[root.index()] += 1);
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let mut items = vec![(0, Node::TRUE); starts[node_count] as usize];
        for (root, item) in pairs.rev() {
            starts[root.index()] -= 1;
            items[starts[root.index()] as usize] = item;
        }
        Self { starts, items }
    }

    #[inline]
    fn of(&self, root: Node) -> &[Listed] {
        &self.items[self.starts[root.index()] as usize..self.starts[root.index() + 1] as usize]
    }
}

#[inline]
fn with_head(list: &[Listed], head: u32) -> &[Listed] {
    let list = &list[list.partition_point(|item| item.0 < head)..];
    &list[..list.partition_point(|item| item.0 == head)]
}

#[derive(Debug, Default)]
pub struct Index {
    /// Oldest first.
    pub nodes: Vec<Node>,
    /// One of each set of congruent applications: by head, and then oldest first.
    pub applications: Vec<Listed>,
    /// The roots of each kind, oldest first.
    pub classes: FxHashMap<SortId, Vec<Node>>,
    by_head: FxHashMap<u32, Range<usize>>,
    members: Lists,
    parents: Lists,
    /// By root.
    heads: Vec<Heads>,
    eldest: Vec<Option<Node>>,
    /// By the node that the closure has for a signature.
    has_signature: Vec<bool>,
}

impl Index {
    /// The `nodes` come oldest first.
    pub fn new(terms: &Terms, closure: &Closure, nodes: Vec<Node>) -> Self {
        let count = closure.node_count();
        let (heads, eldest, has_signature) = (vec![0; count], vec![None; count], vec![false; count]);
        let mut index = Self { heads, eldest, has_signature, ..Self::default() };
        nodes.iter().for_each(|&node| index.add(terms, closure, node));
        index.nodes = nodes;
        index.applications.sort_by_key(|&(head, _)| head);
        let mut start = 0;
        for run in index.applications.chunk_by(|first, second| first.0 == second.0) {
            index.by_head.insert(run[0].0, start..start + run.len());
            start += run.len();
        }
        let all = index.applications.iter().copied();
        index.members = Lists::new(count, all.clone().map(|item| (closure.root(item.1), item)));
        let below =
            |item: Listed| closure.arguments(item.1).iter().map(move |&part| (closure.root(part), item));
        index.parents = Lists::new(count, all.flat_map(below));
        index
    }

    fn add(&mut self, terms: &Terms, closure: &Closure, node: Node) {
        let root = closure.root(node);
        if self.eldest[root.index()].is_none() {
            self.eldest[root.index()] = Some(node);
            self.classes.entry(terms.signature.kind(terms.sort(closure.term(node)))).or_default().push(root);
        }
        let Some(application) = closure.application(node) else { return };
        let congruent = closure
            .is_redundant(node)
            .then(|| closure.find_application(application, closure.arguments(node)));
        if !std::mem::replace(&mut self.has_signature[congruent.flatten().unwrap_or(node).index()], true) {
            self.applications.push((application.head, node));
            self.heads[root.index()] |= head_bit(application.head);
        }
    }

    #[inline]
    pub fn with_head(&self, head: u32) -> &[Listed] {
        self.by_head.get(&head).map_or(&[], |range| &self.applications[range.clone()])
    }

    #[inline]
    pub fn may_have_member(&self, root: Node, head: u32) -> bool {
        self.heads[root.index()] & head_bit(head) != 0
    }

    #[inline]
    pub fn members(&self, root: Node, head: u32) -> &[Listed] {
        with_head(self.members.of(root), head)
    }

    /// An application comes once for each argument that it has in the class.
    #[inline]
    pub fn parents(&self, root: Node, head: u32) -> &[Listed] {
        with_head(self.parents.of(root), head)
    }

    pub fn all_parents(&self, root: Node) -> &[Listed] {
        self.parents.of(root)
    }

    /// The root itself, if no member is listed.
    #[inline]
    pub fn eldest(&self, root: Node) -> Node {
        self.eldest[root.index()].unwrap_or(root)
    }

    /// Whether a listed node is congruent to this one, which the closure's table of signatures gave.
    #[inline]
    pub fn has_signature(&self, node: Node) -> bool {
        self.has_signature[node.index()]
    }
}
