//! Seeded properties, against a plain rewriter that shares no code with the engine.

use super::*;
use crate::deadline::Deadline;

/// A product with copies in place of counts.
type Letters = Vec<u32>;
type Sides = (Letters, Letters);

/// Plain rewriting, which also replays the steps of a proof.
struct Oracle {
    kind: ProductKind,
    weights: Vec<u32>,
    inputs: Vec<Sides>,
    proved: Vec<Sides>,
}

fn letters(product: &Product) -> Letters {
    product.iter().flat_map(|&(generator, count)| std::iter::repeat_n(generator, count as usize)).collect()
}

/// A small generator of numbers, so that the cases are the same on every run.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as u32 % bound
    }
}

impl Oracle {
    fn random(kind: ProductKind, seed: u64, generators: u32, equations: u32, longest: u32) -> Self {
        let mut random = Random(seed);
        let (heaviest, shortest) = (1 + random.below(2) * 2, random.below(4).min(1) + random.below(2));
        let weights = (0..generators).map(|_| 1 + random.below(heaviest)).collect();
        let mut oracle = Self { kind, weights, inputs: vec![], proved: vec![] };
        for _ in 0..equations {
            let [left, right] = [(); 2].map(|()| {
                let length = shortest + random.below(longest + 1 - shortest);
                oracle.arrange((0..length).map(|_| random.below(generators)).collect())
            });
            oracle.inputs.push((left, right));
        }
        oracle
    }

    fn arrange(&self, mut letters: Letters) -> Letters {
        if self.kind != ProductKind::Words {
            letters.sort_unstable();
        }
        letters
    }

    fn product(&self, letters: &Letters) -> Product {
        let mut product = letters.iter().map(|&letter| (letter, 1)).collect();
        if self.kind != ProductKind::Words {
            sort_bag(&mut product).unwrap();
        }
        product
    }

    fn key(&self, letters: &Letters) -> (u32, Letters) {
        let weight = letters.iter().map(|&letter| self.weights[letter as usize]).sum();
        (
            weight,
            if self.kind == ProductKind::Words {
                letters.clone()
            } else {
                letters.iter().rev().copied().collect()
            },
        )
    }

    fn apply(&self, subject: &Letters, (left, right): &Sides, offset: usize) -> Option<Letters> {
        if self.kind == ProductKind::Words {
            let after = subject.get(offset..)?.strip_prefix(&left[..])?;
            return Some([&subject[..offset], right, after].concat());
        }
        let mut rest = subject.clone();
        for letter in left {
            rest.remove(rest.binary_search(letter).ok()?);
        }
        Some(self.arrange([&rest[..], right].concat()))
    }

    fn offsets(&self, subject: &Letters) -> std::ops::Range<usize> {
        0..if self.kind == ProductKind::Words { subject.len() } else { 1 }
    }

    fn step(&self, rules: &[Sides], subject: &Letters) -> Option<Letters> {
        rules
            .iter()
            .find_map(|rule| self.offsets(subject).find_map(|offset| self.apply(subject, rule, offset)))
    }

    fn normal_form(&self, rules: &[Sides], subject: &Letters) -> Letters {
        std::iter::successors(Some(subject.clone()), |subject| self.step(rules, subject)).last().unwrap()
    }

    fn reducts(&self, first: &Sides, second: &Sides, offset: usize) -> Option<Sides> {
        let mut overlap = first.0.clone();
        if self.kind == ProductKind::Words {
            overlap.extend(second.0.iter().skip(first.0.len() - offset));
        } else {
            let mut unmatched = first.0.clone();
            for &letter in &second.0 {
                match unmatched.binary_search(&letter) {
                    Ok(place) => _ = unmatched.remove(place),
                    Err(_) => overlap.push(letter),
                }
            }
        }
        let overlap = self.arrange(overlap);
        Some((self.apply(&overlap, first, 0)?, self.apply(&overlap, second, offset)?))
    }

    fn start(&self) -> GroundCompletion {
        let mut completion = GroundCompletion::new(self.kind, self.weights.clone());
        for (tag, (left, right)) in self.inputs.iter().enumerate() {
            completion.add_equation(self.product(left), self.product(right), tag as u32);
        }
        completion
    }

    fn assert_reduced_and_convergent(&mut self, completion: &GroundCompletion) {
        let mut rules = rules_of(completion);
        let mut proofs = Proofs::default();
        for (equation, left, right) in completion.rules() {
            let proved = proofs.prove(completion, equation, self);
            assert_eq!(self.proved[proved], (letters(left), letters(right)));
        }
        for (place, (left, right)) in rules.iter().enumerate() {
            assert!(self.key(left) > self.key(right));
            assert_eq!(self.step(&rules, right), None);
            assert_eq!(self.step(&rules[..place], left).or(self.step(&rules[place + 1..], left)), None);
        }
        if self.kind == ProductKind::Sets {
            rules.extend((0..self.weights.len() as u32).map(|letter| (vec![letter; 2], vec![letter])));
        }
        let mut equations = self.inputs.clone();
        for (place, first) in rules.iter().enumerate() {
            // All pairs of a large system take too long, so it is sampled.
            for second in rules.iter().skip(place % (1 + rules.len() / 20)).step_by(1 + rules.len() / 20) {
                equations
                    .extend(self.offsets(&first.0).filter_map(|offset| self.reducts(first, second, offset)));
            }
        }
        for (left, right) in &equations {
            assert_eq!(self.normal_form(&rules, left), self.normal_form(&rules, right));
        }
    }

