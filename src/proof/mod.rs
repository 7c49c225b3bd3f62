//! Justifications, and their way into a certificate.
//!
//! Every inference takes the [`Fact`] or [`Premise`] that justifies it, so none can be made without.

mod archive;
mod export;
pub mod gates;
mod in_force;
mod language;
mod log;
mod record;
mod sums;

pub use export::Exporter;
pub use language::{LanguageWriter, number};
pub use log::Log;
pub use record::{By, Chain, Fact, Formula, Premise, Record, Rewrite, Schema};
