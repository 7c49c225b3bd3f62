//! An `unsat` claim as a Lean 4 theorem. docs/guide/lean.md describes the file.
//!
//! Each step becomes a small theorem about a class that bundles the problem, so Lean's time grows with the
//! number of steps and no faster. A clause says that the opposites of its literals give `False`. The proof of
//! a literal always has the same name, so citing a step is applying it to those names.

mod clauses;
mod commutativity;
mod datatypes;
mod equations;
mod instances;
mod laws;
mod library;
mod linear;
mod names;
mod operators;
mod polynomials;
mod products;
mod signature;
mod statement;
mod terms;
mod text;
mod theories;
mod trees;

use std::collections::BTreeSet;
use std::fmt;

use acx_check::format::{Step, StepId};
use acx_check::inspect::{
    self, Check, Equation, Grounds, Head, Literal, Proof, Statement, Term, Terms, Tracker,
};
use rustc_hash::FxHashMap;

use super::sources::{SourceCommand, Sources};
use library::Library;
use names::Names;
use text::{ATOM, Text, call};

/// How deep the export recurses. Long closed terms have names, so they do not count.
const DEEPEST: usize = 400;

/// How many bytes of text one claim may go through. Sharing under a quantifier can ask for any number.
const MOST_TEXT: usize = 1 << 30;

/// The proof that a calculation comes out true, which Lean's kernel alone carries out.
const CALCULATE: &str = "(by decide +kernel)";

/// What the export does not cover.
#[derive(Debug)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the export to Lean does not cover {}", self.0)
    }
}

/// The checker explains in a string why it cannot give a term or a fact.
impl From<String> for Refusal {
    fn from(cause: String) -> Self {
        Self(format!("this proof: {cause}"))
    }
}

type Result<T> = std::result::Result<T, Refusal>;

fn refuse<T>(what: impl Into<String>) -> Result<T> {
    Err(Refusal(what.into()))
}

fn deeper(depth: usize) -> Result<usize> {
    if depth < DEEPEST { Ok(depth + 1) } else { refuse(format!("terms nested more than {DEEPEST} deep")) }
}

/// A Lean file with one theorem for each claim that is added.
#[derive(Default)]
pub struct LeanFile {
    libraries: BTreeSet<Library>,
    /// With the number of its check.
    claims: Vec<(usize, String)>,
}

impl LeanFile {
    /// `check` has a verified `unsat` claim, with these grounds.
    pub fn add<'a>(
        &mut self,
        number: usize,
        check: &mut Check<'_, 'a>,
        (tracker, grounds): (&Tracker, &Grounds),
        sources: &Sources<'a>,
    ) -> Result<()> {
        let sources = (0..check.assertions().len()).map(|place| sources.of(check, place)).collect();
        let mut export = Export::new(check.proof, sources)?;
        for &step in &grounds.steps {
            export.step(step, tracker.step(step))?;
        }
        let text = export.theorem(grounds.steps.last().copied().unwrap_or_default())?;
        self.libraries.extend(export.libraries);
        self.claims.push((number, text));
        Ok(())
    }

    /// Nothing if no claim was added.
    pub fn text(&self) -> Option<String> {
        let mut text = String::from(include_str!("library/header.lean"));
        for library in &self.libraries {
            text.extend(["\n", library.text()]);
        }
        text += include_str!("library/instances.lean");
        for (number, claim) in &self.claims {
            let space = if self.claims.len() == 1 { "Problem".into() } else { format!("Problem{number}") };
            text += &format!("\nnamespace {space}\n\n{claim}\nend {space}\n\n#print axioms {space}.unsat\n");
        }
        (!self.claims.is_empty()).then_some(text)
    }
}

/// A proof that can stand as an argument, with the literals whose proofs it mentions.
#[derive(Clone)]
struct Citation {
    proof: String,
    hypotheses: Vec<Literal>,
}

/// One claim on its way to Lean.
struct Export<'e, 'a> {
    proof: &'e mut Proof<'a>,
    /// One for each assertion.
    sources: Vec<SourceCommand<'a>>,
    names: Names,
    signature: signature::Signature,
    datatypes: datatypes::Datatypes,
    assertions: statement::Assertions,
    laws: laws::Laws,
    libraries: BTreeSet<Library>,
    /// Of closed terms.
    texts: FxHashMap<Term, Text>,
    witnesses: FxHashMap<Term, Vec<Text>>,
    axioms: FxHashMap<Term, String>,
    operators: FxHashMap<Head, operators::Operator>,
    citations: FxHashMap<StepId, Citation>,
    /// The definitions and theorems so far.
    body: String,
    lemmas: usize,
    bytes_spent: usize,
}

/// The name of the proof of a literal.
fn hypothesis(literal: Literal) -> String {
    format!("hyp{}", literal.index())
}

fn each_once(mut literals: Vec<Literal>) -> Vec<Literal> {
    literals.sort_unstable_by_key(|literal| literal.index());
    literals.dedup();
    literals
}

