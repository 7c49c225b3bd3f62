//! Which characters make up names, and what to call those that have no place in a problem.

use crate::term::abridged;

/// The ASCII characters of simple symbols.
pub(super) static IN_SYMBOL: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_graphic()
            && !matches!(byte, b'"' | b'#' | b'\'' | b'(' | b')' | b',' | b':' | b';')
            && !matches!(byte, b'[' | b'\\' | b']' | b'`' | b'{' | b'|' | b'}');
        byte += 1;
    }
    table
};

/// A letter, digit or combining mark outside ASCII.
pub(super) fn is_foreign_letter(character: char) -> bool {
    !character.is_ascii() && (character.is_alphanumeric() || is_combining_mark(character))
}

pub(super) fn is_in_symbol(character: char) -> bool {
    if character.is_ascii() { IN_SYMBOL[character as usize] } else { is_foreign_letter(character) }
}

/// Marks are what continues a Unicode identifier, but for connecting punctuation and joiners.
fn is_combining_mark(character: char) -> bool {
    const OTHERS: &str = "\u{b7}\u{387}\u{200c}\u{200d}\u{203f}\u{2040}\u{2054}\u{2118}\u{212e}\u{30fb}\
                          \u{fe33}\u{fe34}\u{fe4d}\u{fe4e}\u{fe4f}\u{ff3f}\u{ff65}";
    unicode_ident::is_xid_continue(character) && !OTHERS.contains(character)
}

/// Control characters, and those that reorder or break a line.
pub fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The cause of the error for a character that begins no token.
pub(super) fn unexpected(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    let (name, advice) = match character {
        '\u{201c}'..='\u{201f}' => ("curly quote", "use a straight \""),
        '\u{2018}'..='\u{201b}' => ("curly quote", "remove it, or put the name between | and |"),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", "use a plain space"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("zero-width character", "remove it"),
        '\u{feff}' => ("byte-order mark", "it may stand only at the start of a file"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("typographic dash", "use a plain -"),
        '\u{1b}' => ("escape character", "remove the terminal's colour codes"),
        '\0' => ("NUL character", "this is a binary file, or UTF-16 without a byte-order mark"),
        _ if character.is_whitespace() => ("kind of space", "use a plain space"),
        _ if character.is_ascii_graphic() => return format!("unexpected character `{character}`"),
        _ => return format!("unexpected character `{}` ({code})", character.escape_debug()),
    };
    format!("unexpected {name} ({code}): {advice}")
}

/// A piece of the input for a message: in backticks, short, and without control characters.
pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", abridged(text).replace(char::is_control, "\u{fffd}"))
}

/// The end of a message about a misspelt word: the nearest candidate, if one is near.
pub(super) fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> String {
    if !(3..=64).contains(&word.len()) {
        return String::new();
    }
    candidates
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= 2)
        .take(100_000)
        .map(|candidate| (strsim::osa_distance(word, candidate), candidate))
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| (1..=1 + word.len() / 8).contains(&distance))
        .map_or_else(String::new, |(_, nearest)| format!("; did you mean {}?", quoted(nearest)))
}
