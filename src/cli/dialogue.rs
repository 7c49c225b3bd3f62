//! `acx prove -` over a pipe: each command is answered as it arrives, and an error ends only itself.

use std::io::{self, Read};
use std::path::Path;

use super::diagnostics;
use super::failure::{ExitStatus, Failure};
use super::printable::printable;
use super::progress::ProgressLine;
use super::prove::Prover;
use super::source::STANDARD_INPUT;
use crate::deadline::Deadline;
use crate::script::{command_name, error_response};
use crate::syntax::{Command, Decoder, MAX_TEXT, ReadError, Span, Splitter};

#[derive(Default)]
struct Dialogue {
    received: String,
    /// Where the next command begins in `received`.
    offset: usize,
    has_command: bool,
    has_error: bool,
    has_ended: bool,
}

pub fn run(prover: &mut Prover) -> Result<ExitStatus, Failure> {
    let (mut dialogue, mut decoder, mut splitter) =
        (Dialogue::default(), Decoder::default(), Splitter::default());
    let (mut buffer, mut settled) = (vec![0; 1 << 16], 0);
    // `--check` then comes after each answer, and is not to replay all the earlier ones.
    prover.session.claims_stand_alone = prover.options.run.check;
    let watchdog = prover.answers.watchdog(prover.options.run.timeout)?;
    while !dialogue.has_ended {
        watchdog.begin_work();
        // The client may take what it has been told and end this process.
        if prover.answers.wants_claims && settled < prover.checks {
            settled = prover.checks;
            prover.answers.settle(false)?;
        }
        watchdog.rest();
        prover.answers.print()?;
        let length = receive(&mut buffer)?;
        decoder.push(&buffer[..length], &mut dialogue.received);
        if length == 0 {
            decoder.finish(&mut dialogue.received);
        }
        if dialogue.received.len() > MAX_TEXT {
            return Err(Failure::new(format!("the input is past the limit of {} MiB", MAX_TEXT >> 20)));
        }
        if let Err(ReadError::Syntax(error)) = decoder.check_script(&dialogue.received) {
            // Where the next command begins is in doubt, so the dialogue cannot go on.
            dialogue.refuse(prover, error.span, error.cause);
            break;
        }
        while let Some(end) = splitter.next_end(&dialogue.received).filter(|_| !dialogue.has_ended) {
            watchdog.begin_work();
            dialogue.take(prover, end)?;
        }
        if length == 0 && !dialogue.has_ended {
            watchdog.begin_work();
            dialogue.take(prover, dialogue.received.len())?;
            dialogue.has_ended = true;
        }
    }
    prover.end(STANDARD_INPUT, "check-sat", !dialogue.has_command);
    if dialogue.has_error && prover.checks == 0 {
        // Bad input leaves an older certificate as it was.
        return prover.answers.print().map(|()| ExitStatus::BadInput);
    }
    watchdog.begin_work();
    prover.answers.settle(true)
}

fn receive(buffer: &mut [u8]) -> Result<usize, Failure> {
    loop {
        match io::stdin().read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => return read.map_err(|error| Failure::file("read", Path::new(STANDARD_INPUT), &error)),
        }
    }
}

impl Dialogue {
    /// Runs or refuses the one command that ends at `end`.
    fn take(&mut self, prover: &mut Prover, end: usize) -> Result<(), Failure> {
        let (text, start) = (&self.received[..end], std::mem::replace(&mut self.offset, end));
        let session = &mut prover.session;
        session.reader.deadline = Deadline::after(prover.options.run.timeout);
        let (span, cause) = match session.reader.read(&mut session.terms, text, &mut start.clone()) {
            Ok(command) => {
                // The certificate leaves out the commands that are refused.
                prover.answers.extend_problem(&text[start..]);
                let Some((command, span)) = command else { return Ok(()) };
                (self.has_command, self.has_ended) = (true, command == Command::Exit);
                let is_check = matches!(command, Command::Check { .. });
                let _progress = is_check.then(|| ProgressLine::start(&session.reader.deadline));
                return prover.run_command(&command, span, text);
            }
            Err(ReadError::Syntax(error)) => (error.span, error.cause),
            Err(ReadError::Timeout) => {
                (Span { start: end - 1, end }, "the time-out ended this command".into())
            }
        };
        if command_name(&text[start..]) == "assert" {
            session.lose_assertion("an assertion in force was refused");
        }
        self.refuse(prover, span, cause);
        Ok(())
    }

    fn refuse(&mut self, prover: &Prover, span: Span, cause: String) {
        (self.has_command, self.has_error) = (true, true);
        let failure = Failure::at(STANDARD_INPUT, &self.received, span, cause);
        prover.answers.say(error_response(&failure.to_string()));
        let is_diverted = diagnostics::diverts(&format!("error: {}", printable(&failure.to_string())));
        prover.answers.fail(if is_diverted { ExitStatus::BadInput } else { failure.report() });
    }
}
