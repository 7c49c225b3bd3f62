//! The checker's own terms and facts, for programs that show a proof. Not trusted, and not a stable API.
//!
//! ```
//! use acx_check::format::{Certificate, Claim, Model};
//!
//! let bytes = Certificate { problem: "(assert true)".into(), claims: vec![Claim::Sat(Model::default())] };
//! let mut counts = vec![];
//! let bytes = bytes.to_bytes();
//! acx_check::inspect::each_check(&bytes, None, 1.0, |check| counts.push(check.assertions().len())).unwrap();
//! assert_eq!(counts, [1]);
//! ```

mod grounds;
mod steps;

pub use grounds::{Grounds, Tracker};
pub use steps::{premises, rule};

use crate::format::{Claim, Step};
pub use crate::kernel::context::Context;
pub use crate::kernel::number::Number;
pub use crate::kernel::proof::{Equation, Fact, Proof, Statement};
pub use crate::kernel::signature::{Symbol, Typing};
pub use crate::kernel::sort::{Constructor, Datatype, Family, Sort, SortName, Sorts};
pub use crate::kernel::term::{Head, Literal, Term, Terms};
use crate::kernel::work;
use crate::reader::Script;
pub use crate::theories::linear::{Linear, upper_bound};
pub use crate::theories::products::{self, Monoid, Product, Shape};
use crate::{Error, Verdict};

/// One check of the problem, just after its claim has been replayed.
pub struct Check<'c, 'a> {
    pub claim: &'c Claim,
    pub verdict: &'c Verdict,
    /// `proof.facts()` by step. `proof.context` has the terms, the laws, and what the claim's numbers stand for.
    pub proof: &'c mut Proof<'a>,
    script: &'c Script<'a>,
}

/// Verifies as [`crate::verify_with_work`] does, and shows each check to `visit`.
pub fn each_check<'a>(
    certificate: &'a [u8],
    problem: Option<&[u8]>,
    work: f64,
    mut visit: impl FnMut(Check<'_, 'a>),
) -> Result<Vec<Verdict>, Error> {
    crate::replay(certificate, problem, work, |script, proof, claim, verdict| {
        work::unpaid(|| visit(Check { claim, verdict, proof, script }));
    })
}

/// For each claim, the lines that say what its verdict rests on. None for a claim that is not verified.
pub fn explain(certificate: &[u8], work: f64) -> Vec<String> {
    let (mut tracker, mut texts) = (Tracker::default(), Vec::new());
    let explained = each_check(certificate, None, work, |mut check| {
        texts.push(tracker.grounds(&mut check).map(|grounds| grounds.to_string()).unwrap_or_default());
    });
    explained.map(|_| texts).unwrap_or_default()
}

impl<'c, 'a> Check<'c, 'a> {
    pub fn problem(&self) -> &'a str {
        self.script.text
    }

    /// Those in force, assumptions last.
    pub fn assertions(&self) -> &[Term] {
        self.proof.context.assertions.formulas()
    }

    /// The byte of the problem at which the command begins that states `assertions()[place]`.
    pub fn origin(&self, place: usize) -> usize {
        self.script.origin(place)
    }

    /// The steps of this claim that hold, each with its number. Lower numbers are those of earlier claims.
    pub fn steps(&self) -> impl Iterator<Item = (usize, &'c Step)> + use<'c> {
        let steps: &[Step] = match self.claim {
            Claim::Unsat(derivation) => &derivation.steps,
            Claim::Convergent(system) => &system.derivation.steps,
            Claim::Unknown { .. } | Claim::Sat(_) => &[],
        };
        (self.proof.first_step()..self.proof.facts().len()).zip(steps)
    }
}

/// The axiom that states the laws of a standard symbol, with its sorts.
pub fn axiom_of_laws(terms: &Terms, head: Head) -> Option<(&'static str, Vec<Sort>)> {
    let (Head::Standard(_, range), Some(name)) = (head, terms.standard_name(head)) else { return None };
    crate::theories::ALL.iter().find_map(|theory| theory.laws(&terms.signature.sorts, name, range))
}

/// The name of a sort without its arguments, and its indices.
pub fn sort_name(sorts: &Sorts, sort: Sort) -> (String, Vec<u32>) {
    let family = sorts.family(sort);
    let declared =
        sorts.declared.iter().find(|entry| matches!(entry.1, SortName::Family(found) if found == family));
    match (declared, family) {
        (Some(entry), _) => (entry.0.into(), Vec::new()),
        (None, Family::BitVec(width)) => ("BitVec".into(), vec![width]),
        (None, Family::FloatingPoint(exponent, digits)) => ("FloatingPoint".into(), vec![exponent, digits]),
        (None, standard) => (format!("{standard:?}"), Vec::new()),
    }
}
