//! Bit-vectors. Only their typing, the spellings of a literal and the laws of five operators are known.

use num_bigint::BigUint;

use super::{Application, Rank, Theory};
use crate::Result;
use crate::kernel::sort::{Family, Sort, Sorts};

/// The most bits of a literal that is known in its other spellings too.
const LONGEST_LITERAL: u32 = 4096;

pub struct BitVectors;

impl Theory for BitVectors {
    fn name(&self) -> &'static str {
        "bit-vectors"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices, arguments, .. } = application;
        let width = |&sort| if let Family::BitVec(width) = sorts.family(sort) { Some(width) } else { None };
        let range = match (name, indices, arguments) {
            ("int2bv" | "int_to_bv", &[width], [Sort::INT]) if width > 0 => Some(Family::BitVec(width)),
            ("bv0" | "bv1" | "@ones", [], []) => {
                application.range.as_ref().and_then(width).map(Family::BitVec)
            }
            _ => arguments
                .iter()
                .map(width)
                .collect::<Option<Vec<_>>>()
                .and_then(|widths| bit_vector_range(name, indices, &widths)),
        };
        range.map(|family| Ok((arguments.to_vec(), sorts.build(family, Vec::new())?))).transpose()
    }

    fn axioms(&self) -> &'static str {
        include_str!("bit_vectors.smt2")
    }

    fn laws(&self, _: &Sorts, name: &str, range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        matches!(name, "bvadd" | "bvmul" | "bvxor" | "bvor" | "bvand")
            .then(|| ("bit-vector-laws", vec![range]))
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &["concat", "bvand", "bvor", "bvxor", "bvadd", "bvmul"]
    }
}

/// The spelling `(_ bvN width)` of a literal of this sort, so that all of one value are one term.
pub fn decimal_spelling(
    sorts: &Sorts,
    name: &str,
    indices: &[u32],
    range: Sort,
) -> Option<(String, Vec<u32>)> {
    let Family::BitVec(width) = sorts.family(range) else { return None };
    let digits = name.get(2..).filter(|digits| digits.len() <= LONGEST_LITERAL as usize)?;
    let value = match (&name[..2], indices) {
        _ if name == "@ones" && width <= LONGEST_LITERAL => (BigUint::from(1u8) << width) - 1u8,
        ("#b", []) if digits.len() == width as usize => BigUint::parse_bytes(digits.as_bytes(), 2)?,
        ("#x", []) if 4 * digits.len() == width as usize => BigUint::parse_bytes(digits.as_bytes(), 16)?,
        ("bv", _) if indices.iter().all(|&index| index == width) => {
            BigUint::parse_bytes(digits.as_bytes(), 10)?
        }
        _ => return None,
    };
    Some((format!("bv{value}"), vec![width]))
}

/// The range of a symbol on bit-vectors of these widths.
fn bit_vector_range(name: &str, indices: &[u32], widths: &[u32]) -> Option<Family> {
    let is_literal =
        name.strip_prefix("bv").is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()));
    let width = match (name, indices, widths) {
        (_, &[width], []) if is_literal => width,
        (_, [], []) if name.starts_with("#b") => u32::try_from(name.len() - 2).ok()?,
        (_, [], []) if name.starts_with("#x") => u32::try_from(4 * (name.len() - 2)).ok()?,
        ("bv2nat" | "bv2int" | "ubv_to_int" | "sbv_to_int", [], [_]) => return Some(Family::Int),
        ("bvnot" | "bvneg", [], &[width]) | ("rotate_left" | "rotate_right", [_], &[width]) => width,
        ("extract", &[high, low], &[width]) if low <= high && high < width => high - low + 1,
        ("zero_extend" | "sign_extend", &[more], &[width]) => width.checked_add(more)?,
        ("repeat", &[times], &[width]) => width.checked_mul(times)?,
        ("concat", [], &[left, right]) => left.checked_add(right)?,
        (_, [], &[left, right]) if left == right => match name.strip_prefix("bv")? {
            "and" | "or" | "xor" | "nand" | "nor" | "xnor" | "shl" | "lshr" | "ashr" => left,
            "add" | "sub" | "mul" | "udiv" | "urem" | "sdiv" | "srem" | "smod" => left,
            "ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge" => return Some(Family::Bool),
            "udiv_i" | "urem_i" | "sdiv_i" | "srem_i" | "smod_i" => left,
            "uaddo" | "saddo" | "usubo" | "ssubo" | "umulo" | "smulo" | "sdivo" => return Some(Family::Bool),
            "umul_noovfl" | "smul_noovfl" | "smul_noudfl" => return Some(Family::Bool),
            "comp" => 1,
            _ => return None,
        },
        _ => return None,
    };
    (width > 0).then_some(Family::BitVec(width))
}
