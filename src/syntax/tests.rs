//! Texts and the terms or errors that they become.

mod altergo;
mod conversion;
mod datatypes;
mod dialects;
mod laws;
mod limits;
mod scripts;
mod subsorts;
mod terms;
mod texts;

use super::{Command, Printer, ReadError, Reader};
use crate::term::{SortId, TermId, Terms};

const PRELUDE: &str = "(declare-sort S 0) (declare-const a S) (declare-const b S) (declare-const c S)
    (declare-fun f (S) S) (declare-fun u (S S) S) (declare-const p Bool) (declare-const q Bool)
    (declare-const r Bool) (declare-const i Int) (declare-const x Real)";

#[derive(Default)]
pub struct Script {
    reader: Reader,
    pub terms: Terms,
    pub assertions: Vec<TermId>,
}

impl Script {
    /// After the prelude and this text.
    pub fn new(text: &str) -> Self {
        let mut script = Self::default();
        script.read(PRELUDE).unwrap();
        script.read(text).unwrap();
        script
    }

    fn read(&mut self, text: &str) -> Result<Vec<Command>, ReadError> {
        let (mut offset, mut commands) = (0, vec![]);
        while let Some((command, _)) = self.reader.read(&mut self.terms, text, &mut offset)? {
            match &command {
                Command::Assert { term, .. } => self.assertions.push(*term),
                Command::Declare { axioms, .. } => self.assertions.extend(axioms),
                _ => {}
            }
            commands.push(command);
        }
        Ok(commands)
    }

    #[track_caller]
    pub fn term(&mut self, text: &str) -> TermId {
        self.reader.read_term(&mut self.terms, text).unwrap()
    }

    #[track_caller]
    pub fn sort(&mut self, text: &str) -> SortId {
        let quantifier = self.term(&format!("(forall ((v {text})) (= v v))"));
        self.terms.variables(quantifier)[0]
    }

    #[track_caller]
    fn reads_as(&mut self, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            let term = self.term(text);
            assert_eq!(Printer::new(&self.terms).term(term), *expected, "for {text}");
        }
    }

    /// Each case is a text, the text at the error's place, and a part of the cause.
    #[track_caller]
    fn refuses(&mut self, cases: &[(&str, &str, &str)]) {
        for (text, place, cause) in cases {
            let Err(ReadError::Syntax(error)) = self.read(text) else { panic!("accepted {text:.200}") };
            assert!(error.cause.contains(cause), "for {text:.200}: {error}");
            assert_eq!(error.span.of(text), *place, "for {text:.200}: {error}");
        }
    }
}
