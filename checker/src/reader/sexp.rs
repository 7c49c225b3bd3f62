//! The tokens of a text. Terms are read from these one by one, and all else from small trees of them.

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

/// An atom, or the parenthesis that opens a list.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub class: Class,
    pub position: u32,
    pub text: &'a str,
}

/// A place in the text, inside so many lists. After an error, `position` is its place.
#[derive(Clone, Copy, Default)]
pub struct Lexer<'a> {
    text: &'a str,
    pub position: usize,
    depth: usize,
}

/// A token, and the number of nodes that it makes together with its items, which follow it.
type Node<'a> = (Token<'a>, u32);

pub struct Tree<'a>(Vec<Node<'a>>);

#[derive(Clone, Copy)]
pub struct Sexp<'t, 'a>(&'t [Node<'a>]);

/// What is left of a list.
#[derive(Clone)]
pub struct Items<'t, 'a>(&'t [Node<'a>]);

const TOO_FEW: &str = "a list has too few items";
const TOO_MANY: &str = "a list has too many items";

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
        Self { text, position: 0, depth: 0 }
    }

    /// Another place in this text, outside any list.
    pub fn at(self, position: usize) -> Self {
        Self { position, depth: 0, ..self }
    }

    /// Skips white space and comments, and gives the next byte.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.position)? {
                b' ' | b'\t' | b'\n' | b'\r' | 0x0c => self.position += 1,
                b';' => self.position = self.skip(self.position, |byte| byte != b'\n' && byte != b'\r'),
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    pub fn token(&mut self) -> Result<Token<'a>> {
        let (first, position) = (self.peek(), self.position);
        let (class, end) = match first {
            Some(b'(') => {
                self.depth += 1;
                limits::NESTING.check(self.depth)?;
                (Class::List, position + 1)
            }
            Some(b')') if self.depth == 0 => bail!("this parenthesis closes nothing"),
            Some(b')') | None => bail!("{TOO_FEW}"),
            Some(quote @ (b'|' | b'"')) => self.quoted(quote)?,
            Some(first) => self.word(first)?,
        };
        self.position = end;
        Ok(Token { class, position: position as u32, text: &self.text[position..end] })
    }

    /// Goes back to a token, which must be the last one read, or open the current list.
    pub fn unread(&mut self, token: Token) {
        self.position = token.position as usize;
        self.depth -= usize::from(token.class == Class::List);
    }

    /// Leaves the current list if it ends here, and says whether it does.
    #[inline(always)]
    pub fn closes(&mut self) -> bool {
        let closes = self.peek() == Some(b')') && self.depth > 0;
        if closes {
            (self.position, self.depth) = (self.position + 1, self.depth - 1);
        }
        closes
    }

    pub fn open(&mut self) -> Result<()> {
        self.token()?.expect_list()
    }

    #[inline(always)]
    pub fn close(&mut self) -> Result<()> {
        ensure!(self.closes(), "{TOO_MANY}");
        Ok(())
    }

    /// The next S-expression, whole.
    pub fn tree(&mut self) -> Result<Tree<'a>> {
        let (mut nodes, mut open_lists) = (Vec::<Node>::with_capacity(16), Vec::<usize>::new());
        while nodes.is_empty() || !open_lists.is_empty() {
            if let Some(list) = open_lists.pop_if(|_| self.closes()) {
                nodes[list].1 = (nodes.len() - list) as u32;
            } else if let (None, Some((root, _))) = (self.peek(), nodes.first()) {
                self.position = root.position as usize;
                bail!("this parenthesis is never closed");
            } else {
                let token = self.token()?;
                open_lists.extend((token.class == Class::List).then_some(nodes.len()));
                nodes.push((token, 1));
            }
        }
        Ok(Tree(nodes))
    }

    /// The first position from `start` on whose byte is not `skipped`.
    fn skip(&self, start: usize, skipped: impl Fn(u8) -> bool) -> usize {
        start + self.text.as_bytes()[start..].iter().take_while(|&&byte| skipped(byte)).count()
    }

    /// The class and the end of the token that begins at `position` with a bar or a quotation mark.
    fn quoted(&self, quote: u8) -> Result<(Class, usize)> {
        let (quote, mut end) = (char::from(quote), self.position);
        // Two quotation marks in a row stand for one.
        while end == self.position || (quote == '"' && self.text[end..].starts_with('"')) {
            end += 2 + self.text[end + 1..]
                .find(quote)
                .ok_or_else(|| format!("this {quote} is never closed"))?;
        }
        // Some solvers read on past such a bar, so the text would have two meanings.
        ensure!(!self.text[..end].ends_with("\\|"), "a quoted symbol ends in a backslash");
        Ok((if quote == '|' { Class::Quoted } else { Class::String }, end))
    }

    /// Likewise for any other atom, whose first byte is given.
    #[inline(always)]
    fn word(&self, first: u8) -> Result<(Class, usize)> {
        let start = self.position;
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

impl<'a> Token<'a> {
    #[inline]
    pub fn symbol(self) -> Result<&'a str> {
        match self.class {
            Class::Symbol => Ok(self.text),
            Class::Quoted => Ok(&self.text[1..self.text.len() - 1]),
            _ => bail!("expected a symbol, found `{}`", self.text),
        }
    }

    fn expect_list(self) -> Result<()> {
        ensure!(self.class == Class::List, "expected a list, found `{}`", self.text);
        Ok(())
    }
}

impl<'a> Tree<'a> {
    pub fn root(&self) -> Sexp<'_, 'a> {
        Sexp(&self.0)
    }
}

impl<'t, 'a> Sexp<'t, 'a> {
    fn token(self) -> Token<'a> {
        self.0[0].0
    }

    pub fn class(self) -> Class {
        self.token().class
    }

    pub fn position(self) -> usize {
        self.token().position as usize
    }

    /// The token as it is written; for a list, its first parenthesis.
    pub fn text(self) -> &'a str {
        self.token().text
    }

    pub fn symbol(self) -> Result<&'a str> {
        self.token().symbol()
    }

    pub fn numeral(self) -> Result<u32> {
        ensure!(self.class() == Class::Numeral, "expected a numeral, found `{}`", self.text());
        let numeral = self.text().parse().ok();
        Ok(numeral.ok_or("past the limit of 32 bits for an index, an arity or a scope count")?)
    }

    pub fn items(self) -> Result<Items<'t, 'a>> {
        self.token().expect_list().map(|()| Items(&self.0[1..]))
    }

    /// The other items, if this is a list that begins with the reserved `word`.
    pub fn after(self, word: &str) -> Option<Items<'t, 'a>> {
        let mut items = Items(&self.0[1..]);
        (items.next()?.text() == word).then_some(items)
    }
}

impl<'t, 'a> Items<'t, 'a> {
    pub fn expect(&mut self) -> Result<Sexp<'t, 'a>> {
        Ok(self.next().ok_or(TOO_FEW)?)
    }

    pub fn exactly<const N: usize>(mut self) -> Result<[Sexp<'t, 'a>; N]> {
        let mut items = [Sexp(&[]); N];
        for item in &mut items {
            *item = self.expect()?;
        }
        ensure!(self.next().is_none(), "{TOO_MANY}");
        Ok(items)
    }
}

impl<'t, 'a> Iterator for Items<'t, 'a> {
    type Item = Sexp<'t, 'a>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.split_off(..self.0.first()?.1 as usize).map(Sexp)
    }
}
