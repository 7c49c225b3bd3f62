//! The stack of assertions, and the checks on it.
//!
//! Work is kept between checks. The engine only ever learns, so a scope is undone by going back to a
//! copy of the engine from before it.

mod budget;
mod engine;
mod evidence;
mod interleaving;
pub mod symmetry;
mod turns;
mod validation;

use acx_check::format::Claim;

use crate::deadline::{Deadline, GaveUp};
use crate::model::Model;
use crate::quantifier::MatchingLoop;
use crate::term::{LawBook, TermId, Terms};
use crate::theory::combination::Workspace;
pub use budget::Settings;
use engine::{Answer, Engine};
use evidence::Claims;

/// Deeper stacks keep the outermost copy and the innermost ones.
const MOST_COPIES: usize = 8;

const UNITS_FOR_A_CANDIDATE: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Sat,
    Unsat,
    Unknown(GaveUp),
}

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub counters: Vec<(&'static str, u64)>,
    /// Each quantifier with the number of its instances.
    pub instances: Vec<(TermId, u64)>,
}

#[derive(Default)]
pub struct Solver {
    pub settings: Settings,
    assertions: Vec<TermId>,
    /// The number of assertions at each `push`.
    scopes: Vec<usize>,
    /// Each with the number of scopes that it has seen into, fewest first.
    engines: Vec<(usize, Engine)>,
    assumptions: Vec<TermId>,
    answer: Option<Answer>,
    claims: Claims,
}

impl Solver {
    pub fn assert(&mut self, assertion: TermId) {
        self.answer = None;
        self.assertions.push(assertion);
    }

    pub fn push(&mut self) {
        self.answer = None;
        self.scopes.push(self.assertions.len());
    }

    pub fn pop(&mut self) {
        self.answer = None;
        self.assertions.truncate(self.scopes.pop().unwrap_or(usize::MAX));
        self.claims.truncate(self.assertions.len());
        self.engines.retain(|&(depth, _)| depth <= self.scopes.len());
    }

    pub fn check(&mut self, terms: &mut Terms, assumptions: &[TermId], deadline: &Deadline) -> Outcome {
        self.assumptions = assumptions.to_vec();
        let laws = LawBook::recognise(terms, &[&self.assertions, assumptions].concat());
        self.engines.retain(|(_, engine)| engine.can_go_on_with(&laws));
        let workspace = &mut Workspace { terms, deadline };
        let (depth, mut engine) = self.engines.pop().unwrap_or_else(|| (0, Engine::new(workspace, laws)));
        let mut copied = vec![depth, self.scopes.len().saturating_sub(1).max(depth)];
        copied.dedup();
        for depth in copied.into_iter().filter(|&depth| depth < self.scopes.len()) {
            engine.catch_up(workspace, &self.assertions[..self.scopes[depth]]);
            if self.engines.len() == MOST_COPIES {
                self.engines.remove(1);
            }
            self.engines.push((depth, engine.clone()));
        }
        engine.catch_up(workspace, &self.assertions);
        let answer =
            self.answer.insert(engine.check(workspace, &self.assertions, assumptions, self.settings));
        self.engines.push((self.scopes.len(), engine));
        match answer {
            Answer::Sat(_) => Outcome::Sat,
            Answer::Unsat(_) => Outcome::Unsat,
            Answer::Unknown(reason) => Outcome::Unknown(reason.clone()),
        }
    }

    /// The evidence for the last check. Ask before the next `assert`, `push` or `pop`.
    pub fn claim(&mut self, terms: &mut Terms) -> Claim {
        self.claim_with(&mut Claims::default(), terms)
    }

    /// The same for a certificate that holds every earlier claim from this function, so that it can cite them.
    pub fn next_claim(&mut self, terms: &mut Terms) -> Claim {
        if terms.signature.has_had_subsorts {
            return self.claim(terms);
        }
        let mut claims = std::mem::take(&mut self.claims);
        if matches!(self.answer, Some(Answer::Unsat(_))) {
            claims.exporter.in_force.catch_up(terms, &self.assertions, &self.assumptions);
        }
        let claim = self.claim_with(&mut claims, terms);
        self.claims = claims;
        claim
    }

    fn claim_with(&mut self, claims: &mut Claims, terms: &Terms) -> Claim {
        match (&self.answer, self.engines.last_mut()) {
            (Some(Answer::Sat(model)), _) => {
                Claim::Sat(evidence::model(&mut claims.exporter.language, terms, model))
            }
            (&Some(Answer::Unsat(empty_clause)), Some((_, engine))) => {
                Claim::Unsat(claims.derivation(terms, engine.combination(), empty_clause))
            }
            (Some(Answer::Unknown(reason)), _) => Claim::Unknown { reason: reason.to_string() },
            _ => Claim::Unknown { reason: "the assertions have not been checked".into() },
        }
    }

    /// After `Unsat`, the assertions and assumptions that the refutation uses.
    pub fn core(&mut self, terms: &mut Terms) -> Vec<TermId> {
        let (&Some(Answer::Unsat(empty_clause)), Some((_, engine))) = (&self.answer, self.engines.last_mut())
        else {
            return vec![];
        };
        evidence::core(
            terms,
            engine.combination(),
            empty_clause,
            &[&self.assertions[..], &self.assumptions].concat(),
        )
    }

    /// After `Sat`.
    pub fn model(&self) -> Option<&Model> {
        match &self.answer {
            Some(Answer::Sat(model)) => Some(model),
            _ => None,
        }
    }

    /// After `Unknown`: a model of the ground part and of some instances.
    pub fn candidate_model(&mut self, terms: &mut Terms, deadline: &Deadline) -> Option<Model> {
        let (workspace, assumptions) = (&mut Workspace { terms, deadline }, &self.assumptions);
        self.engines.last_mut()?.1.candidate_model(workspace, assumptions).or_else(|| {
            // The search was stopped in the middle of a step, so a short one takes its place.
            let settings = Settings { resource_limit: Some(UNITS_FOR_A_CANDIDATE), ..self.settings };
            let mut short = Self { settings, assertions: self.assertions.clone(), ..Self::default() };
            short.check(workspace.terms, assumptions, deadline);
            short
                .model()
                .cloned()
                .or_else(|| short.engines.last_mut()?.1.candidate_model(workspace, assumptions))
        })
    }

    pub fn matching_loop(&self) -> Option<MatchingLoop> {
        self.engines.last()?.1.matching_loop()
    }

    pub fn statistics(&self) -> Statistics {
        self.engines.last().map(|(_, engine)| engine.statistics()).unwrap_or_default()
    }
}
