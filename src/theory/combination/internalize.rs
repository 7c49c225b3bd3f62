//! Makes nodes of a term and of those subterms that matter.
//!
//! The inner terms of a product or of a sum are no nodes: there may be exponentially many groupings,
//! and no rule needs them.

use smallvec::SmallVec;

use super::{Combination, Late, Workspace, context};
use crate::closure::{Application, Node};
use crate::deadline::GaveUp;
use crate::term::{Bag, Op, Role, SortId, SortShape, SymbolId, TermId, Terms};
use crate::theory::{Implied, TheoryStop};

/// Records nested in records can imply exponentially many terms.
const MOST_NODES: usize = 50_000_000;

#[derive(Clone, Debug)]
pub(super) enum Task {
    Visit(TermId),
    Leaf(TermId),
    Application(TermId, Application),
    Product(TermId, SymbolId, Bag),
    Merge(Implied),
}

impl Combination {
    #[inline]
    pub fn internalize(&mut self, workspace: &mut Workspace, term: TermId) -> Result<Node, TheoryStop> {
        self.restore(workspace)?;
        loop {
            if let Some(node) = self.closure.node(term).filter(|_| self.tasks.is_empty()) {
                return Ok(node);
            }
            let task = self.tasks.pop().unwrap_or(Task::Visit(term));
            self.run(workspace, task).inspect_err(|_| self.tasks.clear())?;
        }
    }

    /// How congruence sees a term, unless a theory or completion opens it.
    pub fn application(&self, terms: &Terms, term: TermId) -> Option<Application> {
        let (head, is_commutative) = match terms.op(term) {
            _ if terms.arguments(term).is_empty() || Self::is_theory_atom(terms, term) => return None,
            Op::Apply(symbol) => (symbol.0, self.laws.of(symbol).commutative),
            Op::Times => (u32::MAX, false),
            Op::Divide => (u32::MAX - 1, false),
            _ => return None,
        };
        Some(Application { head, is_commutative })
    }

    fn run(&mut self, workspace: &mut Workspace, task: Task) -> Result<(), TheoryStop> {
        let node = match task {
            Task::Merge(Implied { left, right, why }) => {
                if let (Some(left), Some(right)) = (self.closure.node(left), self.closure.node(right)) {
                    self.merge_for_good(left, right, why);
                }
                return Ok(());
            }
            Task::Visit(term) | Task::Leaf(term) | Task::Application(term, _) | Task::Product(term, ..)
                if self.closure.node(term).is_some() =>
            {
                return Ok(());
            }
            Task::Visit(term) => return self.visit(workspace.terms, term),
            Task::Leaf(term)
                if workspace.terms.as_number(term).is_some()
                    || workspace.terms.is_constant_constructor(term) =>
            {
                self.closure.add_value(term)
            }
            Task::Leaf(term) => self.closure.add_leaf(term),
            Task::Application(term, application) => {
                let arguments = workspace.terms.arguments(term).iter();
                let arguments: SmallVec<[Node; 4]> =
                    arguments.filter_map(|&part| self.closure.node(part)).collect();
                let node = self.closure.add_application(&mut self.log, term, application, &arguments);
                self.theories.arithmetic.share_application(workspace.terms, term);
                node
            }
            Task::Product(term, symbol, factors) => {
                if !workspace.terms.is_decided_operator(symbol) {
                    let members = factors.iter().map(|&(factor, _)| factor).chain([term]);
                    self.theories.arithmetic.share(workspace.terms, members);
                }
                self.products.add(symbol, term, &factors, self.laws.of(symbol).unit);
                self.closure.add_leaf(term)
            }
        };
        self.announce(workspace, node)
    }

    fn visit(&mut self, terms: &mut Terms, term: TermId) -> Result<(), TheoryStop> {
        self.laws.add_standard(terms);
        let op = terms.op(term);
        if let Op::Apply(symbol) = op
            && self.laws.of(symbol).associative
        {
            let factors = self.laws.factors(terms, symbol, term)?;
            let below: Vec<_> =
                factors.iter().map(|&(factor, _)| factor).chain(self.laws.of(symbol).unit).collect();
            self.note_if_foreign(terms, term);
            self.schedule(Task::Product(term, symbol, factors), &below);
        } else if let Some(below) = self.theories.open(terms, term) {
            self.schedule(Task::Leaf(term), &below);
        } else if let Some(application) = self.application(terms, term) {
            self.note_if_foreign(terms, term);
            self.schedule(Task::Application(term, application), terms.arguments(term));
        } else {
            self.note_if_foreign(terms, term);
            self.schedule(Task::Leaf(term), &[]);
        }
        Ok(())
    }

    #[inline]
    fn schedule(&mut self, task: Task, below: &[TermId]) {
        self.tasks.push(task);
        let new = below.iter().rev().filter(|&&term| self.closure.node(term).is_none());
        self.tasks.extend(new.map(|&term| Task::Visit(term)));
    }

    #[inline]
    fn note_if_foreign(&mut self, terms: &Terms, term: TermId) {
        let is_foreign_sort = |sort| matches!(terms.signature.sort(sort).shape, SortShape::Foreign);
        let has_foreign_head = |term| match terms.op(term) {
            Op::Apply(symbol) => match terms.signature.symbol(symbol).role {
                Role::Declared => false,
                Role::Foreign { .. } => true,
                Role::Interpreted(_) => false,
                Role::Constructor { datatype, .. }
                | Role::Selector { datatype, .. }
                | Role::Tester { datatype, .. } => is_foreign_sort(datatype),
            },
            op => op == Op::Times,
        };
        // A foreign function says more to the user than a literal, which may be a unit that the problem lacks,
        // and either says more than a constant of a foreign sort.
        let rank = |term| has_foreign_head(term).then(|| !terms.arguments(term).is_empty());
        if has_foreign_head(term) && rank(term) > self.foreign.and_then(rank) {
            self.foreign = Some(term);
        } else if is_foreign_sort(terms.sort(term)) {
            self.foreign.get_or_insert(term);
        }
    }

    /// Tells of a new node those whom it concerns.
    #[inline]
    fn announce(&mut self, workspace: &mut Workspace, node: Node) -> Result<(), TheoryStop> {
        if node.index().is_multiple_of(1024) {
            workspace.deadline.check()?;
            if node.index() > MOST_NODES {
                return Err(
                    GaveUp::Incomplete("the problem is past the limit of 50,000,000 terms".into()).into()
                );
            }
        }
        let term = self.closure.term(node);
        let sort = workspace.terms.sort(term);
        if sort == SortId::BOOL || workspace.terms.op(term) == Op::Ite {
            self.to_split.push(node);
        }
        self.late.record(Late::Node(node), self.levels.len());
        if !self.has_theory_nodes
            && self.theories.each().iter().any(|theory| theory.hears(workspace.terms, term))
        {
            self.engage_theories();
        }
        let mut implied = vec![];
        for theory in self.theories.each().into_iter().filter(|_| self.has_theory_nodes) {
            if theory.hears(workspace.terms, term) {
                theory.register(context!(self, workspace), node, &mut implied)?;
            }
        }
        for equation in implied {
            self.schedule(Task::Merge(equation), &[equation.left, equation.right]);
        }
        Ok(())
    }
}
