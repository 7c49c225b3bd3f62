//! Instances of the axioms that every datatype has.

use super::constructor_place;
use crate::closure::Node;
use crate::proof::{Chain, Formula, Record, Schema};
use crate::term::{Constructor, Role, SortId, TermId, Terms};
use crate::theory::{Context, Implied};

fn constructor_at(terms: &Terms, datatype: SortId, place: u32) -> Option<&Constructor> {
    terms.signature.datatype(datatype).map(|datatype| &datatype.constructors[place as usize])
}

/// The constructor that a tester term asks for.
fn tested(terms: &Terms, tester: TermId) -> Option<&Constructor> {
    let &Role::Tester { datatype, constructor } = terms.role(tester)? else { return None };
    constructor_at(terms, datatype, constructor)
}

pub fn tests_for_constant(terms: &Terms, tester: TermId) -> bool {
    tested(terms, tester).is_some_and(|constructor| constructor.selectors.is_empty())
}

/// Equates each selector on a constructor term with its field.
pub fn project(context: &mut Context, constructed: TermId, implied: &mut Vec<Implied>) {
    let (terms, sort) = (&*context.terms, context.terms.sort(constructed));
    let constructor =
        constructor_place(terms, constructed).and_then(|place| constructor_at(terms, sort, place));
    let selectors = constructor.map_or(vec![], |constructor| constructor.selectors.clone());
    for (place, selector) in selectors.into_iter().enumerate() {
        let (left, right) =
            (context.terms.apply(selector, &[constructed]), context.terms.arguments(constructed)[place]);
        let axiom = Record::Datatype { schema: Schema::Selector, term: left };
        if context.terms.sort(left) == SortId::BOOL {
            let equivalence = context.terms.equal(left, right);
            context.lemma(&[Formula::of(context.terms, equivalence)], axiom);
        } else {
            let unit = context.log.add(axiom);
            implied.push(Implied {
                left,
                right,
                why: context.log.equation(Record::Given { left, right, unit }),
            });
        }
    }
}

/// Merges a tester with its value. `constructed` is in the class of its argument.
pub fn decide_tester(context: &mut Context, tester: Node, constructed: Node) {
    let Context { terms, closure, log, .. } = context;
    let (term, subject) = (closure.term(tester), closure.arguments(tester)[0]);
    let Some(&Role::Tester { constructor, .. }) = terms.role(term) else { return };
    let holds = constructor_place(terms, closure.term(constructed)) == Some(constructor);
    let value = if holds { Node::TRUE } else { Node::FALSE };
    if closure.root(tester) == value {
        return;
    }
    let direct = terms.rebuild(term, &[closure.term(constructed)]);
    let mut chain = Chain::new();
    if let Some(equality) = closure.equality(log, subject, constructed) {
        let arguments = [Some(equality)].into_iter().collect();
        chain.push(log.equation(Record::Congruence { left: term, right: direct, arguments }));
    }
    let unit = log.add(Record::Datatype { schema: Schema::Tester, term: direct });
    chain.push(log.equation(Record::Given { left: direct, right: closure.term(value), unit }));
    closure.merge(tester, value, log.equation(Record::Transitivity(chain)));
}

/// That the argument of a tester is its constructor on its selectors.
fn expansion(terms: &mut Terms, tester: TermId) -> Option<Formula> {
    let (constructor, subject) = (tested(terms, tester)?.clone(), terms.arguments(tester)[0]);
    let fields: Vec<_> =
        constructor.selectors.iter().map(|&selector| terms.apply(selector, &[subject])).collect();
    let constructed = terms.apply(constructor.symbol, &fields);
    let equation = terms.equal(subject, constructed);
    Some(Formula::of(terms, equation))
}

pub fn expand(context: &mut Context, tester: TermId) {
    if let Some(equation) = expansion(context.terms, tester) {
        let clause = [!Formula::of(context.terms, tester), equation];
        context.lemma(&clause, Record::Datatype { schema: Schema::Expansion, term: tester });
    }
}

/// Some constructor has made `subject`. One without fields gets an equation in place of its tester. The
/// search tries first one that ends the recursion.
pub fn list_cases(context: &mut Context, subject: TermId) {
    let Context { terms, log, .. } = context;
    let Some(datatype) = terms.signature.datatype(terms.sort(subject)).cloned() else { return };
    let (mut clause, mut hints) = (vec![], vec![]);
    for constructor in &datatype.constructors {
        let tester = terms.apply(constructor.tester, &[subject]);
        let equation = constructor.selectors.is_empty().then(|| expansion(terms, tester)).flatten();
        hints.extend(equation.map(|_| log.add(Record::Datatype { schema: Schema::Expansion, term: tester })));
        clause.push(equation.unwrap_or_else(|| Formula::of(terms, tester)));
    }
    hints.push(log.add(Record::Datatype { schema: Schema::Cases, term: subject }));
    context.split(clause[datatype.base as usize].term());
    context.lemma(&clause, Record::Resolve { clause: clause[..].into(), hints: hints.into() });
}
