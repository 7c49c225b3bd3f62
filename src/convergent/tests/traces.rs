use super::{Options, Run, script};

fn trace(text: &str) -> Vec<String> {
    let run = Run::new(text, Options { is_traced: true, ..Options::default() });
    run.trace.iter().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn follows_figure_2_of_the_paper() {
    let equations = ["(u a1 a4) a1", "(u a3 a6) (u a5 a5)", "a5 a4", "a6 a2"];
    let expected = [
        "1 Orient (u a1 a4) -> a1 ; from (u a1 a4) = a1",
        "2 Orient (u a3 a6) -> (u a5 a5) ; from (u a3 a6) = (u a5 a5)",
        "3 Orient a5 -> a4 ; from a5 = a4",
        "4 Compose (u a3 a6) -> (u a4 a4) ; from 2 by 3",
        "5 Orient a6 -> a2 ; from a6 = a2",
        "6 Collapse (u a3 a6) = (u a4 a4) ; from 4 by 5",
        "7 Simplify (u a2 a3) = (u a4 a4) ; from 6 by 5",
        "8 Orient (u a4 a4) -> (u a2 a3) ; from 7",
        "9 Deduce (u a1 a2 a3) = (u a1 a4) ; from 1 and 8",
        "10 Simplify (u a1 a2 a3) = a1 ; from 9 by 1",
        "11 Orient (u a1 a2 a3) -> a1 ; from 10",
    ];
    assert_eq!(
        trace(&script("S", "a1 a2 a3 a4 a5 a6", "(declare-fun u (S S) S :ac)", &equations))[..11],
        expected
    );
}

#[test]
fn ends_in_bottom_when_congruence_contradicts_arithmetic() {
    let text = script("Int", "a b", "(declare-fun f (Int) Int)", &["(f a) 1", "(f b) 2", "a b"]);
    let end =
        ["4 Collapse (f a) = 2 ; from 2 by 3", "5 Simplify 1 = 2 ; from 4 by 1", "6 Bottom 1 = 2 ; from 5"];
    assert_eq!(trace(&text)[3..], end);
}

#[test]
fn composes_a_rule_that_ends_in_the_unit() {
    let text = script("S", "a b c e", "(declare-fun u (S S) S :ac :unit e)", &["(u b c) e", "e a"]);
    assert_eq!(trace(&text)[2], "3 Compose (u b c) -> a ; from 1 by 2");
}
