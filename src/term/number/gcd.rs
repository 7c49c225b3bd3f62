//! Lehmer's greatest common divisor. num-bigint's takes a pass over the numbers for each bit, which would
//! be nearly all the time of solving a dense system. This one takes a pass for about 30 bits.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

/// The size of the leading parts. Their cofactors are no larger, so a sum of both fits in an `i64`.
const LEADING_BITS: u64 = 62;

/// `[a, b, c, d]` takes `(x, y)` to `(a x + b y, c x + d y)`.
type Matrix = [i64; 4];

pub fn gcd(left: &BigUint, right: &BigUint) -> BigUint {
    let (smaller, larger) = (left.min(right), left.max(right));
    if smaller.is_zero() {
        return larger.clone();
    }
    let (mut larger, mut smaller) = (smaller.to_u64_digits(), (larger % smaller).to_u64_digits());
    while smaller.len() > 1 {
        let top = larger.len() - 1;
        smaller.resize(top + 1, 0);
        let shift = 128 - u64::from(larger[top].leading_zeros()) - LEADING_BITS;
        let leading =
            |words: &[u64]| ((u128::from(words[top]) << 64 | u128::from(words[top - 1])) >> shift) as i64;
        match common_steps(leading(&larger), leading(&smaller)) {
            Some(matrix) => transform(matrix, &mut larger, &mut smaller),
            None => {
                let remainder = number(&larger) % number(&smaller);
                larger = std::mem::replace(&mut smaller, remainder.to_u64_digits());
            }
        }
        for words in [&mut larger, &mut smaller] {
            words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
        }
    }
    let Some(&last) = smaller.first() else { return number(&larger) };
    let carry_down = |rest: u128, &word: &u64| (rest << 64 | u128::from(word)) % u128::from(last);
    last.gcd(&(larger.iter().rev().fold(0, carry_down) as u64)).into()
}

/// The steps of Euclid's algorithm that all numbers with these leading parts share, if there is one.
fn common_steps(mut x: i64, mut y: i64) -> Option<Matrix> {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c != 0 && y + d != 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

fn transform([a, b, c, d]: Matrix, larger: &mut [u64], smaller: &mut [u64]) {
    let (mut first, mut second) = (0i128, 0i128);
    for (x, y) in larger.iter_mut().zip(smaller) {
        first += i128::from(a) * i128::from(*x) + i128::from(b) * i128::from(*y);
        second += i128::from(c) * i128::from(*x) + i128::from(d) * i128::from(*y);
        (*x, *y) = (first as u64, second as u64);
        (first, second) = (first >> 64, second >> 64);
    }
}

fn number(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_binary_algorithm() {
        let power = |base: u32, exponent| BigUint::from(base).pow(exponent);
        let mut numbers = vec![BigUint::zero()];
        for exponent in [0, 1, 40, 62, 64, 65, 128, 129, 300] {
            numbers.extend([
                power(2, exponent),
                power(2, exponent) - 1u32,
                power(3, exponent),
                power(7, exponent) + 2u32,
            ]);
        }
        for (x, y) in numbers.iter().flat_map(|x| numbers.iter().map(move |y| (x, y))) {
            for common in [power(1, 1), power(11, 50)] {
                let (left, right) = (x * &common, (x + y) * &common);
                assert_eq!(gcd(&left, &right), left.gcd(&right), "for {left} and {right}");
            }
        }
    }
}
