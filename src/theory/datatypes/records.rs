//! Records: datatypes with one constructor and no recursion.
//!
//! Each record is equated with its constructor on its selectors as soon as it is a node. That needs no
//! search, so `complete` has it too.

use rustc_hash::FxHashMap;

use crate::deadline::GaveUp;
use crate::proof::{By, Record};
use crate::term::{Constructor, Op, Role, Signature, SortId, SymbolId, TermId, Terms};
use crate::theory::{Context, Implied, TheoryStop};

/// Nesting can make the number of fields exponential in the length of the declarations.
const MOST_FIELDS: u32 = 1_000_000;

#[derive(Debug, Default)]
pub struct Records {
    /// How many fields a record sort has, at all depths.
    field_counts: FxHashMap<SortId, u32>,
}

impl Records {
    fn count_fields(&mut self, signature: &Signature, record: SortId) -> u32 {
        let mut stack = vec![(record, false)];
        while let Some((sort, is_ready)) = stack.pop() {
            if is_ready {
                let counts =
                    signature.fields(sort).iter().map(|field| self.field_counts[field].saturating_add(1));
                self.field_counts.insert(sort, counts.fold(0, u32::saturating_add));
            } else if !self.field_counts.contains_key(&sort) {
                stack.push((sort, true));
                stack.extend(signature.fields(sort).iter().map(|&field| (field, false)));
            }
        }
        self.field_counts[&record]
    }
}

/// The argument of `term`, if it applies `selector`.
fn selected_from(terms: &Terms, selector: SymbolId, term: TermId) -> Option<TermId> {
    (terms.op(term) == Op::Apply(selector)).then(|| terms.arguments(term)[0])
}

/// Whether these fields are all the selectors on one record.
fn is_expansion(terms: &Terms, selectors: &[SymbolId], fields: &[TermId]) -> bool {
    let mut records =
        selectors.iter().zip(fields).map(|(&selector, &field)| selected_from(terms, selector, field));
    records.next().flatten().is_some_and(|first| records.all(|record| record == Some(first)))
}

/// Whether `term` is a selector on the constructor of a record, and so equal to a field already.
fn is_projection(terms: &Terms, term: TermId) -> bool {
    let Op::Apply(symbol) = terms.op(term) else { return false };
    let Role::Selector { datatype, .. } = terms.signature.symbol(symbol).role else { return false };
    let Some(&Constructor { symbol: constructor, .. }) = terms.signature.record(datatype) else {
        return false;
    };
    terms.op(terms.arguments(term)[0]) == Op::Apply(constructor)
}

impl Records {
    /// Does nothing for a term that is no record.
    pub fn register(
        &mut self,
        context: &mut Context,
        term: TermId,
        implied: &mut Vec<Implied>,
    ) -> Result<(), TheoryStop> {
        let Context { terms, log, .. } = context;
        let Some(Constructor { symbol: constructor, selectors, .. }) =
            terms.signature.record(terms.sort(term)).cloned()
        else {
            return Ok(());
        };
        let mut imply = |left, right| {
            let why = log.equation(Record::Canonize { left, right, by: By::Records, from: None });
            implied.push(Implied { left, right, why });
        };
        if terms.op(term) == Op::Apply(constructor) {
            let fields = terms.arguments(term).to_vec();
            if !is_expansion(terms, &selectors, &fields) {
                for (selector, field) in selectors.into_iter().zip(fields) {
                    imply(terms.apply(selector, &[term]), field);
                }
            }
        } else if !is_projection(terms, term) {
            if self.count_fields(&terms.signature, terms.sort(term)) > MOST_FIELDS {
                let name = terms.signature.sort(terms.sort(term)).short_name();
                let reason = format!("the record {name} is past the limit of 1,000,000 fields at all depths");
                return Err(GaveUp::Incomplete(reason).into());
            }
            let fields: Vec<_> = selectors.iter().map(|&selector| terms.apply(selector, &[term])).collect();
            imply(term, terms.apply(constructor, &fields));
        }
        Ok(())
    }
}
