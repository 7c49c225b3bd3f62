//! The text of `--rules`.
//!
//! Each function gives `None` once the text is too long, or could be read as another term.

use std::ops::Range;
use std::sync::LazyLock;

use num_traits::{One, Signed};

use super::{Alphabet, Rule};
use crate::kernel::context::Context;
use crate::kernel::number::Number;
use crate::kernel::signature::{Meaning, Typing};
use crate::kernel::sort::{Constructor, ConstructorDeclaration, Family, Sort};
use crate::kernel::table::{Map, Set};
use crate::kernel::term::{Head, Term};
use crate::kernel::work;
use crate::reader::{is_reserved, is_simple_symbol};

const LONGEST_TEXT: usize = 64 << 20;

/// The reserved words that the reader lets pass as symbols.
const OTHER_RESERVED: &str = "BINARY DECIMAL HEXADECIMAL NUMERAL STRING assert check-sat check-sat-assuming \
    declare-const declare-datatype declare-datatypes declare-fun declare-sort define-fun define-fun-rec \
    define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model get-option get-proof \
    get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions set-info set-logic set-option";

pub(super) fn text(
    context: &Context,
    names: &[Term],
    rules: &[Rule],
    alphabets: &Map<Head, Alphabet>,
) -> Option<String> {
    let mut printer = Printer {
        context,
        text: String::new(),
        written: Map::default(),
        has_instance: false,
        depends_on_instance: false,
    };
    names.iter().try_for_each(|&name| printer.legend(name))?;
    for rule in rules {
        for (side, end) in [" -> ", "\n"].into_iter().enumerate() {
            match *rule {
                Rule::Terms(left, right) => printer.term([left, right][side])?,
                Rule::Products(monoid, ref sides) => {
                    let alphabet = &alphabets[&monoid.symbol];
                    let product = alphabet.number(monoid, &sides[side]).ok()?;
                    let factors = product
                        .iter()
                        .map(|&(generator, count)| (alphabet.factors[generator as usize], count));
                    printer.product(monoid.symbol, &Vec::from_iter(factors), alphabet.unit)?;
                }
            }
            printer.write(end)?;
        }
    }
    (!(printer.has_instance && printer.depends_on_instance)).then_some(printer.text)
}

struct Printer<'p, 'a> {
    context: &'p Context<'a>,
    text: String,
    /// Where in the text a term has been written before.
    written: Map<Term, Range<usize>>,
    /// Whether a constructor was printed whose datatype has parameters. The text does not say which they are.
    has_instance: bool,
    /// Whether an overloaded name was printed whose meaning could depend on them.
    depends_on_instance: bool,
}

impl<'p, 'a> Printer<'p, 'a> {
    fn write(&mut self, text: &str) -> Option<()> {
        work::spend(2 * text.len()).ok()?;
        self.text.push_str(text);
        (self.text.len() <= LONGEST_TEXT).then_some(())
    }

    /// The line that says what a `Name` stands for.
    fn legend(&mut self, name: Term) -> Option<()> {
        let meaning = *self.context.terms.arguments(name).first()?;
        self.write("; ")?;
        self.term(name)?;
        self.write(" stands for ")?;
        self.term(meaning)?;
        let is_parameter = matches!(self.context.terms.head(meaning), Head::Plus | Head::Minus | Head::Times);
        self.write(if is_parameter { ", a parameter for Int\n" } else { "\n" })
    }

    fn product(&mut self, symbol: Head, factors: &[(Term, u64)], unit: Option<Term>) -> Option<()> {
        match *factors {
            [] => return self.term(unit?),
            [(factor, 1)] => return self.term(factor),
            [(_, 2)] | [(_, 1), (_, 1)] => {}
            _ => self.allow_flat(symbol)?,
        }
        self.write("(")?;
        self.head(symbol)?;
        for &(factor, count) in factors {
            for _ in 0..count {
                self.write(" ")?;
                self.term(factor)?;
            }
        }
        self.write(")")
    }

    fn term(&mut self, root: Term) -> Option<()> {
        if let Some(earlier) = self.written.get(&root) {
            work::spend(2 * earlier.len()).ok()?;
            self.text.extend_from_within(earlier.clone());
            return self.write("");
        }
        // Each term is listed with the head above it; `None` closes a parenthesis.
        let (start, mut pending) = (self.text.len(), vec![Some((root, None))]);
        while let Some(item) = pending.pop() {
            let Some((term, above)) = item else {
                self.write(")")?;
                continue;
            };
            let (head, arguments) = self.context.terms.view(term);
            let is_leaf = arguments.is_empty() || matches!(head, Head::Name(_));
            if let Some(monoid) = self.context.laws.monoid(head).filter(|_| above == Some(head)) {
                self.allow_flat(monoid.symbol)?;
            } else {
                self.write(if above.is_some() { " " } else { "" })?;
                self.write(if is_leaf { "" } else { "(" })?;
                match self.context.terms.as_number(term) {
                    Some(number) => self.write(&self.spell(number, self.context.terms.kind(term))?)?,
                    None => self.head(head)?,
                }
                pending.extend((!is_leaf).then_some(None));
            }
            if !is_leaf {
                pending.extend(arguments.iter().rev().map(|&argument| Some((argument, Some(head)))));
            }
        }
        self.written.insert(root, start..self.text.len());
        Some(())
    }

