//! The reduced convergent system of a problem's equations, and normal forms under it.
//!
//! The solver's engine finds which subterms are equal. This module ranks their classes, gives each a
//! value, and completes the products over the values. docs/internals/completion.md describes the result.

mod canonize;
mod claim;
mod classes;
mod engine;
mod equations;
mod order;
mod original;
mod products;
mod rules;
#[cfg(test)]
mod tests;
mod text;
mod trace;
mod values;

use acx_check::format::EncodedClaim;

use crate::deadline::{Deadline, GaveUp};
use crate::term::{LawTable, SymbolId, TermId, Terms};
use crate::theory::TheoryStop;
use engine::Reasoner;
use equations::Plain;
use rules::RuleSet;
use text::Text;

pub struct SystemRequest<'a> {
    /// All the assertions in force, laws included.
    pub assertions: &'a [TermId],
    /// Every declared symbol in scope, smallest first.
    pub precedence: &'a [SymbolId],
    /// Whether rules and normal forms have each name replaced by its term.
    pub original_signature: bool,
    /// Closed terms whose normal forms are wanted. The claim joins each with its normal form.
    pub normalize: &'a [TermId],
    /// No declared or defined function is spelt as this and a number.
    pub name_prefix: &'a str,
    pub wants_claim: bool,
    /// Takes one line for each inference.
    pub trace: Option<&'a mut dyn FnMut(&str)>,
    pub deadline: &'a Deadline,
}

pub struct CompletionReport {
    pub outcome: Conclusion,
    /// The places in `assertions` of those that say more than equations and laws.
    pub left_aside: Vec<usize>,
    /// `Convergent` or `Unsat`, if a claim is wanted and there is an answer.
    pub claim: Option<EncodedClaim>,
}

pub enum Conclusion {
    Convergent(System),
    Inconsistent,
    GaveUp(GaveUp),
}

/// Terms are SMT-LIB text, as under "The text of `--rules`" in docs/sat-and-convergent.md.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// In the original signature, only those that the rules or normal forms still mention.
    pub names: Vec<Name>,
    pub rules: Vec<(String, String)>,
    /// What a reader of the rules must know, such as that they rewrite only modulo a permutation.
    pub notes: Vec<String>,
    /// One for each term of [`SystemRequest::normalize`].
    pub normal_forms: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub name: String,
    pub stands_for: String,
    /// Whether it is a parameter for `Int`.
    pub is_parameter: bool,
}

/// The term at this place of [`SystemRequest::normalize`] is not plain, so it has no normal form.
#[derive(Clone, Copy, Debug)]
pub struct NotPlain(pub usize);

pub fn complete(terms: &mut Terms, mut request: SystemRequest) -> Result<CompletionReport, NotPlain> {
    let plain = Plain::new(terms);
    if let Some(place) = request.normalize.iter().position(|&term| !plain.contains(term)) {
        return Err(NotPlain(place));
    }
    let laws = LawTable::recognise(terms, request.assertions);
    let mut engine = Reasoner::new(terms, laws, request.precedence, request.deadline);
    let (equations, left_aside) = equations::collect(&mut engine, &plain, request.assertions);
    let rules = check_units(&engine, &plain).and_then(|()| RuleSet::complete(&mut engine, &equations));
    if let Some(write) = request.trace.take().filter(|_| check_units(&engine, &plain).is_ok()) {
        trace::tell(&mut engine, &equations, rules.as_ref(), request.name_prefix, write);
    }
    let (outcome, claim) = match rules.and_then(|rules| present(&mut engine, rules, &request)) {
        Ok((system, claim)) => (Conclusion::Convergent(system), claim),
        Err(TheoryStop::Contradiction(why)) => {
            (Conclusion::Inconsistent, request.wants_claim.then(|| claim::unsat(&mut engine, why)))
        }
        Err(TheoryStop::GaveUp(reason)) => (Conclusion::GaveUp(reason), None),
    };
    Ok(CompletionReport { outcome, left_aside, claim })
}

/// A unit needs a value, and only a plain term has one.
fn check_units(engine: &Reasoner, plain: &Plain) -> Result<(), TheoryStop> {
    let mut symbols = rules::associative_symbols(engine).into_iter();
    let Some((symbol, _)) = symbols.find(|(_, unit)| unit.is_some_and(|unit| !plain.contains(unit))) else {
        return Ok(());
    };
    let name = engine.terms.signature.symbol(symbol).short_name();
    let reason =
        format!("the unit of {name} is not built from declared symbols, linear arithmetic and records");
    Err(GaveUp::Incomplete(reason).into())
}

fn present(
    engine: &mut Reasoner,
    mut rules: RuleSet,
    request: &SystemRequest,
) -> Result<(System, Option<EncodedClaim>), TheoryStop> {
    let normal_forms = rules.normalize(engine, request.normalize)?;
    let text = Text::new(request.name_prefix);
    let system = if request.original_signature {
        text.original(engine, &rules, &normal_forms)?
    } else {
        text.extended(engine, &rules, &normal_forms)?
    };
    let joins: Vec<_> = request.normalize.iter().copied().zip(normal_forms).collect();
    let claim = request.wants_claim.then(|| claim::convergent(engine, &rules, &joins, request.name_prefix));
    Ok((system, claim.transpose()?))
}
