//! What an answer rests on: the claim for the certificate, and the unsatisfiable core.

use acx_check::format;
use rustc_hash::FxHashSet;

use crate::closure::Paths;
use crate::model::{Model, Value, ValueId};
use crate::proof::{By, Exporter, Fact, LanguageWriter, Record, number};
use crate::term::{Op, TermId, Terms};
use crate::theory::combination::Combination;

/// What one claim of a certificate leaves to the next.
#[derive(Default)]
pub struct Claims {
    pub exporter: Exporter,
    paths: Paths,
}

impl Claims {
    /// To be called when only so many assertions are left.
    pub fn truncate(&mut self, assertions: usize) {
        self.exporter.in_force.truncate(assertions);
        self.paths = Paths::default();
    }

    pub fn refutation(
        &mut self,
        terms: &Terms,
        combination: &mut Combination,
        empty_clause: Fact,
    ) -> format::EncodedClaim {
        let (Self { exporter, paths }, Combination { log, closure, .. }) = (self, combination);
        if let Err(error) = log.open_archive() {
            return format::EncodedClaim::unknown(&format!(
                "the temporary file of steps cannot be read: {error}"
            ));
        }
        if !exporter.has_last_read(log) {
            *paths = Paths::default();
        }
        let empty_clause =
            exporter.export(terms, log, empty_clause.into(), |log, fact| paths.fill_in(closure, log, fact));
        exporter.finish_with(empty_clause)
    }
}

pub fn model(language: &mut LanguageWriter, terms: &Terms, model: &Model) -> format::Model {
    let ids = |values: &[ValueId]| values.iter().map(|value| value.0).collect();
    let values = model.values.iter().map(|value| match value {
        Value::Bool(truth) => format::Value::Bool(*truth),
        Value::Number(value) => format::Value::Number(number(value)),
        Value::Element(element) => format::Value::Element(*element),
        Value::Constructed { constructor, fields } => format::Value::Constructor(*constructor, ids(fields)),
        Value::Map { default, entries } => {
            format::Value::Map(default.0, entries.iter().map(|(key, entry)| (key.0, entry.0)).collect())
        }
    });
    let tables = model.tables.iter();
    let tables = tables
        .map(|(symbol, rows)| format::Table { symbol: language.symbol(terms, *symbol), rows: ids(rows) });
    let mut tables: Vec<_> = tables.collect();
    if !model.quotients.is_empty() {
        tables.push(format::Table {
            symbol: language.add_head(format::Head::Divide),
            rows: ids(&model.quotients),
        });
    }
    let semigroups = model.semigroups.iter().map(|semigroup| format::Semigroup {
        symbol: language.symbol(terms, semigroup.symbol),
        weights: semigroup.weights.clone(),
        rules: semigroup.rules.clone(),
        meanings: semigroup.meanings.iter().map(|(value, product)| (value.0, product.clone())).collect(),
    });
    let semigroups = semigroups.collect();
    let witnesses =
        model.witnesses.iter().filter(|it| !model.finite.iter().any(|finite| finite.is_element(it.0)));
    let witnesses = witnesses.map(|&(term, value)| (language.term(terms, term), value.0)).collect();
    let finite = model.finite.as_ref().map(|finite| {
        let sizes =
            finite.elements.iter().map(|it| (language.sorts(terms, &[it.0])[0], it.1.len() as u32)).collect();
        let bodies = finite.definitions.bodies.iter();
        let definitions =
            bodies.map(|(&symbol, &body)| (language.symbol(terms, symbol), language.term(terms, body)));
        format::Finite { sizes, definitions: definitions.collect() }
    });
    format::Model {
        language: language.finish(),
        values: values.collect(),
        tables,
        semigroups,
        witnesses,
        finite,
    }
}

/// Those of the `assertions` that the derivation asserts, or that state a law of a symbol that it needs.
pub fn core(
    terms: &Terms,
    combination: &mut Combination,
    empty_clause: Fact,
    assertions: &[TermId],
) -> Vec<TermId> {
    let Combination { log, closure, laws, .. } = combination;
    if log.open_archive().is_err() {
        return assertions.to_vec();
    }
    let (mut asserted, mut symbols) = (FxHashSet::default(), FxHashSet::default());
    let (mut seen, mut stack) = (FxHashSet::default(), vec![empty_clause]);
    while let Some(fact) = stack.pop() {
        let archived = log.restore(fact);
        closure.fill_in(log, fact);
        match *log.record(fact) {
            Record::Assert(assertion) => drop(asserted.insert(assertion)),
            // Without any one assertion, the others might tell the constants apart.
            Record::Symmetry { .. } => return assertions.to_vec(),
            Record::Canonize { by: By::Laws(symbol), .. }
            | Record::AcMatch { symbol, .. }
            | Record::CriticalPair { symbol, .. } => drop(symbols.insert(symbol)),
            Record::Congruence { left, .. } => match terms.op(left) {
                Op::Apply(symbol) if laws.of(symbol).commutative => drop(symbols.insert(symbol)),
                _ => {}
            },
            _ => {}
        }
        log.record(fact).for_each_premise(|premise| stack.extend(seen.insert(premise).then_some(premise)));
        archived.into_iter().for_each(|entry| log.put_back(fact, entry));
    }
    let is_used = |assertion: &TermId| {
        asserted.contains(assertion)
            || symbols.iter().any(|&symbol| laws.is_source(terms, symbol, *assertion))
    };
    assertions.iter().copied().filter(is_used).collect()
}
