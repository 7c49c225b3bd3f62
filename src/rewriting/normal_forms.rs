//! Normal forms under axioms that are used as they are written, from left to right.

use acx_check::format::EncodedClaim;
use rustc_hash::{FxHashMap, FxHashSet};

use super::axiom::{is_disequation, read_sides};
use super::certify::Certifier;
use super::completion::is_executable;
use super::flat::Flat;
use super::literals::{equations_in, read_units};
use super::normalize::{NormalFormCache, Normalizer, RewriteError};
use super::rules::{Rule, Rules};
use super::store::{EquationId, Rewritten, Step, StepId, Store};
use super::unroll::{LARGE_TERM, unrollings};
use crate::deadline::{Deadline, GaveUp};
use crate::proof::{Exporter, Formula};
use crate::search::{Search, SearchStop};
use crate::term::{LawTable, SortId, TermId, Terms, conjuncts};
use crate::theory::ac::Effort;
use crate::theory::combination::Workspace;

const MOST_UNITS: u64 = 60_000_000;

/// Why a term has got no normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoNormalForm {
    /// The assertion at this place takes the term back to itself, or on and on.
    Loops(usize),
    /// The budget is spent, with the assertion at this place at work.
    Spent(Option<usize>),
    GaveUp(GaveUp),
}

/// One use of the assertion at `place`.
pub struct RuleUse {
    pub place: usize,
    pub sides: [TermId; 2],
}

pub struct Rewriter {
    store: Store,
    rules: Rules,
    memory: NormalFormCache,
    places: FxHashMap<EquationId, usize>,
    /// The terms that have been normalised.
    results: Vec<(TermId, Rewritten)>,
    /// The places of the assertions that normal forms may rest on.
    pub used: Vec<usize>,
    /// The places of those that say more than their rules and laws.
    pub left_aside: Vec<usize>,
}

impl Rewriter {
    /// Where several rules apply, the first in the order of the assertions does.
    pub fn new(terms: &Terms, assertions: &[TermId], deadline: &Deadline) -> Self {
        let mut store = Store::new(terms, LawTable::recognise(terms, assertions));
        (store.flats.budget.deadline, store.flats.budget.limit) = (deadline.clone(), MOST_UNITS);
        read_units(&mut store, terms);
        let (rules, memory, places, results, used, left_aside) = Default::default();
        let mut rewriter = Self { store, rules, memory, places, results, used, left_aside };
        let mut disequations = vec![];
        for (place, &assertion) in assertions.iter().enumerate() {
            for (leaf, is_positive) in conjuncts(terms, assertion, false) {
                let literal = Formula::of(terms, leaf).negated_if(!is_positive);
                if is_disequation(terms, literal) {
                    let sides = read_sides(&mut rewriter.store.flats, terms, literal, &[]);
                    disequations.extend(sides.map(|sides| (place, sides)));
                } else if literal != Formula::of(terms, TermId::TRUE) {
                    rewriter.add_rules(terms, place, literal);
                }
            }
        }
        let conditions =
            rewriter.places.keys().flat_map(|&equation| &rewriter.store.equation(equation).conditions);
        let are_tested = conditions.into_iter().any(|condition| !condition.are_equal);
        let list = if are_tested { &mut rewriter.used } else { &mut rewriter.left_aside };
        list.extend(disequations.iter().map(|it| it.0));
        rewriter.rules.set_apart(disequations.into_iter().map(|it| it.1).filter(|_| are_tested).collect());
        for list in [&mut rewriter.used, &mut rewriter.left_aside] {
            list.sort_unstable();
            list.dedup();
        }
        rewriter
    }

    fn add_rules(&mut self, terms: &Terms, place: usize, literal: Formula) {
        if !literal.is_negated() && self.store.flats.laws.covers(terms, literal.term()) {
            return self.used.push(place);
        }
        let (equations, mut is_whole) = equations_in(&mut self.store, terms, literal, true);
        for equation in equations {
            let rule = Rule::new(&self.store, equation, false);
            if rule.left != rule.right && is_executable(&self.store, &rule) {
                self.places.insert(equation, place);
                self.rules.add(&self.store.flats, rule, |_| 1);
            } else if rule.left != rule.right {
                is_whole = false;
                continue;
            }
            self.used.push(place);
        }
        self.left_aside.extend((!is_whole).then_some(place));
    }

