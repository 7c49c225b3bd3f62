//! The greatest common divisor of large numbers.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::Result;
use crate::kernel::work;

pub fn words(number: &BigInt) -> usize {
    1 + number.bits() as usize / 64
}

/// Euclid's algorithm. That of num-bigint takes a step for each bit, even if one number is 1.
pub fn greatest_common_divisor(left: &BigInt, right: &BigInt) -> Result<BigInt> {
    work::spend(words(left).saturating_mul(words(right)).saturating_mul(8))?;
    let (mut left, mut right) = (left.abs(), right.abs());
    while !right.is_zero() {
        if let (Some(left), Some(right)) = (left.to_u128(), right.to_u128()) {
            return Ok(num_integer::gcd(left, right).into());
        }
        left %= &right;
        (left, right) = leap(right, left);
    }
    Ok(left)
}

/// Lehmer's short cut: takes at once the steps that Euclid's algorithm takes on the leading bits.
/// Whatever the quotients, such steps can be undone, so they keep the common divisors.
fn leap(larger: BigInt, smaller: BigInt) -> (BigInt, BigInt) {
    let dropped = larger.bits().saturating_sub(120);
    let leading = |number: &BigInt| (number >> dropped).to_i128().unwrap_or(0);
    // Each row is a remainder, and the multiples of the two numbers that give it.
    let (mut upper, mut lower) = ([leading(&larger), 1, 0], [leading(&smaller), 0, 1]);
    if lower[0] < 1 << 64 {
        return (larger, smaller);
    }
    while lower[0] >= 1 << 64 {
        let quotient = upper[0] / lower[0];
        (upper, lower) = (lower, [0, 1, 2].map(|column| upper[column] - quotient * lower[column]));
    }
    let combine = |[_, first, second]: [i128; 3]| (&larger * first + &smaller * second).abs();
    (combine(upper), combine(lower))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greatest_common_divisor_is_that_of_the_library() {
        let power = |base: u32, exponent| BigInt::from(base).pow(exponent);
        for (size, other) in
            (0..400).step_by(13).flat_map(|size| [0, 1, 40, 90, 399].map(|other| (size, other)))
        {
            let common = power(7, size % 97) + size;
            let (left, right) = ((power(3, size) + other) * &common, (power(5, other) - size) * &common);
            assert_eq!(greatest_common_divisor(&left, &right), Ok(num_integer::gcd(left, right)));
        }
    }
}
