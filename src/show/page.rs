//! One claim in words, before it is laid out. The texts may hold any character that a name does.

use std::fmt;

use acx_check::Verdict;
use acx_check::format::{Claim, StepId};

pub struct Page {
    /// From 1.
    pub check: usize,
    pub status: CheckStatus,
    /// Each abbreviation or new constant, and what it stands for.
    pub abbreviations: Vec<[String; 2]>,
    pub steps: Vec<Line>,
    /// Of a verified `unsat`.
    pub summary: Option<Summary>,
    /// The rules of a system, or the tables of a model.
    pub result: Vec<Entry>,
    /// Whether the steps are left out.
    pub is_summary: bool,
}

pub enum CheckStatus {
    /// The checker's words for it.
    Verified(String),
    Unknown(String),
    Rejected(String),
}

/// The lines under a step, each with the step that gives it.
pub type Links = Vec<(String, Option<StepId>)>;

pub struct Line {
    /// A claim that continues earlier ones numbers its steps on from theirs.
    pub number: usize,
    pub fact: Fact,
    /// Whether the fact rests on a `Suppose`.
    pub is_hypothetical: bool,
    /// The name in the certificate's format.
    pub rule: &'static str,
    /// The inference in words, without its premises.
    pub reason: String,
    pub premises: Vec<StepId>,
    pub chain: Links,
}

pub enum Fact {
    /// Each atom with whether it is negated.
    Clause(Vec<(bool, Atom)>),
    Equation([String; 2]),
}

pub enum Atom {
    Equal([String; 2]),
    Other(String),
}

pub enum Entry {
    Rule([String; 2], StepId),
    /// A term and its value.
    Value([String; 2]),
    /// A formula, a row of a grid, or the like.
    Text(String),
}

pub struct Summary {
    pub in_force: usize,
    pub assertions: Vec<Assertion>,
    /// Each axiom of a theory, with the number of its instances.
    pub axioms: Vec<(String, usize)>,
    pub derived: Vec<Derived>,
}

pub struct Assertion {
    pub line: usize,
    pub name: Option<String>,
    pub label: String,
    pub text: String,
    /// The first few, or all.
    pub instances: Vec<String>,
    pub instance_count: usize,
}

pub struct Derived {
    pub number: StepId,
    pub fact: Fact,
    /// The kinds of reasoning since the facts that it rests on.
    pub means: Vec<&'static str>,
    /// Places in `Summary::assertions`.
    pub assertions: Vec<usize>,
    /// Earlier facts of the summary.
    pub facts: Vec<StepId>,
}

impl Page {
    pub fn new(check: usize, status: CheckStatus) -> Self {
        Self {
            check,
            status,
            abbreviations: vec![],
            steps: vec![],
            summary: None,
            result: vec![],
            is_summary: false,
        }
    }

    pub fn title(&self) -> String {
        match &self.status {
            CheckStatus::Verified(verdict) => format!("check {}: {verdict}", self.check),
            CheckStatus::Unknown(reason) => format!("check {}: unknown ({reason})", self.check),
            CheckStatus::Rejected(cause) => format!("check {}: REJECTED: {cause}", self.check),
        }
    }

    pub fn legend(&self) -> impl Iterator<Item = String> {
        self.abbreviations.iter().map(|entry| entry.join(" stands for "))
    }
}

impl CheckStatus {
    pub fn of(claim: &Claim, verdict: &Verdict) -> Self {
        match (claim, verdict) {
            (Claim::Unknown { reason }, _) => Self::Unknown(reason.clone()),
            (_, Ok(verified)) => Self::Verified(verified.to_string()),
            (_, Err(rejection)) => Self::Rejected(rejection.to_string()),
        }
    }
}

impl Fact {
    pub fn is_false(&self) -> bool {
        matches!(self, Self::Clause(literals) if literals.is_empty())
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let literal = |(is_negated, atom): &(bool, Atom)| match atom {
            Atom::Equal(sides) => sides.join(if *is_negated { " != " } else { " = " }),
            Atom::Other(text) => format!("{}{text}", if *is_negated { "not " } else { "" }),
        };
        f.write_str(&match self {
            Self::Clause(literals) if literals.is_empty() => "false".into(),
            Self::Clause(literals) => literals.iter().map(literal).collect::<Vec<_>>().join("  or  "),
            Self::Equation(sides) => sides.join(" = "),
        })
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rule([left, right], step) => write!(f, "{left} -> {right}   [{step}]"),
            Self::Value([term, value]) => write!(f, "{term} = {value}"),
            Self::Text(text) => f.write_str(text),
        }
    }
}
