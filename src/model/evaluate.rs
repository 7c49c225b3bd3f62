//! The value of any term in a model, also of terms that the problem never mentions.

use rustc_hash::FxHashMap;

use super::operation::Operation;
use super::values::Values;
use super::{Model, Semigroup, Value, ValueId};
use crate::deadline::{Deadline, GaveUp};
use crate::term::{Bag, LawBook, Op, Rational, Role, SortShape, SymbolId, TermId, Terms};
use crate::theory::ac::completion::Kind;

/// The most bits in a number that arithmetic may make.
const MAX_BITS: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoValue {
    #[error("acx has no theory for {0}")]
    Foreign(Box<str>),
    #[error("the model does not decide a quantifier")]
    Quantifier,
    #[error("the model does not decide a division by zero")]
    DivisionByZero,
    #[error("a value is too large to compute")]
    TooLarge,
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

pub(super) type Evaluated = Result<ValueId, NoValue>;

/// Results by their arguments, which are sorted if the symbol is commutative.
pub(super) type Table = FxHashMap<Vec<ValueId>, ValueId>;

pub struct Evaluator {
    /// That of the current query.
    pub deadline: Deadline,
    pub(super) laws: LawBook,
    pub(super) values: Values,
    pub(super) tables: FxHashMap<SymbolId, Table>,
    operations: FxHashMap<SymbolId, Operation>,
    pub(super) known: FxHashMap<TermId, Evaluated>,
}

impl Evaluator {
    pub fn new(terms: &Terms, model: &Model) -> Self {
        let operation = |it: &Semigroup| (it.symbol, Operation::new(it, Kind::of(model.laws.of(it.symbol))));
        let mut evaluator = Self {
            laws: model.laws.clone(),
            values: Values::new(&model.values),
            tables: FxHashMap::default(),
            deadline: Deadline::default(),
            operations: model.semigroups.iter().map(operation).collect(),
            known: model.witnesses.iter().map(|&(witness, value)| (witness, Ok(value))).collect(),
        };
        for (symbol, rows) in &model.tables {
            let arity = terms.signature.symbol(*symbol).typings[0].domain.len();
            let rows = rows.chunks_exact(arity + 1);
            let table = rows.map(|row| (evaluator.key(*symbol, &row[..arity]), row[arity])).collect();
            evaluator.tables.insert(*symbol, table);
        }
        evaluator
    }

    pub fn value_text(&mut self, terms: &mut Terms, term: TermId) -> Result<String, NoValue> {
        let value = self.evaluate(terms, term)?;
        self.values.text(terms, value, terms.sort(term))
    }

    /// Whether a closed formula is true.
    pub fn holds(&mut self, terms: &mut Terms, formula: TermId) -> Result<bool, NoValue> {
        Ok(self.evaluate(terms, formula)? == self.truth(true))
    }

    pub(super) fn key(&self, symbol: SymbolId, arguments: &[ValueId]) -> Vec<ValueId> {
        let mut key = arguments.to_vec();
        if self.laws.of(symbol).commutative {
            key.sort_unstable();
        }
        key
    }

    pub(super) fn evaluate(&mut self, terms: &mut Terms, root: TermId) -> Evaluated {
        let mut stack: Vec<(TermId, Option<Bag>)> = vec![(root, None)];
        while let Some((term, parts)) = stack.pop() {
            if let Some(parts) = parts {
                let value = self.combine(terms, term, &parts);
                // The next query has a deadline of its own.
                self.deadline.check()?;
                self.known.insert(term, value);
            } else if !self.known.contains_key(&term) {
                let parts = self.parts(terms, term)?;
                stack.push((term, Some(parts.clone())));
                stack.extend(parts.into_iter().rev().map(|(part, _)| (part, None)));
            }
        }
        self.known[&root].clone()
    }

    /// The terms whose values give that of `term`, with counts. A product is taken whole, so that its
    /// inner products need no values.
    fn parts(&self, terms: &mut Terms, term: TermId) -> Result<Bag, NoValue> {
        let once = |parts: &[TermId]| parts.iter().map(|&part| (part, 1)).collect();
        match terms.op(term) {
            Op::Apply(symbol) if self.laws.of(symbol).associative => {
                Ok(self.laws.factors(terms, symbol, term)?)
            }
            Op::Forall(_) => Ok(once(self.counterexample(terms, term).as_slice())),
            Op::Witness(_) => Ok(vec![]),
            _ => Ok(once(terms.arguments(term))),
        }
    }

    /// The body of a quantifier for its witnesses, if the model has any of them.
    fn counterexample(&self, terms: &mut Terms, quantifier: TermId) -> Option<TermId> {
        let witnesses = terms.witnesses(quantifier);
        let is_chosen = witnesses.iter().any(|witness| matches!(self.known.get(witness), Some(Ok(_))));
        is_chosen.then(|| terms.instantiate(quantifier, &witnesses))
    }

    fn combine(&mut self, terms: &Terms, term: TermId, parts: &Bag) -> Evaluated {
        let op = terms.op(term);
        let results: Vec<Evaluated> = parts.iter().map(|(part, _)| self.known[part].clone()).collect();
        let (yes, no) = (self.truth(true), self.truth(false));
        match op {
            Op::Forall(_) if self.laws.covers(terms, term) => return Ok(yes),
            Op::And | Op::Forall(_) if results.contains(&Ok(no)) => return Ok(no),
            Op::Or if results.contains(&Ok(yes)) => return Ok(yes),
            Op::Ite => return results[if results[0].clone()? == yes { 1 } else { 2 }].clone(),
            _ => {}
        }
        let arguments = results.into_iter().collect::<Result<Vec<ValueId>, _>>()?;
        match op {
            Op::True | Op::And => Ok(yes),
            Op::False | Op::Or => Ok(no),
            Op::Not => Ok(self.truth(arguments[0] == no)),
            Op::Iff | Op::Equal => Ok(self.truth(arguments[0] == arguments[1])),
            Op::Distinct => {
                let mut sorted = arguments;
                sorted.sort_unstable();
                Ok(self.truth(sorted.windows(2).all(|pair| pair[0] != pair[1])))
            }
            Op::Plus | Op::Minus | Op::Times | Op::Divide => self.arithmetic(op, &arguments),
            Op::ToReal | Op::Name(_) | Op::Ite => Ok(arguments[0]),
            Op::Number(_) => {
                Ok(self.values.id(Value::Number(terms.as_number(term).cloned().unwrap_or(Rational::ZERO))))
            }
            Op::Apply(symbol) if self.laws.of(symbol).associative => {
                let counts = parts.iter().map(|&(_, count)| count);
                self.multiply(terms, symbol, &arguments.into_iter().zip(counts).collect::<Vec<_>>())
            }
            Op::Apply(symbol) => self.apply(terms, symbol, arguments),
            Op::Forall(_) | Op::Variable(_) | Op::Local(_) | Op::Witness(_) => Err(NoValue::Quantifier),
        }
    }

    fn truth(&mut self, truth: bool) -> ValueId {
        self.values.id(Value::Bool(truth))
    }

    fn numbers(&self, arguments: &[ValueId]) -> Vec<&Rational> {
        let number = |&argument| match self.values.get(argument) {
            Value::Number(number) => Some(number),
            _ => None,
        };
        arguments.iter().filter_map(number).collect()
    }

    fn arithmetic(&mut self, op: Op, arguments: &[ValueId]) -> Evaluated {
        let numbers = self.numbers(arguments);
        let mut total = if op == Op::Minus && numbers.len() == 1 { -numbers[0] } else { numbers[0].clone() };
        for &next in &numbers[1..] {
            total = match op {
                _ if total.bits() + next.bits() > MAX_BITS => return Err(NoValue::TooLarge),
                Op::Plus => &total + next,
                Op::Minus => &total - next,
                Op::Times => &total * next,
                _ if next.is_zero() => return Err(NoValue::DivisionByZero),
                _ => &total / next,
            };
        }
        Ok(self.values.id(Value::Number(total)))
    }

    pub(super) fn multiply(
        &mut self,
        terms: &Terms,
        symbol: SymbolId,
        factors: &[(ValueId, u64)],
    ) -> Evaluated {
        let declaration = terms.signature.symbol(symbol);
        let operation =
            self.operations.get_mut(&symbol).ok_or_else(|| NoValue::Foreign(declaration.name.clone()))?;
        let new_value = || self.values.new_value(&terms.signature, declaration.typings[0].range);
        operation.multiply(factors, &self.deadline, new_value)
    }

    fn apply(&mut self, terms: &Terms, symbol: SymbolId, arguments: Vec<ValueId>) -> Evaluated {
        let declaration = terms.signature.symbol(symbol);
        let is_record = |sort| matches!(terms.signature.sort(sort).shape, SortShape::Record { .. });
        let foreign = || NoValue::Foreign(declaration.name.clone());
        match declaration.role {
            Role::Declared => {
                let row = self.tables.get(&symbol).and_then(|table| table.get(&self.key(symbol, &arguments)));
                row.copied()
                    .map_or_else(|| self.values.default(&terms.signature, declaration.typings[0].range), Ok)
            }
            Role::Constructor { datatype, .. } if is_record(datatype) => {
                Ok(self.values.id(Value::Record(arguments)))
            }
            Role::Selector { field, .. } => match self.values.get(arguments[0]) {
                Value::Record(fields) => Ok(fields[field as usize]),
                _ => Err(foreign()),
            },
            // The assertions are true whatever a comparison means, so it may have its usual meaning.
            Role::Interpreted(_) => match (&*declaration.name, &self.numbers(&arguments)[..]) {
                ("<", [left, right]) => Some(left < right),
                ("<=", [left, right]) => Some(left <= right),
                (">", [left, right]) => Some(left > right),
                (">=", [left, right]) => Some(left >= right),
                _ => None,
            }
            .map(|truth| self.truth(truth))
            .ok_or_else(foreign),
            _ => Err(foreign()),
        }
    }
}
