//! Gives the classes their values, with names where no constant will do, and lists the rules between terms.

use rustc_hash::FxHashMap;

use super::canonize::{Parts, Shape};
use super::classes::{Class, Classes, Subterm};
use super::engine::Engine;
use super::linear::{SolvedForm, Unknown};
use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::term::{Op, Rational, SortId, SymbolId, TermId};
use crate::theory::arithmetic::linear::{Form, Variable};

/// A new term that the engine must know before it can prove the rules.
pub enum Definition {
    Name(TermId),
    /// `respelt` is the product `written` with these `factors` in the place of its own.
    Product {
        symbol: SymbolId,
        written: TermId,
        factors: Parts,
        respelt: TermId,
    },
}

#[derive(Default)]
pub struct Values {
    /// A class of products of one symbol that is no part of another term needs none.
    of_class: Vec<Option<TermId>>,
    /// In the order of their numbers, from 1.
    pub names: Vec<TermId>,
    /// Each mentions only the names before it.
    pub definitions: Vec<Definition>,
    /// The rules whose left sides are no products.
    pub rules: Vec<(TermId, TermId)>,
}

impl Values {
    pub fn assign(engine: &mut Engine, classes: &Classes, units: &[Node]) -> Result<Self, GaveUp> {
        let solved = SolvedForm::new(rows(engine, classes), engine.deadline)?;
        let fields = fields(engine, classes);
        let mut builder = Builder {
            engine,
            classes,
            solved: &solved,
            fields: &fields,
            parameters: FxHashMap::default(),
            spellings: FxHashMap::default(),
            values: Self { of_class: vec![None; classes.count()], ..Self::default() },
        };
        let needs_value = needs_value(classes, units);
        let needy = (0..classes.count()).map(Class::at).filter(|class| needs_value[class.index()]);
        needy.clone().try_for_each(|class| builder.introduce(class))?;
        builder.name_parameters();
        builder.finish(needy.collect())?;
        builder.list_rules()?;
        Ok(builder.values)
    }

    pub fn of(&self, class: Class) -> Option<TermId> {
        self.of_class[class.index()]
    }

    pub fn all(&self) -> impl Iterator<Item = TermId> {
        self.of_class.iter().flatten().copied()
    }

    /// The value of a class that is known to need one.
    pub fn of_part(&self, class: Class) -> TermId {
        self.of(class).expect("every part of a term, and every unit, has a value")
    }
}

fn variable(engine: &Engine, classes: &Classes, class: Class) -> Variable {
    let is_int = engine.terms.sort(classes.least[class.index()].term) == SortId::INT;
    if is_int { Unknown::Int(class.0) } else { Unknown::Real(class.0) }.into()
}

/// For each sum, the equation between it and its class.
fn rows(engine: &Engine, classes: &Classes) -> Vec<Form> {
    let row = |member: &&Subterm| {
        let Shape::Sum(_, numbers) = &member.shape else { return None };
        let atoms = classes.parts(member).map(|(atom, _)| atom).zip(numbers.iter().cloned());
        let summands = atoms.chain([(classes.of(member.node), Rational::MINUS_ONE)]);
        let summands = summands.map(|(class, number)| (variable(engine, classes, class), number));
        Some(Form::sum(numbers.last()?, summands))
    };
    classes.members.iter().filter_map(row).collect()
}

/// The fields of the records that the equations build or look into. Any other record stays whole.
fn fields(engine: &Engine, classes: &Classes) -> FxHashMap<Class, Vec<Class>> {
    let mut fields: FxHashMap<Class, Vec<Class>> = FxHashMap::default();
    for member in &classes.members {
        let (class, mut parts) = (classes.of(member.node), classes.parts(member).map(|(part, _)| part));
        match member.shape {
            Shape::Constructor(_) => drop(fields.insert(class, parts.collect())),
            Shape::Selector(selector) => {
                let Some(record) = parts.next() else { continue };
                let (known, place) = (fields.entry(record).or_default(), engine.field_of(selector));
                known.resize(known.len().max(place + 1), class);
                known[place] = class;
            }
            _ => {}
        }
    }
    fields
}

fn needs_value(classes: &Classes, units: &[Node]) -> Vec<bool> {
    let mut needs = vec![false; classes.count()];
    units.iter().for_each(|&unit| needs[classes.of(unit).index()] = true);
    for member in &classes.members {
        classes.parts(member).for_each(|(part, _)| needs[part.index()] = true);
        let class = classes.of(member.node).index();
        let shapes = (&member.shape, &classes.least[class].shape);
        needs[class] |= !matches!(shapes, (Shape::Product(first), Shape::Product(second)) if first == second);
    }
    needs
}

