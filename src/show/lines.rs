//! Steps and their facts in words.

use acx_check::format::{self, Premise, Rewrite, Step, StepId, Theory};
use acx_check::inspect::{self, Equation, Head, Linear, Literal, Monoid, Proof, Statement, Term, products};
use num_traits::{One, Signed, Zero};

use super::Line;
use super::terms::{head_text, number, rational};

/// A factor that occurs more often is written with an exponent.
const MOST_COPIES: u64 = 4;

/// How many stages of one side's rewriting are shown.
const MOST_STAGES: usize = 50;

type Links = Vec<(String, Option<StepId>)>;

pub struct Wording<'w, 'a> {
    pub proof: &'w Proof<'a>,
    /// Called for each occurrence of a term.
    pub text: &'w mut dyn FnMut(Term) -> String,
}

impl Wording<'_, '_> {
    pub fn names(&mut self) -> Vec<String> {
        let context = &self.proof.context;
        let name = |&term| match context.terms.view(term) {
            (Head::Name(_), &[meaning]) => {
                Some(format!("{} stands for {}", (self.text)(term), (self.text)(meaning)))
            }
            _ => None,
        };
        context.listed.iter().filter_map(name).collect()
    }

    pub fn line(&mut self, number: usize, step: &Step) -> Line {
        let fact = &self.proof.facts()[number];
        Line {
            number,
            fact: self.statement(fact.statement(), "=", false),
            is_hypothetical: fact.has_hypothesis(),
            chain: self.chain(2 * number as Premise, step).unwrap_or_default(),
            rule: self.inference(step),
            premises: inspect::premises(step),
        }
    }

    /// A rule of a convergent system.
    pub fn rule(&mut self, rule: Premise) -> String {
        let statement = self.proof.facts()[rule as usize / 2].statement();
        format!("{}   [{}]", self.statement(statement, "->", rule % 2 == 1), rule / 2)
    }

    /// A term of the claim, by its number.
    pub fn listed(&mut self, term: format::TermId) -> String {
        (self.text)(self.proof.context.listed[term as usize])
    }

    pub fn symbol(&self, symbol: format::HeadId) -> String {
        head_text(&self.proof.context, self.proof.context.heads[symbol as usize])
    }

    fn inference(&mut self, step: &Step) -> String {
        match step {
            Step::Instantiate { terms, .. } => format!("instantiate with {}", self.list(terms)),
            Step::Axiom { name, terms, .. } if terms.is_empty() => format!("axiom {name}"),
            Step::Axiom { name, terms, .. } => format!("axiom {name} with {}", self.list(terms)),
            Step::Canonize { theory: Theory::Arithmetic, .. } => "canonize by arithmetic".into(),
            Step::Canonize { theory: Theory::Records, .. } => "canonize by records".into(),
            Step::Canonize { theory: Theory::Laws { symbol }, .. } => {
                format!("canonize by the laws of {}", self.symbol(*symbol))
            }
            Step::Solve { combination } => {
                let factors = combination.iter().map(|(premise, factor)| {
                    let factor = number(factor);
                    format!("{}*[{}]", if premise % 2 == 1 { -factor } else { factor }, premise / 2)
                });
                let sum = format!("solve as {}", factors.collect::<Vec<_>>().join(" + "));
                sum.replace("+ -", "- ").replace(" 1*", " ").replace(" -1*", " -")
            }
            Step::AcMatch { .. } => "ac_match".into(),
            Step::CriticalPair { .. } => "critical_pair".into(),
            _ => inspect::rule(step).0.to_lowercase(),
        }
    }

    fn list(&mut self, terms: &[format::TermId]) -> String {
        terms.iter().map(|&term| self.listed(term)).collect::<Vec<_>>().join(", ")
    }

    fn statement(&mut self, statement: &Statement, relation: &str, is_reversed: bool) -> String {
        let [left, right] = match statement {
            Statement::Clause(literals) if literals.is_empty() => return "false".into(),
            Statement::Clause(literals) => {
                let mut seen = rustc_hash::FxHashSet::default();
                let literals = literals.iter().filter(|&&literal| seen.insert(literal));
                return literals.map(|&literal| self.literal(literal)).collect::<Vec<_>>().join("  or  ");
            }
            &Statement::Equation(Equation::Terms(left, right)) => [left, right].map(&mut self.text),
            Statement::Equation(Equation::Linear(form)) => [false, true].map(|sign| self.part_of(form, sign)),
            Statement::Equation(Equation::Products(products)) => {
                products.1.each_ref().map(|side| self.product(products.0, side))
            }
        };
        if is_reversed { format!("{right} {relation} {left}") } else { format!("{left} {relation} {right}") }
    }

