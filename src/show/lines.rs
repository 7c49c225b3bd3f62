//! Steps and their facts in words.

use acx_check::format::{self, Premise, Rewrite, Schema, Step, StepId, Theory};
use acx_check::inspect::{self, Equation, Head, Linear, Literal, Monoid, Proof, Statement, Term, products};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::page::{Atom, Entry, Fact, Line, Links};
use super::terms::{head_text, number, rational};

/// A factor that occurs more often is written with an exponent.
const MOST_COPIES: u64 = 4;

/// How many stages of one side's rewriting are shown.
const MOST_STAGES: usize = 50;

pub struct Wording<'w, 'a> {
    pub proof: &'w Proof<'a>,
    /// Called for each occurrence of a term.
    pub text: &'w mut dyn FnMut(Term) -> String,
}

/// `shown_as` gives the number under which a premise is shown, if it is.
pub fn solve_reason(
    combination: &[(Premise, format::Number)],
    shown_as: impl Fn(StepId) -> Option<StepId>,
) -> String {
    let factors = combination.iter().filter_map(|(premise, factor)| {
        let factor = if premise % 2 == 1 { -number(factor) } else { number(factor) };
        Some(format!("{factor}*[{}]", shown_as(premise / 2)?))
    });
    let sum = format!("solve as {}", factors.collect::<Vec<_>>().join(" + "));
    sum.replace("+ -", "- ").replace(" 1*", " ").replace(" -1*", " -")
}

impl Wording<'_, '_> {
    pub fn names(&mut self) -> Vec<[String; 2]> {
        let context = &self.proof.context;
        let name = |&term| match context.terms.view(term) {
            (Head::Name(_), &[meaning]) => Some([term, meaning].map(&mut self.text)),
            _ => None,
        };
        context.listed.iter().filter_map(name).collect()
    }

    pub fn line(&mut self, number: usize, step: &Step, fact: Fact) -> Line {
        Line {
            number,
            fact,
            is_hypothetical: self.proof.facts()[number].has_hypothesis(),
            chain: self.chain(2 * number as Premise, step).unwrap_or_default(),
            rule: inspect::rule(step).0,
            reason: self.inference(step),
            premises: inspect::premises(step),
        }
    }

    /// A rule of a convergent system.
    pub fn rule(&mut self, rule: Premise) -> Entry {
        Entry::Rule(self.sides(rule), rule / 2)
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
            Step::Solve { combination } => solve_reason(combination, Some),
            Step::Datatype { schema, .. } => match schema {
                Schema::Selector => "datatype: selector",
                Schema::Tester => "datatype: tester",
                Schema::Cases => "datatype: cases",
                Schema::Expansion => "datatype: expansion",
            }
            .into(),
            Step::AcMatch { .. } => "ac_match".into(),
            Step::CriticalPair { .. } => "critical_pair".into(),
            _ => inspect::rule(step).0.to_lowercase(),
        }
    }

    pub fn list(&mut self, terms: &[format::TermId]) -> String {
        terms.iter().map(|&term| self.listed(term)).collect::<Vec<_>>().join(", ")
    }

    pub fn fact(&mut self, step: usize) -> Fact {
        match self.proof.facts()[step].statement() {
            Statement::Clause(literals) => self.clause(literals),
            Statement::Equation(_) => Fact::Equation(self.sides(2 * step as Premise)),
        }
    }

    pub fn clause(&mut self, literals: &[Literal]) -> Fact {
        let mut seen = rustc_hash::FxHashSet::default();
        let literals = literals.iter().filter(|&&literal| seen.insert(literal));
        let written = literals.map(|literal| match self.proof.context.terms.view(literal.term()) {
            (Head::Equal, &[left, right]) => {
                (literal.is_negated(), Atom::Equal([left, right].map(&mut self.text)))
            }
            _ => (literal.is_negated(), Atom::Other((self.text)(literal.term()))),
        });
        Fact::Clause(written.collect())
    }

    fn sides(&mut self, premise: Premise) -> [String; 2] {
        let [left, right] = match self.proof.facts()[premise as usize / 2].statement() {
            &Statement::Equation(Equation::Terms(left, right)) => [left, right].map(&mut self.text),
            Statement::Equation(Equation::Linear(form)) => [false, true].map(|sign| self.part_of(form, sign)),
            Statement::Equation(Equation::Products(products)) => {
                products.1.each_ref().map(|side| self.product(products.0, side))
            }
            Statement::Clause(_) => Default::default(),
        };
        if premise % 2 == 1 { [right, left] } else { [left, right] }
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
            Step::Farkas { ref literals, ref equations } => links = self.weighted_sum(literals, equations)?,
            Step::Polynomial { ref multiples, .. } => {
                for &(premise, multiplier) in multiples {
                    let (sign, equation) =
                        (if links.is_empty() { ' ' } else { '+' }, self.sides(premise).join(" = "));
                    links.push((
                        format!("{sign} {} * ({equation})", self.listed(multiplier)),
                        Some(premise / 2),
                    ));
                }
            }
            Step::Cycle { ref chain } => {
                for &link in chain {
                    let relation = if links.is_empty() { " " } else { "which holds" };
                    links.push((format!("{relation} {}", self.sides(link).join(" = ")), Some(link / 2)));
                }
                links.push((
                    format!("which holds {}", (self.text)(proof.between_terms(*chain.first()?).ok()?.0)),
                    None,
                ));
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

    /// The opposites of the literals, as the checker has rounded them, and the equations. They add up to a falsehood.
    fn weighted_sum(
        &mut self,
        literals: &[(format::Literal, format::Number)],
        equations: &[(Premise, format::Number)],
    ) -> Option<Links> {
        let (proof, mut rows, mut total, mut is_strict) =
            (self.proof, Vec::new(), BigRational::zero(), false);
        for (literal, factor) in literals {
            let opposite = !proof.context.literal(*literal).ok()?;
            let (form, is_below) = inspect::upper_bound(&proof.context.terms, opposite).ok()?;
            let sides = [false, true].map(|sign| self.part_of(&form, sign));
            rows.push((number(factor), sides.join(if is_below { " < " } else { " <= " }), None));
            total += number(factor) * rational(&form.constant);
            is_strict |= is_below;
        }
        for (premise, factor) in equations {
            // A negative multiple is a positive one of the equation turned round.
            let (premise, factor) =
                (premise ^ Premise::from(number(factor).is_negative()), number(factor).abs());
            total += &factor * self.constant(premise)?;
            rows.push((factor, self.sides(premise).join(" = "), Some(premise / 2)));
        }
        let rows = rows.into_iter().enumerate().map(|(place, (factor, row, step))| {
            (format!("{} {factor} * ({row})", if place == 0 { ' ' } else { '+' }), step)
        });
        Some(
            rows.chain([(format!("gives {total} {} 0", if is_strict { "<" } else { "<=" }), None)]).collect(),
        )
    }

    /// That of the left side minus the right.
    fn constant(&self, premise: Premise) -> Option<BigRational> {
        let of = |side| Linear::of(&self.proof.context.terms, side).ok().map(|form| rational(&form.constant));
        let (equation, is_reversed) = self.proof.premise(premise).ok()?;
        let constant = match equation {
            &Equation::Terms(left, right) => of(left)? - of(right)?,
            Equation::Linear(form) => rational(&form.constant),
            Equation::Products(_) => return None,
        };
        Some(if is_reversed { -constant } else { constant })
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
