//! Random signatures. Each has a few features only, so that its terms meet often.

use quickcheck::Gen;

use super::dice::Dice;
use super::problem::{Laws, Sort, Symbol, SymbolId};

pub struct Signature {
    /// The sorts of equations. The first one is the most frequent.
    pub sorts: Vec<Sort>,
    pub symbols: Vec<Symbol>,
}

impl Signature {
    /// A plain signature has no Boolean in it, and only laws under which completion stops.
    pub fn random(g: &mut Gen, is_plain: bool) -> Self {
        use Sort::{Bool, Flags, Int, Left, Nest, Pair, Real, Right, Thing};
        let mut sorts = g
            .pick::<&[Sort]>(&[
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
                &[Pair, Thing, Int],
                &[Int, Pair, Thing],
                &[Nest, Pair, Thing, Int, Real],
                &[Flags, Thing],
            ])
            .to_vec();
        if is_plain {
            sorts.retain(|sort| !matches!(sort, Nest | Flags));
        }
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
        for _ in 0..g.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) {
            let sort = if g.percent(75) { sorts[0] } else { g.pick(&sorts).kind() };
            if !matches!(sort, Bool | Flags) || g.percent(10) {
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
        let (arity, is_on_things) =
            (symbol.domain.len(), symbol.domain.iter().all(|&sort| sort == Sort::Thing));
        if is_on_things && symbol.range == Sort::Thing && self.sorts.contains(&Sort::Left) && g.percent(60) {
            let smaller = self.declare("", vec![Sort::Left; arity], Sort::Left);
            self.symbols[smaller].overloads = Some(id);
        }
    }
}
