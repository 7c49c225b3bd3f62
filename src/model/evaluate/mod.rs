//! The value of any term in a model, also of terms that the problem never mentions.

mod apply;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::operation::Operation;
use super::{Evaluated, Finite, Function, Model, NoValue, Semigroup, Value, ValueId, Values};
use crate::completion::ProductKind;
use crate::deadline::Deadline;
use crate::term::{Bag, LawTable, Op, Rational, Role, SortId, SymbolId, TermId, TermTable, Terms};

/// A function with its arguments, which are sorted if it is commutative.
pub(super) type Key = (Function, SmallVec<[ValueId; 4]>);

#[derive(Clone, Copy, Default, PartialEq)]
enum MemoEntry {
    #[default]
    Unvisited,
    Is(ValueId),
    /// The place of the cause in `Evaluator::failures`.
    Failed(u32),
}

/// How many instances of one small quantifier are evaluated.
const MOST_INSTANCES: u64 = 1_000_000;

enum Task {
    Visit(TermId),
    Combine(TermId),
    /// The same, for a term whose parts are not its arguments.
    CombineParts(TermId, Bag),
}

pub struct Evaluator {
    /// That of the current query.
    pub deadline: Deadline,
    pub(super) laws: LawTable,
    pub(super) values: Values,
    pub(super) finite: Option<Finite>,
    pub(super) rows: FxHashMap<Key, ValueId>,
    /// The applications that the model had no row for, and that got a default value.
    added_rows: Vec<Key>,
    operations: FxHashMap<SymbolId, Operation>,
    /// Whether a product may get a value that the model does not list.
    pub(super) extends_operations: bool,
    /// By term.
    statuses: TermTable<MemoEntry>,
    failures: Vec<NoValue>,
    truths: [ValueId; 2],
}

impl Evaluator {
    pub fn new(terms: &Terms, model: &Model) -> Self {
        let operation =
            |it: &Semigroup| (it.symbol, Operation::new(it, ProductKind::of(model.laws.of(it.symbol))));
        let mut values = Values::new(&model.values);
        let mut evaluator = Self {
            laws: model.laws.clone(),
            truths: [false, true].map(|truth| values.id(Value::Bool(truth))),
            values,
            finite: model.finite.clone(),
            rows: FxHashMap::with_capacity_and_hasher(model.tables.len(), Default::default()),
            added_rows: vec![],
            deadline: Deadline::default(),
            operations: model.semigroups.iter().map(operation).collect(),
            extends_operations: true,
            statuses: TermTable::default(),
            failures: vec![],
        };
        model.witnesses.iter().for_each(|&(witness, value)| evaluator.remember(witness, Ok(value)));
        let tables = model.tables.iter().map(|(symbol, rows)| {
            (Function::Symbol(*symbol), terms.signature.symbol(*symbol).typings[0].domain.len(), rows)
        });
        for (function, arity, rows) in tables.chain([(Function::Quotient, 2, &model.quotients)]) {
            for row in rows.chunks_exact(arity + 1) {
                evaluator.rows.insert(evaluator.key(function, &row[..arity]), row[arity]);
            }
        }
        evaluator
    }

    /// An evaluator whose results hold in the model as the checker reads it, after [`Self::complete`].
    pub fn for_certificate(terms: &Terms, model: &Model) -> Self {
        Self { extends_operations: false, ..Self::new(terms, model) }
    }

    /// Adds to the model's tables the rows that evaluation has missed.
    pub fn complete(self, model: &mut Model) {
        if self.added_rows.is_empty() {
            return;
        }
        let mut places: FxHashMap<_, _> = model.tables.iter().map(|table| table.0).zip(0..).collect();
        for key in &self.added_rows {
            let row = key.1.iter().copied().chain([self.rows[key]]);
            let Function::Symbol(symbol) = key.0 else {
                model.quotients.extend(row);
                continue;
            };
            let place = *places.entry(symbol).or_insert_with(|| {
                model.tables.push((symbol, vec![]));
                model.tables.len() - 1
            });
            model.tables[place].1.extend(row);
        }
        model.values = self.values.into_list();
    }

