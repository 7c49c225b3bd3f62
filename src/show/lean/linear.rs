//! Linear arithmetic. Lean gets the certificate's multiples, as whole numbers, and adds up by calculation.

use std::collections::BTreeMap;

use acx_check::format::{self, Premise};
use acx_check::inspect::{Equation, Head, Linear, Literal, Term};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::library::Library;
use super::terms::list;
use super::text::{ATOM, PRODUCT, SUM, Text, balance, call};
use super::{CALCULATE, Export, Result, deeper, hypothesis, refuse};
use crate::show::terms::{number, rational};

/// The terms that one step refers to by number.
#[derive(Default)]
pub struct Atoms {
    pub terms: Vec<Term>,
    places: FxHashMap<Term, usize>,
}

impl Atoms {
    pub fn place(&mut self, term: Term) -> usize {
        *self.places.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.terms.len() - 1
        })
    }
}

/// A linear form with whole numbers.
#[derive(Default)]
pub struct LeanForm {
    pub atoms: BTreeMap<Term, BigInt>,
    pub constant: BigInt,
}

pub fn common_denominator<'n>(numbers: impl IntoIterator<Item = &'n BigRational>) -> BigInt {
    numbers.into_iter().fold(BigInt::one(), |multiple, number| multiple.lcm(number.denom()))
}

pub fn whole(number: &BigInt) -> String {
    if *number < BigInt::ZERO { format!("({number})") } else { number.to_string() }
}

impl LeanForm {
    /// The least whole multiple of a form, and that multiple.
    fn scaled(form: &Linear) -> (Self, BigInt) {
        let (constant, factors) =
            (rational(&form.constant), Vec::from_iter(form.atoms.iter().map(|it| rational(&it.1))));
        let scale = common_denominator(factors.iter().chain([&constant]));
        let atoms =
            form.atoms.iter().zip(factors).map(|(entry, factor)| (entry.0, (factor * &scale).to_integer()));
        (Self { atoms: atoms.collect(), constant: (constant * &scale).to_integer() }, scale)
    }

    /// The greatest common divisor of the coefficients.
    fn step(&self) -> BigInt {
        self.atoms.values().fold(BigInt::ZERO, |divisor, factor| divisor.gcd(factor))
    }

    fn divided(&self, step: &BigInt, constant: BigInt) -> Self {
        Self { atoms: self.atoms.iter().map(|(&atom, factor)| (atom, factor / step)).collect(), constant }
    }

    /// As a `Rule.Sum` whose value is `text`.
    fn reified(&self, atoms: &mut Atoms) -> String {
        let summands = self
            .atoms
            .iter()
            .map(|(&atom, factor)| format!("(.scale {} (.atom {}))", whole(factor), atoms.place(atom)));
        fold_left(".add", summands.chain([call(".num", [whole(&self.constant)])]).collect())
    }

    /// Given the texts of the atoms.
    pub fn text(&self, atoms: Vec<Text>) -> Text {
        let summands = self
            .atoms
            .values()
            .zip(atoms)
            .map(|(factor, atom)| Text::infix("*", PRODUCT, &[Text::numeral(factor), atom]));
        Text::infix("+", SUM, &Vec::from_iter(summands.chain([Text::numeral(&self.constant)])))
    }
}

fn fold_left(function: &str, items: Vec<String>) -> String {
    let closings: String = items[1..].iter().map(|item| format!(" {item})")).collect();
    format!("({function} ").repeat(items.len() - 1) + &items[0] + &closings
}

impl Export<'_, '_> {
    /// The form that a theorem says is zero, and its multiple of the checker's. `None` for one between terms.
    pub(super) fn stated_form(&self, premise: Premise) -> Result<Option<(LeanForm, BigInt)>> {
        Ok(if let Equation::Linear(form) = self.proof.premise(premise)?.0 {
            Some(LeanForm::scaled(form))
        } else {
            None
        })
    }

    pub(super) fn form_text(&mut self, premise: Premise) -> Result<Text> {
        let form = self.stated_form(premise)?.unwrap_or_default().0;
        Ok(form.text(self.texts_of(&Vec::from_iter(form.atoms.keys().copied()))?))
    }

