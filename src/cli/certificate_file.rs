//! Where a certificate goes. Nothing else is ever overwritten by one.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::whole_file;

pub struct CertificateFile(PathBuf);

impl CertificateFile {
    pub fn reserve(path: &Path) -> Result<Self, Failure> {
        let file = Self(path.into());
        file.refuse_other_content()?;
        whole_file::probe(path).map_err(|error| Failure::file("write", path, &error))?;
        Ok(file)
    }

    pub fn write(&self, certificate: &[u8]) -> Result<(), Failure> {
        self.refuse_other_content()?;
        whole_file::write(&self.0, certificate).map_err(|error| Failure::file("write", &self.0, &error))
    }

    /// An empty file, as `mktemp` makes one, holds nothing to lose.
    fn refuse_other_content(&self) -> Result<(), Failure> {
        let mut start = vec![];
        if self.0.is_file() {
            let read = File::open(&self.0).and_then(|file| file.take(16).read_to_end(&mut start));
            read.map_err(|error| Failure::file("read", &self.0, &error))?;
        }
        if start.is_empty() || acx_check::is_certificate(&start) {
            return Ok(());
        }
        Err(Failure::new(format!(
            "{} exists and is not a certificate, so it is not overwritten",
            self.0.display()
        )))
    }
}
