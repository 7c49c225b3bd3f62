//! The limits on input. docs/guide/language.md lists them.

use super::error::{Read, Span, fail};

/// The longest text that is read, in bytes.
pub const MAX_TEXT: usize = 1 << 30;

pub(super) struct Limit {
    pub most: usize,
    what: &'static str,
}

pub(super) const TEXT: Limit = Limit { most: MAX_TEXT, what: "bytes of text" };
pub(super) const TRANSLATION: Limit = Limit { most: 1 << 28, what: "bytes in a translation" };
pub(super) const NESTING: Limit = Limit { most: 2_000_000, what: "levels of nesting in a term" };
pub(super) const QUANTIFIERS: Limit = Limit { most: 1_000, what: "nested quantifiers" };
pub(super) const SORT_NESTING: Limit = Limit { most: 1_000, what: "levels of nesting in a sort" };
pub(super) const SORT_SIZE: Limit = Limit { most: 100_000, what: "nodes in a sort" };
pub(super) const SORTS: Limit = Limit { most: 1_000_000, what: "different sorts" };
pub(super) const DIGITS: Limit = Limit { most: 100_000, what: "digits in a numeral" };
pub(super) const EXPANSION: Limit =
    Limit { most: 20_000_000, what: "steps to expand define-fun and close quantifiers" };
pub(super) const SCOPES: Limit = Limit { most: 1_000_000, what: "open scopes" };
pub(super) const SUBSORTS: Limit = Limit { most: 2_000, what: "subsort declarations" };
pub(super) const OVERLOADS: Limit = Limit { most: 1_000, what: "declarations of one name" };
pub(super) const TYPE_VARIABLES: Limit = Limit { most: 1_000, what: "type variables in a declaration" };
pub(super) const COMMUTING: Limit = Limit { most: 1_000, what: "arguments of a :comm symbol" };

/// Each byte of text allows so many steps beyond [`EXPANSION`], so that only a blow-up is refused.
pub(super) const EXPANSION_PER_BYTE: usize = 10;

impl Limit {
    #[inline]
    pub fn check(&self, count: usize, span: Span) -> Read<()> {
        if count > self.most {
            fail!(span, "past the limit of {} {}", self.most, self.what);
        }
        Ok(())
    }
}
