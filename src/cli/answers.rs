//! The answers and claims of one run, on their way to the checker, the certificate and the output.
//!
//! Answers wait here, so that bad input prints none, `--check` comes before them, and whoever reads
//! the last one finds the certificate written. Under `--timeout` a watchdog shares them, and
//! ends a run that is stuck in a phase which does not look at the clock.

use std::process;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use acx_check::format::{Certificate, EncodedClaim};

use super::arguments::Run;
use super::certificate_file::CertificateFile;
use super::failure::{ExitStatus, Failure};
use super::source::RunError;
use super::terminal;
use super::watchdog::Watchdog;
use crate::script::count_checks;

/// What a command prints when it has no answer.
#[derive(Clone, Copy)]
pub enum Unanswered {
    /// `unknown` for each check that is left, and then this exit status.
    EachCheck(ExitStatus),
    /// This line, in place of the whole output.
    Once(&'static str),
}

#[derive(Clone)]
pub struct Answers {
    state: Arc<Mutex<State>>,
    pub wants_claims: bool,
    checks: bool,
}

struct State {
    file: Option<CertificateFile>,
    unanswered: Unanswered,
    problem: Arc<String>,
    /// One for each check so far. It is a blank one if claims are not wanted.
    claims: Vec<EncodedClaim>,
    /// How many of the claims have been through `--check`.
    checked: usize,
    /// Output that is not printed yet, with the number of the claim if it is the answer to a check.
    held: Vec<(String, Option<usize>)>,
    status: ExitStatus,
    is_closed: bool,
}

impl Answers {
    pub fn open(options: &Run, unanswered: Unanswered) -> Result<Self, Failure> {
        let state = State {
            file: options.emit_proof.as_deref().map(CertificateFile::reserve).transpose()?,
            unanswered,
            problem: Arc::default(),
            claims: vec![],
            checked: 0,
            held: vec![],
            status: ExitStatus::Ran,
            is_closed: false,
        };
        let wants_claims = options.check || state.file.is_some();
        Ok(Self { state: Arc::new(Mutex::new(state)), wants_claims, checks: options.check })
    }

    /// Does a whole run on files, and delivers its answers.
    pub fn keep(
        &self,
        timeout: Option<Duration>,
        run: impl FnOnce() -> Result<(), RunError>,
    ) -> Result<ExitStatus, Failure> {
        self.watchdog(timeout)?;
        match run() {
            Ok(()) => {}
            Err(RunError::Timeout) => self.state().time_out(),
            Err(RunError::Failed(failure)) => {
                self.state().is_closed = true;
                return Err(failure);
            }
        }
        self.settle(true)
    }

