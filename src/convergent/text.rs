//! Prints a system, as "The text of `--rules`" in docs/sat-and-convergent.md says.

use rustc_hash::FxHashSet;

use super::engine::Reasoner;
use super::original::{self, Substitution};
use super::products::ProductRules;
use super::rules::RuleSet;
use super::{Name, System};
use crate::completion::Product;
use crate::deadline::GaveUp;
use crate::syntax::Printer;
use crate::term::{Op, Role, SymbolId, TermId};

/// Terms are shared, so the text of a small system can be exponentially long.
const MOST_BYTES: usize = 1 << 28;

pub struct Text<'p> {
    name_prefix: &'p str,
    bytes_left: usize,
}

fn too_long() -> GaveUp {
    GaveUp::Incomplete("the text of the result is past the limit of 256 MiB".into())
}

impl<'p> Text<'p> {
    pub fn new(name_prefix: &'p str) -> Self {
        Self { name_prefix, bytes_left: MOST_BYTES }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), GaveUp> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or_else(too_long)?;
        Ok(())
    }

    pub fn print(&mut self, engine: &mut Reasoner, term: TermId, is_flat: bool) -> Result<String, GaveUp> {
        engine.tick()?;
        let printer = Printer::new(engine.terms).names(self.name_prefix).at_most(self.bytes_left);
        let printer = if is_flat { printer.flat(&engine.combination.laws) } else { printer };
        let text = printer.whole_term(term).map_err(|_| too_long())?;
        self.spend(text.len())?;
        Ok(text)
    }

    fn name(&mut self, engine: &mut Reasoner, name: TermId, term: TermId) -> Result<Name, GaveUp> {
        let is_parameter = matches!(engine.terms.op(term), Op::Plus | Op::Minus | Op::Times);
        Ok(Name {
            name: self.print(engine, name, true)?,
            stands_for: self.print(engine, term, true)?,
            is_parameter,
        })
    }

    /// The abstract closure, with its names.
    pub fn extended(
        mut self,
        engine: &mut Reasoner,
        rules: &RuleSet,
        normal_forms: &[TermId],
    ) -> Result<System, GaveUp> {
        let mut system = System::default();
        for &name in &rules.values.names {
            system.names.push(self.name(engine, name, engine.terms.arguments(name)[0])?);
        }
        for &(left, right) in &rules.values.rules {
            system.rules.push((self.print(engine, left, true)?, self.print(engine, right, true)?));
        }
        for products in &rules.products {
            let spelling =
                Spelling::new(&mut self, engine, products.symbol, &products.generators, products.unit)?;
            for (_, left, right) in products.rules(engine) {
                engine.tick()?;
                system.rules.push((spelling.of(&mut self, left)?, spelling.of(&mut self, right)?));
            }
        }
        self.finish(engine, system, normal_forms)
    }

    pub fn original(
        mut self,
        engine: &mut Reasoner,
        rules: &RuleSet,
        normal_forms: &[TermId],
    ) -> Result<System, GaveUp> {
        let (mut sides, mut factors_left) = (rules.values.rules.clone(), MOST_BYTES / 2);
        for products in &rules.products {
            for (_, left, right) in products.rules(engine) {
                let mut side = |product| flat_term(engine, products, product, &mut factors_left);
                sides.push((side(left)?, side(right)?));
            }
        }
        let mut substitution = Substitution::select(engine, &rules.values.names, &sides)?;
        for (left, right) in &mut sides {
            (*left, *right) = (substitution.apply(engine, *left)?, substitution.apply(engine, *right)?);
        }
        sides.retain(|(left, right)| left != right);
        let normal_forms = normal_forms.iter().map(|&term| substitution.apply(engine, term));
        let normal_forms = normal_forms.collect::<Result<Vec<_>, _>>()?;

        let mut system = System { notes: original::notes(engine, &sides), ..System::default() };
        let printed =
            sides.iter().flat_map(|&(left, right)| [left, right]).chain(normal_forms.iter().copied());
        let mut unfolding = Substitution::default();
        for name in original::names_in(engine.terms, printed) {
            let term = unfolding.apply(engine, name)?;
            system.names.push(self.name(engine, name, term)?);
        }
        if system.names.iter().any(|name| !name.is_parameter) {
            system
                .notes
                .push("a name stays where the rules would not terminate with its term in its place".into());
        }
        for (left, right) in sides {
            system.rules.push((self.print(engine, left, false)?, self.print(engine, right, false)?));
        }
        self.finish(engine, system, &normal_forms)
    }

    fn finish(
        mut self,
        engine: &mut Reasoner,
        mut system: System,
        normal_forms: &[TermId],
    ) -> Result<System, GaveUp> {
        if system.names.iter().any(|name| name.is_parameter) {
            let note = "the solutions over Int need a parameter: a name for a sum, which can be any integer";
            system.notes.push(note.into());
        }
        system.notes.extend(ambiguous_name(engine).map(|name| {
            format!(
                "{name} has two meanings in this problem, and the text of the rules does not tell them apart"
            )
        }));
        for &term in normal_forms {
            system.normal_forms.push(self.print(engine, term, true)?);
        }
        Ok(system)
    }
}

