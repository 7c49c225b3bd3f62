//! All that is written to standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anstyle::{AnsiColor, Style};

use super::diagnostics;
use super::failure::{ExitStatus, Failure};
use super::printable::{escaped, is_unprintable, printable};

const BOLD: Style = Style::new().bold();
const RED: Style = AnsiColor::Red.on_default().bold();
const CYAN: Style = AnsiColor::Cyan.on_default().bold();

/// Whether the progress line is on the screen. Whoever writes holds the lock.
static HAS_PROGRESS_LINE: Mutex<bool> = Mutex::new(false);

/// Writes to standard output at once. A program on the other end gets the text exactly.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    let written = if output.is_terminal() {
        let _screen = clear_progress();
        let is_layout = |character| matches!(character, '\n' | '\t');
        output.write_all(escaped(text, |it| is_unprintable(it) && !is_layout(it)).as_bytes())
    } else {
        output.write_all(text.as_bytes())
    };
    printed(written)
}

/// The columns that the user has asked for, or those of the terminal if standard output is one.
pub fn width() -> Option<usize> {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let actual = || console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
    asked.filter(|&columns| columns > 0).or_else(actual)
}

/// Flushes what has been written to standard output.
pub fn printed(written: io::Result<()>) -> Result<(), Failure> {
    written.and_then(|()| io::stdout().flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format!("cannot write to standard output: {error}")),
    })
}

pub fn note(message: &str) {
    let message = printable(message);
    if !diagnostics::diverts(&format!("note: {message}")) {
        tell(&format!("{CYAN}note:{CYAN:#} {message}"));
    }
}

impl Failure {
    pub fn report(self) -> ExitStatus {
        match self {
            Self::Error { place: Some((place, excerpt)), cause } => {
                error_at(&place, &cause, &excerpt);
            }
            Self::Error { place: None, cause } => error(&cause),
            Self::ClosedPipe => return ExitStatus::ClosedPipe,
        }
        ExitStatus::BadInput
    }
}

pub fn error(cause: &str) {
    tell(&format!("{RED}error:{RED:#} {}", printable(cause)));
}

fn error_at(place: &str, cause: &str, [line, marks]: &[String; 2]) {
    let (place, cause) = (printable(place), printable(cause));
    tell(&format!("{BOLD}{place}:{BOLD:#} {RED}error:{RED:#} {cause}\n  {line}\n  {RED}{marks}{RED:#}"));
}

/// A line of statistics or of a trace.
pub fn detail(line: &str) {
    tell(&printable(line));
}

/// If standard error is closed, there is nowhere left to complain.
fn tell(styled: &str) {
    let _screen = clear_progress();
    let _ = match anstream::AutoStream::choice(&io::stderr()) {
        anstream::ColorChoice::Never => {
            io::stderr().write_all(format!("{}\n", anstream::adapter::strip_str(styled)).as_bytes())
        }
        _ => writeln!(anstream::stderr(), "{styled}"),
    };
}

/// Whether standard error is a terminal on which a line can be redrawn.
pub fn shows_progress() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn show_progress(line: &str) {
    let mut has_line = clear_progress();
    *has_line = write!(io::stderr(), "{line}").is_ok();
}

pub fn clear_progress() -> MutexGuard<'static, bool> {
    let mut has_line = HAS_PROGRESS_LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::take(&mut *has_line) {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
    has_line
}
