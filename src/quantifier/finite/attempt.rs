//! The search for a model in which the finite sorts have given sizes.

use super::grounding::GroundProblem;
use crate::model::{Finite, Model};
use crate::proof::{Formula, Record};
use crate::search::{Search, SearchStop, Verdict};
use crate::term::{LawTable, Op, SortId, TermId, Terms};
use crate::theory::ac::Effort;
use crate::theory::combination::Workspace;

const CONFLICTS_PER_TURN: u64 = 50;
/// For how many entries of tables, times the size of the sort, the symmetry between elements is broken.
const ORDERED_ENTRIES: usize = 6;

pub enum ModelSearchStatus {
    Paused,
    Failed,
    Found(Box<Model>),
}

pub struct ModelSearch {
    search: Search,
    finite: Finite,
    turns: u64,
}

impl ModelSearch {
    /// `None` if the sizes are refuted at once, or the time is up.
    pub fn new(workspace: &mut Workspace, problem: &GroundProblem, sizes: &[u32]) -> Option<Self> {
        let terms = &mut *workspace.terms;
        let finite = problem.finite(terms, sizes);
        let ground = problem.ground(terms, &finite, workspace.deadline)?;
        let mut formulas = vec![];
        for (kind, elements) in &finite.elements {
            workspace.deadline.check().ok()?;
            formulas.extend((elements.len() > 1).then(|| terms.make(Op::Distinct, SortId::BOOL, elements)));
            let tables =
                problem.tables.iter().filter(|&&table| terms.signature.kind(terms.sort(table)) == *kind);
            let entries = entries(terms, &finite, &tables.copied().collect::<Vec<_>>(), elements);
            formulas.extend(entries.iter().map(|entry| is_among(terms, entry.1, elements)));
            formulas.extend(least_numbers(terms, &entries, elements));
        }
        let mut search = Search::new(LawTable::recognise(terms, &ground));
        search.add_units(workspace).ok()?;
        search.assert(workspace, &[formulas, ground].concat()).ok()?;
        finite.elements.iter().try_for_each(|(_, elements)| search.introduce(workspace, elements[0])).ok()?;
        Some(Self { search, finite, turns: 0 })
    }

    /// In the steps of the main loop.
    pub fn spent(&self) -> u64 {
        let (counts, nodes) = (self.search.counts, self.search.combination.closure.node_count() as u64);
        4 * (counts.propagations + counts.learnt_literals)
            + counts.decisions * (4 + nodes / 64)
            + 300 * counts.conflicts
            + 1_000 * self.turns
    }

    pub fn run(&mut self, workspace: &mut Workspace) -> ModelSearchStatus {
        self.turns += 1;
        self.search.pause_at = Some(self.search.counts.conflicts + CONFLICTS_PER_TURN);
        self.try_run(workspace).unwrap_or(ModelSearchStatus::Failed)
    }

    fn try_run(&mut self, workspace: &mut Workspace) -> Result<ModelSearchStatus, SearchStop> {
        if !matches!(self.search.solve(workspace, &[], Effort::Final)?, Verdict::Assigned)
            || self.confine(workspace)?
        {
            return Ok(ModelSearchStatus::Paused);
        }
        let truths = self.search.truths(workspace.terms);
        let model = self.search.combination.model(workspace, &truths)?;
        Ok(ModelSearchStatus::Found(Box::new(Model { finite: Some(self.finite.clone()), ..model })))
    }

    /// Makes an element of each term that is none yet, as when a table has a number among its arguments.
    /// Returns whether there was any.
    fn confine(&mut self, workspace: &mut Workspace) -> Result<bool, SearchStop> {
        let (closure, terms, mut clauses) = (&self.search.combination.closure, &mut *workspace.terms, vec![]);
        for (kind, elements) in &self.finite.elements {
            let roots: Vec<_> =
                elements.iter().filter_map(|&it| closure.node(it)).map(|it| closure.root(it)).collect();
            for node in closure.nodes().filter(|&node| closure.root(node) == node && !roots.contains(&node)) {
                if terms.signature.kind(terms.sort(closure.term(node))) == *kind {
                    clauses.push(is_among(terms, closure.term(node), elements));
                }
            }
        }
        for &clause in &clauses {
            self.search.add_lemma(
                workspace,
                &[Formula::of(workspace.terms, clause)],
                Record::Assert(clause),
            )?;
        }
        Ok(!clauses.is_empty())
    }
}

fn is_among(terms: &mut Terms, term: TermId, elements: &[TermId]) -> TermId {
    let equations: Vec<TermId> = elements.iter().map(|&element| terms.equal(term, element)).collect();
    terms.make(Op::Or, SortId::BOOL, &equations)
}

/// Each entry of the tables whose arguments can be listed, with how many of `elements` it takes to name its
/// arguments, and in that order. One with an argument of another sort takes more than there are.
fn entries(
    terms: &mut Terms,
    finite: &Finite,
    tables: &[TermId],
    elements: &[TermId],
) -> Vec<(usize, TermId)> {
    let mut entries = vec![];
    for &table in tables {
        let Op::Apply(symbol) = terms.op(table) else {
            entries.push((0, table));
            continue;
        };
        let domain = terms.signature.symbol(symbol).typings[0].domain.clone();
        let columns = domain.iter().map(|&sort| finite.values(terms, sort)).collect::<Option<Vec<_>>>();
        let room = super::LARGEST_GROUNDING.saturating_sub(entries.len() as u64);
        for row in columns.and_then(|columns| Finite::product(&columns, room)).unwrap_or_default() {
            let needed_size = |argument| {
                1 + elements.iter().position(|element| element == argument).unwrap_or(elements.len())
            };
            entries.push((row.iter().map(needed_size).max().unwrap_or(0), terms.apply(symbol, &row)));
        }
    }
    entries.sort_by_key(|entry| entry.0);
    entries
}

/// The least number heuristic. Elements that nothing has named so far can be swapped, so an entry takes
/// one only if the element before it is an argument, or the value of an earlier entry.
fn least_numbers(terms: &mut Terms, entries: &[(usize, TermId)], elements: &[TermId]) -> Vec<TermId> {
    let mut clauses = vec![];
    for (place, &(named, entry)) in entries.iter().enumerate().take(ORDERED_ENTRIES * elements.len()) {
        for value in named + 1..elements.len() {
            let is_value = terms.equal(entry, elements[value]);
            let mut clause = vec![terms.not(is_value)];
            clause.extend(entries[..place].iter().map(|earlier| terms.equal(earlier.1, elements[value - 1])));
            clauses.push(terms.make(Op::Or, SortId::BOOL, &clause));
        }
    }
    clauses
}
