//! The merges and models of products, under decisions and backtracks.

use quickcheck::{Arbitrary, Gen};

use super::Effort;
use crate::closure::{AtomId, Node};
use crate::completion::{Budget, GroundCompletion, Product, ProductKind, sort_bag};
use crate::deadline::{Deadline, GaveUp};
use crate::model::Model;
use crate::syntax::{Command, Reader};
use crate::term::{LawTable, Terms};
use crate::theory::TheoryStop;
use crate::theory::combination::{Combination, PropagationStop, Workspace};

/// A combination with the symbols `u` and `v`, both with the same laws, and the constants `a` to `t`.
struct Fixture {
    reader: Reader,
    terms: Terms,
    deadline: Deadline,
    combination: Combination,
    atoms: u32,
}

impl Fixture {
    fn new(laws: &str) -> Self {
        let constants: String = ('a'..='t').map(|name| format!("(declare-const {name} S)")).collect();
        let text = format!(
            "(declare-sort S 0) (declare-const one S) {constants} (declare-fun free (S) S)
             (declare-fun u (S S) S {laws}) (declare-fun v (S S) S {laws})"
        );
        let (mut reader, mut terms, mut offset, mut stated) =
            (Reader::default(), Terms::default(), 0, vec![]);
        while let Some((command, _)) = reader.read(&mut terms, &text, &mut offset).unwrap() {
            if let Command::Declare { axioms, .. } = command {
                stated.extend(axioms);
            }
        }
        let (mut combination, deadline) =
            (Combination::new(LawTable::recognise(&terms, &stated)), Deadline::default());
        combination.add_units(&mut Workspace { terms: &mut terms, deadline: &deadline }).unwrap();
        Self { reader, terms, deadline, combination, atoms: 0 }
    }

    fn node(&mut self, text: &str) -> Node {
        let term = self.reader.read_term(&mut self.terms, text).unwrap();
        let workspace = &mut Workspace { terms: &mut self.terms, deadline: &self.deadline };
        self.combination.internalize(workspace, term).unwrap()
    }

    /// A node that completion hears of only through [`Self::reveal`].
    fn hidden_node(&mut self, text: &str) -> Node {
        let term = self.reader.read_term(&mut self.terms, text).unwrap();
        let closure = &mut self.combination.closure;
        closure.node(term).unwrap_or_else(|| closure.add_leaf(term))
    }

    fn reveal(&mut self, node: Node) {
        let Combination { closure, laws, products, .. } = &mut self.combination;
        let (term, (symbol, own)) = (closure.term(node), laws.symbols()[0]);
        if !self.terms.arguments(term).is_empty() {
            products.add(symbol, term, &laws.factors(&self.terms, symbol, term).unwrap(), own.unit);
        }
    }

    fn nodes(&mut self, texts: [&str; 2]) -> [Node; 2] {
        texts.map(|text| self.node(text))
    }

    fn atom(&mut self, [left, right]: [Node; 2]) -> AtomId {
        self.atoms += 1;
        self.combination.closure.add_atom(left, right, 2 * self.atoms)
    }

    fn assume(&mut self, atom: AtomId) {
        self.combination.closure.assume(&mut self.combination.log, atom, true, None);
    }

    fn given(&mut self, equations: &[[&str; 2]]) {
        for &sides in equations {
            let nodes = self.nodes(sides);
            let atom = self.atom(nodes);
            self.assume(atom);
        }
    }

    /// Reasons until nothing more is merged, or until `goal` is.
    fn reason(&mut self, effort: Effort, goal: Option<[Node; 2]>) -> Result<(), PropagationStop> {
        loop {
            self.combination
                .propagate(&mut Workspace { terms: &mut self.terms, deadline: &self.deadline })?;
            if goal.is_some_and(|goal| self.are_equal(goal)) {
                return Ok(());
            }
            let workspace = &mut Workspace { terms: &mut self.terms, deadline: &self.deadline };
            if !self.combination.deepen(workspace, effort, false)? {
                return Ok(());
            }
        }
    }

