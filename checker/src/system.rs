//! The `Convergent` claim: the rules follow from the equations, are convergent, and join the equations.
//!
//! The numbers in the comments are those of the conditions in docs/certificate.md.

mod normal_form;

use crate::context::Context;
use crate::derivation::Replay;
use crate::format::{Precedence, Premise, Step, System};
use crate::laws::leaves;
use crate::linear::is_opened;
use crate::print::Printer;
use crate::product::{Entry, Monoid, Product, Shape};
use crate::reader::is_simple_symbol;
use crate::rewriting::Rewriting;
use crate::signature::Symbol;
use crate::sort::{Family, Sort};
use crate::table::{Map, Set, bottom_up};
use crate::term::{Head, Term, Terms};
use crate::{Rejection, Result, Rules};
use normal_form::{Normalizer, Products};

/// A rule as it is derived.
enum Rule {
    Terms(Term, Term),
    Products(Monoid, [Product; 2]),
}

struct Verification<'c, 'a> {
    replay: Replay<'c, 'a>,
    plain_sorts: Map<Sort, bool>,
    plain_terms: Map<Term, bool>,
    /// The constants that are left sides.
    reducible: Set<Term>,
    known_values: Map<Term, bool>,
}

/// The factors of a symbol's rules, and its unit's value, as the certificate spells them.
struct Alphabet {
    factors: Vec<Term>,
    generator_of: Map<Term, u32>,
    unit: Option<Term>,
    rules: Vec<[Product; 2]>,
}

