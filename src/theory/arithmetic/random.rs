//! Seeded random numbers, so that the same input gives the same model.

/// Knuth's linear congruential generator. Its high bits scale to the range.
pub fn below(state: &mut u64, limit: u64) -> i64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    ((u128::from(*state) * u128::from(limit)) >> 64) as i64
}
