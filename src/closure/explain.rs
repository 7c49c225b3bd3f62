//! The proof forest: why two nodes are in one class.
//!
//! The path between two nodes never changes while they are in one class, and its edges are older than
//! their equality. So an explanation can be deferred until someone needs it.

use smallvec::SmallVec;

use super::{Closure, Edge, Node};
use crate::proof::{Chain, Fact, Log, Premise, Record};

/// How many edges an atom may stand for in an explanation.
const LONGEST_SHORTCUT: usize = 8;

/// A time at which every atom that is true has its value.
const AFTER_ALL: usize = usize::MAX;

impl Closure {
    /// The equation between the terms of two nodes of one class; `None` if they are one node.
    /// It takes constant time, and holds until the current level is undone.
    #[inline]
    pub fn equality(&self, log: &mut Log, left: Node, right: Node) -> Option<Premise> {
        self.deferred_equality(log, left, right, !self.levels.is_empty())
    }

    #[inline]
    pub(super) fn deferred_equality(
        &self,
        log: &mut Log,
        left: Node,
        right: Node,
        is_hypothetical: bool,
    ) -> Option<Premise> {
        debug_assert_eq!(self.root(left), self.root(right));
        if left == right {
            return None;
        }
        let direct = self.direct_reason(left, right);
        Some(direct.unwrap_or_else(|| log.defer(self.term(left), self.term(right), is_hypothetical)))
    }

    /// The equation that was given for a merge of these very nodes.
    #[inline]
    pub fn direct_reason(&self, left: Node, right: Node) -> Option<Premise> {
        let direct =
            |from: Node, to: Node| Some(self.edges[from.index()]).filter(|edge| edge.target == to)?.why;
        direct(left, right).or_else(|| direct(right, left).map(Premise::reversed))
    }

    /// Makes `from` the top of its tree, and hangs it under `to`.
    #[inline]
    pub(super) fn link(&mut self, from: Node, to: Node, why: Option<Premise>) {
        let mut node = from;
        let mut edge = Edge { target: to, why, is_hypothetical: !self.levels.is_empty(), visit: 0 };
        while node != Node::NONE {
            let old = std::mem::replace(&mut self.edges[node.index()], edge);
            edge = Edge { target: node, why: old.why.map(Premise::reversed), ..old };
            node = old.target;
        }
    }

    #[inline]
    pub(super) fn unlink(&mut self, (first, second): (Node, Node)) {
        let lower = if self.edges[first.index()].target == second { first } else { second };
        let edge = &mut self.edges[lower.index()];
        (edge.target, edge.why) = (Node::NONE, None);
    }

    /// Climbs from both nodes in turn, so that the cost is the path's length and not the tree's height.
    fn meeting_point(&mut self, first: Node, second: Node) -> Node {
        if self.visit == u32::MAX {
            self.edges.iter_mut().for_each(|edge| edge.visit = 0);
            self.visit = 0;
        }
        self.visit += 1;
        let (mut climber, mut waiting) = (first, second);
        loop {
            let edge = &mut self.edges[climber.index()];
            if std::mem::replace(&mut edge.visit, self.visit) == self.visit {
                return climber;
            }
            climber = edge.target;
            if waiting != Node::NONE {
                std::mem::swap(&mut climber, &mut waiting);
            }
        }
    }