/// Checks a `Convergent` claim.
pub fn verify(terms: &mut Terms, assertions: &[Term], system: &System) -> Result<Rules, Rejection> {
    let mut verification = Verification {
        replay: Replay::run(terms, assertions, &system.derivation)?,
        plain_sorts: Map::default(),
        plain_terms: Map::default(),
        reducible: Set::default(),
        known_values: Map::default(),
    };
    let (equations, left_aside) = verification.equations().map_err(Rejection::of_claim)?;
    let stated = Set::from_iter(equations.iter().flat_map(|&(left, right)| [(left, right), (right, left)]));
    for (number, step) in system.derivation.steps.iter().enumerate() {
        let result = check_source(&verification.replay.context, step, &stated);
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
        for &assertion in self.replay.context.assertions {
            let mut says_more = false;
            let leaves = leaves(self.replay.context.terms, &[assertion]);
            self.replay.context.terms.expand(leaves.len())?;
            for leaf in leaves {
                match leaf.sides(self.replay.context.terms) {
                    Some((left, right))
                        if !leaf.is_under_forall && self.is_plain(left)? && self.is_plain(right)? =>
                    {
                        equations.push((left, right));
                    }
                    _ => {
                        let Context { terms, laws, .. } = &self.replay.context;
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
        let has_hypothesis = self.replay.has_hypothesis(system.rules.iter().copied().chain(units))?;
        ensure!(!has_hypothesis, "a rule or a unit rests on a hypothesis");
        let names = self.names()?;
        let rules = system.rules.iter().map(|&rule| self.rule(rule)).collect::<Result<Vec<_>>>()?;
        let mut alphabets = Map::default();
        for precedence in &system.precedences {
            let monoid = self.replay.context.monoid(precedence.symbol)?;
            let alphabet = self.alphabet(monoid, precedence)?;
            ensure!(alphabets.insert(monoid.symbol, alphabet).is_none(), "a symbol has two precedences");
        }
        let mut normalizer = Normalizer::default();
        for (number, rule) in rules.iter().enumerate() {
            let added = match rule {
                Rule::Terms(left, right) => self.add_term_rule(&mut normalizer, *left, *right),
                Rule::Products(monoid, sides) => add_product_rule(*monoid, sides, &mut alphabets),
            };
            added.map_err(|cause| format!("rule {number}: {cause}"))?;
        }
        for monoid in Vec::from_iter(self.replay.context.laws.monoids()) {
            self.add_products(&mut normalizer, monoid, alphabets.get(&monoid.symbol))?;
        }
        self.check_joins(&mut normalizer, system, equations)?;
        Ok(print(&self.replay.context, &names, &rules, &alphabets))
    }

    fn rule(&mut self, premise: Premise) -> Result<Rule> {
        if let Some(monoid) = self.replay.monoid_of(premise)? {
            return Ok(Rule::Products(monoid, self.replay.between_products(premise, monoid)?.map(Vec::from)));
        }
        let (left, right) = self.replay.between_terms(premise)?;
        if is_constant(self.replay.context.terms, left) {
            self.reducible.insert(left);
        }
        Ok(Rule::Terms(left, right))
    }

    /// 2.
    fn add_term_rule(&mut self, normalizer: &mut Normalizer, left: Term, right: Term) -> Result<()> {
        let (head, mut key) = (self.replay.context.terms.head(left), left);
        ensure!(
            matches!(head, Head::Function(_) | Head::Name(_)),
            "the left side is no constant or application"
        );
        ensure!(self.is_plain(left)?, "the left side is not plain");
        if let Head::Function(_) = head {
            let mut arguments = self.replay.context.terms.arguments(left).to_vec();
            for argument in &mut arguments {
                *argument = self.value(normalizer, *argument)?;
            }
            key = self.replay.context.laws.apply(self.replay.context.terms, head, &arguments)?;
        }
        let value = self.value(normalizer, right)?;
        ensure!(normalizer.rules.insert(key, value).is_none(), "an earlier rule has the same left side");
        Ok(())
    }

    fn alphabet(&self, monoid: Monoid, precedence: &Precedence) -> Result<Alphabet> {
        let context = &self.replay.context;
        let factors =
            precedence.factors.iter().map(|&factor| context.term(factor)).collect::<Result<Vec<_>>>()?;
        let unit = precedence.unit.map(|premise| self.replay.between_terms(premise)).transpose()?;
        ensure!(
            unit.map(|sides| sides.0) == monoid.unit,
            "a precedence does not give the value of its symbol's unit"
        );
        let generator_of = factors.iter().copied().zip(0..).collect();
        Ok(Alphabet { factors, generator_of, unit: unit.map(|sides| sides.1), rules: Vec::new() })
    }

    /// 3, for all rules of a symbol together.
    fn add_products(
        &mut self,
        normalizer: &mut Normalizer,
        monoid: Monoid,
        alphabet: Option<&Alphabet>,
    ) -> Result<()> {
        let kind = monoid.kind(self.replay.context.terms);
        let Some(alphabet) = alphabet else {
            let is_needed = monoid.unit.is_some()
                && is_plain_sort(self.replay.context.terms, &mut self.plain_sorts, kind)?;
            ensure!(!is_needed, "a symbol with a unit has no precedence");
            normalizer
                .products
                .insert(monoid.symbol, Products::new(Rewriting::new(monoid, &[], Vec::new())?, None));
            return Ok(());
        };
        let unit = alphabet.unit.map(|unit| self.value(normalizer, unit)).transpose()?;
        let rules = Rewriting::new(monoid, &vec![1; alphabet.factors.len()], alphabet.rules.clone())?;
        let mut products = Products::new(rules, unit);
        for (generator, &factor) in (0..).zip(&alphabet.factors) {
            let value = self.value(normalizer, factor)?;
            ensure!(self.replay.context.terms.kind(value) == kind, "a factor is not of its symbol's kind");
            ensure!(Some(value) != unit, "the value of a unit is a factor");
            ensure!(products.generators.number(value) == generator, "two factors have one canonical form");
        }
        normalizer.products.insert(monoid.symbol, products);
        Ok(())
    }

    /// 4, and that each unit has the value which was given for it.
    fn check_joins(
        &mut self,
        normalizer: &mut Normalizer,
        system: &System,
        equations: &[(Term, Term)],
    ) -> Result<()> {
        for monoid in Vec::from_iter(self.replay.context.laws.monoids()) {
            if let (Some(unit), Some(value)) = (monoid.unit, normalizer.products[&monoid.symbol].unit) {
                ensure!(self.join(normalizer, unit, value)?, "a unit's value is not its normal form");
            }
        }
        for (number, &(left, right)) in (1..).zip(equations) {
            ensure!(
                self.join(normalizer, left, right)?,
                "the sides of equation {number} have different normal forms"
            );
        }
        for &(left, right) in &system.joins {
            let sides = (self.replay.context.term(left)?, self.replay.context.term(right)?);
            ensure!(
                self.join(normalizer, sides.0, sides.1)?,
                "terms {left} and {right} have different normal forms"
            );
        }
        Ok(())
    }

    fn join(&mut self, normalizer: &mut Normalizer, left: Term, right: Term) -> Result<bool> {
        ensure!(self.is_plain(left)? && self.is_plain(right)?, "a term to join is not plain");
        let context = &mut self.replay.context;
        Ok(normalizer.normal_form(context, left)? == normalizer.normal_form(context, right)?)
    }

    /// 5. The printed rules then cannot pass a name off as anything else.
    fn names(&mut self) -> Result<Vec<Term>> {
        let (mut names, mut spelt) = (Vec::new(), Map::default());
        for term in self.replay.context.listed.clone() {
            let Head::Name(spelling) = self.replay.context.terms.head(term) else { continue };
            ensure!(self.is_plain(term)?, "a name stands for a term that is not plain");
            let terms = &self.replay.context.terms;
            let name = &terms.spellings[spelling].0;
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
    fn value(&mut self, normalizer: &mut Normalizer, term: Term) -> Result<Term> {
        let is_value = |terms: &mut Terms, term, parts: &[bool]| {
            let is_built = is_opened(terms, term) || matches!(terms.head(term), Head::Constructor(_));
            Ok(if is_constant(terms, term) {
                !self.reducible.contains(&term)
            } else {
                is_built && !parts.contains(&false)
            })
        };
        let is_value =
            bottom_up(self.replay.context.terms, &mut self.known_values, term, arguments, is_value)?;
        ensure!(is_value && self.is_plain(term)?, "a term that must be a value is not one");
        normalizer.normal_form(&mut self.replay.context, term)
    }

    fn is_plain(&mut self, term: Term) -> Result<bool> {
        let is_plain = |terms: &mut Terms, term, parts: &[bool]| {
            let has_plain_head = is_opened(terms, term)
                || matches!(
                    terms.head(term),
                    Head::Function(_) | Head::Name(_) | Head::Constructor(_) | Head::Selector(..)
                );
            Ok(has_plain_head
                && !parts.contains(&false)
                && is_plain_sort(terms, &mut self.plain_sorts, terms.kind(term))?)
        };
        bottom_up(self.replay.context.terms, &mut self.plain_terms, term, arguments, is_plain)
    }
}

fn arguments(terms: &mut Terms, term: Term, parts: &mut Vec<Term>) -> Result<()> {
    parts.extend(terms.arguments(term));
    Ok(())
}

fn is_constant(terms: &Terms, term: Term) -> bool {
    matches!(terms.view(term), (Head::Function(_), []) | (Head::Name(_), _))
}

fn is_plain_sort(terms: &mut Terms, known: &mut Map<Sort, bool>, sort: Sort) -> Result<bool> {
    let fields = |terms: &mut Terms, sort, parts: &mut Vec<Sort>| {
        if let Some(constructor) = terms.signature.sorts.record(sort) {
            parts.extend(&*terms.signature.sorts.fields(constructor)?);
        }
        Ok(())
    };
    let is_plain = |terms: &mut Terms, sort, fields: &[bool]| {
        let is_basic =
            matches!(terms.signature.sorts.family(sort), Family::Int | Family::Real | Family::Declared(_));
        Ok(is_basic || (!fields.is_empty() && !fields.contains(&false)))
    };
    bottom_up(terms, known, sort, fields, is_plain)
}

/// 3, for one rule.
fn add_product_rule(
    monoid: Monoid,
    sides: &[Product; 2],
    alphabets: &mut Map<Symbol, Alphabet>,
) -> Result<()> {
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

/// The text of `--rules`, unless it is too long or could be misread.
fn print(
    context: &Context,
    names: &[Term],
    rules: &[Rule],
    alphabets: &Map<Symbol, Alphabet>,
) -> Option<String> {
    let mut printer = Printer::new(context);
    names.iter().try_for_each(|&name| printer.legend(name))?;
    for rule in rules {
        for (side, end) in [" -> ", "\n"].into_iter().enumerate() {
            match *rule {
                Rule::Terms(left, right) => printer.term([left, right][side])?,
                Rule::Products(monoid, ref sides) => {
                    let alphabet = &alphabets[&monoid.symbol];
                    let product = alphabet.number(monoid, &sides[side]).ok()?;
                    let factors = product
                        .iter()
                        .map(|&(generator, count)| (alphabet.factors[generator as usize], count));
                    printer.product(monoid.symbol, &Vec::from_iter(factors), alphabet.unit)?;
                }
            }
            printer.write(end)?;
        }
    }
    Some(printer.text)
}
