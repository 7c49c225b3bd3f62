//! A short notation for certificates, which maps one to one onto the format.
//!
//! Terms use the format's heads: `iff`, `(forall (U U) body)`, `?0:U` for a variable, `(witness 0 q)`,
//! `(name @k t)`, `<:Bool` for a standard symbol and its range, and `(make P 0 ...)`, `(select-field P 0 1 t)`
//! and `(test P 0 t)` for datatypes. `f'` is the second declaration of `f`. `1/2` is a `Real`.
//! `(standard store (Array U U) ...)` is for a range that is no single word.
//! `@operator|0|1:U` has the indices 0 and 1, and `Bits4` is `(_ BitVec 4)`.
//! A premise is a step's number, with `~` in front if it is read from right to left.

use std::fmt;

use acx_check::format::*;
use acx_check::{Verified, verify};

#[derive(Clone, PartialEq)]
pub enum Tree {
    Word(String),
    List(Vec<Tree>),
}

pub fn parse(text: &str) -> Vec<Tree> {
    let mut open = vec![Vec::new()];
    for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let tree = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Tree::List(open.pop().unwrap()),
            word => Tree::Word(word.into()),
        };
        open.last_mut().unwrap().push(tree);
    }
    assert_eq!(open.len(), 1, "unbalanced: {text}");
    open.remove(0)
}

impl Tree {
    pub fn word(&self) -> &str {
        match self {
            Self::Word(word) => word,
            Self::List(items) => items[0].word(),
        }
    }

    pub fn items(&self) -> &[Tree] {
        match self {
            Self::Word(_) => &[],
            Self::List(items) => items,
        }
    }

    /// The items after the first.
    pub fn rest(&self) -> &[Tree] {
        self.items().get(1..).unwrap_or_default()
    }

    pub fn number<T: std::str::FromStr<Err: fmt::Debug>>(&self) -> T {
        self.word().parse().unwrap()
    }

    pub fn premise(&self) -> Premise {
        match self.word().strip_prefix('~') {
            Some(step) => 2 * step.parse::<u32>().unwrap() + 1,
            None => 2 * self.number::<u32>(),
        }
    }
}

pub fn number(text: &str) -> Number {
    let bytes = |part: &str| part.parse::<i128>().unwrap().to_le_bytes().to_vec();
    match (text.trim_end_matches(".0").parse(), text.split_once('/')) {
        (Ok(small), _) => Number::Small(small),
        (_, Some((above, below))) => Number::Fraction { numerator: bytes(above), denominator: bytes(below) },
        _ => Number::Fraction { numerator: bytes(text), denominator: vec![1] },
    }
}

pub fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> u32 {
    let found = list.iter().position(|other| *other == item);
    found.unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    }) as u32
}

pub struct Writer {
    declarations: Vec<Tree>,
    pub language: Language,
    term_count: TermId,
}

impl Writer {
    pub fn new(declarations: &str) -> Self {
        Self { declarations: parse(declarations), language: Language::default(), term_count: 0 }
    }

    pub fn sort(&mut self, sort: &Tree) -> SortId {
        let sort = match sort.rest() {
            [name, width] if sort.word() == "_" => {
                Sort { name: name.word().into(), indices: vec![width.number()], arguments: Vec::new() }
            }
            [] if sort.word() == "Bits4" => {
                Sort { name: "BitVec".into(), indices: vec![4], arguments: Vec::new() }
            }
            arguments => {
                Sort { name: sort.word().into(), indices: Vec::new(), arguments: self.sorts(arguments) }
            }
        };
        place(&mut self.language.sorts, sort)
    }

    fn sorts(&mut self, sorts: &[Tree]) -> Vec<SortId> {
        sorts.iter().map(|sort| self.sort(sort)).collect()
    }

    fn function(&mut self, word: &str) -> Head {
        let name = word.trim_end_matches('\'');
        let declares = |command: &&Tree| {
            matches!(command.word(), "declare-fun" | "declare-const" | "define-fun-rec")
                && command.rest()[0].word() == name
        };
        let found = self.declarations.iter().filter(declares).nth(word.len() - name.len());
        let (domain, range) = match found.unwrap_or_else(|| panic!("{word} is not declared")).rest() {
            [_, range] => (Vec::new(), range.clone()),
            [_, domain, range, ..] => (domain.items().to_vec(), range.clone()),
            _ => unreachable!(),
        };
        Head::Function { name: name.into(), domain: self.sorts(&domain), range: self.sort(&range) }
    }

