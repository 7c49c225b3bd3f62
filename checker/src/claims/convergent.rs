//! The `Convergent` claim: the rules follow from the equations, are convergent, and join the equations.
//!
//! The numbers in the comments are those of the conditions in docs/sat-and-convergent.md.

mod normal_form;
mod plain;
mod print;

use crate::claims::rewriting::Rewriting;
use crate::format::{Precedence, Premise, Step, System};
use crate::kernel::context::{Context, entry};
use crate::kernel::proof::{Equation, Proof};
use crate::kernel::table::{Map, Set};
use crate::kernel::term::{Head, Term};
use crate::kernel::work;
use crate::reader::is_simple_symbol;
use crate::theories::laws::leaves;
use crate::theories::products::{self, Entry, Monoid, Product, Shape};
use crate::{Rejection, Result, Rules};
use normal_form::{Normalizer, Products};
use plain::Plainness;

/// A rule as it is derived.
enum Rule {
    Terms(Term, Term),
    Products(Monoid, [Product; 2]),
}

struct Verification<'c, 'a> {
    proof: &'c mut Proof<'a>,
    plainness: Plainness,
    normalizer: Normalizer,
}

/// The factors of a symbol's rules, and its unit's value, as the certificate spells them.
struct Alphabet {
    factors: Vec<Term>,
    generator_of: Map<Term, u32>,
    unit: Option<Term>,
    rules: Vec<[Product; 2]>,
}

/// Checks a `Convergent` claim.
pub fn verify(proof: &mut Proof, system: &System) -> Result<Rules, Rejection> {
    if system.derivation.language.continues {
        return Err(Rejection::of_claim("a system cannot continue an earlier claim".into()));
    }
    let mut verification =
        Verification { proof, plainness: Plainness::default(), normalizer: Normalizer::default() };
    let (equations, left_aside) = verification.equations().map_err(Rejection::of_claim)?;
    let stated = Set::from_iter(equations.iter().flat_map(|&(left, right)| [(left, right), (right, left)]));
    for (number, step) in system.derivation.steps.iter().enumerate() {
        let result = check_source(&verification.proof.context, step, &stated);
        result.map_err(|reason| Rejection::Invalid { step: Some(number), reason })?;
    }
    let text = verification.check(system, &equations).map_err(Rejection::of_claim)?;
    Ok(Rules { text, left_aside })
}

/// 1. A clause reaches an equation only through `Given`, so nothing else in the problem can be used.
fn check_source(context: &Context, step: &Step, stated: &Set<(Term, Term)>) -> Result<()> {
    match *step {
        Step::Instantiate { .. } | Step::Skolemize { .. } => bail!("a system cannot rest on a quantifier"),
        Step::Symmetry { .. } => bail!("a system cannot rest on a symmetry"),
        Step::Given { left, right, .. } => {
            let sides = (context.term(left)?, context.term(right)?);
            ensure!(stated.contains(&sides), "what is given is not an equation of the problem");
        }
        _ => {}
    }
    Ok(())
}

impl Verification<'_, '_> {
    /// The problem's equations, and the number of assertions that say more than those and the laws.
    fn equations(&mut self) -> Result<(Vec<(Term, Term)>, usize)> {
        let (mut equations, mut left_aside) = (Vec::new(), 0);
        for assertion in self.proof.context.assertions.formulas().to_vec() {
            let mut says_more = false;
            let leaves = leaves(&self.proof.context.terms, &[assertion])?;
            for leaf in leaves {
                match leaf.sides(&self.proof.context.terms) {
                    Some((left, right))
                        if !leaf.is_under_forall && self.is_plain(left)? && self.is_plain(right)? =>
                    {
                        equations.push((left, right));
                    }
                    _ => {
                        let Context { terms, laws, .. } = &self.proof.context;
                        says_more |= leaf.literal != terms.literal(Term::TRUE) && !laws.imply(terms, leaf);
                    }
                }
            }
            left_aside += usize::from(says_more);
        }
        Ok((equations, left_aside))
    }

