//! Completes the products of each associative symbol over the values, in the requested order.

use rustc_hash::FxHashMap;

use super::canonize::TermShape;
use super::classes::{Class, Classes, Subterm};
use super::engine::Reasoner;
use super::values::ClassValues;
use crate::closure::Node;
use crate::completion::{Budget, EquationId, GroundCompletion, Product, ProductKind, sort_bag};
use crate::deadline::GaveUp;
use crate::term::{Bag, SymbolId, TermId};
use crate::theory::ac::WORD_BUDGET;

/// The work in the first turn of each symbol. Every later turn is twice as long.
const FIRST_TURN: u64 = 1 << 16;

/// An equation between a written product and the value of its class, or another product of it.
pub struct ProductEquation {
    pub left: InputSide,
    pub right: InputSide,
}

#[derive(Clone)]
pub struct InputSide {
    pub term: TermId,
    /// The value of each factor of a written product. A value has none.
    pub values: Vec<TermId>,
}

pub struct ProductRules {
    pub symbol: SymbolId,
    /// The values that are factors, smallest first. The unit's is none of them.
    pub generators: Vec<TermId>,
    pub numbers: FxHashMap<TermId, u32>,
    /// The unit's value.
    pub unit: Option<TermId>,
    pub completion: GroundCompletion,
    /// By their tags.
    pub inputs: Vec<ProductEquation>,
    /// A node for each generator, and then for the unit.
    nodes: Vec<Node>,
    /// A product of each class that has no value.
    nameless: Vec<(Node, Product)>,
}

impl ProductRules {
    /// One for each of these symbols, with the node of its unit.
    pub fn all(
        engine: &mut Reasoner,
        classes: &Classes,
        values: &ClassValues,
        symbols: &[(SymbolId, Option<Node>)],
    ) -> Result<Vec<Self>, GaveUp> {
        let mut members: FxHashMap<SymbolId, Vec<&Subterm>> = FxHashMap::default();
        for &member in &classes.members {
            if let TermShape::Product(symbol) = member.shape {
                members.entry(symbol).or_default().push(member);
            }
        }
        let new = |&(symbol, unit): &(SymbolId, Option<Node>)| {
            let members = members.remove(&symbol).unwrap_or_default();
            let mut products = Self::new(engine, classes, values, symbol, unit, &members);
            products.add_equations(engine, classes, values, &members)?;
            Ok(products)
        };
        symbols.iter().map(new).collect()
    }

    fn new(
        engine: &Reasoner,
        classes: &Classes,
        values: &ClassValues,
        symbol: SymbolId,
        unit_node: Option<Node>,
        members: &[&Subterm],
    ) -> Self {
        let unit = unit_node.map(|node| values.of_part(classes.of(node)));
        let factors = members.iter().flat_map(|member| classes.parts(member).map(|(factor, _)| factor));
        let mut involved: Vec<Class> =
            factors.chain(members.iter().map(|member| classes.of(member.node))).collect();
        involved.sort_unstable();
        involved.dedup();
        let valued =
            involved.iter().filter_map(|&class| Some((values.of(class)?, classes.least[class.index()].node)));
        let mut valued: Vec<_> = valued.filter(|&(value, _)| Some(value) != unit).collect();
        valued.sort_by(|a, b| engine.order.compare(engine.terms, a.0, b.0));
        let (generators, mut nodes): (Vec<TermId>, Vec<Node>) = valued.into_iter().unzip();
        nodes.extend(unit_node);
        Self {
            symbol,
            numbers: generators.iter().copied().zip(0..).collect(),
            completion: GroundCompletion::new(
                ProductKind::of(engine.laws(symbol)),
                generators.iter().map(|_| 1),
            ),
            generators,
            unit,
            inputs: vec![],
            nodes,
            nameless: vec![],
        }
    }