    fn are_equal(&self, [left, right]: [Node; 2]) -> bool {
        self.combination.closure.root(left) == self.combination.closure.root(right)
    }

    fn model(&mut self) -> Model {
        self.combination
            .model(&mut Workspace { terms: &mut self.terms, deadline: &self.deadline }, &[])
            .unwrap()
    }

    fn rules_made(&self) -> u64 {
        self.combination.products.rules
    }
}

fn follows(laws: &str, equations: &[[&str; 2]], goal: [&str; 2]) -> bool {
    let mut bench = Fixture::new(laws);
    bench.given(equations);
    let goal = bench.nodes(goal);
    bench.reason(Effort::Final, Some(goal)).unwrap();
    bench.are_equal(goal)
}

#[test]
fn each_law_merges_what_it_should_and_no_more() {
    let goals = [
        ["(u a (u b c))", "(u (u a b) c)"],
        ["(u a b)", "(u b a)"],
        ["(u a b b)", "(u a b)"],
        ["(u one a one)", "a"],
    ];
    for (laws, expected) in [
        (":assoc", [true, false, false, false]),
        (":assoc :unit one", [true, false, false, true]),
        (":ac", [true, true, false, false]),
        (":ac :idem", [true, true, true, false]),
        (":ac :unit one", [true, true, false, true]),
        (":ac :idem :unit one", [true, true, true, true]),
    ] {
        assert_eq!(goals.map(|goal| follows(laws, &[], goal)), expected, "for {laws}");
    }
}

#[test]
fn merges_pass_between_symbols_and_congruence() {
    let equations = [["(u a b)", "c"], ["(u a d)", "e"], ["(v (free (u c d)) f)", "g"]];
    assert!(follows(":ac", &equations, ["(v f h (free (u b e)))", "(v g h)"]));
    assert!(!follows(":ac", &equations, ["(v c d)", "(v b e)"]));
}

#[test]
fn a_factor_that_turns_out_to_be_the_unit_vanishes() {
    for laws in [":ac :unit one", ":assoc :unit one"] {
        assert!(follows(laws, &[["(u a b)", "one"], ["(u b c)", "one"]], ["a", "c"]));
    }
}

#[test]
fn products_that_are_only_named_make_no_rule() {
    let mut bench = Fixture::new(":ac");
    for text in ["(u a b)", "(u a c)", "(u b c)", "(free (u a b c))"] {
        bench.node(text);
    }
    bench.reason(Effort::Final, None).unwrap();
    assert_eq!(bench.rules_made(), 0);
}

/// The monoid of positive braids on three strands, for each symbol.
const BRAIDS: [[&str; 2]; 2] = [["(u a b a)", "(u b a b)"], ["(v a b a)", "(v b a b)"]];
/// Braids that can be cancelled, so that no word may be made a zero.
const ENDLESS: [[&str; 2]; 5] =
    [BRAIDS[0], ["(u a c)", "one"], ["(u c a)", "one"], ["(u b d)", "one"], ["(u d b)", "one"]];

#[test]
fn braids_have_a_model_although_no_finite_system() {
    let mut bench = Fixture::new(":assoc");
    bench.given(&BRAIDS[..1]);
    let [same, other] =
        [["(u a a b a)", "(u b a b b)"], ["(u a a b)", "(u a b a)"]].map(|sides| bench.nodes(sides));
    bench.reason(Effort::Final, None).unwrap();
    assert!(bench.are_equal(same) && !bench.are_equal(other));
    assert_eq!(bench.model().semigroups[0].weights.len(), 3, "the two letters and a zero");
}

#[test]
fn a_goal_is_reached_while_two_symbols_diverge() {
    for symbol in ["u", "v"] {
        let goal = ["a a a a a a a a b a", "b a b b b b b b b b"].map(|word| format!("({symbol} {word})"));
        assert!(follows(":assoc", &BRAIDS, [&goal[0], &goal[1]]));
    }
}

