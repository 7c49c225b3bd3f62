use std::time::Duration;

use super::{ORIGINAL, Options, Run, lines, script};
use crate::convergent::{Conclusion, System};
use crate::{Answer, Solver};

const SEEDS: u64 = 400;
const CONSTANTS: [&str; 4] = ["a", "b", "c", "d"];
const SORTS: [&str; 5] = ["S", "Int", "Real", "P", "Int"];
const LAWS: [&str; 8] =
    [":ac", ":ac :unit c", ":ac :idem", ":ac :idem :unit (f b)", ":comm", ":assoc", ":assoc :unit d", ""];

struct Case {
    state: u64,
    sort: &'static str,
    declarations: String,
    equations: Vec<String>,
    has_words: bool,
}

impl Case {
    fn new(seed: u64) -> Self {
        let (sort, laws) = (SORTS[seed as usize % SORTS.len()], LAWS[seed as usize % LAWS.len()]);
        let declarations = format!(
            "(declare-const i Int) (declare-const j Int) (declare-const s S) (declare-fun f ({sort}) {sort})
            (declare-fun u ({sort} {sort}) {sort} {laws}) (declare-fun v ({sort} {sort}) {sort} :ac)"
        );
        let mut case =
            Self { state: seed, sort, declarations, equations: vec![], has_words: laws.contains(":assoc") };
        for _ in 0..2 + case.below(3) {
            let depths = [case.below(2) + 1, case.below(3)];
            let [left, right] = depths.map(|depth| case.term(depth));
            case.equations.push(format!("{left} {right}"));
        }
        case
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state =
            self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }

    fn term(&mut self, depth: usize) -> String {
        if depth == 0 {
            return CONSTANTS[self.below(4)].into();
        }
        let [x, y] = [depth - 1, self.below(depth)].map(|depth| self.term(depth));
        let (m, n) = (self.below(5) + 1, self.below(4));
        match (self.below(10), self.sort) {
            (0 | 1, _) => format!("(f {x})"),
            (2, _) => format!("(v {x} {y})"),
            (3, "Int" | "Real") => format!("(+ {x} {n})"),
            (4, "Int" | "Real") | (5, "Int") => format!("(- (* {m} {x}) (* {n} {y}))"),
            (5, "Real") => format!("(+ (* {m} i) (* {n} j) (* {} {x}))", n % 2),
            (3, "P") => format!("(pair (snd {x}) (fst {y}))"),
            (4, "P") => format!("(pair (fst {x}) s)"),
            (6, _) => format!("(u {y} {x})"),
            _ => format!("(u {x} {y})"),
        }
    }

    fn text(&self) -> String {
        script(self.sort, &CONSTANTS.join(" "), &self.declarations, &self.equations)
    }

    /// `None` if words diverge, for which no test waits.
    fn run(&self, options: Options) -> Option<Run> {
        let timeout = self.has_words.then_some(Duration::from_millis(50));
        let run = Run::new(&self.text(), Options { timeout, ..options });
        if let Conclusion::GaveUp(reason) = &run.outcome {
            assert!(self.has_words && !reason.to_string().contains("justify"), "{}\n{reason}", self.text());
            return None;
        }
        Some(run)
    }
}

fn convergent(run: Run) -> Option<System> {
    if let Conclusion::Convergent(system) = run.outcome { Some(system) } else { None }
}

/// Each case says whether it put the property to the test, and most must.
fn for_all_cases(mut is_tested: impl FnMut(&mut Case) -> Option<()>) {
    let tested = (0..SEEDS).filter_map(|seed| is_tested(&mut Case::new(seed))).count();
    assert!(tested as u64 > SEEDS / 2, "{tested}");
}

#[test]
fn the_system_does_not_depend_on_the_order_of_the_equations() {
    for_all_cases(|case| {
        let systems = |case: &Case| {
            let [extended, original] = [Options::default(), ORIGINAL].map(|options| case.run(options));
            Some([extended?, original?].map(|run| convergent(run).as_ref().map(lines)))
        };
        let before = systems(case)?;
        let turn = case.below(case.equations.len());
        case.equations.reverse();
        case.equations[1..].rotate_left(turn);
        assert_eq!(before, systems(case)?, "{}", case.text());
        Some(())
    });
}

#[test]
fn terms_have_one_normal_form_exactly_when_the_solver_proves_them_equal() {
    let mut equal_pairs = 0;
    for_all_cases(|case| {
        let mut terms: Vec<String> = [0, 1, 1, 2, 2, 3].into_iter().map(|depth| case.term(depth)).collect();
        let normalize: Vec<&str> = terms.iter().map(String::as_str).collect();
        let system = convergent(case.run(Options { normalize: &normalize, ..ORIGINAL })?)?;
        let mut forms = system.normal_forms;
        if system.names.is_empty() {
            terms.push(forms[5].clone());
            forms.push(forms[5].clone());
        }
        for second in 1..terms.len() {
            let first = forms[..second].iter().position(|form| *form == forms[second]).unwrap_or(second - 1);
            let (mut solver, goal) =
                (Solver::new(), format!("(assert (distinct {} {}))", terms[first], terms[second]));
            solver.read(&(case.text() + &goal)).unwrap();
            let expected = if forms[first] == forms[second] { Answer::Unsat } else { Answer::Sat };
            equal_pairs += u64::from(expected == Answer::Unsat);
            let answer = solver.check();
            let is_excused = case.has_words && matches!(answer, Answer::Unknown(_));
            assert!(answer == expected || is_excused, "{}{goal}\n{answer:?}", case.text());
        }
        Some(())
    });
    assert!(equal_pairs > SEEDS / 2);
}

#[test]
fn the_trace_derives_every_rule_or_ends_in_bottom() {
    for_all_cases(|case| {
        let run = case.run(Options { is_traced: true, ..Options::default() })?;
        let trace = run.trace.join("\n");
        if case.has_words && trace.contains("the trace stops here") {
            return None;
        }
        let system = convergent(run);
        assert_eq!(trace.contains("Bottom"), system.is_none(), "{}{trace}", case.text());
        for (left, right) in system.map_or(vec![], |system| system.rules) {
            assert!(
                trace.contains(&format!(" {left} -> {right}   ;")),
                "{}{trace}\n{left} -> {right}",
                case.text()
            );
        }
        Some(())
    });
}

#[test]
fn the_rules_in_the_original_signature_follow_from_the_equations() {
    for_all_cases(|case| {
        let system = convergent(case.run(ORIGINAL)?).filter(|system| system.names.is_empty())?;
        let rules: String = system.rules.iter().map(|(left, right)| format!("(= {left} {right})")).collect();
        let (mut solver, text) = (Solver::new(), format!("{}(assert (not (and true {rules})))", case.text()));
        solver.read(&text).unwrap();
        assert_eq!(solver.check(), Answer::Unsat, "{text}");
        Some(())
    });
}
