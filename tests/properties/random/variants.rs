//! Other ways to write a problem, which must not change its answers.

use quickcheck::Gen;

use super::dice::Dice;
use super::problem::{Command, Head, Problem, Term};

const COMMUTATIVE: &str = "= distinct + * and or xor set.union set.inter bag.union_disjoint bag.union_max \
                           bag.inter_min bvadd bvmul bvand bvor bvxor";

impl Problem {
    pub fn reordered(&self, g: &mut Gen) -> Self {
        let mut commands = self.commands.clone();
        for assertions in commands.split_mut(|command| !matches!(command, Command::Assert(_))) {
            g.shuffle(assertions);
        }
        self.with_commands(commands)
    }

    /// New names in another alphabetical order, and the other way to state each symbol's laws.
    pub fn renamed(&self, g: &mut Gen) -> Self {
        let (mut problem, mut numbers) = (self.clone(), Vec::from_iter(0..self.symbols.len()));
        g.shuffle(&mut numbers);
        for (symbol, number) in problem.symbols.iter_mut().zip(numbers) {
            symbol.name =
                g.pick(&["n#", "|a name #|", "λ#", "k!#", "|(#;|"]).replace('#', &number.to_string());
            symbol.has_shorthands ^= true;
        }
        problem
    }

    pub fn regrouped(&self, g: &mut Gen) -> Self {
        let commands = self.commands.iter().map(|command| match command {
            Command::Assert(term) => Command::Assert(self.regrouped_term(term, g)),
            other => other.clone(),
        });
        self.with_commands(commands.collect())
    }

    /// A term that the declared laws make equal to this one.
    pub fn regrouped_term(&self, term: &Term, g: &mut Gen) -> Term {
        let mut arguments: Vec<_> = term.arguments.iter().map(|it| self.regrouped_term(it, g)).collect();
        let Head::Symbol(id) = term.head else {
            if matches!(term.head, Head::Builtin(name) if COMMUTATIVE.split(' ').any(|it| it == name)) {
                g.shuffle(&mut arguments);
            }
            return Term { arguments, ..term.clone() };
        };
        let laws = self.main_typing(id).laws;
        if laws.associative {
            while let Some(at) = arguments.iter().position(|argument| argument.head == term.head) {
                let factors = std::mem::take(&mut arguments[at].arguments);
                arguments.splice(at..=at, factors);
            }
            if laws.idempotent && g.percent(10) {
                arguments.insert(0, arguments[0].clone());
            }
            if let Some(unit) = self.symbols[id].laws.unit.filter(|_| g.percent(10)) {
                arguments.insert(g.between(0, arguments.len()), self.apply(unit, vec![]));
            }
        }
        if laws.commutative {
            g.shuffle(&mut arguments);
        }
        while laws.associative && arguments.len() > 2 {
            let at = g.below(arguments.len() - 1);
            let product = self.apply(id, arguments.drain(at..at + 2).collect());
            arguments.insert(at, product);
        }
        self.apply(id, arguments)
    }
}