    pub fn head(&mut self, word: &str) -> HeadId {
        let head = match word {
            "true" => Head::True,
            "false" => Head::False,
            "not" => Head::Not,
            "and" => Head::And,
            "or" => Head::Or,
            "iff" => Head::Iff,
            "=" => Head::Equal,
            "distinct" => Head::Distinct,
            "ite" => Head::Ite,
            "+" => Head::Plus,
            "-" => Head::Minus,
            "*" => Head::Times,
            "/" => Head::Divide,
            "to_real" => Head::ToReal,
            _ if word.parse::<i128>().is_ok() => Head::Int(number(word)),
            _ if word.ends_with(|last: char| last.is_ascii_digit()) && word.contains(['/', '.']) => {
                Head::Real(number(word))
            }
            _ => match word.split_once(':') {
                None => self.function(word),
                Some((name, sort)) => {
                    let sort = self.sort(&Tree::Word(sort.into()));
                    match name.strip_prefix('?') {
                        Some(index) => Head::Variable { index: index.parse().unwrap(), sort },
                        None => {
                            let (name, indices) =
                                name.split_at(name.find('|').map_or(name.len(), |bar| bar + 1));
                            let indices =
                                indices.split_terminator('|').map(|index| index.parse().unwrap()).collect();
                            Head::Standard { name: name.into(), indices, range: sort }
                        }
                    }
                }
            },
        };
        place(&mut self.language.heads, head)
    }

    fn standard(&mut self, name: &Tree, range: &Tree) -> HeadId {
        let head = Head::Standard { name: name.word().into(), indices: Vec::new(), range: self.sort(range) };
        place(&mut self.language.heads, head)
    }

    pub fn term(&mut self, term: &Tree) -> TermId {
        let (head, arguments) = match (term.word(), term.rest()) {
            ("forall", [sorts, rest @ ..]) => {
                (Some(Head::Forall { variables: self.sorts(sorts.items()) }), rest)
            }
            ("witness", [variable, rest @ ..]) => (Some(Head::Witness { variable: variable.number() }), rest),
            ("name", [name, rest @ ..]) => (Some(Head::Name { name: name.word().into() }), rest),
            ("make", [sort, index, rest @ ..]) => {
                (Some(Head::Constructor { datatype: self.sort(sort), constructor: index.number() }), rest)
            }
            ("select-field", [sort, index, field, rest @ ..]) => {
                let datatype = self.sort(sort);
                (Some(Head::Selector { datatype, constructor: index.number(), field: field.number() }), rest)
            }
            ("standard", [name, range, rest @ ..]) => {
                let head = self.standard(name, range);
                (Some(self.language.heads[head as usize].clone()), rest)
            }
            ("test", [sort, index, rest @ ..]) => {
                (Some(Head::Tester { datatype: self.sort(sort), constructor: index.number() }), rest)
            }
            (_, rest) => (None, rest),
        };
        let head = match head {
            Some(head) => place(&mut self.language.heads, head),
            None => self.head(term.word()),
        };
        let arguments = self.terms(arguments);
        let found = self.language.terms().position(|term| term == (head, &arguments));
        found.map_or_else(|| self.apply(head, arguments), |place| place as TermId)
    }

    /// Lists a term without looking for it first.
    pub fn apply(&mut self, head: HeadId, arguments: Vec<TermId>) -> TermId {
        self.language.push_term(head, arguments.into_iter());
        self.term_count += 1;
        self.term_count - 1
    }

    pub fn terms(&mut self, terms: &[Tree]) -> Vec<TermId> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn literal(&mut self, literal: &Tree) -> Literal {
        match (literal.word(), literal.rest()) {
            ("not", [term]) => 2 * self.term(term) + 1,
            _ => 2 * self.term(literal),
        }
    }