    pub fn value_text(&mut self, terms: &mut Terms, term: TermId) -> Result<String, NoValue> {
        let value = self.evaluate(terms, term)?;
        self.values.text(terms, value, terms.sort(term))
    }

    /// Whether a closed formula is true.
    pub fn holds(&mut self, terms: &mut Terms, formula: TermId) -> Result<bool, NoValue> {
        Ok(self.evaluate(terms, formula)? == self.truth(true))
    }

    pub(super) fn key(&self, function: Function, arguments: &[ValueId]) -> Key {
        let mut arguments = SmallVec::from_slice(arguments);
        if matches!(function, Function::Symbol(symbol) if self.laws.of(symbol).commutative) {
            arguments.sort_unstable();
        }
        (function, arguments)
    }

    #[inline]
    fn status(&self, term: TermId) -> MemoEntry {
        self.statuses.get(term)
    }

    #[inline]
    pub(super) fn remember(&mut self, term: TermId, result: Evaluated) {
        let status = result.map(MemoEntry::Is).unwrap_or_else(|cause| {
            if self.failures.last() != Some(&cause) {
                self.failures.push(cause);
            }
            MemoEntry::Failed(self.failures.len() as u32 - 1)
        });
        *self.statuses.get_mut(term) = status;
    }

    #[inline]
    fn result(&self, term: TermId) -> Evaluated {
        match self.status(term) {
            MemoEntry::Is(value) => Ok(value),
            MemoEntry::Failed(place) => Err(self.failures[place as usize].clone()),
            MemoEntry::Unvisited => unreachable!("a term's parts are evaluated before it"),
        }
    }

    pub fn evaluate(&mut self, terms: &mut Terms, root: TermId) -> Evaluated {
        let root = self.finite.as_mut().map_or(Some(root), |finite| finite.definitions.unfold(terms, root));
        let root = root.ok_or(NoValue::TooLarge)?;
        let mut stack: SmallVec<[Task; 8]> = SmallVec::new();
        stack.push(Task::Visit(root));
        while let Some(task) = stack.pop() {
            let (term, result) = match task {
                Task::Visit(term) if self.status(term) != MemoEntry::Unvisited => continue,
                Task::Visit(term) => match self.other_parts(terms, term) {
                    Ok(None) => {
                        stack.push(Task::Combine(term));
                        stack.extend(terms.arguments(term).iter().rev().map(|&part| Task::Visit(part)));
                        continue;
                    }
                    Ok(Some(parts)) => {
                        stack.push(Task::CombineParts(term, parts.clone()));
                        stack.extend(parts.into_iter().rev().map(|(part, _)| Task::Visit(part)));
                        continue;
                    }
                    Err(cause) => (term, Err(cause)),
                },
                Task::Combine(term) => (term, self.combine(terms, term)),
                Task::CombineParts(term, parts) => (term, self.combine_parts(terms, term, &parts)),
            };
            // A time-out is not remembered: the next query has a deadline of its own.
            if result.is_err() || term.index().is_multiple_of(16) {
                self.deadline.check()?;
            }
            self.remember(term, result);
        }
        self.result(root)
    }

    /// The terms whose values give that of `term`, with counts, unless they are its arguments. A product is
    /// taken whole, so that its inner products need no values.
    #[inline]
    fn other_parts(&self, terms: &mut Terms, term: TermId) -> Result<Option<Bag>, NoValue> {
        Ok(match terms.op(term) {
            Op::Apply(symbol) if self.is_free_product(terms, symbol) => {
                Some(self.laws.factors(terms, symbol, term)?)
            }
            Op::Forall(_) => Some(self.cases(terms, term)?.into_iter().map(|case| (case, 1)).collect()),
            Op::Witness(_) => Some(vec![]),
            _ => None,
        })
    }

    /// Whether a semigroup gives the symbol its values. A standard symbol has its own meaning.
    #[inline]
    pub(super) fn is_free_product(&self, terms: &Terms, symbol: SymbolId) -> bool {
        self.laws.of(symbol).associative && terms.signature.symbol(symbol).role == Role::Declared
    }

