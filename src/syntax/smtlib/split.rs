//! Finds where commands end in a text that arrives in pieces.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Within {
    #[default]
    Code,
    Comment,
    /// A string or a quoted symbol, by the byte that ends it.
    Quotes(u8),
    /// A word outside any command.
    Stray,
}

/// Looks at each byte once, however the text is cut.
#[derive(Debug, Default)]
pub struct Splitter {
    offset: usize,
    depth: usize,
    within: Within,
}

impl Splitter {
    /// The end of the next command, or of stray text, once all of it is there. Each call takes the
    /// whole text so far. After an error in a command, reading goes on from this end.
    pub fn next_end(&mut self, text: &str) -> Option<usize> {
        while let Some(&byte) = text.as_bytes().get(self.offset) {
            if self.within == Within::Stray && matches!(byte, b'(' | b'\n' | b';') {
                self.within = Within::Code;
                return Some(self.offset);
            }
            self.offset += 1;
            match (self.within, byte) {
                (Within::Comment, b'\n') => self.within = Within::Code,
                (Within::Quotes(end), _) if byte == end => self.within = Within::Code,
                (Within::Code, b';') => self.within = Within::Comment,
                (Within::Code, b'(') => self.depth += 1,
                (Within::Code, b')') => {
                    self.depth = self.depth.saturating_sub(1);
                    if self.depth == 0 {
                        return Some(self.offset);
                    }
                }
                (Within::Code, _) if byte.is_ascii_whitespace() => {}
                (Within::Code, _) if self.depth == 0 => self.within = Within::Stray,
                (Within::Code, b'"' | b'|') => self.within = Within::Quotes(byte),
                _ => {}
            }
        }
        None
    }
}
