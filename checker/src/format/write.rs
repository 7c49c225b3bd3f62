//! For programs that write or alter certificates. Checking uses none of this.

use bincode::config::standard;
use serde::Serialize;

use super::bytes::{MAGIC, VERSION};
use super::{Certificate, Claim, Decoder, FormatError, HeadId, Language, TermId};
use crate::upgrade;

fn encode(item: &impl Serialize, bytes: &mut Vec<u8>) {
    bincode::serde::encode_into_std_write(item, bytes, standard())
        .expect("writing plain data to memory cannot fail");
}

impl Certificate {
    /// All that comes before the bytes of so many claims.
    pub fn preamble(problem: &str, claims: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(problem.len() + 32);
        bytes.extend(MAGIC);
        bytes.extend(VERSION.to_le_bytes());
        encode(&(problem, claims), &mut bytes);
        bytes
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Self::preamble(&self.problem, self.claims.len());
        self.claims.iter().for_each(|claim| encode(claim, &mut bytes));
        bytes
    }

    /// Reads a certificate of any version, whole.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        let mut decoder = Decoder::new(bytes)?;
        let (problem, count): (&str, usize) = decoder.next()?;
        let claims = (0..count).map(|_| upgrade::claim(&mut decoder, false)).collect::<Result<_, _>>()?;
        decoder.finish().map(|()| Self { problem: problem.into(), claims })
    }
}

impl Language {
    pub fn push_term(&mut self, head: HeadId, arguments: impl ExactSizeIterator<Item = TermId>) {
        self.terms.extend([head, arguments.len() as u32]);
        self.terms.extend(arguments);
    }
}

impl Claim {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        encode(self, &mut bytes);
        bytes.shrink_to_fit();
        bytes
    }

    /// Whether these are the bytes of an `Unknown`, which is the first variant.
    pub fn is_unknown(bytes: &[u8]) -> bool {
        bytes.first() == Some(&0)
    }
}
