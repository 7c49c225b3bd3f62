//! The checker's terms in SMT-LIB syntax, with names for long terms that occur several times.

use acx_check::format;
use acx_check::inspect::{self, Context, Head, Number, Sort, Term};
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::syntax::{number_text, symbol_text};
use crate::term::SortId;

/// About how many characters a term may have and still be written out each time.
const LONGEST_REPEATED: usize = 48;

/// Where the text of one term is cut off. Shared parts have names, so only open terms get that far.
const LONGEST_TERM: usize = 1 << 20;

pub struct TermPrinter<'c, 'a> {
    context: &'c Context<'a>,
    prefix: String,
    /// What each abbreviation, from 1, stands for. Each mentions only earlier ones.
    abbreviated: Vec<Term>,
    numbers: FxHashMap<Term, usize>,
}

pub fn rational(number: &Number) -> BigRational {
    let (numerator, denominator) = number.parts();
    BigRational::new_raw(numerator, denominator)
}

pub fn number(listed: &format::Number) -> BigRational {
    Number::decode(listed).as_ref().map(rational).unwrap_or_default()
}

impl<'c, 'a> TermPrinter<'c, 'a> {
    /// `shown` has each occurrence of a term. Witnesses are always named, as they have no text of their own.
    pub fn new(context: &'c Context<'a>, prefix: String, mut shown: Vec<Term>) -> Self {
        let (terms, mut is_shared) = (&context.terms, FxHashMap::<Term, bool>::default());
        while let Some(term) = shown.pop() {
            if !*is_shared.entry(term).and_modify(|is_shared| *is_shared = true).or_default() {
                shown.extend(parts(context, term));
            }
        }
        let mut inner_first = Vec::from_iter(is_shared);
        inner_first.sort_unstable();
        let mut printer = Self { context, prefix, abbreviated: vec![], numbers: FxHashMap::default() };
        let mut lengths = FxHashMap::<Term, usize>::default();
        for (term, is_shared) in inner_first {
            let parts = parts(context, term);
            let own = printer.operator(term, 0).len() + if parts.is_empty() { 1 } else { 3 };
            let length = parts.iter().fold(own, |sum, part| sum.saturating_add(lengths[part]));
            let is_long = length > LONGEST_REPEATED && !parts.is_empty() && terms.is_closed(term);
            let is_named = (is_shared && is_long) || matches!(terms.head(term), Head::Witness(_));
            if is_named {
                printer.abbreviated.push(term);
                printer.numbers.insert(term, printer.abbreviated.len());
            }
            lengths.insert(term, if is_named { "@t10 ".len() } else { length });
        }
        printer
    }

    pub fn legend(&self) -> impl Iterator<Item = [String; 2]> {
        let entry = |(number, &term)| [format!("{}{number}", self.prefix), self.write(term, true)];
        (1..).zip(&self.abbreviated).map(entry)
    }

    /// The text of a closed term.
    pub fn term(&self, term: Term) -> String {
        self.write(term, false)
    }

    fn write(&self, root: Term, opens_root: bool) -> String {
        let Context { terms, laws, .. } = self.context;
        // A term with the number of variables bound around it and the head above it, or a closing parenthesis.
        let (mut text, mut stack) = (String::new(), vec![Some((root, 0, None))]);
        while let Some(piece) = stack.pop() {
            if text.len() > LONGEST_TERM {
                return text + " ...";
            }
            let Some((term, depth, above)) = piece else {
                text.push(')');
                continue;
            };
            let space = if above.is_some() { " " } else { "" };
            if let Some(number) = self.numbers.get(&term).filter(|_| above.is_some() || !opens_root) {
                text += &format!("{space}{}{number}", self.prefix);
                continue;
            }
            let (head, parts) = (terms.head(term), parts(self.context, term));
            if above != Some(head) || laws.monoid(head).is_none() {
                text.extend([space, if parts.is_empty() { "" } else { "(" }, &self.operator(term, depth)]);
                stack.extend((!parts.is_empty()).then_some(None));
            }
            let depth = depth + terms.as_forall(term).map_or(0, |(variables, _)| variables.len());
            stack.extend(parts.iter().rev().map(|&part| Some((part, depth, Some(head)))));
        }
        text
    }

