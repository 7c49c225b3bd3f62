//! The table of signatures, which finds applications of one head to equal arguments.

use smallvec::SmallVec;

use super::{Closure, Node, Undo};
use crate::id::widen;
use crate::proof::{Log, Record};
use crate::term::TermId;

/// The head of a term that congruence looks into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Application {
    pub head: u32,
    pub is_commutative: bool,
}

type Roots = SmallVec<[Node; 4]>;

#[inline]
fn hash_signature(head: u32, roots: impl Iterator<Item = Node>) -> u32 {
    let mix =
        |hash: u64, word: u32| (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (roots.fold(mix(0, head), |hash, root| mix(hash, root.0)) >> 32) as u32
}

impl Closure {
    pub fn add_application(
        &mut self,
        log: &mut Log,
        term: TermId,
        application: Application,
        arguments: &[Node],
    ) -> Node {
        let node = self.add_leaf(term);
        self.arguments.extend_from_slice(arguments);
        let entry = &mut self.entries[node.index()];
        (entry.application, entry.arity) = (Some(application), arguments.len() as u32);
        self.attach_node(log, node);
        node
    }

    /// Makes an application known to the classes of its arguments.
    #[inline]
    pub fn attach_node(&mut self, log: &mut Log, node: Node) {
        if self.file_signature(log, node) {
            for place in 0..self.arguments(node).len() {
                let root = self.root(self.arguments(node)[place]);
                let parents = &mut self.classes[root.index()].parents;
                if parents.last() != Some(&node) {
                    parents.push(node);
                    self.remember(Undo::Parent(root));
                }
            }
        }
    }

    #[inline]
    pub fn application(&self, node: Node) -> Option<Application> {
        self.entries[node.index()].application
    }

    /// Empty for a leaf.
    #[inline]
    pub fn arguments(&self, node: Node) -> &[Node] {
        let entry = &self.entries[node.index()];
        &self.arguments[entry.first_argument as usize..][..entry.arity as usize]
    }

    /// Whether a congruent node stands for this one.
    #[inline]
    pub fn is_redundant(&self, node: Node) -> bool {
        self.entries[node.index()].is_redundant
    }

    /// A node that applies this head to arguments equal to these.
    pub fn find_application(&self, application: Application, arguments: &[Node]) -> Option<Node> {
        self.look_up(application, arguments, Node::NONE).ok()
    }

    /// A congruent node other than `except`, or else the signature's hash.
    #[inline]
    fn look_up(&self, application: Application, arguments: &[Node], except: Node) -> Result<Node, u32> {
        let hash = if application.is_commutative {
            hash_signature(application.head, self.sorted_roots(arguments).into_iter())
        } else {
            hash_signature(application.head, arguments.iter().map(|&argument| self.root(argument)))
        };
        let is_congruent = |&(other, known): &(Node, u32)| {
            known == hash
                && other != except
                && !self.is_redundant(other)
                && self.application(other) == Some(application)
                && self.are_equal(application, arguments, self.arguments(other))
        };
        self.signatures.find(widen(hash), is_congruent).map(|&(other, _)| other).ok_or(hash)
    }

    #[inline]
    fn are_equal(&self, application: Application, first: &[Node], second: &[Node]) -> bool {
        if application.is_commutative {
            return self.sorted_roots(first) == self.sorted_roots(second);
        }
        first.len() == second.len() && first.iter().zip(second).all(|(&a, &b)| self.root(a) == self.root(b))
    }

    fn sorted_roots(&self, arguments: &[Node]) -> Roots {
        let mut roots: Roots = arguments.iter().map(|&argument| self.root(argument)).collect();
        roots.sort_unstable();
        roots
    }

    /// Returns whether the signature is new. If not, the node is merged with the one that has it.
    #[inline]
    fn file_signature(&mut self, log: &mut Log, node: Node) -> bool {
        let Some(application) = self.application(node) else { return false };
        match self.look_up(application, self.arguments(node), node) {
            Ok(other) => {
                self.entries[node.index()].is_redundant = true;
                self.remember(Undo::Redundant(node));
                if self.root(node) != self.root(other) {
                    // Later merges could pair the arguments in a way that rests on this very edge.
                    let why = application.is_commutative.then(|| {
                        let record = self.permuted_congruence(log, node, other);
                        log.equation(record)
                    });
                    self.pending.push_back((node, other, why));
                }
                false
            }
            Err(hash) => {
                self.signatures.insert_unique(widen(hash), (node, hash), |&(_, hash)| widen(hash));
                self.remember(Undo::Signature { node, hash });
                true
            }
        }
    }

    fn permuted_congruence(&self, log: &mut Log, left: Node, right: Node) -> Record {
        let mut partners = self.arguments(right).to_vec();
        partners.sort_by_key(|&partner| self.root(partner));
        let mut places: Vec<usize> = (0..partners.len()).collect();
        places.sort_by_key(|&place| self.root(self.arguments(left)[place]));
        let mut arguments = SmallVec::from_elem(None, partners.len());
        for (place, partner) in places.into_iter().zip(partners) {
            arguments[place] = self.equality(log, self.arguments(left)[place], partner);
        }
        Record::Congruence { left: self.term(left), right: self.term(right), arguments }
    }

    #[inline]
    pub(super) fn move_parents(&mut self, log: &mut Log, absorbed: Node, root: Node) {
        for place in 0..self.classes[absorbed.index()].parents.len() {
            let parent = self.classes[absorbed.index()].parents[place];
            if !self.is_redundant(parent) && self.file_signature(log, parent) {
                let parents = &mut self.classes[root.index()].parents;
                if parents.last() != Some(&parent) {
                    parents.push(parent);
                }
            }
        }
    }

    #[inline]
    pub(super) fn remove_signature(&mut self, node: Node, hash: u32) {
        if let Ok(entry) = self.signatures.find_entry(widen(hash), |&entry| entry == (node, hash)) {
            entry.remove();
        }
    }
}
