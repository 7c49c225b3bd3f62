//! The `Sat` claim: every assertion is true in the model.
//!
//! A value is kept as a term, made of truth values, numbers, elements and record constructors.
//! Terms are hash-consed, so two values are equal exactly when they are the same term.

use crate::Result;
use crate::context::{Context, entry};
use crate::format::{self, Model, Value, ValueId};
use crate::laws::leaves;
use crate::linear::is_opened;
use crate::number::Number;
use crate::product::{Monoid, Product};
use crate::rewriting::{Rewriting, check_product};
use crate::signature::{Symbol, Typing};
use crate::sort::{Family, Sort};
use crate::table::{Map, Set, bottom_up};
use crate::term::{Head, Term, Terms};

struct Semigroup {
    rules: Rewriting,
    meaning_of: Map<Term, Product>,
    value_of: Map<Product, Term>,
}

struct Evaluation<'c, 'a> {
    context: Context<'c, 'a>,
    values: &'c [Value],
    fitted: Map<(ValueId, Sort), Term>,
    /// The values of witnesses, and of symbols applied to values.
    results: Map<Term, Term>,
    semigroups: Map<Symbol, Semigroup>,
}

/// Checks a `Sat` claim.
pub fn satisfy(terms: &mut Terms, assertions: &[Term], model: &Model) -> Result<()> {
    let mut evaluation = Evaluation {
        context: Context::new(terms, assertions, &model.language)?,
        values: &model.values,
        fitted: Map::default(),
        results: Map::default(),
        semigroups: Map::default(),
    };
    let mut tabled = Set::default();
    for (index, table) in model.tables.iter().enumerate() {
        ensure!(tabled.insert(evaluation.context.head(table.symbol)?), "a symbol has two tables");
        evaluation.read_table(table).map_err(|cause| format!("table {index}: {cause}"))?;
    }
    for (index, semigroup) in model.semigroups.iter().enumerate() {
        evaluation.read_semigroup(semigroup).map_err(|cause| format!("semigroup {index}: {cause}"))?;
    }
    for &(witness, value) in &model.witnesses {
        evaluation.read_witness(witness, value)?;
    }
    let mut known = Map::default();
    let mut evaluate = |evaluation: &mut Evaluation, term| {
        bottom_up(evaluation, &mut known, term, Evaluation::parts, Evaluation::combine)
    };
    for monoid in Vec::from_iter(evaluation.context.laws.monoids()) {
        let semigroup =
            evaluation.semigroups.get(&monoid.symbol).ok_or("an associative symbol has no semigroup")?;
        let identity = semigroup.value_of.get(&Vec::new()).copied();
        if let Some(unit) = monoid.unit {
            let is_identity = identity.is_some() && evaluate(&mut evaluation, unit)? == identity;
            ensure!(is_identity, "the value of a unit does not mean the empty product");
        }
    }
    for (number, &assertion) in (1..).zip(assertions) {
        match evaluate(&mut evaluation, assertion)? {
            Some(Term::TRUE) => {}
            Some(_) => bail!("assertion {number} is false in the model"),
            None => bail!("assertion {number} has no value in the model"),
        }
    }
    Ok(())
}

