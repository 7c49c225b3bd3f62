//! A user's names may hold control characters. They reach a terminal only as escapes.

use std::borrow::Cow;

use crate::syntax::{self, is_active};

/// XML has no way to hold the last two.
pub fn is_unprintable(character: char) -> bool {
    is_active(character) || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// The text as one line of visible characters.
pub fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, is_unprintable)
}

pub fn escaped(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    syntax::escaped(text, needs_escape, char::escape_default)
}
