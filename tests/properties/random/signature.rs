//! Random signatures. Each has a few features only, so that its terms meet often.

use quickcheck::Gen;

use super::dice::Dice;
use super::problem::{Laws, Symbol, SymbolId};
use super::sorts::Sort::{self, *};

/// The main sorts of a problem whose equations can be completed.
const PLAIN: [&[Sort]; 12] = [
    &[Thing],
    &[Thing],
    &[Thing],
    &[Int],
    &[Int],
    &[Real],
    &[Thing, Int],
    &[Thing, Real],
    &[Int, Real],
    &[Thing, Left, Right],
    &[Pair],
    &[Int, Pair],
];
const NUMBERS: [&[Sort]; 5] = [&[Int], &[Int], &[Real], &[Int, Real], &[Real, Int]];
const DATATYPES: [&[Sort]; 14] = [
    &[Nest],
    &[Flags, Thing],
    &[Colour],
    &[Colour, Int],
    &[Maybe],
    &[Unit, Maybe],
    &[Chain],
    &[Chain],
    &[Int, Chain],
    &[Tree],
    &[Tree, Left],
    &[Forest],
    &[Rose],
    &[Depot],
];
const ARRAYS: [&[Sort]; 14] = [
    &[Array(&Int, &Int)],
    &[Int, Array(&Int, &Int)],
    &[Array(&Thing, &Thing)],
    &[Array(&Int, &Real)],
    &[Array(&Bool, &Colour)],
    &[Array(&Colour, &Int)],
    &[Array(&Int, &Unit)],
    &[Array(&Int, &Chain)],
    &[Array(&Int, &Bool)],
    &[Array(&Maybe, &Bool)],
    &[Array(&Int, &Array(&Thing, &Int))],
    &[Array(&Array(&Bool, &Bool), &Thing)],
    &[Array(&Left, &Right)],
    &[Array(&Unit, &Thing)],
];
const COLLECTIONS: [&[Sort]; 16] = [
    &[Set(&Int)],
    &[Set(&Int)],
    &[Set(&Thing)],
    &[Set(&Colour)],
    &[Set(&Bool)],
    &[Set(&Set(&Int))],
    &[Set(&Pair)],
    &[Set(&Left)],
    &[Array(&Int, &Set(&Thing))],
    &[Bag(&Int)],
    &[Int, Bag(&Int)],
    &[Bag(&Thing)],
    &[Bag(&Thing)],
    &[Bag(&Bool)],
    &[Bag(&Chain)],
    &[Bag(&Real), Set(&Real)],
];
const WITH_LAWS_ONLY: [&[Sort]; 3] = [&[Bits], &[Bits, Thing], &[Text]];

pub struct Signature {
    /// The sorts of equations. The first one is the most frequent.
    pub sorts: Vec<Sort>,
    pub symbols: Vec<Symbol>,
}

impl Signature {
    /// A plain signature has no Boolean in it, and only laws under which completion stops.
    pub fn random(g: &mut Gen, is_plain: bool) -> Self {
        let family: &[_] = match g.below(100) {
            _ if is_plain => &PLAIN,
            0..25 => &PLAIN,
            25..42 => &NUMBERS,
            42..60 => &DATATYPES,
            60..78 => &ARRAYS,
            78..97 => &COLLECTIONS,
            _ => &WITH_LAWS_ONLY,
        };
        let mut sorts = Sort::with_parts(g.pick(family));
        let mut signature = Self { sorts: sorts.clone(), symbols: vec![] };
        for (position, &sort) in sorts.iter().enumerate() {
            for _ in 0..if position == 0 { g.between(2, 6) } else { g.between(1, 3) } {
                signature.declare("c", vec![], sort);
            }
        }
        if !is_plain {
            for _ in 0..g.between(1, 3) {
                signature.declare("p", vec![], Bool);
            }
            sorts.extend(g.percent(35).then_some(Bool));
        }
        for _ in 0..g.between(0, 3) {
            signature.declare_function(g, &sorts);
        }
        let has_structures = !family.eq(&PLAIN[..]);
        for _ in 0..g.pick(if has_structures { &[0, 0, 1, 1, 2] } else { &[0, 1, 1, 1, 1, 2, 2, 3] }) {
            let sort = if g.percent(if has_structures { 35 } else { 75 }) {
                sorts[0]
            } else {
                g.pick(&sorts).kind()
            };
            if !sort.is_finite() || g.percent(10) {
                signature.declare_operator(g, sort, is_plain);
            }
        }
        signature
    }

    fn declare(&mut self, prefix: &str, domain: Vec<Sort>, range: Sort) -> SymbolId {
        let name = format!("{prefix}{}", self.symbols.len());
        self.symbols.push(Symbol {
            name,
            domain,
            range,
            laws: Laws::default(),
            has_shorthands: false,
            overloads: None,
        });
        self.symbols.len() - 1
    }

    /// A free or commutative function.
    fn declare_function(&mut self, g: &mut Gen, sorts: &[Sort]) {
        let (arity, range) = (g.pick(&[1, 1, 1, 2, 2, 3]), g.pick(sorts));
        let is_commutative = arity > 1 && g.percent(40);
        let domain = if is_commutative {
            vec![g.pick(sorts).kind(); arity]
        } else {
            (0..arity).map(|_| g.pick(sorts)).collect()
        };
        let id = self.declare("f", domain, range);
        self.give_laws(g, id, Laws { commutative: is_commutative, ..Laws::default() });
    }

    fn declare_operator(&mut self, g: &mut Gen, sort: Sort, is_plain: bool) {
        let mut laws = Laws { associative: true, commutative: true, idempotent: g.percent(25), unit: None };
        if g.percent(30) {
            laws.unit = Some(self.declare("e", vec![], sort));
        }
        match g.below(100) {
            _ if is_plain => {}
            0..12 => (laws.commutative, laws.idempotent) = (false, false),
            12 => laws.commutative = false,
            13 => laws.associative = false,
            _ => {}
        }
        let id = self.declare("u", vec![sort; 2], sort);
        self.give_laws(g, id, laws);
    }

    fn give_laws(&mut self, g: &mut Gen, id: SymbolId, laws: Laws) {
        let symbol = &mut self.symbols[id];
        (symbol.laws, symbol.has_shorthands) = (laws, g.percent(50));
        let (arity, is_on_things) = (symbol.domain.len(), symbol.domain.iter().all(|&sort| sort == Thing));
        if is_on_things && symbol.range == Thing && self.sorts.contains(&Left) && g.percent(60) {
            let smaller = self.declare("", vec![Left; arity], Left);
            self.symbols[smaller].overloads = Some(id);
        }
    }
}
