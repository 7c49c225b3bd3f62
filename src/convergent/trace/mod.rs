//! The run as the papers tell it: one equation at a time, in the order of the file.
//!
//! The engine merges classes in bulk and orients last, which no reader could follow. So the trace
//! derives the system once more, rule by rule. It takes the names and the order from the result, and as
//! a reduced system is unique, it ends in the same rules, beside those that eliminate its own names.

mod abstraction;
mod page;
mod products;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Reasoner;
use super::equations::StatedEquation;
use super::original::subterms;
use super::rules::{RuleSet, associative_symbols};
use crate::deadline::GaveUp;
use crate::term::{SymbolId, TermId};
use crate::theory::TheoryStop;
use abstraction::{Abstraction, Item, applied};
use page::{TracePage, TraceSource};
use products::TracedProducts;
use values::{Pending, ValueRules, is_constant};

const MOST_LINES: usize = 1_000_000;
/// A run that diverges shows its pattern early, and its lines grow ever longer.
const MOST_LINES_WITHOUT_ANSWER: usize = 2_000;

pub fn tell(
    engine: &mut Reasoner,
    equations: &[StatedEquation],
    result: Result<&RuleSet, &TheoryStop>,
    name_prefix: &str,
    write: &mut dyn FnMut(&str),
) {
    let most_lines =
        if matches!(result, Err(TheoryStop::GaveUp(_))) { MOST_LINES_WITHOUT_ANSWER } else { MOST_LINES };
    let page = TracePage::new(name_prefix, most_lines, write);
    let mut run =
        Run { engine, page, values: ValueRules::default(), products: vec![], places: FxHashMap::default() };
    let told = run.complete(equations, result.ok()).and_then(|()| match result {
        // Each equation was solved over the rationals, and tested for divisibility only by itself.
        Err(TheoryStop::Contradiction(_)) if !run.values.is_inconsistent => {
            run.page.line("Bottom", "no integers satisfy all the rules with fractions", &[], vec![]).map(drop)
        }
        _ => Ok(()),
    });
    if let Err(reason) = told {
        run.page.remark(&format!("the trace stops here: {reason}"));
    }
}

struct Run<'r, 'a> {
    engine: &'r mut Reasoner<'a>,
    page: TracePage<'r>,
    values: ValueRules,
    products: Vec<TracedProducts>,
    /// Where each associative symbol is in `products`.
    places: FxHashMap<SymbolId, usize>,
}

impl Run<'_, '_> {
    fn complete(&mut self, equations: &[StatedEquation], result: Option<&RuleSet>) -> Result<(), GaveUp> {
        for item in self.prepare(equations, result)? {
            match item {
                _ if self.values.is_inconsistent => break,
                Item::Extension(name) => {
                    let term = self.engine.terms.arguments(name)[0];
                    let text = self.page.pair(self.engine, name, "stands for", term)?;
                    self.page.line("Extension", &text, &[], vec![])?;
                }
                Item::Equation(left, right) => self.add_equation(left, right)?,
            }
        }
        while !self.values.is_inconsistent && !self.products.iter().all(TracedProducts::is_convergent) {
            for place in 0..self.products.len() {
                self.work(place, true)?;
                self.orient_all()?;
            }
        }
        Ok(())
    }

    /// Abstracts all equations first, since completion must know its generators from the start.
    fn prepare(
        &mut self,
        equations: &[StatedEquation],
        result: Option<&RuleSet>,
    ) -> Result<Vec<Item>, GaveUp> {
        let engine = &mut *self.engine;
        let names = result.map_or(&[][..], |rules| &rules.values.names);
        let (mut abstraction, mut symbols) = (Abstraction::new(engine, names), associative_symbols(engine));
        for unit in symbols.iter_mut().filter_map(|(_, unit)| unit.as_mut()) {
            *unit = abstraction.value(engine, *unit)?;
        }
        equations.iter().try_for_each(|it| abstraction.add_equation(engine, it.left, it.right))?;
        names.iter().try_for_each(|&name| abstraction.add_name(engine, name))?;
        if let Some(rules) = result {
            let kept = subterms(engine.terms, rules.values.all()).filter(|&term| is_constant(engine, term));
            self.values.kept = kept.collect();
        }

        let mut factors: FxHashMap<SymbolId, Vec<TermId>> = FxHashMap::default();
        for item in &abstraction.items {
            if let Item::Equation(left, right) = *item
                && let Some(symbol) = product_symbol(engine, left, right)
            {
                let both = engine.flatten(symbol, &[(left, 1), (right, 1)])?;
                factors.entry(symbol).or_default().extend(both.into_iter().map(|(factor, _)| factor));
            }
        }
        for (place, (symbol, unit)) in symbols.into_iter().enumerate() {
            let mut generators = result.map_or(vec![], |rules| rules.products[place].generators.clone());
            let mut seen: FxHashSet<TermId> = generators.iter().copied().chain(unit).collect();
            let mut written = factors.remove(&symbol).unwrap_or_default();
            written.retain(|&factor| seen.insert(factor));
            written.sort_by(|&a, &b| engine.order.compare(engine.terms, a, b));
            generators.extend(written);
            self.products.push(TracedProducts::new(
                engine,
                &mut self.page,
                &mut self.values,
                symbol,
                generators,
                unit,
            )?);
            self.places.insert(symbol, place);
        }
        Ok(abstraction.items)
    }

    fn add_equation(&mut self, left: TermId, right: TermId) -> Result<(), GaveUp> {
        let source = TraceSource::Equation(self.page.pair(self.engine, left, "=", right)?);
        if let Some(symbol) = product_symbol(self.engine, left, right) {
            let place = self.places[&symbol];
            // The rules for idempotence come first.
            self.work(place, false)?;
            self.products[place].add_equation(self.engine, [left, right], source)?;
            self.work(place, false)?;
        } else {
            self.values.pending.push_back(Pending { left, right, source, is_oriented: false });
        }
        self.orient_all()
    }

    fn work(&mut self, place: usize, deduces: bool) -> Result<(), GaveUp> {
        self.engine.tick()?;
        if !self.values.is_inconsistent {
            self.values.pending.extend(self.products[place].work(self.engine, &mut self.page, deduces)?);
        }
        Ok(())
    }

    fn orient_all(&mut self) -> Result<(), GaveUp> {
        while let Some(equation) = self.values.pending.pop_front().filter(|_| !self.values.is_inconsistent) {
            self.values.process(self.engine, &mut self.page, equation)?;
            for (symbol, old, new, source) in std::mem::take(&mut self.values.renamed) {
                let place = self.places[&symbol];
                self.products[place].rename(self.engine, &mut self.page, old, new, source)?;
                self.work(place, false)?;
            }
        }
        Ok(())
    }
}

fn product_symbol(engine: &Reasoner, left: TermId, right: TermId) -> Option<SymbolId> {
    applied(engine, left).or(applied(engine, right)).filter(|&symbol| engine.laws(symbol).associative)
}