    fn add_equations(
        &mut self,
        engine: &mut Reasoner,
        classes: &Classes,
        values: &ClassValues,
        members: &[&Subterm],
    ) -> Result<(), GaveUp> {
        let mut firsts: FxHashMap<Class, (InputSide, usize)> = FxHashMap::default();
        for member in members {
            engine.tick()?;
            let factors = classes.parts(member).map(|(factor, count)| (values.of_part(factor), count));
            let factors: Bag = factors.collect();
            let written =
                InputSide { term: member.term, values: factors.iter().map(|&(value, _)| value).collect() };
            let mut left = self.number(factors);
            if engine.laws(self.symbol).commutative {
                sort_bag(&mut left)?;
            }
            let class = classes.of(member.node);
            let (side, right) = if let Some(value) = values.of(class) {
                (InputSide { term: value, values: vec![] }, self.number([(value, 1)]))
            } else if let Some((first, place)) = firsts.get(&class) {
                (first.clone(), self.nameless[*place].1.clone())
            } else {
                firsts.insert(class, (written, self.nameless.len()));
                self.nameless.push((member.node, left));
                continue;
            };
            self.completion.add_equation(left, right, self.inputs.len() as u32);
            self.inputs.push(ProductEquation { left: written, right: side });
        }
        Ok(())
    }

    /// Leaves out the unit.
    pub fn number(&self, factors: impl IntoIterator<Item = (TermId, u64)>) -> Product {
        factors.into_iter().filter_map(|(value, count)| Some((*self.numbers.get(&value)?, count))).collect()
    }

    pub fn factors(&self, product: &Product) -> Bag {
        product.iter().map(|&(generator, count)| (self.generators[generator as usize], count)).collect()
    }

    /// The node of a product that is one value.
    fn node(&self, product: &Product) -> Option<Node> {
        match product[..] {
            [] => self.nodes.last().copied(),
            [(generator, 1)] => Some(self.nodes[generator as usize]),
            _ => None,
        }
    }

    /// The classes that the rules so far show to be one, which changes the values.
    fn find_merges(&mut self, budget: &mut Budget, merges: &mut Vec<(Node, Node)>) -> Result<(), GaveUp> {
        merges.extend(
            self.completion.rules().filter_map(|(_, left, right)| self.node(left).zip(self.node(right))),
        );
        for (node, mut product) in self.nameless.clone() {
            self.completion.normalize(&mut product, &mut vec![], budget)?;
            merges.extend(self.node(&product).map(|value| (node, value)));
        }
        Ok(())
    }

    /// In increasing order of their left sides.
    pub fn rules(&self, engine: &Reasoner) -> Vec<(EquationId, &Product, &Product)> {
        let size = |product: &Product| product.iter().map(|&(_, count)| u128::from(count)).sum::<u128>();
        let is_bag = engine.laws(self.symbol).commutative;
        let mut rules: Vec<_> = self.completion.rules().collect();
        rules.sort_by(|(_, a, _), (_, b, _)| {
            size(a)
                .cmp(&size(b))
                .then_with(|| if is_bag { a.iter().rev().cmp(b.iter().rev()) } else { a.cmp(b) })
        });
        rules
    }
}

/// Gives the symbols turns, until all converge or some classes turn out equal. Returns those.
pub fn complete(engine: &Reasoner, all: &mut [ProductRules]) -> Result<Vec<(Node, Node)>, GaveUp> {
    let (mut turn, mut spent, mut merges) = (FIRST_TURN, 0u64, vec![]);
    let mut open: Vec<&mut ProductRules> = all.iter_mut().collect();
    while !open.is_empty() && merges.is_empty() {
        let words = open.iter().find(|products| !engine.laws(products.symbol).commutative);
        if let Some(words) = words.filter(|_| spent >= WORD_BUDGET) {
            let name = engine.terms.signature.symbol(words.symbol).short_name();
            return Err(GaveUp::Incomplete(format!(
                "completion of the associative symbol {name} did not stop within its budget; \
                 it may under another precedence"
            )));
        }
        for products in &mut open {
            let mut budget = Budget::new(turn, engine.deadline);
            products.completion.run(&mut budget)?;
            products.find_merges(&mut budget, &mut merges)?;
        }
        open.retain(|products| !products.completion.is_convergent());
        spent = spent.saturating_add(turn);
        turn = if spent < WORD_BUDGET { spent.min(WORD_BUDGET - spent) } else { spent };
    }
    Ok(merges)
}