    fn operator(&self, term: Term, depth: usize) -> String {
        let terms = &self.context.terms;
        if let Some(number) = terms.as_number(term) {
            let sort = if terms.kind(term) == Sort::INT { SortId::INT } else { SortId::REAL };
            return number_text(&rational(number).into(), sort);
        }
        if let Some((variables, _)) = terms.as_forall(term) {
            let list = (depth..)
                .zip(variables)
                .map(|(at, &sort)| format!("(?x{at} {})", sort_text(self.context, sort)));
            return format!("forall ({})", list.collect::<Vec<_>>().join(" "));
        }
        match terms.view(term) {
            (Head::And, []) => "true".into(),
            (Head::Or, []) => "false".into(),
            (Head::Variable(index, _), _) => format!("?x{}", depth.saturating_sub(1 + index as usize)),
            (head, _) => head_text(self.context, head),
        }
    }
}

/// A `Name` is written as a constant.
fn parts<'c>(context: &'c Context, term: Term) -> &'c [Term] {
    match context.terms.view(term) {
        (Head::Name(_), _) => &[],
        (_, arguments) => arguments,
    }
}

/// A head that needs no term to be written.
pub fn head_text(context: &Context, head: Head) -> String {
    let (terms, sorts) = (&context.terms, &context.terms.signature.sorts);
    let constructor = |of| sorts.declaration(of).map_or("?".into(), |declared| symbol_text(declared.name));
    match head {
        Head::True => "true",
        Head::False => "false",
        Head::Not => "not",
        Head::And => "and",
        Head::Or => "or",
        Head::Iff | Head::Equal => "=",
        Head::Distinct => "distinct",
        Head::Ite => "ite",
        Head::Plus => "+",
        Head::Minus => "-",
        Head::Times => "*",
        Head::Divide => "/",
        Head::ToReal => "to_real",
        Head::Function(symbol) => return symbol_text(terms.signature.typing(symbol).name).into(),
        Head::Name(spelling) | Head::Free(spelling, _) => {
            return symbol_text(&terms.spellings[spelling].0).into();
        }
        Head::Standard(spelling, range) => {
            return match &terms.spellings[spelling] {
                (name, _) if name == "const" || name.ends_with(".empty") || name.ends_with(".universe") => {
                    format!("(as {name} {})", sort_text(context, range))
                }
                (name, code) if name == "char" && code.len() == 1 => format!("(_ char #x{:X})", code[0]),
                (name, indices) => indexed(name, indices),
            };
        }
        Head::Constructor(of) => return constructor(of).into(),
        Head::Tester(of) => return format!("(_ is {})", constructor(of)),
        Head::Selector(of, field) => {
            let selector =
                sorts.declaration(of).ok().and_then(|declared| declared.selectors.get(field as usize));
            return symbol_text(selector.unwrap_or(&"?")).into();
        }
        Head::Witness(variable) => return format!("(_ witness {variable})"),
        _ => "?",
    }
    .into()
}

/// Recurses no deeper than the checker's limit on the nesting of sorts.
pub fn sort_text(context: &Context, sort: Sort) -> String {
    let sorts = &context.terms.signature.sorts;
    let (name, indices) = inspect::sort_name(sorts, sort);
    let name = indexed(&symbol_text(&name), &indices);
    let arguments =
        Vec::from_iter(sorts.arguments(sort).iter().map(|&argument| sort_text(context, argument)));
    if arguments.is_empty() { name } else { format!("({name} {})", arguments.join(" ")) }
}

fn indexed(name: &str, indices: &[u32]) -> String {
    let indices = Vec::from_iter(indices.iter().map(u32::to_string));
    if indices.is_empty() { name.into() } else { format!("(_ {name} {})", indices.join(" ")) }
}
