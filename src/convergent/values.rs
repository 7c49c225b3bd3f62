//! Gives the classes their values, with names where no constant will do, and lists the rules between terms.

use rustc_hash::FxHashMap;

use super::canonize::{Parts, TermShape};
use super::classes::{Class, Classes, Subterm};
use super::engine::Reasoner;
use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::term::{Op, SortId, SymbolId, TermId};
use crate::theory::arithmetic::OrderedForm;
use crate::theory::arithmetic::linear::{Form, Variable};
use crate::theory::combination::Combination;

/// A new term that the engine must know before it can prove the rules.
pub enum NewTerm {
    Name(TermId),
    /// `rebuilt` is the product `written` with these `factors` in the place of its own.
    Product {
        symbol: SymbolId,
        written: TermId,
        factors: Parts,
        rebuilt: TermId,
    },
}

#[derive(Default)]
pub struct ClassValues {
    /// A class of products of one symbol that is no part of another term needs none.
    of_class: Vec<Option<TermId>>,
    /// In the order of their numbers, from 1.
    pub names: Vec<TermId>,
    /// Each mentions only the names before it.
    pub definitions: Vec<NewTerm>,
    /// The rules whose left sides are no products.
    pub rules: Vec<(TermId, TermId)>,
}

impl ClassValues {
    pub fn assign(engine: &mut Reasoner, classes: &Classes, units: &[Node]) -> Result<Self, GaveUp> {
        let solved = Numbers::solve(engine, classes)?;
        let fields = fields(engine, classes);
        let mut builder = Builder {
            engine,
            classes,
            solved: &solved,
            fields: &fields,
            parameters: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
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

/// The numeric classes, and the linear equations between them.
struct Numbers {
    /// By variable.
    classes: Vec<Class>,
    variables: FxHashMap<Class, Variable>,
    form: OrderedForm,
}

impl Numbers {
    fn solve(engine: &Reasoner, all: &Classes) -> Result<Self, GaveUp> {
        let least = |class: Class| all.least[class.index()];
        let of_sort = |sort| {
            (0..all.count()).map(Class::at).filter(move |&it| engine.terms.sort(least(it).term) == sort)
        };
        let classes: Vec<_> = of_sort(SortId::INT).chain(of_sort(SortId::REAL)).collect();
        let Combination { theories, closure, .. } = &engine.combination;
        let forms = classes.iter().map(|&class| least(class)).map(|Subterm { term, node, .. }| {
            (theories.arithmetic.form(closure, closure.root(*node)), engine.terms.sort(*term) == SortId::INT)
        });
        let form = OrderedForm::new(&forms.collect::<Vec<_>>(), engine.deadline)?;
        Ok(Self { variables: classes.iter().copied().zip((0..).map(Variable)).collect(), classes, form })
    }

    fn value(&self, class: Class) -> Option<&Form> {
        self.form.value(*self.variables.get(&class)?)
    }
}

/// The fields of the records that the equations build or look into. Any other record stays whole.
fn fields(engine: &Reasoner, classes: &Classes) -> FxHashMap<Class, Vec<Class>> {
    let mut fields: FxHashMap<Class, Vec<Class>> = FxHashMap::default();
    for member in &classes.members {
        let (class, mut parts) = (classes.of(member.node), classes.parts(member).map(|(part, _)| part));
        match member.shape {
            TermShape::Constructor(_) => drop(fields.insert(class, parts.collect())),
            TermShape::Selector(selector) => {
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
        needs[class] |=
            !matches!(shapes, (TermShape::Product(first), TermShape::Product(second)) if first == second);
    }
    needs
}

struct Builder<'b, 'a> {
    engine: &'b mut Reasoner<'a>,
    classes: &'b Classes<'b>,
    solved: &'b Numbers,
    fields: &'b FxHashMap<Class, Vec<Class>>,
    parameters: FxHashMap<Variable, TermId>,
    /// A term for each class whose value mentions a name that comes later.
    stand_ins: FxHashMap<Class, TermId>,
    values: ClassValues,
}

impl Builder<'_, '_> {
    /// Gives a class its value, or failing that a stand-in, from those of the classes before it.
    fn introduce(&mut self, class: Class) -> Result<(), GaveUp> {
        self.engine.tick()?;
        if self.solved.value(class).is_none() && !self.fields.contains_key(&class) {
            let term = self.rebuild(class)?;
            let is_constant = self.engine.terms.arguments(term).is_empty();
            self.values.of_class[class.index()] = Some(if is_constant { term } else { self.name(term) });
        } else if !self.compose(class) {
            let term = self.rebuild(class)?;
            self.stand_ins.insert(class, term);
        }
        Ok(())
    }

    fn stand_in(&self, class: Class) -> TermId {
        self.values.of(class).unwrap_or_else(|| self.stand_ins[&class])
    }

    /// The least term of a class, on the stand-ins of its parts.
    fn rebuild(&mut self, class: Class) -> Result<TermId, GaveUp> {
        let least = self.classes.least[class.index()];
        let parts: Parts =
            self.classes.parts(least).map(|(part, count)| (self.stand_in(part), count)).collect();
        let rebuilt = self.engine.canonize(&least.shape, &parts)?;
        if let TermShape::Product(symbol) = least.shape {
            let definition = NewTerm::Product { symbol, written: least.term, factors: parts, rebuilt };
            self.values.definitions.push(definition);
        }
        Ok(rebuilt)
    }

    fn name(&mut self, term: TermId) -> TermId {
        let (number, sort) = (self.values.names.len() as u32 + 1, self.engine.terms.sort(term));
        let name = self.engine.terms.make(Op::Name(number), sort, &[term]);
        self.values.names.push(name);
        self.values.definitions.push(NewTerm::Name(name));
        name
    }

    fn name_parameters(&mut self) {
        for (parameter, row) in &self.solved.form.parameters {
            if self.solved.form.value(*parameter).is_none()
                && let Some(term) = self.sum(SortId::INT, row, |this, class| Some(this.stand_in(class)))
            {
                let name = self.name(term);
                self.parameters.insert(*parameter, name);
            }
        }
    }

    fn sum(
        &mut self,
        sort: SortId,
        row: &Form,
        term_of: fn(&Self, Class) -> Option<TermId>,
    ) -> Option<TermId> {
        let atom = |variable: Variable| match self.solved.classes.get(variable.index()) {
            Some(&class) => term_of(self, class),
            None => self.parameters.get(&variable).copied(),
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
            self.solved.value(class).and_then(|row| self.sum(sort, row, |this, class| this.values.of(class)))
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
        for member in self.classes.members.iter().filter(|member| matches!(member.shape, TermShape::Free(_)))
        {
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