    /// Formulas whose conjunction has the value of a quantifier, if it has one. None if it follows from the laws.
    fn cases(&self, terms: &mut Terms, quantifier: TermId) -> Result<Vec<TermId>, NoValue> {
        let witnesses = terms.witnesses(quantifier);
        let is_chosen = witnesses.iter().any(|&witness| matches!(self.status(witness), MemoEntry::Is(_)));
        match &self.finite {
            _ if self.laws.covers(terms, quantifier) => Ok(vec![]),
            // A counterexample can only make it false, so it comes with a term that has no value.
            _ if is_chosen => Ok(vec![
                terms.instantiate(quantifier, &witnesses),
                terms.make(Op::Variable(0), SortId::BOOL, &[]),
            ]),
            Some(finite) => {
                let most = MOST_INSTANCES / Finite::instance_weight(terms, quantifier);
                let rows = finite.rows(terms, quantifier, most).ok_or(NoValue::TooLarge)?;
                let instance =
                    |row: &Vec<_>| self.deadline.check().map(|()| terms.instantiate(quantifier, row));
                Ok(rows.iter().map(instance).collect::<Result<_, _>>()?)
            }
            None => Err(NoValue::Quantifier),
        }
    }

    fn combine_parts(&mut self, terms: &Terms, term: TermId, parts: &Bag) -> Evaluated {
        let is_false = |&(part, _): &(TermId, u64)| self.status(part) == MemoEntry::Is(self.truth(false));
        match terms.op(term) {
            Op::Apply(symbol) => {
                let factors = parts.iter().map(|&(part, count)| Ok((self.result(part)?, count)));
                self.multiply(terms, symbol, &factors.collect::<Result<Vec<_>, NoValue>>()?)
            }
            Op::Forall(_)
                if parts.iter().all(|part| self.result(part.0).is_ok()) && !parts.iter().any(is_false) =>
            {
                Ok(self.truth(true))
            }
            Op::Forall(_) if parts.iter().any(is_false) => Ok(self.truth(false)),
            _ => Err(NoValue::Quantifier),
        }
    }

    fn combine(&mut self, terms: &Terms, term: TermId) -> Evaluated {
        let (op, parts) = (terms.op(term), terms.arguments(term));
        let (yes, no) = (self.truth(true), self.truth(false));
        let has = |value| parts.iter().any(|&part| self.status(part) == MemoEntry::Is(value));
        match op {
            Op::And if has(no) => return Ok(no),
            Op::Or if has(yes) => return Ok(yes),
            Op::Equal | Op::Iff if parts[0] == parts[1] => return Ok(yes),
            Op::Ite if self.status(parts[1]) == self.status(parts[2]) => return self.result(parts[1]),
            Op::Ite => return self.result(parts[if self.result(parts[0])? == yes { 1 } else { 2 }]),
            _ => {}
        }
        let mut arguments = SmallVec::<[ValueId; 8]>::new();
        for &part in parts {
            arguments.push(self.result(part)?);
        }
        match op {
            Op::True | Op::And => Ok(yes),
            Op::False | Op::Or => Ok(no),
            Op::Not => Ok(self.truth(arguments[0] == no)),
            Op::Iff | Op::Equal => Ok(self.truth(arguments[0] == arguments[1])),
            Op::Distinct => {
                arguments.sort_unstable();
                Ok(self.truth(arguments.windows(2).all(|pair| pair[0] != pair[1])))
            }
            Op::Plus | Op::Minus | Op::Times | Op::Divide => self.calculate(terms, op, &arguments),
            Op::ToReal | Op::Name(_) | Op::Ite => Ok(arguments[0]),
            Op::Number(_) => Ok(self.values.number(terms.as_number(term).cloned().unwrap_or(Rational::ZERO))),
            Op::Apply(symbol) => self.apply(terms, symbol, &arguments),
            Op::Forall(_) | Op::Variable(_) | Op::Local(_) | Op::Witness(_) => Err(NoValue::Quantifier),
        }
    }

    #[inline]
    fn truth(&self, truth: bool) -> ValueId {
        self.truths[usize::from(truth)]
    }
}
