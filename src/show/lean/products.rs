//! Steps on bags and words. Each is a path of rewrites, and Lean compares the products where two of them meet.

use acx_check::format::{Premise, Rewrite, StepId};
use acx_check::inspect::products::{self, Entry, align};
use acx_check::inspect::{Equation, Head, Monoid, Product, Shape, Term};

use super::clauses::oriented;
use super::library::Library;
use super::linear::Atoms;
use super::terms::list;
use super::text::{ATOM, RELATION, Text, balance, call};
use super::trees::{MOST_COPIES, Tree, bracket, reify};
use super::{CALCULATE, Citation, Export, Result, deeper, refuse};

/// An equation between two trees, with the products to the left and to the right of where it is used.
struct Link {
    sides: [Tree; 2],
    proof: String,
    around: [Product; 2],
}

/// The sides as products, as the theorem brackets them, and that theorem.
struct Rule {
    products: [Product; 2],
    sides: [Tree; 2],
    citation: Citation,
}

impl Link {
    fn whole(sides: [Tree; 2], proof: String) -> Self {
        Self { sides, proof, around: Default::default() }
    }

    fn reversed(self) -> Self {
        let [left, right] = self.sides;
        Self { sides: [right, left], proof: oriented(&self.proof, true), ..self }
    }
}

/// The bag with the count `combine(a, b)` of each factor that the two have `a` and `b` times.
fn merge(first: &[Entry], second: &[Entry], combine: impl Fn(u64, u64) -> u64) -> Product {
    align(first, second).map(|(factor, a, b)| (factor, combine(a, b))).filter(|entry| entry.1 > 0).collect()
}

/// Rewrites `product` once.
fn apply(monoid: Monoid, product: &mut Product, rule: &Rule, offset: usize) -> Link {
    let [left, right] = &rule.products;
    let around = match monoid.shape {
        Shape::Bag => [merge(product, left, u64::saturating_sub), Vec::new()],
        Shape::Word => [product[..offset].to_vec(), product[offset + left.len()..].to_vec()],
    };
    *product = match monoid.shape {
        Shape::Bag => merge(&around[0], right, u64::saturating_add),
        Shape::Word => [&around[0][..], right, &around[1]].concat(),
    };
    Link { sides: rule.sides.clone(), proof: rule.citation.proof.clone(), around }
}

impl Export<'_, '_> {
    /// A tree for a term, and the proof that the term is its value unless that is so by definition.
    fn tree(&mut self, monoid: Monoid, term: Term, depth: usize) -> Result<(Tree, Option<String>)> {
        if self.is_modest(monoid.symbol, term) {
            return Ok((self.unfold(monoid.symbol, term), None));
        }
        let gathered = bracket(monoid, &monoid.product(self.terms(), term)?)?;
        if let Some(lemma) = self.laws.gathered.get(&(monoid.symbol, term)) {
            return Ok((gathered, Some(lemma.clone())));
        }
        let (mut halves, mut proofs) = (Vec::new(), Vec::new());
        for part in self.arguments(term) {
            let (half, proof) = self.tree(monoid, part, deeper(depth)?)?;
            halves.push(half);
            proofs.push(proof.unwrap_or(call("Eq.refl", [self.term(part)?.at(ATOM)])));
        }
        let node = Tree::Node(Box::new([halves[0].clone(), halves[1].clone()]));
        let (operation, rest) =
            (self.operation(monoid)?.at(ATOM), self.follow(monoid, [&node, &gathered], Vec::new())?);
        let proof = format!("Eq.trans (congr (congrArg {operation} {}) {} :) ({rest})", proofs[0], proofs[1]);
        let statement = Text::infix("=", RELATION, &[self.term(term)?, self.tree_text(monoid, &gathered)?]);
        let lemma = self.lemma(&statement.to_string(), &proof)?;
        self.laws.gathered.insert((monoid.symbol, term), lemma.clone());
        Ok((gathered, Some(lemma)))
    }

    /// A proof that two trees are equal, through links whose ends have the same products.
    fn follow(&mut self, monoid: Monoid, ends: [&Tree; 2], links: Vec<Link>) -> Result<String> {
        self.libraries.insert(Library::Products);
        let (mut factors, mut paths) = (Atoms::default(), Vec::new());
        let [start, end] = ends.map(|tree| reify(monoid, tree, &mut factors));
        for Link { sides, proof, around } in links {
            let [left, right] = sides.each_ref().map(|side| reify(monoid, side, &mut factors));
            let mut path = call(".eq", [left, right, proof]);
            for (function, product) in
                [".after", ".before"].into_iter().zip(around).filter(|it| !it.1.is_empty())
            {
                path = call(function, [reify(monoid, &bracket(monoid, &product)?, &mut factors), path]);
            }
            self.spend(path.len())?;
            paths.push(path);
        }
        let (laws, factors) = (self.bundle(monoid)?, list(&self.texts_of(&factors.terms)?));
        Ok(match balance(".trans", &paths) {
            Some(path) => format!("Rule.follow {laws} {factors} {start} {end} {path} {CALCULATE}"),
            None => format!("Rule.Laws.same {laws} {factors} {start} {end} {CALCULATE}"),
        })
    }

