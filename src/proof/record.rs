//! One justification. The variants are the steps of docs/certificate.md, which gives their meaning.

use std::ops::Not;

pub use acx_check::format::Schema;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::id::id;
use crate::term::{Op, Rational, SortId, SymbolId, TermId, Terms};

id!(
    /// A clause or an equation, by its place in the log.
    Fact
);

/// An equation, read in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Premise(u32);

impl Premise {
    #[inline]
    pub fn fact(self) -> Fact {
        Fact(self.0 >> 1)
    }

    #[inline]
    pub fn is_reversed(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub fn reversed_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl From<Fact> for Premise {
    #[inline]
    fn from(fact: Fact) -> Self {
        Self(fact.0 << 1)
    }
}

/// A Boolean term that is not a negation, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Formula(u32);

impl Formula {
    #[inline]
    pub fn of(terms: &Terms, term: TermId) -> Self {
        match terms.op(term) {
            Op::Not => Self(terms.arguments(term)[0].0 << 1 | 1),
            _ => Self(term.0 << 1),
        }
    }

    #[inline]
    pub fn term(self) -> TermId {
        TermId(self.0 >> 1)
    }

    pub fn to_term(self, terms: &mut Terms) -> TermId {
        if self.is_negated() { terms.not(self.term()) } else { self.term() }
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl Not for Formula {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum By {
    Identity,
    Arithmetic,
    Records,
    Laws(SymbolId),
}

/// One use of a rule. Completion names the rule in its own way until it is written to the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rewrite<Rule = Premise> {
    pub rule: Rule,
    pub offset: u32,
    pub times: u64,
}

pub type Chain = SmallVec<[Premise; 6]>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Record {
    Assert(TermId),
    Clausify {
        gate: Formula,
        case: u64,
    },
    Branch {
        ite: TermId,
        condition: bool,
    },
    Resolve {
        clause: Box<[Formula]>,
        hints: Box<[Fact]>,
    },
    Instantiate {
        quantifier: TermId,
        terms: Box<[TermId]>,
    },
    Skolemize(TermId),
    Conclude(Premise),
    Bottom(Premise),
    /// The search knows the literal that is supposed by the number `hypothesis`.
    Suppose {
        left: TermId,
        right: TermId,
        hypothesis: u32,
    },
    Given {
        left: TermId,
        right: TermId,
        unit: Fact,
    },
    Transitivity(Chain),
    Congruence {
        left: TermId,
        right: TermId,
        arguments: SmallVec<[Option<Premise>; 2]>,
    },
    Canonize {
        left: TermId,
        right: TermId,
        by: By,
        from: Option<Premise>,
    },
    Solve(Box<[(Premise, Rational)]>),
    /// The first `on_left` rewrites apply to the left side, and the others to the right.
    AcMatch {
        symbol: SymbolId,
        equation: Premise,
        rewrites: Box<[Rewrite]>,
        on_left: u32,
    },
    CriticalPair {
        symbol: SymbolId,
        first: Premise,
        second: Premise,
        offset: u32,
    },
    Extension(TermId),
    Symmetry {
        term: TermId,
        constants: Box<[TermId]>,
        /// The step before it, which must be written first: this one breaks the symmetry that it needs.
        earlier: Option<Fact>,
    },
    /// The clause of the `literals`: their negations and the `equations` add up to a false inequality.
    Farkas {
        literals: Box<[(Formula, Rational)]>,
        equations: Box<[(Premise, Rational)]>,
    },
    Datatype {
        schema: Schema,
        term: TermId,
    },
    /// Equations by which a term is inside itself.
    Cycle(Chain),
    /// As polynomials, `left - right` is the sum of the equations, each times its term.
    Polynomial {
        left: TermId,
        right: TermId,
        multiples: Box<[(Premise, TermId)]>,
    },
    /// The operator in `application` is `body` where `guard` holds, if that has the operator's laws.
    Operator {
        application: TermId,
        guard: TermId,
        body: TermId,
    },
    /// Two terms of one class. The closure puts a `Transitivity` here once someone needs it.
    Deferred {
        left: TermId,
        right: TermId,
    },
    /// The log has put the record into its archive, as the entry with this number.
    Archived(u32),
    /// An instance of a theory's axiom, at these sorts for its parameters and terms for its variables.
    /// It is never archived, and stands last so that leaving it out renumbers no other.
    #[serde(skip)]
    Axiom {
        #[serde(skip)]
        name: &'static str,
        sorts: SmallVec<[SortId; 2]>,
        terms: Box<[TermId]>,
    },
}

impl Record {
    pub fn ac_match(symbol: SymbolId, equation: Premise, left: Vec<Rewrite>, right: Vec<Rewrite>) -> Self {
        Self::AcMatch {
            symbol,
            equation,
            on_left: left.len() as u32,
            rewrites: [left, right].concat().into(),
        }
    }

    /// About its size, in units of 16 bytes.
    #[inline]
    pub fn weight(&self) -> usize {
        4 + match self {
            Self::Resolve { clause, hints } => (clause.len() + hints.len()) / 4,
            Self::Farkas { literals, equations } => 3 * (literals.len() + equations.len()) / 2,
            Self::Solve(parts) => 3 * parts.len() / 2,
            _ => 0,
        }
    }

    pub fn is_clause(&self) -> bool {
        matches!(
            self,
            Self::Assert(_)
                | Self::Clausify { .. }
                | Self::Branch { .. }
                | Self::Resolve { .. }
                | Self::Instantiate { .. }
                | Self::Skolemize(_)
                | Self::Conclude(_)
                | Self::Bottom(_)
                | Self::Symmetry { .. }
                | Self::Farkas { .. }
                | Self::Axiom { .. }
                | Self::Operator { .. }
                | Self::Datatype { .. }
                | Self::Cycle(_)
        )
    }

    #[inline]
    pub fn for_each_premise(&self, mut visit: impl FnMut(Fact)) {
        match self {
            Self::Resolve { hints, .. } => hints.iter().for_each(|&hint| visit(hint)),
            Self::Conclude(equation) | Self::Bottom(equation) => visit(equation.fact()),
            Self::Given { unit, .. } => visit(*unit),
            Self::Farkas { equations, .. } => equations.iter().for_each(|(premise, _)| visit(premise.fact())),
            Self::Transitivity(chain) | Self::Cycle(chain) => {
                chain.iter().for_each(|link| visit(link.fact()))
            }
            Self::Congruence { arguments, .. } => {
                arguments.iter().flatten().for_each(|argument| visit(argument.fact()));
            }
            Self::Canonize { from, .. } => from.iter().for_each(|from| visit(from.fact())),
            Self::Solve(combination) => combination.iter().for_each(|(premise, _)| visit(premise.fact())),
            Self::AcMatch { equation, rewrites, .. } => {
                visit(equation.fact());
                rewrites.iter().for_each(|rewrite| visit(rewrite.rule.fact()));
            }
            Self::CriticalPair { first, second, .. } => {
                visit(first.fact());
                visit(second.fact());
            }
            Self::Polynomial { multiples, .. } => {
                multiples.iter().for_each(|(premise, _)| visit(premise.fact()))
            }
            Self::Symmetry { earlier, .. } => earlier.iter().for_each(|&earlier| visit(earlier)),
            Self::Assert(_)
            | Self::Clausify { .. }
            | Self::Branch { .. }
            | Self::Instantiate { .. }
            | Self::Skolemize(_)
            | Self::Suppose { .. }
            | Self::Extension(_)
            | Self::Axiom { .. }
            | Self::Operator { .. }
            | Self::Datatype { .. }
            | Self::Deferred { .. }
            | Self::Archived(_) => {}
        }
    }

    pub fn rename_premises(&mut self, mut rename: impl FnMut(Fact) -> Fact) {
        let mut equation =
            |it: &mut Premise| *it = Premise::from(rename(it.fact())).reversed_if(it.is_reversed());
        match self {
            Self::Resolve { hints, .. } => hints.iter_mut().for_each(|hint| *hint = rename(*hint)),
            Self::Given { unit, .. } | Self::Symmetry { earlier: Some(unit), .. } => *unit = rename(*unit),
            Self::Conclude(only) | Self::Bottom(only) | Self::Canonize { from: Some(only), .. } => {
                equation(only)
            }
            Self::Transitivity(chain) | Self::Cycle(chain) => chain.iter_mut().for_each(equation),
            Self::Congruence { arguments, .. } => arguments.iter_mut().flatten().for_each(equation),
            Self::Solve(parts) | Self::Farkas { equations: parts, .. } => {
                parts.iter_mut().for_each(|(part, _)| equation(part));
            }
            Self::Polynomial { multiples, .. } => multiples.iter_mut().for_each(|(part, _)| equation(part)),
            Self::AcMatch { equation: rewritten, rewrites, .. } => {
                equation(rewritten);
                rewrites.iter_mut().for_each(|rewrite| equation(&mut rewrite.rule));
            }
            Self::CriticalPair { first, second, .. } => [first, second].into_iter().for_each(equation),
            _ => self.for_each_premise(|_| unreachable!("every record with premises is listed above")),
        }
    }
}
