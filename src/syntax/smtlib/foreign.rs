//! The sorts of the standard symbols outside the core and linear arithmetic. Those that no theory
//! interprets are free.

use smallvec::SmallVec;

use super::names::NameId;
use super::parser::{NameAt, Parser};
use super::words::Builtin;
use crate::syntax::error::{Read, fail};
use crate::term::{Interpreted, SortId, TermId, Typing};

/// A row of [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ForeignSymbol(u8);

/// The sort of an argument or a result.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Bool,
    Int,
    Real,
    Text,
    Regex,
    /// The sort of the first argument in such a slot, or else the one given by `as`, or else the one whose
    /// index is the first argument.
    Whole(Container),
    /// The first parameter of that sort, and its second.
    Index,
    Element,
    /// The bit-vector sort of the first argument.
    Bits,
    AnyBits,
    /// A bit-vector sort, whose width follows from those of the arguments and from the indices.
    Width(Width),
}

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Array,
    /// An array of `Bool`, which is Z3's set.
    Predicate,
    Set,
    Bag,
    Seq,
}

impl Container {
    /// The name of the sort, and what a message calls it.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Array => ("Array", "an array sort"),
            Self::Predicate => ("Array", "a sort (Array INDEX Bool)"),
            Self::Set => ("Set", "a set sort"),
            Self::Bag => ("Bag", "a bag sort"),
            Self::Seq => ("Seq", "a sequence sort"),
        }
    }
}

const ARRAY: Slot = Slot::Whole(Container::Array);
const PREDICATE: Slot = Slot::Whole(Container::Predicate);
const SET: Slot = Slot::Whole(Container::Set);
const BAG: Slot = Slot::Whole(Container::Bag);
const SEQ: Slot = Slot::Whole(Container::Seq);

#[derive(Clone, Copy, PartialEq)]
enum Width {
    One,
    Sum,
    Extracted,
    Repeated,
    Extended,
    Given,
}

use Slot::{AnyBits, Bits, Bool, Element, Index, Int, Real, Regex, Text};

/// Names, the number of indices, the domain and the range.
const TABLE: &[(&str, usize, &[Slot], Slot)] = &[
    ("div mod **", 0, &[Int, Int], Int),
    ("to_int", 0, &[Real], Int),
    ("is_int", 0, &[Real], Bool),
    ("select", 0, &[ARRAY, Index], Element),
    ("store", 0, &[ARRAY, Index, Element], ARRAY),
    ("const", 0, &[Element], ARRAY),
    ("union intersection setminus", 0, &[PREDICATE, PREDICATE], PREDICATE),
    ("complement", 0, &[PREDICATE], PREDICATE),
    ("subset", 0, &[PREDICATE, PREDICATE], Bool),
    ("set.empty set.universe", 0, &[], SET),
    ("set.singleton", 0, &[Index], SET),
    ("set.insert", 0, &[Index, SET], SET),
    ("set.union set.inter set.minus", 0, &[SET, SET], SET),
    ("set.complement", 0, &[SET], SET),
    ("set.member", 0, &[Index, SET], Bool),
    ("set.subset", 0, &[SET, SET], Bool),
    ("set.is_empty set.is_singleton", 0, &[SET], Bool),
    ("set.card", 0, &[SET], Int),
    ("set.choose", 0, &[SET], Index),
    ("bag.empty", 0, &[], BAG),
    ("bag", 0, &[Index, Int], BAG),
    ("bag.union_disjoint bag.union_max bag.inter_min", 0, &[BAG, BAG], BAG),
    ("bag.difference_subtract bag.difference_remove", 0, &[BAG, BAG], BAG),
    ("bag.setof bag.duplicate_removal", 0, &[BAG], BAG),
    ("bag.count", 0, &[Index, BAG], Int),
    ("bag.member", 0, &[Index, BAG], Bool),
    ("bag.subbag", 0, &[BAG, BAG], Bool),
    ("bag.card", 0, &[BAG], Int),
    ("bag.choose", 0, &[BAG], Index),
    ("seq.empty", 0, &[], SEQ),
    ("seq.unit", 0, &[Index], SEQ),
    ("seq.++", 0, &[SEQ, SEQ], SEQ),
    ("seq.rev", 0, &[SEQ], SEQ),
    ("seq.len", 0, &[SEQ], Int),
    ("seq.nth", 0, &[SEQ, Int], Index),
    ("seq.at", 0, &[SEQ, Int], SEQ),
    ("seq.extract", 0, &[SEQ, Int, Int], SEQ),
    ("seq.update", 0, &[SEQ, Int, SEQ], SEQ),
    ("seq.contains seq.prefixof seq.suffixof", 0, &[SEQ, SEQ], Bool),
    ("seq.indexof", 0, &[SEQ, SEQ, Int], Int),
    ("seq.replace seq.replace_all", 0, &[SEQ, SEQ, SEQ], SEQ),
    ("bvnot bvneg", 0, &[Bits], Bits),
    ("bvand bvor bvxor bvnand bvnor bvxnor bvshl bvlshr bvashr", 0, &[Bits, Bits], Bits),
    ("bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod", 0, &[Bits, Bits], Bits),
    ("bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge", 0, &[Bits, Bits], Bool),
    ("bvudiv_i bvurem_i bvsdiv_i bvsrem_i bvsmod_i", 0, &[Bits, Bits], Bits),
    ("bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo", 0, &[Bits, Bits], Bool),
    ("bvumul_noovfl bvsmul_noovfl bvsmul_noudfl", 0, &[Bits, Bits], Bool),
    ("bvcomp", 0, &[Bits, Bits], Slot::Width(Width::One)),
    ("concat", 0, &[Bits, AnyBits], Slot::Width(Width::Sum)),
    ("extract", 2, &[Bits], Slot::Width(Width::Extracted)),
    ("repeat", 1, &[Bits], Slot::Width(Width::Repeated)),
    ("zero_extend sign_extend", 1, &[Bits], Slot::Width(Width::Extended)),
    ("rotate_left rotate_right", 1, &[Bits], Bits),
    ("bv2nat bv2int ubv_to_int sbv_to_int", 0, &[Bits], Int),
    ("int2bv int_to_bv", 1, &[Int], Slot::Width(Width::Given)),
    ("char", 1, &[], Text),
    ("str.++", 0, &[Text, Text], Text),
    ("str.len str.to_code str.to_int str.to.int", 0, &[Text], Int),
    ("str.< str.<= str.prefixof str.suffixof str.contains", 0, &[Text, Text], Bool),
    ("str.at", 0, &[Text, Int], Text),
    ("str.substr", 0, &[Text, Int, Int], Text),
    ("str.indexof", 0, &[Text, Text, Int], Int),
    ("str.replace str.replace_all", 0, &[Text, Text, Text], Text),
    ("str.replace_re str.replace_re_all", 0, &[Text, Regex, Text], Text),
    ("str.is_digit", 0, &[Text], Bool),
    ("str.from_code str.from_int int.to.str", 0, &[Int], Text),
    ("str.to_re str.to.re", 0, &[Text], Regex),
    ("str.in_re str.in.re", 0, &[Text, Regex], Bool),
    ("re.none re.nostr re.all re.allchar", 0, &[], Regex),
    ("re.++ re.union re.inter re.diff", 0, &[Regex, Regex], Regex),
    ("re.* re.+ re.opt re.comp", 0, &[Regex], Regex),
    ("re.range", 0, &[Text, Text], Regex),
    ("re.^", 1, &[Regex], Regex),
    ("re.loop", 2, &[Regex], Regex),
];

