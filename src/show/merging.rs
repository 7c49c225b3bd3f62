//! Which steps the text leaves out: those that say `t = t`, and those that only restate an earlier one.

use acx_check::format::{HeadId, Premise, Step, StepId, Theory};
use acx_check::inspect::{self, Check, Equation, Head, Literal, Proof, Statement, Term, products};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::solve_reason;
use super::page::Line;

#[derive(Default)]
pub struct Merging {
    /// By step: itself, the step that is shown in its place, or none if it is trivial.
    shown_as: Vec<Option<StepId>>,
    /// The equations whose sides are swapped in the step that is shown in their place.
    turned: FxHashSet<StepId>,
    /// For each instance of an assertion, that assertion.
    instances: FxHashMap<StepId, Term>,
    /// The formula of each `Assert`.
    asserted: FxHashMap<StepId, Term>,
}

/// The formula that a step states outright: an assertion, or an instance of one.
fn stated(proof: &Proof, number: usize, step: &Step) -> Option<Literal> {
    let Statement::Clause(literals) = proof.facts()[number].statement() else { return None };
    match (step, &literals[..]) {
        (Step::Assert { .. }, &[formula]) => Some(formula),
        (Step::Instantiate { .. }, &[quantifier, instance]) => {
            proof.context.assertions.place_of(quantifier.term()).map(|_| instance)
        }
        _ => None,
    }
}

/// That formula as a clause, with a disjunction opened.
pub fn shortened(proof: &Proof, number: usize, step: &Step) -> Option<Vec<Literal>> {
    let (formula, terms) = (stated(proof, number, step)?, &proof.context.terms);
    Some(match terms.view(formula.term()) {
        (Head::Or, disjuncts) if !formula.is_negated() => {
            disjuncts.iter().map(|&it| terms.literal(it)).collect()
        }
        _ => vec![formula],
    })
}

/// That of an equation, or of the equality with which a clause ends.
fn left_side(proof: &Proof, step: StepId) -> Option<Term> {
    match proof.facts()[step as usize].statement() {
        &Statement::Equation(Equation::Terms(left, _)) => Some(left),
        Statement::Clause(literals) => {
            proof.context.terms.arguments(literals.last()?.term()).first().copied()
        }
        Statement::Equation(_) => None,
    }
}

/// The premise that has the same products as a step.
fn restated(proof: &Proof, number: StepId, symbol: HeadId, step: &Step) -> Option<Premise> {
    let monoid = proof.context.monoid(symbol).ok()?;
    let own = products::sides(proof, 2 * number, monoid).ok()?;
    let mut premises = inspect::premises(step).into_iter().flat_map(|premise| [2 * premise, 2 * premise + 1]);
    premises.find(|&premise| {
        own[0] != own[1] && products::sides(proof, premise, monoid).is_ok_and(|sides| sides == own)
    })
}

impl Merging {
    pub fn add(&mut self, check: &Check) {
        let (proof, first) = (&*check.proof, check.proof.first_step());
        if first == 0 {
            *self = Self::default();
        }
        self.shown_as.extend((self.shown_as.len()..first).map(|step| Some(step as StepId)));
        let (mut statements, mut first_uses) = (FxHashMap::default(), FxHashMap::default());
        for (number, step) in check.steps() {
            if let Some(formula) = stated(proof, number, step) {
                statements.entry(formula).or_insert(number as StepId);
            }
            for premise in inspect::premises(step) {
                first_uses.entry(premise).or_insert(number as StepId);
            }
        }
        for (place, step) in check.steps() {
            let (number, fact) = (place as StepId, &proof.facts()[place]);
            let shown_as = match (step, fact.statement()) {
                (_, Statement::Equation(Equation::Terms(left, right))) if left == right => None,
                (Step::Assert { .. }, Statement::Clause(literals)) => {
                    self.asserted.insert(number, literals[0].term());
                    Some(number)
                }
                (Step::Instantiate { .. }, Statement::Clause(literals)) => {
                    self.instances.extend(stated(proof, place, step).map(|_| (number, literals[0].term())));
                    Some(number)
                }
                // The disjunction is shown opened where it is stated.
                (Step::Clausify { .. }, Statement::Clause(literals))
                    if literals[0].is_negated()
                        && proof.context.terms.head(literals[0].term()) == Head::Or =>
                {
                    let is_in_time =
                        |statement: &&StepId| first_uses.get(&number).is_some_and(|used| *statement < used);
                    Some(statements.get(&!literals[0]).filter(is_in_time).copied().unwrap_or(number))
                }
                (&Step::Given { unit, .. }, _) => self.shown_as(unit),
                (&Step::Conclude { equation }, _)
                    if !proof.facts()[equation as usize / 2].has_hypothesis() =>
                {
                    self.shown_as(equation / 2).or(Some(number))
                }
                (
                    &Step::Canonize { theory: Theory::Laws { symbol }, .. } | &Step::AcMatch { symbol, .. },
                    _,
                ) => match restated(proof, number, symbol, step) {
                    Some(premise) => {
                        if self.turned.contains(&(premise / 2)) != (premise % 2 == 1) {
                            self.turned.insert(number);
                        }
                        self.shown_as.push(self.shown_as(premise / 2).or(Some(number)));
                        continue;
                    }
                    None => Some(number),
                },
                (Step::Resolve { .. } | Step::Transitivity { .. }, _) => match self.premises(step)[..] {
                    [only] => Some(only),
                    _ => Some(number),
                },
                _ => Some(number),
            };
            let is_other = |&other: &StepId| other != number;
            if let (Ok((left, _)), Some(other)) = (proof.between_terms(2 * number), shown_as.filter(is_other))
                && left_side(proof, other).is_some_and(|shown| shown != left)
            {
                self.turned.insert(number);
            }
            self.shown_as.push(shown_as);
        }
    }

    pub fn shown_as(&self, step: StepId) -> Option<StepId> {
        self.shown_as.get(step as usize).copied().unwrap_or(Some(step))
    }

    pub fn is_shown(&self, step: StepId) -> bool {
        self.shown_as(step) == Some(step)
    }

    /// An instance names its assertion, so that is no premise beside it.
    fn premises(&self, step: &Step) -> Vec<StepId> {
        let mut premises =
            Vec::from_iter(inspect::premises(step).into_iter().filter_map(|it| self.shown_as(it)));
        let named = FxHashSet::from_iter(premises.iter().filter_map(|premise| self.instances.get(premise)));
        let mut seen = FxHashSet::default();
        premises.retain(|premise| {
            seen.insert(*premise) && !self.asserted.get(premise).is_some_and(|it| named.contains(it))
        });
        premises
    }

    /// Makes a line cite only steps that are shown.
    pub fn renumber(&self, line: &mut Line, step: &Step) {
        line.premises = self.premises(step);
        if let Step::Solve { combination } = step {
            // A premise that is shown the other way round has the other sign.
            let turned = combination.iter().map(|(premise, factor)| {
                (premise ^ u32::from(self.turned.contains(&(premise / 2))), factor.clone())
            });
            line.reason = solve_reason(&Vec::from_iter(turned), |premise| self.shown_as(premise));
        }
        for (_, premise) in &mut line.chain {
            *premise = premise.and_then(|premise| self.shown_as(premise));
        }
    }
}
