//! The equations that the search decides on: which of them the classes make true or false.

use std::collections::hash_map::Entry;

use super::{Clash, Closure, Node, Undo};
use crate::id::id;
use crate::proof::{Chain, Fact, Log, Premise, Record};

id!(AtomId);

/// Past this many atoms on both classes, a disequality is not worth spreading.
const LONGEST_SCAN: usize = 200;

/// `left = right`. A Boolean node is the atom `node = true`, and when false is merged with `false`.
#[derive(Clone, Debug)]
pub(super) struct Atom {
    left: Node,
    right: Node,
    pub value: Option<bool>,
    /// The height of the trail when it got its value.
    time: usize,
    /// What the search calls the atom. The atom's negation has the lowest bit flipped.
    hypothesis: u32,
    /// The `Suppose` for each value, once it is made.
    supposed: [Option<Premise>; 2],
    /// If the classes made this atom false: the false atom between them, and whether it runs the other way.
    /// It is the atom itself if their roots are values.
    witness: (AtomId, bool),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    atom: AtomId,
    other: Node,
}

impl Closure {
    pub fn add_atom(&mut self, left: Node, right: Node, hypothesis: u32) -> AtomId {
        let atom = AtomId::at(self.atoms.len());
        self.atoms.push(Atom {
            left,
            right,
            value: None,
            time: 0,
            hypothesis,
            supposed: [None; 2],
            witness: (atom, false),
        });
        if right != Node::TRUE {
            self.equations.insert((left.min(right), left.max(right)), atom);
        }
        self.attach_atom(atom);
        atom
    }

    /// Makes an atom without a value known to the classes of its sides.
    pub fn attach_atom(&mut self, atom: AtomId) {
        let Atom { left, right, .. } = self.atoms[atom.index()];
        let (left_root, right_root) = (self.root(left), self.root(right));
        self.watch(left_root, Watch { atom, other: right });
        if right != Node::TRUE {
            self.watch(right_root, Watch { atom, other: left });
        }
        self.evaluate(atom, left_root, right_root);
        // Inferences have used the equation before it was an atom, so it must not stand in their explanations.
        if left_root == right_root {
            self.atoms[atom.index()].time = 0;
        }
    }

    fn watch(&mut self, root: Node, watch: Watch) {
        self.classes[root.index()].watches.push(watch);
        self.remember(Undo::Watch(root));
    }

    #[inline]
    pub fn hypothesis(&self, atom: AtomId, value: bool) -> u32 {
        self.atoms[atom.index()].hypothesis ^ u32::from(!value)
    }

    /// Whether a merge of this class could make a congruence, or settle an atom.
    pub fn is_observed(&self, node: Node) -> bool {
        let (root, class) = (self.root(node), &self.classes[self.root(node).index()]);
        !class.parents.is_empty() || class.watches.iter().any(|watch| self.root(watch.other) != root)
    }

    /// Whether a false atom has a side in this class.
    pub fn has_disequality(&self, node: Node) -> bool {
        let watches = &self.classes[self.root(node).index()].watches;
        watches.iter().any(|watch| self.atoms[watch.atom.index()].value == Some(false))
    }

