//! Finds where the meaning of an SMT-LIB text hangs on how it was decoded.
//!
//! Decoding makes one character of CR, CRLF and LF, and one of a Latin-1 byte and the same letter in
//! UTF-8. Other solvers do neither. That matters in two places: two tokens that differ only so, and a
//! comment that holds a lone CR in a file whose lines end in LF.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::characters::{IN_SYMBOL, quoted};
use super::error::{Read, Span, fail};

/// What a character was before decoding, if it was not itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Original {
    Return,
    ReturnAndLineFeed,
    Latin1,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Within {
    #[default]
    Blanks,
    Word,
    /// A string or a quoted symbol, by the byte that ends it.
    Quotes(u8),
    Comment,
    /// The blanks after the lone CR at this place, which has ended a comment.
    AfterComment(usize),
}

/// A token that decoding could have made from several texts.
#[derive(Debug)]
struct Spelling {
    span: Span,
    /// By their distance from the token's start.
    originals: Vec<(usize, Original)>,
}

/// Looks at each byte once, and at none in a text that decoding has not changed.
#[derive(Debug, Default)]
pub struct Ambiguities {
    /// The changed characters that have not been looked at, by their place in the text.
    pub changes: VecDeque<(usize, Original)>,
    offset: usize,
    within: Within,
    token_start: usize,
    token_originals: Vec<(usize, Original)>,
    /// By whether the token is a string, and its text without bars or quotes.
    spellings: FxHashMap<(bool, String), Spelling>,
    has_line_feed: bool,
    /// The first lone CR between a comment and code.
    doubtful_return: Option<usize>,
}

impl Ambiguities {
    /// Each call takes the whole text so far.
    pub fn check(&mut self, text: &str) -> Read<()> {
        if self.offset == 0 && self.changes.is_empty() {
            return Ok(());
        }
        while let Some(&byte) = text.as_bytes().get(self.offset) {
            let is_changed = self.changes.front().is_some_and(|&(place, _)| place == self.offset);
            let original = is_changed.then(|| self.changes.pop_front()).flatten().map(|(_, it)| it);
            self.look_at(byte, original, text)?;
            self.offset += 1;
        }
        match self.doubtful_return {
            Some(start) if self.has_line_feed => fail!(
                Span { start, end: start + 1 },
                "solvers disagree on whether this lone carriage return ends the comment: \
                 make it a line feed, or remove it"
            ),
            _ => Ok(()),
        }
    }

    fn look_at(&mut self, byte: u8, original: Option<Original>, text: &str) -> Read<()> {
        let is_lone_return = original == Some(Original::Return);
        let is_line_feed = byte == b'\n' && !is_lone_return;
        self.has_line_feed |= is_line_feed;
        let is_in_word = IN_SYMBOL[usize::from(byte)] || !byte.is_ascii();
        match self.within {
            Within::Word if is_in_word => {}
            Within::Quotes(end) if byte != end => {}
            Within::Quotes(end) => {
                self.within = Within::Blanks;
                return self.end_token(end == b'"', text);
            }
            Within::Comment if is_lone_return => self.within = Within::AfterComment(self.offset),
            Within::Comment | Within::AfterComment(_) if is_line_feed => self.within = Within::Blanks,
            Within::Comment => {}
            Within::AfterComment(_) if byte.is_ascii_whitespace() => {}
            before => {
                match before {
                    Within::Word => self.end_token(false, text)?,
                    Within::AfterComment(place) if byte != b';' => {
                        self.doubtful_return.get_or_insert(place);
                    }
                    _ => {}
                }
                (self.within, self.token_start) = match byte {
                    b';' => (Within::Comment, 0),
                    b'"' | b'|' => (Within::Quotes(byte), self.offset + 1),
                    _ if is_in_word => (Within::Word, self.offset),
                    _ => (Within::Blanks, 0),
                };
            }
        }
        if let (Within::Word | Within::Quotes(_), Some(original)) = (self.within, original) {
            self.token_originals.push((self.offset - self.token_start, original));
        }
        Ok(())
    }

    fn end_token(&mut self, is_string: bool, text: &str) -> Read<()> {
        let span = Span { start: self.token_start, end: self.offset };
        let token = span.of(text);
        if token.is_ascii() && !token.contains('\n') {
            return Ok(());
        }
        let this = Spelling { span, originals: std::mem::take(&mut self.token_originals) };
        let key = (is_string, token.to_owned());
        let Some(first) = self.spellings.get(&key) else {
            self.spellings.insert(key, this);
            return Ok(());
        };
        let common = first.originals.iter().zip(&this.originals).take_while(|(a, b)| a == b).count();
        for (odd, other) in [(first, &this), (&this, first)] {
            let Some(&(_, original)) = odd.originals.get(common) else { continue };
            let cause = match original {
                Original::Latin1 => "Latin-1 here and UTF-8 there: save the file in one encoding",
                _ => "a carriage return: use one kind of line end",
            };
            let (line, _) = other.span.position(text);
            fail!(odd.span, "{} differs from its spelling on line {line} only by {cause}", quoted(token));
        }
        Ok(())
    }
}
