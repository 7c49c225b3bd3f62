//! The numbered lines of a trace.

use crate::convergent::engine::Reasoner;
use crate::convergent::text::Text;
use crate::deadline::GaveUp;
use crate::term::TermId;

/// What a line may cite.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TraceSource {
    Line(usize),
    /// The text of an equation that has no line.
    Equation(String),
    Idempotence,
}

impl std::fmt::Display for TraceSource {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Line(line) => line.fmt(out),
            Self::Equation(text) => text.fmt(out),
            Self::Idempotence => "idempotence".fmt(out),
        }
    }
}

pub struct TracePage<'p> {
    pub text: Text<'p>,
    write: &'p mut dyn FnMut(&str),
    lines: usize,
    most_lines: usize,
}

impl<'p> TracePage<'p> {
    pub fn new(name_prefix: &'p str, most_lines: usize, write: &'p mut dyn FnMut(&str)) -> Self {
        Self { text: Text::new(name_prefix), write, lines: 0, most_lines }
    }

    /// Two terms with `=` or `->` between them.
    pub fn pair(
        &mut self,
        engine: &mut Reasoner,
        left: TermId,
        sign: &str,
        right: TermId,
    ) -> Result<String, GaveUp> {
        Ok(format!(
            "{} {sign} {}",
            self.text.print(engine, left, true)?,
            self.text.print(engine, right, true)?
        ))
    }

    /// Writes what an inference yields from its `premises`, rewritten `by` some rules.
    pub fn line(
        &mut self,
        inference: &str,
        result: &str,
        premises: &[&TraceSource],
        mut by: Vec<TraceSource>,
    ) -> Result<TraceSource, GaveUp> {
        if self.lines == self.most_lines {
            return Err(GaveUp::Incomplete(format!("it is past the limit of {} lines", self.most_lines)));
        }
        self.lines += 1;
        by.sort();
        by.dedup();
        let mut line = format!("{:<4} {inference:<9} {result}", self.lines);
        for (place, premise) in premises.iter().enumerate() {
            line += &format!("{}{premise}", if place == 0 { "   ; from " } else { " and " });
        }
        for (place, rule) in by.iter().enumerate() {
            line += &format!("{}{rule}", if place == 0 { " by " } else { ", " });
        }
        (self.write)(&line);
        Ok(TraceSource::Line(self.lines))
    }

    pub fn remark(&mut self, remark: &str) {
        (self.write)(&format!("; {remark}"));
    }
}