impl Evaluation<'_, '_> {
    /// The value as a term of this sort, if it fits.
    fn fit(&mut self, value: ValueId, sort: Sort) -> Result<Term> {
        let values = self.values;
        let parts = |terms: &mut Terms, (value, sort), parts: &mut Vec<_>| {
            let sorts = &mut terms.signature.sorts;
            if let (Value::Record(fields), Some(constructor)) =
                (entry(values, value, "value")?, sorts.record(sort))
            {
                let field_sorts = sorts.fields(constructor)?;
                ensure!(fields.len() == field_sorts.len(), "value {value} does not fit its sort");
                ensure!(fields.iter().all(|&field| field < value), "value {value} refers to a later one");
                parts.extend(fields.iter().copied().zip(field_sorts.iter().copied()));
                terms.expand(fields.len())?;
            }
            Ok(())
        };
        let build = |terms: &mut Terms, (value, sort), fields: &[Term]| {
            let sorts = &terms.signature.sorts;
            match (entry(values, value, "value")?, sorts.family(sort), sorts.record(sort)) {
                (Value::Bool(truth), Family::Bool, _) => Ok(Term::truth(*truth)),
                (Value::Number(number), Family::Int | Family::Real, _) => {
                    terms.number(Number::decode(number)?, sort)
                }
                (Value::Element(index), Family::Declared(_), _) => {
                    terms.build(Head::Element(*index, sorts.kind(sort)), &[])
                }
                (Value::Record(_), _, Some(constructor)) => {
                    terms.build(Head::Constructor(constructor), fields)
                }
                _ => bail!("value {value} does not fit its sort"),
            }
        };
        bottom_up(self.context.terms, &mut self.fitted, (value, sort), parts, build)
    }

    fn read_table(&mut self, table: &format::Table) -> Result<()> {
        let head = self.context.head(table.symbol)?;
        let Head::Function(symbol) = head else { bail!("the head is not a declared symbol") };
        ensure!(self.context.laws.monoid(head).is_none(), "the symbol is associative");
        let Typing { domain, range, .. } = self.context.terms.signature.typing(symbol);
        let (columns, arity) = ([domain, &[*range][..]].concat(), domain.len());
        ensure!(table.rows.len().is_multiple_of(columns.len()), "the last row is incomplete");
        let mut values = Vec::new();
        for row in table.rows.chunks(columns.len()) {
            values.clear();
            for (&value, &sort) in row.iter().zip(&columns) {
                values.push(self.fit(value, sort)?);
            }
            let application = self.context.laws.apply(self.context.terms, head, &values[..arity])?;
            let result = *self.results.entry(application).or_insert(values[arity]);
            ensure!(result == values[arity], "two rows give different results for the same arguments");
        }
        Ok(())
    }

    fn read_semigroup(&mut self, listed: &format::Semigroup) -> Result<()> {
        let monoid = self.context.monoid(listed.symbol)?;
        let sort = monoid.kind(self.context.terms);
        ensure!(self.is_infinite(sort)?, "the symbol's sort is not infinite");
        let rules = listed.rules.iter().map(|(left, right)| [left.clone(), right.clone()]).collect();
        let rules = Rewriting::new(monoid, &listed.weights, rules)?;
        let mut semigroup = Semigroup { rules, meaning_of: Map::default(), value_of: Map::default() };
        for (value, meaning) in &listed.meanings {
            let value = self.fit(*value, sort)?;
            check_product(monoid, listed.weights.len(), meaning)?;
            ensure!(semigroup.rules.normalize(meaning)? == *meaning, "a meaning is reducible");
            ensure!(
                semigroup.meaning_of.insert(value, meaning.clone()).is_none(),
                "a value has two meanings"
            );
            ensure!(
                semigroup.value_of.insert(meaning.clone(), value).is_none(),
                "two values have one meaning"
            );
        }
        ensure!(self.semigroups.insert(monoid.symbol, semigroup).is_none(), "the symbol has two semigroups");
        Ok(())
    }

    fn is_infinite(&mut self, sort: Sort) -> Result<bool> {
        let sorts = &mut self.context.terms.signature.sorts;
        let mut is_infinite = false;
        for component in sorts.components(sort)? {
            match sorts.family(component) {
                Family::Int | Family::Real | Family::Declared(_) => is_infinite = true,
                _ if component == Sort::BOOL || sorts.record(component).is_some() => {}
                _ => return Ok(false),
            }
        }
        Ok(is_infinite)
    }

    fn read_witness(&mut self, witness: format::TermId, value: ValueId) -> Result<()> {
        let witness = self.context.term(witness)?;
        ensure!(
            matches!(self.context.terms.head(witness), Head::Witness(_)),
            "a witness is not a Witness term"
        );
        let value = self.fit(value, self.context.terms.kind(witness))?;
        ensure!(self.results.insert(witness, value).is_none(), "a witness has two values");
        Ok(())
    }

