//! The assertions that a refutation takes for granted, as SMT-LIB text.

use acx_check::format::{Claim, Head, Language, Number, SortId, Step, TermId};
use num_bigint::BigInt;
use num_traits::Signed;

use crate::random::DATATYPES;

/// `None` if the claim is damaged, or uses a term that has no text.
pub fn assertions(claim: &Claim) -> Option<String> {
    let Claim::Unsat(derivation) = claim else { return None };
    let asserted = derivation
        .steps
        .iter()
        .filter_map(|step| if let Step::Assert { term } = step { Some(*term) } else { None });
    asserted.map(|term| Some(format!("(assert {})\n", text(&derivation.language, term)?))).collect()
}

fn text(language: &Language, id: TermId) -> Option<String> {
    let (head, arguments) =
        language.terms().nth(id as usize).filter(|term| term.1.iter().all(|&argument| argument < id))?;
    let head = head_text(language, language.heads.get(head as usize)?)?;
    let arguments = arguments.iter().map(|&argument| text(language, argument)).collect::<Option<Vec<_>>>()?;
    Some(application(head, arguments))
}

fn head_text(language: &Language, head: &Head) -> Option<String> {
    let constructor = |sort: u32, place: u32| {
        let name = &language.sorts.get(sort as usize)?.name;
        let datatype = DATATYPES.concat().into_iter().find(|sort| sort.to_string() == *name)?;
        datatype.constructors().get(place as usize)
    };
    let word = match head {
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
        Head::Int(value) => return Some(number_text(value, "")),
        Head::Real(value) => return Some(number_text(value, ".0")),
        Head::Standard { name, range, .. } if name == "const" || name.ends_with(".empty") => {
            return Some(format!("(as {name} {})", sort_text(language, *range)?));
        }
        Head::Function { name, .. } | Head::Standard { name, .. } => name,
        &Head::Constructor { datatype, constructor: place } => constructor(datatype, place)?.0,
        &Head::Tester { datatype, constructor: place } => constructor(datatype, place)?.1,
        &Head::Selector { datatype, constructor: place, field } => {
            constructor(datatype, place)?.2.get(field as usize)?.0
        }
        _ => return None,
    };
    Some(word.into())
}

fn sort_text(language: &Language, id: SortId) -> Option<String> {
    let sort = language
        .sorts
        .get(id as usize)
        .filter(|sort| sort.arguments.iter().all(|&argument| argument < id))?;
    let arguments = sort.arguments.iter().map(|&argument| sort_text(language, argument));
    Some(application(sort.name.clone(), arguments.collect::<Option<_>>()?))
}

fn application(head: String, arguments: Vec<String>) -> String {
    if arguments.is_empty() { head } else { format!("({head} {})", arguments.join(" ")) }
}

fn number_text(number: &Number, point: &str) -> String {
    let signed =
        |it: BigInt| if it.is_negative() { format!("(- {}{point})", -it) } else { format!("{it}{point}") };
    match number {
        Number::Small(value) => signed((*value).into()),
        Number::Fraction { numerator, denominator } => {
            let [above, below] =
                [numerator, denominator].map(|bytes| signed(BigInt::from_signed_bytes_le(bytes)));
            if below == "1" { above } else { format!("(/ {above} {below})") }
        }
    }
}
