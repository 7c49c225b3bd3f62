//! Finds the terms and quantifiers that an assignment needs in order to satisfy the assertions.
//!
//! One true disjunct is enough for a disjunction, and one branch for an `ite`. An instance counts only while
//! its quantifier and the term that triggered it do, so the instances of abandoned branches lead nowhere.

use rustc_hash::FxHashMap;

use super::history::InstanceHistory;
use crate::closure::Node;
use crate::proof::Formula;
use crate::search::Search;
use crate::term::{Op, SortId, TermId, Terms};

/// What is known of a term in the present pass.
#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    pass: u32,
    /// By polarity.
    holds: [Option<bool>; 2],
    is_justified: [bool; 2],
    is_visited: bool,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Mark what makes this formula true.
    Justify(Formula),
    Visit(TermId),
}

#[derive(Debug, Default)]
pub struct Relevancy {
    pub nodes: Vec<Node>,
    /// The universal quantifiers that must hold.
    pub quantifiers: Vec<TermId>,
    /// By instance.
    pub is_active: Vec<bool>,
    /// By root.
    has_relevant_member: Vec<bool>,
    marks: Vec<Marks>,
    pass: u32,
    /// Whether the pass is still at the assertions.
    is_in_input: bool,
    tasks: Vec<Task>,
    undecided: Vec<(Formula, usize)>,
    /// The body of each quantifier at its Skolem constants.
    counterexamples: FxHashMap<TermId, TermId>,
}

impl Relevancy {
    /// Starts afresh from the `assertions`, on a complete assignment.
    pub fn compute(
        &mut self,
        terms: &mut Terms,
        search: &Search,
        assertions: &[TermId],
        history: &InstanceHistory,
    ) {
        self.pass += 1;
        self.nodes.clear();
        self.quantifiers.clear();
        self.is_active = vec![false; history.instances.len()];
        self.has_relevant_member = vec![false; search.combination.closure.node_count()];
        let units = search.combination.laws.symbols().into_iter().filter_map(|(_, laws)| laws.unit);
        for term in [TermId::TRUE, TermId::FALSE].into_iter().chain(units) {
            self.run(terms, search, Task::Visit(term));
        }
        self.is_in_input = true;
        for &assertion in assertions {
            self.run(terms, search, Task::Justify(Formula::of(terms, assertion)));
        }
        self.is_in_input = false;
        let mut waiting: Vec<usize> = (0..history.instances.len()).collect();
        let mut derived = history.derived_nodes().to_vec();
        // Both lists are nearly in the order of dependence, so a few sweeps do.
        loop {
            let before = waiting.len() + derived.len();
            waiting.retain(|&place| !self.activate(terms, search, history, place));
            derived.retain(|&node| !self.adopt(terms, search, history, node));
            if waiting.len() + derived.len() == before {
                return;
            }
        }
    }

    pub fn is_relevant(&self, term: TermId) -> bool {
        self.marks.get(term.index()).is_some_and(|marks| marks.pass == self.pass && marks.is_visited)
    }

    fn activate(
        &mut self,
        terms: &mut Terms,
        search: &Search,
        history: &InstanceHistory,
        place: usize,
    ) -> bool {
        let instance = &history.instances[place];
        let is_due = self.marks_of(instance.quantifier).is_justified[0]
            && instance.anchors.iter().any(|&anchor| self.is_relevant(anchor));
        if is_due {
            self.is_active[place] = true;
            self.run(terms, search, Task::Justify(Formula::of(terms, instance.body)));
        }
        is_due
    }

    /// A term that a theory made is relevant if its class is, or those of all its arguments are.
    fn adopt(&mut self, terms: &mut Terms, search: &Search, history: &InstanceHistory, node: Node) -> bool {
        let closure = &search.combination.closure;
        let counts = |node: Node| self.has_relevant_member[closure.root(node).index()];
        let (term, arguments) = (closure.term(node), closure.arguments(node));
        let is_due = match arguments {
            [] => counts(node) || matches!(terms.op(term), Op::Witness(_)),
            _ if history.origin(node).instance.is_some() => arguments.iter().all(|&part| counts(part)),
            _ => {
                arguments.iter().all(|&part| counts(part))
                    || (terms.sort(term) != SortId::BOOL && counts(node))
            }
        };
        if is_due {
            self.run(terms, search, Task::Visit(term));
        }
        is_due
    }

    #[inline]
    fn marks_of(&mut self, term: TermId) -> &mut Marks {
        if self.marks.len() <= term.index() {
            self.marks.resize(term.index() + 1, Marks::default());
        }
        let marks = &mut self.marks[term.index()];
        if marks.pass != self.pass {
            *marks = Marks { pass: self.pass, ..Marks::default() };
        }
        marks
    }

