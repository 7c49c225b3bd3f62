//! Builds terms, with the four simplifications that the checker also makes.
//!
//! The caller has checked the sorts.

use super::{Op, Rational, SortId, SymbolId, TermId, Terms};

pub(super) const MOST_BITS: u64 = 4_000_000;
/// Lower, since reducing a fraction takes quadratic time.
pub(super) const MOST_FRACTION_BITS: u64 = 700_000;

impl Terms {
    pub fn make(&mut self, op: Op, sort: SortId, arguments: &[TermId]) -> TermId {
        match (op, arguments) {
            (Op::Not, &[inner]) if self.op(inner) == Op::Not => self.arguments(inner)[0],
            (Op::Equal, &[left, right]) => self.intern_equality(left, right),
            (Op::Plus | Op::Minus | Op::Times | Op::Divide | Op::ToReal, _) => match self.fold(op, arguments)
            {
                Some(value) => self.number(value, sort),
                None => self.intern(op, sort, arguments),
            },
            _ => self.intern(op, sort, arguments),
        }
    }

    #[inline]
    pub fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        self.intern(Op::Apply(symbol), self.signature.symbol(symbol).typings[0].range, arguments)
    }

    pub fn not(&mut self, term: TermId) -> TermId {
        self.make(Op::Not, SortId::BOOL, &[term])
    }

    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        let op = if self.sort(left) == SortId::BOOL { Op::Iff } else { Op::Equal };
        self.make(op, SortId::BOOL, &[left, right])
    }

    pub fn forall(&mut self, mut variables: Vec<SortId>, body: TermId) -> TermId {
        let mut inner = body;
        if let Op::Forall(_) = self.op(body) {
            variables.extend(self.variables(body));
            inner = self.arguments(body)[0];
        }
        let op = self.binder(variables);
        let quantifier = self.intern(op, SortId::BOOL, &[inner]);
        if let Some(patterns) = self.patterns.get(&body).filter(|_| inner != body).cloned() {
            self.patterns.insert(quantifier, patterns);
        }
        if inner != body {
            self.inherit_attributes(body, quantifier);
        }
        quantifier
    }

    /// Gives a quantifier the weight and the name of the one that it is made from.
    fn inherit_attributes(&mut self, original: TermId, image: TermId) {
        if let Some(&weight) = self.weights.get(&original) {
            self.weights.entry(image).or_insert(weight);
        }
        if let Some(qid) = self.qids.get(&original).cloned() {
            self.qids.entry(image).or_insert(qid);
        }
    }

    /// The same head on other arguments.
    pub fn rebuild(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        match self.op(term) {
            Op::Forall(_) => {
                let image = self.forall(self.variables(term).to_vec(), arguments[0]);
                self.inherit_attributes(term, image);
                image
            }
            Op::Equal if self.sides_as_written(term) != self.arguments(term) => {
                self.intern_equality(arguments[1], arguments[0])
            }
            op => self.make(op, self.sort(term), arguments),
        }
    }

    /// Keeps the patterns that mention no variable from outside but those that the quantifier has too:
    /// substitution would not reach any other.
    pub fn set_patterns(&mut self, quantifier: TermId, mut patterns: Vec<Vec<TermId>>) {
        let reach = self.variables(quantifier).len() as u32 + self.free_variables(quantifier);
        let is_within = |&part: &TermId| {
            self.free_variables(part) <= reach && (self.has_local(quantifier) || !self.has_local(part))
        };
        patterns.retain(|pattern| pattern.iter().all(is_within));
        if !patterns.is_empty() {
            self.patterns.insert(quantifier, patterns);
        }
    }

    /// The limit, if any, that has left a term of numbers unfolded since the last call.
    pub fn take_number_overflow(&mut self) -> Option<&'static str> {
        self.number_overflow.take()
    }

    fn fold(&mut self, op: Op, arguments: &[TermId]) -> Option<Rational> {
        let (&first, rest) = arguments.split_first()?;
        if !arguments.iter().all(|&argument| matches!(self.op(argument), Op::Number(_))) {
            return None;
        }
        let mut total = self.as_number(first)?.clone();
        if op == Op::Minus && rest.is_empty() {
            total = -&total;
        }
        for &argument in rest {
            let next = self.as_number(argument)?;
            if let Some(limit) = exceeded_limit(op, &total, next) {
                self.number_overflow = Some(limit);
                return None;
            }
            total = match op {
                Op::Plus => &total + next,
                Op::Minus => &total - next,
                Op::Times => &total * next,
                _ => (!next.is_zero()).then(|| &total / next)?,
            };
        }
        if total.bits() > 1 << 10 {
            self.computed_bits += total.bits();
            if self.computed_bits > 1 << 31 {
                self.number_overflow = Some("256 MiB for all computed numbers");
                return None;
            }
        }
        Some(total)
    }
}

fn exceeded_limit(op: Op, left: &Rational, right: &Rational) -> Option<&'static str> {
    let sum = left.bits() + right.bits();
    if op == Op::Divide || !left.is_integer() || !right.is_integer() {
        return (sum > MOST_FRACTION_BITS).then_some("700000 bits in a computed fraction");
    }
    let bits = if op == Op::Times { sum } else { left.bits().max(right.bits()) };
    (bits > MOST_BITS).then_some("4000000 bits in a computed number")
}
