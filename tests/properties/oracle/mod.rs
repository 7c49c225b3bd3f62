//! Congruence closure as in Bachmair, Tiwari and Vigneron, *Abstract Congruence Closure*: the five
//! strategies of sections 3 and 4. It is written to be read, and shares no code with the engine.

mod rules;

use std::collections::BTreeSet;
use std::fmt;

use rules::{Constant, State};

/// A symbol and its arguments.
#[derive(Clone, PartialEq)]
pub struct Term(pub char, pub Vec<Term>);

pub type Equation = (Term, Term);

/// Gives each of some terms a constant, and two terms the same one exactly if the equations make them equal.
pub type Strategy = fn(&[Equation], &[Term]) -> Vec<Constant>;

pub const STRATEGIES: [(&str, Strategy); 5] = [
    ("Shostak", shostak),
    ("Downey-Sethi-Tarjan", downey_sethi_tarjan),
    ("Nelson-Oppen", nelson_oppen),
    ("completion", completion),
    ("indexed completion", indexed_completion),
];

/// ((Sim* Ext?)* (Del | Ori) (Col Ded*)*)*, always from left to right.
fn shostak(equations: &[Equation], terms: &[Term]) -> Vec<Constant> {
    one_at_a_time(equations, terms, |state, c, d| {
        for rule in state.orientation(c, d) {
            if state.collapse(rule) {
                state.deduction(rule);
            }
        }
    })
}

/// ((Col Ded?)* (Sim* (Del | Ori))*)* on the graph of all terms.
fn downey_sethi_tarjan(equations: &[Equation], terms: &[Term]) -> Vec<Constant> {
    let mut state = graph(equations);
    while !state.equations.is_empty() {
        let mut pending = vec![];
        while let Some((c, d)) = state.next_equation() {
            let (c, d) = less_used_first(&state, c, d);
            pending.extend(state.orientation(c, d));
        }
        for rule in pending {
            if state.collapse(rule) {
                state.deduction(rule);
            }
        }
    }
    names(&mut state, terms)
}

/// (Sim* (Del | Ori) NODed*)* on the graph. It is not convergent, so the terms go into the graph first.
fn nelson_oppen(equations: &[Equation], terms: &[Term]) -> Vec<Constant> {
    let mut state = graph(equations);
    let constants = names(&mut state, terms);
    while let Some((c, d)) = state.next_equation() {
        let (c, d) = less_used_first(&state, c, d);
        let others = state.uses[d].clone();
        for first in state.orientation(c, d) {
            others.iter().for_each(|&second| state.nelson_oppen_deduction(first, second));
        }
    }
    constants.into_iter().map(|constant| state.simplification(constant)).collect()
}

/// ((Sim* Ext*)* (Del | Ori) (Com* Col* Ded (Del | Ori))*)*, which looks at every rule each time.
fn completion(equations: &[Equation], terms: &[Term]) -> Vec<Constant> {
    one_at_a_time(equations, terms, |state, c, d| {
        state.orientation(c.max(d), c.min(d));
        for rule in state.rules() {
            state.composition(rule);
            if state.collapse(rule) {
                state.deduction(rule);
            }
        }
    })
}

/// ((Sim* Ext*)* ((Del | Ori) (Col* Com? Ded?)* Sim*)*)*, oriented so that few rules collapse.
fn indexed_completion(equations: &[Equation], terms: &[Term]) -> Vec<Constant> {
    one_at_a_time(equations, terms, |state, c, d| {
        let (c, d) = less_used_first(state, c, d);
        for rule in state.orientation(c, d) {
            if state.collapse(rule) {
                state.composition(rule);
                state.deduction(rule);
            }
        }
    })
}

/// Names the sides of an equation, and merges until nothing more is deduced, before it takes the next.
fn one_at_a_time(
    equations: &[Equation],
    terms: &[Term],
    merge: fn(&mut State, Constant, Constant),
) -> Vec<Constant> {
    let mut state = State::default();
    for equation in equations {
        add(&mut state, equation);
        while let Some((c, d)) = state.next_equation() {
            merge(&mut state, c, d);
        }
    }
    names(&mut state, terms)
}

/// (Ext Sim*)*
fn graph(equations: &[Equation]) -> State {
    let mut state = State::default();
    equations.iter().for_each(|equation| add(&mut state, equation));
    state
}

fn add(state: &mut State, (left, right): &Equation) {
    let equation = (state.name(left), state.name(right));
    state.equations.push_back(equation);
}

fn names(state: &mut State, terms: &[Term]) -> Vec<Constant> {
    terms.iter().map(|term| state.name(term)).collect()
}

fn less_used_first(state: &State, c: Constant, d: Constant) -> (Constant, Constant) {
    if state.uses[c].len() <= state.uses[d].len() { (c, d) } else { (d, c) }
}

/// In SMT-LIB syntax.
impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.1.is_empty() {
            return write!(f, "{}", self.0);
        }
        write!(f, "({}", self.0)?;
        self.1.iter().try_for_each(|argument| write!(f, " {argument:?}"))?;
        write!(f, ")")
    }
}

/// The same question for the engine: declarations for the equations and the terms, and the assertions.
pub fn script(equations: &[Equation], terms: &[Term]) -> String {
    let mut pending: Vec<_> = equations.iter().flat_map(|(left, right)| [left, right]).chain(terms).collect();
    let mut symbols = BTreeSet::new();
    while let Some(Term(symbol, arguments)) = pending.pop() {
        symbols.insert((symbol, arguments.len()));
        pending.extend(arguments);
    }
    let mut text = String::from("(declare-sort S 0)\n");
    text.extend(
        symbols.iter().map(|(symbol, arity)| format!("(declare-fun {symbol} ({}) S)\n", " S".repeat(*arity))),
    );
    text.extend(equations.iter().map(|(left, right)| format!("(assert (= {left:?} {right:?}))\n")));
    text
}
