//! Reads the bytes of a certificate. Only this module and `write` know about bincode.

use std::fmt;

use bincode::config::standard;
use bincode::error::DecodeError;
use serde::{Deserialize, Deserializer};

pub(super) const MAGIC: &[u8; 8] = b"ACXPROOF";
pub(super) const VERSION: u32 = 2;

/// Why some bytes are not a certificate that this checker can read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatError {
    /// The magic number is missing.
    NotACertificate,
    /// The certificate has this other format version.
    Version(u32),
    /// The bytes end in the middle of the certificate.
    Truncated,
    /// The bytes are not in the format, for this reason.
    Damaged(String),
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotACertificate => write!(f, "not a certificate: it does not begin with ACXPROOF"),
            Self::Version(version) => {
                let age = if *version > VERSION { "newer" } else { "unknown" };
                write!(f, "the certificate has the {age} format version {version}; ")?;
                write!(f, "this checker reads versions 1 to {VERSION}")
            }
            Self::Truncated => write!(f, "the certificate is cut short"),
            Self::Damaged(cause) => write!(f, "the certificate is damaged: {cause}"),
        }
    }
}

impl std::error::Error for FormatError {}

/// Whether `bytes` begin with the magic number of a certificate, of any version.
pub fn is_certificate(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The text of a certificate's problem.
pub fn problem_of(certificate: &[u8]) -> Option<&[u8]> {
    Decoder::new(certificate).ok()?.next().ok()
}

/// Reads the content of a certificate, one item at a time.
pub(crate) struct Decoder<'b> {
    pub version: u32,
    rest: &'b [u8],
}

impl<'b> Decoder<'b> {
    pub fn new(bytes: &'b [u8]) -> Result<Self, FormatError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(FormatError::NotACertificate)?;
        let (version, rest) = rest.split_first_chunk().ok_or(FormatError::Truncated)?;
        match u32::from_le_bytes(*version) {
            version @ 1..=VERSION => Ok(Self { version, rest }),
            version => Err(FormatError::Version(version)),
        }
    }

    pub fn next<T: Deserialize<'b>>(&mut self) -> Result<T, FormatError> {
        match bincode::serde::borrow_decode_from_slice(self.rest, standard()) {
            Ok((item, length)) => {
                self.rest = &self.rest[length..];
                Ok(item)
            }
            Err(DecodeError::UnexpectedEnd { .. }) => Err(FormatError::Truncated),
            Err(DecodeError::Utf8 { .. }) => Err(FormatError::Damaged("a string is not UTF-8".into())),
            Err(_) => Err(FormatError::Damaged("a number or a variant is out of range".into())),
        }
    }

    pub fn finish(self) -> Result<(), FormatError> {
        if self.rest.is_empty() { Ok(()) } else { Err(FormatError::Damaged("bytes follow its end".into())) }
    }
}

/// Borrows before it copies: bincode would allocate a `String`'s stated length unseen.
/// Vectors need no such care, since serde grows them as their items arrive.
pub(crate) fn string<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    <&str>::deserialize(deserializer).map(str::to_owned)
}
