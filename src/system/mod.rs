//! The reduced convergent system of a problem's equations, and normal forms under it.

use acx_check::format::Claim;

use crate::deadline::{Deadline, GaveUp};
use crate::term::{SymbolId, TermId, Terms};

pub struct Request<'a> {
    /// All the assertions in force, laws included.
    pub assertions: &'a [TermId],
    /// Every declared symbol in scope, smallest first.
    pub precedence: &'a [SymbolId],
    /// Whether rules and normal forms have each name replaced by its term.
    pub original_signature: bool,
    /// Closed terms whose normal forms are wanted. The claim joins each with its normal form.
    pub normalize: &'a [TermId],
    /// No declared or defined function is spelt as this and a number.
    pub name_prefix: &'a str,
    pub wants_claim: bool,
    /// Takes one line for each inference.
    pub trace: Option<&'a mut dyn FnMut(&str)>,
    pub deadline: &'a Deadline,
}

pub struct Completion {
    pub outcome: Outcome,
    /// The places in `assertions` of those that say more than equations and laws.
    pub left_aside: Vec<usize>,
    /// `Convergent` or `Unsat`, if a claim is wanted and there is an answer.
    pub claim: Option<Claim>,
}

pub enum Outcome {
    Convergent(System),
    Inconsistent,
    GaveUp(GaveUp),
}

/// Terms are SMT-LIB text, as under "The text of `--rules`" in docs/certificate.md.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// In the original signature, only those that the rules or normal forms still mention.
    pub names: Vec<Name>,
    pub rules: Vec<(String, String)>,
    /// What a reader of the rules must know, such as that they rewrite only modulo a permutation.
    pub notes: Vec<String>,
    /// One for each term of [`Request::normalize`].
    pub normal_forms: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub name: String,
    pub stands_for: String,
    /// Whether it is a parameter for `Int`.
    pub is_parameter: bool,
}

/// The term at this place of [`Request::normalize`] is not plain, so it has no normal form.
#[derive(Clone, Copy, Debug)]
pub struct NotPlain(pub usize);

pub fn complete(_terms: &mut Terms, _request: Request) -> Result<Completion, NotPlain> {
    let outcome = Outcome::GaveUp(GaveUp::Incomplete("completion is not implemented yet".into()));
    Ok(Completion { outcome, left_aside: vec![], claim: None })
}
