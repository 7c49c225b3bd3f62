//! Strings, sequences and regular expressions. Only their typing and the laws of concatenation are known.

use super::{Application, Rank, Theory};
use crate::Result;
use crate::kernel::sort::{Family, Sort, Sorts};

const BOOL: Sort = Sort::BOOL;
const INT: Sort = Sort::INT;
const STRING: Sort = Sort::STRING;
const REGLAN: Sort = Sort::REGLAN;

pub struct Strings;

impl Theory for Strings {
    fn name(&self) -> &'static str {
        "strings"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        if let (Some(name), []) = (application.name.strip_prefix("seq."), application.indices) {
            return sequence_typing(sorts, name, application);
        }
        let typing = fixed_typing(application.name, application.indices.len());
        Ok(typing.map(|(domain, range)| (domain.to_vec(), range)))
    }

    fn axioms(&self) -> &'static str {
        include_str!("strings.smt2")
    }

    fn laws(&self, _: &Sorts, name: &str, range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        match name {
            "str.++" => Some(("string-laws", Vec::new())),
            "seq.++" => Some(("sequence-laws", vec![range])),
            _ => None,
        }
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &["str.++", "seq.++", "re.++", "re.union", "re.inter", "re.diff"]
    }
}

fn sequence_typing(sorts: &mut Sorts, name: &str, application: Application) -> Result<Option<Rank>> {
    let sequence = match (name, application.arguments.first(), application.range) {
        ("unit", Some(&element), None) => Some(sorts.build(Family::Seq, vec![element])?),
        ("unit" | "empty", _, range) => range,
        (_, first, _) => first.copied(),
    };
    let Some(seq) = sequence.filter(|&sort| sorts.family(sort) == Family::Seq) else { return Ok(None) };
    let element = sorts.arguments(seq)[0];
    Ok(Some(match name {
        "empty" => (vec![], seq),
        "unit" => (vec![element], seq),
        "rev" => (vec![seq], seq),
        "len" => (vec![seq], INT),
        "++" => (vec![seq, seq], seq),
        "nth" => (vec![seq, INT], element),
        "at" => (vec![seq, INT], seq),
        "extract" => (vec![seq, INT, INT], seq),
        "update" => (vec![seq, INT, seq], seq),
        "contains" | "prefixof" | "suffixof" => (vec![seq, seq], BOOL),
        "indexof" => (vec![seq, seq, INT], INT),
        "replace" | "replace_all" => (vec![seq, seq, seq], seq),
        _ => return Ok(None),
    }))
}

/// The domain and the range of a symbol that has only one typing, by its name and its number of indices.
fn fixed_typing(name: &str, indices: usize) -> Option<(&'static [Sort], Sort)> {
    Some(match (name, indices) {
        ("str.++", 0) => (&[STRING, STRING], STRING),
        ("str.len" | "str.to_code" | "str.to_int" | "str.to.int", 0) => (&[STRING], INT),
        ("str.<" | "str.<=" | "str.prefixof" | "str.suffixof" | "str.contains", 0) => {
            (&[STRING, STRING], BOOL)
        }
        ("str.at", 0) => (&[STRING, INT], STRING),
        ("str.substr", 0) => (&[STRING, INT, INT], STRING),
        ("str.indexof", 0) => (&[STRING, STRING, INT], INT),
        ("str.replace" | "str.replace_all", 0) => (&[STRING, STRING, STRING], STRING),
        ("str.replace_re" | "str.replace_re_all", 0) => (&[STRING, REGLAN, STRING], STRING),
        ("str.is_digit", 0) => (&[STRING], BOOL),
        ("str.from_code" | "str.from_int" | "int.to.str", 0) => (&[INT], STRING),
        ("str.to_re" | "str.to.re", 0) => (&[STRING], REGLAN),
        ("str.in_re" | "str.in.re", 0) => (&[STRING, REGLAN], BOOL),
        ("re.none" | "re.nostr" | "re.all" | "re.allchar", 0) => (&[], REGLAN),
        ("re.++" | "re.union" | "re.inter" | "re.diff", 0) => (&[REGLAN, REGLAN], REGLAN),
        ("re.*" | "re.+" | "re.opt" | "re.comp", 0) | ("re.^", 1) | ("re.loop", 2) => (&[REGLAN], REGLAN),
        ("re.range", 0) => (&[STRING, STRING], REGLAN),
        ("char", 1) => (&[], STRING),
        (_, 0) if name.starts_with('"') => (&[], STRING),
        _ => return None,
    })
}
