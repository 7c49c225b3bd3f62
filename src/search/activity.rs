//! Which variable to decide next: the one most active in recent conflicts, with its last value.

use super::ids::{Literal, Variable};

const DECAY: f64 = 0.95;
const OUTSIDE: u32 = u32::MAX;

#[derive(Debug)]
pub struct Activity {
    scores: Vec<f64>,
    /// False at first: a disequation costs completion nothing.
    phases: Vec<bool>,
    increment: f64,
    /// A binary heap by score, holding at least every variable without a value.
    heap: Vec<Variable>,
    places: Vec<u32>,
}

impl Default for Activity {
    fn default() -> Self {
        Self { scores: vec![], phases: vec![], increment: 1.0, heap: vec![], places: vec![] }
    }
}

impl Activity {
    pub fn add_variable(&mut self, variable: Variable) {
        self.scores.push(0.0);
        self.phases.push(false);
        self.places.push(OUTSIDE);
        self.release(Literal::new(variable, true));
    }

    /// Takes back a literal that has lost its value.
    #[inline]
    pub fn release(&mut self, literal: Literal) {
        self.phases[literal.variable().index()] = !literal.is_negated();
        self.insert(literal.variable());
    }

    #[inline]
    pub fn insert(&mut self, variable: Variable) {
        if self.places[variable.index()] == OUTSIDE {
            self.heap.push(variable);
            self.sift_up(variable, self.heap.len() - 1);
        }
    }

    pub fn forget_phases(&mut self) {
        self.phases.fill(false);
    }

    #[inline]
    pub fn bump(&mut self, variable: Variable) {
        self.scores[variable.index()] += self.increment;
        let place = self.places[variable.index()];
        if place != OUTSIDE {
            self.sift_up(variable, place as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            self.scores.iter_mut().for_each(|score| *score *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Literal> {
        let (best, last) = (*self.heap.first()?, self.heap.pop()?);
        if best != last {
            self.sift_down(last);
        }
        self.places[best.index()] = OUTSIDE;
        Some(Literal::new(best, !self.phases[best.index()]))
    }

    /// Ties go to the older variable, so that the first descent follows the input.
    #[inline]
    fn is_before(&self, first: Variable, second: Variable) -> bool {
        let (first_score, second_score) = (self.scores[first.index()], self.scores[second.index()]);
        first_score > second_score || (first_score == second_score && first < second)
    }

    #[inline]
    fn put(&mut self, variable: Variable, place: usize) {
        self.heap[place] = variable;
        self.places[variable.index()] = place as u32;
    }

    #[inline]
    fn sift_up(&mut self, variable: Variable, mut place: usize) {
        while place > 0 && self.is_before(variable, self.heap[(place - 1) / 2]) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    #[inline]
    fn sift_down(&mut self, variable: Variable) {
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let is_right =
                self.heap.get(left + 1).is_some_and(|&right| self.is_before(right, self.heap[left]));
            let child = left + usize::from(is_right);
            if !self.is_before(self.heap[child], variable) {
                break;
            }
            self.put(self.heap[child], place);
            place = child;
        }
        self.put(variable, place);
    }
}
