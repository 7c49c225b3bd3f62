//! Proofs of a symbol's laws, from the assertions or the axiom in which the checker has found them.

use std::rc::Rc;

use acx_check::inspect::{self, Head, Literal, Monoid, Shape, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{component, oriented};
use super::commutativity::Swaps;
use super::text::{ATOM, Text, balance, bind, call, variables};
use super::{Export, Result, refuse};
use crate::show::terms::head_text;

/// A part of a formula that follows from it: a conjunct, a negated disjunct, or the body of a quantifier.
struct Part {
    literal: Literal,
    /// The part that it is in, and its place there.
    within: Option<(usize, usize)>,
}

/// The parts of some formulas, and the proofs of those formulas that are no assertions.
#[derive(Default)]
pub struct Parts(Vec<Part>, Option<String>);

/// A side of a law of a binary symbol.
#[derive(Clone)]
enum Pattern {
    Variable(usize),
    Unit(Term),
    Both(Box<[Pattern; 2]>),
}

#[derive(Default)]
pub struct Laws {
    parts: FxHashMap<Option<Head>, Rc<Parts>>,
    pub swaps: FxHashMap<Head, Rc<Swaps>>,
    bundles: Vec<(Monoid, String)>,
    /// The lemma that equates a term with its product.
    pub gathered: FxHashMap<(Head, Term), String>,
}

fn both(left: &Pattern, right: &Pattern) -> Pattern {
    Pattern::Both(Box::new([left.clone(), right.clone()]))
}

impl Export<'_, '_> {
    pub(super) fn parts(&mut self, head: Head) -> Result<Rc<Parts>> {
        let key = matches!(head, Head::Standard(..)).then_some(head);
        if let Some(parts) = self.laws.parts.get(&key) {
            return Ok(parts.clone());
        }
        let axiom = inspect::axiom_of_laws(self.terms(), head)
            .map(|(name, sorts)| self.axiom(name, sorts))
            .transpose()?;
        let formulas =
            axiom.as_ref().map_or(self.proof.context.assertions.quantified(), |axiom| vec![axiom.0]);
        let (terms, mut seen, mut next) = (self.terms(), FxHashSet::default(), 0);
        let mut parts =
            Vec::from_iter(formulas.into_iter().map(|it| Part { literal: terms.literal(it), within: None }));
        while let Some(&Part { literal, .. }) = parts.get(next) {
            let (head, arguments) = terms.view(literal.term());
            if matches!((head, literal.is_negated()), (Head::And | Head::Forall(_), false) | (Head::Or, true))
                && seen.insert(literal)
            {
                for (place, &argument) in arguments.iter().enumerate() {
                    let own = terms.literal(argument);
                    parts.push(Part {
                        literal: if literal.is_negated() { !own } else { own },
                        within: Some((next, place)),
                    });
                }
            }
            next += 1;
        }
        Ok(self.laws.parts.entry(key).or_insert(Rc::new(Parts(parts, axiom.map(|axiom| axiom.1)))).clone())
    }

    /// The parts that are equations, each in both directions: its number, its sides, and whether they are swapped.
    pub(super) fn equations(&self, parts: &Parts, head: Head) -> Vec<(usize, [Term; 2], bool)> {
        let mut equations = Vec::new();
        for (number, &Part { literal, .. }) in parts.0.iter().enumerate() {
            if let (Head::Equal | Head::Iff, &[left, right], false) =
                (self.terms().head(literal.term()), &self.arguments(literal.term())[..], literal.is_negated())
            {
                equations.extend([(number, [left, right], false), (number, [right, left], true)]);
            }
        }
        equations.retain(|&(_, [left, _], _)| self.terms().head(left) == head);
        equations
    }

    /// A proof of an equation among the parts, with `values` for the variables that occur, by their indices.
    pub(super) fn prove_part(
        &mut self,
        parts: &Parts,
        number: usize,
        values: &FxHashMap<u32, Text>,
    ) -> Result<String> {
        let (mut path, mut root, mut inner_variables) = (Vec::new(), number, 0);
        while let Some((whole, place)) = parts.0[root].within {
            let term = parts.0[whole].literal.term();
            let count = self.terms().as_forall(term).map_or(0, |(sorts, _)| sorts.len() as u32);
            path.push((term, place, inner_variables));
            (root, inner_variables) = (whole, inner_variables + count);
        }
        let mut proof = match &parts.1 {
            Some(axiom) => axiom.clone(),
            None => self.assertion(self.proof.context.assertions.quantified()[root])?,
        };
        for (term, place, inner_variables) in path.into_iter().rev() {
            let arguments = self.arguments(term);
            proof = match (
                self.terms().as_forall(term).map(|(sorts, _)| sorts.to_vec()),
                self.terms().head(term),
            ) {
                (Some(sorts), _) => {
                    let indices = (inner_variables..inner_variables + sorts.len() as u32).rev();
                    let texts = indices
                        .zip(sorts)
                        .map(|(index, sort)| values.get(&index).cloned().map_or_else(|| self.any(sort), Ok));
                    call(&proof, texts.collect::<Result<Vec<_>>>()?.iter().map(|text| text.at(ATOM)))
                }
                (_, Head::And) => component(["And.left", "And.right"], place, arguments.len(), &proof),
                _ => {
                    let denial =
                        component(["Rule.not_left", "Rule.not_right"], place, arguments.len(), &proof);
                    if self.terms().head(arguments[place]) == Head::Not {
                        call("Rule.contra", [denial])
                    } else {
                        denial
                    }
                }
            };
        }
        let is_boolean = self.terms().head(parts.0[number].literal.term()) == Head::Iff;
        Ok(if is_boolean { call("propext", [proof]) } else { proof })
    }

    /// Recurses no deeper than the pattern.
    fn fits(&self, head: Head, term: Term, pattern: &Pattern, places: &mut FxHashMap<u32, usize>) -> bool {
        match (pattern, self.terms().view(term)) {
            (&Pattern::Variable(place), (Head::Variable(index, _), _)) => {
                *places.entry(index).or_insert(place) == place
            }
            (&Pattern::Unit(unit), _) => term == unit,
            (Pattern::Both(both), (own, &[left, right])) if own == head => {
                self.fits(head, left, &both[0], places) && self.fits(head, right, &both[1], places)
            }
            _ => false,
        }
    }

    /// A proof of an equation between patterns on `var0`, `var1` and `var2`, if one is stated.
    fn stated_law(&mut self, head: Head, sides: [&Pattern; 2]) -> Result<Option<String>> {
        let parts = self.parts(head)?;
        for (number, [left, right], is_reversed) in self.equations(&parts, head) {
            let mut places = FxHashMap::default();
            if self.fits(head, left, sides[0], &mut places) && self.fits(head, right, sides[1], &mut places) {
                let values = places
                    .into_iter()
                    .map(|(index, place)| (index, variables(3).swap_remove(place)))
                    .collect();
                return Ok(Some(oriented(&self.prove_part(&parts, number, &values)?, is_reversed)));
            }
        }
        Ok(None)
    }

    pub(super) fn lacks_a_law<T>(&self, head: Head) -> Result<T> {
        refuse(format!("the way in which the laws of {} are stated", head_text(&self.proof.context, head)))
    }

    pub(super) fn operation(&mut self, monoid: Monoid) -> Result<Text> {
        if let Head::Function(symbol) = monoid.symbol {
            return Ok(Text::atom(self.function(symbol)?));
        }
        let (names, sort) = (["arg0", "arg1"].map(Text::atom), self.sort(monoid.kind)?);
        Ok(bind("fun", &names, &[sort.clone(), sort], &self.apply(monoid.symbol, monoid.kind, &names)?))
    }

    /// `∀ x y z, x (y z) = y (x z)`, from associativity in any order of the arguments.
    fn left_commutativity(&mut self, monoid: Monoid, commute: &str) -> Result<Option<String>> {
        let (operation, names) = (self.operation(monoid)?.at(ATOM), [0, 1, 2].map(Pattern::Variable));
        // Each way to write `outer (inner z)`, with the proof that it is that.
        let ways = |outer: usize, inner: usize| {
            let turn_inner = format!("(congrArg ({operation} var{outer}) ({commute} var{inner} var2))");
            let turn_outer = |a, b| format!("({commute} var{outer} ({operation} var{a} var{b}))");
            let (plain, turned) = (both(&names[inner], &names[2]), both(&names[2], &names[inner]));
            [
                (both(&names[outer], &plain), vec![]),
                (both(&plain, &names[outer]), vec![turn_outer(inner, 2)]),
                (both(&names[outer], &turned), vec![turn_inner.clone()]),
                (both(&turned, &names[outer]), vec![turn_inner, turn_outer(2, inner)]),
            ]
        };
        for (left, to_left) in ways(0, 1) {
            for (right, to_right) in ways(1, 0) {
                if let Some(law) = self.stated_law(monoid.symbol, [&left, &right])? {
                    let back = to_right.iter().rev().map(|link| oriented(link, true)).collect();
                    return Ok(balance("Eq.trans", &[to_left, vec![law], back].concat()));
                }
            }
        }
        Ok(None)
    }

    /// The arguments of a constructor of `Rule.Laws`.
    fn stated_laws(&mut self, monoid: Monoid) -> Result<Vec<String>> {
        let (head, [x, y, z]) = (monoid.symbol, [0, 1, 2].map(Pattern::Variable));
        let commute = match monoid.shape {
            Shape::Bag => self.commutativity(head)?,
            Shape::Word => None,
        };
        let mut proofs = vec![match &commute {
            Some(commute) => self
                .left_commutativity(monoid, commute)?
                .map(|law| format!("(Rule.assoc_of {commute} fun var0 var1 var2 => {law})")),
            None => self
                .stated_law(head, [&both(&both(&x, &y), &z), &both(&x, &both(&y, &z))])?
                .map(|law| format!("(fun var0 var1 var2 => {law})")),
        }];
        proofs.push(Some(
            commute.as_ref().map_or("Rule.absent".into(), |commute| format!("(fun _ => {commute})")),
        ));
        proofs.push(match monoid.is_idempotent {
            true => self.stated_law(head, [&both(&x, &x), &x])?.map(|law| format!("(fun _ var0 => {law})")),
            false => Some("Rule.absent".into()),
        });
        if let Some(unit) = monoid.unit.map(Pattern::Unit) {
            let sides = [
                self.stated_law(head, [&both(&unit, &x), &x])?,
                self.stated_law(head, [&both(&x, &unit), &x])?,
            ];
            for (own, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
                let turned = commute
                    .as_ref()
                    .zip(other.as_ref())
                    .map(|(commute, law)| format!("Eq.trans ({commute} _ _) {law}"));
                proofs.push(own.clone().or(turned).map(|law| format!("(fun var0 => {law})")));
            }
        }
        proofs.into_iter().collect::<Option<_>>().map_or_else(|| self.lacks_a_law(head), Ok)
    }

    /// The name of a `Rule.Laws`.
    pub(super) fn bundle(&mut self, monoid: Monoid) -> Result<String> {
        if let Some((_, name)) = self.laws.bundles.iter().find(|entry| entry.0 == monoid) {
            return Ok(name.clone());
        }
        let proofs = match self.operator(monoid.symbol)? {
            Some(it) => {
                ["assoc", "comm", "idem"].map(|law| format!("(Rule.operator_{law} {})", it.definition)).into()
            }
            None => self.stated_laws(monoid)?,
        };
        let (constructor, unit) = match monoid.unit {
            Some(unit) => (".monoid", self.term(unit)?),
            None => (".semigroup", self.any(monoid.kind)?),
        };
        let kind =
            format!("⟨{}, {}, {}⟩", monoid.shape == Shape::Bag, monoid.is_idempotent, monoid.unit.is_some());
        let (name, operation) = (self.lemma_name(), self.operation(monoid)?.at(ATOM));
        self.body += &format!(
            "noncomputable def {name} : Rule.Laws {operation} {} {kind} :=\n  {}\n",
            unit.at(ATOM),
            call(constructor, proofs)
        );
        self.laws.bundles.push((monoid, name.clone()));
        Ok(name)
    }
}
