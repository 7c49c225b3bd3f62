//! The standard symbols that are read as free ones. Only their sorts matter.

use super::Reader;
use crate::Result;
use crate::sort::{Family, Sort};
use crate::term::{Head, Term};

const BOOL: Sort = Sort::BOOL;
const INT: Sort = Sort::INT;
const REAL: Sort = Sort::REAL;
const STRING: Sort = Sort::STRING;
const REGLAN: Sort = Sort::REGLAN;

const LEFT_ASSOCIATIVE: [&str; 12] = [
    "div", "concat", "bvand", "bvor", "bvxor", "bvadd", "bvmul", "str.++", "re.++", "re.union", "re.inter",
    "re.diff",
];

/// The domain and the range of a symbol that has only one typing, by its name and its number of indices.
fn fixed_typing(name: &str, indices: usize) -> Option<(&'static [Sort], Sort)> {
    Some(match (name, indices) {
        ("div" | "mod", 0) => (&[INT, INT], INT),
        ("to_int", 0) => (&[REAL], INT),
        ("is_int", 0) => (&[REAL], BOOL),
        ("divisible", 1) => (&[INT], BOOL),
        ("str.++", 0) => (&[STRING, STRING], STRING),
        ("str.len" | "str.to_code" | "str.to_int", 0) => (&[STRING], INT),
        ("str.<" | "str.<=" | "str.prefixof" | "str.suffixof" | "str.contains", 0) => {
            (&[STRING, STRING], BOOL)
        }
        ("str.at", 0) => (&[STRING, INT], STRING),
        ("str.substr", 0) => (&[STRING, INT, INT], STRING),
        ("str.indexof", 0) => (&[STRING, STRING, INT], INT),
        ("str.replace" | "str.replace_all", 0) => (&[STRING, STRING, STRING], STRING),
        ("str.replace_re" | "str.replace_re_all", 0) => (&[STRING, REGLAN, STRING], STRING),
        ("str.is_digit", 0) => (&[STRING], BOOL),
        ("str.from_code" | "str.from_int", 0) => (&[INT], STRING),
        ("str.to_re", 0) => (&[STRING], REGLAN),
        ("str.in_re", 0) => (&[STRING, REGLAN], BOOL),
        ("re.none" | "re.all" | "re.allchar", 0) => (&[], REGLAN),
        ("re.++" | "re.union" | "re.inter" | "re.diff", 0) => (&[REGLAN, REGLAN], REGLAN),
        ("re.*" | "re.+" | "re.opt" | "re.comp", 0) | ("re.^", 1) | ("re.loop", 2) => (&[REGLAN], REGLAN),
        ("re.range", 0) => (&[STRING, STRING], REGLAN),
        _ => return None,
    })
}

/// The range of a symbol on bit-vectors of these widths.
fn bit_vector_range(name: &str, indices: &[u32], widths: &[u32]) -> Option<Family> {
    let is_literal =
        name.strip_prefix("bv").is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()));
    let width = match (name, indices, widths) {
        (_, &[width], []) if is_literal => width,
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

impl Reader<'_> {
    pub(super) fn foreign(
        &mut self,
        name: &str,
        indices: &[u32],
        arguments: &[Term],
        range: Sort,
    ) -> Result<Term> {
        let spelling = self.terms.spellings.number((name.to_owned(), indices.to_vec()));
        self.terms.build(Head::Foreign(spelling, range), arguments)
    }

    /// A string, or a literal that begins with `#b` or `#x`.
    pub(super) fn foreign_literal(&mut self, text: &str) -> Result<Term> {
        let family = match text.as_bytes() {
            [b'#', b'b', digits @ ..] => Family::BitVec(digits.len() as u32),
            [b'#', b'x', digits @ ..] => Family::BitVec(4 * digits.len() as u32),
            _ => Family::String,
        };
        let sort = self.sorts().build(family, Vec::new())?;
        self.foreign(text, &[], &[], sort)
    }

    pub(super) fn constant_array(&mut self, array: Sort, arguments: &mut [Term]) -> Result<Term> {
        let sorts = self.sorts();
        let (Family::Array, &[_, element]) = (sorts.family(array), sorts.arguments(array)) else {
            bail!("`const` makes an array");
        };
        ensure!(self.convert_all(arguments, &[element])?, "`const` does not take these arguments");
        self.foreign("const", &[], arguments, array)
    }

    pub(super) fn apply_foreign(
        &mut self,
        name: &str,
        indices: &[u32],
        arguments: &mut [Term],
    ) -> Result<Term> {
        if arguments.len() > 2 && LEFT_ASSOCIATIVE.contains(&name) {
            return self.nest(arguments, |reader, left, right| {
                reader.apply_foreign(name, indices, &mut [left, right])
            });
        }
        match self.foreign_typing(name, indices, arguments)? {
            Some((domain, range)) if self.convert_all(arguments, &domain)? => {
                self.foreign(name, indices, arguments, range)
            }
            _ => bail!("`{name}` is not declared, or not for these arguments"),
        }
    }

    fn foreign_typing(
        &mut self,
        name: &str,
        indices: &[u32],
        arguments: &[Term],
    ) -> Result<Option<(Vec<Sort>, Sort)>> {
        if let Some((domain, range)) = fixed_typing(name, indices.len()) {
            return Ok(Some((domain.to_vec(), range)));
        }
        let given = Vec::from_iter(arguments.iter().map(|&term| self.terms.kind(term)));
        let sorts = self.sorts();
        let range = match (name, indices, &given[..]) {
            ("select" | "store", [], &[array, ..]) if sorts.family(array) == Family::Array => {
                let (index, element) = (sorts.arguments(array)[0], sorts.arguments(array)[1]);
                let select = (vec![array, index], element);
                return Ok(Some(if name == "select" {
                    select
                } else {
                    (vec![array, index, element], array)
                }));
            }
            ("abs", [], &[number]) if number.is_numeric() => Some(sorts.family(number)),
            ("int2bv", &[width], [INT]) if width > 0 => Some(Family::BitVec(width)),
            _ => {
                let widths = given.iter().map(|&sort| match sorts.family(sort) {
                    Family::BitVec(width) => Some(width),
                    _ => None,
                });
                widths.collect::<Option<Vec<_>>>().and_then(|widths| bit_vector_range(name, indices, &widths))
            }
        };
        range.map(|family| Ok((given, sorts.build(family, Vec::new())?))).transpose()
    }
}
