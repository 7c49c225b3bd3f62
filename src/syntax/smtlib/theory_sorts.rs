//! How the sorts of the theories are spelt.

use super::parser::{NameAt, Parser};
use crate::syntax::Span;
use crate::syntax::characters::suggestion;
use crate::syntax::error::{Read, fail};
use crate::term::SortId;

impl Parser<'_, '_> {
    /// What follows `(_`.
    pub fn indexed_sort(&mut self) -> Read<SortId> {
        let word = self.word("an indexed sort")?;
        let indices = self.until_close(|parser| parser.lexer.small_numeral())?;
        match (self.spelling(word.name), &indices[..]) {
            ("BitVec", &[width]) => self.bit_vector_sort(width.into(), word.span),
            ("FloatingPoint", &[exponent @ 2..=u32::MAX, significand @ 2..=u32::MAX]) => {
                self.float_sort(exponent, significand, word.span)
            }
            _ => fail!(word.span, "the sort {} is not supported with these indices", self.shown(word.name)),
        }
    }

    pub fn float_sort(&mut self, exponent: u32, significand: u32, span: Span) -> Read<SortId> {
        self.theory_sort("FloatingPoint", Some((exponent, Some(significand))), vec![], span)
    }

    pub fn bit_vector_sort(&mut self, width: u64, span: Span) -> Read<SortId> {
        match u32::try_from(width) {
            Ok(width @ 1..) => self.theory_sort("BitVec", Some((width, None)), vec![], span),
            _ => fail!(span, "the width of a bit-vector must be from 1 to {}", u32::MAX),
        }
    }

    /// The sort for a name that the script has not declared.
    pub fn named_theory_sort(&mut self, word: NameAt, arguments: Vec<SortId>) -> Read<SortId> {
        let names = &self.reader.scope.names;
        let spelling = names.spelling(word.name);
        let floats = [("Float16", 5, 11), ("Float32", 8, 24), ("Float64", 11, 53), ("Float128", 15, 113)];
        if let Some((_, exponent, significand)) = floats.into_iter().find(|&(name, ..)| name == spelling) {
            self.check_sort_arity(word, &arguments, 0)?;
            return self.float_sort(exponent, significand, word.span);
        }
        match (spelling, &arguments[..]) {
            ("Array", &[ref indices @ .., element]) if indices.len() > 1 => {
                let nest = |element, &index| self.theory_sort("Array", None, vec![index, element], word.span);
                return indices.iter().rev().try_fold(element, nest);
            }
            ("RegEx", &[text]) if self.reader.sorts.is_of_theory(text, "String") => {
                return self.theory_sort("RegLan", None, vec![], word.span);
            }
            _ => {}
        }
        let theories = [
            ("Array", 2),
            ("String", 0),
            ("RegLan", 0),
            ("Seq", 1),
            ("Set", 1),
            ("Bag", 1),
            ("RoundingMode", 0),
        ];
        let Some((name, arity)) = theories.into_iter().find(|&(name, _)| name == spelling) else {
            let known = names.spellings(|name| name.sort.is_some()).chain(["Bool", "Int", "Real"]);
            fail!(word.span, "unknown sort {}{}", self.shown(word.name), suggestion(spelling, known));
        };
        self.check_sort_arity(word, &arguments, arity)?;
        self.theory_sort(name, None, arguments, word.span)
    }
}