/// One application to all the factors. It is for printing only: no certificate may list it.
fn flat_term(
    engine: &mut Reasoner,
    products: &ProductRules,
    product: &Product,
    factors_left: &mut usize,
) -> Result<TermId, GaveUp> {
    let mut factors = vec![];
    for (factor, count) in products.factors(product) {
        let count = usize::try_from(count).map_err(|_| too_long())?;
        *factors_left = factors_left.checked_sub(count).ok_or_else(too_long)?;
        factors.extend(std::iter::repeat_n(factor, count));
    }
    Ok(match (&factors[..], products.unit) {
        (&[only], _) | (&[], Some(only)) => only,
        _ => engine.terms.apply(products.symbol, &factors),
    })
}

/// The texts from which the products of one symbol are put together.
pub struct Spelling {
    symbol: String,
    generators: Vec<String>,
    pub unit: String,
}

impl Spelling {
    pub fn new(
        text: &mut Text,
        engine: &mut Reasoner,
        symbol: SymbolId,
        generators: &[TermId],
        unit: Option<TermId>,
    ) -> Result<Self, GaveUp> {
        let mut print = |term| text.print(engine, term, true);
        let generators = generators.iter().copied().map(&mut print).collect::<Result<_, _>>()?;
        let unit = unit.map(print).transpose()?.unwrap_or_default();
        Ok(Self { symbol: Printer::new(engine.terms).symbol(symbol), generators, unit })
    }

    pub fn of(&self, text: &mut Text, product: &Product) -> Result<String, GaveUp> {
        let only = match product[..] {
            [] => Some(&self.unit),
            [(generator, 1)] => Some(&self.generators[generator as usize]),
            _ => None,
        };
        if let Some(only) = only {
            return text.spend(only.len()).map(|()| only.clone());
        }
        let mut spelt = format!("({}", self.symbol);
        for &(generator, count) in product {
            let factor = &self.generators[generator as usize];
            text.spend(usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(factor.len() + 1))?;
            (0..count).for_each(|_| spelt.extend([" ", factor]));
        }
        Ok(spelt + ")")
    }
}

/// A declared name that printing also uses: for arithmetic, for a flat product of another symbol, or for
/// another instance of a datatype, which a bare constructor does not show.
fn ambiguous_name<'a>(engine: &'a Reasoner) -> Option<&'a str> {
    let signature = &engine.terms.signature;
    let symbols = (0..signature.symbol_count()).map(SymbolId::at);
    let associative = symbols.clone().filter(|&symbol| engine.laws(symbol).associative);
    let flattened: Vec<&str> = associative.map(|symbol| &*signature.symbol(symbol).name).collect();
    let mut on_instances = FxHashSet::default();
    symbols.map(|symbol| signature.symbol(symbol)).find_map(|symbol| {
        let (name, domain) = (&*symbol.name, &symbol.typings[0].domain);
        let is_on_numbers = !domain.is_empty() && domain.iter().all(|sort| sort.is_numeric());
        let is_arithmetic = is_on_numbers && ["+", "-", "*", "/", "to_real"].contains(&name);
        let is_on_instance = matches!(symbol.role, Role::Declared)
            && domain.iter().any(|&sort| !signature.sort(sort).arguments.is_empty());
        let is_overloaded = is_on_instance && !on_instances.insert(name);
        (is_arithmetic || is_overloaded || (domain.len() > 2 && flattened.contains(&name))).then_some(name)
    })
}
