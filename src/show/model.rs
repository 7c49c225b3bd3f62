//! The tables and semigroups of a `sat` claim in words.

use acx_check::format::{Model, Product, Semigroup, Value};

use super::language::rational;
use super::lines::Wording;

/// Records share their fields, so one that is longer than this is known by its number.
const LONGEST_RECORD: usize = 80;

pub fn lines(model: &Model, wording: &mut Wording) -> Vec<String> {
    let (mut lines, mut values) = (vec![], Vec::<String>::new());
    for value in &model.values {
        let mut text = match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Number(number) => rational(number).to_big().to_string(),
            Value::Element(number) => format!("#{number}"),
            Value::Map(..) => "a map".into(),
            Value::Constructor(_, fields) => {
                let fields: Vec<&str> = fields.iter().map(|&field| &*values[field as usize]).collect();
                format!("{{{}}}", fields.join(", "))
            }
        };
        if matches!(value, Value::Constructor(..)) && text.len() > LONGEST_RECORD {
            lines.push(format!("#r{} stands for {text}", values.len()));
            text = format!("#r{}", values.len());
        }
        values.push(text);
    }
    for table in &model.tables {
        let Some(symbol) = wording.language.symbol(table.symbol) else { continue };
        let (name, arity) =
            (wording.symbol(symbol), wording.terms.signature.symbol(symbol).typings[0].domain.len());
        for row in table.rows.chunks_exact(arity + 1) {
            let row: Vec<&str> = row.iter().map(|&value| &*values[value as usize]).collect();
            lines.push(match arity {
                0 => format!("{name} = {}", row[0]),
                _ => format!("({name} {}) = {}", row[..arity].join(" "), row[arity]),
            });
        }
    }
    for &(witness, value) in &model.witnesses {
        lines.push(format!(
            "{} = {}",
            (wording.text)(wording.language.term(witness)),
            values[value as usize]
        ));
    }
    for semigroup in &model.semigroups {
        describe(semigroup, &values, wording, &mut lines);
    }
    lines
}

fn describe(semigroup: &Semigroup, values: &[String], wording: &mut Wording, lines: &mut Vec<String>) {
    let Some(symbol) = wording.language.symbol(semigroup.symbol) else { return };
    lines.push(format!(
        "{} multiplies normal forms, with {} rule(s):",
        wording.symbol(symbol),
        semigroup.rules.len()
    ));
    let mut text = |product: &Product| {
        wording.product_text(symbol, product.iter().map(|&(at, count)| (format!("#g{at}"), count)).collect())
    };
    lines.extend(semigroup.rules.iter().map(|(left, right)| format!("  {} -> {}", text(left), text(right))));
    for (value, product) in &semigroup.meanings {
        lines.push(format!("  {} is {}", values[*value as usize], text(product)));
    }
}