    fn difference(&self, left: Term, right: Term) -> Result<LeanForm> {
        let [mut form, other] = [Linear::of(self.terms(), left)?, Linear::of(self.terms(), right)?]
            .map(|it| LeanForm::scaled(&it).0);
        form.constant -= other.constant;
        for (atom, factor) in other.atoms {
            *form.atoms.entry(atom).or_default() -= factor;
        }
        form.atoms.retain(|_, factor| !factor.is_zero());
        Ok(form)
    }

    /// A term as a `Rule.Sum` whose value is its text.
    fn reify(&mut self, term: Term, atoms: &mut Atoms, depth: usize) -> Result<String> {
        self.spend(64)?;
        let (depth, terms, parts) = (deeper(depth)?, self.terms(), self.arguments(term));
        let numeral =
            |&part: &Term| terms.as_number(part).map(|number| whole(&rational(number).to_integer()));
        if let Some(numeral) = numeral(&term) {
            return Ok(call(".num", [numeral]));
        }
        let function = match (terms.head(term), parts.len()) {
            (Head::Plus, _) => ".add",
            (Head::Minus, 1) => return Ok(call(".neg", [self.reify(parts[0], atoms, depth)?])),
            (Head::Minus, _) => ".sub",
            (Head::Times, count) if parts.iter().filter_map(numeral).count() + 1 == count => {
                let before = Vec::from_iter(parts.iter().map_while(numeral));
                let after = Vec::from_iter(parts[before.len() + 1..].iter().filter_map(numeral));
                let mut inner = self.reify(parts[before.len()], atoms, depth)?;
                if !before.is_empty() {
                    inner = format!("(.scale ({}) {inner})", before.join(" * "));
                }
                return Ok(fold_left(".times", [vec![inner], after].concat()));
            }
            _ => return Ok(format!("(.atom {})", atoms.place(term))),
        };
        Ok(fold_left(
            function,
            parts.iter().map(|&part| self.reify(part, atoms, depth)).collect::<Result<_>>()?,
        ))
    }

    fn reify_sides(&mut self, premise: Premise, atoms: &mut Atoms) -> Result<[String; 2]> {
        if let Some((form, _)) = self.stated_form(premise)? {
            return Ok([form.reified(atoms), "(.num 0)".into()]);
        }
        let (left, right) = self.proof.between_terms(premise & !1)?;
        Ok([self.reify(left, atoms, 0)?, self.reify(right, atoms, 0)?])
    }

    /// The multiple of a premise's theorem that is this multiple of the premise.
    pub(super) fn stated_multiple(&self, premise: Premise, factor: BigRational) -> Result<BigRational> {
        let factor = factor / self.stated_form(premise)?.map_or(BigInt::one(), |stated| stated.1);
        Ok(if premise % 2 == 1 { -factor } else { factor })
    }

    fn multiples(
        &self,
        listed: &[(Premise, format::Number)],
        scale: &BigInt,
    ) -> Result<Vec<(Premise, BigRational)>> {
        listed
            .iter()
            .map(|(premise, factor)| Ok((*premise, self.stated_multiple(*premise, number(factor) * scale)?)))
            .collect()
    }

    /// A proof that `scale` times a sum of multiples of theorems is zero.
    fn sum(
        &mut self,
        multiples: &[(Premise, BigRational)],
        scale: &BigInt,
        atoms: &mut Atoms,
    ) -> Result<String> {
        let mut proofs = Vec::new();
        for (premise, factor) in multiples {
            let [left, right] = self.reify_sides(*premise, atoms)?;
            proofs.push(call(
                ".eq",
                [whole(&(factor * scale).to_integer()), left, right, self.cite(premise / 2)],
            ));
        }
        Ok(balance(".add", &proofs).unwrap_or(".none".into()))
    }

    fn by_calculation(&mut self, rule: &str, atoms: &Atoms, arguments: &[String]) -> Result<String> {
        self.libraries.insert(Library::Linear);
        Ok(format!(
            "{rule} {} {} {CALCULATE}",
            list(&self.texts_of(&atoms.terms)?).at(ATOM),
            arguments.join(" ")
        ))
    }

    /// The difference of two sides is a sum of multiples of theorems.
    fn combine(
        &mut self,
        [left, right]: [String; 2],
        multiples: &[(Premise, BigRational)],
        mut atoms: Atoms,
    ) -> Result<String> {
        let scale = common_denominator(multiples.iter().map(|entry| &entry.1));
        let sum = self.sum(multiples, &scale, &mut atoms)?;
        self.by_calculation("Rule.solve", &atoms, &[scale.to_string(), left, right, sum])
    }

