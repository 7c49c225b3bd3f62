//! Readers, from text to commands, and the printer that goes back.

mod command;
mod decode;
mod error;
mod print;
mod reader;
mod split;

pub use command::{Command, Written};
pub use decode::{Decoder, decode};
pub use error::{ReadError, Span, SyntaxError};
pub use print::{Printer, number_text, symbol_text};
pub use reader::Reader;
pub use split::Splitter;

/// The longest text that is read, in bytes.
pub const MAX_TEXT: usize = 1 << 30;
