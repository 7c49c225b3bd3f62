//! The tables and semigroups of a `sat` claim in words.

use acx_check::format::{Model, Product, Semigroup, Value};
use acx_check::inspect::Head;

use super::lines::Wording;
use super::terms::number;

/// Records share their fields, so one that is longer than this is known by its number.
const LONGEST_RECORD: usize = 80;

pub fn lines(model: &Model, wording: &mut Wording) -> Vec<String> {
    let (mut lines, mut values) = (vec![], Vec::<String>::new());
    for value in &model.values {
        // A value that no table uses is not checked.
        let text_of = |value: u32| values.get(value as usize).map_or("?", String::as_str);
        let mut text = match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Number(listed) => number(listed).to_string(),
            Value::Element(number) => format!("#{number}"),
            Value::Map(default, entries) => {
                let entries =
                    entries.iter().map(|&(key, entry)| format!("{}: {}, ", text_of(key), text_of(entry)));
                format!("[{}otherwise {}]", entries.collect::<String>(), text_of(*default))
            }
            Value::Constructor(_, fields) => {
                let fields: Vec<&str> = fields.iter().map(|&field| text_of(field)).collect();
                format!("{{{}}}", fields.join(", "))
            }
        };
        if matches!(value, Value::Constructor(..) | Value::Map(..)) && text.len() > LONGEST_RECORD {
            lines.push(format!("#r{} stands for {text}", values.len()));
            text = format!("#r{}", values.len());
        }
        values.push(text);
    }
    for table in &model.tables {
        let context = &wording.proof.context;
        let arity = match context.heads[table.symbol as usize] {
            Head::Function(symbol) => context.terms.signature.typing(symbol).domain.len(),
            Head::Free(..) => continue,
            Head::Selector(..) => 1,
            _ => 2,
        };
        let name = wording.symbol(table.symbol);
        for row in table.rows.chunks_exact(arity + 1) {
            let row: Vec<&str> = row.iter().map(|&value| &*values[value as usize]).collect();
            lines.push(match arity {
                0 => format!("{name} = {}", row[0]),
                _ => format!("({name} {}) = {}", row[..arity].join(" "), row[arity]),
            });
        }
    }
    for &(witness, value) in &model.witnesses {
        lines.push(format!("{} = {}", wording.listed(witness), values[value as usize]));
    }
    for semigroup in &model.semigroups {
        describe(semigroup, &values, wording, &mut lines);
    }
    lines
}

fn describe(semigroup: &Semigroup, values: &[String], wording: &mut Wording, lines: &mut Vec<String>) {
    let Ok(monoid) = wording.proof.context.monoid(semigroup.symbol) else { return };
    lines.push(format!(
        "{} multiplies normal forms, with {} rule(s):",
        wording.symbol(semigroup.symbol),
        semigroup.rules.len()
    ));
    let mut text = |product: &Product| {
        wording.product_text(monoid, product.iter().map(|&(at, count)| (format!("#g{at}"), count)).collect())
    };
    lines.extend(semigroup.rules.iter().map(|(left, right)| format!("  {} -> {}", text(left), text(right))));
    for (value, product) in &semigroup.meanings {
        lines.push(format!("  {} is {}", values[*value as usize], text(product)));
    }
}