impl<'e, 'a> Export<'e, 'a> {
    fn new(proof: &'e mut Proof<'a>, sources: Vec<SourceCommand<'a>>) -> Result<Self> {
        if proof.context.terms.signature.sorts.subsort_count() > 0 {
            return refuse("subsorts");
        }
        let mut export = Self {
            proof,
            sources,
            names: Names::default(),
            signature: Default::default(),
            datatypes: Default::default(),
            assertions: Default::default(),
            laws: Default::default(),
            libraries: BTreeSet::from([Library::Logic]),
            texts: FxHashMap::default(),
            witnesses: FxHashMap::default(),
            axioms: FxHashMap::default(),
            operators: FxHashMap::default(),
            citations: FxHashMap::default(),
            body: String::new(),
            lemmas: 0,
            bytes_spent: 0,
        };
        export.survey_assertions();
        Ok(export)
    }

    fn terms(&self) -> &Terms<'a> {
        &self.proof.context.terms
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes_spent += bytes;
        if self.bytes_spent > MOST_TEXT { refuse("a proof whose terms are this long") } else { Ok(()) }
    }

    fn step(&mut self, number: StepId, step: &Step) -> Result<()> {
        let name = format!("step{number}");
        let citation = match (step, self.proof.facts()[number as usize].statement()) {
            (&Step::Suppose { left, right }, _) => self.supposition(left, right)?,
            (_, &Statement::Equation(Equation::Terms(left, right))) if left == right => {
                Citation { proof: call("Eq.refl", [self.term(left)?.at(ATOM)]), hypotheses: Vec::new() }
            }
            (_, Statement::Clause(literals)) => {
                let opposites = each_once(literals.iter().map(|&literal| !literal).collect());
                let proof = self.prove_clause(number, step, &opposites)?;
                match step {
                    // The assertion has its lemma already.
                    Step::Assert { .. } => Citation { proof: format!("({proof})"), hypotheses: opposites },
                    _ => self.state(&name, opposites, "False", &proof)?,
                }
            }
            (_, Statement::Equation(_)) => {
                let premises = inspect::premises(step);
                let premises = if matches!(step, Step::Given { .. }) { &[][..] } else { &premises };
                let inherited = premises.iter().flat_map(|premise| &self.citations[premise].hypotheses);
                let hypotheses = each_once(inherited.copied().collect());
                let (statement, proof) = (self.equation_text(number)?, self.prove_equation(number, step)?);
                self.state(&name, hypotheses, &statement, &proof)?
            }
        };
        self.citations.insert(number, citation);
        Ok(())
    }

    /// Writes a theorem.
    fn state(
        &mut self,
        name: &str,
        hypotheses: Vec<Literal>,
        statement: &str,
        proof: &str,
    ) -> Result<Citation> {
        let mut text = format!("theorem {name}");
        for &literal in &hypotheses {
            text += &format!(" ({} : {})", hypothesis(literal), self.literal(literal)?);
        }
        text += &format!(" : {statement} :=\n  {proof}\n");
        self.spend(text.len())?;
        self.body += &text;
        Ok(Citation { proof: call(name, hypotheses.iter().copied().map(hypothesis)), hypotheses })
    }

    fn lemma_name(&mut self) -> String {
        self.lemmas += 1;
        format!("aux{}", self.lemmas)
    }

    /// Writes a theorem that is no step and has no hypotheses, and gives its name.
    fn lemma(&mut self, statement: &str, proof: &str) -> Result<String> {
        let name = self.lemma_name();
        self.state(&name, Vec::new(), statement, proof).map(|_| name)
    }

    /// Likewise by a tactic that computes, and so needs Lean's own ways to decide.
    fn lemma_by(&mut self, statement: &Text, tactic: &str) -> Result<String> {
        self.body += "attribute [-instance] Classical.propDecidable in\n";
        self.lemma(&statement.to_string(), &format!("by {tactic}"))
    }

    fn cite(&self, step: StepId) -> String {
        self.citations[&step].proof.clone()
    }

    /// The datatypes, the class, the steps, and the theorem that `last` proves.
    fn theorem(&mut self, last: StepId) -> Result<String> {
        let mut fields = self.signature.parameters();
        fields.extend(self.used_assertions()?);
        let hypotheses = self.all_assertions()?;
        let mut text = self.datatypes.declarations.clone() + "class Proof where aux0 ::\n";
        text.extend(fields.iter().map(|field| format!("  {}\n", field.binder())));
        text += "\nnamespace Proof\nvariable [Proof]\n";
        let instances = fields.iter().filter(|field| field.is_instance);
        text.extend(instances.map(|field| format!("attribute [instance] {}\n", field.name)));
        text += &format!("\n{}\nend Proof\n\n/-- The assertions have no model. -/\ntheorem unsat", self.body);
        for parameter in self.signature.parameters().iter().chain(&hypotheses) {
            text.extend([if parameter.is_instance { " " } else { "\n    " }, &parameter.argument()]);
        }
        let arguments = fields.iter().map(|field| if field.is_instance { "_" } else { &field.name });
        Ok(text + &format!("\n    : False :=\n  @Proof.step{last} {}\n", call("@Proof.aux0", arguments)))
    }
}
