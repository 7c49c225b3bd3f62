//! The `Sat` claim: every assertion is true in the model.

use super::finite;
use super::rewriting::{Rewriting, check_product};
use crate::Result;
use crate::format::{self, Model, Value, ValueId};
use crate::kernel::context::{Context, entry};
use crate::kernel::signature::Typing;
use crate::kernel::sort::{Family, Sort};
use crate::kernel::table::{Map, Set, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;
use crate::theories::ask;
use crate::theories::laws::{Leaf, leaves};
use crate::theories::products::{Monoid, Product};
use crate::theories::values::{Domains, Evaluated};

struct Semigroup {
    rules: Rewriting,
    meaning_of: Map<Term, Product>,
    value_of: Map<Product, Term>,
}

struct Evaluation<'c, 'a> {
    context: &'c mut Context<'a>,
    domains: Domains,
    model: &'c Model,
    fitted: Map<(ValueId, Sort), Term>,
    /// The values of witnesses, and of symbols applied to values.
    results: Map<Term, Term>,
    semigroups: Map<Head, Semigroup>,
    /// The associative symbols on finite sorts. They have tables, so their laws are yet to be evaluated.
    tabled_monoids: Set<Head>,
}

/// Checks a `Sat` claim.
pub fn verify(context: &mut Context, model: &Model) -> Result<()> {
    let mut evaluation = Evaluation {
        context,
        domains: Domains::default(),
        model,
        fitted: Map::default(),
        results: Map::default(),
        semigroups: Map::default(),
        tabled_monoids: Set::default(),
    };
    let mut assertions = evaluation.context.assertions.formulas().to_vec();
    let mut monoids = evaluation.context.laws.monoids();
    if let Some(finite) = &model.finite {
        assertions = finite::read(evaluation.context, finite, &mut evaluation.domains)?;
        let (domains, terms) = (&evaluation.domains, &mut evaluation.context.terms);
        let is_finite = |monoid: &mut Monoid| domains.is_infinite(terms, monoid.kind) == Ok(false);
        evaluation.tabled_monoids = monoids.extract_if(.., is_finite).map(|monoid| monoid.symbol).collect();
    }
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
    let mut known = Map::with_capacity_and_hasher(2 * assertions.len(), Default::default());
    let mut evaluate = |evaluation: &mut Evaluation, term| {
        bottom_up(evaluation, &mut known, term, Evaluation::parts, Evaluation::combine)
    };
    for monoid in monoids {
        let semigroup =
            evaluation.semigroups.get(&monoid.symbol).ok_or("an associative symbol has no semigroup")?;
        let identity = semigroup.value_of.get(&Vec::new()).copied();
        if let Some(unit) = monoid.unit {
            let is_identity = identity.is_some() && evaluate(&mut evaluation, unit)? == identity;
            ensure!(is_identity, "the value of a unit does not mean the empty product");
        }
    }
    for (number, assertion) in (1..).zip(assertions) {
        work::spend(10)?;
        match evaluate(&mut evaluation, assertion)? {
            Some(Term::TRUE) => {}
            Some(_) => bail!("assertion {number} is false in the model"),
            None => bail!("assertion {number} has no value in the model"),
        }
    }
    Ok(())
}

impl Evaluation<'_, '_> {
    /// The laws of a symbol that gets its values from a semigroup.
    fn monoid(&self, head: Head) -> Option<Monoid> {
        self.context.laws.monoid(head).filter(|_| !self.tabled_monoids.contains(&head))
    }

    /// The value as a term of this sort, if it fits.
    fn fit(&mut self, value: ValueId, sort: Sort) -> Result<Term> {
        let (values, domains) = (&self.model.values, &self.domains);
        let parts = |terms: &mut Terms, (value, sort), parts: &mut Vec<(ValueId, Sort)>| {
            let listed = entry(values, value, "value")?;
            parts.extend(
                ask(|theory| theory.parts(&mut terms.signature.sorts, listed, sort))?.unwrap_or_default(),
            );
            ensure!(parts.iter().all(|part| part.0 < value), "value {value} refers to a later one");
            Ok(())
        };
        let build = |terms: &mut Terms, (value, sort), parts: &[Term]| {
            let kind = terms.signature.sorts.kind(sort);
            let term = match (entry(values, value, "value")?, terms.signature.sorts.family(sort)) {
                (&Value::Bool(truth), Family::Bool) => Some(Term::truth(truth)),
                (&Value::Element(index), Family::Declared(_)) => {
                    let exists = domains.sizes.get(&kind).is_none_or(|&size| index < size);
                    exists.then(|| terms.build(Head::Element(index, kind), &[])).transpose()?
                }
                (listed, _) => ask(|theory| theory.value(terms, domains, listed, sort, parts))?,
            };
            term.ok_or_else(|| format!("value {value} does not fit its sort"))
        };
        bottom_up(&mut self.context.terms, &mut self.fitted, (value, sort), parts, build)
    }

    fn read_table(&mut self, table: &format::Table) -> Result<()> {
        let (head, terms) = (self.context.head(table.symbol)?, &mut self.context.terms);
        let (domain, range) = match head {
            Head::Function(symbol) => {
                let Typing { domain, range, .. } = terms.signature.typing(symbol);
                (domain.clone(), *range)
            }
            Head::Free(..) => return Ok(()),
            _ => ask(|theory| theory.partial(terms, head))?
                .ok_or("the head is not a declared symbol or a partial one")?,
        };
        ensure!(self.monoid(head).is_none(), "the symbol is associative");
        let (arity, columns) = (domain.len(), [domain, vec![range]].concat());
        ensure!(table.rows.len().is_multiple_of(columns.len()), "the last row is incomplete");
        let mut values = Vec::new();
        for row in table.rows.chunks(columns.len()) {
            values.clear();
            for (&value, &sort) in row.iter().zip(&columns) {
                values.push(self.fit(value, sort)?);
            }
            let application = self.context.laws.apply(&mut self.context.terms, head, &values[..arity])?;
            let result = *self.results.entry(application).or_insert(values[arity]);
            ensure!(result == values[arity], "two rows give different results for the same arguments");
        }
        Ok(())
    }

    fn read_semigroup(&mut self, listed: &format::Semigroup) -> Result<()> {
        let monoid = self.context.monoid(listed.symbol)?;
        let sort = monoid.kind;
        ensure!(
            self.domains.is_infinite(&mut self.context.terms, sort)?,
            "the symbol's sort is not infinite"
        );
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

    /// The terms whose values decide that of `term`.
    fn parts(&mut self, term: Term, parts: &mut Vec<Term>) -> Result<()> {
        let terms = &self.context.terms;
        match (terms.head(term), self.monoid(terms.head(term))) {
            (Head::Function(_), Some(monoid)) => {
                parts.extend(monoid.product(terms, term)?.iter().map(|entry| Term(entry.0)))
            }
            (Head::Forall(_), _) => parts.extend(self.cases(term)?),
            (Head::Witness(_) | Head::Name(_), _) => {}
            _ => parts.extend(terms.arguments(term)),
        }
        Ok(())
    }

    /// Formulas whose conjunction has the value of a `Forall`, if it has one. None if it follows from the laws.
    fn cases(&mut self, quantifier: Term) -> Result<Vec<Term>> {
        let Context { terms, laws, .. } = &mut self.context;
        let is_tabled = |side| self.tabled_monoids.contains(&terms.head(side));
        let is_law = |leaf: &Leaf| {
            laws.imply(terms, *leaf) && !leaf.sides(terms).is_some_and(|(a, b)| is_tabled(a) || is_tabled(b))
        };
        if leaves(terms, &[quantifier])?.iter().all(is_law) {
            return Ok(vec![]);
        }
        let (body, witnesses) = (terms.arguments(quantifier)[0], terms.witnesses(quantifier)?);
        if self.model.finite.is_some() && !witnesses.iter().any(|witness| self.results.contains_key(witness))
        {
            return finite::instances(terms, &self.domains, body, &witnesses);
        }
        // A counterexample can only make it false, so it comes with a formula that has no value.
        Ok(vec![terms.substitute(body, &witnesses)?, terms.build(Head::Name(0), &[quantifier])?])
    }

    /// The value of `term`, if it has one, from those of its parts.
    fn combine(&mut self, term: Term, parts: &[Option<Term>]) -> Result<Option<Term>> {
        let (head, arguments) = self.context.terms.view(term);
        Ok(match (head, parts) {
            (Head::And | Head::Forall(_), _) if parts.contains(&Some(Term::FALSE)) => Some(Term::FALSE),
            (Head::Or, _) if parts.contains(&Some(Term::TRUE)) => Some(Term::TRUE),
            (Head::Ite, &[Some(Term::TRUE), chosen, _] | &[Some(Term::FALSE), _, chosen]) => chosen,
            (Head::Ite, &[None, then, otherwise]) if then == otherwise => then,
            (Head::Equal | Head::Iff, _) if arguments[0] == arguments[1] => Some(Term::TRUE),
            (Head::Name(_), _) => None,
            (Head::Witness(_), _) => self.results.get(&term).copied(),
            _ => match parts.iter().copied().collect::<Option<Vec<_>>>() {
                Some(values) => self.apply(term, &values)?,
                None => None,
            },
        })
    }

    /// The value of `term` when all its parts have one, and no `And` or `Or` is decided by one alone.
    fn apply(&mut self, term: Term, values: &[Term]) -> Result<Option<Term>> {
        let head = self.context.terms.head(term);
        if let (Head::Function(_), Some(monoid)) = (head, self.monoid(head)) {
            return self.multiply(monoid, term, values);
        }
        let Context { terms, laws, .. } = &mut self.context;
        Ok(match (head, values) {
            (Head::True | Head::And | Head::Forall(_), _) => Some(Term::TRUE),
            (Head::False | Head::Or, _) => Some(Term::FALSE),
            (Head::Not, &[value]) => Some(Term::truth(value == Term::FALSE)),
            (Head::Iff | Head::Equal, [left, right]) => Some(Term::truth(left == right)),
            (Head::Distinct, _) => Some(Term::truth(Set::from_iter(values).len() == values.len())),
            (Head::Element(..) | Head::Map(_), _) => Some(term),
            (Head::Function(_), _) => self.results.get(&laws.apply(terms, head, values)?).copied(),
            _ => match ask(|theory| theory.evaluate(terms, &self.domains, head, values))? {
                Some(Evaluated::Value(value)) => Some(value),
                Some(Evaluated::Unspecified) => self.results.get(&terms.build(head, values)?).copied(),
                None => None,
            },
        })
    }

    fn multiply(&mut self, monoid: Monoid, term: Term, values: &[Term]) -> Result<Option<Term>> {
        let Some(semigroup) = self.semigroups.get_mut(&monoid.symbol) else { return Ok(None) };
        let factors = monoid.product(&self.context.terms, term)?;
        let meaning = |(value, &(_, count))| Some((semigroup.meaning_of.get(value)?.as_slice(), count));
        let Some(meanings) = values.iter().zip(&factors).map(meaning).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let normal_form = semigroup.rules.normalize(&monoid.multiply(meanings.into_iter())?)?;
        Ok(semigroup.value_of.get(&normal_form).copied())
    }
}
