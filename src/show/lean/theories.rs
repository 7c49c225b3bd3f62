//! The standard symbols that Lean gets a definition of, and the tactics that prove their axioms.

use acx_check::format::SortId;
use acx_check::inspect::{Head, Number, Sort, Term, Terms};
use rustc_hash::FxHashSet;

use super::library::Library;
use super::signature::Parameter;
use super::terms::Scope;
use super::text::{PRODUCT, RELATION, Text};
use super::{Export, Result, refuse};
use crate::show::terms::head_text;

/// The definition of a standard symbol, and the file that has it.
fn definition(name: &str) -> Option<(String, Library)> {
    Some(match name.split_once('.').unwrap_or(("", name)) {
        ("", "abs") => ("Smt.abs".into(), Library::Integers),
        ("", "@max" | "@min") => (format!("Smt.{}", &name[1..]), Library::Integers),
        (
            "",
            "select" | "store" | "const" | "union" | "intersection" | "setminus" | "complement" | "subset",
        ) => (format!("Smt.{name}"), Library::Arrays),
        ("set", rest @ ("empty" | "singleton" | "union" | "inter" | "minus" | "member" | "subset")) => {
            (format!("Smt.Set.{rest}"), Library::Sets)
        }
        ("", "bag") => ("Smt.Bag.of".into(), Library::Bags),
        (
            "bag",
            rest @ ("empty"
            | "union_disjoint"
            | "union_max"
            | "inter_min"
            | "difference_subtract"
            | "count"
            | "member"
            | "subbag"),
        ) => (format!("Smt.Bag.{rest}"), Library::Bags),
        _ => return None,
    })
}

/// The tactic that proves an axiom once its variables are introduced, and the file that it needs.
fn tactic(axiom: &str) -> Option<(&'static str, Library)> {
    Some(match axiom {
        "trichotomy" => ("omega", Library::Logic),
        "abs" | "maximum" | "minimum" | "extremum-laws" => {
            ("grind [Smt.abs, Smt.max, Smt.min]", Library::Integers)
        }
        "division" | "remainder-lower" | "remainder-positive" | "remainder-negative" => {
            ("have := Smt.euclid var0 var1; grind [Smt.div, Smt.mod]", Library::Integers)
        }
        "non-negative-product" => ("have := @Int.mul_nonneg var0 var1; omega", Library::Logic),
        "positive-product" => ("have := @Int.mul_pos var0 var1; omega", Library::Logic),
        "square" => ("exact Int.natAbs_mul_self ▸ Int.natCast_nonneg _", Library::Logic),
        "stored" | "store" | "const" => ("grind [Smt.select, Smt.store, Smt.const]", Library::Arrays),
        "array-extensionality"
        | "union"
        | "intersection"
        | "setminus"
        | "complement"
        | "subset"
        | "array-laws" => (
            "simp only [Smt.Array.ext, Smt.select, Smt.union, Smt.intersection, Smt.setminus, Smt.complement, \
             Smt.subset] <;> grind",
            Library::Arrays,
        ),
        _ if axiom.starts_with("set") => (
            "simp only [Smt.Set.ext, Smt.Set.empty, Smt.Set.singleton, Smt.Set.union, Smt.Set.inter, \
             Smt.Set.minus, Smt.Set.member, Smt.Set.subset] <;> grind",
            Library::Sets,
        ),
        _ if axiom.starts_with("bag") => (
            "simp only [Smt.Bag.ext, Smt.Bag.zip, Smt.Bag.empty, Smt.Bag.of, Smt.Bag.union_disjoint, \
             Smt.Bag.union_max, Smt.Bag.inter_min, Smt.Bag.difference_subtract, Smt.Bag.count, Smt.Bag.member, \
             Smt.Bag.subbag] <;> grind",
            Library::Bags,
        ),
        _ => return None,
    })
}

pub fn may_divide_by_zero(terms: &Terms, formulas: &[Term]) -> bool {
    let (mut pending, mut seen) = (formulas.to_vec(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        let (head, arguments) = terms.view(term);
        if let (Some("div" | "mod"), &[_, divisor]) = (terms.standard_name(head), arguments)
            && terms.as_number(divisor).is_none_or(|number| *number == Number::ZERO)
        {
            return true;
        }
        pending.extend(arguments.iter().filter(|&&argument| seen.insert(argument)));
    }
    false
}

impl Export<'_, '_> {
    pub(super) fn apply_standard(&mut self, head: Head, range: Sort, arguments: &[Text]) -> Result<Text> {
        if let Some(operator) = self.operator(head)? {
            return Ok(Text::application(&operator.name.to_string(), arguments));
        }
        let name = self.terms().standard_name(head).unwrap_or_default().to_owned();
        Ok(match &*name {
            "<" | ">" => Text::infix(&name, RELATION, arguments),
            "<=" => Text::infix("≤", RELATION, arguments),
            ">=" => Text::infix("≥", RELATION, arguments),
            "div" | "mod" if self.signature.may_divide_by_zero => {
                self.libraries.insert(Library::Integers);
                Text::application(&format!("Smt.{name} {}", self.by_zero(&name)), arguments)
            }
            "div" => Text::infix("/", PRODUCT, arguments),
            "mod" => Text::infix("%", PRODUCT, arguments),
            _ => {
                let Some((function, library)) = definition(&name) else {
                    return refuse(format!("the symbol {}", head_text(&self.proof.context, head)));
                };
                self.libraries.insert(library);
                let text = Text::generic_application(&function, arguments);
                if name == "const" || arguments.is_empty() { text.ascribed(&self.sort(range)?) } else { text }
            }
        })
    }

    /// The parameter that gives the result of `div` or `mod` by zero.
    fn by_zero(&mut self, operator: &str) -> String {
        if !self.signature.by_zero.contains_key(operator) {
            let name = self.names.fresh(&format!("{operator}ByZero"));
            self.signature.add(Parameter::new(&name, &"Int → Int"));
            self.signature.by_zero.insert(operator.into(), name);
        }
        self.signature.by_zero[operator].clone()
    }

    /// An axiom of a theory as the checker reads it, with its proof.
    pub(super) fn axiom(&mut self, name: &str, sorts: Vec<Sort>) -> Result<(Term, String)> {
        let context = &mut self.proof.context;
        let formula = context.axioms.formula(&mut context.terms, name, sorts)?;
        if let Some(lemma) = self.axioms.get(&formula) {
            return Ok((formula, lemma.clone()));
        }
        // The statement must be written out, for the tactic to see it.
        let statement = self.write(formula, &mut Scope { spells_out_ite: true, ..Scope::statement() }, 0)?;
        let Some((tactic, library)) = tactic(name) else { return refuse(format!("the axiom {name}")) };
        self.libraries.insert(library);
        let count = self.terms().as_forall(formula).map_or(0, |(variables, _)| variables.len());
        let introductions: String = (0..count).map(|number| format!("intro var{number}; ")).collect();
        let lemma = self.lemma_by(&statement, &(introductions + tactic))?;
        self.axioms.insert(formula, lemma.clone());
        Ok((formula, lemma))
    }

    pub(super) fn listed_axiom(&mut self, name: &str, sorts: &[SortId]) -> Result<(Term, String)> {
        self.axiom(name, self.proof.context.sorts(sorts)?)
    }
}