    /// Ends the run with `unknown` for each answer that has not been given.
    pub fn watchdog(&self, timeout: Option<Duration>) -> Result<Watchdog, Failure> {
        let Some(timeout) = timeout else { return Ok(Watchdog::default()) };
        let answers = self.clone();
        Watchdog::start(timeout, move || {
            let mut state = answers.state();
            if !state.is_closed {
                if answers.checks {
                    let checked = state.checked;
                    state.claims.truncate(checked);
                    state.held.clear();
                }
                state.time_out();
                process::exit(state.deliver(true).unwrap_or_else(Failure::report) as i32);
            }
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The text that the certificate embeds.
    pub fn set_problem(&self, problem: &Arc<String>) {
        self.state().problem = Arc::clone(problem);
    }

    pub fn extend_problem(&self, text: &str) {
        Arc::make_mut(&mut self.state().problem).push_str(text);
    }

    pub fn say(&self, line: String) {
        self.state().held.push((line, None));
    }

    /// Records the claim of the next check, with the line that answers it if it has one of its own.
    pub fn answer(&self, claim: Option<EncodedClaim>, line: Option<&str>) {
        self.state().answer(claim.unwrap_or_else(|| EncodedClaim::unknown("")), line);
    }

    pub fn fail(&self, status: ExitStatus) {
        self.state().fail(status);
    }

    /// Prints what is held, unless it has to wait for `--check`.
    pub fn release(&self) -> Result<(), Failure> {
        if self.checks { Ok(()) } else { self.state().print() }
    }

    /// Prints what is held, when no answer is among it.
    pub fn print(&self) -> Result<(), Failure> {
        self.state().print()
    }

    /// Checks the new claims if that is asked for, writes the certificate, and prints what is held.
    pub fn settle(&self, is_last: bool) -> Result<ExitStatus, Failure> {
        if !self.checks {
            return self.state().deliver(is_last);
        }
        let (first, bytes) = self.state().unchecked_part();
        let verdicts = acx_check::verify(&bytes, None);
        let mut state = self.state();
        for number in first..state.claims.len() {
            let rejection = match &verdicts {
                _ if state.claims[number].is_unknown() => None,
                Ok(verdicts) => verdicts[number].as_ref().err().map(ToString::to_string),
                Err(error) => Some(error.to_string()),
            };
            if let Some(rejection) = rejection {
                state.withdraw(number, &rejection);
            }
        }
        state.checked = state.claims.len();
        state.deliver(is_last)
    }
}

impl State {
    fn answer(&mut self, claim: EncodedClaim, line: Option<&str>) {
        self.held.extend(line.map(|line| (line.to_owned(), Some(self.claims.len()))));
        self.claims.push(claim);
    }

    fn fail(&mut self, status: ExitStatus) {
        self.status = self.status.max(status);
    }

    fn time_out(&mut self) {
        terminal::note("unknown: timeout");
        let line = matches!(self.unanswered, Unanswered::EachCheck(_)).then_some("unknown");
        let checks = count_checks(&self.problem).max(1);
        let is_short = self.claims.len() < checks;
        while self.claims.len() < checks {
            self.answer(EncodedClaim::unknown("timeout"), line);
        }
        match self.unanswered {
            Unanswered::EachCheck(status) if is_short => self.fail(status),
            Unanswered::EachCheck(_) => {}
            Unanswered::Once(line) => self.held = vec![(line.into(), None)],
        }
    }

    /// An answer that fails `--check` is not given.
    fn withdraw(&mut self, number: usize, rejection: &str) {
        let check = number + 1;
        terminal::error(&format!(
            "the checker rejects the answer to check {check}, a bug in acx: {rejection}"
        ));
        self.fail(ExitStatus::Contradicted);
        match self.unanswered {
            Unanswered::Once(line) => self.held = vec![(line.into(), None)],
            Unanswered::EachCheck(_) => {
                let lines = self.held.iter_mut().filter(|(_, claim)| *claim == Some(number));
                lines.for_each(|(line, _)| *line = "unknown".into());
            }
        }
    }

    /// A certificate in which the claims that have been checked are blank, and how many those are.
    fn unchecked_part(&self) -> (usize, Vec<u8>) {
        let blank = EncodedClaim::unknown("");
        let claims = self.claims.iter().enumerate();
        let claims = claims.map(|(number, claim)| if number < self.checked { &blank } else { claim });
        (self.checked, Certificate::with_pieces(&self.problem, claims, |pieces| pieces.concat()))
    }

    /// The answers are printed even if the certificate cannot be written.
    fn deliver(&mut self, is_last: bool) -> Result<ExitStatus, Failure> {
        self.is_closed = is_last;
        let written = self.file.as_ref().map_or(Ok(()), |file| {
            Certificate::with_pieces(&self.problem, self.claims.iter(), |pieces| file.write(pieces))
        });
        let printed = self.print();
        written.and(printed).map(|()| self.status)
    }

    fn print(&mut self) -> Result<(), Failure> {
        if self.held.is_empty() {
            return Ok(());
        }
        terminal::print(&self.held.drain(..).map(|(line, _)| line + "\n").collect::<String>())
    }
}
