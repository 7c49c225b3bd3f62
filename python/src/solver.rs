//! `acx::Solver` for Python. Enums cross as a word and their contents.

use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use acx::{Answer, BigRational, Datatype, Field, Head, Law, Operator, Shape};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::{in_use, raised};
use crate::handles::{Function, Model, Sort, Term, each};
use crate::waiting::ask;

#[pyclass(frozen, module = "acx._native")]
pub struct Solver {
    solver: Mutex<acx::Solver>,
    interrupt: acx::Interrupt,
}

#[derive(FromPyObject)]
enum FieldSort {
    Sort(Sort),
    Datatype(usize),
}

type Constructors = Vec<(String, Vec<(String, FieldSort)>)>;

impl Solver {
    /// Waiting for the lock would hold up every other thread of Python.
    fn lock(&self) -> PyResult<MutexGuard<'_, acx::Solver>> {
        match self.solver.try_lock() {
            Ok(solver) => Ok(solver),
            Err(TryLockError::Poisoned(solver)) => Ok(solver.into_inner()),
            Err(TryLockError::WouldBlock) => Err(in_use()),
        }
    }

    fn call<T: Into<U>, U>(
        &self,
        call: impl FnOnce(&mut acx::Solver) -> Result<T, acx::Error>,
    ) -> PyResult<U> {
        call(&mut *self.lock()?).map(Into::into).map_err(raised)
    }

    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&mut acx::Solver) -> Result<T, acx::Error> + Send,
    ) -> PyResult<T> {
        ask(py, &mut *self.lock()?, question)?.map_err(raised)
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new() -> Self {
        let solver = acx::Solver::new();
        Self { interrupt: solver.interrupt(), solver: Mutex::new(solver) }
    }

    fn set_limits(&self, seconds: Option<f64>, work: Option<u64>, patterns_only: bool) -> PyResult<()> {
        let mut solver = self.lock()?;
        solver.set_timeout(seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()));
        solver.set_resource_limit(work);
        solver.set_patterns_only(patterns_only);
        Ok(())
    }

    fn interrupt(&self) {
        self.interrupt.raise();
    }

    fn declare_sort(&self, name: &str) -> PyResult<Sort> {
        self.call(|it| it.declare_sort(name))
    }

    fn parse_sort(&self, text: &str) -> PyResult<Sort> {
        self.call(|it| it.parse_sort(text))
    }

    fn declare_datatypes(&self, group: Vec<(String, Constructors)>) -> PyResult<Vec<Sort>> {
        let field = |sort: &FieldSort| match *sort {
            FieldSort::Sort(sort) => Field::Sort(sort.0),
            FieldSort::Datatype(index) => Field::Datatype(index),
        };
        let datatypes = group.iter().map(|(name, constructors)| {
            constructors.iter().fold(Datatype::new(name), |datatype, (name, fields)| {
                let fields: Vec<_> = fields.iter().map(|(name, sort)| (name.as_str(), field(sort))).collect();
                datatype.constructor(name, &fields)
            })
        });
        self.call(|it| it.declare_datatypes(&datatypes.collect::<Vec<_>>()).map(each::<_, Sort>))
    }

    /// `laws` says whether it is associative, commutative and idempotent.
    fn declare_function(
        &self,
        name: &str,
        arguments: Vec<Sort>,
        result: Sort,
        laws: [bool; 3],
        unit: Option<Term>,
    ) -> PyResult<Function> {
        let laws = [Law::Associative, Law::Commutative, Law::Idempotent].into_iter().zip(laws);
        let laws = laws.filter_map(|(law, holds)| holds.then_some(law)).chain(unit.map(|it| Law::Unit(it.0)));
        self.call(|it| it.declare_function(name, &each(arguments), result.0, &laws.collect::<Vec<_>>()))
    }

    fn apply(&self, function: Function, arguments: Vec<Term>) -> PyResult<Term> {
        self.call(|it| it.apply(function.0, &each(arguments)))
    }

    /// Applies the standard symbol with this name, whose result has this sort.
    fn build(&self, name: &str, result: Sort, arguments: Vec<Term>) -> PyResult<Term> {
        self.call(|it| match Operator::named(name, result.0) {
            Some(operator) => it.build(operator, &each(arguments)),
            None => it.build_other(name, &each(arguments)),
        })
    }

    fn number(&self, value: BigRational, sort: Sort) -> PyResult<Term> {
        self.call(|it| it.number(value, sort.0))
    }

    fn quantify(
        &self,
        is_forall: bool,
        constants: Vec<Term>,
        body: Term,
        patterns: Vec<Vec<Term>>,
    ) -> PyResult<Term> {
        let patterns: Vec<Vec<acx::Term>> = patterns.into_iter().map(each).collect();
        let patterns: Vec<_> = patterns.iter().map(Vec::as_slice).collect();
        let quantify = if is_forall { acx::Solver::forall } else { acx::Solver::exists };
        self.call(|it| quantify(it, &each(constants), body.0, &patterns))
    }

    fn merge(&self, py: Python, text: &[u8]) -> PyResult<()> {
        self.ask(py, |it| it.merge(text))
    }

    fn head(&self, py: Python, term: Term) -> PyResult<(&'static str, Py<PyAny>)> {
        Ok(match self.call(|it| it.head(term.0))? {
            Head::Bool(truth) => ("standard", truth.to_string().into_py_any(py)?),
            Head::Operator(operator) => ("standard", operator.name().into_py_any(py)?),
            Head::Other(text) => ("standard", text.into_py_any(py)?),
            Head::Number(value) => ("number", value.into_py_any(py)?),
            Head::Element(number) => ("element", number.into_py_any(py)?),
            Head::Function(function) => ("function", Function(function).into_py_any(py)?),
            Head::Forall(sorts) => ("forall", each::<_, Sort>(sorts).into_py_any(py)?),
            Head::Variable(index) => ("variable", index.into_py_any(py)?),
            other => return Err(raised(acx::Error::IllSorted(format!("Python has no term for {other:?}")))),
        })
    }

    fn arguments(&self, term: Term) -> PyResult<Vec<Term>> {
        self.call(|it| it.arguments(term.0).map(each::<_, Term>))
    }

    fn patterns(&self, term: Term) -> PyResult<Vec<Vec<Term>>> {
        Ok(self.lock()?.patterns(term.0).map_err(raised)?.into_iter().map(each).collect())
    }

    fn sort(&self, term: Term) -> PyResult<Sort> {
        self.call(|it| it.sort(term.0))
    }

    fn text(&self, term: Term) -> PyResult<String> {
        self.call(|it| it.text(term.0))
    }

    fn sort_text(&self, sort: Sort) -> PyResult<String> {
        self.call(|it| it.sort_text(sort.0))
    }

    /// The kind of a sort, its name, and its arguments.
    fn shape(&self, sort: Sort) -> PyResult<(&'static str, String, Vec<Sort>)> {
        Ok(match self.call(|it| it.shape(sort.0))? {
            Shape::Declared(name) => ("declared", name, vec![]),
            Shape::Datatype(name) => ("datatype", name, vec![]),
            Shape::Array(index, element) => ("standard", "Array".into(), each(vec![index, element])),
            Shape::Set(element) => ("standard", "Set".into(), vec![element.into()]),
            Shape::Bag(element) => ("standard", "Bag".into(), vec![element.into()]),
            _ => ("standard", self.sort_text(sort)?, vec![]),
        })
    }

    fn constructors(&self, sort: Sort) -> PyResult<Vec<(Function, Function, Vec<Function>)>> {
        let constructors = self.lock()?.constructors(sort.0).map_err(raised)?.into_iter();
        Ok(constructors.map(|it| (it.function.into(), it.tester.into(), each(it.selectors))).collect())
    }

    fn declaration(&self, function: Function) -> PyResult<(String, Vec<Sort>, Sort)> {
        let declaration = self.lock()?.declaration(function.0).map_err(raised)?;
        Ok((declaration.name, each(declaration.arguments), declaration.result.into()))
    }

    fn functions(&self) -> PyResult<Vec<Function>> {
        Ok(each(self.lock()?.functions()))
    }

    fn functions_in(&self, terms: Vec<Term>) -> PyResult<Vec<Function>> {
        self.call(|it| it.functions_in(&each(terms)).map(each::<_, Function>))
    }

    fn assertions(&self) -> PyResult<Vec<Term>> {
        Ok(each(self.lock()?.assertions()))
    }

    fn to_smtlib(&self) -> PyResult<String> {
        self.call(|it| it.to_smtlib())
    }

    fn add(&self, formula: Term) -> PyResult<()> {
        self.call(|it| it.assert(formula.0))
    }

    fn push(&self) -> PyResult<()> {
        self.call(acx::Solver::push)
    }

    fn pop(&self) -> PyResult<()> {
        self.call(acx::Solver::pop)
    }

    /// The answer, and the reason for `unknown`.
    fn check(&self, py: Python, assumptions: Vec<Term>) -> PyResult<(&'static str, String)> {
        Ok(match self.ask(py, |it| it.check_assuming(&each(assumptions)))? {
            Answer::Sat => ("sat", String::new()),
            Answer::Unsat => ("unsat", String::new()),
            Answer::Unknown(reason) => ("unknown", reason),
        })
    }

    fn unsat_core(&self) -> PyResult<Vec<Term>> {
        self.call(|it| it.unsat_core().map(each::<_, Term>))
    }

    fn model(&self) -> PyResult<Model> {
        self.call(|it| it.model().map(Model))
    }

    /// The value of a constant is looked up, which takes less time than starting a thread.
    fn evaluate(&self, py: Python, model: &mut Model, term: Term) -> PyResult<Term> {
        let mut evaluate = |it: &mut acx::Solver| it.evaluate(&mut model.0, term.0).map(Term);
        if self.arguments(term)?.is_empty() {
            self.interrupt.clear();
            return evaluate(&mut *self.lock()?).map_err(raised);
        }
        self.ask(py, evaluate)
    }

    fn model_text(&self, py: Python, model: &mut Model) -> PyResult<String> {
        self.ask(py, |it| it.model_text(&mut model.0))
    }

    fn normal_forms(&self, py: Python, terms: Vec<Term>, by_axioms: bool) -> PyResult<Vec<Term>> {
        let normalize = if by_axioms { acx::Solver::normalize_by_axioms } else { acx::Solver::normal_forms };
        self.ask(py, |it| normalize(it, &each(terms)).map(each))
    }

    fn rules(&self, py: Python) -> PyResult<Vec<(Term, Term)>> {
        Ok(self
            .ask(py, acx::Solver::rules)?
            .into_iter()
            .map(|(left, right)| (left.into(), right.into()))
            .collect())
    }

    fn certificate(&self, py: Python) -> PyResult<Vec<u8>> {
        self.ask(py, |it| Ok(it.certificate()?.as_bytes().to_vec()))
    }

    fn statistics(&self) -> PyResult<Vec<(&'static str, u64)>> {
        Ok(self.lock()?.statistics())
    }
}
