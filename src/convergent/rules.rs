//! Builds the convergent system, and rewrites with it.

use rustc_hash::FxHashMap;

use super::canonize::{Parts, TermShape};
use super::classes::{Classes, Subterms};
use super::engine::Reasoner;
use super::equations::{StatedEquation, is_plain_sort};
use super::products::{self, ProductRules};
use super::values::ClassValues;
use crate::completion::Budget;
use crate::deadline::GaveUp;
use crate::term::{Bag, SymbolId, TermId};
use crate::theory::TheoryStop;
use crate::theory::ac::Effort;

/// After so many rounds that each found more equal classes, the engine looks for all of them at once.
const HOPEFUL_ROUNDS: usize = 2;

pub struct RuleSet {
    pub values: ClassValues,
    /// By the precedence of their symbols.
    pub products: Vec<ProductRules>,
}

/// The associative symbols on plain sorts, by their precedence, with their units.
pub fn associative_symbols(engine: &Reasoner) -> Vec<(SymbolId, Option<TermId>)> {
    let is_plain =
        |symbol| is_plain_sort(engine.terms, engine.terms.signature.symbol(symbol).typings[0].range);
    let all = engine.combination.laws.stated().symbols().into_iter();
    let associative = all.filter(|&(symbol, laws)| laws.associative && is_plain(symbol));
    let mut symbols: Vec<_> = associative.map(|(symbol, laws)| (symbol, laws.unit)).collect();
    symbols.sort_by_key(|&(symbol, _)| engine.order.rank(symbol));
    symbols
}

impl RuleSet {
    /// The order of products depends on the values, and those on which classes are equal, which only
    /// completion can tell. So each round hopes that the engine's cheap reasoning has found them all.
    pub fn complete(engine: &mut Reasoner, equations: &[StatedEquation]) -> Result<Self, TheoryStop> {
        engine.add_units()?;
        let mut roots: Vec<TermId> = equations.iter().flat_map(|it| [it.left, it.right]).collect();
        let (mut symbols, mut units) = (vec![], vec![]);
        for (symbol, unit) in associative_symbols(engine) {
            let node = unit.map(|unit| engine.node(unit)).transpose()?;
            symbols.push((symbol, node));
            units.extend(node);
            roots.extend(unit);
        }
        for equation in equations {
            engine.equate(equation.left, equation.right, equation.why)?;
        }
        let subterms = Subterms::gather(engine, roots)?;
        let always_stops = symbols.iter().all(|&(symbol, _)| engine.laws(symbol).commutative);
        let mut round = 0;
        loop {
            engine.saturate(if always_stops && round >= HOPEFUL_ROUNDS {
                Effort::Final
            } else {
                Effort::Probe
            })?;
            let classes = Classes::rank(engine, &subterms)?;
            let values = ClassValues::assign(engine, &classes, &units)?;
            let mut products = ProductRules::all(engine, &classes, &values, &symbols)?;
            let merges = products::complete(engine, &mut products)?;
            if merges.is_empty() {
                return Ok(Self { values, products });
            }
            merges.into_iter().try_for_each(|(left, right)| engine.join(left, right))?;
            round += 1;
        }
    }

    pub fn normalize(&mut self, engine: &mut Reasoner, terms: &[TermId]) -> Result<Vec<TermId>, GaveUp> {
        if terms.is_empty() {
            return Ok(vec![]);
        }
        let rules: FxHashMap<TermId, TermId> = self.values.rules.iter().copied().collect();
        let mut products: FxHashMap<SymbolId, &mut ProductRules> =
            self.products.iter_mut().map(|products| (products.symbol, products)).collect();
        let mut rewrite = |engine: &mut Reasoner, shape: &TermShape, parts: &Parts| {
            if let TermShape::Product(symbol) = shape
                && let Some(products) = products.get_mut(symbol)
            {
                return normal_product(engine, products, parts);
            }
            let term = engine.canonize(shape, parts)?;
            Ok(rules.get(&term).copied().unwrap_or(term))
        };
        let mut known = FxHashMap::default();
        terms.iter().map(|&term| engine.replace(term, &mut known, &mut rewrite)).collect()
    }
}

/// A factor that is no generator is in no rule: a bag sets it aside, and a word is cut at it.
fn normal_product(
    engine: &mut Reasoner,
    products: &mut ProductRules,
    parts: &Parts,
) -> Result<TermId, GaveUp> {
    let (symbol, laws) = (products.symbol, engine.laws(products.symbol));
    let mut factors = engine.flatten(symbol, parts)?;
    factors.retain(|&(factor, _)| Some(factor) != products.unit);
    if laws.idempotent {
        factors.iter_mut().for_each(|(_, count)| *count = 1);
    }
    let is_generator =
        |products: &ProductRules, (factor, _): &(TermId, u64)| products.numbers.contains_key(factor);
    if laws.commutative {
        factors.sort_by_key(|factor| is_generator(products, factor));
    }
    let runs: Vec<_> =
        factors.chunk_by(|a, b| is_generator(products, a) == is_generator(products, b)).collect();
    let (mut normal, mut budget) = (Bag::new(), Budget::unlimited(engine.deadline));
    for run in runs {
        if is_generator(products, &run[0]) {
            let mut product = products.number(run.iter().copied());
            products.completion.normalize(&mut product, &mut vec![], &mut budget)?;
            normal.extend(products.factors(&product));
        } else {
            normal.extend(run);
        }
    }
    match products.unit {
        Some(unit) if normal.is_empty() => Ok(unit),
        _ => engine.canonize(&TermShape::Product(symbol), &normal),
    }
}
