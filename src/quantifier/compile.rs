//! Makes an axiom of a quantifier: first its shapes, and then its solutions and triggers.

use rustc_hash::FxHashMap;

use super::axiom::{Axiom, ShapeHead, ShapeId};
use super::{solutions, triggers, units};
use crate::term::{Interpreted, Op, SortId, TermId, Terms};
use crate::theory::combination::Combination;

impl Axiom {
    pub fn new(terms: &Terms, combination: &Combination, quantifier: TermId, is_in_instance: bool) -> Self {
        let sorts = terms.variables(quantifier).to_vec();
        let axiom = Self {
            quantifier,
            variable_count: sorts.len(),
            sorts,
            product_count: 0,
            shapes: vec![],
            body: ShapeId(0),
            solutions: vec![],
            triggers: vec![],
            unit: None,
        };
        let (ids, inner_variables) = Default::default();
        let mut builder = Builder { terms, combination, ids, inner_variables, axiom };
        builder.axiom.body = builder.shape(terms.arguments(quantifier)[0]);
        let patterns = terms.patterns.get(&quantifier).into_iter().flatten();
        let given =
            patterns.map(|pattern| pattern.iter().map(|&part| builder.shape(part)).collect()).collect();
        let mut axiom = builder.axiom;
        axiom.solutions = solutions::find(&mut axiom);
        axiom.triggers = triggers::choose(&axiom, given, is_in_instance);
        axiom.unit = units::literal(&axiom);
        axiom
    }
}

struct Builder<'a> {
    terms: &'a Terms,
    combination: &'a Combination,
    /// By term, and the number of variables that inner quantifiers bind around it.
    ids: FxHashMap<(TermId, u32), ShapeId>,
    /// By the number of inner variables that are bound before it, and its sort.
    inner_variables: FxHashMap<(u32, SortId), usize>,
    axiom: Axiom,
}

impl Builder<'_> {
    fn shape(&mut self, root: TermId) -> ShapeId {
        let mut stack = vec![(root, 0, None)];
        while let Some((term, depth, opened)) = stack.pop() {
            let inner = depth + self.terms.variables(term).len() as u32;
            match opened {
                _ if self.ids.contains_key(&(term, depth)) => {}
                None => {
                    let (head, parts) = self.open(term, depth);
                    let below: Vec<_> = parts.iter().rev().map(|&part| (part, inner, None)).collect();
                    stack.push((term, depth, Some((head, parts))));
                    stack.extend(below);
                }
                Some((head, parts)) => {
                    let parts = parts.iter().map(|&part| self.ids[&(part, inner)]).collect();
                    self.ids.insert((term, depth), self.axiom.add_shape(head, self.terms.sort(term), parts));
                }
            }
        }
        self.ids[&(root, 0)]
    }

    fn open(&mut self, term: TermId, depth: u32) -> (ShapeHead, Vec<TermId>) {
        let (terms, arguments) = (self.terms, self.terms.arguments(term).to_vec());
        match terms.op(term) {
            _ if terms.free_variables(term) == 0 => (ShapeHead::Closed(term), vec![]),
            Op::Variable(index) if index >= depth => {
                (ShapeHead::Variable(self.axiom.sorts.len() - 1 - (index - depth) as usize), vec![])
            }
            Op::Variable(index) => {
                let key = (depth - 1 - index, terms.sort(term));
                let variable = *self.inner_variables.entry(key).or_insert(self.axiom.variable_count);
                self.axiom.variable_count = self.axiom.variable_count.max(variable + 1);
                (ShapeHead::Variable(variable), vec![])
            }
            Op::Forall(_) => (ShapeHead::Forall, arguments),
            Op::Apply(symbol) if self.combination.laws.of(symbol).associative => {
                let Ok(factors) = self.combination.laws.factors(terms, symbol, term) else {
                    return (ShapeHead::Opaque, vec![]);
                };
                let (parts, counts) = factors.into_iter().unzip();
                (ShapeHead::Product(symbol, counts), parts)
            }
            _ if terms.is_linear(term) => {
                let Ok(form) = terms.linear_form_above(term, |_| false) else {
                    return (ShapeHead::Opaque, vec![]);
                };
                let (parts, coefficients) = form.atoms.into_iter().unzip();
                (ShapeHead::Sum(form.constant, coefficients), parts)
            }
            op => match terms.interpreted(term) {
                Some(head @ (Interpreted::Less | Interpreted::AtMost)) => {
                    (ShapeHead::Comparison { is_strict: head == Interpreted::Less }, arguments)
                }
                Some(head @ (Interpreted::Greater | Interpreted::AtLeast)) => (
                    ShapeHead::Comparison { is_strict: head == Interpreted::Greater },
                    vec![arguments[1], arguments[0]],
                ),
                _ => (
                    self.combination
                        .application(terms, term)
                        .map_or(ShapeHead::Connective(op), ShapeHead::Application),
                    arguments,
                ),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantifier::axiom::Choice;
    use crate::syntax::tests::Script;
    use crate::term::LawTable;

    const SYMBOLS: &str = "(declare-fun P (S) Bool) (declare-fun R (S S) Bool) (declare-fun N (Int) Bool)";

    fn compile(variables: &str, body: &str) -> Axiom {
        let mut script = Script::new(SYMBOLS);
        let quantifier = script.term(&format!("(forall ({variables}) {body})"));
        Axiom::new(&script.terms, &Combination::new(LawTable::default()), quantifier, false)
    }

    /// For each trigger of one choice, the size of each of its terms.
    fn triggers(body: &str, choice: Choice) -> Vec<Vec<usize>> {
        let axiom = compile("(y S) (z S)", body);
        let chosen = axiom.triggers.iter().filter(|trigger| trigger.choice == choice);
        chosen
            .map(|trigger| trigger.parts.iter().map(|&it| axiom.shape(it).size.unwrap()).collect())
            .collect()
    }

    #[test]
    fn a_term_with_all_variables_goes_before_a_set_of_terms() {
        let body = "(or (P y) (P z) (P (u y z)))";
        assert_eq!(triggers(body, Choice::First), [[4], [3]]);
        assert_eq!(triggers(body, Choice::Second), [[2, 2]]);
        assert_eq!(triggers("(or (P y) (P z))", Choice::First), [[2, 2]]);
    }

    #[test]
    fn a_pattern_comes_first_and_enumeration_last() {
        let axiom = compile("(y S)", "(! (P y) :pattern ((f y)))");
        let choices: Vec<_> = axiom.triggers.iter().map(|trigger| trigger.choice).collect();
        assert_eq!(choices, [Choice::Given, Choice::First, Choice::Enumeration]);
    }

    #[test]
    fn a_trigger_need_not_hold_a_variable_that_an_equation_defines() {
        assert!(triggers("(=> (= z (f y)) (R z z))", Choice::First).contains(&vec![2]));
        assert!(!triggers("(or (= z (f y)) (R z z))", Choice::First).contains(&vec![2]));
    }

    #[test]
    fn the_ends_of_a_range_are_suggested_for_its_variable() {
        let axiom = compile("(n Int)", "(=> (and (<= 3 n) (< n 10)) (N n))");
        let offset = |value| match &axiom.shape(value).head {
            ShapeHead::Sum(constant, _) => constant.to_i64(),
            _ => None,
        };
        // Each is its bound plus this.
        let offsets: Vec<_> = axiom.solutions.iter().map(|it| (offset(it.value), it.is_only)).collect();
        assert_eq!(offsets, [(Some(0), false), (Some(-1), false)]);
    }
}
