//! Readers, from text to commands, and the printer that goes back.

mod altergo;
mod ambiguity;
mod characters;
mod command;
mod decode;
mod error;
mod limits;
mod print;
mod reserved;
mod smtlib;
#[cfg(test)]
pub mod tests;

pub use altergo::{Question, Translation, translate_alt_ergo};
pub use characters::is_active;
pub use command::{Command, Written};
pub use decode::{Decoder, decode, decode_script};
pub use error::{ReadError, Span};
pub use limits::MAX_TEXT;
pub use print::{Printer, escaped, number_text, one_line, symbol_text};
pub use smtlib::{Reader, Splitter, is_check, only_asks, outline, spell_out, without_layout};
