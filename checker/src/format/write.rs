//! For programs that write or alter certificates. Checking uses none of this.

use bincode::config::standard;
use bincode::enc::write::Writer;
use bincode::error::EncodeError;
use serde::Serialize;

use super::bytes::{MAGIC, VERSION};
use super::{Certificate, Claim, Decoder, FormatError, HeadId, Language, Step, System, TermId};
use crate::upgrade;

/// The numbers of the variants of [`Claim`].
const UNKNOWN: u8 = 0;
const UNSAT: u8 = 1;
const CONVERGENT: u8 = 3;

struct Appender<'b>(&'b mut Vec<u8>);

impl Writer for Appender<'_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

#[inline]
fn encode(item: &impl Serialize, bytes: &mut Vec<u8>) {
    bincode::serde::encode_into_writer(item, Appender(bytes), standard())
        .expect("writing plain data to memory cannot fail");
}

fn encoded(item: &impl Serialize) -> Vec<u8> {
    let mut bytes = vec![];
    encode(item, &mut bytes);
    bytes.shrink_to_fit();
    bytes
}

impl Certificate {
    /// Hands over the bytes of a certificate piece by piece, so that no large one is copied.
    pub fn with_pieces<'c, T>(
        problem: &str,
        claims: impl ExactSizeIterator<Item = &'c EncodedClaim>,
        take: impl FnOnce(&[&[u8]]) -> T,
    ) -> T {
        let (version, length, count) =
            (VERSION.to_le_bytes(), encoded(&problem.len()), encoded(&claims.len()));
        let mut pieces = vec![&MAGIC[..], &version, &length, problem.as_bytes(), &count];
        for claim in claims {
            pieces.extend(claim.0.iter().map(Vec::as_slice));
        }
        take(&pieces)
    }

    pub fn assemble(problem: &str, claims: &[EncodedClaim]) -> Vec<u8> {
        Self::with_pieces(problem, claims.iter(), |pieces| pieces.concat())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        Self::assemble(&self.problem, &Vec::from_iter(self.claims.iter().map(Claim::encode)))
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
    #[inline]
    pub fn push_term(&mut self, head: HeadId, arguments: impl ExactSizeIterator<Item = TermId>) {
        self.terms.extend([head, arguments.len() as u32]);
        self.terms.extend(arguments);
    }
}

impl Claim {
    pub fn encode(&self) -> EncodedClaim {
        EncodedClaim([encoded(self), vec![]])
    }
}

/// The bytes of a claim, in two parts: its steps are written before the terms that precede them are all known.
#[derive(Clone, Debug)]
pub struct EncodedClaim([Vec<u8>; 2]);

impl EncodedClaim {
    pub fn unknown(reason: &str) -> Self {
        Claim::Unknown { reason: reason.into() }.encode()
    }

    pub fn is_unknown(&self) -> bool {
        self.0[0].first() == Some(&UNKNOWN)
    }
}

/// The steps of a derivation, each encoded as it comes. They take a tenth of the memory that way.
#[derive(Debug, Default)]
pub struct StepWriter {
    count: usize,
    bytes: Vec<u8>,
}

impl StepWriter {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn push(&mut self, step: &Step) {
        self.count += 1;
        encode(step, &mut self.bytes);
    }

    pub fn into_unsat(self, language: &Language) -> EncodedClaim {
        self.into_claim(UNSAT, language)
    }

    /// The system, with these steps in place of those of its derivation.
    pub fn into_convergent(mut self, system: &System) -> EncodedClaim {
        let System { derivation, rules, precedences, joins } = system;
        encode(&(rules, precedences, joins), &mut self.bytes);
        self.into_claim(CONVERGENT, &derivation.language)
    }

    fn into_claim(mut self, variant: u8, language: &Language) -> EncodedClaim {
        self.bytes.shrink_to_fit();
        EncodedClaim([encoded(&(variant, language, self.count)), self.bytes])
    }
}

#[cfg(test)]
mod tests {
    use super::super::Derivation;
    use super::*;

    #[test]
    fn steps_written_one_by_one_give_the_bytes_of_the_whole_claim() {
        let steps = vec![Step::Assert { term: 300 }, Step::Resolve { clause: vec![], hints: vec![0] }];
        let derivation =
            Derivation { language: Language { terms: vec![1, 0], ..Language::default() }, steps };
        let system = System { derivation, rules: vec![2], precedences: vec![], joins: vec![(3, 4)] };
        let written = || {
            let mut writer = StepWriter::default();
            system.derivation.steps.iter().for_each(|step| writer.push(step));
            writer
        };
        let pieces = [written().into_unsat(&system.derivation.language), written().into_convergent(&system)];
        let claims = vec![Claim::Unsat(system.derivation.clone()), Claim::Convergent(system)];
        let read = Certificate::from_bytes(&Certificate::assemble("(exit)", &pieces));
        assert_eq!(read, Ok(Certificate { problem: "(exit)".into(), claims }));
        assert!(EncodedClaim::unknown("").is_unknown() && !pieces[0].is_unknown());
    }
}