    fn record(&mut self, sides: Sides) -> usize {
        self.proved.push(sides);
        self.proved.len() - 1
    }
}

impl Steps for Oracle {
    type Premise = usize;

    fn input(&mut self, tag: u32) -> usize {
        self.record(self.inputs[tag as usize].clone())
    }

    fn idempotence(&mut self, generator: u32) -> usize {
        assert_eq!(self.kind, ProductKind::Sets);
        self.record((vec![generator; 2], vec![generator]))
    }

    fn critical_pair(&mut self, first: usize, second: usize, offset: u32) -> usize {
        self.record(self.reducts(&self.proved[first], &self.proved[second], offset as usize).unwrap())
    }

    fn ac_match(&mut self, equation: usize, left: Vec<Rewrite<usize>>, right: Vec<Rewrite<usize>>) -> usize {
        let replay = |side: &Letters, rewrites: Vec<Rewrite<usize>>| {
            let single =
                rewrites.iter().flat_map(|rewrite| std::iter::repeat_n(rewrite, rewrite.times as usize));
            single.fold(side.clone(), |side, rewrite| {
                self.apply(&side, &self.proved[rewrite.rule], rewrite.offset as usize).unwrap()
            })
        };
        self.record((replay(&self.proved[equation].0, left), replay(&self.proved[equation].1, right)))
    }

    fn reverse(&mut self, equation: usize) -> usize {
        let (left, right) = self.proved[equation].clone();
        self.record((right, left))
    }
}

fn rules_of(completion: &GroundCompletion) -> Vec<Sides> {
    let mut rules: Vec<_> =
        completion.rules().map(|(_, left, right)| (letters(left), letters(right))).collect();
    rules.sort();
    rules
}

fn run(completion: &mut GroundCompletion, limit: u64) -> Result<bool, GaveUp> {
    completion.run(&mut Budget::new(limit, &Deadline::default()))
}

#[test]
fn bags_and_sets_complete_to_a_derived_reduced_convergent_system() {
    for kind in [ProductKind::Bags, ProductKind::Sets] {
        for seed in 0..300 {
            let mut oracle = Oracle::random(kind, seed, 3 + seed as u32 % 4, 2 + seed as u32 % 3, 4);
            let mut completion = oracle.start();
            assert_eq!(run(&mut completion, u64::MAX), Ok(true));
            oracle.assert_reduced_and_convergent(&completion);
        }
    }
}

#[test]
fn words_that_converge_give_a_derived_reduced_convergent_system() {
    let mut converged = 0;
    for seed in 0..400 {
        let mut oracle =
            Oracle::random(ProductKind::Words, seed, 2 + seed as u32 % 3, 1 + seed as u32 % 4, 4);
        let mut completion = oracle.start();
        if run(&mut completion, 30_000).unwrap() {
            oracle.assert_reduced_and_convergent(&completion);
            converged += 1;
        }
    }
    assert!(converged > 200, "{converged}");
}

#[test]
fn the_dense_index_gives_the_system_that_the_sparse_one_gives() {
    let mut largest = 0;
    for seed in 0..12 {
        let oracle = Oracle::random(ProductKind::Bags, seed, 9, 6, 5);
        let (mut dense, mut sparse) = (oracle.start(), oracle.start());
        sparse.add_generators([1; 200]);
        assert_eq!((run(&mut dense, u64::MAX), run(&mut sparse, u64::MAX)), (Ok(true), Ok(true)));
        assert_eq!(rules_of(&dense), rules_of(&sparse));
        largest = largest.max(dense.rules().count());
    }
    assert!(largest > 100, "{largest}");
}

#[test]
fn most_pairs_of_a_large_system_join_without_becoming_equations() {
    let (mut deduced, mut oriented) = (0, 0);
    for seed in 0..12 {
        let mut completion = Oracle::random(ProductKind::Bags, seed, 9, 6, 5).start();
        let mut count = 0;
        let mut observer =
            |event: Event| count += usize::from(matches!(event.inference, Inference::Deduce(..)));
        completion.run_observed(&mut Budget::unlimited(&Deadline::default()), &mut observer).unwrap();
        if completion.rules().count() > 100 {
            (deduced, oriented) = (deduced + count, oriented + completion.age());
        }
    }
    assert!(oriented > 0 && deduced < 3 * oriented, "{deduced} pairs for {oriented} rules");
}

