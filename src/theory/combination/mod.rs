//! The closure with the Shostak theories and completion around it: reasoning on a conjunction of
//! equations, for the search and for `complete` alike.

mod atoms;
mod internalize;
mod model;
mod nested;

pub use atoms::Owner;

pub use super::PropagationStop;
use crate::closure::{AtomId, Closure, Node};
use crate::deadline::Deadline;
use crate::proof::{Log, Premise};
use crate::replay::Replay;
use crate::term::{LawTable, TermId, Terms};
use crate::theory::ac::{Effort, Products};
use crate::theory::{Agenda, Theories, TheoryStop};

/// What outlives a combination, and is lent to it for each call.
pub struct Workspace<'a> {
    pub terms: &'a mut Terms,
    pub deadline: &'a Deadline,
}

/// What was added above the base level.
#[derive(Clone, Copy, Debug)]
enum Late {
    Node(Node),
    Atom(AtomId),
    /// An equation without hypotheses.
    Merge(Node, Node, Premise),
}

#[derive(Debug, Default)]
pub struct Combination {
    pub closure: Closure,
    pub log: Log,
    pub laws: LawTable,
    pub theories: Theories,
    pub products: Products,
    /// New nodes that only the search can give a meaning: Boolean terms, and `ite`s.
    pub to_split: Vec<Node>,
    pub agenda: Agenda,
    /// The first term that was read as a free one although it is not. It rules out `sat`.
    pub foreign: Option<TermId>,
    /// While set, merges wait for the theories, which pick better pivots once they have seen all terms.
    pub is_taking_input: bool,
    /// Whether triggers may have to match the sums of the input, so that each must be a node.
    pub has_axioms: bool,
    has_theory_nodes: bool,
    has_last_word: bool,
    /// How many of the closure's merges the theories have solved.
    solved: usize,
    /// How many merges there were at each decision.
    levels: Vec<usize>,
    late: Replay<Late>,
    tasks: Vec<internalize::Task>,
}

/// Lends the parts that a theory works on, and leaves the theories themselves free.
macro_rules! context {
    ($combination:expr, $workspace:expr) => {
        &mut $crate::theory::Context {
            terms: $workspace.terms,
            deadline: $workspace.deadline,
            closure: &mut $combination.closure,
            log: &mut $combination.log,
            laws: &$combination.laws,
            agenda: &mut $combination.agenda,
            has_last_word: $combination.has_last_word,
        }
    };
}

use context;

impl Combination {
    pub fn new(laws: LawTable) -> Self {
        Self { laws, ..Self::default() }
    }

    /// Makes nodes of the unit terms. This must come before the first `propagate`.
    pub fn add_units(&mut self, workspace: &mut Workspace) -> Result<(), TheoryStop> {
        for unit in self.laws.symbols().into_iter().filter_map(|(_, laws)| laws.unit) {
            self.internalize(workspace, unit)?;
            self.theories.arithmetic.share(workspace.terms, [unit]);
        }
        self.laws.add_standard(workspace.terms);
        Ok(())
    }

    /// Takes room for a large input at once. Growing to it step by step would touch three times the memory.
    pub fn expect_input(&mut self, terms: &Terms, assertions: usize) {
        // The inner terms of products get no nodes.
        if self.closure.node_count() < assertions && self.laws.symbols().is_empty() {
            self.closure.expect_nodes(terms.count().saturating_sub(assertions));
            self.log.expect(2 * assertions + terms.count());
        }
    }

    /// Takes an equation that simply holds. A sum that is only a side of it needs no node: arithmetic solves the
    /// equation as it stands.
    #[inline]
    pub fn give(
        &mut self,
        workspace: &mut Workspace,
        equation: TermId,
        why: Premise,
    ) -> Result<(), TheoryStop> {
        let (terms, sides) = (&*workspace.terms, workspace.terms.arguments(equation));
        let is_new_sum = |&side: &TermId| {
            terms.is_linear(side) && terms.as_number(side).is_none() && self.closure.node(side).is_none()
        };
        if !sides.iter().any(is_new_sum) || !self.is_taking_input || self.has_axioms {
            return self.equate(workspace, sides[0], sides[1], why);
        }
        self.engage_theories();
        self.restore(workspace)?;
        for atom in self.theories.arithmetic.atoms_of(workspace.terms, equation) {
            self.internalize(workspace, atom)?;
        }
        Ok(self.theories.arithmetic.give(context!(self, workspace), equation, why)?)
    }

    /// Queues an equation between two terms that rests on no hypothesis.
    #[inline]
    pub fn equate(
        &mut self,
        workspace: &mut Workspace,
        left: TermId,
        right: TermId,
        why: Premise,
    ) -> Result<(), TheoryStop> {
        let left = self.internalize(workspace, left)?;
        let right = self.internalize(workspace, right)?;
        self.merge_for_good(left, right, why);
        Ok(())
    }

    #[inline]
    fn merge_for_good(&mut self, left: Node, right: Node, why: Premise) {
        self.closure.merge(left, right, why);
        self.late.record(Late::Merge(left, right, why), self.levels.len());
    }

