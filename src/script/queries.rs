//! The responses to the commands that only ask.

use rustc_hash::FxHashSet;

use super::Session;
use super::session::{LastCheck, string_literal};
use crate::deadline::{Deadline, GaveUp};
use crate::model::Evaluator;
use crate::solver::{Outcome, Solver};
use crate::syntax::{Command, Written, symbol_text};
use crate::term::{TermId, Terms};

/// A response, or why there is none.
type Answer = Result<String, String>;

impl Session {
    /// `None` if the command is no query.
    pub(super) fn query(&mut self, command: &Command, text: &str) -> Option<Answer> {
        Some(match command {
            Command::Echo(literal) => Ok(literal.clone()),
            Command::GetInfo(keyword) => self.info(keyword),
            Command::GetOption(keyword) => Ok(self.options.get(keyword).unwrap_or("unsupported").into()),
            Command::GetModel => self.model(),
            Command::GetValue(terms) => self.values(terms, text),
            Command::Eval(written) => self.value(written.term),
            Command::GetUnsatCore => self.unsat_core(),
            Command::GetUnsatAssumptions => self.unsat_assumptions(),
            Command::GetOther(_) => Ok("unsupported".into()),
            _ => return None,
        })
    }

    fn info(&self, keyword: &str) -> Answer {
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

    fn model(&mut self) -> Answer {
        let check = answered(&mut self.last_check, Outcome::Sat, "model")?;
        let asserted = self.scopes.assertions().iter().map(|assertion| assertion.term);
        let formulas: Vec<TermId> = asserted.chain(check.assumptions.iter().map(|&(term, _)| term)).collect();
        let evaluator = evaluator(check, &self.terms, self.scopes.solver.as_ref(), &self.reader.deadline)?;
        let symbols = self.reader.declared_symbols();
        evaluator.model_text(&mut self.terms, &symbols, &formulas).map_err(|cause| cause.to_string())
    }

    /// After `sat`, the text of a term's value.
    pub fn value(&mut self, term: TermId) -> Answer {
        let check = answered(&mut self.last_check, Outcome::Sat, "model")?;
        let evaluator = evaluator(check, &self.terms, self.scopes.solver.as_ref(), &self.reader.deadline)?;
        evaluator.value_text(&mut self.terms, term).map_err(|cause| cause.to_string())
    }

    fn values(&mut self, asked: &[Written], text: &str) -> Answer {
        answered(&mut self.last_check, Outcome::Sat, "model")?;
        let pairs = asked.iter().map(|written| {
            let quoted = written.span.of(text);
            match self.value(written.term) {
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

    fn unsat_core(&mut self) -> Answer {
        let mut core = self.core()?;
        let named = self.scopes.assertions().iter().filter_map(|each| Some((each.term, each.name.as_ref()?)));
        Ok(list(named.filter(|(term, _)| core.remove(term)).map(|(_, name)| symbol_text(name).into_owned())))
    }

    fn unsat_assumptions(&mut self) -> Answer {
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

fn evaluator<'a>(
    check: &'a mut LastCheck,
    terms: &Terms,
    solver: Option<&Solver>,
    deadline: &Deadline,
) -> Result<&'a mut Evaluator, String> {
    let model = solver.and_then(Solver::model).ok_or("there is no model")?;
    let evaluator = check.evaluator.get_or_insert_with(|| Evaluator::new(terms, model));
    evaluator.deadline = deadline.clone();
    Ok(evaluator)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join(" "))
}
