//! The values of a model in words. A value has no sort of its own, so each is written at the sort of its place.

use std::collections::BTreeSet;

use acx_check::format::{HeadId, Model, TermId, Value, ValueId};
use acx_check::inspect::{Constructor, Context, Family, Head, Sort, Term};
use rustc_hash::FxHashMap;

use super::terms::{head_text, number};

/// Values share their parts, so one that is longer than this is known by a name.
const LONGEST_VALUE: usize = 80;

#[derive(Default)]
pub struct ValueTexts {
    texts: FxHashMap<(ValueId, Sort), String>,
    /// The long ones, each with its text.
    pub named: Vec<[String; 2]>,
    /// By symbol: the sorts of the arguments, then that of the result.
    pub ranks: FxHashMap<HeadId, Vec<Sort>>,
    /// Those of a finite model, each as a formula.
    pub definitions: Vec<Term>,
}

fn rank(context: &mut Context, head: Head) -> Option<Vec<Sort>> {
    Some(match head {
        Head::Function(symbol) => {
            let typing = context.terms.signature.typing(symbol);
            [&typing.domain[..], &[typing.range]].concat()
        }
        Head::Selector(of, field) => {
            vec![of.sort, *context.terms.signature.sorts.fields(of).ok()?.get(field as usize)?]
        }
        Head::Free(..) => return None,
        // A division by zero.
        _ => vec![Sort::REAL; 3],
    })
}

fn definition(context: &mut Context, head: HeadId, body: TermId) -> Option<Term> {
    let (head, body) = (context.heads[head as usize], context.listed[body as usize]);
    let (mut domain, terms) = (rank(context, head)?, &mut context.terms);
    domain.pop();
    let variables = terms.variables(&domain).ok()?;
    let applied = terms.build(head, &variables).ok()?;
    let definition = terms.equation(applied, body).ok()?;
    if domain.is_empty() { Some(definition) } else { terms.forall(domain, definition).ok() }
}

fn parts(context: &mut Context, value: &Value, sort: Sort) -> Vec<(ValueId, Sort)> {
    let sorts = &mut context.terms.signature.sorts;
    match (value, sorts.arguments(sort)) {
        (&Value::Constructor(index, ref fields), _) => {
            let field_sorts = sorts.fields(Constructor { sort, index }).unwrap_or_default();
            fields.iter().copied().zip(field_sorts.iter().copied()).collect()
        }
        (Value::Map(default, entries), &[index, ref element @ ..]) => {
            let element = element.first().copied().unwrap_or(Sort::INT);
            let entries = entries.iter().flat_map(|&(key, entry)| [(key, index), (entry, element)]);
            entries.chain([(*default, element)]).collect()
        }
        _ => Vec::new(),
    }
}

impl ValueTexts {
    pub fn new(model: &Model, context: &mut Context) -> Self {
        let (mut values, mut pending) = (Self::default(), Vec::new());
        for table in &model.tables {
            let Some(rank) = rank(context, context.heads[table.symbol as usize]) else { continue };
            pending.extend(table.rows.iter().copied().zip(rank.iter().copied().cycle()));
            values.ranks.insert(table.symbol, rank);
        }
        let kind = |term: TermId| context.terms.kind(context.listed[term as usize]);
        pending.extend(model.witnesses.iter().map(|&(witness, value)| (value, kind(witness))));
        for semigroup in &model.semigroups {
            let Ok(monoid) = context.monoid(semigroup.symbol) else { continue };
            pending.extend(semigroup.meanings.iter().map(|meaning| (meaning.0, monoid.kind)));
        }
        // A value refers only to earlier ones, so they are written in the order of their numbers.
        let (mut sorts, mut wanted) = (FxHashMap::<ValueId, Vec<Sort>>::default(), BTreeSet::new());
        while let Some((value, sort)) = pending.pop() {
            let known = sorts.entry(value).or_default();
            if let Some(listed) = model.values.get(value as usize).filter(|_| !known.contains(&sort)) {
                known.push(sort);
                wanted.insert(value);
                pending.extend(parts(context, listed, sort));
            }
        }
        for value in wanted {
            sorts[&value].iter().for_each(|&sort| values.write(model, context, value, sort));
        }
        let definitions = model.finite.iter().flat_map(|finite| &finite.definitions);
        values.definitions =
            definitions.filter_map(|&(head, body)| definition(context, head, body)).collect();
        values
    }

    pub fn text(&self, value: ValueId, sort: Sort) -> &str {
        self.texts.get(&(value, sort)).map_or("?", String::as_str)
    }

    fn write(&mut self, model: &Model, context: &mut Context, number_of_value: ValueId, sort: Sort) {
        let value = &model.values[number_of_value as usize];
        let parts =
            Vec::from_iter(parts(context, value, sort).into_iter().map(|(part, sort)| self.text(part, sort)));
        let mut text = match *value {
            Value::Bool(truth) => truth.to_string(),
            Value::Number(ref listed) => number(listed).to_string(),
            Value::Element(number) => format!("#{number}"),
            Value::Constructor(index, _) => {
                let name = head_text(context, Head::Constructor(Constructor { sort, index }));
                if parts.is_empty() { name } else { format!("({name} {})", parts.join(" ")) }
            }
            Value::Map(..) => map_text(context.terms.signature.sorts.family(sort), &parts),
        };
        if !parts.is_empty() && text.len() > LONGEST_VALUE {
            let name = format!("#v{}", self.named.len() + 1);
            self.named.push([name.clone(), std::mem::replace(&mut text, name)]);
        }
        self.texts.insert((number_of_value, sort), text);
    }
}

/// `parts` are the keys and their entries in turn, and then the default.
fn map_text(family: Family, parts: &[&str]) -> String {
    let default = parts.last().copied().unwrap_or("?");
    let entries = parts.chunks_exact(2).filter(|entry| entry[1] != default);
    let (keys, pairs): (Vec<_>, Vec<_>) = entries.map(|entry| (entry[0], entry.join(": "))).unzip();
    match (family, default) {
        (Family::Set, "false") => format!("{{{}}}", keys.join(", ")),
        (Family::Bag, "0") => format!("{{{}}}", pairs.join(", ")),
        _ => format!("[{}]", [pairs, vec![format!("otherwise {default}")]].concat().join(", ")),
    }
}