    fn step(&mut self, step: &Tree) -> Step {
        let rewrites = |list: &Tree| {
            let rewrite = |item: &Tree| match item.rest() {
                [offset, times] => {
                    Rewrite { rule: item.premise(), offset: offset.number(), times: times.number() }
                }
                _ => Rewrite { rule: item.premise(), offset: 0, times: 1 },
            };
            list.items().iter().map(rewrite).collect()
        };
        match (step.word(), step.rest()) {
            ("assert", [term]) => Step::Assert { term: self.term(term) },
            ("clausify", [gate, case]) => Step::Clausify { gate: self.literal(gate), case: case.number() },
            ("branch", [ite, condition]) => {
                Step::Branch { ite: self.term(ite), condition: condition.number() }
            }
            ("resolve", [clause, hints @ ..]) => Step::Resolve {
                clause: clause.items().iter().map(|literal| self.literal(literal)).collect(),
                hints: hints.iter().map(Tree::number).collect(),
            },
            ("instantiate", [quantifier, terms @ ..]) => {
                Step::Instantiate { quantifier: self.term(quantifier), terms: self.terms(terms) }
            }
            ("skolemize", [quantifier]) => Step::Skolemize { quantifier: self.term(quantifier) },
            ("conclude", [equation]) => Step::Conclude { equation: equation.premise() },
            ("bottom", [equation]) => Step::Bottom { equation: equation.premise() },
            ("suppose", [left, right]) => Step::Suppose { left: self.term(left), right: self.term(right) },
            ("given", [left, right, unit]) => {
                Step::Given { left: self.term(left), right: self.term(right), unit: unit.number() }
            }
            ("transitivity", chain) => {
                Step::Transitivity { chain: chain.iter().map(Tree::premise).collect() }
            }
            ("congruence", [left, right, arguments @ ..]) => Step::Congruence {
                left: self.term(left),
                right: self.term(right),
                arguments: arguments
                    .iter()
                    .map(|item| (item.word() != "_").then(|| item.premise()))
                    .collect(),
            },
            ("canonize", [theory, left, right, from @ ..]) => Step::Canonize {
                left: self.term(left),
                right: self.term(right),
                theory: match theory.word() {
                    "identity" => Theory::Identity,
                    "arithmetic" => Theory::Arithmetic,
                    "records" => Theory::Records,
                    "standard" => {
                        let [name, range] = theory.rest() else { panic!("a symbol has a name and a range") };
                        Theory::Laws { symbol: self.standard(name, range) }
                    }
                    symbol => Theory::Laws { symbol: self.head(symbol) },
                },
                from: from.first().map(Tree::premise),
            },
            ("solve", pairs) => Step::Solve {
                combination: pairs
                    .iter()
                    .map(|pair| (pair.premise(), number(pair.rest()[0].word())))
                    .collect(),
            },
            ("ac-match", [symbol, equation, left, right]) => Step::AcMatch {
                symbol: self.head(symbol.word()),
                equation: equation.premise(),
                left: rewrites(left),
                right: rewrites(right),
            },
            ("critical-pair", [symbol, first, second, offset]) => Step::CriticalPair {
                symbol: self.head(symbol.word()),
                first: first.premise(),
                second: second.premise(),
                offset: offset.number(),
            },
            ("symmetry", [term, constants @ ..]) => {
                Step::Symmetry { term: self.term(term), constants: self.terms(constants) }
            }
            ("farkas", [literals, equations @ ..]) => {
                let multiple = |pair: &Tree| number(pair.items()[1].word());
                Step::Farkas {
                    literals: literals
                        .items()
                        .iter()
                        .map(|pair| (self.literal(&pair.items()[0]), multiple(pair)))
                        .collect(),
                    equations: equations.iter().map(|pair| (pair.premise(), multiple(pair))).collect(),
                }
            }
            ("axiom", [name, sorts, terms @ ..]) => Step::Axiom {
                name: name.word().into(),
                sorts: self.sorts(sorts.items()),
                terms: self.terms(terms),
            },
            ("polynomial", [left, right, multiples @ ..]) => Step::Polynomial {
                left: self.term(left),
                right: self.term(right),
                multiples: multiples
                    .iter()
                    .map(|pair| (pair.premise(), self.term(&pair.items()[1])))
                    .collect(),
            },
            ("operator", [application, guard, body]) => Step::Operator {
                application: self.term(application),
                guard: self.term(guard),
                body: self.term(body),
            },
            ("datatype", [schema, term]) => Step::Datatype {
                schema: match schema.word() {
                    "selector" => Schema::Selector,
                    "tester" => Schema::Tester,
                    "cases" => Schema::Cases,
                    _ => Schema::Expansion,
                },
                term: self.term(term),
            },
            ("cycle", chain) => Step::Cycle { chain: chain.iter().map(Tree::premise).collect() },
            ("extension", [name]) => Step::Extension { name: self.term(name) },
            (other, _) => panic!("{other} is no step, or has other fields"),
        }
    }