const LEFT_ASSOCIATIVE: &str = "div bvand bvor bvxor bvadd bvmul concat str.++ re.++ re.union re.inter re.diff \
    union intersection set.union set.inter set.minus bag.union_disjoint bag.union_max bag.inter_min \
    bag.difference_subtract bag.difference_remove seq.++";

pub fn foreign_functions() -> impl Iterator<Item = (&'static str, Builtin)> {
    (0..).zip(TABLE).flat_map(|(row, (names, ..))| {
        names.split(' ').map(move |name| (name, Builtin::Foreign(ForeignSymbol(row))))
    })
}

/// An application of a foreign symbol.
struct Call<'a> {
    word: NameAt,
    indices: &'a [u32],
    /// The sort in the slots [`Slot::Whole`], if there are any.
    whole: SortId,
    arguments: &'a [TermId],
}

impl Parser<'_, '_> {
    pub fn foreign_term(
        &mut self,
        name: NameId,
        indices: &[u32],
        domain: &[SortId],
        range: SortId,
        arguments: &[TermId],
    ) -> TermId {
        let (spelling, typing) =
            (self.reader.scope.names.spelling(name), Typing { domain: domain.into(), range });
        let symbol = self.terms.signature.standard_symbol(spelling, indices, typing);
        self.terms.apply(symbol, arguments)
    }

    pub fn apply_indexed(&mut self, word: NameAt, indices: &[u32], arguments: &[TermId]) -> Read<TermId> {
        if let Some(Builtin::Foreign(shape)) = self.reader.scope.names[word.name].builtin {
            return self.apply_foreign(word, shape, indices, None, arguments);
        }
        let digits = self.spelling(word.name).strip_prefix("bv").filter(|digits| !digits.is_empty());
        let (true, &[width]) =
            (digits.is_some_and(|digits| digits.bytes().all(|b| b.is_ascii_digit())), indices)
        else {
            fail!(word.span, "the indexed function {} is not supported", self.shown(word.name));
        };
        self.check_arity(word, arguments, 0..=0)?;
        let sort = self.bit_vector_sort(width.into(), word.span)?;
        Ok(self.foreign_term(word.name, indices, &[], sort, &[]))
    }

