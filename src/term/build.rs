//! Builds terms, with the four simplifications that the checker also makes.
//!
//! The caller has checked the sorts.

use super::{Op, Rational, SortId, SymbolId, TermId, Terms};

impl Terms {
    pub fn make(&mut self, op: Op, sort: SortId, arguments: &[TermId]) -> TermId {
        match (op, arguments) {
            (Op::Not, &[inner]) if self.op(inner) == Op::Not => self.arguments(inner)[0],
            (Op::Equal, &[left, right]) => self.intern(op, sort, &[left.min(right), left.max(right)]),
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
        quantifier
    }

    /// The same head on other arguments.
    pub fn rebuild(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        match self.op(term) {
            Op::Forall(_) => self.forall(self.variables(term).to_vec(), arguments[0]),
            op => self.make(op, self.sort(term), arguments),
        }
    }

    fn fold(&self, op: Op, arguments: &[TermId]) -> Option<Rational> {
        let numbers: Vec<&Rational> =
            arguments.iter().map(|&term| self.as_number(term)).collect::<Option<_>>()?;
        let (&first, rest) = numbers.split_first()?;
        if op == Op::Minus && rest.is_empty() {
            return Some(-first);
        }
        rest.iter().try_fold(first.clone(), |total, &next| match op {
            Op::Plus => Some(&total + next),
            Op::Minus => Some(&total - next),
            Op::Times => Some(&total * next),
            _ => (!next.is_zero()).then(|| &total / next),
        })
    }
}
