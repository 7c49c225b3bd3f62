//! A problem as a tree, so that it can be varied and shrunk.

use super::sorts::Sort;

/// An index into [`Problem::symbols`].
pub type SymbolId = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Laws {
    pub associative: bool,
    pub commutative: bool,
    pub idempotent: bool,
    pub unit: Option<SymbolId>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub domain: Vec<Sort>,
    pub range: Sort,
    pub laws: Laws,
    /// Whether the laws are written as attributes, and not as axioms.
    pub has_shorthands: bool,
    /// The symbol that this one is a smaller typing of. It has that one's name and laws.
    pub overloads: Option<SymbolId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Symbol(SymbolId),
    /// An operator, constructor, selector or literal, as it is written.
    Builtin(&'static str),
    Variable(usize),
    /// `forall` or `exists`, with the number and sort of its variable. A second argument is its pattern.
    Binder(&'static str, usize, Sort),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub head: Head,
    pub sort: Sort,
    pub arguments: Vec<Term>,
}

impl Term {
    pub fn builtin(name: &'static str, sort: Sort, arguments: Vec<Self>) -> Self {
        Self { head: Head::Builtin(name), sort, arguments }
    }

    pub fn equals(self, other: Self) -> Self {
        Self::builtin("=", Sort::Bool, vec![self, other])
    }

    pub fn negated(self) -> Self {
        Self::builtin("not", Sort::Bool, vec![self])
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.arguments.iter().any(|argument| argument.any(test))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Assert(Term),
    Push,
    /// Does nothing outside a scope, so that any command can be dropped.
    Pop,
    /// A check under these assumptions.
    Check(Vec<Term>),
}

impl Command {
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Assert(term) => std::slice::from_ref(term),
            Self::Check(assumptions) => assumptions,
            Self::Push | Self::Pop => &[],
        }
    }
}

#[derive(Clone, Default)]
pub struct Problem {
    pub symbols: Vec<Symbol>,
    pub commands: Vec<Command>,
}

impl Problem {
    pub fn apply(&self, symbol: SymbolId, arguments: Vec<Term>) -> Term {
        Term { head: Head::Symbol(symbol), sort: self.symbols[symbol].range, arguments }
    }

    /// The biggest typing of a symbol, which carries its name and laws.
    pub fn main_typing(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[self.symbols[symbol].overloads.unwrap_or(symbol)]
    }

    pub fn with_commands(&self, commands: Vec<Command>) -> Self {
        Self { symbols: self.symbols.clone(), commands }
    }

    pub fn checks(&self) -> usize {
        self.commands.iter().filter(|command| matches!(command, Command::Check(_))).count()
    }

    pub fn mentions(&self, test: impl Fn(&Term) -> bool) -> bool {
        self.commands.iter().flat_map(Command::terms).any(|term| term.any(&test))
    }

    /// The symbols that must be declared, in order.
    pub fn used_symbols(&self) -> Vec<SymbolId> {
        let mut is_used: Vec<_> =
            (0..self.symbols.len()).map(|id| self.mentions(|term| term.head == Head::Symbol(id))).collect();
        for (id, symbol) in self.symbols.iter().enumerate().rev() {
            for needed in symbol.overloads.into_iter().chain(symbol.laws.unit) {
                is_used[needed] |= is_used[id];
            }
        }
        (0..is_used.len()).filter(|&id| is_used[id]).collect()
    }

    /// The sorts that must be declared, among others.
    pub fn used_sorts(&self) -> Vec<Sort> {
        let symbols = self.used_symbols().into_iter().map(|id| &self.symbols[id]);
        let mut sorts = Vec::from_iter(symbols.flat_map(|it| it.domain.iter().copied().chain([it.range])));
        let mut terms = Vec::from_iter(self.commands.iter().flat_map(Command::terms));
        while let Some(term) = terms.pop() {
            let sort = if let Head::Binder(_, _, sort) = term.head { sort } else { term.sort };
            sorts.extend((!sorts.contains(&sort)).then_some(sort));
            terms.extend(&term.arguments);
        }
        Sort::with_parts(&sorts)
    }

    /// Whether acx promises a definite answer to every check.
    pub fn is_decided(&self) -> bool {
        let is_decided = |&id: &SymbolId| {
            let Symbol { laws, range, .. } = self.symbols[id];
            if laws.associative {
                laws.commutative && !range.is_finite()
            } else {
                !laws.idempotent && laws.unit.is_none()
            }
        };
        // Two constant arrays can be made equal by stores only if their index sort is finite.
        let may_bound_a_sort = |term: &Term| {
            term.head == Head::Builtin("const")
                && matches!(term.sort, Sort::Array(index, _) if index.kind() == Sort::Thing)
        };
        !self.mentions(|term| {
            matches!(term.head, Head::Binder(..)) || term.is_non_linear() || may_bound_a_sort(term)
        }) && !self.used_sorts().iter().any(|sort| matches!(sort, Sort::Bits | Sort::Text))
            && self.used_symbols().iter().all(is_decided)
    }

    /// For each check, a problem without scopes that asserts what is in force there.
    pub fn each_check(&self) -> Vec<Self> {
        let (mut assertions, mut scopes, mut problems) = (vec![], vec![], vec![]);
        for command in &self.commands {
            match command {
                Command::Assert(_) => assertions.push(command.clone()),
                Command::Push => scopes.push(assertions.len()),
                Command::Pop => assertions.truncate(scopes.pop().unwrap_or(usize::MAX)),
                Command::Check(assumptions) => {
                    let assumed = assumptions.iter().cloned().map(Command::Assert);
                    let commands = assertions.iter().cloned().chain(assumed).chain([Command::Check(vec![])]);
                    problems.push(self.with_commands(commands.collect()));
                }
            }
        }
        problems
    }
}
