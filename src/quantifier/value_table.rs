//! The values of one round: the classes of the assignment, and terms over them that do not exist yet.
//!
//! Instances are matched and weighed on values. Terms are built only for those that are chosen.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::axiom::{Shape, ShapeHead};
use super::index::Index;
use super::presentations::{Factors, Presentations, Product};
use super::value::{Value, ValueList};
use crate::closure::{Application, Closure, Node};
use crate::proof::Formula;
use crate::search::Search;
use crate::term::{Op, Rational, SortId, SymbolId, TermId, Terms};
use crate::theory::arithmetic::linear::{Form, Variable};

/// In a form, the new values come after the variables of arithmetic.
const FIRST_NEW_VARIABLE: u32 = 1 << 31;

/// A value that is no class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NewTerm {
    /// Nothing is known of it, not even that it equals itself.
    Unknown,
    Closed(TermId),
    Application(u32, ValueList),
    /// Under the symbol at this place of [`ValueTable::products`].
    Product(usize, Rc<Factors>),
    Sum(SortId, Rational, Vec<(Value, Rational)>),
}

pub struct ValueTable<'a> {
    pub search: &'a Search,
    pub closure: &'a Closure,
    pub index: &'a Index,
    pub products: Vec<Presentations>,
    node_count: usize,
    new_terms: Vec<NewTerm>,
    new_values: FxHashMap<NewTerm, Value>,
    /// By sort and fingerprint of the canonical form. It is filled when first needed.
    sums: Option<Sums>,
}

type Sums = FxHashMap<(SortId, u64), SmallVec<[Value; 1]>>;

