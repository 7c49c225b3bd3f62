//! What Python holds of a solver.

use pyo3::prelude::*;

macro_rules! handles {
    ($($name:ident),*) => {$(
        #[pyclass(frozen, eq, hash, from_py_object, module = "acx._native")]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name(pub acx::$name);

        impl From<acx::$name> for $name {
            fn from(handle: acx::$name) -> Self {
                Self(handle)
            }
        }

        impl From<$name> for acx::$name {
            fn from(handle: $name) -> Self {
                handle.0
            }
        }
    )*};
}

handles!(Sort, Function, Term);

#[pyclass(module = "acx._native")]
pub struct Model(pub acx::Model);

#[pymethods]
impl Model {
    fn formulas(&self) -> Vec<Term> {
        each(self.0.formulas().to_vec())
    }
}

/// A list of handles for the other language.
pub fn each<From: Into<To>, To>(handles: Vec<From>) -> Vec<To> {
    handles.into_iter().map(Into::into).collect()
}
