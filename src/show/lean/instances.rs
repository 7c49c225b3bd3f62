//! Instances of quantifiers, and their witnesses.

use acx_check::format::TermId;
use acx_check::inspect::{Head, Sort, Term};

use super::equations::Argument;
use super::terms::Scope;
use super::text::{ATOM, Text, balance, bind, call, nest, variables};
use super::{Export, Result, deeper};

impl Export<'_, '_> {
    /// An instance of a quantifier, and its proof from that of the quantifier.
    pub(super) fn instantiate(
        &mut self,
        quantifier: Term,
        proof: &str,
        values: &[TermId],
    ) -> Result<(Term, String)> {
        let values = self.proof.context.terms(values)?;
        let proof = call(proof, self.texts_of(&values)?.iter().map(|value| value.at(ATOM)));
        let (instance, simplification) = self.instance(quantifier, &values)?;
        Ok((instance, simplification.map_or(proof.clone(), |equation| call("Eq.mp", [equation, proof]))))
    }

    pub(super) fn skolemize(&mut self, quantifier: Term) -> Result<String> {
        let witnesses = self.witnesses(quantifier)?;
        let terms = &mut self.proof.context.terms;
        let values =
            (0..witnesses.len() as u32).map(|place| terms.build(Head::Witness(place), &[quantifier]));
        let values = values.collect::<std::result::Result<Vec<_>, _>>()?;
        let (instance, simplification) = self.instance(quantifier, &values)?;
        let given = self.affirm(instance);
        let at_witnesses = simplification.map_or(given.clone(), |equation| call("Eq.mpr", [equation, given]));
        let predicates = (0..witnesses.len()).map(|place| self.predicate(quantifier, &witnesses[..place]));
        let proof = nest("Rule.of_witness", predicates.collect::<Result<Vec<_>>>()?, &at_witnesses);
        Ok(format!("{} {proof}", self.deny(quantifier)))
    }

    /// Each is a counterexample for its variable, given those before it.
    pub(super) fn witnesses(&mut self, quantifier: Term) -> Result<Vec<Text>> {
        if let Some(witnesses) = self.witnesses.get(&quantifier) {
            return Ok(witnesses.clone());
        }
        let mut witnesses = Vec::new();
        for sort in self.binder(quantifier)?.0 {
            let (name, predicate) = (self.lemma_name(), self.predicate(quantifier, &witnesses)?);
            witnesses.push(self.define(
                name,
                sort,
                &Text::application("Rule.witness", &[Text::atom(predicate)]),
            )?);
        }
        self.witnesses.insert(quantifier, witnesses.clone());
        Ok(witnesses)
    }

    fn binder(&self, quantifier: Term) -> Result<(Vec<Sort>, Term)> {
        let (sorts, body) = self.terms().as_forall(quantifier).ok_or("no quantifier".to_owned())?;
        Ok((sorts.to_vec(), body))
    }

    /// What a quantifier says of its next variable, with values for the first ones.
    fn predicate(&mut self, quantifier: Term, values: &[Text]) -> Result<String> {
        let (sorts, body) = self.binder(quantifier)?;
        let (names, sorts) =
            (variables(sorts.len()).split_off(values.len()), self.sorts(&sorts[values.len()..])?);
        let body =
            self.write(body, &mut Scope { variables: [values, &names].concat(), ..Scope::default() }, 0)?;
        Ok(bind("fun", &names[..1], &sorts, &bind("∀", &names[1..], &sorts[1..], &body)).at(ATOM))
    }

    /// The checker simplifies as it substitutes, and Lean does not. This gives the checker's instance, and the
    /// proof that Lean's equals it, unless they are the same.
    fn instance(&mut self, quantifier: Term, values: &[Term]) -> Result<(Term, Option<String>)> {
        self.substitute(self.binder(quantifier)?.1, (values, 0), &mut Scope::default(), 0)
    }

    /// `scope` has the `outer` variables that the values may hold, and then those bound on the way to `pattern`.
    pub(super) fn substitute(
        &mut self,
        pattern: Term,
        (values, outer): (&[Term], usize),
        scope: &mut Scope,
        depth: usize,
    ) -> Result<(Term, Option<String>)> {
        let (depth, head, range) = (deeper(depth)?, self.terms().head(pattern), self.terms().kind(pattern));
        let parts = self.arguments(pattern);
        self.spend(64)?;
        match head {
            _ if self.terms().is_closed(pattern) => return Ok((pattern, None)),
            Head::Variable(index, _) => {
                let inner = scope.variables.len() - outer;
                let Some(place) = (index as usize).checked_sub(inner) else { return Ok((pattern, None)) };
                return Ok((
                    self.proof.context.terms.shift(values[values.len() - 1 - place], inner as u32)?,
                    None,
                ));
            }
            Head::Forall(_) => {
                let (names, sorts, (body, proof)) = self.under(pattern, scope, |it, scope| {
                    it.substitute(parts[0], (values, outer), scope, depth)
                })?;
                let binders = names.iter().zip(&sorts).map(|(name, sort)| format!("fun {name} : {sort} =>"));
                let proof = proof.map(|proof| nest("forall_congr", binders, &proof));
                return Ok((self.proof.context.terms.build(head, &[body])?, proof));
            }
            _ => {}
        }
        let results = parts.iter().map(|&part| self.substitute(part, (values, outer), scope, depth));
        let (parts, proofs): (Vec<_>, Vec<_>) = results.collect::<Result<_>>()?;
        let instance = self.proof.context.terms.build(head, &parts)?;
        let mut links = Vec::new();
        if proofs.iter().any(Option::is_some) {
            let mut arguments = Vec::new();
            for (&part, proof) in parts.iter().zip(proofs) {
                arguments.push(match proof {
                    Some(proof) => Argument::Replaced(self.terms().kind(part), proof),
                    None => Argument::Kept(self.write(part, scope, depth)?),
                });
            }
            links.extend(self.congruence(head, range, arguments)?);
        }
        if self.terms().head(instance) != head || self.arguments(instance) != parts {
            let (texts, result) =
                (self.write_all(&parts, scope, depth)?, self.write(instance, scope, depth)?);
            links.push(match head {
                Head::Not => call("Rule.not_not", [result.at(ATOM)]),
                Head::Equal => call("Rule.flip", texts.iter().map(|side| side.at(ATOM))),
                _ => format!("(rfl : {} = {result})", self.apply(head, range, &texts)?),
            });
        }
        Ok((instance, balance("Eq.trans", &links)))
    }
}
