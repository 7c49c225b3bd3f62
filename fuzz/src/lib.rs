//! What each fuzz target does with its input. A panic is a fault.
//!
//! The readers are private to acx, so their source is included here.

#![allow(dead_code, unused_imports, reason = "the included modules also serve the solver")]

#[path = "../../src/deadline.rs"]
mod deadline;
#[path = "../../src/id.rs"]
mod id;
#[path = "../../src/syntax/mod.rs"]
mod syntax;
#[path = "../../src/term/mod.rs"]
mod term;

pub mod mutation;

use acx_check::Error;
use acx_check::format::Certificate;

use crate::deadline::Deadline;
use crate::syntax::{Command, Decoder, Printer, ReadError, Reader, Splitter};
use crate::term::{LawTable, Terms};

/// What acx accepts, the checker must accept too, and acx itself once it is converted.
pub fn smtlib(bytes: &[u8]) {
    let (text, unambiguous) = syntax::decode_script(bytes.to_vec());
    assert_eq!(decode_in_pieces(bytes), text);
    if let Err(error) = unambiguous {
        return locate(&error, &text);
    }
    match read(&text) {
        Ok(()) => check_accepted(&text),
        Err(error) => {
            locate(&error, &text);
            read_past_errors(&text);
        }
    }
}

pub fn checker_smtlib(bytes: &[u8]) {
    let certificate = Certificate { problem: String::from_utf8_lossy(bytes).into(), claims: vec![] };
    for problem in [Some(bytes), None] {
        certificate_is_refused(&certificate.to_bytes(), problem);
    }
}

/// A translation must be good SMT-LIB. Only whether a datatype is well-founded is left to that reader.
pub fn altergo(bytes: &[u8]) {
    let text = syntax::decode(bytes.to_vec());
    match syntax::translate_alt_ergo(&text, &Deadline::default()) {
        Ok(translation) => match read(&translation.text) {
            Ok(()) => check_accepted(&translation.text),
            Err(ReadError::Syntax(error)) if error.cause.starts_with("the datatype") => {
                translation.origin(error.span).of(&text);
            }
            Err(error) => assert!(is_limit(&error.to_string()), "{error} in\n{}", translation.text),
        },
        Err(error) => locate(&error, &text),
    }
}

/// Passes over other versions, so that the time goes to one format.
pub fn certificate(bytes: &[u8], version: u32) {
    if bytes.get(8..12).is_none_or(|stated| stated == version.to_le_bytes()) {
        drop(acx_check::verify(bytes, None));
    }
}

fn certificate_is_refused(certificate: &[u8], problem: Option<&[u8]>) {
    assert!(acx_check::verify(certificate, problem).is_err(), "every problem has a check, and needs a claim");
}

fn decode_in_pieces(bytes: &[u8]) -> String {
    let (mut decoder, mut text) = (Decoder::default(), String::new());
    bytes.chunks(61).for_each(|piece| decoder.push(piece, &mut text));
    decoder.finish(&mut text);
    text
}

fn read(text: &str) -> Result<(), ReadError> {
    let (mut reader, mut terms, mut offset) = (Reader::default(), Terms::default(), 0);
    while let Some((command, _)) = reader.read(&mut terms, text, &mut offset)? {
        match command {
            Command::Exit => break,
            Command::Assert { term, .. } => {
                let laws = LawTable::recognise(&terms, &[term]);
                laws.covers(&terms, term);
                Printer::new(&terms).flat(&laws).at_most(200).term(term);
            }
            _ => {}
        }
    }
    Ok(())
}

/// As in a dialogue, where the reader must be whole after each error.
fn read_past_errors(text: &str) {
    let (mut reader, mut terms, mut splitter) = (Reader::default(), Terms::default(), Splitter::default());
    let mut start = 0;
    while let Some(end) = splitter.next_end(text) {
        if let Err(error) = reader.read(&mut terms, &text[..end], &mut start) {
            locate(&error, &text[..end]);
        }
        start = end;
    }
}

/// Panics unless the error's place is in the text.
fn locate(error: &ReadError, text: &str) {
    if let ReadError::Syntax(error) = error {
        error.span.of(text);
        error.span.position(text);
    }
}

fn is_limit(cause: &str) -> bool {
    cause.contains("past the limit")
}

fn check_accepted(text: &str) {
    let certificate = Certificate { problem: text.into(), claims: vec![] };
    if let Err(Error::Problem { line, column, cause }) = acx_check::verify(&certificate.to_bytes(), None) {
        assert!(is_limit(&cause), "only acx-check refuses this: {line}:{column}: {cause}");
    }
    if let Ok(converted) = syntax::spell_out(text)
        && converted != text
        && let Err(error) = read(&converted)
    {
        assert!(is_limit(&error.to_string()), "{error} in the conversion\n{converted}");
    }
}
