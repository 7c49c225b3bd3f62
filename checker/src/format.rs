//! What a certificate holds. docs/certificate.md and docs/sat-and-convergent.md give the meaning of every field.
//!
//! The order of fields and variants is the byte format: only ever add a variant at the end.

mod bytes;
mod write;

use serde::{Deserialize, Serialize};

pub(crate) use bytes::{Decoder, string};
pub use bytes::{FormatError, is_certificate, problem_of};
pub use write::{EncodedClaim, StepWriter};

/// An index into [`Language::sorts`].
pub type SortId = u32;
/// An index into [`Language::heads`].
pub type HeadId = u32;
/// The number of a term of [`Language::terms()`].
pub type TermId = u32;
/// The index of an earlier step.
pub type StepId = u32;
/// An index into [`Model::values`].
pub type ValueId = u32;
/// Twice a [`TermId`], plus one if the term is negated.
pub type Literal = u32;
/// Twice the [`StepId`] of an equation, plus one if it is read from right to left.
pub type Premise = u32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    #[serde(deserialize_with = "string")]
    pub problem: String,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub enum Claim {
    Unknown { #[serde(deserialize_with = "string")] reason: String },
    Unsat(Derivation),
    Sat(Model),
    Convergent(System),
}

/// The sorts, symbols and terms that a claim mentions. Entries refer only to earlier entries.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Language {
    /// Whether the lists, and the steps, go on from those of the claims before. Otherwise they start anew.
    pub continues: bool,
    pub sorts: Vec<Sort>,
    pub heads: Vec<Head>,
    /// Term after term: its head, the number of its arguments, and these.
    pub terms: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sort {
    #[serde(deserialize_with = "string")]
    pub name: String,
    pub indices: Vec<u32>,
    pub arguments: Vec<SortId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub enum Head {
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    Equal,
    Distinct,
    Ite,
    Plus,
    Minus,
    Times,
    Divide,
    ToReal,
    Int(Number),
    Real(Number),
    /// A declared symbol, named by one of its typings.
    Function { #[serde(deserialize_with = "string")] name: String, domain: Vec<SortId>, range: SortId },
    /// A symbol or a literal of a theory, such as `<` or `(_ extract 7 0)`.
    Standard { #[serde(deserialize_with = "string")] name: String, indices: Vec<u32>, range: SortId },
    Constructor { datatype: SortId, constructor: u32 },
    Selector { datatype: SortId, constructor: u32, field: u32 },
    Tester { datatype: SortId, constructor: u32 },
    Forall { variables: Vec<SortId> },
    Variable { index: u32, sort: SortId },
    /// The Skolem constant for one variable of the quantifier that is its argument.
    Witness { variable: u32 },
    /// A new constant that stands for its argument.
    Name { #[serde(deserialize_with = "string")] name: String },
}

impl Language {
    /// The head and the arguments of each term. An entry that is cut short is none.
    pub fn terms(&self) -> impl Iterator<Item = (HeadId, &[TermId])> {
        let mut rest = &self.terms[..];
        std::iter::from_fn(move || {
            let head = *rest.split_off_first()?;
            let count = *rest.split_off_first()?;
            Some((head, rest.split_off(..count as usize)?))
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub enum Number {
    Small(i64),
    /// Both parts are in two's complement, least significant byte first.
    Fraction { numerator: Vec<u8>, denominator: Vec<u8> },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    pub language: Language,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub enum Step {
    Assert { term: TermId },
    Clausify { gate: Literal, case: u64 },
    Branch { ite: TermId, condition: bool },
    Resolve { clause: Vec<Literal>, hints: Vec<StepId> },
    Instantiate { quantifier: TermId, terms: Vec<TermId> },
    Skolemize { quantifier: TermId },
    Conclude { equation: Premise },
    Bottom { equation: Premise },
    Suppose { left: TermId, right: TermId },
    Given { left: TermId, right: TermId, unit: StepId },
    Transitivity { chain: Vec<Premise> },
    Congruence { left: TermId, right: TermId, arguments: Vec<Option<Premise>> },
    Canonize { left: TermId, right: TermId, theory: Theory, from: Option<Premise> },
    Solve { combination: Vec<(Premise, Number)> },
    AcMatch { symbol: HeadId, equation: Premise, left: Vec<Rewrite>, right: Vec<Rewrite> },
    CriticalPair { symbol: HeadId, first: Premise, second: Premise, offset: u32 },
    Extension { name: TermId },
    Symmetry { term: TermId, constants: Vec<TermId> },
    Farkas { literals: Vec<(Literal, Number)>, equations: Vec<(Premise, Number)> },
    Axiom { #[serde(deserialize_with = "string")] name: String, sorts: Vec<SortId>, terms: Vec<TermId> },
    Datatype { schema: Schema, term: TermId },
    Cycle { chain: Vec<Premise> },
    Polynomial { left: TermId, right: TermId, multiples: Vec<(Premise, TermId)> },
    Operator { application: TermId, guard: TermId, body: TermId },
}

/// The axioms that every datatype has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Schema {
    Selector,
    Tester,
    Cases,
    Expansion,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Theory {
    Identity,
    Arithmetic,
    Records,
    Laws { symbol: HeadId },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewrite {
    pub rule: Premise,
    /// Where the rule applies in a word; 0 in a bag.
    pub offset: u32,
    /// How often in a row it applies to a bag; 1 in a word.
    pub times: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub language: Language,
    pub values: Vec<Value>,
    pub tables: Vec<Table>,
    pub semigroups: Vec<Semigroup>,
    pub witnesses: Vec<(TermId, ValueId)>,
    /// If it is given, a `Forall` is evaluated at all values of its variables.
    pub finite: Option<Finite>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Finite {
    /// The declared sorts that are finite, with the number of their elements.
    pub sizes: Vec<(SortId, u32)>,
    /// Symbols with their bodies, whose loose variables are the parameters.
    pub definitions: Vec<(HeadId, TermId)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Bool(bool),
    Number(Number),
    Element(u32),
    /// A constructor of a datatype, by its number, with its fields.
    Constructor(u32, Vec<ValueId>),
    /// An array or a collection: the default, and the keys that have another entry.
    Map(ValueId, Vec<(ValueId, ValueId)>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub symbol: HeadId,
    /// Row after row: the arguments, then the result.
    pub rows: Vec<ValueId>,
}

/// Generators with their counts.
pub type Product = Vec<(u32, u64)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Semigroup {
    pub symbol: HeadId,
    /// One weight for each generator.
    pub weights: Vec<u32>,
    pub rules: Vec<(Product, Product)>,
    pub meanings: Vec<(ValueId, Product)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct System {
    pub derivation: Derivation,
    pub rules: Vec<Premise>,
    pub precedences: Vec<Precedence>,
    /// Pairs of terms that the system gives one normal form.
    pub joins: Vec<(TermId, TermId)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Precedence {
    pub symbol: HeadId,
    /// The factors of the symbol's rules, smallest first.
    pub factors: Vec<TermId>,
    pub unit: Option<Premise>,
}
