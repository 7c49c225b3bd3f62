//! What a verdict rests on: the theories, rules, axioms and assertions, as `--explain` prints them.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use super::{Check, Context, Equation, Head, Proof, Sort, Statement, Term, premises, rule};
use crate::format::{Claim, Step, StepId, Theory};
use crate::theories::laws::leaves;
use crate::theories::{self, Application};

/// How much of an assertion's first line is quoted.
const EXCERPT: usize = 72;

/// Remembers the steps of earlier claims, since a later one may cite them. Show it every check, in order.
#[derive(Default)]
pub struct Tracker {
    steps: Vec<Step>,
    line_starts: Vec<usize>,
}

#[derive(Default)]
pub struct Grounds {
    pub theories: BTreeSet<&'static str>,
    pub rules: BTreeSet<&'static str>,
    pub axioms: BTreeSet<String>,
    /// Places in `Check::assertions`.
    pub assertions: BTreeSet<usize>,
    /// The steps that the verdict needs, in order.
    pub steps: Vec<StepId>,
    in_force: usize,
    /// The line number and the start of each command that states one of the assertions.
    commands: Vec<(usize, String)>,
}

impl Tracker {
    /// A step of the last claim, or of one that it continues.
    pub fn step(&self, number: StepId) -> &Step {
        &self.steps[number as usize]
    }

    /// Nothing if the claim is not verified.
    pub fn grounds(&mut self, check: &mut Check) -> Option<Grounds> {
        if !matches!(check.claim, Claim::Unknown { .. }) {
            self.steps.truncate(check.proof.first_step());
            self.steps.extend(check.steps().map(|(_, step)| step.clone()));
        }
        check.verdict.as_ref().ok()?;
        let in_force = check.assertions().len();
        let mut grounds = Grounds { in_force, ..Grounds::default() };
        grounds.steps = match check.claim {
            Claim::Unsat(_) => self.needed_by(self.steps.len() as StepId - 1),
            Claim::Convergent(_) => (0..self.steps.len() as StepId).collect(),
            Claim::Sat(_) | Claim::Unknown { .. } => Vec::new(),
        };
        let mut with_laws = HashSet::new();
        for number in grounds.steps.clone() {
            grounds.add_step(check.proof, self.step(number));
            with_laws.extend(symbol_whose_laws_are_used(&check.proof.context, self.step(number)));
        }
        grounds.add_laws(&mut check.proof.context, &with_laws);
        if !matches!(check.claim, Claim::Unsat(_)) || grounds.rules.contains("Symmetry") {
            grounds.assertions.extend(0..in_force);
        }
        if !matches!(check.claim, Claim::Unsat(_)) {
            grounds.add_symbols_of_assertions(&mut check.proof.context);
        }
        if check.proof.context.terms.signature.sorts.subsort_count() > 0 {
            grounds.theories.insert("subsorts");
        }
        let origins = BTreeSet::from_iter(grounds.assertions.iter().map(|&place| check.origin(place)));
        grounds.commands = origins.into_iter().map(|origin| self.quote(check.problem(), origin)).collect();
        Some(grounds)
    }

    fn needed_by(&self, last: StepId) -> Vec<StepId> {
        let (mut pending, mut needed) = (vec![last], BTreeSet::new());
        while let Some(step) = pending.pop() {
            if needed.insert(step) {
                pending.extend(premises(self.step(step)));
            }
        }
        needed.into_iter().collect()
    }

    fn quote(&mut self, problem: &str, origin: usize) -> (usize, String) {
        if self.line_starts.is_empty() {
            self.line_starts.push(0);
            self.line_starts.extend(problem.match_indices('\n').map(|(place, _)| place + 1));
        }
        let (mut excerpt, mut depth) = (String::new(), 0);
        for character in problem[origin..].chars().take(EXCERPT).take_while(|&next| next != '\n') {
            match character {
                '"' | '\'' | '\\' => excerpt.push(character),
                _ => excerpt.extend(character.escape_debug()),
            }
            depth += i32::from(character == '(') - i32::from(character == ')');
            if depth == 0 {
                break;
            }
        }
        excerpt.push_str(if depth == 0 { "" } else { " ..." });
        (self.line_starts.partition_point(|&start| start <= origin), excerpt)
    }
}

