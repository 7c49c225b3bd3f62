//! `:diagnostic-output-channel`, which says where notes go.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::file_kind::{holds_certificate, is_problem};

enum Channel {
    StandardError,
    /// A client that asks for `stdout` would take a note for a response, and may never read standard error.
    Nowhere,
    File(File),
}

static CHANNEL: Mutex<Channel> = Mutex::new(Channel::StandardError);

fn channel() -> MutexGuard<'static, Channel> {
    CHANNEL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `name` is `stderr`, `stdout` or a file to append to.
pub fn redirect(name: &str) -> io::Result<()> {
    let path = Path::new(name);
    *channel() = match name {
        "stderr" => Channel::StandardError,
        "stdout" => Channel::Nowhere,
        _ if is_problem(path) || holds_certificate(path)? == Some(true) => {
            return Err(io::Error::other("notes are not appended to a problem or a certificate"));
        }
        _ => Channel::File(OpenOptions::new().create(true).append(true).open(path)?),
    };
    Ok(())
}

/// Takes a line unless it is to go to standard error.
pub fn diverts(line: &str) -> bool {
    match &mut *channel() {
        Channel::StandardError => return false,
        Channel::Nowhere => {}
        // A note that cannot be written must not cost an answer.
        Channel::File(file) => drop(writeln!(file, "{line}")),
    }
    true
}
