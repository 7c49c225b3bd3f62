//! The core theory and arithmetic.

use super::apply::Arguments;
use super::parser::{NameAt, Parser};
use super::words::{ArithmeticWord, Builtin, Core};
use crate::syntax::Span;
use crate::syntax::error::{Read, fail};
use crate::term::{Op, SortId, TermId};

const MANY: usize = usize::MAX;

impl Parser<'_, '_> {
    #[inline(never)]
    pub fn apply_builtin(
        &mut self,
        word: NameAt,
        builtin: Builtin,
        sort: Option<SortId>,
        arguments: &[TermId],
    ) -> Read<TermId> {
        match builtin {
            Builtin::Core(core) => self.apply_core(word, core, arguments),
            Builtin::Arithmetic(operator) => self.apply_arithmetic(word, operator, arguments),
            Builtin::Dialect(dialect) => self.apply_dialect(word, dialect, arguments),
            Builtin::Foreign(shape) => self
                .apply_to_several_indices(word, arguments)
                .unwrap_or_else(|| self.apply_foreign(word, shape, &[], sort, arguments)),
        }
    }

    pub fn apply_core(&mut self, word: NameAt, core: Core, arguments: &[TermId]) -> Read<TermId> {
        let (arity, booleans) = match core {
            Core::True | Core::False => (0..=0, 0),
            Core::Not => (1..=1, 1),
            Core::And | Core::Or => (0..=MANY, MANY),
            Core::Xor | Core::Implies => (2..=MANY, MANY),
            Core::Equal => (2..=MANY, 0),
            Core::Distinct => (1..=MANY, 0),
            Core::Ite => (3..=3, 1),
        };
        self.check_arity(word, arguments, arity)?;
        let is_misfit = |&argument: &TermId| self.terms.sort(argument) != SortId::BOOL;
        if let Some(place) = arguments.iter().take(booleans).position(is_misfit) {
            return Err(self.wrong_argument(word, arguments, place, "`Bool`"));
        }
        let terms = &mut *self.terms;
        Ok(match (core, arguments) {
            (Core::True, _) => TermId::TRUE,
            (Core::False, _) => TermId::FALSE,
            (Core::Not, _) => terms.not(arguments[0]),
            (Core::And, _) => terms.make(Op::And, SortId::BOOL, arguments),
            (Core::Or, _) => terms.make(Op::Or, SortId::BOOL, arguments),
            (Core::Xor, _) => arguments[1..].iter().fold(arguments[0], |left, &right| {
                let same = terms.equal(left, right);
                terms.not(same)
            }),
            (Core::Implies, _) => {
                let mut disjuncts = Arguments::from_slice(arguments);
                disjuncts[..arguments.len() - 1]
                    .iter_mut()
                    .for_each(|premise| *premise = terms.not(*premise));
                terms.make(Op::Or, SortId::BOOL, &disjuncts)
            }
            (Core::Ite, _) => self.if_then_else(arguments[0], arguments[1], arguments[2], word.span)?,
            (Core::Equal, &[left, right]) if terms.sort(left) == terms.sort(right) => {
                terms.equal(left, right)
            }
            (Core::Equal, _) => {
                let sides = self.of_one_kind(word, arguments)?;
                self.chain(&sides, |parser, left, right| parser.terms.equal(left, right))
            }
            (Core::Distinct, _) => match self.of_one_kind(word, arguments)?[..] {
                [_] => TermId::TRUE,
                [left, right] => {
                    let same = self.terms.equal(left, right);
                    self.terms.not(same)
                }
                [first, ..] if self.terms.sort(first) == SortId::BOOL => TermId::FALSE,
                ref sides => self.terms.make(Op::Distinct, SortId::BOOL, sides),
            },
        })
    }

    /// The conjunction of a relation on each two neighbours.
    fn chain(&mut self, sides: &[TermId], relate: impl Fn(&mut Self, TermId, TermId) -> TermId) -> TermId {
        let links: Arguments = sides.windows(2).map(|pair| relate(self, pair[0], pair[1])).collect();
        if let [only] = links[..] { only } else { self.terms.make(Op::And, SortId::BOOL, &links) }
    }

