//! Random problems: hypotheses, goals that follow or nearly do, scopes and assumptions.

use quickcheck::Gen;

use super::dice::Dice;
use super::problem::{Command, Head, Problem, Term};
use super::signature::Signature;
use super::sorts::Sort;
use super::terms::{Mix, Terms};

/// A script with every feature that acx has, a few at a time.
pub fn script(g: &mut Gen) -> Problem {
    let mix = Mix {
        connectives: g.pick(&[0, 0, 20, 50, 80]),
        conditionals: g.pick(&[0, 0, 0, 15]),
        quantifiers: if g.percent(5) { 25 } else { 0 },
        axioms: if g.percent(8) { 35 } else { 0 },
        negations: g.pick(&[0, 0, 15, 40]),
        predicates: g.pick(&[0, 20, 40, 70]),
        disguises: g.pick(&[0, 0, 50]),
        structures: g.pick(&[35, 60, 85]),
        arithmetic: g.pick(&[15, 40, 70]),
        rounding: g.pick(&[0, 0, 15, 35]),
        products: if g.percent(10) { 35 } else { 0 },
        huge_numbers: if g.percent(5) { 30 } else { 0 },
    };
    let signature = Signature::random(g, false);
    let mut terms = Terms::new(g, signature, mix);
    // Many hypotheses with connectives make the search jump back over the theories' lemmas.
    let most = if terms.mix.connectives < 50 { 6 } else { terms.g.pick(&[12, 12, 30]) };
    terms.hypotheses(2, most);
    for _ in 0..terms.g.pick(&[0, 0, 0, 1, 2, 4]) {
        terms.problem.commands.push(Command::Push);
        terms.late_laws();
        terms.hypotheses(0, 2);
        terms.check();
        for _ in 0..terms.g.pick(&[0, 1, 1, 1, 2]) {
            terms.problem.commands.push(Command::Pop);
        }
        terms.hypotheses(0, 1);
    }
    terms.check();
    terms.problem
}

/// Equations that `acx complete` decides. The last one is a conjecture, which often follows.
pub fn equations(g: &mut Gen) -> Problem {
    let mix = Mix { arithmetic: g.pick(&[15, 40]), structures: 50, ..Mix::default() };
    let signature = Signature::random(g, true);
    let mut terms = Terms::new(g, signature, mix);
    terms.hypotheses(1, 5);
    let conjecture = terms.conjecture();
    terms.problem.commands.push(Command::Assert(conjecture));
    terms.problem
}

impl Terms<'_> {
    fn hypotheses(&mut self, least: usize, most: usize) {
        for _ in 0..self.g.between(least, most) {
            let hypothesis = self.hypothesis();
            self.problem.commands.push(Command::Assert(hypothesis));
        }
    }

    fn check(&mut self) {
        for _ in 0..self.g.pick(&[0, 1, 1, 1, 1, 1, 2, 3]) {
            let goal = if self.g.percent(85) { self.conjecture() } else { self.formula(2) };
            self.note_equations(&goal);
            self.problem.commands.push(Command::Assert(goal.negated()));
        }
        let mut assumptions = vec![];
        while self.mix.connectives > 0 && self.g.percent(30) {
            let atom = self.term(Sort::Bool, 0);
            assumptions.push(if self.g.percent(50) { atom } else { atom.negated() });
        }
        self.problem.commands.push(Command::Check(assumptions));
    }

    /// Now and then a symbol that is in use gets a law that ends with its scope.
    fn late_laws(&mut self) {
        for id in 0..self.problem.symbols.len() {
            let sort = self.problem.symbols[id].range;
            if self.problem.symbols[id].domain != [sort, sort] || !self.g.percent(6) {
                continue;
            }
            let [x, y, z] =
                [0, 1, 2].map(|number| Term { head: Head::Variable(number), sort, arguments: vec![] });
            let f = |left: &Term, right: &Term| self.problem.apply(id, vec![left.clone(), right.clone()]);
            let laws = [
                (2, f(&x, &y).equals(f(&y, &x))),
                (3, f(&f(&x, &y), &z).equals(f(&x, &f(&y, &z)))),
                (1, x.clone().equals(f(&x, &x))),
            ];
            for (variables, body) in laws.into_iter().take(self.g.between(1, 3)) {
                self.problem.commands.push(Command::Assert(body.for_all(&[sort; 3][..variables], None)));
            }
        }
    }

    /// An equation made by putting asserted ones into contexts. A random one would seldom follow.
    fn conjecture(&mut self) -> Term {
        let known = self.equations.clone();
        if known.is_empty() || self.g.percent(45) {
            return self.equation();
        }
        let mut sides = self.g.pick(&known);
        for _ in 0..self.g.between(1, 2) {
            sides = self.put_into_context(sides, &known);
        }
        let [left, right] = sides.map(|side| self.problem.regrouped_term(&side, self.g));
        left.equals(right)
    }

    fn put_into_context(&mut self, sides: [Term; 2], known: &[[Term; 2]]) -> [Term; 2] {
        let sort = sides[0].sort.kind();
        let mut contexts: Vec<_> = (self.problem.symbols.iter().enumerate())
            .filter(|(_, symbol)| symbol.domain.contains(&sort) && symbol.range != Sort::Bool)
            .map(|(id, symbol)| (Head::Symbol(id), symbol.domain.clone(), symbol.range))
            .collect();
        if sort.is_numeric() {
            contexts.push((Head::Builtin(self.g.pick(&["+", "-"])), vec![sort; 2], sort));
        }
        if sort.is_numeric() && self.mix.products > 0 {
            contexts.push((Head::Builtin("*"), vec![sort; 2], sort));
        }
        let operations = self.operations.iter().filter(|it| it.domain.contains(&sort));
        contexts.extend(operations.map(|it| (Head::Builtin(it.name), it.domain.clone(), it.range)));
        if contexts.is_empty() {
            return sides;
        }
        let (head, domain, range) = self.g.pick(&contexts);
        let mut results = [(); 2].map(|()| Term { head: head.clone(), sort: range, arguments: vec![] });
        let hole = domain.iter().position(|&it| it == sort);
        for (position, &wanted) in domain.iter().enumerate() {
            let mut other = self.g.pick(known);
            self.g.shuffle(&mut other);
            let arguments = if Some(position) == hole {
                sides.clone()
            } else if other.iter().all(|side| side.sort.is_within(wanted)) && self.g.percent(70) {
                other
            } else {
                let filler = self.term(wanted, 0);
                [filler.clone(), if self.g.percent(60) { filler } else { self.term(wanted, 0) }]
            };
            results.iter_mut().zip(arguments).for_each(|(result, argument)| result.arguments.push(argument));
        }
        results
    }
}
