//! Operators that a certificate makes up, to reason on a term with two holes as on a symbol with laws.
//!
//! Such an operator always has its laws. If the term has them too, on the values that satisfy a guard, then
//! the operator is that term there: a semigroup on a subset extends to the whole, and every set carries one.

use super::products::{Monoid, Shape};
use super::{Application, Rank, Theory};
use crate::Result;
use crate::format::TermId;
use crate::kernel::context::{Context, entry};
use crate::kernel::proof::Clause;
use crate::kernel::sort::{Sort, Sorts};
use crate::kernel::table::{Map, bottom_up};
use crate::kernel::term::{Head, Term, Terms};

/// No problem can spell it. Its indices are a number, and 0 for words, 1 for bags or 2 for sets.
const NAME: &str = "@operator|";

pub struct Operators;

impl Theory for Operators {
    fn name(&self) -> &'static str {
        "wrapped laws"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let (NAME, Some(sort)) = (application.name, application.range) else { return Ok(None) };
        // Its laws hold on the whole kind, so its results would not stay in a subsort.
        ensure!(!sorts.has_had_subsorts(), "an operator is applied after a subsort");
        Ok(Some((vec![sort; 2], sort)))
    }
}

/// The laws of `symbol`, if it is such an operator.
pub fn monoid(terms: &Terms, symbol: Head) -> Option<Monoid> {
    let (Head::Standard(spelling, range), Some(NAME)) = (symbol, terms.standard_name(symbol)) else {
        return None;
    };
    let [_, laws] = terms.spellings[spelling].1[..] else { return None };
    let shape = if laws == 0 { Shape::Word } else { Shape::Bag };
    Some(Monoid { symbol, kind: range, shape, is_idempotent: laws == 2, unit: None })
}

/// The clause that `application` is `body` on its arguments, if they satisfy `guard` and `body` has the laws.
pub fn define(context: &mut Context, application: TermId, guard: TermId, body: TermId) -> Result<Clause> {
    let application = context.term(application)?;
    let (guard, body) = (*entry(&context.listed, guard, "term")?, *entry(&context.listed, body, "term")?);
    let terms = &mut context.terms;
    let monoid = monoid(terms, terms.head(application)).ok_or("the term applies no operator")?;
    ensure!(
        terms.have_kinds(&[guard, body], &[Sort::BOOL, monoid.kind]),
        "the guard or the body has another sort"
    );
    if *context.operators.entry(monoid.symbol).or_insert([guard, body]) != [guard, body] {
        bail!("the operator has another definition");
    }
    let variables = terms.variables(&[monoid.kind; 3])?;
    let laws = laws(terms, monoid, guard, body, &variables)?;
    let laws = terms.forall(vec![monoid.kind; 3], laws)?;
    bottom_up(terms, &mut Map::default(), laws, Terms::list_arguments, |terms, term, _| {
        ensure!(terms.standard_name(terms.head(term)) != Some(NAME), "a definition holds an operator");
        Ok(())
    })?;
    let operands = terms.arguments(application).to_vec();
    let premises = [laws, terms.substitute(guard, &operands[..1])?, terms.substitute(guard, &operands[1..])?];
    let meaning = terms.substitute(body, &operands)?;
    let equation = terms.equation(application, meaning)?;
    Ok(premises.iter().map(|&premise| !terms.literal(premise)).chain([terms.literal(equation)]).collect())
}

/// If the three variables satisfy the guard, then so does the body on them, and it has the laws of `monoid`.
fn laws(terms: &mut Terms, monoid: Monoid, guard: Term, body: Term, variables: &[Term]) -> Result<Term> {
    let [x, y, z] = [0, 1, 2].map(|place| variables[place]);
    let mut apply = |left, right| terms.substitute(body, &[left, right]);
    let (xy, yz) = (apply(x, y)?, apply(y, z)?);
    let equations = [(apply(xy, z)?, apply(x, yz)?), (xy, apply(y, x)?), (apply(x, x)?, x)];
    let count = 1 + usize::from(monoid.shape == Shape::Bag) + usize::from(monoid.is_idempotent);
    let (mut conclusions, mut cases) = (vec![terms.substitute(guard, &[xy])?], Vec::new());
    for &(left, right) in &equations[..count] {
        conclusions.push(terms.equation(left, right)?);
    }
    for &variable in variables {
        let premise = terms.substitute(guard, &[variable])?;
        cases.push(terms.negation(premise)?);
    }
    cases.push(terms.build(Head::And, &conclusions)?);
    terms.build(Head::Or, &cases)
}
