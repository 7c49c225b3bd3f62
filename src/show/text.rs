//! A page as lines of text, within a width.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::page::{Derived, Line, Page, Summary};

/// Where the reasons begin, unless a fact is longer or the page is narrow.
const COLUMN: usize = 53;

/// Anything narrower would be all margin.
const LEAST_WIDTH: usize = 40;

/// A summary cuts long texts off, so it has a width even in a pipe.
const SUMMARY_WIDTH: usize = 100;

/// How much a summary shows: the lines of a text, and those of a result.
const MOST_LINES: usize = 2;
const MOST_RESULTS: usize = 24;

struct Layout<'l> {
    width: usize,
    /// For one text.
    most_lines: usize,
    visible: &'l dyn Fn(&str) -> String,
    lines: Vec<String>,
}

/// Without a width no line is broken. `visible` spells out the characters that have no picture.
pub fn listing(page: &Page, width: Option<usize>, visible: &dyn Fn(&str) -> String) -> String {
    let (default, most_lines) =
        if page.is_summary { (SUMMARY_WIDTH, MOST_LINES) } else { (usize::MAX, usize::MAX) };
    let width = width.unwrap_or(default).max(LEAST_WIDTH);
    // Programs read the title, so it stays whole.
    let mut layout = Layout { width, most_lines, visible, lines: vec![visible(&page.title())] };
    // The summary of a refutation has only the abbreviations that it needs.
    let most_entries = if page.is_summary && page.summary.is_none() { MOST_RESULTS } else { usize::MAX };
    layout.entries(&Vec::from_iter(page.legend()), most_entries);
    if let Some(summary) = &page.summary {
        layout.summary(summary);
    }
    let margin = page.steps.last().map_or(0, |last| last.number + 1).to_string().len() + 2;
    layout.section(&page.steps, |layout, step| layout.step(step, margin));
    layout.entries(&page.result, most_entries);
    layout.lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// The part of `text` that fits in `room`, and the rest. It ends at a space in as few parentheses as can be.
fn split(text: &str, room: usize) -> (&str, &str) {
    let mut columns = 0;
    let mut overflowing = text.char_indices().skip_while(|(_, character)| {
        columns += character.width().unwrap_or(0);
        columns <= room
    });
    let Some((end, character)) = overflowing.next() else { return (text, "") };
    let (mut depth, mut best) = (0, (i64::MAX, end));
    for (place, character) in text[..end + character.len_utf8()].char_indices() {
        depth += i64::from(character == '(') - i64::from(character == ')');
        if character == ' ' && place > end / 3 && depth <= best.0 {
            best = (depth, place);
        }
    }
    let end = best.1;
    (&text[..end], text[end..].trim_start())
}

fn numbers(steps: &[u32]) -> String {
    format!("[{}]", steps.iter().map(u32::to_string).collect::<Vec<_>>().join(", "))
}

impl Layout<'_> {
    fn section<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        for (place, item) in items.into_iter().enumerate() {
            self.lines.extend((place == 0).then(String::new));
            write(self, item);
        }
    }

    fn entries(&mut self, entries: &[impl ToString], most: usize) {
        self.section(entries.iter().take(most), |layout, entry| layout.paragraph("  ", &entry.to_string()));
        if entries.len() > most {
            self.paragraph("  ", &format!("... and {} more", entries.len() - most));
        }
    }

    /// Later lines stand a little further in than the first. `margin` takes at most half the width.
    fn paragraph(&mut self, margin: &str, text: &str) {
        let (text, hanging) = ((self.visible)(text), " ".repeat(margin.width() + 2));
        let (mut margin, mut rest) = (margin, &*text);
        for count in 1.. {
            let room = self.width.saturating_sub(margin.width()).max(8);
            let (line, more) = split(rest, room);
            if count == self.most_lines && !more.is_empty() {
                return self.lines.push(format!("{margin}{} ...", split(rest, room - 4).0.trim_end()));
            }
            self.lines.push(format!("{margin}{}", line.trim_end()));
            if more.is_empty() {
                return;
            }
            (margin, rest) = (&hanging, more);
        }
    }

    /// A text, with its reason beside it or else below it.
    fn with_reason(&mut self, margin: &str, text: &str, reason: &str) {
        self.paragraph(margin, text);
        let (column, last) =
            (COLUMN.min(self.width / 20 * 11), self.lines.last().map_or(0, |last| last.width()));
        let (start, reason) = (column.max(last + 3), (self.visible)(reason));
        match self.lines.last_mut() {
            _ if reason.is_empty() => {}
            Some(line) if start + reason.width() <= self.width => {
                line.extend([&*" ".repeat(start - last), &reason])
            }
            _ => {
                let start =
                    if reason.width() <= 2 * (self.width - column) { column } else { margin.width() + 6 };
                self.paragraph(&" ".repeat(start), &reason);
            }
        }
    }

    fn step(&mut self, step: &Line, margin: usize) {
        let is_cited = step.premises.is_empty() || step.rule == "Solve";
        let premises = if is_cited { String::new() } else { format!(" {}", numbers(&step.premises)) };
        let fact = format!("{}{}", if step.is_hypothetical { "? " } else { "" }, step.fact);
        self.with_reason(
            &format!("{:>margin$}  ", step.number),
            &fact,
            &format!("{}{premises}", step.reason),
        );
        for (link, premise) in &step.chain {
            self.with_reason(
                &" ".repeat(margin + 6),
                link,
                &premise.map_or(String::new(), |it| numbers(&[it])),
            );
        }
    }

    fn summary(&mut self, summary: &Summary) {
        let labels = Vec::from_iter(summary.assertions.iter().map(|it| (self.visible)(&it.label)));
        let column =
            labels.iter().map(|label| label.width()).filter(|&it| it <= self.width / 4).max().unwrap_or(0);
        self.lines.extend([String::new(), "It uses".into()]);
        for (assertion, label) in summary.assertions.iter().zip(&labels) {
            match column.checked_sub(label.width()) {
                Some(gap) => self.paragraph(&format!("  {label}{}  ", " ".repeat(gap)), &assertion.text),
                None => self.paragraph("  ", &format!("{}  {}", assertion.label, assertion.text)),
            }
            let margin = " ".repeat(column + 6);
            for instance in &assertion.instances {
                self.paragraph(&margin, &format!("at {instance}"));
            }
            if assertion.instance_count > assertion.instances.len() {
                self.paragraph(
                    &margin,
                    &format!("and at {} more", assertion.instance_count - assertion.instances.len()),
                );
            }
        }
        if !summary.axioms.is_empty() {
            let axioms =
                Vec::from_iter(summary.axioms.iter().map(|(name, count)| format!("{name} ({count})")));
            self.paragraph("  ", &format!("instances of the theories' axioms: {}", axioms.join(", ")));
        }
        self.lines.extend([String::new(), "and derives".into()]);
        let margin = summary.derived.last().map_or(0, |last| last.number).to_string().len() + 2;
        for derived in &summary.derived {
            let number = format!("{:>margin$}  ", derived.number);
            self.with_reason(&number, &derived.fact.to_string(), &grounds(derived, summary));
        }
    }
}

