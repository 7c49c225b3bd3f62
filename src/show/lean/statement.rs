//! The assertions as hypotheses, the way people write them: with `→`, `∃`, `let` and their own variables.

use acx_check::inspect::{Head, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::signature::Parameter;
use super::terms::Scope;
use super::text::{ARROW, Text, bind, call, nest};
use super::theories::may_divide_by_zero;
use super::{Export, Result, deeper};

/// A closed term gets a `let` if it occurs twice and has more symbols than this,
const LARGEST_REPEATED: usize = 12;
/// or if it is nested this deep.
const DEEPEST_UNNAMED: usize = 100;

const SAME: &str = "Iff.rfl";

#[derive(Default)]
pub struct Assertions {
    /// By place: the hypothesis, and why it is equivalent to the term as the proof writes it.
    stated: FxHashMap<usize, (Parameter, String)>,
    /// By place: the lemma that has that term.
    used: FxHashMap<usize, String>,
    /// The user's names for the variables of a quantifier.
    variables: FxHashMap<Term, Vec<String>>,
    identifiers: FxHashMap<String, String>,
}

impl Export<'_, '_> {
    /// Finds the names of the variables, and whether some divisor may be zero.
    pub(super) fn survey_assertions(&mut self) {
        let (terms, formulas) = (&self.proof.context.terms, self.proof.context.assertions.formulas());
        for (&formula, source) in formulas.iter().zip(&self.sources) {
            let (mut pending, mut seen, mut quantifiers) = (vec![formula], FxHashSet::default(), Vec::new());
            while let Some(term) = pending.pop() {
                if terms.has_quantifier(term) && seen.insert(term) {
                    quantifiers.extend(terms.as_forall(term).map(|(sorts, _)| (term, sorts.len())));
                    pending.extend(terms.arguments(term).iter().rev());
                }
            }
            // With `let` or `define-fun` the text has other quantifiers than the term, and gives no names.
            if quantifiers.iter().map(|entry| entry.1).sum::<usize>() == source.variables.len() {
                let mut names = source.variables.iter().map(|&name| name.to_owned());
                for (quantifier, count) in quantifiers {
                    self.assertions
                        .variables
                        .entry(quantifier)
                        .or_insert(names.by_ref().take(count).collect());
                }
            }
        }
        self.signature.may_divide_by_zero = may_divide_by_zero(terms, formulas);
    }

    /// An identifier for the variable at `place` of a quantifier, which has `depth` others around it.
    pub(super) fn variable_name(&mut self, quantifier: Term, place: usize, depth: usize) -> Option<String> {
        let name = match self.assertions.variables.get(&quantifier) {
            Some(names) => names[place].as_str(),
            None => ["x", "y", "z"].get(depth)?,
        };
        let signature = &self.proof.context.terms.signature;
        let is_declared = signature.names.get(name).is_some() || signature.sorts.names.get(name).is_some();
        let fresh = || self.names.fresh(&format!("{name}{}", if is_declared { "'" } else { "" }));
        Some(self.assertions.identifiers.entry(name.into()).or_insert_with(fresh).clone())
    }

    /// A proof of an assertion.
    pub(super) fn assertion(&mut self, formula: Term) -> Result<String> {
        let place = self.proof.context.assertions.place_of(formula).ok_or("no assertion".to_owned())?;
        if let Some(lemma) = self.assertions.used.get(&place) {
            return Ok(lemma.clone());
        }
        let ((hypothesis, equivalence), text) = (self.stated(place)?, self.term(formula)?);
        let proof = match &*equivalence {
            SAME => hypothesis.name,
            _ => call("Rule.cast", [hypothesis.name, equivalence]),
        };
        let lemma = self.lemma(&text.to_string(), &proof)?;
        Ok(self.assertions.used.entry(place).or_insert(lemma).clone())
    }

    pub(super) fn used_assertions(&mut self) -> Result<Vec<Parameter>> {
        let mut places = Vec::from_iter(self.assertions.used.keys().copied());
        places.sort_unstable();
        places.into_iter().map(|place| Ok(self.stated(place)?.0)).collect()
    }

    pub(super) fn all_assertions(&mut self) -> Result<Vec<Parameter>> {
        (0..self.sources.len()).map(|place| Ok(self.stated(place)?.0)).collect()
    }

    fn stated(&mut self, place: usize) -> Result<(Parameter, String)> {
        if let Some(stated) = self.assertions.stated.get(&place) {
            return Ok(stated.clone());
        }
        let formula = self.proof.context.assertions.formulas()[place];
        let (mut scope, mut text) = (Scope::statement(), String::new());
        for term in self.terms_to_name(formula) {
            let (name, sort) = (format!("term{}", term.0), self.sort(self.terms().kind(term))?);
            text += &format!("\n      let {name} : {sort} := {};", self.write_head(term, &mut scope, 0)?);
            scope.lets.get_or_insert_default().insert(term, Text::atom(name));
        }
        let (body, equivalence) = self.formula(formula, &mut scope, 0)?;
        text += &format!("{}{body}", if text.is_empty() { "" } else { "\n      " });
        let (source, own_line) = (&self.sources[place], self.sources[place].line);
        // One declaration may state several laws.
        let first = self.sources.partition_point(|other| other.line < own_line).min(place);
        let name = match (source.name, place - first) {
            (Some(name), _) => name.to_owned(),
            (None, 0) => format!("line{own_line}"),
            (None, earlier) => format!("line{own_line}_{}", earlier + 1),
        };
        let hypothesis = Parameter::new(&self.names.fresh(&name), &text);
        Ok(self.assertions.stated.entry(place).or_insert((hypothesis, equivalence)).clone())
    }

    /// Inner ones first.
    fn terms_to_name(&self, formula: Term) -> Vec<Term> {
        let (terms, mut pending, mut is_shared) =
            (self.terms(), vec![formula], FxHashMap::<Term, bool>::default());
        while let Some(term) = pending.pop() {
            if !*is_shared.entry(term).and_modify(|is_shared| *is_shared = true).or_default() {
                pending.extend(terms.arguments(term));
            }
        }
        let mut inner_first = Vec::from_iter(is_shared);
        inner_first.sort_unstable();
        let (mut measures, mut named) = (FxHashMap::<Term, (usize, usize)>::default(), Vec::new());
        for (term, is_shared) in inner_first {
            let parts = terms.arguments(term).iter().map(|part| measures[part]);
            let (size, depth) =
                parts.fold((1_usize, 1), |all, part| (all.0.saturating_add(part.0), all.1.max(part.1 + 1)));
            let is_named =
                terms.is_closed(term) && ((is_shared && size > LARGEST_REPEATED) || depth >= DEEPEST_UNNAMED);
            named.extend(is_named.then_some(term));
            measures.insert(term, if is_named { (1, 1) } else { (size, depth) });
        }
        named
    }

    /// A formula for people, and the proof that it is equivalent to the text that `write` gives.
    fn formula(&mut self, term: Term, scope: &mut Scope, depth: usize) -> Result<(Text, String)> {
        let (depth, head, arguments) = (deeper(depth)?, self.terms().head(term), self.arguments(term));
        let rule = match (head, &arguments[..]) {
            _ if is_named(scope, term) => None,
            (Head::Forall(_), &[body]) => return self.quantified(false, term, body, scope, depth),
            (Head::Not, &[inner]) => match self.existential_body(inner, scope) {
                Some(body) => return self.quantified(true, inner, body, scope, depth),
                None => (self.terms().head(inner) != Head::Equal).then_some("not_congr"),
            },
            (Head::Or, [_, _, ..]) => return self.disjunction(&arguments, scope, depth),
            (Head::And, [_, _, ..]) => Some("and_congr"),
            (Head::Iff, _) => Some("iff_congr"),
            _ => None,
        };
        let Some(rule) = rule else { return Ok((self.write(term, scope, depth)?, SAME.into())) };
        let (texts, proofs) = self.formulas(&arguments, scope, depth)?;
        Ok((self.apply(head, self.terms().kind(term), &texts)?, congruence(rule, proofs)))
    }

    fn formulas(
        &mut self,
        terms: &[Term],
        scope: &mut Scope,
        depth: usize,
    ) -> Result<(Vec<Text>, Vec<String>)> {
        terms.iter().map(|&term| self.formula(term, scope, depth)).collect()
    }

    fn negated(&self, term: Term, scope: &Scope) -> Option<Term> {
        match self.terms().view(term) {
            (Head::Not, &[inner]) if !is_named(scope, term) => Some(inner),
            _ => None,
        }
    }

    /// `p`, if `term` is `∀ x, ¬p`.
    fn existential_body(&self, term: Term, scope: &Scope) -> Option<Term> {
        self.negated(self.terms().as_forall(term).filter(|_| !is_named(scope, term))?.1, scope)
    }

    fn quantified(
        &mut self,
        is_existential: bool,
        quantifier: Term,
        body: Term,
        scope: &mut Scope,
        depth: usize,
    ) -> Result<(Text, String)> {
        let (variables, sorts, (text, proof)) =
            self.under(quantifier, scope, |it, scope| it.formula(body, scope, depth))?;
        let binders = vec!["fun _ =>".to_owned(); variables.len()];
        let proof = match (is_existential, &*proof) {
            (true, _) => nest("Rule.some_not", binders, &format!("Rule.double {proof}")),
            (false, SAME) => proof,
            (false, _) => nest("forall_congr'", binders, &proof),
        };
        Ok((bind(if is_existential { "∃" } else { "∀" }, &variables, &sorts, &text), proof))
    }

    /// Negated disjuncts at the start become the premises of an implication.
    fn disjunction(&mut self, disjuncts: &[Term], scope: &mut Scope, depth: usize) -> Result<(Text, String)> {
        let premise = |&disjunct| {
            self.negated(disjunct, scope).filter(|&it| self.existential_body(it, scope).is_none())
        };
        let premises = Vec::from_iter(disjuncts[..disjuncts.len() - 1].iter().map_while(premise));
        let (mut texts, premise_proofs) = self.formulas(&premises, scope, depth)?;
        let (rest, proofs) = self.formulas(&disjuncts[premises.len()..], scope, depth)?;
        texts.push(self.apply(Head::Or, self.terms().kind(disjuncts[0]), &rest)?);
        let conclusion = if let [only] = &proofs[..] { only.clone() } else { congruence("or_congr", proofs) };
        Ok((Text::infix("→", ARROW, &texts), nest("Rule.implies", premise_proofs, &conclusion)))
    }
}

fn is_named(scope: &Scope, term: Term) -> bool {
    scope.lets.as_ref().is_some_and(|lets| lets.contains_key(&term))
}

/// Joins the equivalences of the arguments of a connective.
fn congruence(rule: &str, mut proofs: Vec<String>) -> String {
    match proofs.pop() {
        Some(last) if last != SAME || proofs.iter().any(|proof| proof != SAME) => {
            if proofs.is_empty() {
                call(rule, [last])
            } else {
                nest(rule, proofs, &last)
            }
        }
        _ => SAME.into(),
    }
}
