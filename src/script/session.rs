//! The state of a script or a dialogue, and what each command does to it.

use acx_check::format::EncodedClaim;

use super::commands::new_reader;
use super::options::Options;
use super::{Commands, Scopes};
use crate::deadline::{Deadline, GaveUp};
use crate::model::Evaluator;
use crate::solver::{Outcome, Settings, Solver, Statistics};
use crate::syntax::{Command, ReadError, Reader, Span, Written};
use crate::term::{TermId, Terms};

pub enum Response {
    /// `success`, if `:print-success` is on.
    Success,
    Text(String),
    Checked(Box<Checked>),
}

pub struct Checked {
    pub outcome: Outcome,
    /// What the script's `:status` says, if it is `sat` or `unsat`.
    pub status: Option<&'static str>,
    /// Present if the session makes claims.
    pub claim: Option<EncodedClaim>,
    /// What may help after a time-out. Any other reason for `unknown` holds it already.
    pub advice: Option<String>,
}

/// The last check, as long as the assertions have not changed.
pub(super) struct LastCheck {
    pub outcome: Outcome,
    /// Each with its text.
    pub assumptions: Vec<(TermId, String)>,
    /// Kept between queries, so that new values stay the same.
    pub evaluator: Option<Evaluator>,
}

pub struct Session {
    pub terms: Terms,
    pub reader: Reader,
    pub scopes: Scopes,
    pub options: Options,
    /// These go before the script's options.
    pub settings: Settings,
    /// Whether all commands come in one text, whose lines are the user's.
    pub has_lines: bool,
    makes_claims: bool,
    /// Whether each claim must hold without the earlier ones.
    pub claims_stand_alone: bool,
    status: Option<&'static str>,
    pub(super) last_check: Option<LastCheck>,
    /// Why the assertions are only a part of the problem, with the number of scopes for which that holds.
    lost_assertion: Option<(u64, String)>,
}

impl Session {
    pub fn new(deadline: &Deadline, makes_claims: bool) -> Self {
        let mut scopes = Scopes::default();
        scopes.solver = Some(Solver::default());
        Self {
            terms: Terms::default(),
            reader: new_reader(deadline),
            scopes,
            options: Options::default(),
            settings: Settings::default(),
            has_lines: false,
            makes_claims,
            claims_stand_alone: false,
            status: None,
            last_check: None,
            lost_assertion: None,
        }
    }

    /// The next command of a file.
    pub fn next(
        &mut self,
        commands: &mut Commands,
        text: &str,
    ) -> Result<Option<(Command, Span)>, ReadError> {
        commands.next(&mut self.reader, &mut self.terms, text)
    }

    /// Runs a command that [`Session::reader`] has read from `text`, within the reader's deadline.
    pub fn run(&mut self, command: &Command, span: Span, text: &str) -> Response {
        if self.scopes.apply(command, span) {
            self.last_check = None;
            let is_reset = matches!(command, Command::Reset | Command::ResetAssertions);
            self.lost_assertion.take_if(|(levels, _)| is_reset || self.scopes.levels() < *levels);
        }
        match command {
            Command::Check { assumptions } => return Response::Checked(self.check(assumptions, text).into()),
            Command::SetOption { keyword, value } => return self.set_option(keyword, value),
            Command::Reset => return self.reset(),
            Command::SetInfo { keyword, value } if keyword == ":status" => {
                self.status = stated_status(value);
            }
            Command::SetInfo { keyword, value } if keyword == ":acx-partial" => {
                self.lose_assertion(value.trim_matches('"'));
            }
            _ => {}
        }
        match self.query(command, text) {
            Some(answer) => Response::Text(answer.unwrap_or_else(|cause| error_response(&cause))),
            None => Response::Success,
        }
    }

    /// An assertion is missing. Until its scope ends, a model is one of only a part of the problem.
    pub fn lose_assertion(&mut self, reason: &str) {
        self.lost_assertion.get_or_insert((self.scopes.levels(), reason.into()));
    }

    /// The evidence for the last check, which had an answer and is still the state of things.
    pub fn claim(&mut self) -> EncodedClaim {
        self.scopes.solver.get_or_insert_default().claim(&mut self.terms)
    }

    /// Whether the values that queries give are those of a candidate model, found after `unknown`.
    pub fn has_candidate_model(&self) -> bool {
        self.last_check
            .as_ref()
            .is_some_and(|check| check.outcome != Outcome::Sat && check.evaluator.is_some())
    }

    pub fn statistics(&self) -> Statistics {
        self.scopes.solver.as_ref().map(Solver::statistics).unwrap_or_default()
    }

    /// The assumptions are written in `text`.
    pub fn check(&mut self, written: &[Written], text: &str) -> Checked {
        let (solver, deadline) = (self.scopes.solver.get_or_insert_default(), &self.reader.deadline);
        let assumptions: Vec<TermId> = written.iter().map(|assumption| assumption.term).collect();
        solver.settings = self.options.settings(self.settings);
        let outcome = match deadline.check() {
            Ok(()) => solver.check(&mut self.terms, &assumptions, deadline),
            Err(timeout) => Outcome::Unknown(timeout),
        };
        let is_unknown = matches!(outcome, Outcome::Unknown(_));
        let mut advice =
            is_unknown.then(|| self.advice(&assumptions, self.has_lines.then_some(text))).flatten();
        let outcome = match outcome {
            Outcome::Unknown(GaveUp::Incomplete(reason)) => {
                let parts: Vec<_> = std::iter::once(reason).chain(advice.take()).collect();
                Outcome::Unknown(GaveUp::Incomplete(parts.join("; ")))
            }
            Outcome::Sat => match &self.lost_assertion {
                Some((_, reason)) => Outcome::Unknown(GaveUp::Incomplete(reason.clone())),
                None => Outcome::Sat,
            },
            outcome => outcome,
        };
        let solver = self.scopes.solver.get_or_insert_default();
        let claim = self.makes_claims.then(|| match &outcome {
            Outcome::Unknown(reason) => EncodedClaim::unknown(&reason.to_string()),
            _ if self.claims_stand_alone => solver.claim(&mut self.terms),
            _ => solver.next_claim(&mut self.terms),
        });
        let assumptions = written.iter().map(|each| (each.term, each.span.of(text).to_owned())).collect();
        self.last_check = Some(LastCheck { outcome: outcome.clone(), assumptions, evaluator: None });
        Checked { outcome, status: self.status.take(), claim, advice }
    }

    fn set_option(&mut self, keyword: &str, value: &str) -> Response {
        match self.options.set(keyword, value) {
            Ok(true) => Response::Success,
            Ok(false) => Response::Text("unsupported".into()),
            Err(cause) => Response::Text(error_response(&cause)),
        }
    }

    /// A client that asked for `success` is still waiting for this one.
    fn reset(&mut self) -> Response {
        self.status = None;
        match std::mem::take(&mut self.options).prints_success() {
            true => Response::Text("success".into()),
            false => Response::Success,
        }
    }
}

/// The answer that a value of `:status` demands.
pub(super) fn stated_status(value: &str) -> Option<&'static str> {
    ["sat", "unsat"].into_iter().find(|&answer| answer == value.trim_matches(['"', '|']))
}

/// The standard's `(error "...")`.
pub fn error_response(cause: &str) -> String {
    format!("(error {})", string_literal(cause))
}

/// On one line, whatever names `text` quotes.
pub(super) fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(char::is_control, " "))
}

impl Outcome {
    /// The response to `check-sat`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        }
    }
}