impl<'a> ValueTable<'a> {
    /// Each class gets up to `expansions` more ways to be a product than the `products` give it.
    pub fn new<'p>(
        search: &'a Search,
        index: &'a Index,
        products: impl Iterator<Item = &'p Product>,
        expansions: usize,
    ) -> Self {
        let closure = &search.combination.closure;
        let class = |node| Value(closure.root(node).0);
        let associative = search.combination.laws.symbols().into_iter().filter(|(_, laws)| laws.associative);
        let presentations = associative.map(|(symbol, laws)| {
            Presentations::new(symbol, laws, laws.unit.and_then(|unit| closure.node(unit)).map(class))
        });
        let mut table = Self {
            search,
            closure,
            index,
            products: presentations.collect(),
            node_count: closure.node_count(),
            new_terms: vec![NewTerm::Unknown],
            new_values: FxHashMap::default(),
            sums: None,
        };
        for product in products {
            let factors = product.factors.iter().map(|&(factor, count)| (class(factor), count));
            let place = table.place_of(product.symbol);
            table.products[place].add(class(product.node), factors.collect());
        }
        table.products.iter_mut().for_each(|presentations| presentations.expand(expansions));
        table
    }

    fn sums(&mut self) -> &mut Sums {
        let (index, closure, arithmetic) =
            (self.index, self.closure, &self.search.combination.theories.arithmetic);
        self.sums.get_or_insert_with(|| {
            let mut sums = Sums::default();
            for sort in [SortId::INT, SortId::REAL] {
                for &root in index.classes.get(&sort).into_iter().flatten() {
                    sums.entry((sort, arithmetic.form(closure, root).fingerprint()))
                        .or_default()
                        .push(Value(root.0));
                }
            }
            sums
        })
    }

    /// The oldest member of a class.
    #[inline]
    pub fn eldest(&self, value: Value) -> Option<Node> {
        self.root(value).map(|root| self.index.eldest(root))
    }

    #[inline]
    pub fn class(&self, node: Node) -> Value {
        Value(self.closure.root(node).0)
    }

    #[inline]
    pub fn root(&self, value: Value) -> Option<Node> {
        (value.index() < self.node_count).then_some(Node(value.0))
    }

    #[inline]
    pub fn new_term(&self, value: Value) -> Option<&NewTerm> {
        self.new_terms.get(value.index().checked_sub(self.node_count)?)
    }

    #[inline]
    pub fn unknown(&self) -> Value {
        Value::at(self.node_count)
    }

    /// Whether the value is that of a term which does not exist yet.
    #[inline]
    pub fn is_new(&self, value: Value) -> bool {
        value > self.unknown()
    }

    pub fn place_of(&self, symbol: SymbolId) -> usize {
        self.products.partition_point(|presentations| presentations.symbol < symbol)
    }

    fn intern(&mut self, new_term: NewTerm) -> Value {
        *self.new_values.entry(new_term).or_insert_with_key(|new_term| {
            self.new_terms.push(new_term.clone());
            Value::at(self.node_count + self.new_terms.len() - 1)
        })
    }

    /// The value of a shape that is no variable, from those of its parts.
    pub fn evaluate(&mut self, terms: &Terms, shape: &Shape, parts: &[Value]) -> Value {
        match &shape.head {
            ShapeHead::Connective(op) => self.connect(terms, *op, parts),
            ShapeHead::Variable(_) | ShapeHead::Forall | ShapeHead::Opaque => self.unknown(),
            _ if parts.contains(&self.unknown()) => self.unknown(),
            ShapeHead::Comparison { is_strict } => self.compare(parts[0], parts[1], *is_strict),
            ShapeHead::Closed(term) => self.closed(terms, *term),
            ShapeHead::Application(application) => self.apply(*application, parts),
            ShapeHead::Product(symbol, counts) => {
                self.product(self.place_of(*symbol), parts.iter().copied().zip(counts.iter().copied()))
            }
            ShapeHead::Sum(constant, coefficients) => {
                let summands = parts.iter().copied().zip(coefficients.iter().cloned());
                self.sum(shape.sort, constant.clone(), summands.collect())
            }
        }
    }

    /// The value that a formula which is open has in the candidate model, where different classes differ.
    pub fn evaluate_in_model(&self, terms: &Terms, shape: &Shape, parts: &[Value]) -> Value {
        match shape.head {
            ShapeHead::Connective(Op::Equal) if parts.iter().all(|&part| self.root(part).is_some()) => {
                Value::FALSE
            }
            ShapeHead::Connective(op) if shape.sort == SortId::BOOL => self.connect(terms, op, parts),
            _ => self.unknown(),
        }
    }

    pub fn closed(&mut self, terms: &Terms, term: TermId) -> Value {
        if let Some(node) = self.closure.node(term) {
            return self.class(node);
        }
        self.search.value(Formula::of(terms, term)).map_or_else(|| self.intern(NewTerm::Closed(term)), truth)
    }

    fn apply(&mut self, application: Application, arguments: &[Value]) -> Value {
        let roots: Option<SmallVec<[Node; 4]>> =
            arguments.iter().map(|&argument| self.root(argument)).collect();
        let known = roots.and_then(|roots| self.closure.find_application(application, &roots));
        if let Some(node) = known.filter(|&node| self.index.has_signature(node)) {
            return self.class(node);
        }
        let mut arguments = ValueList::from_slice(arguments);
        if application.is_commutative {
            arguments.sort_unstable();
        }
        self.intern(NewTerm::Application(application.head, arguments))
    }

    pub fn product(&mut self, place: usize, parts: impl IntoIterator<Item = (Value, u64)>) -> Value {
        let mut factors = Factors::new();
        for (part, times) in parts {
            match self.new_term(part) {
                Some(NewTerm::Product(inner_place, inner)) if *inner_place == place => {
                    factors
                        .extend(inner.iter().map(|&(factor, count)| (factor, count.saturating_mul(times))));
                }
                _ => factors.push((part, times)),
            }
        }
        let presentations = &self.products[place];
        presentations.normalize(&mut factors);
        match factors[..] {
            [] => presentations.unit.unwrap_or(self.unknown()),
            [(only, 1)] => only,
            _ => presentations
                .class(&factors)
                .unwrap_or_else(|| self.intern(NewTerm::Product(place, factors.into()))),
        }
    }

    /// The canonical form of a numeric value.
    pub fn form(&self, value: Value) -> Form {
        match self.new_term(value) {
            None => self
                .search
                .combination
                .theories
                .arithmetic
                .form(&self.search.combination.closure, Node(value.0))
                .clone(),
            Some(NewTerm::Sum(_, constant, summands)) => self.form_of_sum(constant, summands),
            Some(_) => Form::variable(Variable(FIRST_NEW_VARIABLE + value.0)),
        }
    }

    pub fn form_of_sum(&self, constant: &Rational, summands: &[(Value, Rational)]) -> Form {
        let mut form = Form::number(constant);
        summands.iter().for_each(|(value, coefficient)| form.add_multiple(coefficient, &self.form(*value)));
        form
    }

    pub fn find_sum(&mut self, sort: SortId, form: &Form) -> Option<Value> {
        let alike = self.sums().get(&(sort, form.fingerprint()))?.clone();
        alike.into_iter().find(|&known| self.form(known) == *form)
    }

    pub fn sum(&mut self, sort: SortId, constant: Rational, summands: Vec<(Value, Rational)>) -> Value {
        let form = self.form_of_sum(&constant, &summands);
        self.find_sum(sort, &form).unwrap_or_else(|| {
            let value = self.intern(NewTerm::Sum(sort, constant, summands));
            self.sums().entry((sort, form.fingerprint())).or_default().push(value);
            value
        })
    }

    /// The first value minus the second, if the equations make that a number.
    fn difference(&self, left: Value, right: Value) -> Option<Rational> {
        let mut form = self.form(left);
        form.add_multiple(&Rational::MINUS_ONE, &self.form(right));
        form.is_number().then(|| form.constant())
    }

    fn compare(&self, smaller: Value, larger: Value, is_strict: bool) -> Value {
        let holds = |gap: Rational| truth(gap.is_negative() || (gap.is_zero() && !is_strict));
        self.difference(smaller, larger).map_or(self.unknown(), holds)
    }

    /// The sum that a canonical form stands for.
    pub fn sum_of_form(&mut self, sort: SortId, form: &Form) -> Value {
        let arithmetic = &self.search.combination.theories.arithmetic;
        let value = |variable: Variable| match variable.0.checked_sub(FIRST_NEW_VARIABLE) {
            Some(new) => Value(new),
            None => self.class(arithmetic.atom(variable)),
        };
        let summands = form.terms().map(|(variable, coefficient)| (value(variable), coefficient)).collect();
        self.sum(sort, form.constant(), summands)
    }

    fn connect(&self, terms: &Terms, op: Op, parts: &[Value]) -> Value {
        let known = Value::truth;
        let decided_by = |decisive: bool| {
            let is_other = |&part: &Value| known(part) == Some(!decisive);
            if parts.contains(&truth(decisive)) {
                Some(decisive)
            } else {
                parts.iter().all(is_other).then_some(!decisive)
            }
        };
        let outcome = match (op, parts) {
            (Op::Not, &[inner]) => known(inner).map(|inner| !inner),
            (Op::And, _) => decided_by(false),
            (Op::Or, _) => decided_by(true),
            (Op::Iff | Op::Equal, &[left, right]) => self.are_equal(terms, left, right),
            (Op::Ite, &[test, then, otherwise]) => {
                return known(test).map_or(self.unknown(), |test| if test { then } else { otherwise });
            }
            _ => None,
        };
        outcome.map_or(self.unknown(), truth)
    }

    fn are_equal(&self, terms: &Terms, left: Value, right: Value) -> Option<bool> {
        if left == right {
            return (left != self.unknown()).then_some(true);
        }
        let (first, second) = (self.root(left)?, self.root(right)?);
        let is_numeric = terms.sort(self.closure.term(first)).is_numeric();
        let differ = || self.difference(left, right).is_some_and(|gap| !gap.is_zero());
        (self.closure.are_apart(first, second) || (is_numeric && differ())).then_some(false)
    }
}

fn truth(value: bool) -> Value {
    if value { Value::TRUE } else { Value::FALSE }
}
