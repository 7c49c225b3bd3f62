//! What a step is called, and which steps it cites.

use std::collections::HashSet;

use crate::format::{Premise, Step, StepId, Theory};

/// The name of a step's rule, and that of the theory to which it belongs, unless it is the kernel's.
pub fn rule(step: &Step) -> (&'static str, Option<&'static str>) {
    match step {
        Step::Assert { .. } => ("Assert", None),
        Step::Clausify { .. } => ("Clausify", None),
        Step::Branch { .. } => ("Branch", None),
        Step::Resolve { .. } => ("Resolve", None),
        Step::Instantiate { .. } => ("Instantiate", None),
        Step::Skolemize { .. } => ("Skolemize", None),
        Step::Axiom { .. } => ("Axiom", None),
        Step::Conclude { .. } => ("Conclude", None),
        Step::Bottom { .. } => ("Bottom", None),
        Step::Symmetry { .. } => ("Symmetry", None),
        Step::Suppose { .. } => ("Suppose", None),
        Step::Given { .. } => ("Given", None),
        Step::Transitivity { .. } => ("Transitivity", None),
        Step::Congruence { .. } => ("Congruence", None),
        Step::Extension { .. } => ("Extension", None),
        Step::Canonize { theory: Theory::Identity, .. } => ("Canonize", None),
        Step::Canonize { theory: Theory::Arithmetic, .. } => ("Canonize", Some("arithmetic")),
        Step::Canonize { theory: Theory::Records, .. } => ("Canonize", Some("datatypes")),
        Step::Canonize { theory: Theory::Laws { .. }, .. } => ("Canonize", Some("products")),
        Step::Solve { .. } => ("Solve", Some("arithmetic")),
        Step::Farkas { .. } => ("Farkas", Some("arithmetic")),
        Step::Polynomial { .. } => ("Polynomial", Some("non-linear arithmetic")),
        Step::Operator { .. } => ("Operator", Some("wrapped laws")),
        Step::AcMatch { .. } => ("AcMatch", Some("products")),
        Step::CriticalPair { .. } => ("CriticalPair", Some("products")),
        Step::Datatype { .. } => ("Datatype", Some("datatypes")),
        Step::Cycle { .. } => ("Cycle", Some("datatypes")),
    }
}

/// Each step that this one cites, once.
pub fn premises(step: &Step) -> Vec<StepId> {
    let equations: Vec<Premise> = match step {
        Step::Resolve { hints, .. } => return hints.clone(),
        Step::Given { unit, .. } => return vec![*unit],
        Step::Conclude { equation } | Step::Bottom { equation } => vec![*equation],
        Step::Transitivity { chain } | Step::Cycle { chain } => chain.clone(),
        Step::Congruence { arguments, .. } => arguments.iter().flatten().copied().collect(),
        Step::Canonize { from, .. } => from.iter().copied().collect(),
        Step::Solve { combination: multiples } | Step::Farkas { equations: multiples, .. } => {
            multiples.iter().map(|&(premise, _)| premise).collect()
        }
        Step::AcMatch { equation, left, right, .. } => {
            [*equation].into_iter().chain(left.iter().chain(right).map(|rewrite| rewrite.rule)).collect()
        }
        Step::Polynomial { multiples, .. } => multiples.iter().map(|&(premise, _)| premise).collect(),
        Step::CriticalPair { first, second, .. } => vec![*first, *second],
        Step::Assert { .. }
        | Step::Clausify { .. }
        | Step::Branch { .. }
        | Step::Instantiate { .. }
        | Step::Skolemize { .. }
        | Step::Suppose { .. }
        | Step::Symmetry { .. }
        | Step::Axiom { .. }
        | Step::Operator { .. }
        | Step::Datatype { .. }
        | Step::Extension { .. } => vec![],
    };
    let mut seen = HashSet::new();
    equations.into_iter().map(|premise| premise / 2).filter(|&step| seen.insert(step)).collect()
}
