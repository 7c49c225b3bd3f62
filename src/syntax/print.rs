//! Sorts, symbols and terms in SMT-LIB syntax.

use std::borrow::Cow;

use num_traits::{One, Signed};

use super::characters::{is_active, is_in_symbol};
use super::reserved::is_reserved;
use crate::term::{LawTable, Op, Rational, Role, SortId, SymbolId, TermId, Terms};

/// A name, in bars unless it is a simple symbol with nothing but letters and digits outside ASCII.
pub fn symbol_text(name: &str) -> Cow<'_, str> {
    let is_plain = |next: char| is_in_symbol(next) && (next.is_ascii() || next.is_alphanumeric());
    let is_simple = name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_plain);
    if is_simple && !is_reserved(name) { name.into() } else { format!("|{name}|").into() }
}

/// The text with `\u{a}` and the like for the characters that could act on a terminal or forge a line.
pub fn one_line(text: String) -> String {
    match escaped(&text, is_active, char::escape_unicode) {
        Cow::Owned(line) => line,
        Cow::Borrowed(_) => text,
    }
}

/// The text with `escape` applied to each character that needs it.
pub fn escaped<E: ToString>(
    text: &str,
    needs_escape: impl Fn(char) -> bool,
    escape: fn(char) -> E,
) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return text.into();
    }
    text.chars().map(|it| if needs_escape(it) { escape(it).to_string() } else { it.to_string() }).collect()
}

/// `3` or `(- 3)` for an `Int`, and `3.0` or `(- (/ 1.0 3.0))` for a `Real`.
pub fn number_text(value: &Rational, sort: SortId) -> String {
    let size = value.to_big().abs();
    let text = match (size.denom().is_one(), sort) {
        (true, SortId::INT) => size.numer().to_string(),
        (true, _) => format!("{}.0", size.numer()),
        (false, _) => format!("(/ {}.0 {}.0)", size.numer(), size.denom()),
    };
    if value.is_negative() { format!("(- {text})") } else { text }
}

const LONGEST_LAST_WORD: usize = 80;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    terms: &'a Terms,
    laws: Option<&'a LawTable>,
    limit: usize,
    name_prefix: &'a str,
    variable_prefix: &'a str,
    named_witnesses: &'a [TermId],
}

