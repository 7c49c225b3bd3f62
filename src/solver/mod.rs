//! The stack of assertions, and the checks on it.
//!
//! Work is kept between checks, in one engine that only ever learns.

mod budget;
mod engine;
mod evidence;
mod interleaving;
mod scopes;
pub mod symmetry;
mod turns;
mod validation;

use acx_check::format::{Claim, EncodedClaim};

use crate::deadline::{Deadline, GaveUp};
use crate::model::Model;
use crate::quantifier::MatchingLoop;
use crate::term::{TermId, Terms};
use crate::theory::combination::Workspace;
pub use budget::Settings;
use engine::Engine;
use evidence::Claims;
use scopes::{AssertionStack, Load};
use turns::CheckResult;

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
    scopes: AssertionStack,
    engine: Option<Engine>,
    load: Load,
    assumptions: Vec<TermId>,
    answer: Option<CheckResult>,
    claims: Claims,
}

impl Solver {
    pub fn assert(&mut self, assertion: TermId) {
        self.answer = None;
        self.scopes.assertions.push(assertion);
    }

    pub fn push(&mut self) {
        self.answer = None;
        self.scopes.push();
    }

    pub fn pop(&mut self) {
        self.answer = None;
        self.scopes.pop();
        self.claims.truncate(self.scopes.assertions.len());
        self.engine.take_if(|_| self.load.taken > self.scopes.assertions.len());
    }

    pub fn check(&mut self, terms: &mut Terms, assumptions: &[TermId], deadline: &Deadline) -> Outcome {
        self.assumptions = assumptions.to_vec();
        let workspace = &mut Workspace { terms, deadline };
        let mut answer = self.run(workspace, true);
        // The terms of ended scopes may have been in the way, or the base level may get further.
        if matches!(answer, CheckResult::Unknown(GaveUp::Incomplete(_))) && self.load.assumed > 0 {
            self.engine = None;
            answer = self.run(workspace, false);
        }
        if let (CheckResult::Sat(model), 1..) = (&mut answer, self.load.assumed) {
            scopes::drop_stale_rows(terms, model, &[&self.scopes.assertions, assumptions].concat());
        }
        match self.answer.insert(answer) {
            CheckResult::Sat(_) => Outcome::Sat,
            CheckResult::Unsat(_) => Outcome::Unsat,
            CheckResult::Unknown(reason) => Outcome::Unknown(reason.clone()),
        }
    }

    fn run(&mut self, workspace: &mut Workspace, may_assume: bool) -> CheckResult {
        let (laws, has_axioms) = self.scopes.laws(workspace.terms, &self.assumptions);
        self.engine.take_if(|engine| !engine.can_go_on_with(&laws) || self.load.is_mostly_stale());
        let engine = self.engine.get_or_insert_with(|| {
            self.load = Load::default();
            Engine::new(workspace, laws)
        });
        // The instances of one check would burden the next, and a term's least sort can end with its scope.
        if may_assume && !has_axioms && !workspace.terms.signature.has_had_subsorts {
            self.scopes.divide(workspace.terms, &mut self.load);
        } else {
            self.load.taken = self.scopes.assertions.len();
        }
        let (taken, assumed) = self.scopes.assertions.split_at(self.load.taken);
        engine.catch_up(workspace, taken);
        engine.check(workspace, taken, &[assumed, &self.assumptions].concat(), self.settings)
    }

    /// The evidence for the last check. Ask before the next `assert`, `push` or `pop`.
    pub fn claim(&mut self, terms: &mut Terms) -> EncodedClaim {
        self.claim_with(&mut Claims::default(), terms)
    }

    /// The same for a certificate that holds every earlier claim from this function, so that it can cite them.
    pub fn next_claim(&mut self, terms: &mut Terms) -> EncodedClaim {
        if terms.signature.has_had_subsorts {
            return self.claim(terms);
        }
        let mut claims = std::mem::take(&mut self.claims);
        if matches!(self.answer, Some(CheckResult::Unsat(_))) {
            claims.exporter.in_force.catch_up(terms, &self.scopes.assertions, &self.assumptions);
        }
        let claim = self.claim_with(&mut claims, terms);
        self.claims = claims;
        claim
    }

    fn claim_with(&mut self, claims: &mut Claims, terms: &Terms) -> EncodedClaim {
        match (&self.answer, &mut self.engine) {
            (Some(CheckResult::Sat(model)), _) => {
                Claim::Sat(evidence::model(&mut claims.exporter.language, terms, model)).encode()
            }
            (&Some(CheckResult::Unsat(empty_clause)), Some(engine)) => {
                claims.refutation(terms, engine.combination(), empty_clause)
            }
            (Some(CheckResult::Unknown(reason)), _) => EncodedClaim::unknown(&reason.to_string()),
            _ => EncodedClaim::unknown("the assertions have not been checked"),
        }
    }

    /// After `Unsat`, the assertions and assumptions that the refutation uses.
    pub fn core(&mut self, terms: &mut Terms) -> Vec<TermId> {
        let (&Some(CheckResult::Unsat(empty_clause)), Some(engine)) = (&self.answer, &mut self.engine) else {
            return vec![];
        };
        evidence::core(
            terms,
            engine.combination(),
            empty_clause,
            &[&self.scopes.assertions[..], &self.assumptions].concat(),
        )
    }

    /// After `Sat`.
    pub fn model(&self) -> Option<&Model> {
        match &self.answer {
            Some(CheckResult::Sat(model)) => Some(model),
            _ => None,
        }
    }

    /// After `Unknown`: a model of the ground part and of some instances.
    pub fn candidate_model(&mut self, terms: &mut Terms, deadline: &Deadline) -> Option<Model> {
        let (workspace, assumptions) = (&mut Workspace { terms, deadline }, &self.assumptions);
        self.engine.as_mut()?.candidate_model(workspace, assumptions).or_else(|| {
            // The search was stopped in the middle of a step, so a short one takes its place.
            let settings = Settings { resource_limit: Some(UNITS_FOR_A_CANDIDATE), ..self.settings };
            let mut short = Self { settings, ..Self::default() };
            short.scopes.assertions.clone_from(&self.scopes.assertions);
            short.check(workspace.terms, assumptions, deadline);
            short.model().cloned().or_else(|| short.engine.as_mut()?.candidate_model(workspace, assumptions))
        })
    }

    pub fn matching_loop(&self) -> Option<MatchingLoop> {
        self.engine.as_ref()?.matching_loop()
    }

    pub fn statistics(&self) -> Statistics {
        self.engine.as_ref().map(Engine::statistics).unwrap_or_default()
    }
}