    pub fn apply_foreign(
        &mut self,
        word: NameAt,
        shape: ForeignSymbol,
        indices: &[u32],
        given: Option<SortId>,
        arguments: &[TermId],
    ) -> Read<TermId> {
        if arguments.len() > 2 && LEFT_ASSOCIATIVE.split(' ').any(|name| name == self.spelling(word.name)) {
            let nest = |left, &right| self.apply_foreign(word, shape, indices, None, &[left, right]);
            return arguments[1..].iter().try_fold(arguments[0], nest);
        }
        if let ("set.insert", [elements @ .., set]) = (self.spelling(word.name), arguments)
            && elements.len() > 1
        {
            let nest = |set, &element| self.apply_foreign(word, shape, indices, None, &[element, set]);
            return elements.iter().rev().try_fold(*set, nest);
        }
        let (_, index_count, domain, range) = TABLE[usize::from(shape.0)];
        if indices.len() != index_count {
            let (name, count) = (self.shown(word.name), indices.len());
            fail!(
                word.span,
                "{name} is not declared, and the standard's has {index_count} indices, not {count}"
            );
        }
        self.check_arity(word, arguments, domain.len()..=domain.len())?;
        let whole = self.whole_sort(word, domain.iter().chain([&range]), given, arguments)?;
        let call = Call { word, indices, whole, arguments };
        let domain: SmallVec<[SortId; 4]> =
            domain.iter().map(|&slot| self.slot_sort(slot, &call)).collect::<Read<_>>()?;
        let (arguments, range) = (self.fit(word, &domain, arguments)?, self.slot_sort(range, &call)?);
        if self.spelling(word.name) == "set.insert" {
            let singleton =
                self.terms.apply_at(Interpreted::SetSingleton, &domain[..1], range, &arguments[..1]);
            return Ok(self.terms.apply_interpreted(
                Interpreted::SetUnion,
                &[singleton, arguments[1]],
                range,
            ));
        }
        Ok(self.foreign_term(word.name, indices, &domain, range, &arguments))
    }

    fn slot_sort(&mut self, slot: Slot, call: &Call) -> Read<SortId> {
        let span = call.word.span;
        match slot {
            Bool => Ok(SortId::BOOL),
            Int => Ok(SortId::INT),
            Real => Ok(SortId::REAL),
            Text => self.theory_sort("String", None, vec![], span),
            Regex => self.theory_sort("RegLan", None, vec![], span),
            Slot::Whole(_) => Ok(call.whole),
            Index | Element => {
                Ok(self.terms.signature.sort(call.whole).arguments[usize::from(slot == Element)])
            }
            Bits | AnyBits => {
                let width = self.width(call, usize::from(slot == AnyBits))?;
                self.bit_vector_sort(width, span)
            }
            Slot::Width(rule) => {
                let width = self.result_width(rule, call)?;
                self.bit_vector_sort(width, span)
            }
        }
    }

    fn whole_sort<'s>(
        &mut self,
        word: NameAt,
        slots: impl Iterator<Item = &'s Slot>,
        given: Option<SortId>,
        arguments: &[TermId],
    ) -> Read<SortId> {
        let whole = |(place, slot): (usize, &Slot)| {
            if let Slot::Whole(it) = *slot { Some((place, it)) } else { None }
        };
        let Some((place, container)) = slots.enumerate().find_map(whole) else { return Ok(SortId::BOOL) };
        let (name, wanted) = container.names();
        let fits = |&sort: &SortId| {
            self.reader.sorts.is_of_theory(sort, name)
                && (container != Container::Predicate
                    || self.terms.signature.sort(sort).arguments[1] == SortId::BOOL)
        };
        match arguments.get(place).map(|&argument| self.terms.sort(argument)).or(given).filter(fits) {
            Some(sort) => Ok(sort),
            None if place < arguments.len() => Err(self.wrong_argument(word, arguments, place, wanted)),
            None if container == Container::Array => {
                fail!(word.span, "`const` is written `(as const (Array INDEX ELEMENT))`")
            }
            None if arguments.is_empty() => {
                let symbol = self.spelling(word.name);
                fail!(word.span, "`{symbol}` is written `(as {symbol} ({name} ELEMENT))`")
            }
            None => {
                let element = self.sort_of(arguments[0]);
                self.theory_sort(name, None, vec![element], word.span)
            }
        }
    }

    fn width(&mut self, call: &Call, place: usize) -> Read<u64> {
        let sort = self.terms.sort(call.arguments[place]);
        match self.terms.signature.sort(sort).indices[..] {
            [width] => Ok(width.into()),
            _ => Err(self.wrong_argument(call.word, call.arguments, place, "a bit-vector sort")),
        }
    }

    fn result_width(&mut self, rule: Width, call: &Call) -> Read<u64> {
        let index = |place: usize| u64::from(call.indices[place]);
        Ok(match rule {
            Width::One => 1,
            Width::Given => index(0),
            Width::Sum => self.width(call, 0)? + self.width(call, 1)?,
            Width::Repeated => self.width(call, 0)? * index(0),
            Width::Extended => self.width(call, 0)? + index(0),
            Width::Extracted if index(1) <= index(0) && index(0) < self.width(call, 0)? => {
                index(0) - index(1) + 1
            }
            Width::Extracted => fail!(call.word.span, "the indices of `extract` lie outside its argument"),
        })
    }
}
