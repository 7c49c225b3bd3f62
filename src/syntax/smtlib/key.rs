//! What the table of names is searched by. The lexer computes it as it reads a name.

use std::hash::Hasher;

use rustc_hash::FxHasher;

/// The spelling itself if it is short, so that most lookups compare one word. Otherwise a hash.
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u64);

impl Key {
    const LONG: u64 = 1 << 63;
    pub const EMPTY: Self = Self(1);

    #[inline]
    pub fn is_spelling(self) -> bool {
        self.0 < Self::LONG
    }

    pub fn of(spelling: &[u8]) -> Self {
        spelling.iter().take(8).fold(Self::EMPTY, |key, &byte| key.followed_by(byte)).or_hash(spelling)
    }

    #[inline]
    pub fn followed_by(self, byte: u8) -> Self {
        Self(self.0 << 8 | u64::from(byte))
    }

    /// The key of a spelling whose bytes have been packed into this one.
    #[inline]
    pub fn or_hash(self, spelling: &[u8]) -> Self {
        if spelling.len() < 8 {
            return self;
        }
        let mut hasher = FxHasher::default();
        hasher.write(spelling);
        Self(hasher.finish() | Self::LONG)
    }

    #[inline]
    pub fn hash(self) -> u64 {
        let product = u128::from(self.0) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }
}