    fn head(&mut self, head: Head) -> Option<()> {
        let terms = &self.context.terms;
        let has_parameters = |sort| !terms.signature.sorts.arguments(sort).is_empty();
        let name = match head {
            Head::Plus => self.operator("+")?,
            Head::Minus => self.operator("-")?,
            Head::Times => self.operator("*")?,
            Head::Divide => self.operator("/")?,
            Head::ToReal => self.operator("to_real")?,
            Head::Function(symbol) => {
                let Typing { name, domain, .. } = terms.signature.typing(symbol);
                for other in terms.signature.typings_named(name) {
                    if terms.signature.symbol_of(other) != symbol {
                        // Only `as` would tell the two apart.
                        (!terms.signature.sorts.same_kinds(domain, &terms.signature.typing(other).domain))
                            .then_some(())?;
                        self.depends_on_instance |= domain.iter().copied().any(has_parameters);
                    }
                }
                name
            }
            Head::Name(spelling) => &terms.spellings[spelling].0,
            Head::Constructor(of) => {
                self.has_instance |= has_parameters(of.sort);
                self.declaration(of)?.name
            }
            Head::Selector(of, field) => self.declaration(of)?.selectors[field as usize],
            _ => return None,
        };
        self.write(&spelling(name)?)
    }

    /// The names of a constructor and its selectors, unless their scope has ended.
    fn declaration(&self, of: Constructor) -> Option<&'p ConstructorDeclaration<'a>> {
        let signature = &self.context.terms.signature;
        let declaration = signature.sorts.declaration(of).ok()?;
        let Meaning::Constructor { datatype, .. } = signature.names.get(declaration.name)? else {
            return None;
        };
        (signature.sorts.family(of.sort) == Family::Datatype(datatype)).then_some(declaration)
    }

    /// The name of an arithmetic operator, unless a symbol of the problem could be meant by it.
    fn operator(&self, name: &'static str) -> Option<&'static str> {
        let signature = &self.context.terms.signature;
        let is_declared = matches!(signature.names.get(name), None | Some(Meaning::Declared(_)));
        let takes_numbers = |typing| signature.typing(typing).domain.iter().all(|sort| sort.is_numeric());
        (is_declared && !signature.typings_named(name).any(takes_numbers)).then_some(name)
    }

    /// A flat product of three or more factors must not pass for another symbol of that name.
    fn allow_flat(&self, symbol: Head) -> Option<()> {
        let Head::Function(symbol) = symbol else { return None };
        let signature = &self.context.terms.signature;
        let mut typings = signature.typings_named(signature.typing(symbol).name);
        typings.all(|typing| signature.typing(typing).domain.len() <= 2).then_some(())
    }

    fn spell(&self, number: &Number, sort: Sort) -> Option<String> {
        work::spend(number.words().saturating_pow(2)).ok()?;
        let (numerator, denominator) = number.parts();
        let magnitude = match numerator.abs() {
            whole if sort == Sort::INT => whole.to_string(),
            whole if denominator.is_one() => format!("{whole}.0"),
            above => format!("({} {above}.0 {denominator}.0)", self.operator("/")?),
        };
        Some(if numerator.is_negative() {
            format!("({} {magnitude})", self.operator("-")?)
        } else {
            magnitude
        })
    }
}

fn spelling(name: &str) -> Option<String> {
    static OTHERS: LazyLock<Set<&str>> = LazyLock::new(|| OTHER_RESERVED.split(' ').collect());
    let is_word = is_simple_symbol(name) && name.chars().all(|c| c.is_ascii() || c.is_alphanumeric());
    if is_word && !is_reserved(name) && !OTHERS.contains(name) {
        return Some(name.to_owned());
    }
    // These could act on the terminal, or forge a line.
    let is_active =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let escape = |c: char| if is_active(c) { c.escape_unicode().to_string() } else { c.to_string() };
    (!name.contains("\\u{")).then(|| format!("|{}|", String::from_iter(name.chars().map(escape))))
}
