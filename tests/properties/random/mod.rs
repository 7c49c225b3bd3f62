//! The generator of random problems.

mod arithmetic;
mod dice;
mod hypotheses;
mod operations;
mod print;
mod problem;
mod scripts;
mod shrink;
mod signature;
mod sorts;
mod terms;
mod variants;

use quickcheck::{Arbitrary, Gen};

pub use dice::{Dice, seeded};
pub use print::Dialect;
use problem::Command;
pub use problem::{Head, Problem, Term};
pub use sorts::{DATATYPES, Sort};

impl Arbitrary for Problem {
    fn arbitrary(g: &mut Gen) -> Self {
        scripts::script(g)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.simpler().into_iter())
    }
}

/// Equations under laws for which completion stops, and a conjecture about them.
#[derive(Clone, Debug)]
pub struct Equations(Problem);

impl Equations {
    /// The equations and the conjecture, all asserted.
    pub fn all(&self) -> &Problem {
        &self.0
    }

    /// The problem that is unsatisfiable if the conjecture follows.
    pub fn question(&self) -> Problem {
        let goal = [Command::Assert(self.conjecture().clone().negated()), Command::Check(vec![])];
        self.0.with_commands([self.hypotheses(), &goal].concat())
    }

    fn hypotheses(&self) -> &[Command] {
        &self.0.commands[..self.0.commands.len() - 1]
    }

    /// The hypotheses, with declarations for the conjecture too.
    pub fn hypotheses_text(&self) -> String {
        let asserted = self.hypotheses().iter().flat_map(Command::terms);
        self.0.declarations()
            + &String::from_iter(asserted.map(|term| format!("(assert {})\n", self.0.term_text(term))))
    }

    pub fn conjecture(&self) -> &Term {
        &self.0.commands[self.hypotheses().len()].terms()[0]
    }
}

impl Arbitrary for Equations {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(scripts::equations(g))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let is_equation = |command: &Command| command.terms()[0].head == Head::Builtin("=");
        let fits = move |it: &Problem| {
            !it.commands.is_empty() && it.commands.iter().all(is_equation) && it.is_decided()
        };
        Box::new(self.0.shrink().filter(fits).map(Self))
    }
}