    /// The remaining conditions. Gives the text of the rules.
    fn check(&mut self, system: &System, equations: &[(Term, Term)]) -> Result<Option<String>> {
        let units = system.precedences.iter().filter_map(|precedence| precedence.unit);
        for premise in system.rules.iter().copied().chain(units) {
            let fact = entry(self.proof.facts(), premise / 2, "step")?;
            ensure!(!fact.has_hypothesis(), "a rule or a unit rests on a hypothesis");
        }
        let names = self.names()?;
        let rules = system.rules.iter().map(|&rule| self.rule(rule)).collect::<Result<Vec<_>>>()?;
        let mut alphabets = Map::default();
        for precedence in &system.precedences {
            let monoid = self.proof.context.monoid(precedence.symbol)?;
            ensure!(
                matches!(monoid.symbol, Head::Function(_)),
                "a precedence is not that of a declared symbol"
            );
            let alphabet = self.alphabet(monoid, precedence)?;
            ensure!(alphabets.insert(monoid.symbol, alphabet).is_none(), "a symbol has two precedences");
        }
        for (number, rule) in rules.iter().enumerate() {
            let added = match rule {
                Rule::Terms(left, right) => self.add_term_rule(*left, *right),
                Rule::Products(monoid, sides) => add_product_rule(*monoid, sides, &mut alphabets),
            };
            added.map_err(|cause| format!("rule {number}: {cause}"))?;
        }
        for monoid in self.proof.context.laws.monoids() {
            self.add_products(monoid, alphabets.get(&monoid.symbol))?;
        }
        self.check_joins(system, equations)?;
        Ok(print::text(&self.proof.context, &names, &rules, &alphabets))
    }

    fn rule(&mut self, premise: Premise) -> Result<Rule> {
        let symbol = match self.proof.premise(premise)?.0 {
            Equation::Products(products) => products.0.symbol,
            _ => self.proof.context.terms.head(self.proof.between_terms(premise)?.0),
        };
        if let Some(monoid) = self.proof.context.laws.monoid(symbol) {
            let sides = products::sides(self.proof, premise, monoid)?.map(Vec::from);
            // A letter of a word may become a state of the automaton, which is as large as four terms.
            let size = if monoid.shape == Shape::Word { 4 } else { 1 };
            work::keep(size * (sides[0].len() + sides[1].len()))?;
            return Ok(Rule::Products(monoid, sides));
        }
        let (left, right) = self.proof.between_terms(premise)?;
        self.plainness.reducible.insert(left);
        Ok(Rule::Terms(left, right))
    }

    /// 2.
    fn add_term_rule(&mut self, left: Term, right: Term) -> Result<()> {
        let (head, mut key) = (self.proof.context.terms.head(left), left);
        ensure!(
            matches!(head, Head::Function(_) | Head::Name(_)),
            "the left side is no constant or application"
        );
        ensure!(self.is_plain(left)?, "the left side is not plain");
        if let Head::Function(_) = head {
            let mut arguments = self.proof.context.terms.arguments(left).to_vec();
            for argument in &mut arguments {
                *argument = self.value(*argument)?;
            }
            key = self.proof.context.laws.apply(&mut self.proof.context.terms, head, &arguments)?;
        }
        let value = self.value(right)?;
        ensure!(self.normalizer.rules.insert(key, value).is_none(), "an earlier rule has the same left side");
        Ok(())
    }

    fn alphabet(&self, monoid: Monoid, precedence: &Precedence) -> Result<Alphabet> {
        let context = &self.proof.context;
        let factors = context.terms(&precedence.factors)?;
        let unit = precedence.unit.map(|premise| self.proof.between_terms(premise)).transpose()?;
        ensure!(
            unit.map(|sides| sides.0) == monoid.unit,
            "a precedence does not give the value of its symbol's unit"
        );
        let generator_of = factors.iter().copied().zip(0..).collect();
        Ok(Alphabet { factors, generator_of, unit: unit.map(|sides| sides.1), rules: Vec::new() })
    }

    /// 3, for all rules of a symbol together.
    fn add_products(&mut self, monoid: Monoid, alphabet: Option<&Alphabet>) -> Result<()> {
        let kind = monoid.kind;
        let Some(alphabet) = alphabet else {
            let is_needed =
                monoid.unit.is_some() && self.plainness.is_plain_sort(&mut self.proof.context.terms, kind)?;
            ensure!(!is_needed, "a symbol with a unit has no precedence");
            self.normalizer
                .products
                .insert(monoid.symbol, Products::new(Rewriting::new(monoid, &[], Vec::new())?, None));
            return Ok(());
        };
        let unit = alphabet.unit.map(|unit| self.value(unit)).transpose()?;
        let rules = Rewriting::new(monoid, &vec![1; alphabet.factors.len()], alphabet.rules.clone())?;
        let mut products = Products::new(rules, unit);
        for (generator, &factor) in (0..).zip(&alphabet.factors) {
            let value = self.value(factor)?;
            ensure!(self.proof.context.terms.kind(value) == kind, "a factor is not of its symbol's kind");
            ensure!(Some(value) != unit, "the value of a unit is a factor");
            ensure!(products.generators.number(value) == generator, "two factors have one canonical form");
        }
        self.normalizer.products.insert(monoid.symbol, products);
        Ok(())
    }

