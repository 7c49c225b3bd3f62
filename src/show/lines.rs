//! Steps and their facts in words.

use acx_check::format::{Premise, Rewrite, Step, StepId, Theory};

use super::Line;
use super::facts::{Fact, Facts, Product};
use super::language::{Language, rational};
use crate::syntax::Printer;
use crate::term::{LawBook, Op, SymbolId, TermId, Terms};

/// A factor that occurs more often is written with an exponent.
const MOST_COPIES: u64 = 4;

pub struct Wording<'a> {
    pub terms: &'a Terms,
    pub language: &'a Language,
    pub laws: &'a LawBook,
    pub facts: &'a Facts,
    /// Called for each occurrence of a term.
    pub text: &'a mut dyn FnMut(TermId) -> String,
}

impl Wording<'_> {
    pub fn names(&mut self) -> Vec<String> {
        let names = self.language.names.iter();
        names.map(|&(name, term)| format!("{} stands for {}", (self.text)(name), (self.text)(term))).collect()
    }

    pub fn line(&mut self, number: usize, step: &Step) -> Line {
        let derived = &self.facts.0[number];
        let fact = self.fact(&derived.fact, "=");
        let chain = match (step, &derived.fact) {
            (Step::Transitivity { chain }, _) => self.links(chain),
            (Step::AcMatch { left, right, .. }, Fact::Products(symbol, sides)) => {
                let mut chain = self.stages(*symbol, &derived.stages[0], left, &sides[0]);
                chain.extend(self.stages(*symbol, &derived.stages[1], right, &sides[1]));
                chain
            }
            (&Step::CriticalPair { first, second, .. }, Fact::Products(symbol, [left, right])) => vec![
                (format!("  {}", self.product(*symbol, left)), None),
                (format!("= {}", self.product(*symbol, &derived.stages[0][0])), Some(first / 2)),
                (format!("= {}", self.product(*symbol, right)), Some(second / 2)),
            ],
            _ => vec![],
        };
        let (is_hypothetical, premises) = (derived.is_hypothetical, derived.premises.clone());
        Line { fact, is_hypothetical, rule: self.inference(step), premises, chain }
    }

    /// A rule of a convergent system.
    pub fn rule(&mut self, rule: Premise) -> String {
        format!("{}   [{}]", self.fact(&self.facts.premise(rule), "->"), rule / 2)
    }

    pub fn symbol(&self, symbol: SymbolId) -> String {
        Printer::new(self.terms).symbol(symbol)
    }

    fn inference(&mut self, step: &Step) -> String {
        match step {
            Step::Assert { .. } => "assert",
            Step::Clausify { .. } => "clausify",
            Step::Branch { .. } => "branch",
            Step::Resolve { .. } => "resolve",
            Step::Instantiate { terms, .. } => {
                let values: Vec<_> =
                    terms.iter().map(|&term| (self.text)(self.language.term(term))).collect();
                return format!("instantiate with {}", values.join(", "));
            }
            Step::Skolemize { .. } => "skolemize",
            Step::Conclude { .. } => "conclude",
            Step::Bottom { .. } => "bottom",
            Step::Suppose { .. } => "suppose",
            Step::Given { .. } => "given",
            Step::Transitivity { .. } => "transitivity",
            Step::Congruence { .. } => "congruence",
            Step::Canonize { theory: Theory::Identity, .. } => "canonize",
            Step::Canonize { theory: Theory::Arithmetic, .. } => "canonize by arithmetic",
            Step::Canonize { theory: Theory::Records, .. } => "canonize by records",
            Step::Canonize { theory: Theory::Laws { symbol }, .. } => {
                let name = self.language.symbol(*symbol).map(|symbol| self.symbol(symbol));
                return format!("canonize by the laws of {}", name.unwrap_or_default());
            }
            Step::Solve { combination } => {
                let factors = combination.iter().map(|(premise, number)| {
                    let factor = rational(number).to_big();
                    format!("{}*[{}]", if premise % 2 == 1 { -factor } else { factor }, premise / 2)
                });
                let sum = format!("solve as {}", factors.collect::<Vec<_>>().join(" + "));
                return sum.replace("+ -", "- ").replace(" 1*", " ").replace(" -1*", " -");
            }
            Step::AcMatch { .. } => "ac_match",
            Step::CriticalPair { .. } => "critical_pair",
            Step::Extension { .. } => "extension",
            Step::Symmetry { .. } => "symmetry",
            Step::Farkas { .. } => "farkas",
            Step::Axiom { .. } => "axiom",
            Step::Datatype { .. } => "datatype",
            Step::Cycle { .. } => "cycle",
        }
        .into()
    }

    fn fact(&mut self, fact: &Fact, relation: &str) -> String {
        let [left, right] = match fact {
            Fact::Clause(literals) if literals.is_empty() => return "false".into(),
            Fact::Clause(literals) => {
                return literals
                    .iter()
                    .map(|&literal| self.literal(literal))
                    .collect::<Vec<_>>()
                    .join("  or  ");
            }
            Fact::Terms(sides) | Fact::Linear(_, sides) => sides.map(&mut self.text),
            Fact::Products(symbol, sides) => sides.each_ref().map(|side| self.product(*symbol, side)),
        };
        format!("{left} {relation} {right}")
    }

    fn literal(&mut self, literal: TermId) -> String {
        let is_negated = self.terms.op(literal) == Op::Not;
        let atom = if is_negated { self.terms.arguments(literal)[0] } else { literal };
        match (self.terms.op(atom), self.terms.arguments(atom)) {
            (Op::Equal, &[left, right]) => {
                format!(
                    "{} {} {}",
                    (self.text)(left),
                    if is_negated { "!=" } else { "=" },
                    (self.text)(right)
                )
            }
            _ => format!("{}{}", if is_negated { "not " } else { "" }, (self.text)(atom)),
        }
    }

    fn product(&mut self, symbol: SymbolId, product: &Product) -> String {
        let factors = product.iter().map(|&(factor, count)| ((self.text)(factor), count)).collect();
        self.product_text(symbol, factors)
    }

    pub fn product_text(&mut self, symbol: SymbolId, factors: Vec<(String, u64)>) -> String {
        match (&factors[..], self.laws.of(symbol).unit) {
            ([], Some(unit)) => (self.text)(unit),
            ([(factor, 1)], _) => factor.clone(),
            _ => {
                let powers = factors.iter().map(|(factor, count)| match *count {
                    ..=MOST_COPIES => format!(" {factor}").repeat(*count as usize),
                    _ => format!(" {factor}^{count}"),
                });
                format!("({}{})", self.symbol(symbol), powers.collect::<String>())
            }
        }
    }

    fn links(&mut self, chain: &[Premise]) -> Vec<(String, Option<StepId>)> {
        let mut links = vec![];
        for (premise, [left, right]) in chain.iter().filter_map(|&it| Some((it, self.facts.sides(it)?))) {
            if links.is_empty() {
                links.push((format!("  {}", (self.text)(left)), None));
            }
            links.push((format!("= {}", (self.text)(right)), Some(premise / 2)));
        }
        links
    }

    /// `stages` are the products before the first so many of `rewrites`.
    fn stages(
        &mut self,
        symbol: SymbolId,
        stages: &[Product],
        rewrites: &[Rewrite],
        last: &Product,
    ) -> Vec<(String, Option<StepId>)> {
        let Some(first) = stages.first() else { return vec![] };
        let mut links = vec![(format!("  {}", self.product(symbol, first)), None)];
        for (stage, rewrite) in stages[1..].iter().zip(rewrites) {
            links.push((format!("= {}", self.product(symbol, stage)), Some(rewrite.rule / 2)));
        }
        if rewrites.len() > stages.len() {
            links.push((format!("= ... {} more rewrites", rewrites.len() - stages.len()), None));
        }
        links.push((format!("= {}", self.product(symbol, last)), rewrites.last().map(|last| last.rule / 2)));
        links
    }
}
