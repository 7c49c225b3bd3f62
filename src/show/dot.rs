//! Pages as a graph for Graphviz, with an arrow from each premise to its step.

use super::page::{Line, Page};

/// A label breaks at a space after so many characters.
const WIDTH: usize = 48;
/// Graphviz refuses very long strings, and nobody reads them in a box.
const LONGEST_LABEL: usize = 2000;
const MOST_NOTES: usize = 200;

/// `visible` spells out the characters that have no picture.
pub fn graph(pages: &[Page], visible: impl Fn(&str) -> String) -> String {
    let label = |text: &str| quoted(&visible(text));
    let mut graph =
        String::from("digraph certificate {\n  node [shape=box, fontname=\"monospace\", fontsize=11];\n");
    let mut check_of_step = vec![];
    for (check, page) in (1..).zip(pages) {
        graph += &format!("  subgraph cluster_{check} {{\n    label={};\n", label(&page.title()));
        let notes = Vec::from_iter(page.legend().chain(page.result.iter().map(ToString::to_string)));
        let mut shown: Vec<String> = notes.iter().take(MOST_NOTES).map(|note| label(note)).collect();
        if notes.len() > MOST_NOTES {
            shown.push(label("... and more, which the text format lists"));
        }
        if !shown.is_empty() || page.steps.is_empty() {
            graph += &format!("    notes_{check} [shape=note, label=\"\"{}];\n", joined(&shown));
        }
        for step in &page.steps {
            let number = step.number;
            check_of_step.truncate(number);
            check_of_step.resize(number + 1, check);
            let lines = [label(&format!("{number}: {}", step.reason)), label(&step.fact.to_string())];
            graph += &format!("    s{check}_{number} [label=\"\"{}{}];\n", joined(&lines), style(step));
            for premise in &step.premises {
                let source = check_of_step[*premise as usize];
                graph += &format!("    s{source}_{premise} -> s{check}_{number};\n");
            }
        }
        graph += "  }\n";
    }
    graph + "}\n"
}

fn joined(labels: &[String]) -> String {
    labels.iter().flat_map(|label| [" + ", label]).collect()
}

fn style(step: &Line) -> &'static str {
    match step.rule {
        _ if step.fact.is_false() => ", style=filled, fillcolor=mistyrose",
        _ if step.is_hypothetical => ", style=dashed",
        "Assert" => ", style=filled, fillcolor=azure2",
        "CriticalPair" | "AcMatch" => ", style=filled, fillcolor=lemonchiffon",
        _ => "",
    }
}

/// Lines that are flush left.
fn quoted(text: &str) -> String {
    let (mut label, mut column) = (String::from('"'), 0);
    for character in text.chars().take(LONGEST_LABEL) {
        column += 1;
        match character {
            ' ' if column > WIDTH => {
                label += "\\l  ";
                column = 2;
            }
            '"' | '\\' => label.extend(['\\', character]),
            '&' => label += "&amp;",
            _ => label.push(character),
        }
    }
    label + if text.chars().nth(LONGEST_LABEL).is_some() { " ...\\l\"" } else { "\\l\"" }
}
