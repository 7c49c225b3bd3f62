//! The questions about the assertions in force.

use acx_check::format;

use super::{Answer, Certificate, Completion, Error, Evidence, Solver, System, Term};
use crate::convergent::{self, NotPlain};
use crate::deadline::Deadline;
use crate::script::Wishes;
use crate::solver::Outcome;

impl Solver {
    /// Decides whether the assertions in force have a model. To prove a goal, assert its negation.
    pub fn check(&mut self) -> Answer {
        let answer = match self.timed(|solver| solver.session.check(&[], "").outcome) {
            Outcome::Sat => Answer::Sat,
            Outcome::Unsat => Answer::Unsat,
            Outcome::Unknown(reason) => Answer::Unknown(reason.to_string()),
        };
        self.evidence =
            if matches!(answer, Answer::Unknown(_)) { Evidence::None } else { Evidence::InSolver };
        answer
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
        self.own(term.owner)?;
        self.session.value(term.id).map_err(Error::NoValue)
    }

    /// Completes the equations among the assertions, modulo the laws and the theories. Symbols that
    /// were declared later are larger.
    ///
    /// ```
    /// use acx::{Completion, Solver, Verified};
    ///
    /// let mut solver = Solver::new();
    /// solver.read("(declare-sort S 0) (declare-const a S) (declare-const b S) (assert (= a b))")?;
    /// let Completion::Convergent(system) = solver.complete() else { panic!("a = b is consistent") };
    /// assert_eq!(system.rules().collect::<Vec<_>>(), [("b", "a")]);
    /// assert!(matches!(solver.certificate()?.verify()?, Verified::Convergent(_)));
    /// # Ok::<(), acx::Error>(())
    /// ```
    pub fn complete(&mut self) -> Completion {
        let completion = self.run_completion(Wishes::default());
        completion.unwrap_or_else(|NotPlain(_)| Completion::Unknown("a term has no normal form".into()))
    }

    /// The normal form of each term under the equations, in SMT-LIB syntax. Two terms have one normal
    /// form exactly if the equations and laws make them equal. Each call completes the equations once.
    ///
    /// ```
    /// let mut solver = acx::Solver::new();
    /// solver.read(
    ///     "(declare-sort S 0) (declare-const a S) (declare-const b S) (declare-fun u (S S) S :ac)
    ///      (assert (= (u a b) a))",
    /// )?;
    /// let term = solver.parse_term("(u b (u b a))")?;
    /// assert_eq!(solver.normalize(&[term])?, ["a"]);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NoNormalForm`], or [`Error::Unknown`] if completion gives up.
    pub fn normalize(&mut self, terms: &[Term]) -> Result<Vec<String>, Error> {
        let ids = terms.iter().map(|term| self.own(term.owner).map(|()| term.id));
        let ids = ids.collect::<Result<Vec<_>, _>>()?;
        match self.run_completion(Wishes { original_signature: true, normalize: &ids, ..Wishes::default() }) {
            Ok(Completion::Convergent(System { system, .. })) => Ok(system.normal_forms),
            Ok(Completion::Unsat) => Err(Error::NoNormalForm("the equations are inconsistent".into())),
            Ok(Completion::Unknown(reason)) => Err(Error::Unknown(reason)),
            Err(NotPlain(at)) => {
                Err(Error::NoNormalForm(format!("the term at index {at} has no normal form")))
            }
        }
    }

    /// The certificate for the last check, completion or normalisation.
    ///
    /// # Errors
    ///
    /// [`Error::NoCertificate`] if that gave up, or the assertions have changed since.
    pub fn certificate(&mut self) -> Result<Certificate, Error> {
        let claim = match std::mem::replace(&mut self.evidence, Evidence::None) {
            Evidence::None => return Err(Error::NoCertificate),
            Evidence::InSolver => self.session.claim(),
            Evidence::Claim(claim) => *claim,
        };
        let mut certificate =
            format::Certificate { problem: format!("{}(check-sat)\n", self.script), claims: vec![claim] };
        let bytes = certificate.to_bytes();
        self.evidence =
            certificate.claims.pop().map_or(Evidence::None, |claim| Evidence::Claim(claim.into()));
        Ok(Certificate(bytes))
    }

    /// Counts of the work that the checks have done, such as `conflicts`. Their names may change.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.session.statistics().counters
    }

    fn run_completion(&mut self, wishes: Wishes) -> Result<Completion, NotPlain> {
        let wishes = Wishes { wants_claim: true, ..wishes };
        let completion = self.timed(|solver| solver.session.complete(&solver.script, wishes))?;
        self.evidence = completion.claim.map_or(Evidence::None, |claim| Evidence::Claim(claim.into()));
        let left_aside = completion.left_aside.len();
        Ok(match completion.outcome {
            convergent::Outcome::Convergent(system) => Completion::Convergent(System { system, left_aside }),
            convergent::Outcome::Inconsistent => Completion::Unsat,
            convergent::Outcome::GaveUp(reason) => Completion::Unknown(reason.to_string()),
        })
    }

    /// The time-out is for questions only: building a term never runs into it.
    fn timed<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.session.reader.deadline = Deadline::after(self.timeout);
        let answer = ask(self);
        self.session.reader.deadline = Deadline::default();
        answer
    }
}
