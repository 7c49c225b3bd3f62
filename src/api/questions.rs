//! The questions about the assertions in force.

use acx_check::format;
use rustc_hash::FxHashSet;

use super::{Answer, Certificate, Error, Evidence, Interrupt, Question, Solver, Sort, Term};
use crate::deadline::{Deadline, GaveUp};
use crate::solver::Outcome;
use crate::syntax::{Span, Written};

impl Solver {
    /// Decides whether the assertions in force have a model. To prove a goal, assert its negation.
    pub fn check(&mut self) -> Answer {
        self.decide(&[], vec![])
    }

    /// As [`Solver::check`], with more formulas that hold for this check only.
    ///
    /// ```
    /// use acx::{Answer, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.read("(declare-const n Int) (declare-const p Bool)")?;
    /// let [one, p, two] = ["(= n 1)", "p", "(= n 2)"].map(|text| solver.parse_term(text).unwrap());
    /// assert_eq!(solver.check_assuming(&[one, p, two])?, Answer::Unsat);
    /// assert_eq!(solver.unsat_core()?, [one, two]);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] unless each term is Boolean.
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        let mut spellings = vec![];
        for (index, &assumption) in assumptions.iter().enumerate() {
            if self.sort(assumption)? != Sort::BOOL {
                return Err(Error::IllSorted(format!("the assumption at index {index} is no formula")));
            }
            spellings.push(self.spelling(assumption)?);
        }
        Ok(self.decide(assumptions, spellings))
    }

    /// After [`Answer::Unsat`], the assertions and then the assumptions that the refutation uses. They have no
    /// model together, though fewer may do.
    ///
    /// # Errors
    ///
    /// [`Error::NoCore`].
    pub fn unsat_core(&mut self) -> Result<Vec<Term>, Error> {
        let (Some(Answer::Unsat), Some(solver)) = (&self.answer, &mut self.session.scopes.solver) else {
            return Err(Error::NoCore);
        };
        let mut core: FxHashSet<_> = solver.core(&mut self.session.terms).into_iter().collect();
        let formulas = self.assertions().into_iter().chain(self.assumptions.iter().copied());
        Ok(formulas.filter(|formula| core.remove(&formula.id)).collect())
    }

    /// After [`Answer::Sat`], the value of any term in the model, in SMT-LIB syntax. The values obey
    /// the laws, and two terms of a sort have the same value exactly if these texts are equal.
    ///
    /// ```
    /// let mut solver = acx::Solver::new();
    /// solver.read("(declare-const x Real) (assert (= (* 3 x) 1))")?;
    /// assert_eq!(solver.check(), acx::Answer::Sat);
    /// let twice = solver.parse_term("(+ x x)")?;
    /// assert_eq!(solver.value(twice)?, "(/ 2.0 3.0)");
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NoValue`] if the assertions as they stand have no model, or the term is outside the theories.
    pub fn value(&mut self, term: Term) -> Result<String, Error> {
        self.session.value(self.closed(term)?).map_err(Error::NoValue)
    }

    /// The certificate for the last check, completion or normalisation.
    ///
    /// # Errors
    ///
    /// [`Error::NoCertificate`] if that gave up, or the assertions have changed since.
    pub fn certificate(&mut self) -> Result<Certificate, Error> {
        if let Evidence::InSolver = self.evidence {
            self.evidence = Evidence::Claim(self.session.claim());
        }
        let Evidence::Claim(claim) = &self.evidence else { return Err(Error::NoCertificate) };
        let problem = self.question.problem(&self.script);
        Ok(Certificate(format::Certificate::assemble(&problem, std::slice::from_ref(claim))))
    }

    /// Counts of the work that the checks have done, such as `conflicts`. Their names may change.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.session.statistics().counters
    }

    /// The flag with which another thread stops this solver's questions. Their reason is then `interrupted`.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    fn decide(&mut self, assumptions: &[Term], spellings: Vec<String>) -> Answer {
        let written: Vec<_> =
            assumptions.iter().map(|it| Written { term: it.id, span: Span::default() }).collect();
        let answer = match self.timed(|solver| solver.session.check(&written, "").outcome) {
            Outcome::Sat => Answer::Sat,
            Outcome::Unsat => Answer::Unsat,
            Outcome::Unknown(reason) => Answer::Unknown(self.reason(&reason)),
        };
        self.evidence =
            if matches!(answer, Answer::Unknown(_)) { Evidence::None } else { Evidence::InSolver };
        (self.answer, self.assumptions, self.question) =
            (Some(answer.clone()), assumptions.to_vec(), Question::Check(spellings));
        answer
    }

    pub(super) fn reason(&self, reason: &GaveUp) -> String {
        match reason {
            GaveUp::Timeout if self.interrupt.is_raised() => super::INTERRUPTED.into(),
            _ => reason.to_string(),
        }
    }

    pub(super) fn deadline(&self) -> Deadline {
        let mut deadline = Deadline::after(self.timeout);
        deadline.interrupt = self.interrupt.0.clone();
        deadline
    }

    /// The time-out is for questions only: building a term never runs into it.
    pub(super) fn timed<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.session.reader.deadline = self.deadline();
        let answer = ask(self);
        self.session.reader.deadline = Deadline::default();
        answer
    }
}
