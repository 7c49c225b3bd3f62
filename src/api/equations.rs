//! Completion and normal forms.

use super::{Completion, Error, Evidence, Question, Solver, System, Term};
use crate::convergent::{self, NotPlain};
use crate::script::{CompletionOptions, NotNormalized, Subjects, denying_script};
use crate::syntax::Printer;

impl Solver {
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
        let completion = self.run_completion(CompletionOptions::default());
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
        Ok(self.system_for(terms)?.normal_forms)
    }

    /// The normal forms of [`Solver::normalize`], as terms.
    ///
    /// # Errors
    ///
    /// As for [`Solver::normalize`].
    pub fn normal_forms(&mut self, terms: &[Term]) -> Result<Vec<Term>, Error> {
        let system = self.system_for(terms)?;
        system.normal_forms.iter().map(|text| self.term_of(&system, text)).collect()
    }

    /// The normal form of each term under the asserted equations and axioms, each used from left to right. They
    /// are not completed, so terms with different forms may still be equal. The certificate refutes that a term
    /// differs from its form.
    ///
    /// ```
    /// let mut solver = acx::Solver::new();
    /// solver.read(
    ///     "(declare-sort S 0) (declare-const a S) (declare-const b S) (declare-const zero S)
    ///      (declare-fun add (S S) S :ac :unit zero) (declare-fun neg (S) S)
    ///      (assert (forall ((x S)) (= (add x (neg x)) zero)))",
    /// )?;
    /// let (sum, b) = (solver.parse_term("(add a b (neg a))")?, solver.parse_term("b")?);
    /// assert_eq!(solver.normalize_by_axioms(&[sum])?, [b]);
    /// assert_eq!(solver.certificate()?.verify()?, acx::Verified::Unsat);
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if a rule loops, which the reason then names, or if the time or the budget runs out.
    pub fn normalize_by_axioms(&mut self, terms: &[Term]) -> Result<Vec<Term>, Error> {
        let terms = &terms.iter().map(|&term| self.closed(term)).collect::<Result<Vec<_>, _>>()?;
        let forms = self.timed(|Self { session, script, .. }| {
            session.normalize_by_axioms(Subjects {
                terms,
                text: script,
                wants_trace: false,
                wants_claim: true,
            })
        });
        self.evidence = Evidence::None;
        let normalized = forms.outcome.map_err(|NotNormalized { rule, reason }| {
            let rule = self.session.scopes.assertions().iter().find(|it| Some(it.span) == rule);
            let blame = rule
                .map(|it| format!(", by {}", Printer::new(&self.session.terms).at_most(500).term(it.term)));
            Error::Unknown(self.reason(&reason) + &blame.unwrap_or_default())
        })?;
        if let Some((denial, claim)) = normalized.evidence {
            let mut used = forms.used;
            used.sort_unstable_by_key(|span| span.start);
            self.question = Question::Script(denying_script(&self.script, &used, &denial));
            self.evidence = Evidence::Claim(claim);
        }
        Ok(self.term_handles(&normalized.forms))
    }

    /// The rules of [`Solver::complete`] as terms, each new constant being replaced by what it stands for.
    ///
    /// # Errors
    ///
    /// [`Error::NoNormalForm`] if the equations are inconsistent, or [`Error::Unknown`] if completion gives up.
    pub fn rules(&mut self) -> Result<Vec<(Term, Term)>, Error> {
        let system = self.system_for(&[])?;
        let sides = |(left, right): &(String, String)| {
            Ok((self.term_of(&system, left)?, self.term_of(&system, right)?))
        };
        system.rules.iter().map(sides).collect()
    }

    fn system_for(&mut self, terms: &[Term]) -> Result<convergent::System, Error> {
        let ids = terms.iter().map(|&term| self.closed(term)).collect::<Result<Vec<_>, _>>()?;
        match self.run_completion(CompletionOptions {
            original_signature: true,
            normalize: &ids,
            ..CompletionOptions::default()
        }) {
            Ok(Completion::Convergent(System { system, .. })) => Ok(system),
            Ok(Completion::Unsat) => Err(Error::NoNormalForm("the equations are inconsistent".into())),
            Ok(Completion::Unknown(reason)) => Err(Error::Unknown(reason)),
            Err(NotPlain(at)) => {
                Err(Error::NoNormalForm(format!("the term at index {at} has no normal form")))
            }
        }
    }

    /// Reads a term that a system has written.
    fn term_of(&mut self, system: &convergent::System, text: &str) -> Result<Term, Error> {
        let names = if text.contains('@') { &system.names[..] } else { &[] };
        let bindings: String =
            names.iter().map(|it| format!("(let (({} {})) ", it.name, it.stands_for)).collect();
        let id = self.read_term(&format!("{bindings}{text}{}", ")".repeat(names.len())));
        Ok(self.term_handle(id.map_err(|error| Error::NoNormalForm(error.to_string()))?))
    }

    fn run_completion(&mut self, options: CompletionOptions) -> Result<Completion, NotPlain> {
        let options = CompletionOptions { wants_claim: true, ..options };
        let completion = self.timed(|solver| solver.session.complete(&solver.script, options))?;
        self.evidence = completion.claim.map_or(Evidence::None, Evidence::Claim);
        self.question = Question::Check(vec![]);
        let left_aside = completion.left_aside.len();
        Ok(match completion.outcome {
            convergent::Conclusion::Convergent(system) => {
                Completion::Convergent(System { system, left_aside })
            }
            convergent::Conclusion::Inconsistent => Completion::Unsat,
            convergent::Conclusion::GaveUp(reason) => Completion::Unknown(self.reason(&reason)),
        })
    }
}
