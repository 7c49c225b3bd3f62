//! `acx convert`.

use super::arguments::Input;
use super::failure::{ExitStatus, Failure};
use super::source::{RunError, Source};
use super::terminal;
use crate::deadline::Deadline;
use crate::syntax;

pub fn run(input: &Input) -> Result<ExitStatus, Failure> {
    let source = Source::read(&input.file, &Deadline::default());
    match source.and_then(|source| syntax::spell_out(&source.text).map_err(|error| source.stop(error))) {
        Ok(text) => terminal::print(&text).map(|()| ExitStatus::Ran),
        Err(RunError::Failed(failure)) => Err(failure),
        Err(RunError::Timeout) => Err(Failure::new("timeout")),
    }
}