    fn run(&mut self, terms: &mut Terms, search: &Search, first: Task) {
        self.tasks.push(first);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Justify(formula) => self.justify(terms, search, formula),
                Task::Visit(term) => self.visit(terms, search, term),
            }
        }
    }

    fn visit(&mut self, terms: &Terms, search: &Search, term: TermId) {
        if std::mem::replace(&mut self.marks_of(term).is_visited, true) {
            return;
        }
        let closure = &search.combination.closure;
        if let Some(node) = closure.node(term) {
            self.nodes.push(node);
            self.has_relevant_member[closure.root(node).index()] = true;
        }
        match (terms.op(term), terms.arguments(term)) {
            (Op::Witness(_) | Op::Name(_), _) => {}
            (Op::Ite, &[test, then, otherwise]) if terms.sort(term) != SortId::BOOL => {
                let is_taken = self.justify_value(terms, search, test);
                self.tasks.push(Task::Visit(if is_taken { then } else { otherwise }));
            }
            (Op::Not | Op::And | Op::Or | Op::Iff | Op::Ite | Op::Forall(_), _) => {
                self.justify_value(terms, search, term);
            }
            (_, arguments) => self.tasks.extend(arguments.iter().map(|&part| Task::Visit(part))),
        }
    }

    /// Asks for the justification of whichever value the formula has, and returns the value.
    fn justify_value(&mut self, terms: &Terms, search: &Search, term: TermId) -> bool {
        let formula = Formula::of(terms, term);
        let value = self.holds(terms, search, formula);
        self.tasks.push(Task::Justify(formula.negated_if(!value)));
        value
    }

    fn justify(&mut self, terms: &mut Terms, search: &Search, formula: Formula) {
        let (term, is_negated) = (formula.term(), formula.is_negated());
        if std::mem::replace(&mut self.marks_of(term).is_justified[usize::from(is_negated)], true) {
            return;
        }
        let parts = terms.arguments(term).iter().map(|&part| Formula::of(terms, part).negated_if(is_negated));
        match (terms.op(term), is_negated, terms.arguments(term)) {
            (Op::And, false, _) | (Op::Or, true, _) => self.tasks.extend(parts.rev().map(Task::Justify)),
            (Op::And | Op::Or, ..) => {
                let is_known =
                    |part: &Formula| self.marks_of(part.term()).is_justified[usize::from(part.is_negated())];
                let known = parts.clone().find(is_known);
                let chosen = known.or_else(|| parts.clone().find(|&part| self.holds(terms, search, part)));
                self.tasks.extend(chosen.map(Task::Justify));
                // The atoms of a goal's conjunction are then refuted together, and not each in rounds of its own.
                if self.is_in_input && is_negated {
                    let atoms =
                        parts.filter(|part| matches!(terms.op(part.term()), Op::Apply(_) | Op::Equal));
                    self.tasks
                        .extend(atoms.filter(|&atom| atom_holds(terms, search, atom)).map(Task::Justify));
                }
            }
            (Op::Iff, _, &[left, right]) => {
                self.justify_value(terms, search, left);
                self.justify_value(terms, search, right);
            }
            (Op::Ite, _, &[test, then, otherwise]) => {
                let branch = if self.justify_value(terms, search, test) { then } else { otherwise };
                self.tasks.push(Task::Justify(Formula::of(terms, branch).negated_if(is_negated)));
            }
            (Op::Forall(_), false, _) => self.quantifiers.push(term),
            (Op::Forall(_), true, _) => {
                let body = *self.counterexamples.entry(term).or_insert_with(|| {
                    let witnesses = terms.witnesses(term);
                    terms.instantiate(term, &witnesses)
                });
                self.tasks.push(Task::Justify(!Formula::of(terms, body)));
            }
            _ => self.tasks.push(Task::Visit(term)),
        }
    }

    /// Whether the atoms' values make a formula true. The value of a gate's variable does not tell: it may
    /// have clauses for one polarity only, or have been opened in place.
    fn holds(&mut self, terms: &Terms, search: &Search, root: Formula) -> bool {
        let polarity = |formula: Formula| usize::from(formula.is_negated());
        self.undecided.push((root, 0));
        while let Some((formula, mut next)) = self.undecided.pop() {
            if self.marks_of(formula.term()).holds[polarity(formula)].is_some() {
                continue;
            }
            match self.decide(terms, search, formula, &mut next) {
                Ok(value) => self.marks_of(formula.term()).holds[polarity(formula)] = Some(value),
                Err(needed) => self.undecided.extend([(formula, next), (needed, 0)]),
            }
        }
        self.marks_of(root.term()).holds[polarity(root)] == Some(true)
    }

    /// Whether a formula holds, or the part that must be decided first. Parts before `next` are done with.
    fn decide(
        &mut self,
        terms: &Terms,
        search: &Search,
        formula: Formula,
        next: &mut usize,
    ) -> Result<bool, Formula> {
        let (term, is_negated) = (formula.term(), formula.is_negated());
        let mut part = |place: usize, is_negated: bool| {
            let part = Formula::of(terms, terms.arguments(term)[place]).negated_if(is_negated);
            self.marks_of(part.term()).holds[usize::from(part.is_negated())].ok_or(part)
        };
        match terms.op(term) {
            op @ (Op::And | Op::Or) => {
                let needs_all = (op == Op::And) != is_negated;
                while *next < terms.arguments(term).len() {
                    if part(*next, is_negated)? != needs_all {
                        return Ok(!needs_all);
                    }
                    *next += 1;
                }
                Ok(needs_all)
            }
            Op::Iff => Ok(if part(0, false)? {
                part(1, is_negated)?
            } else {
                part(0, true)? && part(1, !is_negated)?
            }),
            Op::Ite => Ok(if part(0, false)? {
                part(1, is_negated)?
            } else {
                part(0, true)? && part(2, is_negated)?
            }),
            _ => Ok(atom_holds(terms, search, formula)),
        }
    }
}

fn atom_holds(terms: &Terms, search: &Search, atom: Formula) -> bool {
    let root = |&part: &TermId| {
        search.combination.closure.node(part).map(|node| search.combination.closure.root(node))
    };
    // An equation that simply holds has no variable, nor has a `distinct` that was opened in place.
    search.value(atom).unwrap_or_else(|| {
        match (terms.op(atom.term()), atom.is_negated(), terms.arguments(atom.term())) {
            (Op::True, false, _) | (Op::False, true, _) => true,
            (Op::Equal, false, [left, right]) => {
                left == right || (root(left).is_some() && root(left) == root(right))
            }
            (Op::Distinct, false, parts) => parts.iter().all(|part| root(part).is_some()),
            _ => false,
        }
    })
}
