//! Tells problems and certificates from other files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(extension))
}

pub fn is_problem(path: &Path) -> bool {
    has_extension(path, "smt2") || has_extension(path, "ae")
}

/// `None` if there is no file at `path`, or an empty one.
pub fn holds_certificate(path: &Path) -> io::Result<Option<bool>> {
    let mut start = vec![];
    if path.is_file() {
        File::open(path)?.take(16).read_to_end(&mut start)?;
    }
    Ok((!start.is_empty()).then(|| acx_check::is_certificate(&start)))
}
