//! S-expressions, one command at a time, as a flat list of tokens that point into the text.

use crate::Result;
use crate::kernel::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    List,
    Symbol,
    Reserved,
    /// A symbol between bars, which is never a reserved word.
    Quoted,
    Keyword,
    Numeral,
    Decimal,
    /// A literal that begins with `#b` or `#x`.
    Bits,
    String,
}

struct Token {
    class: Class,
    start: u32,
    /// Where an atom ends in the text. For a list, the index of the first token after its items.
    end: u32,
}

pub struct Lexer<'a> {
    text: &'a str,
    pub position: usize,
    tokens: Vec<Token>,
    open_lists: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Sexp<'t, 'a> {
    lexer: &'t Lexer<'a>,
    index: u32,
}

/// What is left of a list.
#[derive(Clone)]
pub struct Items<'t, 'a> {
    lexer: &'t Lexer<'a>,
    next: u32,
    end: u32,
}

/// For each byte, whether it is an ASCII character that may be part of a simple symbol.
static IN_SYMBOL: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'#' | b'\''..=b')' | b',' | b':' | b';')
            && !matches!(byte, b'['..=b']' | b'`' | b'{'..=b'}');
        byte += 1;
    }
    table
};

pub fn is_in_symbol(byte: u8) -> bool {
    IN_SYMBOL[usize::from(byte)] || !byte.is_ascii()
}

/// Spaces, controls and typographic punctuation, which could make a text look like another.
fn is_deceptive(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{2000}'..='\u{200b}' | '\u{200e}'..='\u{202f}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
}

pub fn is_simple_symbol(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(is_in_symbol)
        && !name.contains(is_deceptive)
}

fn is_digits(word: &str, radix: u32) -> bool {
    !word.is_empty() && word.chars().all(|digit| digit.is_digit(radix))
}

/// A numeral or a decimal.
pub fn is_number(word: &str) -> bool {
    word.splitn(2, '.').all(|part| is_digits(part, 10))
}

/// The reserved words that can stand in a term or a sort.
#[inline(always)]
pub fn is_reserved(word: &str) -> bool {
    matches!(word, "!" | "_" | "as" | "let" | "forall" | "exists" | "match" | "par")
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, tokens: Vec::new(), open_lists: Vec::new() }
    }

    /// The next S-expression. After an error, `position` is its place.
    pub fn next(&mut self) -> Result<Option<Sexp<'_, 'a>>> {
        limits::TEXT.check(self.text.len())?;
        self.tokens.clear();
        let mut next = self.position;
        loop {
            let start = self.skip(next, |byte| byte.is_ascii_whitespace());
            self.position = start;
            let Some(&byte) = self.text.as_bytes().get(start) else {
                let Some(&list) = self.open_lists.first() else { return Ok(None) };
                self.position = self.tokens[list].start as usize;
                bail!("this parenthesis is never closed");
            };
            next = match byte {
                b';' => self.skip(start, |byte| byte != b'\n' && byte != b'\r'),
                b'(' => {
                    self.open_lists.push(self.tokens.len());
                    limits::NESTING.check(self.open_lists.len())?;
                    self.tokens.push(Token { class: Class::List, start: start as u32, end: 0 });
                    start + 1
                }
                b')' => {
                    let list = self.open_lists.pop().ok_or("this parenthesis closes nothing")?;
                    self.tokens[list].end = self.tokens.len() as u32;
                    start + 1
                }
                _ => {
                    let (class, end) = self.atom(start, byte)?;
                    self.tokens.push(Token { class, start: start as u32, end: end as u32 });
                    end
                }
            };
            if self.open_lists.is_empty() && !self.tokens.is_empty() {
                self.position = next;
                return Ok(Some(Sexp { lexer: self, index: 0 }));
            }
        }
    }

    /// The first position from `start` on whose byte is not `skipped`.
    fn skip(&self, start: usize, skipped: impl Fn(u8) -> bool) -> usize {
        start + self.text.as_bytes()[start..].iter().take_while(|&&byte| skipped(byte)).count()
    }

    /// The class and the end of the token that begins at `start` with the byte `first`.
    fn atom(&self, start: usize, first: u8) -> Result<(Class, usize)> {
        let past = |from: usize, closing: char| {
            let length =
                self.text[from..].find(closing).ok_or_else(|| format!("this {closing} is never closed"));
            length.map(|length| from + length + 1)
        };
        if first == b'|' {
            let end = past(start + 1, '|')?;
            // Some solvers read on past such a bar, so the text would have two meanings.
            ensure!(!self.text[..end].ends_with("\\|"), "a quoted symbol ends in a backslash");
            return Ok((Class::Quoted, end));
        }
        if first == b'"' {
            let mut end = past(start + 1, '"')?;
            while self.text[end..].starts_with('"') {
                end = past(end + 1, '"')?;
            }
            return Ok((Class::String, end));
        }
        let mut end = self.skip(start + 1, |byte| IN_SYMBOL[usize::from(byte)]);
        if self.text.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
            end = self.skip(end, is_in_symbol);
            if let Some(character) = self.text[start..end].chars().find(|&found| is_deceptive(found)) {
                bail!("the character U+{:04X} has no place here", u32::from(character));
            }
        }
        let word = &self.text[start..end];
        let class = match first {
            b':' => Class::Keyword,
            b'#' if word.strip_prefix("#b").is_some_and(|rest| is_digits(rest, 2)) => Class::Bits,
            b'#' if word.strip_prefix("#x").is_some_and(|rest| is_digits(rest, 16)) => Class::Bits,
            b'0'..=b'9' if is_digits(word, 10) => Class::Numeral,
            b'0'..=b'9' if is_number(word) => Class::Decimal,
            _ if is_reserved(word) => Class::Reserved,
            _ if is_in_symbol(first) && !first.is_ascii_digit() => Class::Symbol,
            _ => bail!("`{word}` is not a token of SMT-LIB"),
        };
        Ok((class, end))
    }
}

