//! A model of a long chain of definitions in which no normal form is long.
//!
//! The classes of a chain `b1 = b0 a0`, `b2 = b1 a1`, ... take quadratic space if they all get different values.
//! But only the *observed* ones need to: those that an atom, a function or another symbol's product looks at. So the
//! others are never normalized, and the model gives one value to all the generators that it can.
//!
//! Those are the generators that are in no left side, but for a few that tell the observed classes apart. The
//! system stays convergent, and a normal form changes only in that they are renamed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Products;
use super::attempt::Attempt;
use super::members::ComponentId;
use crate::completion::{Budget, Product};
use crate::deadline::GaveUp;
use crate::model::Valuation;
use crate::term::SortShape;
use crate::theory::Context;

impl Products {
    /// Which members are observed, if the component lacks nothing but the normal forms of others.
    pub(super) fn observed_if_ready_to_coarsen(
        &mut self,
        context: &Context,
        component: ComponentId,
    ) -> Option<Vec<bool>> {
        let Context { terms, closure, laws, .. } = context;
        let (view, portfolio) = self.components.open(component);
        portfolio.convergent(view).filter(|attempt| attempt.watches.has_suspended())?;
        // The values of any other sort are for its theory to choose.
        let is_declared = terms.signature.sort(terms.sort(view.at(0).term)).shape == SortShape::Declared;
        if !is_declared || !laws.of(view.symbol()).commutative {
            return None;
        }
        let members = view.members.iter().map(|&member| view.member(member));
        let members: Vec<_> = members.map(|member| (closure.root(member.node), member.is_unit())).collect();
        let distinct = self.distinct.iter().filter_map(|&term| closure.node(term));
        let distinct: FxHashSet<_> = distinct.map(|node| closure.root(node)).collect();
        let is_observed = |(root, is_unit)| {
            is_unit
                || closure.is_observed(root)
                || distinct.contains(&root)
                || self.components.is_shared(root)
        };
        let observed: Vec<bool> = members.into_iter().map(is_observed).collect();
        let (view, portfolio) = self.components.open(component);
        let is_waiting = portfolio.convergent(view)?.watches.suspended().any(|place| observed[place]);
        (!is_waiting).then_some(observed)
    }

    /// After a final round that found nothing: gives one value to the classes that the coarser system makes equal.
    pub fn coarsen(&mut self, context: &mut Context, valuation: &mut Valuation) -> Result<(), GaveUp> {
        self.coarse.clear();
        for component in self.components.awake() {
            let Some(observed) = self.observed_if_ready_to_coarsen(context, component) else { continue };
            let (view, portfolio) = self.components.open(component);
            let Some(mut attempt) = portfolio.convergent(view).cloned() else { continue };
            equate_generators(&mut attempt, &observed, &mut Budget::unlimited(context.deadline))?;
            let mut values = FxHashMap::default();
            let (first, others): (Vec<_>, Vec<_>) = (0..observed.len()).partition(|&place| observed[place]);
            for place in first.into_iter().chain(others) {
                let member = view.at(place);
                if let Some(own) = valuation.of(context.closure, member.node) {
                    let value = *values.entry(attempt.watches.leader(place)).or_insert(own);
                    valuation.set_term(context.closure, member.term, value);
                }
            }
            self.coarse.insert(component, attempt);
        }
        Ok(())
    }
}

fn equate_generators(attempt: &mut Attempt, observed: &[bool], budget: &mut Budget) -> Result<(), GaveUp> {
    attempt.forget_marks();
    let Attempt { completion, watches, .. } = attempt;
    let leaders: FxHashSet<_> =
        (0..observed.len()).filter(|&place| observed[place]).map(|place| watches.leader(place)).collect();
    let mut kept = separators(leaders.into_iter().map(|leader| watches.form(leader).clone()).collect());
    kept.extend(completion.rules().flat_map(|(_, left, _)| left).map(|&(generator, _)| generator));
    let generators = 0..completion.weights().len() as u32;
    let equated: Vec<u32> = generators.filter(|generator| !kept.contains(generator)).collect();
    if let Some(&least) = equated.iter().min_by_key(|&&generator| completion.weights()[generator as usize]) {
        // No proof ever cites these.
        equated
            .iter()
            .for_each(|&other| completion.add_equation(vec![(other, 1)], vec![(least, 1)], u32::MAX));
    }
    completion.run(budget)?;
    watches.update(completion, budget)?;
    watches.resume(completion, |_| (), budget)
}

/// At most two generators for each bag, such that any two bags differ in the count of one.
fn separators(mut bags: Vec<Product>) -> FxHashSet<u32> {
    bags.sort_unstable();
    let mut separators = FxHashSet::default();
    for pair in bags.windows(2) {
        let common = pair[0].iter().zip(&pair[1]).take_while(|(left, right)| left == right).count();
        separators.extend(pair.iter().filter_map(|bag| bag.get(common)).map(|&(generator, _)| generator));
    }
    separators
}