    /// 4, and that each unit has the value which was given for it.
    fn check_joins(&mut self, system: &System, equations: &[(Term, Term)]) -> Result<()> {
        for monoid in self.proof.context.laws.monoids() {
            if let (Some(unit), Some(value)) = (monoid.unit, self.normalizer.products[&monoid.symbol].unit) {
                ensure!(self.join(unit, value)?, "a unit's value is not its normal form");
            }
        }
        for (number, &(left, right)) in (1..).zip(equations) {
            ensure!(self.join(left, right)?, "the sides of equation {number} have different normal forms");
        }
        for &(left, right) in &system.joins {
            let sides = (self.proof.context.term(left)?, self.proof.context.term(right)?);
            ensure!(self.join(sides.0, sides.1)?, "terms {left} and {right} have different normal forms");
        }
        Ok(())
    }

    fn join(&mut self, left: Term, right: Term) -> Result<bool> {
        ensure!(self.is_plain(left)? && self.is_plain(right)?, "a term to join is not plain");
        let context = &mut self.proof.context;
        Ok(self.normalizer.normal_form(context, left)? == self.normalizer.normal_form(context, right)?)
    }

    /// 5. The printed rules then cannot pass a name off as anything else.
    fn names(&mut self) -> Result<Vec<Term>> {
        let (mut names, mut spelt) = (Vec::new(), Map::default());
        for term in self.proof.context.listed.clone() {
            let Head::Name(spelling) = self.proof.context.terms.head(term) else { continue };
            ensure!(self.is_plain(term)?, "a name stands for a term that is not plain");
            let terms = &self.proof.context.terms;
            let name = &terms.spellings[spelling].0;
            work::spend(4 * name.len())?;
            ensure!(
                name.starts_with('@') && is_simple_symbol(name),
                "the name `{name}` is not @ and a simple symbol"
            );
            ensure!(
                terms.signature.names.get(name).is_none(),
                "the name `{name}` is declared in the problem"
            );
            match spelt.insert(spelling, term) {
                Some(other) => ensure!(other == term, "the name `{name}` stands for two terms"),
                None => names.push(term),
            }
        }
        Ok(names)
    }

    /// The canonical form of a value. No rule applies to it, so the normalizer may be incomplete.
    fn value(&mut self, term: Term) -> Result<Term> {
        let is_value = self.plainness.is_value(&mut self.proof.context.terms, term)?;
        ensure!(is_value, "a term that must be a value is not one");
        self.normalizer.normal_form(&mut self.proof.context, term)
    }

    fn is_plain(&mut self, term: Term) -> Result<bool> {
        self.plainness.is_plain(&mut self.proof.context.terms, term)
    }
}

/// 3, for one rule.
fn add_product_rule(monoid: Monoid, sides: &[Product; 2], alphabets: &mut Map<Head, Alphabet>) -> Result<()> {
    let alphabet = alphabets.get_mut(&monoid.symbol).ok_or("its symbol has no precedence")?;
    ensure!(!matches!(sides[0][..], [] | [(_, 1)]), "the left side has fewer than two factors");
    let rule = [alphabet.number(monoid, &sides[0])?, alphabet.number(monoid, &sides[1])?];
    alphabet.rules.push(rule);
    Ok(())
}

impl Alphabet {
    /// A product of terms as one of generators.
    fn number(&self, monoid: Monoid, product: &[Entry]) -> Result<Product> {
        let number = |&(factor, count): &Entry| Some((*self.generator_of.get(&Term(factor))?, count));
        let mut numbered = product
            .iter()
            .map(number)
            .collect::<Option<Product>>()
            .ok_or("a factor is not in the precedence")?;
        if monoid.shape == Shape::Bag {
            numbered.sort_unstable();
        }
        Ok(numbered)
    }
}
