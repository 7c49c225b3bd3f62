//! The three claims. Each hands its evidence to the kernel and the theories.

mod convergent;
mod finite;
mod rewriting;
mod sat;

use crate::format::{Claim, Derivation};
use crate::kernel::proof::Proof;
use crate::kernel::work;
use crate::{Rejection, Verified};

/// Checks a claim about the assertions in force.
pub fn verify(proof: &mut Proof, claim: &Claim) -> Result<Verified, Rejection> {
    let verified = examine(proof, claim)?;
    // Some questions are answered with a no once the work is spent, so no verdict may come after that.
    work::spend(0).map(|()| verified).map_err(Rejection::of_claim)
}

fn examine(proof: &mut Proof, claim: &Claim) -> Result<Verified, Rejection> {
    match claim {
        Claim::Unknown { reason } => Err(Rejection::Unknown(reason.clone())),
        Claim::Unsat(derivation) => {
            replay(proof, derivation)?;
            let fault = || Rejection::of_claim("the last step does not yield the empty clause".into());
            proof.is_refutation().then_some(Verified::Unsat).ok_or_else(fault)
        }
        Claim::Sat(model) => {
            proof.begin(&model.language).map_err(Rejection::of_claim)?;
            sat::verify(&mut proof.context, model).map(|()| Verified::Sat).map_err(Rejection::of_claim)
        }
        Claim::Convergent(system) => {
            replay(proof, &system.derivation)?;
            convergent::verify(proof, system).map(Verified::Convergent)
        }
    }
}

fn replay(proof: &mut Proof, derivation: &Derivation) -> Result<(), Rejection> {
    proof.begin(&derivation.language).map_err(Rejection::of_claim)?;
    for step in &derivation.steps {
        proof.infer(step).map_err(|reason| Rejection::Invalid { step: Some(proof.facts().len()), reason })?;
    }
    Ok(())
}
