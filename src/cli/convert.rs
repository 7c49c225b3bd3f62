//! `acx convert`.

use super::arguments::Input;
use super::failure::{Failure, Status};
use super::source::{Source, Unfinished};
use super::terminal;
use crate::deadline::Deadline;
use crate::syntax;

pub fn run(input: &Input) -> Result<Status, Failure> {
    let source = Source::read(&input.file, &Deadline::default());
    match source.and_then(|source| syntax::spell_out(&source.text).map_err(|error| source.stop(error))) {
        Ok(text) => terminal::print(&text).map(|()| Status::Ran),
        Err(Unfinished::Failed(failure)) => Err(failure),
        Err(Unfinished::Timeout) => Err(Failure::new("timeout")),
    }
}
