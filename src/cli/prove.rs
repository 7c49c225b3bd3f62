//! `acx prove`.

use std::mem::ManuallyDrop;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::arguments::{Expected, Prove};
use super::failure::{Failure, Status};
use super::ledger::{self, Ledger, Unanswered};
use super::progress::Progress;
use super::source::{self, Source, Stop};
use super::{dialogue, terminal};
use crate::deadline::Deadline;
use crate::script::{Checked, Commands, Response, Session};
use crate::solver::Outcome;
use crate::syntax::{Command, Printer, Span};

/// How much of an axiom `--stats` shows.
const AXIOM_TEXT: usize = 200;

pub fn run(options: &Prove) -> Result<Status, Failure> {
    let unanswered = if options.expect.is_some() { Status::Contradicted } else { Status::Ran };
    // Freeing the claims and the solver's tables would only delay the exit.
    let ledger = ManuallyDrop::new(Ledger::open(&options.run, Unanswered::EachCheck(unanswered))?);
    let deadline = Deadline::after(options.run.timeout);
    let session = Session::new(&deadline, ledger.wants_claims);
    let mut prover = ManuallyDrop::new(Prover { session, ledger: &ledger, options, checks: 0 });
    let started = Instant::now();
    let status = if source::is_dialogue(&options.input.file) {
        dialogue::run(&mut prover)?
    } else {
        let _progress = Progress::start(&deadline);
        ledger.keep(options.run.timeout, || prover.run_file())?
    };
    if options.stats {
        terminal::detail(&format!("{:>12.3}  seconds in all", started.elapsed().as_secs_f64()));
    }
    Ok(status)
}

pub struct Prover<'a> {
    pub session: Session,
    pub ledger: &'a Ledger,
    pub options: &'a Prove,
    pub checks: usize,
}

impl Prover<'_> {
    fn run_file(&mut self) -> Result<(), Stop> {
        let source = Source::read(&self.options.input.file, &self.session.reader.deadline)?;
        self.ledger.set_problem(&source.text);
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
            self.ledger.release()?;
        }
        match self.session.run(command, span, text) {
            Response::Success if self.session.prints_success => self.ledger.say("success".into()),
            Response::Success => {}
            Response::Text(response) => self.ledger.say(response),
            Response::Checked(checked) => self.answer(*checked),
        }
        Ok(())
    }

    fn answer(&mut self, Checked { outcome, status, claim }: Checked) {
        self.checks += 1;
        self.ledger.answer(claim, Some(outcome.word()));
        if self.options.stats {
            self.print_statistics();
        }
        match (&outcome, status) {
            (Outcome::Unknown(reason), _) => {
                terminal::note(&format!("check {} is unknown: {reason}", self.checks));
            }
            (_, Some(status)) => self.compare(&outcome, status, ":status"),
            _ => {}
        }
        match self.options.expect {
            Some(Expected::Sat) => self.compare(&outcome, "sat", "--expect"),
            Some(Expected::Unsat) => self.compare(&outcome, "unsat", "--expect"),
            None => {}
        }
    }

    fn compare(&self, outcome: &Outcome, expected: &str, witness: &str) {
        if outcome.word() != expected {
            let (check, outcome) = (self.checks, outcome.word());
            terminal::error(&format!("check {check} is {outcome}, but {witness} says {expected}"));
            self.ledger.fail(Status::Contradicted);
        }
    }

    /// A script without a check still has one claim, at its end.
    pub fn end(&self, name: &str, question: &str, is_empty: bool) {
        if self.checks == 0 {
            let lack = if is_empty { "is empty: it has no" } else { "has no" };
            terminal::note(&format!("{name} {lack} {question}, so there is nothing to answer"));
            self.ledger.answer(Some(ledger::unknown("the problem has no check-sat")), None);
            if self.options.expect.is_some() {
                terminal::error("there is no answer to compare with --expect");
                self.ledger.fail(Status::Contradicted);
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