    /// Adds the atom `left = right`, which the search knows as `hypothesis`.
    pub fn add_equality_atom(
        &mut self,
        workspace: &mut Workspace,
        (left, right): (Node, Node),
        hypothesis: u32,
    ) -> Result<AtomId, TheoryStop> {
        self.restore(workspace)?;
        let atom = self.closure.add_atom(left, right, hypothesis);
        self.late.record(Late::Atom(atom), self.levels.len());
        Ok(atom)
    }

    /// Adds again what backjumps have undone. It must come before anything new is added or assumed.
    #[inline]
    pub fn restore(&mut self, workspace: &mut Workspace) -> Result<(), TheoryStop> {
        while let Some(item) = self.late.next(self.levels.len()) {
            match item {
                Late::Node(node) => self.restore_node(workspace, node)?,
                Late::Atom(atom) => self.closure.attach_atom(atom),
                Late::Merge(left, right, why) => self.closure.merge(left, right, why),
            }
        }
        Ok(())
    }

    fn restore_node(&mut self, workspace: &mut Workspace, node: Node) -> Result<(), TheoryStop> {
        self.closure.attach_node(&mut self.log, node);
        for theory in self.theories.each() {
            if theory.hears(workspace.terms, self.closure.term(node)) {
                theory.restore(context!(self, workspace), node)?;
            }
        }
        Ok(())
    }

    /// The theories keep no levels until the first of them has something to do.
    fn engage_theories(&mut self) {
        if !std::mem::replace(&mut self.has_theory_nodes, true) {
            for theory in self.theories.each() {
                self.levels.iter().for_each(|_| theory.push_level());
            }
        }
    }

    /// Runs the closure and the Shostak theories until none has anything left to do.
    #[inline]
    pub fn propagate(&mut self, workspace: &mut Workspace) -> Result<(), PropagationStop> {
        self.closure.propagate(&mut self.log).map_err(PropagationStop::Clash)?;
        if self.has_theory_nodes && !self.is_taking_input { self.solve_merges(workspace) } else { Ok(()) }
    }

    fn solve_merges(&mut self, workspace: &mut Workspace) -> Result<(), PropagationStop> {
        self.theories.arithmetic.solve_given(context!(self, workspace))?;
        loop {
            if let Some(&merge) = self.closure.merges().get(self.solved) {
                self.solved += 1;
                if self.solved.is_multiple_of(256) {
                    workspace.deadline.check()?;
                }
                let sort = workspace.terms.sort(self.closure.term(merge.root));
                for theory in self.theories.each() {
                    if theory.owns(workspace.terms, sort) {
                        theory.solve(context!(self, workspace), merge)?;
                    }
                }
            } else {
                self.theories.arithmetic.merge_equal_forms(context!(self, workspace));
                if !self.closure.has_pending() {
                    return Ok(());
                }
            }
            if self.closure.has_pending() {
                self.closure.propagate(&mut self.log).map_err(PropagationStop::Clash)?;
            }
        }
    }

    /// The costlier reasoning, once `propagate` is done. Returns whether it has queued a merge.
    #[inline]
    pub fn deepen(
        &mut self,
        workspace: &mut Workspace,
        effort: Effort,
        is_complete: bool,
    ) -> Result<bool, TheoryStop> {
        if self.has_theory_nodes && (effort != Effort::Search || self.levels.is_empty()) {
            for theory in self.theories.each() {
                theory.conclude(context!(self, workspace))?;
            }
        }
        // Bounded completion goes before the theories' final checks, and unbounded completion after them.
        if !self.closure.has_pending() {
            self.products.propagate(context!(self, workspace), effort, is_complete)?;
        }
        if self.has_theory_nodes && is_complete {
            self.has_last_word = effort == Effort::Final;
            for theory in self.theories.each() {
                if !self.closure.has_pending() && self.agenda.requests.is_empty() {
                    theory.final_check(context!(self, workspace))?;
                }
            }
        }
        if effort == Effort::Final && !self.closure.has_pending() && self.agenda.requests.is_empty() {
            self.products.converge(context!(self, workspace), is_complete)?;
            if is_complete && !self.closure.has_pending() && self.agenda.requests.is_empty() {
                self.refine_arrays(workspace)?;
            }
        }
        Ok(self.closure.has_pending())
    }

    #[inline]
    pub fn push_level(&mut self) {
        self.levels.push(self.closure.merges().len());
        self.log.set_above_base(true);
        self.closure.push_level();
        if self.has_theory_nodes {
            self.theories.each().into_iter().for_each(|theory| theory.push_level());
        }
        self.products.push_level();
    }

    /// Undoes all levels above `level`, of which there must be one.
    pub fn backtrack(&mut self, level: usize) {
        let merges_kept = self.levels[level];
        self.levels.truncate(level);
        self.products.backtrack(level);
        if self.has_theory_nodes {
            self.theories.each().into_iter().for_each(|theory| theory.backtrack(level));
        }
        self.solved = self.solved.min(merges_kept);
        self.late.backtrack(level);
        self.agenda.implied.clear();
        self.closure.backtrack(level);
        self.log.set_above_base(level > 0);
    }
}