#[test]
fn words_converge_under_another_precedence() {
    // The rule `large small -> small large` gives `small large^n b -> large^n b` for every n.
    for [small, large] in [["a", "c"], ["c", "a"]] {
        let mut bench = Fixture::new(":assoc");
        let sides =
            [format!("(u {small} b)"), format!("(u {small} {large})"), format!("(u {large} {small})")];
        bench.given(&[[&sides[0], "b"], [&sides[1], &sides[2]]]);
        bench.reason(Effort::Final, None).unwrap();
        assert_eq!(bench.model().semigroups[0].rules.len(), 2);
    }
}

#[test]
fn words_that_never_converge_are_given_up_by_name() {
    let mut bench = Fixture::new(":assoc :unit one");
    bench.given(&ENDLESS);
    let Err(PropagationStop::Stop(TheoryStop::GaveUp(GaveUp::Incomplete(reason)))) =
        bench.reason(Effort::Final, None)
    else {
        panic!("no finite system exists on these generators");
    };
    assert!(reason.contains("associative symbol u"), "{reason}");
}

#[test]
fn a_diverging_completion_heeds_the_deadline() {
    let mut bench = Fixture::new(":assoc :unit one");
    bench.given(&ENDLESS);
    bench.reason(Effort::Search, None).unwrap();
    bench.deadline = Deadline::after(Some(std::time::Duration::ZERO));
    assert!(matches!(
        bench.reason(Effort::Final, None),
        Err(PropagationStop::Stop(TheoryStop::GaveUp(GaveUp::Timeout)))
    ));
}

#[test]
fn a_symbol_without_products_has_a_semigroup() {
    let model = Fixture::new(":ac :unit one").model();
    assert_eq!(model.semigroups.len(), 2);
    assert!(
        model
            .semigroups
            .iter()
            .all(|semigroup| matches!(&semigroup.meanings[..], [(_, unit)] if unit.is_empty()))
    );
}

/// Eighteen equations of four factors a side, whose convergent system is far out of reach.
fn hard_equations() -> Vec<[String; 2]> {
    let random = &mut Gen::from_size_and_seed(10, 1);
    let mut side = || (0..4).map(|_| format!("{} ", char::from(b'a' + below(random, 20) as u8))).collect();
    (0..18).map(|_| [side(), side()]).collect()
}

#[test]
fn large_products_are_compared_without_completing_hard_equations() {
    let (mut bench, equations) = (Fixture::new(":ac"), hard_equations());
    for [left, right] in &equations {
        bench.given(&[[&format!("(u {left})"), &format!("(u {right})")]]);
    }
    let [[l0, r0], [l1, r1], ..] = &equations[..] else { unreachable!() };
    let same = bench.nodes([&format!("(u {l0} {r1})"), &format!("(u {r0} {l1})")]);
    let other = bench.nodes([&format!("(u {l0} a)"), &format!("(u {r0} b)")]);
    bench.reason(Effort::Final, None).unwrap();
    assert!(bench.are_equal(same) && !bench.are_equal(other));
    assert!(bench.model().semigroups[0].rules.len() < 5_000);
}

fn below(random: &mut Gen, bound: usize) -> usize {
    u32::arbitrary(random) as usize % bound
}

/// Which of the products are equal by one completion of the equations, if that stops.
fn oracle(kind: ProductKind, products: &[Product], equations: &[[usize; 2]]) -> Option<Vec<Product>> {
    let deadline = Deadline::default();
    let mut completion = GroundCompletion::new(kind, [1; 20]);
    for &[left, right] in equations {
        completion.add_equation(products[left].clone(), products[right].clone(), 0);
    }
    completion.run(&mut Budget::new(20_000, &deadline)).unwrap().then_some(())?;
    let mut forms = products.to_vec();
    for form in &mut forms {
        completion.normalize(form, &mut vec![], &mut Budget::unlimited(&deadline)).unwrap();
    }
    Some(forms)
}

