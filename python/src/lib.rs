//! `acx._native`: the Rust library, call for call. acx/_native.pyi has the types, and the package builds on it.

mod errors;
mod handles;
mod solver;
mod waiting;

use pyo3::prelude::*;

/// The checker's verdict on each claim of a certificate, which must be about `problem` if that is given.
#[pyfunction]
fn verify(py: Python, certificate: &[u8], problem: Option<&[u8]>) -> PyResult<Vec<String>> {
    let rejected = |cause: String| errors::raised(acx::Error::Rejected(cause));
    let (certificate, problem) = (certificate.to_vec(), problem.map(<[u8]>::to_vec));
    let verdicts =
        waiting::await_or_abandon(py, move || acx_check::verify(&certificate, problem.as_deref()))?
            .map_err(|it| rejected(it.to_string()))?;
    verdicts
        .into_iter()
        .map(|it| it.map(|claim| claim.to_string()).map_err(|it| rejected(it.to_string())))
        .collect()
}

/// Whether a built-in symbol has this name.
#[pyfunction]
fn is_operator(name: &str) -> bool {
    acx::Operator::named(name, acx::Sort::BOOL).is_some()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::handles::{Function, Model, Sort, Term};
    #[pymodule_export]
    use super::solver::Solver;
    #[pymodule_export]
    use super::{is_operator, verify};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