enum Piece {
    /// A term after a space, with the number of variables bound around it.
    Term(TermId, u32),
    /// The same, as a factor of a product that is printed flat.
    Factor(TermId, u32, SymbolId),
    Close,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            terms,
            laws: None,
            limit: 1 << 28,
            name_prefix: "@k",
            variable_prefix: "?x",
            named_witnesses: &[],
        }
    }

    /// Prints nested applications of an associative symbol as one.
    pub fn flat(self, laws: &'a LawTable) -> Self {
        Self { laws: Some(laws), ..self }
    }

    /// Cuts a text off with `...` after about so many bytes. Terms are shared, so the text of one can
    /// be exponentially long. The default is 256 MiB.
    pub fn at_most(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// `Op::Name(n)` is printed as this prefix and `n`. The default is `@k`.
    pub fn names(self, name_prefix: &'a str) -> Self {
        Self { name_prefix, ..self }
    }

    /// A bound variable is printed as this prefix and its depth. The default is `?x`.
    pub fn variables(self, variable_prefix: &'a str) -> Self {
        Self { variable_prefix, ..self }
    }

    /// These witnesses are printed as `@w` and their places from 1, and without their quantifiers.
    pub fn witnesses(self, named_witnesses: &'a [TermId]) -> Self {
        Self { named_witnesses, ..self }
    }

    /// Ends a text that is not whole, or whose last word goes far past the limit.
    fn cut(&self, text: Result<String, String>) -> String {
        let longest = self.limit.saturating_add(LONGEST_LAST_WORD);
        match text {
            Ok(whole) if whole.len() <= longest => whole,
            Ok(text) | Err(text) => {
                let end = (0..=longest.min(text.len())).rfind(|&end| text.is_char_boundary(end));
                format!("{} ...", &text[..end.unwrap_or(0)])
            }
        }
    }

    pub fn sort(&self, sort: SortId) -> String {
        let (mut text, mut stack) = (String::new(), vec![Some(sort)]);
        while let Some(piece) = stack.pop() {
            if text.len() > self.limit {
                return self.cut(Err(text));
            }
            let Some(sort) = piece.map(|sort| self.terms.signature.sort(sort)) else {
                text.push(')');
                continue;
            };
            if !text.is_empty() {
                text.push(' ');
            }
            if !sort.arguments.is_empty() {
                text.push('(');
                stack.push(None);
                stack.extend(sort.arguments.iter().rev().copied().map(Some));
            }
            text += &indexed(symbol_text(&sort.name), &sort.indices);
        }
        self.cut(Ok(text))
    }

    /// The symbol as the head of an application.
    pub fn symbol(&self, symbol: SymbolId) -> String {
        self.head(symbol).into_owned()
    }

    fn head(&self, symbol: SymbolId) -> Cow<'a, str> {
        let symbol = self.terms.signature.symbol(symbol);
        match &symbol.role {
            Role::Interpreted(_) | Role::Foreign { .. }
                if matches!(
                    &*symbol.name,
                    "const" | "set.empty" | "set.universe" | "bag.empty" | "seq.empty"
                ) =>
            {
                format!("(as {} {})", symbol.name, self.sort(symbol.typings[0].range)).into()
            }
            Role::Foreign { indices } if &*symbol.name == "char" && indices.len() == 1 => {
                format!("(_ char #x{:X})", indices[0]).into()
            }
            Role::Foreign { indices } => indexed(Cow::Borrowed(&symbol.name), indices),
            Role::Interpreted(_) => Cow::Borrowed(&symbol.name),
            Role::Tester { .. } => format!("(_ is {})", symbol_text(&symbol.name)).into(),
            _ => symbol_text(&symbol.name),
        }
    }

    /// The term's text, cut off if it is past the limit.
    pub fn term(&self, term: TermId) -> String {
        self.cut(self.whole_term(term))
    }

    /// The term's text, or as the error its start if it is past the limit.
    pub fn whole_term(&self, term: TermId) -> Result<String, String> {
        let mut text = String::new();
        let mut stack = vec![Piece::Term(term, self.terms.free_variables(term))];
        while let Some(piece) = stack.pop() {
            if text.len() > self.limit {
                return Err(text);
            }
            match piece {
                Piece::Close => text.push(')'),
                Piece::Factor(term, depth, symbol) if self.terms.op(term) == Op::Apply(symbol) => {
                    self.push_arguments(term, depth, &mut stack);
                }
                Piece::Term(term, depth) | Piece::Factor(term, depth, _) => {
                    if !text.is_empty() {
                        text.push(' ');
                    }
                    if let Some(place) = self.named_witnesses.iter().position(|&witness| witness == term) {
                        text += &format!("@w{}", place + 1);
                        continue;
                    }
                    if !self.terms.arguments(term).is_empty() && !matches!(self.terms.op(term), Op::Name(_)) {
                        text.push('(');
                        stack.push(Piece::Close);
                        self.push_arguments(term, depth, &mut stack);
                    }
                    text += &self.operator(term, depth);
                }
            }
        }
        Ok(text)
    }

    fn push_arguments(&self, term: TermId, depth: u32, stack: &mut Vec<Piece>) {
        let depth = depth + self.terms.variables(term).len() as u32;
        let arguments = self.terms.arguments(term).iter().rev();
        match (self.terms.op(term), self.laws) {
            (Op::Apply(symbol), Some(laws)) if laws.of(symbol).associative => {
                stack.extend(arguments.map(|&factor| Piece::Factor(factor, depth, symbol)));
            }
            _ => stack.extend(arguments.map(|&argument| Piece::Term(argument, depth))),
        }
    }

    fn operator(&self, term: TermId, depth: u32) -> Cow<'a, str> {
        let is_leaf = self.terms.arguments(term).is_empty();
        match self.terms.op(term) {
            Op::True => "true".into(),
            Op::False => "false".into(),
            Op::Not => "not".into(),
            Op::And => if is_leaf { "true" } else { "and" }.into(),
            Op::Or => if is_leaf { "false" } else { "or" }.into(),
            Op::Iff | Op::Equal => "=".into(),
            Op::Distinct => "distinct".into(),
            Op::Ite => "ite".into(),
            Op::Plus => "+".into(),
            Op::Minus => "-".into(),
            Op::Times => "*".into(),
            Op::Divide => "/".into(),
            Op::ToReal => "to_real".into(),
            Op::Number(_) => {
                let value = self.terms.as_number(term).unwrap_or(&Rational::ZERO);
                number_text(value, self.terms.sort(term)).into()
            }
            Op::Apply(symbol) => self.head(symbol),
            Op::Forall(_) => {
                let variables = (depth..).zip(self.terms.variables(term));
                let list: Vec<_> = variables
                    .map(|(at, &sort)| format!("({}{at} {})", self.variable_prefix, self.sort(sort)))
                    .collect();
                format!("forall ({})", list.join(" ")).into()
            }
            Op::Variable(index) => format!("{}{}", self.variable_prefix, depth - 1 - index).into(),
            Op::Local(number) => format!("?y{number}").into(),
            Op::Witness(variable) => format!("(_ witness {variable})").into(),
            Op::Name(number) => format!("{}{number}", self.name_prefix).into(),
        }
    }
}

fn indexed<'a>(name: Cow<'a, str>, indices: &[u32]) -> Cow<'a, str> {
    if indices.is_empty() {
        return name;
    }
    let indices: Vec<_> = indices.iter().map(u32::to_string).collect();
    format!("(_ {name} {})", indices.join(" ")).into()
}