    fn rule(&mut self, monoid: Monoid, premise: Premise) -> Result<Rule> {
        let products = products::sides(self.proof, premise, monoid)?.map(|side| side.into_owned());
        let mut citation =
            Citation { proof: self.premise(premise), ..self.citations[&(premise / 2)].clone() };
        let Ok((left, right)) = self.proof.between_terms(premise) else {
            return Ok(Rule {
                sides: [bracket(monoid, &products[0])?, bracket(monoid, &products[1])?],
                products,
                citation,
            });
        };
        let ((left, to_left), (right, to_right)) =
            (self.tree(monoid, left, 0)?, self.tree(monoid, right, 0)?);
        citation.proof = chain([to_left.map(|proof| oriented(&proof, true)), Some(citation.proof), to_right]);
        Ok(Rule { products, sides: [left, right], citation })
    }

    /// The links that apply a rule to a product so many times in a row.
    fn repeat(
        &mut self,
        monoid: Monoid,
        product: &mut Product,
        rule: &Rule,
        rewrite: Rewrite,
    ) -> Result<Vec<Link>> {
        let Rewrite { offset, times, .. } = rewrite;
        if times <= MOST_COPIES {
            return Ok((0..times).map(|_| apply(monoid, product, rule, offset as usize)).collect());
        }
        let [left, right] = &rule.products;
        // What both sides have is needed only once.
        let scaled = |own, other| merge(own, other, |a, b| a.min(b) + a.saturating_sub(b) * (times / 2));
        let products = [scaled(left, right), scaled(right, left)];
        let sides = [bracket(monoid, &products[0])?, bracket(monoid, &products[1])?];
        let links =
            self.repeat(monoid, &mut products[0].clone(), rule, Rewrite { times: times / 2, ..rewrite })?;
        let proof = self.follow(monoid, sides.each_ref(), links)?;
        let statement = Text::infix(
            "=",
            RELATION,
            &[self.tree_text(monoid, &sides[0])?, self.tree_text(monoid, &sides[1])?],
        );
        let name = self.lemma_name();
        let citation = self.state(&name, rule.citation.hypotheses.clone(), &statement.to_string(), &proof)?;
        let half = Rule { products, sides, citation };
        let rules = [&half, &half].into_iter().chain((times % 2 == 1).then_some(rule));
        Ok(rules.map(|rule| apply(monoid, product, rule, 0)).collect())
    }

    /// A proof of a step's equation between products.
    fn conclude(&mut self, monoid: Monoid, sides: &[Product; 2], links: Vec<Link>) -> Result<String> {
        self.follow(monoid, [&bracket(monoid, &sides[0])?, &bracket(monoid, &sides[1])?], links)
    }

    fn products(&self, step: StepId) -> Result<Option<(Monoid, [Product; 2])>> {
        Ok(if let Equation::Products(products) = self.proof.premise(2 * step)?.0 {
            Some((**products).clone())
        } else {
            None
        })
    }

    pub(super) fn ac_match(
        &mut self,
        step: StepId,
        equation: Premise,
        rewrites: [&[Rewrite]; 2],
    ) -> Result<String> {
        let Some((monoid, results)) = self.products(step)? else { return refuse("this step on products") };
        let Rule { products, sides, citation } = self.rule(monoid, equation)?;
        let mut halves = [Vec::new(), Vec::new()];
        for ((mut product, rewrites), links) in products.into_iter().zip(rewrites).zip(&mut halves) {
            for &rewrite in rewrites {
                let rule = self.rule(monoid, rewrite.rule)?;
                links.extend(self.repeat(monoid, &mut product, &rule, rewrite)?);
            }
        }
        let [left, right] = halves;
        let links = left
            .into_iter()
            .rev()
            .map(Link::reversed)
            .chain([Link::whole(sides, citation.proof)])
            .chain(right);
        self.conclude(monoid, &results, links.collect())
    }

    pub(super) fn critical_pair(
        &mut self,
        step: StepId,
        [first, second]: [Premise; 2],
        offset: u32,
    ) -> Result<String> {
        let Some((monoid, results)) = self.products(step)? else { return refuse("this step on products") };
        // The first result goes back to the overlap, and that on to the second.
        let (mut product, back, on) =
            (results[0].clone(), self.rule(monoid, first ^ 1)?, self.rule(monoid, second)?);
        let links =
            vec![apply(monoid, &mut product, &back, 0), apply(monoid, &mut product, &on, offset as usize)];
        self.conclude(monoid, &results, links)
    }

    pub(super) fn by_laws(
        &mut self,
        head: Head,
        (left, right): (Term, Term),
        from: Option<Premise>,
    ) -> Result<String> {
        let stated = from.map(|premise| self.products(premise / 2)).transpose()?.flatten();
        let Some(monoid) = stated.map(|stated| stated.0).or(self.proof.context.laws.monoid(head)) else {
            let links = self.permute(head, &self.arguments(left), &self.arguments(right))?;
            return Ok(balance("Eq.trans", &links).unwrap_or("Eq.refl _".into()));
        };
        let rule = from.map(|premise| self.rule(monoid, premise)).transpose()?;
        let links = Vec::from_iter(rule.map(|rule| Link::whole(rule.sides, rule.citation.proof)));
        let ((left, to_left), (right, to_right)) =
            (self.tree(monoid, left, 0)?, self.tree(monoid, right, 0)?);
        let between = format!("({})", self.follow(monoid, [&left, &right], links)?);
        Ok(chain([to_left, Some(between), to_right.map(|proof| oriented(&proof, true))]))
    }
}

fn chain(links: [Option<String>; 3]) -> String {
    balance("Eq.trans", &Vec::from_iter(links.into_iter().flatten())).unwrap_or_default()
}
