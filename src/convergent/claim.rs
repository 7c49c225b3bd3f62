//! Proves the rules. The engine learns the names, and is then asked why each rule's sides are equal.

use acx_check::format::{EncodedClaim, Precedence};

use super::engine::Reasoner;
use super::products::{InputSide, ProductRules};
use super::rules::RuleSet;
use super::values::NewTerm;
use crate::closure::Paths;
use crate::completion::Proofs;
use crate::proof::{By, Exporter, Premise, Record, Rewrite};
use crate::term::{SymbolId, TermId};
use crate::theory::TheoryStop;
use crate::theory::ac::Justifier;
use crate::theory::combination::Combination;

pub fn unsat(engine: &mut Reasoner, contradiction: Premise) -> EncodedClaim {
    let Combination { log, closure, .. } = &mut engine.combination;
    let (empty_clause, mut exporter) = (log.add(Record::Bottom(contradiction)), Exporter::default());
    exporter.export(engine.terms, log, empty_clause.into(), |log, fact| closure.fill_in(log, fact));
    exporter.finish_unsat()
}

pub fn convergent(
    engine: &mut Reasoner,
    rules: &RuleSet,
    joins: &[(TermId, TermId)],
    name_prefix: &str,
) -> Result<EncodedClaim, TheoryStop> {
    for definition in &rules.values.definitions {
        define(engine, definition)?;
    }
    let mut premises = vec![];
    for &(left, right) in &rules.values.rules {
        premises.push(equation(engine, left, right)?);
    }
    let mut units = vec![];
    for products in &rules.products {
        premises.extend(prove_products(engine, products)?);
        let unit = engine.laws(products.symbol).unit.zip(products.unit);
        units.push(unit.map(|(term, value)| equation(engine, term, value)).transpose()?);
    }

    let (terms, mut exporter) = (&*engine.terms, Exporter::default());
    exporter.language.names = (0..=rules.values.names.len()).map(|at| format!("{name_prefix}{at}")).collect();
    // `--rules` prints the names in the order in which they are listed.
    rules.values.names.iter().for_each(|&name| _ = exporter.language.term(terms, name));
    let Combination { log, closure, .. } = &mut engine.combination;
    let mut paths = Paths::default();
    let mut export = |premise| {
        engine.deadline.check()?;
        Ok::<_, TheoryStop>(
            exporter.export(terms, log, premise, |log, fact| paths.fill_in(closure, log, fact)),
        )
    };
    let premises = premises.into_iter().map(&mut export).collect::<Result<_, _>>()?;
    let units =
        units.into_iter().map(|unit| unit.map(&mut export).transpose()).collect::<Result<Vec<_>, _>>()?;
    let language = &mut exporter.language;
    let precedence = |(products, unit): (&ProductRules, _)| Precedence {
        symbol: language.symbol(terms, products.symbol),
        factors: products.generators.iter().map(|&factor| language.term(terms, factor)).collect(),
        unit,
    };
    let precedences = rules.products.iter().zip(units).map(precedence).collect();
    let joins =
        joins.iter().map(|&(term, normal)| (language.term(terms, term), language.term(terms, normal)));
    let joins = joins.collect();
    Ok(exporter.finish_convergent(premises, precedences, joins))
}

fn equation(engine: &mut Reasoner, left: TermId, right: TermId) -> Result<Premise, TheoryStop> {
    Ok(engine.equality(left, right)?.unwrap_or_else(|| engine.combination.log.identity(left)))
}

fn define(engine: &mut Reasoner, definition: &NewTerm) -> Result<(), TheoryStop> {
    match *definition {
        NewTerm::Name(name) => {
            let why = engine.combination.log.equation(Record::Extension(name));
            engine.equate(name, engine.terms.arguments(name)[0], why)
        }
        NewTerm::Product { written, rebuilt, .. } if written == rebuilt => Ok(()),
        NewTerm::Product { symbol, written, ref factors, rebuilt } => {
            let replacements: Vec<TermId> = factors.iter().map(|&(factor, _)| factor).collect();
            let rewrites = replace_factors(engine, symbol, written, &replacements)?;
            let equation = equation(engine, written, written)?;
            let log = &mut engine.combination.log;
            let from = Some(log.equation(Record::ac_match(symbol, equation, vec![], rewrites)));
            let why =
                log.equation(Record::Canonize { left: written, right: rebuilt, by: By::Laws(symbol), from });
            engine.equate(written, rebuilt, why)
        }
    }
}

/// The rewrites that put an equal term in the place of each factor. They go from right to left, so
/// that a replacement of another length moves no factor that is still to come.
fn replace_factors(
    engine: &mut Reasoner,
    symbol: SymbolId,
    product: TermId,
    replacements: &[TermId],
) -> Result<Vec<Rewrite>, TheoryStop> {
    let factors = engine.combination.laws.factors(engine.terms, symbol, product)?;
    let mut rewrites = vec![];
    for (place, (&(factor, times), &replacement)) in factors.iter().zip(replacements).enumerate().rev() {
        let offset = if engine.laws(symbol).commutative { 0 } else { place as u32 };
        if factor != replacement {
            rewrites.push(Rewrite { rule: equation(engine, factor, replacement)?, offset, times });
        }
    }
    Ok(rewrites)
}

fn prove_products(engine: &mut Reasoner, products: &ProductRules) -> Result<Vec<Premise>, TheoryStop> {
    let (symbol, unit) = (products.symbol, engine.laws(products.symbol).unit);
    // A product loses the unit term, and not its value.
    let spell = |value: TermId| unit.filter(|_| Some(value) == products.unit).unwrap_or(value);
    let mut inputs = vec![];
    for input in &products.inputs {
        let to_values = |engine: &mut Reasoner, side: &InputSide| {
            let values: Vec<TermId> = side.values.iter().copied().map(spell).collect();
            replace_factors(engine, symbol, spell(side.term), &values)
        };
        let (left, right) = (to_values(engine, &input.left)?, to_values(engine, &input.right)?);
        let equation = equation(engine, input.left.term, spell(input.right.term))?;
        inputs.push(engine.combination.log.equation(Record::ac_match(symbol, equation, left, right)));
    }
    let (rules, mut proofs) = (products.rules(engine), Proofs::default());
    let mut justifier = Justifier {
        terms: engine.terms,
        log: &mut engine.combination.log,
        symbol,
        generators: &products.generators,
        input: &|_, tag| inputs[tag as usize],
    };
    Ok(rules.into_iter().map(|(rule, ..)| proofs.prove(&products.completion, rule, &mut justifier)).collect())
}
