//! The solver's combination of closure, theories and products, as `complete` drives it.

use super::order::TermOrder;
use crate::closure::{Clash, Node};
use crate::deadline::{Deadline, GaveUp};
use crate::proof::Premise;
use crate::term::{LawTable, Laws, SymbolId, TermId, Terms};
use crate::theory::TheoryStop;
use crate::theory::ac::Effort;
use crate::theory::combination::{Combination, PropagationStop, Workspace};

/// How many steps of a loop pass between two looks at the clock.
const CLOCK_INTERVAL: u32 = 1024;

pub struct Reasoner<'a> {
    pub terms: &'a mut Terms,
    pub deadline: &'a Deadline,
    pub combination: Combination,
    pub order: TermOrder,
    ticks: u32,
}

impl<'a> Reasoner<'a> {
    pub fn new(
        terms: &'a mut Terms,
        laws: LawTable,
        precedence: &[SymbolId],
        deadline: &'a Deadline,
    ) -> Self {
        let order = TermOrder::new(terms, precedence);
        Self { terms, deadline, combination: Combination::new(laws), order, ticks: 0 }
    }

    pub fn laws(&self, symbol: SymbolId) -> Laws {
        self.combination.laws.of(symbol)
    }

    /// Counts one step of a loop, and fails past the deadline.
    pub fn tick(&mut self) -> Result<(), GaveUp> {
        self.ticks = (self.ticks + 1) % CLOCK_INTERVAL;
        if self.ticks == 0 { self.deadline.check() } else { Ok(()) }
    }

    fn lend(&mut self) -> (&mut Combination, Workspace<'_>) {
        (&mut self.combination, Workspace { terms: self.terms, deadline: self.deadline })
    }

    pub fn add_units(&mut self) -> Result<(), TheoryStop> {
        let (combination, mut workspace) = self.lend();
        combination.add_units(&mut workspace)
    }

    pub fn node(&mut self, term: TermId) -> Result<Node, TheoryStop> {
        let (combination, mut workspace) = self.lend();
        combination.internalize(&mut workspace, term)
    }

    pub fn root(&self, node: Node) -> Node {
        self.combination.closure.root(node)
    }

    pub fn equate(&mut self, left: TermId, right: TermId, why: Premise) -> Result<(), TheoryStop> {
        let (combination, mut workspace) = self.lend();
        combination.equate(&mut workspace, left, right, why)
    }

    /// Reasons with this effort until nothing more follows, or the engine `is_done`.
    fn reason(&mut self, effort: Effort, mut is_done: impl FnMut(&Self) -> bool) -> Result<(), TheoryStop> {
        loop {
            self.tick()?;
            let (combination, mut workspace) = self.lend();
            combination.propagate(&mut workspace).map_err(|halt| match halt {
                PropagationStop::Stop(stop) => stop,
                PropagationStop::Clash(Clash::Truth(premise)) => TheoryStop::Contradiction(premise),
                PropagationStop::Clash(Clash::Atom(_)) | PropagationStop::Conflict(..) => {
                    unreachable!("`complete` gives the closure no atom")
                }
            })?;
            if is_done(self) {
                return Ok(());
            }
            let (combination, mut workspace) = self.lend();
            if !combination.deepen(&mut workspace, effort, false)? {
                return Ok(());
            }
        }
    }

    pub fn saturate(&mut self, effort: Effort) -> Result<(), TheoryStop> {
        self.reason(effort, |_| false)
    }

    /// Reasons until two nodes that are known to be equal are in one class, which justifies it.
    pub fn join(&mut self, left: Node, right: Node) -> Result<(), TheoryStop> {
        for effort in [Effort::Search, Effort::Final] {
            self.reason(effort, |engine| engine.root(left) == engine.root(right))?;
            if self.root(left) == self.root(right) {
                return Ok(());
            }
        }
        Err(GaveUp::Incomplete("the solver could not justify an equation of the system".into()).into())
    }

    /// The justification of an equation that is known to hold; `None` if its sides are one term.
    pub fn equality(&mut self, left: TermId, right: TermId) -> Result<Option<Premise>, TheoryStop> {
        let (left, right) = (self.node(left)?, self.node(right)?);
        self.join(left, right)?;
        Ok(self.combination.closure.equality(&mut self.combination.log, left, right))
    }
}