    /// Whether a false atom lies between the two classes.
    pub fn are_apart(&self, first: Node, second: Node) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        let key = (first.min(second), first.max(second));
        (first != second && self.are_values(first, second)) || self.apart.contains_key(&key)
    }

    /// Takes the search's value for an atom. At the base level, `unit` is the clause that says so.
    #[inline]
    pub fn assume(&mut self, log: &mut Log, id: AtomId, value: bool, unit: Option<Fact>) {
        let Atom { left, right, value: known, .. } = self.atoms[id.index()];
        // An opposite value waits in `implied`, where the search will find the conflict.
        if known.is_some() {
            return;
        }
        self.set_value(id, value);
        if !value && right != Node::TRUE {
            return self.keep_apart(id, self.root(left), self.root(right));
        }
        let right = if value { right } else { Node::FALSE };
        let why = match unit {
            Some(unit) => {
                log.equation(Record::Given { left: self.term(left), right: self.term(right), unit })
            }
            None => self.suppose(log, id, value),
        };
        self.merge(left, right, why);
    }

    #[inline]
    fn suppose(&mut self, log: &mut Log, id: AtomId, value: bool) -> Premise {
        let atom = &self.atoms[id.index()];
        if let Some(known) = atom.supposed[usize::from(value)] {
            return known;
        }
        let (left, right) = (self.term(atom.left), self.term(if value { atom.right } else { Node::FALSE }));
        let supposed = log.equation(Record::Suppose { left, right, hypothesis: self.hypothesis(id, value) });
        log.pin(supposed.fact());
        self.atoms[id.index()].supposed[usize::from(value)] = Some(supposed);
        supposed
    }

    /// The equation between two nodes as an atom of its own, if that was true before `time`.
    /// An atom of the base level is never supposed: what follows from the base alone may be kept there.
    #[inline]
    pub(super) fn shortcut(&mut self, log: &mut Log, from: Node, to: Node, time: usize) -> Option<Premise> {
        let &id = self.equations.get(&(from.min(to), from.max(to)))?;
        let atom = &self.atoms[id.index()];
        let is_reversed = atom.left != from;
        (atom.value == Some(true) && (1..time).contains(&atom.time))
            .then(|| self.suppose(log, id, true).reversed_if(is_reversed))
    }

    #[inline]
    fn set_value(&mut self, atom: AtomId, value: bool) {
        self.atoms[atom.index()].value = Some(value);
        self.atoms[atom.index()].time = self.trail.len();
        self.remember(Undo::Value(atom));
    }

    #[inline]
    fn imply(&mut self, atom: AtomId, value: bool) {
        self.set_value(atom, value);
        self.implied.push((atom, value));
    }

    #[inline]
    fn refute(&mut self, atom: AtomId, witness: AtomId) {
        let [left, right] =
            [self.atoms[atom.index()].left, self.atoms[atom.index()].right].map(|side| self.root(side));
        let is_reversed = left != self.root(self.atoms[witness.index()].left);
        // The next atom between these classes is likely to lie nearer to this one, as along nested `ite`s.
        if self.levels.is_empty() {
            self.apart.insert((left.min(right), left.max(right)), atom);
        }
        self.atoms[atom.index()].witness = (witness, is_reversed);
        self.imply(atom, false);
    }

    /// Looks at an atom without a value, whose sides have these roots.
    #[inline]
    fn evaluate(&mut self, atom: AtomId, first: Node, second: Node) {
        let key = (first.min(second), first.max(second));
        if first == second {
            self.imply(atom, true);
        } else if self.are_values(first, second) {
            self.atoms[atom.index()].witness = (atom, false);
            self.imply(atom, false);
        } else if key.0 != Node::TRUE
            && let Some(&witness) = self.apart.get(&key)
        {
            self.refute(atom, witness);
        }
    }

    fn keep_apart(&mut self, witness: AtomId, first: Node, second: Node) {
        let key = (first.min(second), first.max(second));
        let Entry::Vacant(entry) = self.apart.entry(key) else { return };
        entry.insert(witness);
        self.remember(Undo::Apart(key.0, key.1));
        let length = |root: Node| self.classes[root.index()].watches.len();
        let (scanned, other) =
            if length(first) <= length(second) { (first, second) } else { (second, first) };
        if length(scanned) > LONGEST_SCAN {
            return;
        }
        for place in 0..length(scanned) {
            let watch = self.classes[scanned.index()].watches[place];
            if self.root(watch.other) == other && self.atoms[watch.atom.index()].value.is_none() {
                self.refute(watch.atom, witness);
            }
        }
    }

    #[inline]
    pub(super) fn move_watches(&mut self, absorbed: Node, root: Node) -> Result<(), Clash> {
        for place in 0..self.classes[absorbed.index()].watches.len() {
            let watch = self.classes[absorbed.index()].watches[place];
            let other = self.root(watch.other);
            match self.atoms[watch.atom.index()].value {
                None => self.evaluate(watch.atom, root, other),
                Some(_) if other != root && self.are_values(root, other) => continue,
                // A Boolean atom with a value has its merge made or queued.
                Some(false) if watch.other != Node::TRUE => {
                    if other == root {
                        return Err(Clash::Atom(watch.atom));
                    }
                    self.keep_apart(watch.atom, root, other);
                }
                Some(_) => continue,
            }
            if other != root && root > Node::FALSE && !self.are_values(root, other) {
                self.classes[root.index()].watches.push(watch);
            }
        }
        Ok(())
    }

    /// The clause by which the classes give an atom this value. Its other literals are the negations of
    /// the hypotheses that are appended to `hypotheses`.
    pub fn explain_atom(
        &mut self,
        log: &mut Log,
        id: AtomId,
        value: bool,
        hypotheses: &mut Vec<u32>,
    ) -> Fact {
        let Atom { left, right, witness: (witness, is_reversed), .. } = self.atoms[id.index()];
        let mut chain = Chain::new();
        // The explanation may name only atoms that had their value first. A clash comes after all of them.
        let atom = &self.atoms[id.index()];
        let time = if atom.value == Some(value) { atom.time } else { self.trail.len() };
        // Every atom of the base level is explained, but few explanations are ever read.
        let connect = |closure: &mut Self, log: &mut Log, from, to, chain: &mut Chain| match closure.level() {
            0 => chain.extend(closure.equality(log, from, to)),
            _ => closure.extend_chain(log, from, to, time, chain),
        };
        let start = hypotheses.len();
        let is_by_witness = !value && right != Node::TRUE;
        let is_by_values = is_by_witness && witness == id;
        if is_by_witness {
            let Atom { left: from, right: to, .. } = self.atoms[witness.index()];
            let (from, to) = if is_by_values { (self.root(left), self.root(right)) } else { (from, to) };
            let (near, far) = if is_reversed { (right, left) } else { (left, right) };
            connect(self, log, from, near, &mut chain);
            chain.push(self.suppose(log, id, true).reversed_if(is_reversed));
            connect(self, log, far, to, &mut chain);
        } else {
            connect(self, log, left, if value { right } else { Node::FALSE }, &mut chain);
        }
        let equation = match chain[..] {
            [] => log.identity(self.term(left)),
            [only] => only,
            _ => log.equation(Record::Transitivity(chain)),
        };
        self.collect_hypotheses(log, equation, hypotheses);
        if is_by_witness {
            let supposed = self.hypothesis(id, true);
            if let Some(place) = hypotheses[start..].iter().position(|&hypothesis| hypothesis == supposed) {
                if is_by_values {
                    hypotheses.swap_remove(start + place);
                } else {
                    hypotheses[start + place] = self.hypothesis(witness, false);
                }
            }
        }
        log.add(if is_by_values { Record::Bottom(equation) } else { Record::Conclude(equation) })
    }
}
