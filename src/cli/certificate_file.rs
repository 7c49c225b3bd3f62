//! Where a certificate goes. Nothing else is ever overwritten by one.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::file_kind::holds_certificate;
use super::whole_file;

pub struct CertificateFile(PathBuf);

impl CertificateFile {
    pub fn reserve(path: &Path) -> Result<Self, Failure> {
        let file = Self(path.into());
        file.refuse_other_content()?;
        whole_file::probe(path).map_err(|error| Failure::file("write", path, &error))?;
        Ok(file)
    }

    pub fn write(&self, pieces: &[&[u8]]) -> Result<(), Failure> {
        self.refuse_other_content()?;
        whole_file::write(&self.0, pieces).map_err(|error| Failure::file("write", &self.0, &error))
    }

    /// An empty file, as `mktemp` makes one, holds nothing to lose.
    fn refuse_other_content(&self) -> Result<(), Failure> {
        if holds_certificate(&self.0).map_err(|error| Failure::file("read", &self.0, &error))? != Some(false)
        {
            return Ok(());
        }
        Err(Failure::new(format!(
            "{} exists and is not a certificate, so it is not overwritten",
            self.0.display()
        )))
    }
}
