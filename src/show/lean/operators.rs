//! The operators that a certificate makes up for wrapped laws. Lean gets one that has those laws in any case.

use acx_check::format::TermId;
use acx_check::inspect::{Head, Monoid, Shape, Sort, Term};

use super::clauses::{component, oriented};
use super::library::Library;
use super::terms::Scope;
use super::text::{ATOM, Text, bind, call, nest, variables};
use super::{Export, Result, refuse};

#[derive(Clone)]
pub struct Operator {
    pub name: Text,
    /// The arguments of `Rule.operator` and of its lemmas.
    pub definition: String,
    body: String,
}

/// A term that the checker has built, and the proof that Lean's unsimplified one equals it.
type Built = (Term, String);

impl Export<'_, '_> {
    /// `None` for any other head.
    pub(super) fn operator(&mut self, head: Head) -> Result<Option<Operator>> {
        let is_operator = self.terms().standard_name(head) == Some("@operator|");
        let Some(monoid) = self.proof.context.laws.monoid(head).filter(|_| is_operator) else {
            return Ok(None);
        };
        if let Some(operator) = self.operators.get(&head) {
            return Ok(Some(operator.clone()));
        }
        let Some(&[guard, body]) = self.proof.context.operators.get(&head) else {
            return refuse("an operator without a definition");
        };
        self.libraries.insert(Library::Operators);
        let (guard, body) =
            (self.abstraction(guard, 1, monoid.kind)?, self.abstraction(body, 2, monoid.kind)?);
        let definition = format!("{} {} {guard} {body}", monoid.shape == Shape::Bag, monoid.is_idempotent);
        let name = self.lemma_name();
        self.body += &format!("noncomputable abbrev {name} := Rule.operator {definition}\n");
        let operator = Operator { name: Text::atom(name), definition, body };
        Ok(Some(self.operators.entry(head).or_insert(operator).clone()))
    }

    fn abstraction(&mut self, term: Term, count: usize, sort: Sort) -> Result<String> {
        let text = self.write(term, &mut Scope { variables: variables(count), ..Scope::default() }, 0)?;
        Ok(bind("fun", &variables(count), &vec![self.sort(sort)?; count], &text).at(ATOM))
    }

    /// `values` may hold `var0`, `var1` and `var2`.
    fn built(&mut self, pattern: Term, values: &[Term]) -> Result<Built> {
        let scope = &mut Scope { variables: variables(3), ..Scope::default() };
        Ok(match self.substitute(pattern, (values, 3), scope, 0)? {
            (term, Some(proof)) => (term, proof),
            (term, None) => (term, call("Eq.refl", [self.write(term, scope, 0)?.at(ATOM)])),
        })
    }

    /// An equation between the terms that two proofs begin at, from a proof of the formula that equates their ends.
    fn between(&mut self, left: &Built, right: &Built, proof: &str) -> Result<String> {
        let formula = self.proof.context.terms.equation(left.0, right.0)?;
        let proof = match self.terms().head(formula) {
            Head::Iff => call("propext", [proof]),
            _ => oriented(proof, self.arguments(formula)[0] != left.0),
        };
        Ok(format!("(Eq.trans {} (Eq.trans {proof} (Eq.symm {})))", left.1, right.1))
    }

    /// A proof of `Rule.Lawful`, from the hypothesis `laws`.
    fn lawful(
        &mut self,
        monoid: Monoid,
        [guard, body]: [Term; 2],
        function: &str,
        laws: String,
    ) -> Result<String> {
        let names = self.proof.context.terms.variables(&[monoid.kind; 3])?;
        let ([x, y, z], mut given) =
            ([0, 1, 2].map(|place| names[place]), format!("({laws} var0 var1 var2)"));
        for (place, &name) in names.iter().enumerate() {
            let (premise, equation) = self.built(guard, &[name])?;
            let holds = format!("(Eq.mp {equation} guard{place})");
            let denial =
                if self.terms().head(premise) == Head::Not { holds } else { call("Rule.twice", [holds]) };
            given = call("Or.resolve_left", [given, denial]);
        }
        let (xy, yz) = (self.built(body, &[x, y])?, self.built(body, &[y, z])?);
        let after = |inner: String, outer: Built| (outer.0, call("Eq.trans", [inner, outer.1]));
        let left = after(
            format!("(congrArg (fun arg0 => {function} arg0 var2) {} :)", xy.1),
            self.built(body, &[xy.0, z])?,
        );
        let right = after(format!("(congrArg ({function} var0) {} :)", yz.1), self.built(body, &[x, yz.0])?);
        let count = 2 + usize::from(monoid.shape == Shape::Bag) + usize::from(monoid.is_idempotent);
        let part = |place| component(["And.left", "And.right"], place, count, "aux0");
        let predicate = self.abstraction(guard, 1, monoid.kind)?;
        let closed = after(format!("(congrArg {predicate} {} :)", xy.1), self.built(guard, &[xy.0])?).1;
        let mut proofs = vec![call("Eq.mpr", [closed, part(0)]), self.between(&left, &right, &part(1))?];
        let optional =
            [(xy, self.built(body, &[y, x])?), (self.built(body, &[x, x])?, (x, "(Eq.refl var0)".into()))];
        for (place, (left, right)) in (2..).zip(optional) {
            proofs.push(match place < count {
                true => format!("(fun _ => {})", self.between(&left, &right, &part(place))?),
                false => "Rule.unasked".into(),
            });
        }
        let last = proofs.pop().unwrap_or_default();
        Ok(format!(
            "(fun var0 var1 var2 guard0 guard1 guard2 => have aux0 := {given}; {})",
            nest("And.intro", proofs, &last)
        ))
    }

    pub(super) fn define_operator(&mut self, step: u32, application: TermId) -> Result<String> {
        let application = self.proof.context.term(application)?;
        let (head, operands) = (self.terms().head(application), self.arguments(application));
        let (Some(operator), Some(monoid)) = (self.operator(head)?, self.proof.context.laws.monoid(head))
        else {
            return refuse("this operator");
        };
        let [guard, body] = self.proof.context.operators[&head];
        let laws = super::hypothesis(!self.proof.clause(step)?[0]);
        let mut arguments =
            vec![operator.definition, self.lawful(monoid, [guard, body], &operator.body, laws)?];
        for &operand in &operands {
            let (premise, equation) = self.built(guard, &[operand])?;
            arguments.push(call("Eq.mpr", [equation, self.affirm(premise)]));
        }
        let texts = self.texts_of(&operands)?;
        arguments.insert(0, format!("(x := {}) (y := {})", texts[0], texts[1]));
        let (meaning, equation) = self.built(body, &operands)?;
        let proof = call("Eq.trans", [call("Rule.operator_eq", arguments), equation]);
        self.contradict_equation(application, meaning, &proof)
    }
}