/// Such as `by laws from sorted, lines 3, 4, [12]`.
fn grounds(derived: &Derived, summary: &Summary) -> String {
    let assertions = derived.assertions.iter().map(|&place| &summary.assertions[place]);
    let (named, unnamed): (Vec<_>, Vec<_>) = assertions.partition(|assertion| assertion.name.is_some());
    let mut lines = Vec::from_iter(unnamed.iter().map(|assertion| assertion.line.to_string()));
    lines.dedup();
    let mut sources = Vec::from_iter(named.iter().map(|assertion| assertion.label.clone()));
    if !lines.is_empty() {
        sources.push(format!("line{} {}", if lines.len() > 1 { "s" } else { "" }, lines.join(", ")));
    }
    sources.extend((!derived.facts.is_empty()).then(|| numbers(&derived.facts)));
    let parts = [("by", derived.means.join(", ")), ("from", sources.join(", "))];
    let parts = parts.iter().filter(|part| !part.1.is_empty()).map(|(word, list)| format!("{word} {list}"));
    parts.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_line_breaks_at_a_space_or_else_anywhere_and_counts_columns() {
        assert_eq!(split("(f a b) = c", 8), ("(f a b)", "= c"));
        assert_eq!(split("(f a b) = c", 11), ("(f a b) = c", ""));
        assert_eq!(split("(f a b) = (g c d)", 15), ("(f a b) =", "(g c d)"));
        assert_eq!(split("abcdefghijk", 8), ("abcdefgh", "ijk"));
        assert_eq!(split("和和和和和", 8), ("和和和和", "和"));
    }
}
