//! `acx prove`.

use std::io;
use std::mem::ManuallyDrop;
use std::time::Instant;

use acx_check::format::EncodedClaim;
use rustc_hash::FxHashMap;

use super::answers::{Answers, Unanswered};
use super::arguments::Prove;
use super::failure::{ExitStatus, Failure};
use super::progress::ProgressLine;
use super::source::{self, RunError, Source};
use super::{diagnostics, dialogue, terminal};
use crate::deadline::Deadline;
use crate::script::{CANDIDATE, Checked, Commands, Response, Session, error_response};
use crate::solver::{Outcome, Settings};
use crate::syntax::{Command, Printer, Span};

/// How much of an axiom `--stats` shows.
const AXIOM_TEXT: usize = 200;

pub fn run(options: &Prove) -> Result<ExitStatus, Failure> {
    let unanswered = if options.expect.is_some() { ExitStatus::Contradicted } else { ExitStatus::Ran };
    // Freeing the claims and the solver's tables would only delay the exit.
    let answers = ManuallyDrop::new(Answers::open(&options.run, Unanswered::EachCheck(unanswered))?);
    let deadline = Deadline::after(options.run.timeout);
    let mut session = Session::new(&deadline, answers.wants_claims);
    let resource_limit = options.rlimit.map(|limit| if limit == 0 { u64::MAX } else { limit });
    session.settings = Settings { resource_limit, is_confined_to_patterns: options.patterns_only };
    session.has_lines = true;
    let mut prover = ManuallyDrop::new(Prover { session, answers: &answers, options, checks: 0 });
    let started = Instant::now();
    let status = if source::is_dialogue(&options.input.file) {
        dialogue::run(&mut prover)?
    } else {
        let _progress = ProgressLine::start(&deadline);
        answers.keep(options.run.timeout, || prover.run_file())?
    };
    if options.stats {
        terminal::detail(&format!("{:>12.3}  seconds in all", started.elapsed().as_secs_f64()));
    }
    Ok(status)
}

fn redirect_diagnostics(command: &Command) -> io::Result<()> {
    match command {
        Command::Reset => diagnostics::redirect("stderr"),
        Command::SetOption { keyword, value } if keyword == ":diagnostic-output-channel" => {
            let name = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            name.map_or(Ok(()), |name| diagnostics::redirect(&name.replace("\"\"", "\"")))
        }
        _ => Ok(()),
    }
}

pub struct Prover<'a> {
    pub session: Session,
    pub answers: &'a Answers,
    pub options: &'a Prove,
    pub checks: usize,
}

impl Prover<'_> {
    fn run_file(&mut self) -> Result<(), RunError> {
        let source = Source::read(&self.options.input.file, &self.session.reader.deadline)?;
        self.answers.set_problem(&source.text);
        self.session.has_lines = !source.is_translated();
        let (mut commands, mut is_empty) = (Commands::default(), true);
        while let Some((command, span)) =
            self.session.next(&mut commands, &source.text).map_err(|error| source.stop(error))?
        {
            is_empty = false;
            self.run_command(&command, span, &source.text)?;
        }
        self.end(&source.name, source.question(), is_empty);
        Ok(())
    }

    pub fn run_command(&mut self, command: &Command, span: Span, text: &str) -> Result<(), Failure> {
        if matches!(command, Command::Check { .. }) {
            self.answers.release()?;
        }
        if let Err(error) = redirect_diagnostics(command) {
            self.answers.say(error_response(&format!("cannot write the diagnostics there: {error}")));
            return Ok(());
        }
        match self.session.run(command, span, text) {
            Response::Success if self.session.options.prints_success() => self.answers.say("success".into()),
            Response::Success => {}
            Response::Text(response) => self.answers.say(response),
            Response::Checked(checked) => self.answer(*checked),
        }
        if matches!(command, Command::GetValue(_) | Command::Eval(_)) && self.session.has_candidate_model() {
            terminal::note(CANDIDATE);
        }
        Ok(())
    }

    fn answer(&mut self, Checked { outcome, status, claim, advice }: Checked) {
        self.checks += 1;
        self.answers.answer(claim, Some(outcome.word()));
        if self.options.stats {
            self.print_statistics();
        }
        match (&outcome, status) {
            (Outcome::Unknown(reason), _) => {
                let advice = advice.map_or(String::new(), |advice| format!("; {advice}"));
                terminal::note(&format!("check {} is unknown: {reason}{advice}", self.checks));
            }
            (_, Some(status)) => self.compare(&outcome, status, ":status"),
            _ => {}
        }
        if let Some(expected) = self.options.expect {
            self.compare(&outcome, expected.word(), "--expect");
        }
    }

    fn compare(&self, outcome: &Outcome, expected: &str, witness: &str) {
        if outcome.word() != expected {
            let (check, outcome) = (self.checks, outcome.word());
            terminal::error(&format!("check {check} is {outcome}, but {witness} says {expected}"));
            self.answers.fail(ExitStatus::Contradicted);
        }
    }

    /// A script without a check still has one claim, at its end.
    pub fn end(&self, name: &str, question: &str, is_empty: bool) {
        if self.checks == 0 {
            let lack = if is_empty { "is empty: it has no" } else { "has no" };
            terminal::note(&format!("{name} {lack} {question}, so there is nothing to answer"));
            self.answers.answer(Some(EncodedClaim::unknown("the problem has no check-sat")), None);
            if self.options.expect.is_some() {
                terminal::error("there is no answer to compare with --expect");
                self.answers.fail(ExitStatus::Contradicted);
            }
        }
    }

    /// After each check, as the end of a scope takes its counters along.
    fn print_statistics(&self) {
        let mut statistics = self.session.statistics();
        terminal::detail(&format!("check {}:", self.checks));
        for (name, count) in statistics.counters {
            terminal::detail(&format!("{count:>12}  {name}"));
        }
        statistics.instances.sort_by_key(|&(axiom, count)| (std::cmp::Reverse(count), axiom));
        let printer = Printer::new(&self.session.terms).at_most(AXIOM_TEXT);
        let assertions = self.session.scopes.assertions().iter();
        let names: FxHashMap<_, _> = assertions.filter_map(|it| Some((it.term, it.name.as_ref()?))).collect();
        for (axiom, count) in statistics.instances {
            let name = names.get(&axiom).map_or(String::new(), |name| format!("{name}: "));
            terminal::detail(&format!("{count:>12}  instances of {name}{}", printer.term(axiom)));
        }
    }
}
