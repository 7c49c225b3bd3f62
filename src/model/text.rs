//! Values in SMT-LIB syntax, and as terms.

use super::{NoValue, Value, ValueId, Values};
use crate::syntax::{Printer, number_text, symbol_text};
use crate::term::{Interpreted, SortId, SortShape, TermId, Terms};

/// Values share their parts, so the text of one can be exponentially long.
const MAX_TEXT: usize = 1 << 26;

/// Bounds the recursion, and the size, in a term that is made from a value.
const MOST_PARTS: u32 = 200;

enum Piece {
    Text(String),
    Value(ValueId, SortId),
}

impl From<&str> for Piece {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Values {
    /// An element is the abstract value `(as @S_3 S)`, where `S` stands for its whole kind.
    pub fn text(&self, terms: &Terms, value: ValueId, sort: SortId) -> Result<String, NoValue> {
        let (mut text, mut stack) = (String::new(), vec![Piece::Value(value, sort)]);
        while let Some(piece) = stack.pop() {
            match piece {
                _ if text.len() > MAX_TEXT => return Err(NoValue::TooLarge),
                Piece::Text(piece) if text.is_empty() || piece == ")" => text += &piece,
                Piece::Text(piece) => text.extend([" ", &piece]),
                Piece::Value(value, sort) => stack.extend(self.pieces(terms, value, sort)?.into_iter().rev()),
            }
        }
        Ok(text)
    }

    /// `None` if the value has an element of a declared sort, which no term names, or is large.
    pub fn term(&self, terms: &mut Terms, value: ValueId, sort: SortId) -> Option<TermId> {
        self.build(terms, value, sort, &mut { MOST_PARTS })
    }

    fn build(&self, terms: &mut Terms, value: ValueId, sort: SortId, budget: &mut u32) -> Option<TermId> {
        *budget = budget.checked_sub(1)?;
        match (self.get(value), terms.signature.sort(sort).shape.clone()) {
            (Value::Bool(truth), _) => Some(if *truth { TermId::TRUE } else { TermId::FALSE }),
            (Value::Number(number), _) => Some(terms.number(number.clone(), sort)),
            (Value::Constructed { constructor, fields }, SortShape::Datatype(datatype)) => {
                let constructor = &datatype.constructors[*constructor as usize];
                let fields = fields.iter().zip(terms.signature.field_sorts(constructor).to_vec());
                let fields = fields.map(|(&field, sort)| self.build(terms, field, sort, budget));
                let fields = fields.collect::<Option<Vec<_>>>()?;
                Some(terms.apply(constructor.symbol, &fields))
            }
            (Value::Map { default, entries }, SortShape::Array) => {
                let (domain, range) = terms.signature.index_and_element(sort)?;
                let default = self.build(terms, *default, range, budget)?;
                let constant = terms.apply_interpreted(Interpreted::ConstantArray, &[default], sort);
                entries.iter().try_fold(constant, |array, &(index, element)| {
                    let parts = [
                        array,
                        self.build(terms, index, domain, budget)?,
                        self.build(terms, element, range, budget)?,
                    ];
                    Some(terms.apply_interpreted(Interpreted::Store, &parts, sort))
                })
            }
            _ => None,
        }
    }

    fn pieces(&self, terms: &Terms, value: ValueId, sort: SortId) -> Result<Vec<Piece>, NoValue> {
        let (signature, printer) = (&terms.signature, Printer::new(terms));
        let word = match (self.get(value), &signature.sort(sort).shape, signature.index_and_element(sort)) {
            (Value::Bool(truth), ..) => truth.to_string(),
            (Value::Number(number), ..) => number_text(number, sort),
            (Value::Element(number), ..) => {
                let kind = signature.kind(sort);
                let name = format!("@{}_{number}", signature.sort(kind).name);
                format!("(as {} {})", symbol_text(&name), printer.sort(kind))
            }
            (Value::Constructed { constructor, fields }, SortShape::Datatype(datatype), _) => {
                let constructor = &datatype.constructors[*constructor as usize];
                let mut head = printer.symbol(constructor.symbol);
                if constructor.is_ambiguous {
                    head = format!("(as {head} {})", printer.sort(sort));
                }
                if !fields.is_empty() {
                    let fields = fields.iter().zip(signature.field_sorts(constructor));
                    let fields = fields.map(|(&field, &sort)| Piece::Value(field, sort));
                    return Ok([Piece::Text(format!("({head}"))]
                        .into_iter()
                        .chain(fields)
                        .chain([")".into()])
                        .collect());
                }
                head
            }
            (Value::Map { default, entries }, shape, Some(sorts)) => {
                let mut entries = entries.clone();
                entries.sort_by(|left, right| self.as_number(left.0).cmp(self.as_number(right.0)));
                return Ok(match shape {
                    SortShape::Array => stores(&printer.sort(sort), sorts, *default, &entries),
                    _ => unions(&printer.sort(sort), sorts, &entries),
                });
            }
            _ => return Err(NoValue::Foreign(signature.sort(sort).name.clone())),
        };
        Ok(vec![Piece::Text(word)])
    }
}

fn stores(
    sort: &str,
    sorts: (SortId, SortId),
    default: ValueId,
    entries: &[(ValueId, ValueId)],
) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = entries.iter().map(|_| "(store".into()).collect();
    pieces.extend([Piece::Text(format!("((as const {sort})")), Piece::Value(default, sorts.1), ")".into()]);
    for &(index, element) in entries {
        pieces.extend([Piece::Value(index, sorts.0), Piece::Value(element, sorts.1), ")".into()]);
    }
    pieces
}

fn unions(sort: &str, (index, element): (SortId, SortId), entries: &[(ValueId, ValueId)]) -> Vec<Piece> {
    let is_set = element == SortId::BOOL;
    let [empty, single, union] = match is_set {
        true => ["set.empty", "(set.singleton", "(set.union"],
        false => ["bag.empty", "(bag", "(bag.union_disjoint"],
    };
    if entries.is_empty() {
        return vec![Piece::Text(format!("(as {empty} {sort})"))];
    }
    let mut pieces = vec![];
    for (place, entry) in (1..).zip(entries) {
        pieces.extend((place < entries.len()).then(|| union.into()));
        pieces.extend([single.into(), Piece::Value(entry.0, index)]);
        pieces.extend((!is_set).then_some(Piece::Value(entry.1, element)));
        pieces.push(")".into());
    }
    pieces.extend(entries[1..].iter().map(|_| ")".into()));
    pieces
}
