//! A page as numbered steps.

use super::{Line, Page};

/// Where the reasons begin, unless a fact is longer.
const COLUMN: usize = 44;

/// The lines may hold any character that a name does.
pub fn listing(page: &Page) -> Vec<String> {
    let width = page.steps.last().map_or(0, |last| last.number + 1).to_string().len() + 2;
    let indented = |lines: &[String]| lines.iter().map(|line| format!("  {line}")).collect();
    let steps = page.steps.iter().flat_map(|step| step_lines(step, width));
    let mut lines = vec![page.title.clone()];
    for section in [indented(&page.legend), steps.collect::<Vec<_>>(), indented(&page.result)] {
        lines.extend((!section.is_empty()).then(String::new));
        lines.extend(section);
    }
    lines
}

fn step_lines(step: &Line, width: usize) -> Vec<String> {
    let number = step.number;
    let premises: Vec<String> = step.premises.iter().map(ToString::to_string).collect();
    let is_cited = premises.is_empty() || step.rule.ends_with(']');
    let premises = if is_cited { String::new() } else { format!(" [{}]", premises.join(", ")) };
    let fact = format!("{}{}", if step.is_hypothetical { "? " } else { "" }, step.fact);
    let first = format!("{number:>width$}  {fact:<COLUMN$}   {}{premises}", step.rule);
    let link_width = COLUMN - 4;
    let links = step.chain.iter().map(|(link, premise)| match premise {
        Some(premise) => format!("{:width$}      {link:<link_width$}   [{premise}]", ""),
        None => format!("{:width$}      {link}", ""),
    });
    [first].into_iter().chain(links).collect()
}