fn symbol_whose_laws_are_used(context: &Context, step: &Step) -> Option<Head> {
    match *step {
        Step::Canonize { theory: Theory::Laws { symbol }, .. }
        | Step::AcMatch { symbol, .. }
        | Step::CriticalPair { symbol, .. } => context.head(symbol).ok(),
        Step::Congruence { left, .. } => Some(context.terms.head(context.term(left).ok()?))
            .filter(|&head| context.laws.is_commutative(head)),
        _ => None,
    }
}

impl Grounds {
    fn add_step(&mut self, proof: &Proof, step: &Step) {
        let (context, (name, theory)) = (&proof.context, rule(step));
        self.rules.insert(name);
        self.theories.extend(theory);
        match *step {
            Step::Assert { term } => {
                self.assertions
                    .extend(context.term(term).ok().and_then(|term| context.assertions.place_of(term)));
            }
            Step::Axiom { ref name, .. } => {
                let entry = format!("(axiom {name} ");
                let sources = theories::ALL.iter().filter(|theory| theory.axioms().contains(&entry));
                self.theories.extend(sources.map(|theory| theory.name()));
                self.axioms.insert(name.clone());
            }
            Step::Bottom { equation } => match proof.facts()[equation as usize / 2].statement() {
                &Statement::Equation(Equation::Terms(left, _)) if !context.terms.kind(left).is_numeric() => {
                    self.theories.extend((context.terms.kind(left) != Sort::BOOL).then_some("datatypes"));
                }
                _ => drop(self.theories.insert("arithmetic")),
            },
            _ => {}
        }
    }

    /// Adds the assertions that state a law of one of `symbols`, or the theory that does.
    fn add_laws(&mut self, context: &mut Context, symbols: &HashSet<Head>) {
        for &head in symbols {
            self.theories.insert("products");
            if let Head::Standard(_, range) = head {
                self.theories.extend(theory_of(context, head, &[range, range]));
            }
        }
        let Context { terms, laws, assertions, .. } = context;
        for formula in assertions.quantified() {
            let states_a_law = leaves(terms, &[formula]).unwrap_or_default().into_iter().any(|leaf| {
                let sides = leaf.sides(terms).filter(|_| leaf.is_under_forall && laws.imply(terms, leaf));
                sides.is_some_and(|(left, right)| {
                    [left, right].iter().any(|&side| symbols.contains(&terms.head(side)))
                })
            });
            self.assertions.extend(assertions.place_of(formula).filter(|_| states_a_law));
        }
    }

    fn add_symbols_of_assertions(&mut self, context: &mut Context) {
        let (mut pending, mut seen) = (context.assertions.formulas().to_vec(), HashSet::<Term>::new());
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                let (head, arguments) = context.terms.view(term);
                pending.extend(arguments);
                let sorts = Vec::from_iter(arguments.iter().map(|&argument| context.terms.kind(argument)));
                self.theories.extend(theory_of(context, head, &sorts));
            }
        }
    }
}

fn theory_of(context: &mut Context, head: Head, arguments: &[Sort]) -> Option<&'static str> {
    match head {
        Head::Number(..) | Head::Plus | Head::Minus | Head::Times | Head::Divide | Head::ToReal => {
            Some("arithmetic")
        }
        Head::Constructor(_) | Head::Selector(..) | Head::Tester(_) => Some("datatypes"),
        Head::Standard(spelling, range) => {
            let (name, indices) = &context.terms.spellings[spelling];
            let application = Application { name, indices, arguments, range: Some(range) };
            let sorts = &mut context.terms.signature.sorts;
            let mut all = theories::ALL.iter();
            all.find(|theory| matches!(theory.typing(sorts, application), Ok(Some(_))))
                .map(|theory| theory.name())
        }
        _ => (context.laws.is_commutative(head) || context.laws.monoid(head).is_some()).then_some("products"),
    }
}

impl fmt::Display for Grounds {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list = |names: Vec<&str>| if names.is_empty() { "none".into() } else { names.join(", ") };
        writeln!(f, "  theories: {}", list(self.theories.iter().copied().collect()))?;
        writeln!(f, "  rules: {}", list(self.rules.iter().copied().collect()))?;
        if !self.axioms.is_empty() {
            writeln!(f, "  axioms: {}", list(self.axioms.iter().map(String::as_str).collect()))?;
        }
        writeln!(f, "  assertions: {} of {}", self.assertions.len(), self.in_force)?;
        self.commands.iter().try_for_each(|(line, text)| writeln!(f, "    line {line}: {text}"))
    }
}
