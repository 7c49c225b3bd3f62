//! Times the engine beside the five strategies of *Abstract Congruence Closure*, on that paper's
//! examples 11 to 14 and on random equations shaped like its table II. Run it with `cargo bench`.

#[path = "../tests/properties/oracle/mod.rs"]
mod oracle;

use std::time::{Duration, Instant};

use acx::{Answer, Solver};
use oracle::{Equation, STRATEGIES, Term};
use quickcheck::Gen;

fn constant(name: char) -> Term {
    Term(name, vec![])
}

/// A unary symbol applied so many times to a constant.
fn tower(symbol: char, height: usize, base: char) -> Term {
    (0..height).fold(constant(base), |term, _| Term(symbol, vec![term]))
}

/// A symbol and its constant arguments, one letter each.
fn flat(letters: &str) -> Term {
    let letters: Vec<_> = letters.chars().collect();
    Term(letters[0], letters[1..].iter().copied().map(constant).collect())
}

fn flat_equations(text: &str) -> impl Iterator<Item = Equation> {
    text.split(' ')
        .filter_map(|equation| equation.split_once('='))
        .map(|(left, right)| (flat(left), flat(right)))
}

fn example_11() -> Vec<Equation> {
    let sides = [(2, 'a', 0, 'a'), (10, 'a', 15, 'b'), (0, 'b', 5, 'b'), (0, 'a', 3, 'a'), (5, 'b', 0, 'b')];
    sides.map(|(m, left, n, right)| (tower('f', m, left), tower('f', n, right))).into()
}

fn example_12() -> Vec<Equation> {
    (0..5).flat_map(|_| example_11()).collect()
}

fn example_13() -> Vec<Equation> {
    flat_equations("gaab=fab gabb=fba gaab=gbaa gbab=gabb gbba=gbab gaaa=faa a=c c=d d=e b=p p=q q=r")
        .collect()
}

fn example_14() -> Vec<Equation> {
    let products = (1..=25).map(|i| (Term('g', vec![tower('f', i, 'a'), tower('h', 10, 'b')]), flat("gab")));
    let cycles = [(tower('h', 47, 'b'), constant('b')), (constant('b'), tower('h', 29, 'b'))];
    products.chain(cycles).chain(flat_equations("hb=p p=q q=r r=s s=t t=a a=fa")).collect()
}

/// Each term of at most this depth is as likely as any other. `counts` are the symbols of each arity.
fn random(equations: usize, counts: [usize; 3], depth: usize) -> Vec<Equation> {
    fn terms(counts: [usize; 3], depth: usize) -> Vec<Term> {
        let smaller = if depth == 0 { vec![] } else { terms(counts, depth - 1) };
        let mut all: Vec<_> = ('a'..).take(counts[0]).map(constant).collect();
        for left in &smaller {
            all.extend(('m'..).take(counts[1]).map(|symbol| Term(symbol, vec![left.clone()])));
            for symbol in ('u'..).take(counts[2]) {
                all.extend(smaller.iter().map(|right| Term(symbol, vec![left.clone(), right.clone()])));
            }
        }
        all
    }
    let (all, mut g) = (terms(counts, depth), Gen::from_size_and_seed(1, 0));
    let mut pick = || g.choose(&all).expect("there are constants").clone();
    (0..equations).map(|_| (pick(), pick())).collect()
}

/// The best time of as many runs as fit into a third of a second, and the answer.
fn time(mut run: impl FnMut() -> bool) -> (Duration, bool) {
    let (started, mut best) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let answer = run();
        best = best.min(start.elapsed());
        if started.elapsed() > Duration::from_millis(300) {
            return (best, answer);
        }
    }
}

fn main() {
    let problems = [
        ("example 11", example_11()),
        ("example 12", example_12()),
        ("example 13", example_13()),
        ("example 14", example_14()),
        ("random 2, 0, 2", random(10_000, [2, 0, 2], 3)),
        ("random 2, 1, 1", random(5000, [2, 1, 1], 3)),
        ("random 3, 0, 1", random(5000, [3, 0, 1], 3)),
        ("random 3, 0, 1", random(7000, [3, 0, 1], 3)),
    ];
    println!("| milliseconds | equations | a = b | acx | {} |", STRATEGIES.map(|(name, _)| name).join(" | "));
    println!("|---|--:|---|{}", "--:|".repeat(1 + STRATEGIES.len()));
    for (name, equations) in problems {
        let goal = [constant('a'), constant('b')];
        let script = oracle::script(&equations, &goal) + "(assert (distinct a b))";
        let (engine, follows) = time(|| {
            let mut solver = Solver::new();
            solver.read(&script).expect("the script is well-formed");
            solver.check() == Answer::Unsat
        });
        print!("| {name} | {} | {follows} | {:.3} |", equations.len(), engine.as_secs_f64() * 1e3);
        for (strategy_name, strategy) in STRATEGIES {
            let (best, answer) = time(|| matches!(strategy(&equations, &goal)[..], [a, b] if a == b));
            assert_eq!(answer, follows, "{strategy_name} and the engine differ on {name}");
            print!(" {:.3} |", best.as_secs_f64() * 1e3);
        }
        println!();
    }
}