impl<'t, 'a> Sexp<'t, 'a> {
    fn token(self) -> &'t Token {
        &self.lexer.tokens[self.index as usize]
    }

    pub fn class(self) -> Class {
        self.token().class
    }

    pub fn position(self) -> usize {
        self.token().start as usize
    }

    /// The token as it is written; for a list, its first parenthesis.
    #[inline(always)]
    pub fn text(self) -> &'a str {
        if self.class() == Class::List {
            "("
        } else {
            &self.lexer.text[self.position()..self.token().end as usize]
        }
    }

    #[inline(always)]
    pub fn symbol(self) -> Result<&'a str> {
        let text = self.text();
        match self.class() {
            Class::Symbol => Ok(text),
            Class::Quoted => Ok(&text[1..text.len() - 1]),
            _ => bail!("expected a symbol, found `{text}`"),
        }
    }

    pub fn numeral(self) -> Result<u32> {
        ensure!(self.class() == Class::Numeral, "expected a numeral, found `{}`", self.text());
        Ok(self
            .text()
            .parse()
            .map_err(|_| "past the limit of 32 bits for an index, an arity or a scope count")?)
    }

    #[inline]
    pub fn items(self) -> Result<Items<'t, 'a>> {
        ensure!(self.class() == Class::List, "expected a list, found `{}`", self.text());
        Ok(Items { lexer: self.lexer, next: self.index + 1, end: self.token().end })
    }

    /// The other items, if this is a list that begins with the reserved `word`.
    #[inline]
    pub fn after(self, word: &str) -> Option<Items<'t, 'a>> {
        let mut items = (self.class() == Class::List).then(|| self.items())?.ok()?;
        (items.next()?.text() == word).then_some(items)
    }
}

impl<'t, 'a> Items<'t, 'a> {
    pub fn expect(&mut self) -> Result<Sexp<'t, 'a>> {
        Ok(self.next().ok_or("a list has too few items")?)
    }

    pub fn exactly<const N: usize>(mut self) -> Result<[Sexp<'t, 'a>; N]> {
        let mut items = [Sexp { lexer: self.lexer, index: 0 }; N];
        for item in &mut items {
            *item = self.expect()?;
        }
        ensure!(self.next().is_none(), "a list has too many items");
        Ok(items)
    }
}

impl<'t, 'a> Iterator for Items<'t, 'a> {
    type Item = Sexp<'t, 'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = (self.next < self.end).then_some(Sexp { lexer: self.lexer, index: self.next })?;
        self.next = if item.class() == Class::List { item.token().end } else { self.next + 1 };
        Some(item)
    }
}