    /// Where an atom that was true before `time` spans a part of the path, it stands for that part: the
    /// clause that is learnt is then shorter, and holds however the atom came about.
    pub(super) fn extend_chain(
        &mut self,
        log: &mut Log,
        from: Node,
        to: Node,
        time: usize,
        chain: &mut Chain,
    ) {
        if from == to {
            return;
        }
        let top = self.meeting_point(from, to);
        let climb = |start: Node| {
            std::iter::successors(Some(start), |node| Some(self.edges[node.index()].target))
                .take_while(|&node| node != top)
        };
        let mut path: SmallVec<[Node; 16]> = climb(from).collect();
        let turn = path.len();
        path.extend(climb(to));
        path.push(top);
        path[turn..].reverse();
        let is_counted = time > 0 && self.root(from) > Node::FALSE;
        let (mut place, mut before) = (0, None);
        while place + 1 < path.len() {
            let longest = if time == 0 { 0 } else { LONGEST_SHORTCUT };
            let mut ends = (place + 1..path.len().min(place + 1 + longest)).rev();
            let shortcut =
                ends.find_map(|end| Some((end, self.shortcut(log, path[place], path[end], time)?)));
            let start = path[place];
            let link;
            (place, link) = shortcut.unwrap_or_else(|| {
                let is_downward = place >= turn;
                (place + 1, self.edge(log, path[place + usize::from(is_downward)]).reversed_if(is_downward))
            });
            chain.push(link);
            let start = (is_counted && log.is_hypothetical(link.fact())).then_some(start);
            if let (Some(before), Some(_)) = (std::mem::replace(&mut before, start), start) {
                self.demand.note(before, path[place]);
            }
        }
        if is_counted && time == AFTER_ALL && chain.len() > 1 {
            self.demand.note(from, to);
        }
    }

    /// The equation of the edge that leads up from a node.
    #[inline]
    fn edge(&mut self, log: &mut Log, node: Node) -> Premise {
        let Edge { target, why, is_hypothetical, .. } = self.edges[node.index()];
        let why = why.unwrap_or_else(|| self.congruence(log, node, target, is_hypothetical));
        *self.edges[node.index()].why.insert(why)
    }

    fn congruence(&self, log: &mut Log, left: Node, right: Node, is_hypothetical: bool) -> Premise {
        let mut arguments = SmallVec::new();
        for (&first, &second) in self.arguments(left).iter().zip(self.arguments(right)) {
            arguments.push(self.deferred_equality(log, first, second, is_hypothetical));
        }
        log.equation(Record::Congruence { left: self.term(left), right: self.term(right), arguments })
    }

    /// The equation between two values, from a merge of a node of each.
    pub(super) fn equate_values(
        &mut self,
        log: &mut Log,
        left: Node,
        right: Node,
        why: Option<Premise>,
    ) -> Premise {
        let mut chain = Chain::new();
        self.extend_chain(log, self.root(left), left, self.trail.len(), &mut chain);
        chain.push(why.unwrap_or_else(|| self.congruence(log, left, right, !self.levels.is_empty())));
        self.extend_chain(log, right, self.root(right), self.trail.len(), &mut chain);
        log.equation(Record::Transitivity(chain))
    }

    /// Spells out a `Deferred` record, and leaves any other as it is.
    #[inline]
    pub fn fill_in(&mut self, log: &mut Log, fact: Fact) {
        if let Record::Deferred { left, right } = *log.record(fact) {
            let mut chain = Chain::new();
            let (from, to) = (self.nodes_of_terms[left.index()], self.nodes_of_terms[right.index()]);
            // An atom on the path was true once the ends were equal, and so before all that rests on this.
            let time = if log.is_hypothetical(fact) { AFTER_ALL } else { 0 };
            self.extend_chain(log, from, to, time, &mut chain);
            log.fill_in(fact, Record::Transitivity(chain));
        }
    }

    /// Appends each hypothesis of the equation once, and spells out all that a backtrack would lose.
    pub fn collect_hypotheses(&mut self, log: &mut Log, equation: Premise, hypotheses: &mut Vec<u32>) {
        log.begin_traversal();
        self.stack.extend(Some(equation.fact()).filter(|&fact| log.is_hypothetical(fact)));
        while let Some(fact) = self.stack.pop() {
            if let Record::Suppose { hypothesis, .. } = *log.record(fact) {
                hypotheses.push(hypothesis);
            } else {
                if let Record::Solve(_) = log.record(fact) {
                    log.cancel_hypotheses(fact, |log, fact| self.fill_in(log, fact));
                }
                self.fill_in(log, fact);
                log.push_hypothetical_premises(fact, &mut self.stack);
            }
        }
    }

    /// The facts that the closure holds on to.
    pub fn facts(&self) -> impl Iterator<Item = Fact> + '_ {
        let queued = self.pending.iter().map(|&(_, _, why)| why);
        self.edges.iter().map(|edge| edge.why).chain(queued).flatten().map(Premise::fact)
    }
}
