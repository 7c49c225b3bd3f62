//! The problems that are one step simpler than a given one.

use super::problem::{Command, Head, Laws, Problem, Term};

impl Problem {
    pub fn simpler(&self) -> Vec<Self> {
        let mut found = vec![];
        for (at, command) in self.commands.iter().enumerate() {
            if !matches!(command, Command::Check(_)) || self.checks() > 1 {
                found.push(self.changed(|problem| drop(problem.commands.remove(at))));
            }
        }
        for id in self.used_symbols() {
            let laws = self.symbols[id].laws;
            let fewer = [
                Laws { unit: None, ..laws },
                Laws { idempotent: false, ..laws },
                Laws { commutative: false, ..laws },
                Laws { associative: false, ..laws },
            ];
            let fewer = fewer.into_iter().filter(|fewer| *fewer != laws);
            found.extend(fewer.map(|fewer| self.changed(|problem| problem.symbols[id].laws = fewer)));
        }
        for (at, command) in self.commands.iter().enumerate() {
            let commands = match command {
                Command::Assert(term) => self.simpler_terms(term).into_iter().map(Command::Assert).collect(),
                Command::Check(assumptions) if !assumptions.is_empty() => {
                    vec![
                        Command::Check(assumptions[1..].into()),
                        Command::Check(assumptions[..assumptions.len() - 1].into()),
                    ]
                }
                _ => vec![],
            };
            found.extend(
                commands.into_iter().map(|command| self.changed(|problem| problem.commands[at] = command)),
            );
        }
        found
    }

    /// The simplest problem that `fails` is still true of, found greedily.
    pub fn shrunk(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        // Going on from the last success spares a retry of all that came before it.
        let mut start = 0;
        loop {
            let mut candidates = self.simpler();
            let count = candidates.len();
            let Some(at) = (start..start + count).map(|at| at % count).find(|&at| fails(&candidates[at]))
            else {
                return self;
            };
            (self, start) = (candidates.swap_remove(at), at);
        }
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut problem = self.clone();
        change(&mut problem);
        problem
    }

    fn simpler_terms(&self, term: &Term) -> Vec<Term> {
        let mut found = vec![];
        if !term.arguments.is_empty() {
            let constant = self.symbols.iter().position(|it| it.domain.is_empty() && it.range == term.sort);
            found.extend(constant.map(|id| self.apply(id, vec![])));
        }
        let loses_binder = |argument: &Term| match term.head {
            Head::Binder(_, number, _) => argument.any(&|it| it.head == Head::Variable(number)),
            _ => false,
        };
        found.extend(
            term.arguments.iter().filter(|it| it.sort.is_within(term.sort) && !loses_binder(it)).cloned(),
        );
        if let (Head::Binder(..), [body, _pattern]) = (&term.head, &term.arguments[..]) {
            found.push(Term { arguments: vec![body.clone()], ..term.clone() });
        }
        let parts =
            if matches!(term.head, Head::Binder(..)) { &term.arguments[..1] } else { &term.arguments };
        for (at, argument) in parts.iter().enumerate() {
            for simpler in self.simpler_terms(argument) {
                let mut term = term.clone();
                term.arguments[at] = simpler;
                found.push(term);
            }
        }
        found
    }
}