    /// The normal forms, with the factors of products in a fixed order. With `is_traced` every rewrite is
    /// made singly, for [`Self::trace`].
    pub fn normalize(
        &mut self,
        terms: &mut Terms,
        subjects: &[TermId],
        is_traced: bool,
    ) -> Result<Vec<TermId>, NoNormalForm> {
        let too_large =
            || NoNormalForm::GaveUp(GaveUp::Incomplete("a product or a number is too large to store".into()));
        let flats =
            subjects.iter().map(|&term| self.store.flats.read(terms, term, &[]).map_err(|_| too_large()));
        let flats = flats.collect::<Result<Vec<Flat>, _>>()?;
        if !is_traced && flats.iter().any(|&flat| self.store.flats[flat].size > LARGE_TERM) {
            self.unroll();
        }
        for (&term, flat) in subjects.iter().zip(flats) {
            let form = Normalizer { store: &mut self.store, rules: &self.rules, memory: &mut self.memory }
                .normal_form(flat);
            let (budget, place) =
                (&self.store.flats.budget, self.memory.last_rule.map(|rule| self.places[&rule]));
            budget.deadline.check().map_err(NoNormalForm::GaveUp)?;
            self.results.push(match (form, place) {
                _ if budget.has_overflowed => return Err(too_large()),
                (Ok(form), _) => (term, form),
                (Err(RewriteError::Loops), Some(place)) => return Err(NoNormalForm::Loops(place)),
                (Err(_), place) => return Err(NoNormalForm::Spent(place)),
            });
        }
        let forms: Vec<Flat> = self.results.iter().map(|result| result.1.to).collect();
        Ok(Certifier::write_sorted(terms, &mut self.store, &forms))
    }

    /// An unrolled rule goes ahead of the others, so only one that shares no redex with them may be.
    fn unroll(&mut self) {
        let mut rules: Vec<Rule> = self.places.keys().map(|&it| Rule::new(&self.store, it, false)).collect();
        rules.sort_by_key(|rule| rule.equation);
        let flats = &self.store.flats;
        let clash = |a: &(Flat, u32), b: &(Flat, u32)| {
            flats.as_variable(a.0).or(flats.as_variable(b.0)).is_none() && flats[a.0].head != flats[b.0].head
        };
        let is_apart = |rule: &Rule, other: &Rule| {
            let ours = flats.open_subterms(rule.left, usize::MAX).unwrap_or_default();
            let is_below = ours.iter().skip(1).any(|&it| flats[it].head == flats[other.left].head);
            let pairs = flats.parts(rule.left).iter().zip(flats.parts(other.left));
            !is_below
                && (flats[rule.left].head != flats[other.left].head
                    || rule.equation == other.equation
                    || pairs.into_iter().any(|(a, b)| clash(a, b)))
        };
        let is_plain = |rule: &Rule| self.store.equation(rule.equation).conditions.is_empty();
        let alone =
            rules.iter().filter(|rule| is_plain(rule) && rules.iter().all(|other| is_apart(rule, other)));
        for rule in alone.cloned().collect::<Vec<_>>() {
            for unrolled in unrollings(&mut self.store, &rule) {
                self.places.insert(unrolled.equation, self.places[&rule.equation]);
                let size =
                    |rule: &Rule| rule.call.map_or(0, |_| -i64::from(self.store.flats[rule.left].size));
                self.rules.add(&self.store.flats, unrolled, size);
            }
        }
    }

