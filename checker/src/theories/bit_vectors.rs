//! Bit-vectors. Only their typing is known.

use super::{Application, Rank, Theory};
use crate::Result;
use crate::kernel::sort::{Family, Sort, Sorts};

pub struct BitVectors;

impl Theory for BitVectors {
    fn name(&self) -> &'static str {
        "bit-vectors"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices, arguments, .. } = application;
        let width = |&sort| if let Family::BitVec(width) = sorts.family(sort) { Some(width) } else { None };
        let range = match (name, indices, arguments) {
            ("int2bv", &[width], [Sort::INT]) if width > 0 => Some(Family::BitVec(width)),
            _ => arguments
                .iter()
                .map(width)
                .collect::<Option<Vec<_>>>()
                .and_then(|widths| bit_vector_range(name, indices, &widths)),
        };
        range.map(|family| Ok((arguments.to_vec(), sorts.build(family, Vec::new())?))).transpose()
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &["concat", "bvand", "bvor", "bvxor", "bvadd", "bvmul"]
    }
}

/// The range of a symbol on bit-vectors of these widths.
fn bit_vector_range(name: &str, indices: &[u32], widths: &[u32]) -> Option<Family> {
    let is_literal =
        name.strip_prefix("bv").is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()));
    let width = match (name, indices, widths) {
        (_, &[width], []) if is_literal => width,
        (_, [], []) if name.starts_with("#b") => u32::try_from(name.len() - 2).ok()?,
        (_, [], []) if name.starts_with("#x") => u32::try_from(4 * (name.len() - 2)).ok()?,
        ("bv2nat" | "bv2int", [], [_]) => return Some(Family::Int),
        ("bvnot" | "bvneg", [], &[width]) | ("rotate_left" | "rotate_right", [_], &[width]) => width,
        ("extract", &[high, low], &[width]) if low <= high && high < width => high - low + 1,
        ("zero_extend" | "sign_extend", &[more], &[width]) => width.checked_add(more)?,
        ("repeat", &[times], &[width]) => width.checked_mul(times)?,
        ("concat", [], &[left, right]) => left.checked_add(right)?,
        (_, [], &[left, right]) if left == right => match name.strip_prefix("bv")? {
            "and" | "or" | "xor" | "nand" | "nor" | "xnor" | "shl" | "lshr" | "ashr" => left,
            "add" | "sub" | "mul" | "udiv" | "urem" | "sdiv" | "srem" | "smod" => left,
            "ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge" => return Some(Family::Bool),
            "comp" => 1,
            _ => return None,
        },
        _ => return None,
    };
    (width > 0).then_some(Family::BitVec(width))
}
