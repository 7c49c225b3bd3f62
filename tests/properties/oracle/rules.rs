//! The states and transition rules of section 2.1 of the paper.

use std::collections::{HashMap, VecDeque};

use super::Term;

/// One of the new constants, the set K.
pub type Constant = usize;
/// An index into the D-rules.
pub type Rule = usize;
/// A symbol applied to constants.
type Flat = (char, Vec<Constant>);

/// A state (K, E, R), once Extension and Simplification have reduced E to constants.
#[derive(Default)]
pub struct State {
    pub equations: VecDeque<(Constant, Constant)>,
    /// For each constant, the right side of its C-rule.
    c_rules: Vec<Option<Constant>>,
    /// Deduction leaves a gap.
    d_rules: Vec<Option<(Flat, Constant)>>,
    /// The D-rule for each left side, but for those that wait for Deduction.
    signatures: HashMap<Flat, Rule>,
    /// For each constant, the D-rules with it on their left.
    pub uses: Vec<Vec<Rule>>,
}

impl State {
    pub fn rules(&self) -> std::ops::Range<Rule> {
        0..self.d_rules.len()
    }

    /// (Sim* Ext?)*: reduces a term to a constant.
    pub fn name(&mut self, term: &Term) -> Constant {
        let flat = (term.0, term.1.iter().map(|argument| self.name(argument)).collect());
        match self.signatures.get(&flat).and_then(|&rule| self.d_rules[rule].as_ref()) {
            Some(&(_, right)) => self.simplification(right),
            None => self.extension(flat),
        }
    }

    fn extension(&mut self, flat: Flat) -> Constant {
        let (constant, rule) = (self.c_rules.len(), self.d_rules.len());
        self.c_rules.push(None);
        self.uses.push(vec![]);
        flat.1.iter().for_each(|&argument| self.uses[argument].push(rule));
        self.signatures.insert(flat.clone(), rule);
        self.d_rules.push(Some((flat, constant)));
        constant
    }

    /// Sim* by the C-rules.
    pub fn simplification(&self, mut constant: Constant) -> Constant {
        while let Some(smaller) = self.c_rules[constant] {
            constant = smaller;
        }
        constant
    }

    /// (Sim* Del)*: takes the next equation that is not trivial.
    pub fn next_equation(&mut self) -> Option<(Constant, Constant)> {
        loop {
            let (c, d) = self.equations.pop_front()?;
            let (c, d) = (self.simplification(c), self.simplification(d));
            if c != d {
                return Some((c, d));
            }
        }
    }

    /// Adds c -> d, and returns the D-rules that it collapses.
    pub fn orientation(&mut self, c: Constant, d: Constant) -> Vec<Rule> {
        self.c_rules[c] = Some(d);
        let mut collapsible = std::mem::take(&mut self.uses[c]);
        collapsible.retain(|&rule| self.d_rules[rule].is_some());
        self.uses[d].extend(&collapsible);
        collapsible
    }

    /// Col*: normalises the left side of a D-rule. If that changed it, Deduction must follow.
    pub fn collapse(&mut self, rule: Rule) -> bool {
        let Some((left, right)) = &self.d_rules[rule] else { return false };
        if left.1.iter().all(|&argument| self.c_rules[argument].is_none()) {
            return false;
        }
        self.signatures.remove(left);
        self.d_rules[rule] = Some((self.signature(left), *right));
        true
    }

    /// Com*: normalises the right side of a D-rule.
    pub fn composition(&mut self, rule: Rule) {
        self.d_rules[rule] =
            self.d_rules[rule].take().map(|(left, right)| (left, self.simplification(right)));
    }

    /// Ded?: if another D-rule has this one's left side, this one gives way to an equation.
    pub fn deduction(&mut self, rule: Rule) {
        let Some((left, c)) = &self.d_rules[rule] else { return };
        let other = *self.signatures.entry(left.clone()).or_insert(rule);
        if let Some((_, d)) = self.d_rules[other].as_ref().filter(|_| other != rule) {
            self.equations.push_back((*c, *d));
            self.d_rules[rule] = None;
        }
    }

    /// The Deduction of section 3.3, which compares modulo the C-rules and changes no D-rule.
    pub fn nelson_oppen_deduction(&mut self, first: Rule, second: Rule) {
        let joins = |(&c, &d): (&Constant, &Constant)| self.simplification(c) == self.simplification(d);
        if let (Some((s, c)), Some((t, d))) = (&self.d_rules[first], &self.d_rules[second])
            && (s.0, s.1.len()) == (t.0, t.1.len())
            && s.1.iter().zip(&t.1).all(joins)
            && !joins((c, d))
        {
            self.equations.push_back((*c, *d));
        }
    }

    fn signature(&self, flat: &Flat) -> Flat {
        (flat.0, flat.1.iter().map(|&argument| self.simplification(argument)).collect())
    }
}
