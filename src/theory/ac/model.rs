//! The convergent systems of all components of a symbol, side by side, as its part of a model.

use super::Products;
use crate::completion::Product;
use crate::deadline::GaveUp;
use crate::model::{Semigroup, Valuation};
use crate::term::{Size, SymbolId, Terms};
use crate::theory::Context;

impl Products {
    /// After a final round that found nothing: one for each associative symbol.
    pub fn semigroups(
        &mut self,
        context: &mut Context,
        valuation: &Valuation,
    ) -> Result<Vec<Semigroup>, GaveUp> {
        let mut semigroups = vec![];
        for (symbol, laws) in context.laws.stated().symbols().into_iter().filter(|(_, laws)| laws.associative)
        {
            demand_infinite_sort(context.terms, symbol)?;
            let unit = laws.unit.and_then(|unit| valuation.of(context.closure, context.closure.node(unit)?));
            let meanings = unit.map(|value| (value, vec![])).into_iter().collect();
            semigroups.push(Semigroup { symbol, weights: vec![], rules: vec![], meanings });
        }
        for component in self.components.awake() {
            let (view, portfolio) = self.components.open(component);
            let Ok(place) = semigroups.binary_search_by_key(&view.symbol(), |semigroup| semigroup.symbol)
            else {
                continue;
            };
            let mut coarse = self.coarse.remove(&component);
            let Some(attempt) = coarse.as_mut().or(portfolio.finished(view)) else {
                return Err(GaveUp::Incomplete("completion has not converged".into()));
            };
            let Semigroup { weights, rules, meanings, .. } = &mut semigroups[place];
            let first = weights.len() as u32;
            let shifted = |product: &Product| {
                product.iter().map(|&(generator, count)| (first + generator, count)).collect()
            };
            weights.extend(attempt.completion.weights());
            rules.extend(attempt.completion.rules().map(|(_, left, right)| (shifted(left), shifted(right))));
            for place in 0..view.members.len() {
                if attempt.watches.leader(place) == place && !attempt.watches.form(place).is_empty() {
                    let value = valuation.of(context.closure, view.at(place).node);
                    meanings.extend(value.map(|value| (value, shifted(attempt.watches.form(place)))));
                }
            }
        }
        Ok(semigroups)
    }
}

/// The normal forms may be infinitely many, and each needs an element of the sort.
fn demand_infinite_sort(terms: &Terms, symbol: SymbolId) -> Result<(), GaveUp> {
    let signature = &terms.signature;
    let (name, sort) = (signature.symbol(symbol).short_name(), signature.symbol(symbol).typings[0].range);
    if signature.size(sort) == Size::Infinite {
        return Ok(());
    }
    let sort = signature.sort(sort).short_name();
    Err(GaveUp::Incomplete(format!(
        "the associative symbol {name} is on the sort {sort}, which is not known to be infinite"
    )))
}