    /// The terms whose values decide that of `term`. A `Forall` that follows from the laws has none.
    fn parts(&mut self, term: Term, parts: &mut Vec<Term>) -> Result<()> {
        let Context { terms, laws, .. } = &mut self.context;
        match (terms.head(term), laws.monoid(terms.head(term))) {
            (_, Some(monoid)) => parts.extend(monoid.product(terms, term)?.iter().map(|entry| Term(entry.0))),
            (Head::Forall(_), _) if leaves(terms, &[term]).iter().all(|&leaf| laws.imply(terms, leaf)) => {}
            (Head::Forall(_), _) => parts.push(terms.counterexample(term)?),
            (Head::Witness(_) | Head::Name(_) | Head::Foreign(..), _) => {}
            _ => parts.extend(terms.arguments(term)),
        }
        Ok(())
    }

    /// The value of `term`, if it has one, from those of its parts.
    fn combine(&mut self, term: Term, parts: &[Option<Term>]) -> Result<Option<Term>> {
        let head = self.context.terms.head(term);
        Ok(match (head, parts) {
            (Head::And | Head::Forall(_), _) if parts.contains(&Some(Term::FALSE)) => Some(Term::FALSE),
            (Head::Or, _) if parts.contains(&Some(Term::TRUE)) => Some(Term::TRUE),
            (Head::Ite, &[Some(Term::TRUE), chosen, _] | &[Some(Term::FALSE), _, chosen]) => chosen,
            (Head::Ite, &[None, then, otherwise]) if then == otherwise => then,
            (Head::Forall(_), []) => Some(Term::TRUE),
            (Head::Witness(_), _) => self.results.get(&term).copied(),
            _ => match parts.iter().copied().collect::<Option<Vec<_>>>() {
                Some(values) => self.apply(term, &values)?,
                None => None,
            },
        })
    }

    /// The value of `term` when all its parts have one, and no `And` or `Or` is decided by one alone.
    fn apply(&mut self, term: Term, values: &[Term]) -> Result<Option<Term>> {
        let Context { terms, laws, .. } = &mut self.context;
        let head = terms.head(term);
        if let Some(monoid) = laws.monoid(head) {
            return self.multiply(monoid, term, values);
        }
        Ok(match (head, values) {
            (Head::True | Head::And, _) => Some(Term::TRUE),
            (Head::False | Head::Or, _) => Some(Term::FALSE),
            (Head::Not, &[value]) => Some(Term::truth(value == Term::FALSE)),
            (Head::Iff | Head::Equal, [left, right]) => Some(Term::truth(left == right)),
            (Head::Distinct, _) => Some(Term::truth(Set::from_iter(values).len() == values.len())),
            (Head::Function(_), _) => self.results.get(&laws.apply(terms, head, values)?).copied(),
            (Head::Constructor(constructor), _) if terms.is_record(constructor) => {
                Some(terms.build(head, values)?)
            }
            (Head::Selector(..), _) => {
                terms.build(head, values).map(|selection| terms.projection(selection))?
            }
            // Building an operation on numbers calculates it.
            _ if is_opened(terms, term) => Some(terms.build(head, values)?),
            _ => None,
        })
    }

    fn multiply(&mut self, monoid: Monoid, term: Term, values: &[Term]) -> Result<Option<Term>> {
        let Some(semigroup) = self.semigroups.get_mut(&monoid.symbol) else { return Ok(None) };
        let factors = monoid.product(self.context.terms, term)?;
        let meaning = |(value, &(_, count))| Some((semigroup.meaning_of.get(value)?.as_slice(), count));
        let Some(meanings) = values.iter().zip(&factors).map(meaning).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let normal_form = semigroup.rules.normalize(&monoid.multiply(meanings.into_iter())?)?;
        Ok(semigroup.value_of.get(&normal_form).copied())
    }
}