    pub fn steps(&mut self, text: &str) -> Vec<Step> {
        parse(text).iter().map(|step| self.step(step)).collect()
    }
}

/// The declarations that most tests share.
pub const SIGNATURE: &str = "
    (declare-sort U 0) (declare-sort V 0)
    (declare-datatype P ((mk (fst U) (snd U))))
    (declare-datatype L ((nil) (cons (hd U) (tl L))))
    (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U) (declare-const e U)
    (declare-const v V) (declare-const pair P) (declare-const list L)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-const y Real)
    (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (Int) Int) (declare-fun is (U) Bool)";

/// Symbols with laws, to go with `SIGNATURE`.
pub const OPERATORS: &str = "
    (declare-fun u (U U) U :ac) (declare-fun w (U U) U :assoc) (declare-fun m (U U) U :comm)
    (declare-fun set (U U) U :ac :idem :unit e)";

pub fn bytes(problem: &str, claims: Vec<Claim>) -> Vec<u8> {
    Certificate { problem: problem.into(), claims }.to_bytes()
}

/// The result for the problem's last check.
pub fn outcome(problem: &str, claim: Claim) -> Result<Verified, String> {
    let mut claims = vec![claim];
    let mut results = verify(&bytes(problem, claims.clone()), None);
    if let Err(acx_check::Error::ClaimCount { checks, .. }) = results {
        claims.resize(checks, claims[0].clone());
        results = verify(&bytes(problem, claims), None);
    }
    results.map_err(|error| error.to_string())?.pop().unwrap().map_err(|rejection| rejection.to_string())
}

pub fn unsat(declarations: &str, steps: &str) -> Claim {
    let mut writer = Writer::new(declarations);
    Claim::Unsat(Derivation { steps: writer.steps(steps), language: writer.language })
}

#[track_caller]
pub fn assert_rejected(outcome: Result<Verified, String>, reason: &str) {
    match outcome {
        Ok(verified) => panic!("verified as {verified}, but expected: {reason}"),
        Err(message) => {
            assert!(message.contains(reason), "rejected with `{message}`, but expected: {reason}")
        }
    }
}

pub const NOT_EMPTY: &str = "the last step does not yield the empty clause";

/// A problem on which to try steps.
pub struct Problem(pub String);

impl Problem {
    /// The shared declarations and then `commands`.
    pub fn with(commands: &str) -> Self {
        Self(format!("{SIGNATURE} {OPERATORS} {commands}"))
    }

    pub fn replay(&self, steps: &str) -> Result<Verified, String> {
        outcome(&self.0, unsat(&self.0, steps))
    }

    #[track_caller]
    pub fn is_refuted_by(&self, steps: &str) {
        assert_eq!(self.replay(steps), Ok(Verified::Unsat), "{steps}");
    }

    /// Every step holds, and the problem is not refuted.
    #[track_caller]
    pub fn accepts(&self, steps: &str) {
        assert_eq!(self.replay(steps), Err(NOT_EMPTY.into()), "{steps}");
    }

    /// The last step, and no earlier one, fails for this reason.
    #[track_caller]
    pub fn rejects(&self, steps: &str, reason: &str) {
        assert_rejected(self.replay(steps), &format!("step {}: ", parse(steps).len() - 1));
        assert_rejected(self.replay(steps), reason);
    }

    /// The last step yields a clause of exactly these literals.
    #[track_caller]
    pub fn yields(&self, steps: &str, clause: &[&str]) {
        let last = parse(steps).len() - 1;
        self.accepts(&format!("{steps} (resolve ({}) {last})", clause.join(" ")));
        for dropped in 0..clause.len() {
            let rest = [&clause[..dropped], &clause[dropped + 1..]].concat().join(" ");
            self.rejects(&format!("{steps} (resolve ({rest}) {last})"), "no conflict");
        }
    }
}