/// Decides and backtracks at random, and returns how many final checks were compared with the oracle.
fn wander(laws: &str, kind: ProductKind, seed: u64) -> usize {
    let (mut bench, random) = (Fixture::new(laws), &mut Gen::from_size_and_seed(10, seed));
    let (letters, shortest) = (3 + below(random, 12), usize::from(!laws.contains(":unit")));
    let (mut products, mut nodes) = (vec![], vec![]);
    for _ in 0..16 {
        let length = shortest + below(random, 4);
        let mut product: Product = (0..length).map(|_| (below(random, letters) as u32, 1)).collect();
        let names: Vec<_> =
            product.iter().map(|factor| char::from(b'a' + factor.0 as u8).to_string()).collect();
        names.iter().for_each(|name| _ = bench.node(name));
        nodes.push(bench.hidden_node(&match &names[..] {
            [] => "one".into(),
            [name] => name.clone(),
            _ => format!("(u {})", names.join(" ")),
        }));
        if kind != ProductKind::Words {
            sort_bag(&mut product).unwrap();
        }
        products.push(product);
    }
    let sides: Vec<_> = (0..12).map(|_| [(); 2].map(|()| below(random, nodes.len()))).collect();
    let atoms: Vec<_> = sides.iter().map(|sides| bench.atom(sides.map(|side| nodes[side]))).collect();
    // With an odd seed, most products are added above the base level.
    let mut known: Vec<_> = (0..if seed.is_multiple_of(2) { nodes.len() } else { 2 }).collect();
    known.iter().for_each(|&place| bench.reveal(nodes[place]));
    let (mut decided, mut compared) = (vec![], 0);
    for _ in 0..40 {
        if !decided.is_empty() && below(random, 3) == 0 {
            decided.truncate(below(random, decided.len()));
            bench.combination.backtrack(decided.len());
        } else {
            let chosen = below(random, atoms.len());
            decided.push(sides[chosen]);
            bench.combination.push_level();
            for place in sides[chosen].into_iter().chain([below(random, nodes.len())]) {
                if !known.contains(&place) {
                    known.push(place);
                    bench.reveal(nodes[place]);
                }
            }
            bench.assume(atoms[chosen]);
        }
        let effort = [Effort::Search, Effort::Probe, Effort::Final][below(random, 3)];
        let Some(forms) = oracle(kind, &products, &decided) else {
            bench.reason(Effort::Search, None).unwrap();
            continue;
        };
        bench.reason(effort, None).unwrap();
        for (left, right) in known.iter().flat_map(|&left| known.iter().map(move |&right| (left, right))) {
            let (is_merged, is_equal) =
                (bench.are_equal([nodes[left], nodes[right]]), forms[left] == forms[right]);
            assert!(is_merged == is_equal || (is_equal && effort != Effort::Final), "{laws}, seed {seed}");
        }
        if effort == Effort::Final {
            let meanings = bench.model().semigroups.swap_remove(0).meanings;
            for (place, (value, form)) in meanings.iter().enumerate() {
                assert!(meanings[..place].iter().all(|other| other.0 != *value && other.1 != *form));
            }
            compared += 1;
        }
    }
    compared
}

#[test]
fn classes_after_decisions_and_backtracks_are_those_of_one_completion() {
    for (laws, kind) in [
        (":ac", ProductKind::Bags),
        (":ac :unit one", ProductKind::Bags),
        (":ac :idem", ProductKind::Sets),
        (":ac :idem :unit one", ProductKind::Sets),
        (":assoc", ProductKind::Words),
        (":assoc :unit one", ProductKind::Words),
    ] {
        let compared: usize = (0..40).map(|seed| wander(laws, kind, seed)).sum();
        assert!(compared > 200, "only {compared} final checks for {laws}");
    }
}
