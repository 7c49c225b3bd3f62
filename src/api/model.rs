//! Values as terms. The evaluator writes a value, and the reader takes it back.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::handles::SolverId;
use super::write::unused_name;
use super::{Answer, Error, Solver, Term};
use crate::model::Evaluator;
use crate::syntax::symbol_text;
use crate::term::{Op, SortId, SortShape, SymbolId, TermId};

/// The model of one check. It keeps its values when the assertions change.
pub struct Model {
    owner: SolverId,
    evaluator: Evaluator,
    formulas: Vec<Term>,
    /// The constants that the formulas say something about, and that so cannot stand for an element.
    constrained: FxHashSet<SymbolId>,
    /// The constant for each element, by its sort and number.
    elements: FxHashMap<(SortId, u32), TermId>,
    /// How many of the solver's [`Elements`] have been looked at.
    elements_seen: usize,
}

impl Model {
    /// The assertions and assumptions that hold in it.
    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").field("formulas", &self.formulas.len()).finish_non_exhaustive()
    }
}

/// The constants that have been declared to stand for elements of declared sorts.
#[derive(Default)]
pub(super) struct Elements {
    constants: Vec<TermId>,
    numbers: FxHashMap<TermId, u32>,
}

impl Elements {
    pub fn number(&self, term: TermId) -> Option<u32> {
        self.numbers.get(&term).copied()
    }
}

impl Solver {
    /// After [`Answer::Sat`], the model, for [`Solver::evaluate`].
    ///
    /// # Errors
    ///
    /// [`Error::NoValue`] if the assertions as they stand have not been found satisfiable.
    pub fn model(&self) -> Result<Model, Error> {
        let model = self.session.scopes.solver.as_ref().and_then(|solver| solver.model());
        let (Some(Answer::Sat), Some(model)) = (&self.answer, model) else {
            let cause = "there is no model: the assertions as they stand have not been found satisfiable";
            return Err(Error::NoValue(cause.into()));
        };
        let formulas = [self.assertions(), self.assumptions.clone()].concat();
        Ok(Model {
            owner: self.owner,
            evaluator: Evaluator::new(&self.session.terms, model),
            constrained: self.functions_in(&formulas)?.into_iter().map(|function| function.id).collect(),
            formulas,
            elements: FxHashMap::default(),
            elements_seen: 0,
        })
    }

    /// The value of any term, as a term: a truth value, a number, a [`Head::Element`](crate::Head::Element), or
    /// the constructors of a datatype, array, set or bag on such values. The values obey the laws, and
    /// two terms of a sort have one value exactly if the results are equal.
    ///
    /// ```
    /// use acx::{Answer, BigRational, Head, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.read("(declare-const x Real) (assert (= (* 3 x) 1))")?;
    /// assert_eq!(solver.check(), Answer::Sat);
    /// let (mut model, twice) = (solver.model()?, solver.parse_term("(+ x x)")?);
    /// let value = solver.evaluate(&mut model, twice)?;
    /// assert_eq!(solver.head(value)?, Head::Number(BigRational::new(2.into(), 3.into())));
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NoValue`] if the term is outside the theories.
    pub fn evaluate(&mut self, model: &mut Model, term: Term) -> Result<Term, Error> {
        let id = self.own(model.owner).and_then(|()| self.closed(term))?;
        self.show_elements(model);
        model.evaluator.deadline = self.deadline();
        let text = model.evaluator.value_text(&mut self.session.terms, id).map_err(no_value)?;
        let text = self.with_constants_for_elements(model, &text)?;
        let value = self.read_term(&text).map_err(no_value)?;
        Ok(self.term_handle(value))
    }

    /// The model as `get-model` prints it, for the functions in its formulas.
    ///
    /// # Errors
    ///
    /// [`Error::NoValue`] if a value is too large.
    pub fn model_text(&mut self, model: &mut Model) -> Result<String, Error> {
        self.own(model.owner)?;
        let mut symbols: Vec<_> = model.constrained.iter().copied().collect();
        symbols.sort_unstable();
        let formulas: Vec<_> = model.formulas.iter().map(|formula| formula.id).collect();
        model.evaluator.deadline = self.deadline();
        model.evaluator.model_text(&mut self.session.terms, &symbols, &formulas).map_err(no_value)
    }

    /// Gives the constants for elements their meaning, so that a value can be part of a term to evaluate.
    fn show_elements(&self, model: &mut Model) {
        let terms = &self.session.terms;
        for &constant in &self.elements.constants[model.elements_seen..] {
            if matches!(terms.op(constant), Op::Apply(symbol) if !model.constrained.contains(&symbol)) {
                let number = self.elements.numbers[&constant];
                model.evaluator.name_element(constant, number);
                model.elements.entry((terms.sort(constant), number)).or_insert(constant);
            }
        }
        model.elements_seen = self.elements.constants.len();
    }

    fn with_constants_for_elements(&mut self, model: &mut Model, mut value: &str) -> Result<String, Error> {
        let mut text = String::new();
        while let Some((before, name, after)) = next_abstract_value(value) {
            let sort = self.session.reader.read_sort(&mut self.session.terms, after).map_err(no_value)?;
            let number = name.trim_matches('|').rsplit('_').next().and_then(|digits| digits.parse().ok());
            let name = match number {
                Some(number) if self.session.terms.signature.sort(sort).shape == SortShape::Declared => {
                    let constant = self.element(model, sort, number)?;
                    self.text(self.term_handle(constant))?
                }
                _ => name.into(),
            };
            text.extend([before, &name]);
            value = after;
        }
        Ok(text + value)
    }

    fn element(&mut self, model: &mut Model, sort: SortId, number: u32) -> Result<TermId, Error> {
        if let Some(&constant) = model.elements.get(&(sort, number)) {
            return Ok(constant);
        }
        let name = format!("@{}_{number}", self.session.terms.signature.sort(sort).name);
        let name = symbol_text(&unused_name(&self.session.reader, name)).into_owned();
        self.run(&format!("(declare-const {name} {})", self.sort_text(self.sort_handle(sort))?))
            .map_err(no_value)?;
        let constant = self.read_term(&name).map_err(no_value)?;
        self.elements.constants.push(constant);
        self.elements.numbers.insert(constant, number);
        self.show_elements(model);
        Ok(constant)
    }
}

/// Splits a text around the name in its first `(as @NAME SORT)`.
fn next_abstract_value(text: &str) -> Option<(&str, &str, &str)> {
    let mut start = 0;
    loop {
        start += text[start..].find(['|', '@'])?;
        let rest = &text[start..];
        let length = match rest.strip_prefix('|') {
            Some(quoted) => quoted.find('|')? + 2,
            None => rest.find([' ', ')'])?,
        };
        if text[..start].ends_with("(as ") && rest.trim_start_matches('|').starts_with('@') {
            return Some((&text[..start], &rest[..length], &rest[length..]));
        }
        start += length;
    }
}

fn no_value(cause: impl ToString) -> Error {
    Error::NoValue(cause.to_string())
}