    /// The summands of one sign, as a sum with positive coefficients.
    fn part_of(&mut self, form: &Linear, is_negative: bool) -> String {
        let atoms = form.atoms.iter().rev().map(|(atom, factor)| (Some(*atom), rational(factor)));
        let all = atoms.chain([(None, rational(&form.constant))]);
        let chosen = all.filter(|(_, factor)| !factor.is_zero() && factor.is_negative() == is_negative);
        let summands = Vec::from_iter(chosen.map(|(atom, factor)| match atom {
            None => factor.abs().to_string(),
            Some(atom) if factor.abs().is_one() => (self.text)(atom),
            Some(atom) => format!("(* {} {})", factor.abs(), (self.text)(atom)),
        }));
        match &summands[..] {
            [] => "0".into(),
            [summand] => summand.clone(),
            _ => format!("(+ {})", summands.join(" ")),
        }
    }

    fn literal(&mut self, literal: Literal) -> String {
        match self.proof.context.terms.view(literal.term()) {
            (Head::Equal, &[left, right]) => {
                let relation = if literal.is_negated() { "!=" } else { "=" };
                format!("{} {relation} {}", (self.text)(left), (self.text)(right))
            }
            _ => format!("{}{}", if literal.is_negated() { "not " } else { "" }, (self.text)(literal.term())),
        }
    }

    fn product(&mut self, monoid: Monoid, product: &[(u32, u64)]) -> String {
        let factors = product.iter().map(|&(factor, count)| ((self.text)(Term(factor)), count)).collect();
        self.product_text(monoid, factors)
    }

    pub fn product_text(&mut self, monoid: Monoid, factors: Vec<(String, u64)>) -> String {
        match (&factors[..], monoid.unit) {
            ([], Some(unit)) => (self.text)(unit),
            ([(factor, 1)], _) => factor.clone(),
            _ => {
                let powers = factors.iter().map(|(factor, count)| match *count {
                    ..=MOST_COPIES => format!(" {factor}").repeat(*count as usize),
                    _ => format!(" {factor}^{count}"),
                });
                format!("({}{})", head_text(&self.proof.context, monoid.symbol), powers.collect::<String>())
            }
        }
    }

    /// The lines under a step whose fact is `result`.
    fn chain(&mut self, result: Premise, step: &Step) -> Option<Links> {
        let (proof, mut links) = (self.proof, vec![]);
        match *step {
            Step::Transitivity { ref chain } => {
                links.push((format!("  {}", (self.text)(proof.between_terms(result).ok()?.0)), None));
                for &link in chain {
                    links.push((
                        format!("= {}", (self.text)(proof.between_terms(link).ok()?.1)),
                        Some(link / 2),
                    ));
                }
            }
            Step::Farkas { ref literals, ref equations } => {
                for (literal, factor) in literals {
                    let opposite = self.literal(!proof.context.literal(*literal).ok()?);
                    links.push((format!("+ {} * ({opposite})", number(factor)), None));
                }
                for (premise, factor) in equations {
                    let equation = self.statement(
                        proof.facts()[*premise as usize / 2].statement(),
                        "=",
                        premise % 2 == 1,
                    );
                    links.push((format!("+ {} * ({equation})", number(factor)), Some(premise / 2)));
                }
            }
            Step::AcMatch { symbol, equation, ref left, ref right } => {
                let monoid = proof.context.monoid(symbol).ok()?;
                let [before, after] = [equation, result].map(|it| products::sides(proof, it, monoid).ok());
                for ((first, last), rewrites) in before?.into_iter().zip(after?).zip([left, right]) {
                    links.extend(self.stages(monoid, first.into_owned(), rewrites, &last)?);
                }
            }
            Step::CriticalPair { symbol, first, second, .. } => {
                let monoid = proof.context.monoid(symbol).ok()?;
                let [left, right] = products::sides(proof, result, monoid).ok()?;
                let mut overlap = left.to_vec();
                self.rewrite(monoid, &mut overlap, Rewrite { rule: first ^ 1, offset: 0, times: 1 })?;
                links.push((format!("  {}", self.product(monoid, &left)), None));
                links.push((format!("= {}", self.product(monoid, &overlap)), Some(first / 2)));
                links.push((format!("= {}", self.product(monoid, &right)), Some(second / 2)));
            }
            _ => {}
        }
        Some(links)
    }

    fn stages(
        &mut self,
        monoid: Monoid,
        mut stage: inspect::Product,
        rewrites: &[Rewrite],
        last: &[(u32, u64)],
    ) -> Option<Links> {
        let Some((final_rewrite, earlier)) = rewrites.split_last() else { return Some(vec![]) };
        let mut links = vec![(format!("  {}", self.product(monoid, &stage)), None)];
        for &rewrite in earlier.iter().take(MOST_STAGES - 1) {
            self.rewrite(monoid, &mut stage, rewrite)?;
            links.push((format!("= {}", self.product(monoid, &stage)), Some(rewrite.rule / 2)));
        }
        if rewrites.len() > MOST_STAGES {
            links.push((format!("= ... {} more rewrites", rewrites.len() - MOST_STAGES), None));
        }
        links.push((format!("= {}", self.product(monoid, last)), Some(final_rewrite.rule / 2)));
        Some(links)
    }

    fn rewrite(&self, monoid: Monoid, product: &mut inspect::Product, rewrite: Rewrite) -> Option<()> {
        *product = products::rewrite(self.proof, monoid, product, &[rewrite]).ok()?;
        Some(())
    }
}
