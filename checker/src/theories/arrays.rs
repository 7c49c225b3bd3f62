//! Arrays.

use super::{Application, Rank, Theory};
use crate::Result;
use crate::kernel::sort::{Family, Sorts};

pub struct Arrays;

impl Theory for Arrays {
    fn name(&self) -> &'static str {
        "arrays"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices, arguments, range } = application;
        let array = if name == "const" { range } else { arguments.first().copied() };
        let Some(array) = array.filter(|&sort| sorts.family(sort) == Family::Array) else { return Ok(None) };
        Ok(match (name, indices, sorts.arguments(array)) {
            ("select", [], &[index, element]) => Some((vec![array, index], element)),
            ("store", [], &[index, element]) => Some((vec![array, index, element], array)),
            ("const", [], &[_, element]) => Some((vec![element], array)),
            _ => None,
        })
    }
}
