//! Version 1 of the format, as the present one. Not trusted: what comes out is checked like any other claim.
//!
//! Only the types whose bytes have changed are repeated here. The others have gained variants at most.

use serde::Deserialize;

use crate::format::{
    self, Decoder, FormatError, Head, Number, Precedence, Premise, Semigroup, Sort, Step, Table, Term,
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

/// The next claim of a certificate of any version.
pub fn claim(decoder: &mut Decoder) -> Result<format::Claim, FormatError> {
    if decoder.version > 1 {
        return decoder.next();
    }
    Ok(match decoder.next()? {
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
    format::Language { continues: false, sorts, heads, terms }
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
    format::Model { language: language(old), values: values.collect(), tables, semigroups, witnesses }
}
