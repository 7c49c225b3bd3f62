//! The library's errors as the exceptions of acx/errors.py.

use acx::Error;
use pyo3::{PyErr, import_exception};

import_exception!(acx.errors, AcxError);
import_exception!(acx.errors, DeclarationError);
import_exception!(acx.errors, GaveUp);
import_exception!(acx.errors, ParseError);
import_exception!(acx.errors, Rejected);
import_exception!(acx.errors, SortError);

pub fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Name(_) => DeclarationError::new_err(message),
        Error::IllSorted(_) => SortError::new_err(message),
        Error::Text { line, column, cause } => ParseError::new_err((line, column, cause)),
        Error::Unknown(reason) => GaveUp::new_err(reason),
        Error::Rejected(_) => Rejected::new_err(message),
        _ => AcxError::new_err(message),
    }
}

pub fn in_use() -> PyErr {
    AcxError::new_err("another thread is using this solver")
}