    fn of_one_kind(&mut self, word: NameAt, arguments: &[TermId]) -> Read<Arguments> {
        let kind = |term| match self.terms.sort(term) {
            SortId::INT => SortId::REAL,
            sort => self.terms.signature.kind(sort),
        };
        if let Some(&other) = arguments.iter().find(|&&other| kind(other) != kind(arguments[0])) {
            let sorts = self.sorts_of(&[arguments[0], other]);
            let (name, first, second) =
                (self.shown(word.name), self.shown_sort(sorts[0]), self.shown_sort(sorts[1]));
            fail!(word.span, "{name} cannot compare a term of sort {first} with one of sort {second}");
        }
        Ok(self.widen(arguments, false))
    }

    /// Puts each `Int` under `ToReal`, if there is a `Real` among the terms or one is required.
    fn widen(&mut self, arguments: &[TermId], is_required: bool) -> Arguments {
        let mut widened = Arguments::from_slice(arguments);
        if is_required || arguments.iter().any(|&argument| self.terms.sort(argument) == SortId::REAL) {
            widened.iter_mut().for_each(|term| *term = self.coerce(*term, SortId::REAL).unwrap_or(*term));
        }
        widened
    }

    pub fn if_then_else(
        &mut self,
        condition: TermId,
        then: TermId,
        otherwise: TermId,
        span: Span,
    ) -> Read<TermId> {
        let branches = self.widen(&[then, otherwise], false);
        let (first, second) = (self.sort_of(branches[0]), self.sort_of(branches[1]));
        if self.terms.signature.least_above(first, second).is_none() {
            let (first, second) = (self.shown_sort(first), self.shown_sort(second));
            fail!(span, "the branches have the sorts {first} and {second}, and no least sort is above both");
        }
        // The least sort may end with its scope, while the term lives on.
        Ok(self.terms.make(Op::Ite, self.terms.sort(branches[0]), &[condition, branches[0], branches[1]]))
    }

    fn apply_arithmetic(
        &mut self,
        word: NameAt,
        operator: ArithmeticWord,
        arguments: &[TermId],
    ) -> Read<TermId> {
        let arity = match operator {
            ArithmeticWord::Plus | ArithmeticWord::Minus | ArithmeticWord::Times => 1..=MANY,
            ArithmeticWord::Divide | ArithmeticWord::Comparison => 2..=MANY,
            ArithmeticWord::ToReal | ArithmeticWord::Absolute => 1..=1,
            ArithmeticWord::Power => 2..=2,
        };
        self.check_arity(word, arguments, arity)?;
        if let Some(place) = arguments.iter().position(|&argument| !self.terms.sort(argument).is_numeric()) {
            return Err(self.wrong_argument(word, arguments, place, "`Int` or `Real`"));
        }
        let operands =
            self.widen(arguments, matches!(operator, ArithmeticWord::Divide | ArithmeticWord::ToReal));
        let sort = self.terms.sort(operands[0]);
        let term = match operator {
            ArithmeticWord::Plus => self.terms.make(Op::Plus, sort, &operands),
            ArithmeticWord::Minus => self.terms.make(Op::Minus, sort, &operands),
            ArithmeticWord::Times => self.terms.make(Op::Times, sort, &operands),
            ArithmeticWord::Divide => operands[1..].iter().fold(operands[0], |dividend, &divisor| {
                self.terms.make(Op::Divide, sort, &[dividend, divisor])
            }),
            ArithmeticWord::ToReal => operands[0],
            ArithmeticWord::Absolute => self.foreign_term(word.name, &[], &[sort], sort, &operands),
            ArithmeticWord::Power => self.foreign_term(word.name, &[], &[sort; 2], sort, &operands),
            ArithmeticWord::Comparison => self.chain(&operands, |parser, left, right| {
                parser.foreign_term(word.name, &[], &[sort; 2], SortId::BOOL, &[left, right])
            }),
        };
        self.check_numbers(word.span)?;
        if self.terms.as_number(term).is_some_and(|number| number.to_i64().is_none()) {
            self.check_deadline()?;
        }
        Ok(term)
    }
}
