//! From the bytes of a file to the text that a certificate holds.

use super::locate;
use super::sexp::is_in_symbol;
use crate::Error;
use crate::kernel::table::Map;

/// Demands that `file` holds `problem`, whatever its encoding, line ends and final white space.
pub fn compare(problem: &str, file: &[u8]) -> Result<(), Error> {
    if file == problem.as_bytes() && file.is_ascii() && !file.contains(&b'\r') {
        return Ok(());
    }
    let converted = match file {
        [0xff, 0xfe, rest @ ..] => Some(from_utf16(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => Some(from_utf16(rest, u16::from_be_bytes)),
        _ => None,
    };
    let bytes = match (&converted, file) {
        (Some(text), _) => text.as_ref().ok_or(Error::OtherProblem)?.as_bytes(),
        (None, [0xef, 0xbb, 0xbf, rest @ ..] | rest) => rest,
    };
    let text = decode(bytes);
    if text.trim_ascii_end() != problem.trim_ascii_end() {
        return Err(Error::OtherProblem);
    }
    let Some(place) = (text.as_bytes() != bytes).then(|| ambiguity(bytes)).flatten() else { return Ok(()) };
    let cause = "the meaning of the file hangs on how a carriage return or a Latin-1 byte is read";
    Err(locate(&text, decode(&bytes[..place]).len(), cause.into()))
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
}

/// A byte that is not UTF-8 is Latin-1, and every line end becomes a line feed.
fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// The place of a token that decoding makes one with another, or of a comment with code after a lone CR.
fn ambiguity(file: &[u8]) -> Option<usize> {
    let line_end = if file.contains(&b'\n') { b'\n' } else { b'\r' };
    let (mut spellings, mut start) = (Map::default(), 0);
    while let Some(&first) = file.get(start) {
        let is_quoted = matches!(first, b'|' | b'"');
        let rest = &file[start + usize::from(is_quoted)..];
        let goes_on = |byte: &&u8| match first {
            b';' => **byte != line_end,
            _ if is_quoted => **byte != first,
            _ => is_in_symbol(**byte),
        };
        let token = &rest[..rest.iter().take_while(goes_on).count()];
        let is_ambiguous = if first == b';' {
            token.split(|&byte| byte == b'\r').any(|line| !matches!(line.trim_ascii(), [] | [b';', ..]))
        } else {
            token.iter().any(|byte| !byte.is_ascii_graphic())
                && *spellings.entry((first == b'"', decode(token))).or_insert(token) != token
        };
        if is_ambiguous {
            return Some(start);
        }
        start += (token.len() + 2 * usize::from(is_quoted)).max(1);
    }
    None
}
