//! Tells the inferences of `GroundCompletion` on the products of one symbol.
//!
//! Every factor as written is a generator, above those of the result. When the rules on values give two
//! generators one normal form, a *link* between them goes in without a line of its own, and completion
//! answers with Compose and Collapse.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::page::{TracePage, TraceSource};
use super::values::{Pending, ValueRules};
use crate::completion::{Budget, Event, GroundCompletion, Inference, Product, ProductKind, RuleId, sort_bag};
use crate::convergent::engine::Reasoner;
use crate::convergent::text::Spelling;
use crate::deadline::GaveUp;
use crate::term::{SymbolId, TermId};

#[derive(Clone)]
struct Origin {
    source: TraceSource,
    /// Links and the rules for idempotence have no lines.
    is_silent: bool,
}

pub struct TracedProducts {
    pub symbol: SymbolId,
    completion: GroundCompletion,
    generators: Vec<TermId>,
    numbers: FxHashMap<TermId, u32>,
    unit: Option<TermId>,
    /// The generators and the unit, by their normal forms. One of each linked set is listed.
    forms: FxHashMap<TermId, Product>,
    provenance: Provenance,
}

/// Where each equation and rule of the completion came from.
struct Provenance {
    spelling: Spelling,
    waiting: FxHashMap<(Product, Product), Origin>,
    in_hand: Origin,
    rules: FxHashMap<RuleId, Origin>,
    /// The left sides of the rules that end in the unit. To completion they never change.
    to_unit: BTreeMap<RuleId, Product>,
    /// Rules that rewrite one generator, which the values have yet to learn.
    equalities: Vec<(Product, Product, TraceSource)>,
}

impl TracedProducts {
    pub fn new(
        engine: &mut Reasoner,
        page: &mut TracePage,
        values: &mut ValueRules,
        symbol: SymbolId,
        generators: Vec<TermId>,
        unit: Option<TermId>,
    ) -> Result<Self, GaveUp> {
        let spelling = Spelling::new(&mut page.text, engine, symbol, &generators, unit)?;
        let in_hand = Origin { source: TraceSource::Idempotence, is_silent: true };
        let (waiting, rules) = (FxHashMap::default(), FxHashMap::default());
        let singles = generators.iter().zip(0..).map(|(&factor, generator)| (factor, vec![(generator, 1)]));
        let forms: FxHashMap<_, _> = singles.chain(unit.map(|unit| (unit, vec![]))).collect();
        generators.iter().chain(&unit).for_each(|&factor| values.watch(engine, symbol, factor));
        Ok(Self {
            symbol,
            completion: GroundCompletion::new(
                ProductKind::of(engine.laws(symbol)),
                generators.iter().map(|_| 1),
            ),
            numbers: generators.iter().copied().zip(0..).collect(),
            generators,
            unit,
            forms,
            provenance: Provenance {
                spelling,
                waiting,
                in_hand,
                rules,
                to_unit: BTreeMap::new(),
                equalities: vec![],
            },
        })
    }

    pub fn add_equation(
        &mut self,
        engine: &Reasoner,
        sides: [TermId; 2],
        source: TraceSource,
    ) -> Result<(), GaveUp> {
        let number = |side| {
            let factors = engine.combination.laws.factors(engine.terms, self.symbol, side)?.into_iter();
            let mut product =
                factors.filter_map(|(factor, count)| Some((*self.numbers.get(&factor)?, count))).collect();
            if engine.laws(self.symbol).commutative {
                sort_bag(&mut product)?;
            }
            Ok::<Product, GaveUp>(product)
        };
        let (left, right) = (number(sides[0])?, number(sides[1])?);
        self.enqueue(left, right, Origin { source, is_silent: false });
        Ok(())
    }

    fn enqueue(&mut self, left: Product, right: Product, origin: Origin) {
        self.provenance.waiting.insert((left.clone(), right.clone()), origin);
        self.completion.add_equation(left, right, 0);
    }

