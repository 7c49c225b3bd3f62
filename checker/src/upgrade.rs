//! Version 1 of the format, as the present one. Not trusted: what comes out is checked like any other claim.
//!
//! Only the types whose bytes have changed are repeated here. The others have gained variants at most.

use serde::Deserialize;

use crate::format::{
    self, Decoder, FormatError, Head, HeadId, Number, Precedence, Premise, Semigroup, Sort, Step, Table,
    TermId, ValueId,
};

#[derive(Deserialize)]
enum Claim {
    Unknown(#[serde(deserialize_with = "format::string")] String),
    Unsat(Derivation),
    Sat(Model),
    Convergent(System),
}

#[derive(Deserialize)]
struct Language {
    sorts: Vec<Sort>,
    heads: Vec<Head>,
    terms: Vec<Term>,
}

#[derive(Clone, Deserialize)]
struct Term {
    head: HeadId,
    arguments: Vec<TermId>,
}

#[derive(Deserialize)]
struct Derivation {
    language: Language,
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Model {
    language: Language,
    values: Vec<Value>,
    tables: Vec<Table>,
    semigroups: Vec<Semigroup>,
    witnesses: Vec<(TermId, ValueId)>,
}

#[derive(Deserialize)]
enum Value {
    Bool(bool),
    Number(Number),
    Element(u32),
    Record(Vec<ValueId>),
}

#[derive(Deserialize)]
struct System {
    derivation: Derivation,
    rules: Vec<Premise>,
    precedences: Vec<Precedence>,
    joins: Vec<(TermId, TermId)>,
}

impl Claim {
    fn language(&mut self) -> Option<&mut Language> {
        match self {
            Self::Unknown(_) => None,
            Self::Unsat(derivation) | Self::Convergent(System { derivation, .. }) => {
                Some(&mut derivation.language)
            }
            Self::Sat(model) => Some(&mut model.language),
        }
    }
}

/// Version 1 took a numeral for an `Int` in a logic of reals too. The reader can do the same, unless a
/// datatype has got its argument that way. This says whether one has.
pub fn needs_reals(certificate: &[u8]) -> bool {
    let Some(mut decoder) = Decoder::new(certificate).ok().filter(|it| it.version == 1) else { return false };
    let Ok((text, claims)) = decoder.next::<(&str, usize)>() else { return false };
    let code = text.lines().flat_map(|line| line.split(';').next());
    let mut words = code.flat_map(|line| line.split(['(', ')', ' ', '\t']));
    let has_integer_argument = |Language { sorts, .. }: &mut Language| {
        let mut arguments = sorts.iter().flat_map(|sort| &sort.arguments);
        arguments.any(|&argument| sorts.get(argument as usize).is_some_and(|sort| sort.name == "Int"))
    };
    let mut claims = (0..claims).map_while(|_| decoder.next::<Claim>().ok());
    text.contains("declare-datatype")
        && words.all(|word| word != "Int")
        && claims.any(|mut claim| claim.language().is_some_and(has_integer_argument))
        && ["LRA", "NRA", "RDL"].iter().any(|reals| text.contains(reals))
}

fn make_reals(Language { sorts, heads, terms }: &mut Language) {
    sorts.iter_mut().filter(|sort| sort.name == "Int").for_each(|sort| sort.name = "Real".into());
    for head in heads.iter_mut() {
        if let Head::Int(number) = head {
            *head = Head::Real(number.clone());
        }
    }
    for place in 0..terms.len() {
        let Term { head, arguments } = &terms[place];
        if let (Some(Head::ToReal), &[argument]) = (heads.get(*head as usize), &arguments[..])
            && let Some(converted) = terms.get(argument as usize)
        {
            terms[place] = converted.clone();
        }
    }
}

/// The next claim of a certificate of any version.
pub fn claim(decoder: &mut Decoder, makes_reals: bool) -> Result<format::Claim, FormatError> {
    if decoder.version > 1 {
        return decoder.next();
    }
    let mut old: Claim = decoder.next()?;
    old.language().into_iter().filter(|_| makes_reals).for_each(make_reals);
    Ok(match old {
        Claim::Unknown(reason) => format::Claim::Unknown { reason },
        Claim::Unsat(old) => format::Claim::Unsat(derivation(old)),
        Claim::Sat(old) => format::Claim::Sat(model(old)),
        Claim::Convergent(System { derivation: old, rules, precedences, joins }) => {
            format::Claim::Convergent(format::System {
                derivation: derivation(old),
                rules,
                precedences,
                joins,
            })
        }
    })
}

fn language(Language { sorts, heads, terms }: Language) -> format::Language {
    let mut language = format::Language { sorts, heads, ..format::Language::default() };
    terms.into_iter().for_each(|term| language.push_term(term.head, term.arguments.into_iter()));
    language
}

fn derivation(old: Derivation) -> format::Derivation {
    format::Derivation { language: language(old.language), steps: old.steps }
}

fn model(Model { language: old, values, tables, semigroups, witnesses }: Model) -> format::Model {
    let values = values.into_iter().map(|value| match value {
        Value::Bool(truth) => format::Value::Bool(truth),
        Value::Number(number) => format::Value::Number(number),
        Value::Element(index) => format::Value::Element(index),
        Value::Record(fields) => format::Value::Constructor(0, fields),
    });
    format::Model {
        language: language(old),
        values: values.collect(),
        tables,
        semigroups,
        witnesses,
        finite: None,
    }
}
