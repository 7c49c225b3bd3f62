//! Terms in Lean's syntax. The text of a term is its head on the texts of its arguments, up to unfolding.

use acx_check::inspect::{Head, Literal, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Library;
use super::text::{AND, APPLICATION, BINDER, IFF, OR, PRODUCT, RELATION, SUM, Text, bind};
use super::{Export, Result, deeper, refuse};
use crate::show::terms::rational;

/// In the proof, a closed term with more bytes than this gets a name.
const LONGEST_UNNAMED: usize = 60;

#[derive(Default)]
pub struct Scope {
    /// The texts of the variables, outermost first.
    pub variables: Vec<Text>,
    /// In the statement, which cannot use the names of the proof: the terms that a `let` has named.
    pub lets: Option<FxHashMap<Term, Text>>,
    /// Whether an `if` must say how it decides, as the file's instance is not in force.
    pub spells_out_ite: bool,
}

impl Scope {
    pub fn statement() -> Self {
        Self { lets: Some(FxHashMap::default()), ..Self::default() }
    }
}

impl Export<'_, '_> {
    /// The text of a closed term in the proof.
    pub(super) fn term(&mut self, root: Term) -> Result<Text> {
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if !self.texts.contains_key(&term) && seen.insert(term) {
                pending.extend(self.terms().arguments(term));
            }
        }
        let mut inner_first = Vec::from_iter(seen.into_iter().filter(|&term| self.terms().is_closed(term)));
        inner_first.sort_unstable();
        for term in inner_first {
            let mut text = self.write_head(term, &mut Scope::default(), 0)?;
            if text.bytes() > LONGEST_UNNAMED && !matches!(self.terms().view(term), (Head::Not, _) | (_, []))
            {
                text = self.define(format!("term{}", term.0), self.terms().kind(term), &text)?;
            }
            self.texts.insert(term, text);
        }
        Ok(self.texts[&root].clone())
    }

    pub(super) fn texts_of(&mut self, terms: &[Term]) -> Result<Vec<Text>> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    pub(super) fn define(&mut self, name: String, sort: Sort, text: &Text) -> Result<Text> {
        let sort = self.sort(sort)?;
        self.body += &format!("noncomputable abbrev {name} : {sort} := {text}\n");
        Ok(Text::atom(name))
    }

    pub(super) fn literal(&mut self, literal: Literal) -> Result<Text> {
        let text = self.term(literal.term())?;
        Ok(if literal.is_negated() { text.negation() } else { text })
    }

    /// The text of a term whose loose variables are those of `scope`.
    pub(super) fn write(&mut self, term: Term, scope: &mut Scope, depth: usize) -> Result<Text> {
        match scope.lets.as_ref().map(|lets| lets.get(&term)) {
            Some(Some(name)) => Ok(name.clone()),
            None if self.terms().is_closed(term) => self.term(term),
            _ => self.write_head(term, scope, deeper(depth)?),
        }
    }

    /// Like `write`, but never gives the name of the term itself.
    pub(super) fn write_head(&mut self, term: Term, scope: &mut Scope, depth: usize) -> Result<Text> {
        let (head, arguments) = (self.terms().head(term), self.arguments(term));
        if let Some(number) = self.terms().as_number(term).map(rational) {
            return self.sort(self.terms().kind(term)).map(|_| Text::numeral(&number));
        }
        match (head, &arguments[..]) {
            (Head::Variable(index, _), _) => match scope.variables.iter().rev().nth(index as usize) {
                Some(text) => return Ok(text.clone()),
                None => return refuse("a variable that is not bound"),
            },
            (Head::Witness(place), &[quantifier]) => {
                return Ok(self.witnesses(quantifier)?[place as usize].clone());
            }
            (Head::Forall(_), &[body]) => {
                let (variables, sorts, body) =
                    self.under(term, scope, |it, scope| it.write(body, scope, depth))?;
                return Ok(bind("∀", &variables, &sorts, &body));
            }
            (Head::Not, &[inner]) if self.terms().head(inner) == Head::Equal => {
                let sides = self.write_all(&self.arguments(inner), scope, depth)?;
                return Ok(Text::infix("≠", RELATION, &sides));
            }
            _ => {}
        }
        let texts = self.write_all(&arguments, scope, depth)?;
        if head == Head::Ite && scope.spells_out_ite {
            let instance = Text::application("Classical.propDecidable", &texts[..1]);
            return Ok(Text::generic_application(
                "@ite _",
                &[&texts[..1], &[instance], &texts[1..]].concat(),
            ));
        }
        self.apply(head, self.terms().kind(term), &texts)
    }

    pub(super) fn write_all(&mut self, terms: &[Term], scope: &mut Scope, depth: usize) -> Result<Vec<Text>> {
        terms.iter().map(|&term| self.write(term, scope, depth)).collect()
    }

    /// Runs `action` with the variables of a quantifier in scope, and gives their names and sorts too.
    pub(super) fn under<T>(
        &mut self,
        quantifier: Term,
        scope: &mut Scope,
        action: impl FnOnce(&mut Self, &mut Scope) -> Result<T>,
    ) -> Result<(Vec<Text>, Vec<Text>, T)> {
        let sorts = self.terms().as_forall(quantifier).map_or(Vec::new(), |(sorts, _)| sorts.to_vec());
        let outer = scope.variables.len();
        for place in 0..sorts.len() {
            let given = self.variable_name(quantifier, place, scope.variables.len());
            let free = given.filter(|name| scope.variables.iter().all(|other| other.to_string() != *name));
            scope.variables.push(Text::atom(free.unwrap_or_else(|| format!("var{}", scope.variables.len()))));
        }
        let result = action(self, scope)?;
        Ok((scope.variables.split_off(outer), self.sorts(&sorts)?, result))
    }

    /// In the order in which they are written. The checker forgets that of an equation, so a number goes to
    /// the right, and otherwise a constant or a variable does.
    pub(super) fn arguments(&self, term: Term) -> Vec<Term> {
        let terms = self.terms();
        let weight = |side| (terms.as_number(side).is_none(), !terms.arguments(side).is_empty());
        match terms.view(term) {
            (Head::Equal, &[left, right]) if weight(left) < weight(right) => vec![right, left],
            (_, arguments) => arguments.to_vec(),
        }
    }

    /// A head that binds nothing, with the sort of its result, on the texts of its arguments.
    pub(super) fn apply(&mut self, head: Head, range: Sort, arguments: &[Text]) -> Result<Text> {
        self.sort(range)?;
        self.spend(arguments.iter().map(|argument| argument.bytes() + 16).sum())?;
        Ok(match (head, arguments) {
            (Head::True | Head::And, []) => Text::atom("True"),
            (Head::False | Head::Or, []) => Text::atom("False"),
            (Head::Not, [inner]) => inner.negation(),
            (Head::And, _) => Text::infix("∧", AND, arguments),
            (Head::Or, _) => Text::infix("∨", OR, arguments),
            (Head::Iff, _) => Text::infix("↔", IFF, arguments),
            (Head::Equal, _) => Text::infix("=", RELATION, arguments),
            (Head::Ite, [test, then, otherwise]) => {
                Text::new(format!("if {test} then {then} else {otherwise}"), BINDER)
            }
            (Head::Distinct, _) => {
                self.libraries.insert(Library::Distinct);
                Text::application("Smt.distinct", &[list(arguments)])
            }
            (Head::Plus, _) => Text::infix("+", SUM, arguments),
            (Head::Minus, [only]) => Text::new(format!("-{}", only.at(APPLICATION)), SUM),
            (Head::Minus, _) => Text::infix("-", SUM, arguments),
            (Head::Times, _) => Text::infix("*", PRODUCT, arguments),
            (Head::Function(symbol), _) => Text::application(&self.function(symbol)?, arguments),
            (Head::Name(_), [meaning]) => meaning.clone(),
            // Nothing is known of a symbol whose scope has ended, so any function will do.
            (Head::Free(..), _) => self.any(range)?,
            (Head::Standard(..), _) => self.apply_standard(head, range, arguments)?,
            (Head::Constructor(of), _) => self.construct(of, arguments)?,
            (Head::Selector(of, field), _) => Text::application(&self.selector(of, field)?.name, arguments),
            (Head::Tester(of), _) => Text::application(&self.tester(of)?, arguments),
            _ => return refuse("a value in place of a term"),
        })
    }
}

pub fn list(items: &[Text]) -> Text {
    Text::atom(format!("[{}]", items.iter().map(Text::to_string).collect::<Vec<_>>().join(", ")))
}
