//! The fast way through the plain parts of a term: known names in ASCII, with one blank between them.
//!
//! Nothing here reports an error. At anything else it stops, in a state from which the grammar goes on.

use super::Reader;
use super::key::Key;
use super::names::{Function, NameId, Names};
use super::parser::{NameAt, Parser, STEPS_PER_LOOK};
use super::term::Frame;
use crate::syntax::characters::IN_SYMBOL;
use crate::syntax::{Span, limits};
use crate::term::{SymbolId, TermId, Terms};

/// Whether the arguments have the very sorts that were declared, with no other typing to consider.
#[inline(always)]
pub fn is_plain_fit(terms: &Terms, symbols: &[SymbolId], arguments: &[TermId]) -> bool {
    let &[symbol] = symbols else { return false };
    let domain = &terms.signature.symbol(symbol).typings[0].domain[..];
    domain.len() == arguments.len()
        && domain.iter().zip(arguments).all(|(&sort, &argument)| terms.sort(argument) == sort)
        && terms.signature.subsorts().is_empty()
}

/// The name that begins at `start`, if it has been seen before and is not reserved, with its end and the byte there.
#[inline(always)]
fn known_name(names: &Names, text: &str, start: usize) -> Option<(NameId, usize, u8)> {
    let rest = text.as_bytes().get(start..)?;
    let (mut length, mut packed) = (0, Key::EMPTY);
    let after = loop {
        let byte = *rest.get(length)?;
        if !IN_SYMBOL[usize::from(byte)] {
            break byte;
        }
        (length, packed) = (length + 1, packed.followed_by(byte));
    };
    if length == 0 || rest[0].is_ascii_digit() || !after.is_ascii() {
        return None;
    }
    let name = names.find_by_key(packed.or_hash(&rest[..length]), || &text[start..start + length])?;
    name.as_reserved().is_none().then_some((name, start + length, after))
}

impl Parser<'_, '_> {
    /// Begins where a term does. Gives a term that is still to be handed to the innermost frame, or else stops
    /// where a term begins.
    #[inline]
    pub fn read_plain_part(&mut self) -> Option<TermId> {
        self.lexer.peek();
        let Reader { scope, stacks, steps, .. } = &mut *self.reader;
        let (names, frames, values) = (&scope.names, &mut stacks.frames, &mut stacks.values);
        let (text, mut place) = (self.lexer.text, self.lexer.offset);
        let byte_at = |place: usize| text.as_bytes().get(place).copied().unwrap_or(0);
        let begins_term = |byte: u8| byte > b' ' && !matches!(byte, b')' | b';');
        let finished = 'term: loop {
            let start = place + usize::from(byte_at(place) == b'(');
            let Some((name, end, after)) = known_name(names, text, start) else { break None };
            if start > place {
                let is_due = steps.wrapping_add(1).is_multiple_of(STEPS_PER_LOOK);
                if after != b' '
                    || !begins_term(byte_at(end + 1))
                    || is_due
                    || frames.len() > limits::NESTING.most
                {
                    break None;
                }
                let word = NameAt { name, span: Span { start, end } };
                frames.push(Frame::Application { word, first: values.len() as u32 });
                (*steps, place) = (*steps + 1, end + 1);
                continue;
            }
            let Some(mut term) = names[name].bound.map(|(value, _)| value).or(names[name].constant) else {
                break None;
            };
            place = end;
            while let Some(&Frame::Application { word, first }) = frames.last() {
                values.push(term);
                if byte_at(place) == b' ' && begins_term(byte_at(place + 1)) {
                    place += 1;
                    continue 'term;
                }
                let (head, arguments) = (&names[word.name], &values[first as usize..]);
                match (byte_at(place), head.bound, &head.function) {
                    (b')', None, Function::Declared(symbols))
                        if is_plain_fit(self.terms, symbols, arguments) =>
                    {
                        term = self.terms.apply(symbols[0], arguments);
                    }
                    _ => break 'term values.pop(),
                }
                values.truncate(first as usize);
                // It owns nothing, and a drop would have to find that out.
                std::mem::forget(frames.pop());
                place += 1;
            }
            break Some(term);
        };
        self.lexer.offset = place;
        finished
    }
}