#[test]
fn the_system_depends_neither_on_the_order_of_equations_nor_on_pauses() {
    for seed in 0..200 {
        let oracle = Oracle::random(ProductKind::Bags, seed, 6, 4, 4);
        let mut whole = oracle.start();
        run(&mut whole, u64::MAX).unwrap();
        let mut piecemeal = GroundCompletion::new(ProductKind::Bags, oracle.weights.clone());
        for (left, right) in oracle.inputs.iter().rev() {
            piecemeal.add_equation(oracle.product(right), oracle.product(left), 0);
            run(&mut piecemeal, seed * 5).unwrap();
        }
        while !run(&mut piecemeal, 1).unwrap() {}
        assert_eq!(rules_of(&whole), rules_of(&piecemeal));
    }
}

#[test]
fn work_that_is_undone_leaves_no_trace_in_the_system() {
    for (kind, generators) in [(ProductKind::Bags, 9), (ProductKind::Sets, 12), (ProductKind::Words, 4)] {
        let mut compared = 0;
        for seed in 0..40 {
            let mut oracle = Oracle::random(kind, seed, generators, generators / 2, 4);
            let (mut plain, mut undone) = (oracle.start(), oracle.start());
            if !run(&mut plain, 100_000).unwrap() {
                continue;
            }
            for round in 0..3 {
                run(&mut undone, 100 * seed).unwrap();
                for (left, right) in Oracle::random(kind, 100 * seed + round, generators + 1, 2, 3).inputs {
                    undone.mark();
                    undone.add_generators([1]);
                    undone.add_equation(oracle.product(&left), oracle.product(&right), u32::MAX);
                    run(&mut undone, 3_000).unwrap();
                }
                undone.undo();
                undone.undo();
            }
            assert_eq!(run(&mut undone, 10_000_000), Ok(true));
            assert_eq!(rules_of(&undone), rules_of(&plain));
            if rules_of(&plain).len() < 50 {
                oracle.assert_reduced_and_convergent(&undone);
                compared += 1;
            }
        }
        assert!(compared > 10, "{compared}");
    }
}

#[test]
fn a_rule_applies_many_times_in_one_rewrite() {
    let mut completion = GroundCompletion::new(ProductKind::Bags, [1, 1]);
    completion.add_equation(vec![(1, 3)], vec![(0, 1), (1, 1)], 0);
    run(&mut completion, u64::MAX).unwrap();
    let (mut product, mut rewrites) = (vec![(1, 1 << 60)], vec![]);
    completion.normalize(&mut product, &mut rewrites, &mut Budget::unlimited(&Deadline::default())).unwrap();
    assert_eq!((product, rewrites.len()), (vec![(0, (1 << 59) - 1), (1, 2)], 1));
}

#[test]
fn a_count_that_overflows_ends_this_run_and_every_later_one() {
    let mut completion = GroundCompletion::new(ProductKind::Bags, [1, 9, 1]);
    completion.add_equation(vec![(1, 1)], vec![(0, 8)], 0);
    completion.add_equation(vec![(1, 1 << 62)], vec![(2, 1)], 1);
    assert!(run(&mut completion, u64::MAX).is_err());
    assert!(run(&mut completion, u64::MAX).is_err());
    assert!(!completion.is_convergent());
}

#[test]
fn words_that_diverge_stop_at_the_budget_or_the_deadline() {
    let mut completion = GroundCompletion::new(ProductKind::Words, [1, 1]);
    completion.add_equation(vec![(1, 1), (0, 1), (1, 1)], vec![(0, 1), (1, 1), (0, 1)], 0);
    assert_eq!(run(&mut completion, 100_000), Ok(false));
    let deadline = Deadline::after(Some(std::time::Duration::ZERO));
    assert_eq!(completion.run(&mut Budget::unlimited(&deadline)), Err(GaveUp::Timeout));
}

/// Figure 2 of Conchon, Contejean and Iguernelala, with `a1` to `a6` as 0 to 5.
#[test]
fn the_observer_sees_the_inferences_of_the_papers_example() {
    let equations = [
        (vec![(0, 1), (3, 1)], vec![(0, 1)]),
        (vec![(2, 1), (5, 1)], vec![(4, 2)]),
        (vec![(4, 1)], vec![(3, 1)]),
        (vec![(5, 1)], vec![(1, 1)]),
    ];
    let (mut completion, mut seen) = (GroundCompletion::new(ProductKind::Bags, [1; 6]), String::new());
    let mut observer = |event: Event| seen += &format!("{:.3} ", format!("{:?}", event.inference));
    let deadline = Deadline::default();
    for (left, right) in equations {
        completion.add_equation(left, right, 0);
        completion.orient_all(&mut Budget::unlimited(&deadline), Some(&mut observer)).unwrap();
    }
    completion.run_observed(&mut Budget::unlimited(&deadline), &mut observer).unwrap();
    assert!(
        seen.starts_with("Tak Ori Tak Ori Tak Ori Com Tak Ori Col Tak Sim Ori Ded Tak Sim Ori "),
        "{seen}"
    );
    assert!(rules_of(&completion).contains(&(vec![0, 1, 2], vec![0])));
}
