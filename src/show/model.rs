//! The tables and semigroups of a `sat` claim in words.

use acx_check::format::{Model, Product, Semigroup, Table};
use acx_check::inspect::Sort;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::lines::Wording;
use super::page::Entry;
use super::terms::sort_text;
use super::values::ValueTexts;

/// An operation on larger sorts is listed row by row.
const LARGEST_GRID: u32 = 24;

/// With `has_grids`, a binary operation on finite sorts is its multiplication table.
pub fn entries(model: &Model, values: &ValueTexts, has_grids: bool, wording: &mut Wording) -> Vec<Entry> {
    let (context, mut entries, mut sizes) = (&wording.proof.context, Vec::new(), FxHashMap::default());
    for &(sort, size) in model.finite.iter().flat_map(|finite| &finite.sizes) {
        let (sort, plural) = (context.sorts[sort as usize], if size == 1 { "" } else { "s" });
        entries.push(Entry::Text(format!("{} has {size} element{plural}", sort_text(context, sort))));
        sizes.insert(context.terms.signature.sorts.kind(sort), size);
    }
    entries.extend(values.definitions.iter().map(|&definition| Entry::Text((wording.text)(definition))));
    let size = |sort| {
        sizes.get(&context.terms.signature.sorts.kind(sort)).filter(|&&it| has_grids && it <= LARGEST_GRID)
    };
    let mut grids = Vec::new();
    for table in &model.tables {
        let Some(rank) = values.ranks.get(&table.symbol) else { continue };
        let (name, rows) = (wording.symbol(table.symbol), rows(table, rank, values));
        if let [left, right, _] = rank[..]
            && let (Some(&height), Some(&width)) = (size(left), size(right))
        {
            let is_commutative = context.laws.is_commutative(context.heads[table.symbol as usize]);
            grids.extend(grid(&name, [height, width], &rows, is_commutative).into_iter().map(Entry::Text));
            continue;
        }
        entries.extend(rows.iter().map(|row| match row.split_at(row.len() - 1) {
            ([], result) => Entry::Value([name.clone(), result.concat()]),
            (arguments, result) => {
                Entry::Value([format!("({name} {})", arguments.join(" ")), result.concat()])
            }
        }));
    }
    for &(witness, value) in &model.witnesses {
        let value = values.text(value, context.terms.kind(context.listed[witness as usize]));
        entries.push(Entry::Value([wording.listed(witness), value.into()]));
    }
    entries.extend(grids);
    for semigroup in &model.semigroups {
        entries.extend(describe(semigroup, values, wording).into_iter().map(Entry::Text));
    }
    entries
}

fn rows<'v>(table: &Table, rank: &[Sort], values: &'v ValueTexts) -> Vec<Vec<&'v str>> {
    let row = |row: &[u32]| row.iter().zip(rank).map(|(&value, &sort)| values.text(value, sort)).collect();
    table.rows.chunks_exact(rank.len()).map(row).collect()
}

/// A dot is a result that the model does not need.
fn grid(name: &str, [height, width]: [u32; 2], rows: &[Vec<&str>], is_commutative: bool) -> Vec<String> {
    let mut results = FxHashMap::from_iter(rows.iter().map(|row| ([row[0], row[1]], row[2])));
    results.extend(rows.iter().filter(|_| is_commutative).map(|row| ([row[1], row[0]], row[2])));
    let elements = Vec::from_iter((0..height.max(width)).map(|element| format!("#{element}")));
    let (lefts, rights) = (&elements[..height as usize], &elements[..width as usize]);
    let cell = results
        .values()
        .map(|result| result.width())
        .chain(elements.iter().map(String::len))
        .max()
        .unwrap_or(1);
    let margin = name.width().max(lefts.last().map_or(0, String::len));
    let line = |first: &str, cells: Vec<&str>| {
        let cells: String = cells.iter().map(|text| format!(" {text:>cell$}")).collect();
        format!("{}{first} |{cells}", " ".repeat(margin - first.width()))
    };
    let heading = line(name, rights.iter().map(String::as_str).collect());
    let rule = format!("{}-+{}", "-".repeat(margin), "-".repeat((cell + 1) * rights.len()));
    let body = lefts.iter().map(|left| {
        line(
            left,
            rights.iter().map(|right| results.get(&[&**left, right]).copied().unwrap_or(".")).collect(),
        )
    });
    [String::new(), heading, rule].into_iter().chain(body).collect()
}

fn describe(semigroup: &Semigroup, values: &ValueTexts, wording: &mut Wording) -> Vec<String> {
    let Ok(monoid) = wording.proof.context.monoid(semigroup.symbol) else { return Vec::new() };
    let (name, count) = (wording.symbol(semigroup.symbol), semigroup.rules.len());
    let mut lines = vec![format!("{name} multiplies normal forms, with {count} rule(s):")];
    let mut text = |product: &Product| {
        wording.product_text(monoid, product.iter().map(|&(at, count)| (format!("#g{at}"), count)).collect())
    };
    lines.extend(semigroup.rules.iter().map(|(left, right)| format!("  {} -> {}", text(left), text(right))));
    for (value, product) in &semigroup.meanings {
        lines.push(format!("  {} is {}", values.text(*value, monoid.kind), text(product)));
    }
    lines
}