    pub(super) fn solve(
        &mut self,
        result: Premise,
        combination: &[(Premise, format::Number)],
    ) -> Result<String> {
        let multiples = self.multiples(combination, &self.stated_form(result)?.unwrap_or_default().1)?;
        let mut atoms = Atoms::default();
        let sides = self.reify_sides(result, &mut atoms)?;
        self.combine(sides, &multiples, atoms)
    }

    pub(super) fn same_form(&mut self, (left, right): (Term, Term), from: Option<Premise>) -> Result<String> {
        let listed = Vec::from_iter(from.map(|premise| (premise, format::Number::Small(1))));
        let (multiples, mut atoms) = (self.multiples(&listed, &BigInt::one())?, Atoms::default());
        let sides = [self.reify(left, &mut atoms, 0)?, self.reify(right, &mut atoms, 0)?];
        self.combine(sides, &multiples, atoms)
    }

    pub(super) fn unsolvable(&mut self, equation: Premise) -> Result<String> {
        let form = match self.stated_form(equation)? {
            Some((form, _)) => form,
            None => self
                .proof
                .between_terms(equation & !1)
                .map(|(left, right)| self.difference(left, right))??,
        };
        let (step, mut atoms) = (form.step(), Atoms::default());
        let quotient = form.divided(&step, BigInt::ZERO).reified(&mut atoms);
        let sum = self.sum(&[(equation, BigRational::one())], &BigInt::one(), &mut atoms)?;
        self.by_calculation("Rule.indivisible", &atoms, &[step.to_string(), quotient, sum])
    }

    /// A proof that a sum is at most zero, and the number by which rounding has divided it.
    fn bound(&mut self, literal: Literal, atoms: &mut Atoms) -> Result<(String, BigInt)> {
        let (head, sides) = self.terms().view(literal.term());
        let (Some(relation), &[first, second]) = (self.terms().standard_name(head), sides) else {
            return refuse("a bound that is no inequality");
        };
        let (rule, is_strict) = match (relation.ends_with('='), literal.is_negated()) {
            (true, false) => (".le", false),
            (false, false) => (".lt", true),
            (true, true) => (".not_le", true),
            (false, true) => (".not_lt", false),
        };
        let is_in_order = relation.starts_with('>') == literal.is_negated();
        let (smaller, larger) = if is_in_order { (first, second) } else { (second, first) };
        let proof =
            call(rule, [self.reify(smaller, atoms, 0)?, self.reify(larger, atoms, 0)?, hypothesis(literal)]);
        let form = self.difference(smaller, larger)?;
        let (step, constant) = (form.step(), &form.constant + u8::from(is_strict));
        if step.is_zero() || constant.is_multiple_of(&step) {
            return Ok((proof, BigInt::one()));
        }
        let rounded = form.divided(&step, constant.div_ceil(&step)).reified(atoms);
        Ok((call(".round", [step.to_string(), rounded, proof, CALCULATE.into()]), step))
    }

    pub(super) fn farkas(
        &mut self,
        literals: &[(format::Literal, format::Number)],
        equations: &[(Premise, format::Number)],
    ) -> Result<String> {
        let (multiples, mut atoms, mut bounds) =
            (self.multiples(equations, &BigInt::one())?, Atoms::default(), Vec::new());
        for (literal, factor) in literals {
            let (proof, divisor) = self.bound(!self.proof.context.literal(*literal)?, &mut atoms)?;
            bounds.push((proof, number(factor) * divisor));
        }
        let scale = common_denominator(
            bounds.iter().map(|entry| &entry.1).chain(multiples.iter().map(|entry| &entry.1)),
        );
        let mut proofs = Vec::from_iter(bounds.into_iter().map(|(proof, factor)| match factor * &scale {
            factor if factor.is_one() => proof,
            factor => call(".scale", [factor.to_string(), proof]),
        }));
        if !multiples.is_empty() {
            proofs.push(call(".zero", [self.sum(&multiples, &scale, &mut atoms)?]));
        }
        self.by_calculation("Rule.farkas", &atoms, &[balance(".add", &proofs).unwrap_or_default()])
    }
}
