//! The rules of a completion, applied in either direction.

use smallvec::{SmallVec, smallvec};

use crate::completion::{
    Budget, EquationId, GroundCompletion, Product, ProductKind, Rewrite, includes, sort_bag,
};
use crate::deadline::GaveUp;

pub type Factors = [(u32, u64)];

/// One use of an equation in a proof, from left to right unless `is_upward`.
#[derive(Clone, Copy, Debug)]
pub enum PathStep {
    Rule {
        rewrite: Rewrite,
        is_upward: bool,
    },
    /// `g g = g`.
    Idempotence {
        generator: u32,
        is_upward: bool,
    },
}

impl PathStep {
    pub fn reversed(mut self) -> Self {
        let (Self::Rule { is_upward, .. } | Self::Idempotence { is_upward, .. }) = &mut self;
        *is_upward = !*is_upward;
        self
    }
}

/// Replaces one side of a rule by the other. A set keeps the first side too.
#[derive(Clone, Copy, Debug)]
pub struct Replacement {
    side: u32,
    offset: u32,
}

#[derive(Clone, Debug)]
pub struct Replacements {
    kind: ProductKind,
    /// The left and the right side of each rule in turn.
    sides: Vec<Product>,
    equations: Vec<EquationId>,
    /// For each generator, the sides that begin with it.
    beginning: Vec<Vec<u32>>,
    empty_sides: Vec<u32>,
}

impl Replacements {
    /// A rule for a single generator is left out: in a reduced system nothing else has that generator.
    pub fn new(kind: ProductKind, completion: &GroundCompletion) -> Self {
        let beginning = vec![vec![]; completion.weights().len()];
        let mut replacements =
            Self { kind, sides: vec![], equations: vec![], beginning, empty_sides: vec![] };
        for (equation, left, right) in completion.rules().filter(|(_, left, _)| !matches!(left[..], [(_, 1)]))
        {
            replacements.equations.push(equation);
            for side in [left, right] {
                match side.first() {
                    Some(&(generator, _)) => &mut replacements.beginning[generator as usize],
                    None => &mut replacements.empty_sides,
                }
                .push(replacements.sides.len() as u32);
                replacements.sides.push(side.clone());
            }
        }
        replacements
    }

    /// The ways to the neighbours of `product`. A set has at most one: the largest set that equals it.
    /// A bag or word is not made to grow out of nothing, which could be done anywhere.
    pub fn from(
        &self,
        product: &Product,
        budget: &mut Budget,
    ) -> Result<Vec<SmallVec<[Replacement; 2]>>, GaveUp> {
        if self.kind != ProductKind::Sets {
            return Ok(self.applicable(product, budget)?.into_iter().map(|step| smallvec![step]).collect());
        }
        let (mut set, mut replacements) = (product.clone(), SmallVec::new());
        loop {
            let before = replacements.len();
            let from_nothing = self.empty_sides.iter().map(|&side| Replacement { side, offset: 0 });
            for step in from_nothing.chain(self.applicable(&set, budget)?) {
                budget.spend(set.len())?;
                if !includes(&set, self.sides_of(step)[1]) {
                    self.apply(step, &mut set)?;
                    replacements.push(step);
                }
            }
            if replacements.len() == before {
                return Ok(if before == 0 { vec![] } else { vec![replacements] });
            }
        }
    }

    fn applicable(&self, product: &Factors, budget: &mut Budget) -> Result<Vec<Replacement>, GaveUp> {
        let mut found = vec![];
        for (place, &(generator, _)) in product.iter().enumerate() {
            let (sides, rest) = (&self.beginning[generator as usize], &product[place..]);
            budget.spend(1 + 2 * sides.len())?;
            for &side in sides {
                let part = &self.sides[side as usize];
                match self.kind {
                    ProductKind::Words if rest.starts_with(part) => {
                        found.push(Replacement { side, offset: place as u32 })
                    }
                    ProductKind::Bags | ProductKind::Sets if includes(rest, part) => {
                        found.push(Replacement { side, offset: 0 })
                    }
                    _ => {}
                }
            }
        }
        Ok(found)
    }

    fn sides_of(&self, step: Replacement) -> [&Product; 2] {
        [step.side, step.side ^ 1].map(|side| &self.sides[side as usize])
    }

    pub fn apply(&self, step: Replacement, product: &mut Product) -> Result<(), GaveUp> {
        let ([from, to], offset) = (self.sides_of(step), step.offset as usize);
        match self.kind {
            ProductKind::Words => drop(product.splice(offset..offset + from.len(), to.iter().copied())),
            ProductKind::Sets => {
                product.extend(to);
                product.sort();
                product.dedup();
            }
            ProductKind::Bags => {
                let mut taken = from.iter().peekable();
                product.retain_mut(|factor| {
                    factor.1 -= taken.next_if(|part| part.0 == factor.0).map_or(0, |part| part.1);
                    factor.1 > 0
                });
                product.extend(to);
                sort_bag(product)?;
            }
        }
        Ok(())
    }

    /// The steps of a run of replacements from `product`. A certificate counts the factors of a set, so the
    /// side that stays is doubled first, and what comes twice is halved afterwards.
    pub fn steps(
        &self,
        mut product: Product,
        replacements: impl Iterator<Item = Replacement>,
    ) -> Result<Vec<PathStep>, GaveUp> {
        let mut steps = vec![];
        for step in replacements {
            let rewrite =
                Rewrite { rule: self.equations[step.side as usize / 2], offset: step.offset, times: 1 };
            let rule = PathStep::Rule { rewrite, is_upward: step.side % 2 == 1 };
            if self.kind != ProductKind::Sets {
                steps.push(rule);
                continue;
            }
            let [from, to] = self.sides_of(step);
            let halve = |&(generator, _): &(u32, u64)| PathStep::Idempotence { generator, is_upward: false };
            steps.extend(from.iter().map(halve).map(PathStep::reversed));
            steps.push(rule);
            steps.extend(to.iter().filter(|factor| product.binary_search(factor).is_ok()).map(halve));
            self.apply(step, &mut product)?;
        }
        Ok(steps)
    }
}
