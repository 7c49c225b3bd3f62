//! Symbols that are short for other terms. All but `divisible` are Z3's own.

use super::Reader;
use crate::Result;
use crate::kernel::number::Number;
use crate::kernel::sort::Sort;
use crate::kernel::term::Term;

impl Reader<'_> {
    /// Nothing if the application is no abbreviation.
    pub(super) fn expand(&mut self, name: &str, indices: &[u32], terms: &mut [Term]) -> Result<Option<Term>> {
        let term = match (name, indices, &*terms) {
            ("iff", [], &[left, _]) if self.terms.kind(left) == Sort::BOOL => self.standard("=", terms)?,
            ("implies", [], _) => self.standard("=>", terms)?,
            ("if", [], _) => self.standard("ite", terms)?,
            ("rem", [], &[_, divisor]) => {
                let (modulus, zero) = (self.standard("mod", terms)?, self.integer(0)?);
                let keeps_sign = self.standard(">=", &[divisor, zero])?;
                let negated = self.standard("-", &[modulus])?;
                self.standard("ite", &[keeps_sign, modulus, negated])?
            }
            ("divisible", &[divisor], &[dividend]) if !self.is_version_1 => {
                let (divisor, zero) = (self.integer(divisor)?, self.integer(0)?);
                let remainder = self.standard("mod", &[dividend, divisor])?;
                self.standard("=", &[remainder, zero])?
            }
            ("at-most", &[bound], _) => self.count("<=", bound, &vec![1; terms.len()], terms)?,
            ("at-least", &[bound], _) => self.count(">=", bound, &vec![1; terms.len()], terms)?,
            ("pble", &[bound, ref weights @ ..], _) => self.count("<=", bound, weights, terms)?,
            ("pbge", &[bound, ref weights @ ..], _) => self.count(">=", bound, weights, terms)?,
            ("pbeq", &[bound, ref weights @ ..], _) => self.count("=", bound, weights, terms)?,
            ("select", [], [_, _, _, ..]) => {
                self.nest(terms, |reader, a, i| reader.standard(name, &[a, i]))?
            }
            ("store", [], &[array, ref indices @ .., _, _]) if !indices.is_empty() => {
                let mut arrays = vec![array];
                for (level, &index) in indices.iter().enumerate() {
                    arrays.push(self.standard("select", &[arrays[level], index])?);
                }
                let mut levels = arrays.iter().zip(&terms[1..]).rev();
                levels
                    .try_fold(terms[terms.len() - 1], |value, (&a, &i)| self.standard(name, &[a, i, value]))?
            }
            _ => return Ok(None),
        };
        Ok(Some(term))
    }

    /// Compares the weight of the true conditions with a bound.
    fn count(&mut self, relation: &str, bound: u32, weights: &[u32], conditions: &[Term]) -> Result<Term> {
        ensure!(weights.len() == conditions.len(), "there is not one weight for each argument");
        let mut summands = Vec::new();
        for (&condition, &weight) in conditions.iter().zip(weights) {
            let parts = [condition, self.integer(weight)?, self.integer(0)?];
            summands.push(self.standard("ite", &parts)?);
        }
        let sides = [self.standard("+", &summands)?, self.integer(bound)?];
        self.standard(relation, &sides)
    }

    /// The theory's symbol, whatever the problem has declared under its name.
    pub(super) fn standard(&mut self, name: &str, arguments: &[Term]) -> Result<Term> {
        self.apply_theory(name, &mut arguments.to_vec(), None)
    }

    fn integer(&mut self, value: u32) -> Result<Term> {
        self.terms.number(Number::parse(&value.to_string())?, Sort::INT)
    }
}