struct Builder<'b, 'a> {
    engine: &'b mut Engine<'a>,
    classes: &'b Classes<'b>,
    solved: &'b SolvedForm,
    fields: &'b FxHashMap<Class, Vec<Class>>,
    parameters: FxHashMap<u32, TermId>,
    /// A term for each class whose value mentions a name that comes later.
    spellings: FxHashMap<Class, TermId>,
    values: Values,
}

impl Builder<'_, '_> {
    /// Gives a class its value, or failing that a spelling, from those of the classes before it.
    fn introduce(&mut self, class: Class) -> Result<(), GaveUp> {
        self.engine.tick()?;
        let is_solved = self.solved.values.contains_key(&variable(self.engine, self.classes, class));
        if !is_solved && !self.fields.contains_key(&class) {
            let term = self.spell(class)?;
            let is_constant = self.engine.terms.arguments(term).is_empty();
            self.values.of_class[class.index()] = Some(if is_constant { term } else { self.name(term) });
        } else if !self.compose(class) {
            let term = self.spell(class)?;
            self.spellings.insert(class, term);
        }
        Ok(())
    }

    fn spelling(&self, class: Class) -> TermId {
        self.values.of(class).unwrap_or_else(|| self.spellings[&class])
    }

    /// The least term of a class, on the spellings of its parts.
    fn spell(&mut self, class: Class) -> Result<TermId, GaveUp> {
        let least = self.classes.least[class.index()];
        let parts: Parts =
            self.classes.parts(least).map(|(part, count)| (self.spelling(part), count)).collect();
        let respelt = self.engine.canonize(&least.shape, &parts)?;
        if let Shape::Product(symbol) = least.shape {
            let definition = Definition::Product { symbol, written: least.term, factors: parts, respelt };
            self.values.definitions.push(definition);
        }
        Ok(respelt)
    }

    fn name(&mut self, term: TermId) -> TermId {
        let (number, sort) = (self.values.names.len() as u32 + 1, self.engine.terms.sort(term));
        let name = self.engine.terms.make(Op::Name(number), sort, &[term]);
        self.values.names.push(name);
        self.values.definitions.push(Definition::Name(name));
        name
    }

    fn name_parameters(&mut self) {
        for (number, row) in (0..).zip(&self.solved.parameters) {
            if !self.solved.values.contains_key(&Unknown::Parameter(number).into())
                && let Some(term) = self.sum(SortId::INT, row, |this, class| Some(this.spelling(class)))
            {
                let name = self.name(term);
                self.parameters.insert(number, name);
            }
        }
    }

    fn sum(
        &mut self,
        sort: SortId,
        row: &Form,
        term_of: fn(&Self, Class) -> Option<TermId>,
    ) -> Option<TermId> {
        let atom = |variable: Variable| match variable.into() {
            Unknown::Int(class) | Unknown::Real(class) => term_of(self, Class(class)),
            Unknown::Parameter(number) => self.parameters.get(&number).copied(),
        };
        let summands = row.terms().map(|(variable, number)| Some((atom(variable)?, number)));
        let form = self.engine.combine(summands.collect::<Option<Vec<_>>>()?, row.constant());
        Some(self.engine.sum(sort, form))
    }

    /// Builds the value of a sum or record, and tells whether all that it mentions was there.
    fn compose(&mut self, class: Class) -> bool {
        let sort = self.engine.terms.sort(self.classes.least[class.index()].term);
        let value = if let Some((constructor, _)) = self.engine.record(sort) {
            let fields: Option<Vec<_>> =
                self.fields[&class].iter().map(|&field| self.values.of(field)).collect();
            fields.map(|fields| self.engine.terms.apply(constructor, &fields))
        } else {
            let row = &self.solved.values[&variable(self.engine, self.classes, class)];
            self.sum(sort, row, |this, class| this.values.of(class))
        };
        self.values.of_class[class.index()] = value;
        value.is_some()
    }

    /// Once all names exist, only a record can still wait, for its fields.
    fn finish(&mut self, mut stack: Vec<Class>) -> Result<(), GaveUp> {
        while let Some(class) = stack.pop() {
            self.engine.tick()?;
            if self.values.of(class).is_none() && !self.compose(class) {
                stack.push(class);
                stack.extend(&self.fields[&class]);
            }
        }
        Ok(())
    }

    fn list_rules(&mut self) -> Result<(), GaveUp> {
        for member in self.classes.members.iter().filter(|member| matches!(member.shape, Shape::Free(_))) {
            self.engine.tick()?;
            let parts: Parts =
                self.classes.parts(member).map(|(part, _)| (self.values.of_part(part), 1)).collect();
            let left = self.engine.canonize(&member.shape, &parts)?;
            let right = self.values.of_part(self.classes.of(member.node));
            self.values.rules.extend((left != right).then_some((left, right)));
        }
        Ok(())
    }
}