    /// The normal form of a generator, or of the unit, has changed by the rule at `source`.
    pub fn rename(
        &mut self,
        engine: &mut Reasoner,
        page: &mut TracePage,
        old: TermId,
        new: TermId,
        source: TraceSource,
    ) -> Result<(), GaveUp> {
        let Some(product) = self.forms.remove(&old) else { return Ok(()) };
        if product.is_empty() {
            self.provenance.spelling.unit = page.text.print(engine, new, true)?;
            let Provenance { spelling, rules, to_unit, .. } = &mut self.provenance;
            for (rule, left) in to_unit {
                let text = format!("{} -> {}", spelling.of(&mut page.text, left)?, spelling.unit);
                let source = page.line("Compose", &text, &[&rules[rule].source], vec![source.clone()])?;
                rules.insert(*rule, Origin { source, is_silent: false });
            }
        }
        let other = self.forms.entry(new).or_insert_with(|| product.clone());
        if *other != product {
            let linked = other.clone();
            *other = product.clone().min(linked.clone());
            self.enqueue(product, linked, Origin { source, is_silent: true });
        }
        Ok(())
    }

    pub fn is_convergent(&self) -> bool {
        self.completion.is_convergent()
    }

    /// Orients all that waits, or else takes one step of deduction. Returns the equations between values.
    pub fn work(
        &mut self,
        engine: &Reasoner,
        page: &mut TracePage,
        deduces: bool,
    ) -> Result<Vec<Pending>, GaveUp> {
        let (provenance, mut told) = (&mut self.provenance, Ok(()));
        let mut observer = |event: Event| told = told.clone().and_then(|()| provenance.tell(page, event));
        if deduces {
            self.completion.run_observed(&mut Budget::new(1, engine.deadline), &mut observer)?;
        }
        self.completion.orient_all(&mut Budget::unlimited(engine.deadline), Some(&mut observer))?;
        told?;
        let value = |product: &Product| {
            product.first().map(|factor| self.generators[factor.0 as usize]).or(self.unit)
        };
        let pending = |(left, right, source)| {
            Some(Pending { left: value(&left)?, right: value(&right)?, source, is_oriented: true })
        };
        Ok(self.provenance.equalities.drain(..).filter_map(pending).collect())
    }
}

impl Provenance {
    fn tell(&mut self, page: &mut TracePage, Event { inference, left, right }: Event) -> Result<(), GaveUp> {
        let cite =
            |rules: &[RuleId]| rules.iter().map(|rule| self.rules[rule].source.clone()).collect::<Vec<_>>();
        let (name, sign, origin, other, by) = match inference {
            Inference::Take => {
                let law = Origin { source: TraceSource::Idempotence, is_silent: true };
                self.in_hand = self.waiting.get(&(left.clone(), right.clone())).cloned().unwrap_or(law);
                return Ok(());
            }
            Inference::Orient(_) => ("Orient", "->", &self.in_hand, None, vec![]),
            Inference::Simplify { by } => ("Simplify", "=", &self.in_hand, None, cite(by)),
            Inference::Trivial => ("Trivial", "=", &self.in_hand, None, vec![]),
            Inference::Compose { rule, by } => ("Compose", "->", &self.rules[&rule], None, cite(by)),
            Inference::Collapse { rule, by } => ("Collapse", "=", &self.rules[&rule], None, cite(&[by])),
            Inference::Deduce(first, second) => {
                ("Deduce", "=", &self.rules[&first], Some(&self.rules[&second].source), vec![])
            }
        };
        if let Inference::Collapse { rule, .. } = inference {
            self.to_unit.remove(&rule);
        }
        let mut result = origin.clone();
        if other.is_some() || !origin.is_silent {
            let sides = (self.spelling.of(&mut page.text, left)?, self.spelling.of(&mut page.text, right)?);
            let mut premises: Vec<&TraceSource> = other.into_iter().chain([&origin.source]).collect();
            premises.sort();
            let source = page.line(name, &format!("{} {sign} {}", sides.0, sides.1), &premises, by)?;
            result = Origin { source, is_silent: false };
        }
        match inference {
            Inference::Orient(rule) | Inference::Compose { rule, .. } => {
                if matches!(left[..], [(_, 1)]) && !result.is_silent {
                    // From here on the rules on values tell what becomes of it.
                    self.equalities.push((left.clone(), right.clone(), result.source.clone()));
                    result.is_silent = true;
                }
                self.to_unit.extend((right.is_empty() && !result.is_silent).then(|| (rule, left.clone())));
                self.rules.insert(rule, result);
            }
            Inference::Collapse { .. } | Inference::Deduce(..) => {
                drop(self.waiting.insert((left.clone(), right.clone()), result))
            }
            _ => self.in_hand = result,
        }
        Ok(())
    }
}
