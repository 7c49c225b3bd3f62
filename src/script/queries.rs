//! The responses to the commands that only ask.

use rustc_hash::FxHashSet;

use super::Session;
use super::session::{LastCheck, string_literal};
use crate::deadline::GaveUp;
use crate::model::Evaluator;
use crate::solver::Outcome;
use crate::syntax::{Command, Written, symbol_text};
use crate::term::{TermId, Terms};

/// A response, or why there is none.
type QueryResult = Result<String, String>;

/// How values after `unknown` are marked.
pub const CANDIDATE: &str = "this is only a candidate model: it may violate some assertions";

impl Session {
    /// `None` if the command is no query.
    pub(super) fn query(&mut self, command: &Command, text: &str) -> Option<QueryResult> {
        Some(match command {
            Command::Echo(literal) => Ok(literal.clone()),
            Command::GetInfo(keyword) => self.info(keyword),
            Command::GetOption(keyword) => Ok(self.options.get(keyword).unwrap_or("unsupported").into()),
            Command::GetModel => self.model(),
            Command::GetValue(terms) => self.values(terms, text),
            Command::Eval(written) => self.candidate_value(written.term),
            Command::GetUnsatCore => self.unsat_core(),
            Command::GetUnsatAssumptions => self.unsat_assumptions(),
            Command::GetOther(_) => Ok("unsupported".into()),
            _ => return None,
        })
    }

    fn info(&self, keyword: &str) -> QueryResult {
        let value = match keyword {
            ":name" => string_literal("acx"),
            ":version" => string_literal(env!("CARGO_PKG_VERSION")),
            ":authors" => string_literal("the acx project"),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.scopes.levels().to_string(),
            ":reason-unknown" => match self.last_check.as_ref().map(|check| &check.outcome) {
                Some(Outcome::Unknown(GaveUp::Timeout)) => "timeout".into(),
                Some(Outcome::Unknown(GaveUp::Incomplete(reason))) => {
                    format!("(incomplete {})", string_literal(reason))
                }
                _ => return Err("there is no reason: the last check did not answer unknown".into()),
            },
            ":all-statistics" => {
                let counters = self.statistics().counters.into_iter();
                return Ok(list(
                    counters.map(|(name, count)| format!(":{} {count}", name.replace(' ', "-"))),
                ));
            }
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({keyword} {value})"))
    }

    fn model(&mut self) -> QueryResult {
        let asserted = self.scopes.assertions().iter().map(|assertion| assertion.term);
        let assumed = self.last_check.iter().flat_map(|check| &check.assumptions).map(|&(term, _)| term);
        let (formulas, symbols) =
            (asserted.chain(assumed).collect::<Vec<_>>(), self.reader.declared_symbols());
        let (evaluator, terms) = self.evaluator()?;
        let text = evaluator.model_text(terms, &symbols, &formulas).map_err(|cause| cause.to_string())?;
        Ok(if self.has_candidate_model() {
            text.replacen('\n', &format!("\n  ; {CANDIDATE}\n"), 1)
        } else {
            text
        })
    }

    /// After `sat`, the text of a term's value.
    pub fn value(&mut self, term: TermId) -> QueryResult {
        answered(&mut self.last_check, Outcome::Sat, "model")?;
        self.candidate_value(term)
    }

    fn candidate_value(&mut self, term: TermId) -> QueryResult {
        let (evaluator, terms) = self.evaluator()?;
        evaluator.value_text(terms, term).map_err(|cause| cause.to_string())
    }

    /// For the model after `sat`, or for a candidate after `unknown`.
    fn evaluator(&mut self) -> Result<(&mut Evaluator, &mut Terms), String> {
        let (solver, deadline) = (self.scopes.solver.get_or_insert_default(), &self.reader.deadline);
        if let Some(check @ LastCheck { outcome: Outcome::Unknown(_), evaluator: None, .. }) =
            &mut self.last_check
        {
            let candidate = solver.candidate_model(&mut self.terms, deadline);
            check.evaluator = candidate.map(|model| Evaluator::new(&self.terms, &model));
        }
        let known = self.last_check.as_ref().filter(|check| check.evaluator.is_some());
        let outcome = known.map_or(Outcome::Sat, |check| check.outcome.clone());
        let check = answered(&mut self.last_check, outcome, "model")?;
        if check.evaluator.is_none() {
            check.evaluator = solver.model().map(|model| Evaluator::new(&self.terms, model));
        }
        let evaluator = check.evaluator.as_mut().ok_or("there is no model")?;
        evaluator.deadline = deadline.clone();
        Ok((evaluator, &mut self.terms))
    }

    fn values(&mut self, asked: &[Written], text: &str) -> QueryResult {
        self.evaluator()?;
        let pairs = asked.iter().map(|written| {
            let quoted = written.span.of(text);
            match self.candidate_value(written.term) {
                Ok(value) => Ok(format!("({quoted} {value})")),
                Err(cause) => Err(format!("{quoted} has no value: {cause}")),
            }
        });
        Ok(list(pairs.collect::<Result<Vec<_>, _>>()?.into_iter()))
    }

    /// After `unsat`, the assertions and assumptions that the refutation uses.
    pub fn core(&mut self) -> Result<FxHashSet<TermId>, String> {
        answered(&mut self.last_check, Outcome::Unsat, "core")?;
        Ok(self.scopes.solver.get_or_insert_default().core(&mut self.terms).into_iter().collect())
    }

    fn unsat_core(&mut self) -> QueryResult {
        let mut core = self.core()?;
        let named = self.scopes.assertions().iter().filter_map(|each| Some((each.term, each.name.as_ref()?)));
        Ok(list(named.filter(|(term, _)| core.remove(term)).map(|(_, name)| symbol_text(name).into_owned())))
    }

    fn unsat_assumptions(&mut self) -> QueryResult {
        let mut core = self.core()?;
        let assumptions = self.last_check.iter().flat_map(|check| &check.assumptions);
        Ok(list(assumptions.filter(|(term, _)| core.remove(term)).map(|(_, text)| text.clone())))
    }
}

fn answered<'a>(
    check: &'a mut Option<LastCheck>,
    outcome: Outcome,
    wanted: &str,
) -> Result<&'a mut LastCheck, String> {
    let unchecked = || format!("there is no {wanted}: the assertions as they stand have not been checked");
    let check = check.as_mut().ok_or_else(unchecked)?;
    if check.outcome != outcome {
        return Err(format!("there is no {wanted}: the last check answered {}", check.outcome.word()));
    }
    Ok(check)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join(" "))
}
