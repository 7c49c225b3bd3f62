//! The step on polynomials. Lean gets the certificate's multipliers, so `grind` only multiplies out.

use acx_check::format::{Premise, TermId};
use acx_check::inspect::{Head, Sort, Term};
use num_rational::BigRational;
use num_traits::One;

use super::library::Library;
use super::linear::{Atoms, common_denominator, whole};
use super::text::{ATOM, PRODUCT, RELATION, SUM, Text, bind, call, nest, variables};
use super::{CALCULATE, Export, Result, deeper};

impl Export<'_, '_> {
    /// The text of a term, with a variable for each part that is no sum or product.
    fn over_variables(&mut self, term: Term, atoms: &mut Atoms, depth: usize) -> Result<Text> {
        match self.terms().head(term) {
            Head::Number(..) => self.term(term),
            head @ (Head::Plus | Head::Minus | Head::Times) => {
                let (depth, parts) = (deeper(depth)?, self.arguments(term));
                let parts = parts.into_iter().map(|part| self.over_variables(part, atoms, depth));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                self.apply(head, Sort::INT, &parts)
            }
            _ => Ok(Text::atom(format!("var{}", atoms.place(term)))),
        }
    }

    fn difference_text(&mut self, (left, right): (Term, Term), atoms: &mut Atoms) -> Result<Text> {
        Ok(Text::infix(
            "-",
            SUM,
            &[self.over_variables(left, atoms, 0)?, self.over_variables(right, atoms, 0)?],
        ))
    }

    /// The left side minus the right of a premise's theorem.
    fn stated_difference(&mut self, premise: Premise, atoms: &mut Atoms) -> Result<Text> {
        let Some((form, _)) = self.stated_form(premise)? else {
            return self.difference_text(self.proof.between_terms(premise & !1)?, atoms);
        };
        let texts =
            form.atoms.keys().map(|&atom| self.over_variables(atom, atoms, 0)).collect::<Result<_>>()?;
        Ok(Text::infix("-", SUM, &[form.text(texts), Text::numeral(&0)]))
    }

    pub(super) fn polynomial(
        &mut self,
        sides: (Term, Term),
        multiples: &[(Premise, TermId)],
    ) -> Result<String> {
        self.libraries.insert(Library::Polynomials);
        let factors = multiples.iter().map(|&(premise, _)| self.stated_multiple(premise, BigRational::one()));
        let factors = factors.collect::<Result<Vec<_>>>()?;
        let (scale, mut atoms) = (common_denominator(&factors), Atoms::default());
        let (mut sum, mut proofs) = (Text::numeral(&0), Vec::new());
        for (&(premise, multiplier), factor) in multiples.iter().zip(factors).rev() {
            let (multiplier, factor) =
                (self.proof.context.term(multiplier)?, Text::numeral(&(factor * &scale)));
            let [open, closed] = [self.over_variables(multiplier, &mut atoms, 0)?, self.term(multiplier)?]
                .map(|multiplier| Text::infix("*", PRODUCT, &[factor.clone(), multiplier]));
            let product = Text::infix("*", PRODUCT, &[open, self.stated_difference(premise, &mut atoms)?]);
            sum = Text::infix("+", SUM, &[product, sum]);
            proofs.insert(0, call("Rule.multiple", [closed.at(ATOM), self.cite(premise / 2)]));
        }
        let goal =
            Text::infix("*", PRODUCT, &[Text::numeral(&scale), self.difference_text(sides, &mut atoms)?]);
        let (names, sorts) = (variables(atoms.terms.len()), vec![Text::atom("Int"); atoms.terms.len()]);
        let identity = bind("∀", &names, &sorts, &Text::infix("=", RELATION, &[goal, sum]));
        let identity = self.lemma_by(&identity, "grind")?;
        let identity = call(&identity, self.texts_of(&atoms.terms)?.iter().map(|atom| atom.at(ATOM)));
        let is_zero = nest("Rule.plus", proofs, "(Eq.refl 0)");
        Ok(format!("Rule.cancel (k := {}) {identity} {is_zero} {CALCULATE}", whole(&scale)))
    }
}