    /// The rewrites so far, inner ones first. That of a term which recurs is listed once.
    pub fn trace(&mut self, terms: &mut Terms) -> Vec<RuleUse> {
        let (mut seen, mut uses) = (FxHashSet::default(), vec![]);
        let mut stack: Vec<(StepId, bool)> =
            self.results.iter().rev().filter_map(|it| Some((it.1.step?, false))).collect();
        while let Some((step, is_ready)) = stack.pop() {
            match self.store.step(step) {
                Step::Instance { equation, arguments } if is_ready => {
                    let values: Vec<Flat> =
                        self.store.arguments(arguments).iter().map(|it| it.0.to).collect();
                    let sides = self
                        .store
                        .equation(equation)
                        .sides
                        .map(|it| self.store.flats.substitute(it, &values));
                    uses.push((self.places[&equation], sides));
                }
                _ if !seen.insert(step) => {}
                Step::Chain(first, second) => stack.extend([(second, false), (first, false)]),
                below @ (Step::Instance { arguments, .. } | Step::Congruence { arguments, .. }) => {
                    stack.extend(matches!(below, Step::Instance { .. }).then_some((step, true)));
                    stack.extend(
                        self.store
                            .arguments(arguments)
                            .iter()
                            .rev()
                            .filter_map(|it| Some((it.0.step?, false))),
                    );
                }
                _ => {}
            }
        }
        let flats: Vec<Flat> = uses.iter().flat_map(|it| it.1).collect();
        let written = Certifier::write_sorted(terms, &mut self.store, &flats);
        uses.iter()
            .zip(written.chunks(2))
            .map(|(it, sides)| RuleUse { place: it.0, sides: [sides[0], sides[1]] })
            .collect()
    }

    /// Refutes `assertions`: those that were used, and one that says that some term differs from its form.
    pub fn claim(
        &mut self,
        workspace: &mut Workspace,
        assertions: &[TermId],
        forms: &[TermId],
    ) -> Result<EncodedClaim, GaveUp> {
        let mut search = Search::new(self.store.flats.laws.clone());
        let SearchStop::Refuted(empty_clause) = self.refute(workspace, &mut search, assertions, forms) else {
            workspace.deadline.check()?;
            return Err(GaveUp::Incomplete("the normal forms could not be certified".into()));
        };
        let (combination, mut exporter) = (&mut search.combination, Exporter::default());
        let closure = &mut combination.closure;
        exporter.export(workspace.terms, &mut combination.log, empty_clause.into(), |log, fact| {
            closure.fill_in(log, fact)
        });
        Ok(exporter.finish_unsat())
    }

    fn refute(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        assertions: &[TermId],
        forms: &[TermId],
    ) -> SearchStop {
        self.store.flats.budget.limit = u64::MAX;
        let mut equalities = vec![];
        for (&(term, form), &written) in self.results.iter().zip(forms) {
            equalities.push((term, form.step, written));
            // Two predicates make no equation, so the search gets those of the arguments, and a case split.
            if workspace.terms.sort(term) == SortId::BOOL && written > TermId::FALSE {
                let mut normalizer =
                    Normalizer { store: &mut self.store, rules: &self.rules, memory: &mut self.memory };
                for argument in workspace.terms.arguments(term).to_vec() {
                    let Some(Ok(form)) =
                        normalizer.store.flats.known(argument).map(|it| normalizer.normal_form(it))
                    else {
                        continue;
                    };
                    equalities.push((
                        argument,
                        form.step,
                        Certifier::write_sorted(workspace.terms, normalizer.store, &[form.to])[0],
                    ));
                }
            }
        }
        let mut certifier = Certifier::new(workspace.terms, &mut search.combination.log, &mut self.store);
        let clauses: Vec<_> = equalities
            .into_iter()
            .filter_map(|(left, step, right)| certifier.equality(left, step, right))
            .collect();
        let decide = || {
            search.add_units(workspace)?;
            clauses
                .into_iter()
                .try_for_each(|(clause, why)| search.add_lemma(workspace, &clause, why).map(drop))?;
            search.assert(workspace, assertions)?;
            [Effort::Search, Effort::Final]
                .into_iter()
                .try_for_each(|effort| search.solve(workspace, &[], effort).map(drop))
        };
        decide().err().unwrap_or(SearchStop::GaveUp(GaveUp::Timeout))
    }
}
