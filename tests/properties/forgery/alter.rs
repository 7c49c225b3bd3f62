//! Changes one field of a claim. It works on the claim's JSON, so it reaches every field of the format.

use acx_check::format::Claim;
use quickcheck::Gen;
use serde_json::Value;

use crate::random::Dice;

/// The variants without fields, of `Head` and of `Theory`.
const HEADS: [&str; 13] = [
    "True", "False", "Not", "And", "Or", "Iff", "Equal", "Distinct", "Ite", "Plus", "Minus", "Times",
    "Divide",
];
const THEORIES: [&str; 3] = ["Identity", "Arithmetic", "Records"];

/// The claims that so many attempts at a change give.
pub fn altered(claim: &Claim, g: &mut Gen, attempts: usize) -> Vec<Claim> {
    let tree = serde_json::to_value(claim).expect("a claim is plain data");
    let mut fields = vec![];
    collect_fields(&tree, String::new(), &mut fields);
    let attempt = |_| {
        let mut tree = tree.clone();
        alter(tree.pointer_mut(&g.pick(&fields))?, g);
        serde_json::from_str::<Claim>(&tree.to_string()).ok()
    };
    (0..attempts).filter_map(attempt).filter(|altered| altered != claim).collect()
}

fn collect_fields(value: &Value, pointer: String, fields: &mut Vec<String>) {
    match value {
        Value::Object(parts) => {
            return parts
                .iter()
                .for_each(|(key, part)| collect_fields(part, format!("{pointer}/{key}"), fields));
        }
        Value::Array(parts) => {
            parts
                .iter()
                .enumerate()
                .for_each(|(at, part)| collect_fields(part, format!("{pointer}/{at}"), fields));
        }
        _ => {}
    }
    fields.push(pointer);
}

fn alter(value: &mut Value, g: &mut Gen) {
    match value {
        Value::Null => *value = g.below(20).into(),
        Value::Bool(truth) => *truth ^= true,
        Value::Number(number) => {
            let (old, other) = (number.as_i64().unwrap_or(0), g.below(12) as i64);
            let (near, far) =
                (old.wrapping_add(g.pick(&[-2, -1, 1, 2])), g.pick(&[u32::MAX.into(), i64::MAX]));
            *value = g.pick(&[near, near, near, old ^ 1, old.wrapping_neg(), other, other, far]).into();
        }
        Value::String(word) if HEADS.contains(&word.as_str()) => *word = g.pick(&HEADS).into(),
        Value::String(word) if THEORIES.contains(&word.as_str()) => *word = g.pick(&THEORIES).into(),
        Value::String(name) => {
            *name =
                format!("{}{}", name.trim_end_matches(|letter: char| letter.is_ascii_digit()), g.below(10));
        }
        Value::Array(items) if !items.is_empty() => {
            let (at, other) = (g.below(items.len()), g.below(items.len()));
            match g.below(3) {
                0 => drop(items.remove(at)),
                1 => items.insert(other, items[at].clone()),
                _ => items.swap(at, other),
            }
        }
        Value::Array(_) | Value::Object(_) => {}
    }
}
