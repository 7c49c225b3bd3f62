//! Bytes to text, as people save them: UTF-8, UTF-16 or Latin-1, with any line ends.

use super::ReadError;
use super::ambiguity::{Ambiguities, Original};

/// Decodes a whole file. Plain UTF-8 is not copied.
pub fn decode(bytes: Vec<u8>) -> String {
    decode_with(&mut Decoder::default(), bytes)
}

/// The text of an SMT-LIB file, and an error if its meaning hangs on the decoding.
pub fn decode_script(bytes: Vec<u8>) -> (String, Result<(), ReadError>) {
    let mut decoder = Decoder::default();
    let text = decode_with(&mut decoder, bytes);
    let checked = decoder.check_script(&text);
    (text, checked)
}

fn decode_with(decoder: &mut Decoder, bytes: Vec<u8>) -> String {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if !text.starts_with('\u{feff}') && !text.contains('\r') => return text,
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let mut text = String::with_capacity(bytes.len());
    decoder.push(&bytes, &mut text);
    decoder.finish(&mut text);
    text
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// Decodes bytes that arrive in pieces. The text does not depend on where the pieces end.
#[derive(Debug, Default)]
pub struct Decoder {
    encoding: Option<Encoding>,
    /// The start of a character, or of a byte-order mark.
    pending: Vec<u8>,
    has_begun: bool,
    after_return: bool,
    ambiguities: Ambiguities,
}

impl Decoder {
    /// Appends to `text` every character that is complete.
    pub fn push(&mut self, bytes: &[u8], text: &mut String) {
        self.pending.extend_from_slice(bytes);
        self.drain(text, false);
    }

    /// Appends what is left at the end of the input.
    pub fn finish(&mut self, text: &mut String) {
        self.drain(text, true);
        self.after_return = false;
    }

    /// An error if the meaning of the whole SMT-LIB `text` so far hangs on the decoding.
    pub fn check_script(&mut self, text: &str) -> Result<(), ReadError> {
        // A CR at the end may be the start of a CRLF.
        self.ambiguities.check(&text[..text.len() - usize::from(self.after_return)])
    }

    fn drain(&mut self, text: &mut String, is_last: bool) {
        let mut bytes = std::mem::take(&mut self.pending);
        self.encoding = self.encoding.or(match bytes[..] {
            [0xff, 0xfe, ..] => Some(Encoding::Utf16(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => Some(Encoding::Utf16(u16::from_be_bytes)),
            [] | [0xfe | 0xff] if !is_last => None,
            _ => Some(Encoding::Utf8),
        });
        let used = match self.encoding {
            Some(Encoding::Utf8) => self.drain_utf8(&bytes, text, is_last),
            Some(Encoding::Utf16(unit)) => self.drain_utf16(&bytes, unit, text, is_last),
            None => 0,
        };
        bytes.drain(..used);
        self.pending = bytes;
    }

    fn drain_utf8(&mut self, bytes: &[u8], text: &mut String, is_last: bool) -> usize {
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            self.append(chunk.valid(), text);
            used += chunk.valid().len();
            if !is_last && used + chunk.invalid().len() == bytes.len() {
                break;
            }
            for &byte in chunk.invalid() {
                self.ambiguities.changes.push_back((text.len(), Original::Latin1));
                self.append(char::from(byte).encode_utf8(&mut [0; 4]), text);
            }
            used += chunk.invalid().len();
        }
        used
    }

    fn drain_utf16(
        &mut self,
        bytes: &[u8],
        unit: fn([u8; 2]) -> u16,
        text: &mut String,
        is_last: bool,
    ) -> usize {
        let mut units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        if !is_last && units.last().is_some_and(|last| (0xd800..0xdc00).contains(last)) {
            units.pop();
        }
        self.append(&String::from_utf16_lossy(&units), text);
        if is_last && bytes.len() % 2 == 1 {
            text.push(char::REPLACEMENT_CHARACTER);
            return bytes.len();
        }
        2 * units.len()
    }

    fn append(&mut self, mut piece: &str, text: &mut String) {
        if !piece.is_empty() && !std::mem::replace(&mut self.has_begun, true) {
            piece = piece.strip_prefix('\u{feff}').unwrap_or(piece);
        }
        for line in piece.split_inclusive('\r') {
            let rest = line.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(line);
            if let Some((_, original)) =
                self.ambiguities.changes.back_mut().filter(|_| rest.len() < line.len())
            {
                *original = Original::ReturnAndLineFeed;
            }
            self.after_return = line.ends_with('\r');
            text.push_str(rest.trim_end_matches('\r'));
            if self.after_return {
                self.ambiguities.changes.push_back((text.len(), Original::Return));
                text.push('\n');
            }
        }
    }
}
