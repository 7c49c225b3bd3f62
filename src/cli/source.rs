//! Input files, and places in them.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::mem;
use std::path::Path;
use std::sync::Arc;

use super::failure::{self, Failure};
use super::file_kind::has_extension;
use super::terminal;
use crate::deadline::Deadline;
use crate::script::{Problem, named_commands};
use crate::syntax::{self, MAX_TEXT, Question, ReadError, Span, Translation};

pub const STANDARD_INPUT: &str = "<stdin>";

/// The most bytes of a certificate that are read.
pub const MAX_CERTIFICATE: u64 = 1 << 32;

/// How many assertions are named one by one, and how many characters of each are quoted.
const MAX_NOTES: usize = 100;
const QUOTED: usize = 70;

/// A problem in SMT-LIB.
pub struct Source {
    pub name: String,
    pub text: Arc<String>,
    /// The Alt-Ergo text that `text` translates. Places are reported in it.
    original: Option<(String, Translation)>,
    notes: RefCell<Vec<String>>,
}

/// Why a run ends before its answer.
pub enum RunError {
    Failed(Failure),
    Timeout,
}

impl From<Failure> for RunError {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl Source {
    pub fn is_translated(&self) -> bool {
        self.original.is_some()
    }

    pub fn read(path: &Path, deadline: &Deadline) -> Result<Self, RunError> {
        let name = name_of(path);
        let bytes = read_bytes(path, MAX_TEXT as u64)?;
        if acx_check::is_certificate(&bytes) {
            return Err(
                Failure::new(format!("{name} is a certificate, which acx-check and acx show read")).into()
            );
        }
        let is_alt_ergo = has_extension(path, "ae");
        let (text, checked) =
            if is_alt_ergo { (syntax::decode(bytes), Ok(())) } else { syntax::decode_script(bytes) };
        let mut source = Self { name, text: Arc::new(text), original: None, notes: RefCell::default() };
        checked.map_err(|error| source.stop(error))?;
        if is_alt_ergo {
            let mut translation =
                syntax::translate_alt_ergo(&source.text, deadline).map_err(|it| source.stop(it))?;
            let original = mem::replace(&mut source.text, Arc::new(mem::take(&mut translation.text)));
            source.original = Some((Arc::unwrap_or_clone(original), translation));
        }
        Ok(source)
    }

    /// What the file's language calls a question.
    pub fn question(&self) -> &'static str {
        if self.original.is_some() { "goal" } else { "check-sat" }
    }

    /// Those of an Alt-Ergo file, in the order of their checks.
    pub fn questions(&self) -> &[Question] {
        self.original.as_ref().map_or(&[], |(_, translation)| &translation.questions)
    }

    /// Tells the user something about this problem, and keeps it for [`Source::notes`].
    pub fn note(&self, note: String) {
        terminal::note(&note);
        self.notes.borrow_mut().push(note);
    }

    pub fn notes(&self) -> Vec<String> {
        self.notes.borrow().clone()
    }

    /// The text that the user wrote, and the place in it.
    fn written(&self, span: Span) -> (&str, Span) {
        match &self.original {
            Some((text, translation)) => (text, translation.origin(span)),
            None => (&self.text, span),
        }
    }

    pub fn place(&self, span: Span) -> String {
        let (text, span) = self.written(span);
        failure::place(&self.name, text, span)
    }

    pub fn error(&self, span: Span, cause: impl Into<String>) -> Failure {
        let (text, span) = self.written(span);
        Failure::at(&self.name, text, span, cause)
    }

    /// The assertions at the one check, or at the end if there is none.
    pub fn only_problem(&self, deadline: &Deadline) -> Result<Problem, RunError> {
        let mut problem = Problem::new(deadline);
        let Some(check) = problem.advance(&self.text).map_err(|error| self.stop(error))? else {
            return Ok(problem);
        };
        let mut late_assertion = None;
        for (name, span) in named_commands(&self.text[check.end..]).take_while(|&(name, _)| name != "exit") {
            let span = Span { start: check.end + span.start, end: check.end + span.end };
            if name.starts_with("check-sat") {
                let cause = format!(
                    "this is a second {}, but the command takes one set of equations",
                    self.question()
                );
                return Err(self.error(span, cause).into());
            }
            late_assertion = late_assertion.or((name == "assert").then_some(span));
        }
        if let Some(span) = late_assertion {
            self.note(format!(
                "{}: the assertions from here on follow the check, and are left aside",
                self.place(span)
            ));
        }
        Ok(problem)
    }

    /// Names the assertions at `spans`.
    pub fn note_left_aside(&self, spans: &[Span]) {
        self.note_unused(spans, "no equation or law");
    }

    /// The start of a command, on one line.
    pub fn quote(&self, span: Span) -> String {
        let (text, span) = self.written(span);
        let start: String = span.of(text).chars().take(QUOTED + 1).collect();
        let dots = if start.len() < span.end - span.start { " ..." } else { "" };
        start.split_whitespace().collect::<Vec<_>>().join(" ") + dots
    }

    /// Names the assertions at `spans`, of which a part is left aside for being `what`.
    pub fn note_unused(&self, spans: &[Span], what: &str) {
        for &span in spans.iter().take(MAX_NOTES) {
            self.note(format!("{}: what is {what} in {} is left aside", self.place(span), self.quote(span)));
        }
        if spans.len() > MAX_NOTES {
            self.note(format!("the same goes for {} more assertions", spans.len() - MAX_NOTES));
        }
    }

    pub fn stop(&self, error: ReadError) -> RunError {
        match error {
            ReadError::Syntax(error) => RunError::Failed(self.error(error.span, error.cause)),
            ReadError::Timeout => RunError::Timeout,
        }
    }
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { STANDARD_INPUT.into() } else { path.display().to_string() }
}

/// All of a file, or of standard input for `-`, if it has at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    let too_large = || io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20));
    let read = || {
        let (input, size): (Box<dyn Read>, u64) = if path == "-" {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        if size > limit {
            return Err(too_large());
        }
        let mut bytes = vec![];
        bytes.try_reserve_exact(size as usize)?;
        if input.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            Err(too_large())
        } else {
            Ok(bytes)
        }
    };
    read().map_err(|error| Failure::file("read", Path::new(&name_of(path)), &error))
}

/// Whether `path` is standard input, with a program or a person at its other end.
pub fn is_dialogue(path: &Path) -> bool {
    (path == "-" || path == "/dev/stdin") && !Path::new("/dev/stdin").is_file()
}
