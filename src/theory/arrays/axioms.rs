//! Instances of the axioms of arrays, sets and bags, as the checker's files state them.
//!
//! The axiom of a symbol has the symbol's name. Its variables are the arguments, and then the index read.

use smallvec::SmallVec;

use crate::proof::{Formula, Record};
use crate::term::{Interpreted, Op, Rational, SortId, SortShape, TermId, Terms};
use crate::theory::Context;

fn read(terms: &mut Terms, array: TermId, index: TermId) -> TermId {
    let sort = terms.sort(array);
    let (domain, range) = terms.signature.index_and_element(sort).expect("only an array is read");
    match terms.signature.sort(sort).shape {
        SortShape::Set => terms.apply_at(Interpreted::SetMember, &[domain, sort], range, &[index, array]),
        SortShape::Bag => terms.apply_at(Interpreted::BagCount, &[domain, sort], range, &[index, array]),
        _ => terms.apply_at(Interpreted::Select, &[sort, domain], range, &[array, index]),
    }
}

fn at_most(terms: &mut Terms, left: TermId, right: TermId) -> TermId {
    terms.apply_interpreted(Interpreted::AtMost, &[left, right], SortId::BOOL)
}

fn axiom(terms: &Terms, name: &'static str, array: TermId, values: &[TermId]) -> Record {
    let mut sorts = SmallVec::from_slice(&terms.signature.sort(terms.sort(array)).arguments);
    // The axioms on Z3's sets have no parameter for the elements, which are `Bool`.
    if matches!(name, "union" | "intersection" | "setminus" | "complement" | "subset") {
        sorts.pop();
    }
    Record::Axiom { name, sorts, terms: values.into() }
}

fn give(context: &mut Context, name: &'static str, array: TermId, values: &[TermId], clause: &[TermId]) {
    let clause: SmallVec<[Formula; 2]> =
        clause.iter().map(|&term| Formula::of(context.terms, term)).collect();
    context.lemma(&clause, axiom(context.terms, name, array, values));
}

/// Gives the axiom that a new term needs at once, if there is one.
pub fn introduce(context: &mut Context, term: TermId) {
    use Interpreted as I;
    let terms = &mut *context.terms;
    let Some(head) = terms.interpreted(term) else { return };
    let arguments = SmallVec::<[TermId; 4]>::from_slice(terms.arguments(term));
    let (name, array, formula) = match (head, &arguments[..]) {
        (I::Store, &[array, index, element]) => {
            let read = read(terms, term, index);
            ("stored", array, terms.equal(read, element))
        }
        (I::BagMember, &[element, bag]) => {
            let (one, count) = (terms.number(Rational::ONE, SortId::INT), read(terms, bag, element));
            let is_member = at_most(terms, one, count);
            (head.name(), bag, terms.equal(term, is_member))
        }
        (I::Subset | I::SetSubset | I::Subbag, &[left, right]) => {
            let union = match head {
                I::Subset => I::Union,
                I::SetSubset => I::SetUnion,
                _ => I::BagUnionMax,
            };
            let union = terms.apply_interpreted(union, &arguments, terms.sort(left));
            let is_absorbed = terms.equal(union, right);
            (head.name(), left, terms.equal(term, is_absorbed))
        }
        _ => return,
    };
    give(context, name, array, &arguments, &[formula]);
}

/// Says that a count is not negative.
pub fn bound_count(context: &mut Context, count: TermId) {
    let &[element, bag] = context.terms.arguments(count) else { return };
    let zero = context.terms.number(Rational::ZERO, SortId::INT);
    let formula = at_most(context.terms, zero, count);
    give(context, Interpreted::BagCount.name(), bag, &[element, bag], &[formula]);
}

/// Says what a definition has at an index.
pub fn read_definition(context: &mut Context, definition: TermId, index: TermId) {
    let terms = &mut *context.terms;
    let head = terms.interpreted(definition).expect("a definition has a symbol of this theory");
    let mut values = SmallVec::<[TermId; 4]>::from_slice(terms.arguments(definition));
    let (left, right) = (read(terms, definition, index), element(terms, head, &values, index));
    let mut clause = SmallVec::<[TermId; 2]>::from_slice(&[terms.equal(left, right)]);
    if head == Interpreted::Store {
        clause.insert(0, terms.equal(values[1], index));
    }
    values.push(index);
    give(context, head.name(), definition, &values, &clause);
}

/// The element of a definition at an index. For a `store` that is another index than its own.
fn element(terms: &mut Terms, head: Interpreted, arguments: &[TermId], index: TermId) -> TermId {
    use Interpreted as I;
    let zero = terms.number(Rational::ZERO, SortId::INT);
    let choice = |terms: &mut Terms, parts: [TermId; 3]| terms.make(Op::Ite, SortId::INT, &parts);
    let (left, right) = match (head, arguments) {
        (I::Store, &[array, ..]) => return read(terms, array, index),
        (I::ConstantArray, &[element]) => return element,
        (I::SetEmpty, _) => return TermId::FALSE,
        (I::SetSingleton, &[element]) => return terms.equal(index, element),
        (I::Complement, &[set]) => {
            let is_member = read(terms, set, index);
            return terms.not(is_member);
        }
        (I::Bag, &[element, count]) => {
            let one = terms.number(Rational::ONE, SortId::INT);
            let conditions = [terms.equal(index, element), at_most(terms, one, count)];
            let is_member = terms.make(Op::And, SortId::BOOL, &conditions);
            return choice(terms, [is_member, count, zero]);
        }
        (_, &[left, right]) => (read(terms, left, index), read(terms, right, index)),
        _ => return zero,
    };
    match head {
        I::Union | I::SetUnion => terms.make(Op::Or, SortId::BOOL, &[left, right]),
        I::Intersection | I::SetInter => terms.make(Op::And, SortId::BOOL, &[left, right]),
        I::Difference | I::SetMinus => {
            let is_outside = terms.not(right);
            terms.make(Op::And, SortId::BOOL, &[left, is_outside])
        }
        I::BagUnionDisjoint => terms.make(Op::Plus, SortId::INT, &[left, right]),
        _ => {
            let (then, otherwise) = match head {
                I::BagUnionMax => (right, left),
                I::BagInterMin => (left, right),
                _ => (zero, terms.make(Op::Minus, SortId::INT, &[left, right])),
            };
            let is_at_most = at_most(terms, left, right);
            choice(terms, [is_at_most, then, otherwise])
        }
    }
}

/// Two arrays are equal, or differ at a witness. The quantifier stays in the proof, out of the search.
pub fn extensionality(context: &mut Context, [left, right]: [TermId; 2]) {
    let terms = &mut *context.terms;
    let sort = terms.signature.sort(terms.sort(left));
    let name = match sort.shape {
        SortShape::Set => "set-extensionality",
        SortShape::Bag => "bag-extensionality",
        _ => "array-extensionality",
    };
    let domain = sort.arguments[0];
    let index = terms.make(Op::Variable(0), domain, &[]);
    let (first, second) = (read(terms, left, index), read(terms, right, index));
    let agree_there = terms.equal(first, second);
    let agree = terms.forall(vec![domain], agree_there);
    let witnesses = terms.witnesses(agree);
    let [are_equal, agree_at_witness] = [terms.equal(left, right), terms.instantiate(agree, &witnesses)];
    let clause = [Formula::of(terms, are_equal), !Formula::of(terms, agree_at_witness)];
    let steps = [axiom(terms, name, left, &[left, right]), Record::Skolemize(agree)];
    let hints = steps.map(|step| context.log.add(step)).into();
    context.lemma(&clause, Record::Resolve { clause: clause.into(), hints });
}
