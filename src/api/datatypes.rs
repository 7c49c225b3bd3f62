//! Declaring datatypes, and finding their symbols.

use super::declare::spell;
use super::error::ill_sorted;
use super::{Error, Function, Solver, Sort};
use crate::term::SortShape;

/// A datatype for [`Solver::declare_datatypes`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datatype {
    name: String,
    constructors: Vec<(String, Vec<(String, Field)>)>,
}

/// The sort of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// A sort that exists already.
    Sort(Sort),
    /// The datatype at this index among those that are being declared.
    Datatype(usize),
}

/// The symbols for one constructor of a datatype. [`Solver::apply`] applies each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constructor {
    /// Builds a value from its fields.
    pub function: Function,
    /// Says whether this constructor has built a value.
    pub tester: Function,
    /// One for each field.
    pub selectors: Vec<Function>,
}

impl Datatype {
    /// One without constructors so far.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), constructors: vec![] }
    }

    /// Adds a constructor, with the name of the selector and the sort for each field.
    #[must_use]
    pub fn constructor(mut self, name: &str, fields: &[(&str, Field)]) -> Self {
        self.constructors
            .push((name.into(), fields.iter().map(|&(name, field)| (name.into(), field)).collect()));
        self
    }
}

impl Solver {
    /// Declares datatypes that may refer to themselves and to each other, and gives their sorts.
    ///
    /// ```
    /// use acx::{Datatype, Field, Head, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let fields = [("head", Field::Sort(Sort::INT)), ("tail", Field::Datatype(0))];
    /// let list = Datatype::new("List").constructor("nil", &[]).constructor("cons", &fields);
    /// let list = solver.declare_datatypes(&[list])?[0];
    /// let [nil, cons] = &solver.constructors(list)?[..] else { panic!("there are two") };
    /// let (seven, empty) = (solver.integer(7), solver.apply(nil.function, &[])?);
    /// let short = solver.apply(cons.function, &[seven, empty])?;
    /// assert_eq!(solver.head(short)?, Head::Function(cons.function));
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Name`] as for [`Solver::declare_sort`], and [`Error::IllSorted`] if a datatype has no value,
    /// two symbols in the list have one name, or a field names an index past its end.
    pub fn declare_datatypes(&mut self, datatypes: &[Datatype]) -> Result<Vec<Sort>, Error> {
        let names = datatypes.iter().map(|datatype| spell(&datatype.name)).collect::<Result<Vec<_>, _>>()?;
        let mut bodies = vec![];
        for (datatype, name) in datatypes.iter().zip(&names) {
            if self.parse_sort(name).is_ok() {
                return Err(Error::Name(datatype.name.clone()));
            }
            let texts = datatype
                .constructors
                .iter()
                .map(|(name, fields)| self.constructor_text(name, fields, &names));
            bodies.push(format!("({})", texts.collect::<Result<Vec<_>, _>>()?.join(" ")));
        }
        let heads: Vec<_> = names.iter().map(|name| format!("({name} 0)")).collect();
        self.run(&format!("(declare-datatypes ({}) ({}))", heads.join(" "), bodies.join(" ")))
            .map_err(ill_sorted)?;
        names.iter().map(|name| self.parse_sort(name)).collect()
    }

    /// The constructors of a datatype, in order. Any other sort has none.
    ///
    /// # Errors
    ///
    /// [`Error::OtherSolver`].
    pub fn constructors(&self, sort: Sort) -> Result<Vec<Constructor>, Error> {
        self.own(sort.owner)?;
        let SortShape::Datatype(datatype) = &self.session.terms.signature.sort(sort.id).shape else {
            return Ok(vec![]);
        };
        let function = |id| Function { owner: self.owner, id };
        let constructors = datatype.constructors.iter().map(|it| Constructor {
            function: function(it.symbol),
            tester: function(it.tester),
            selectors: it.selectors.iter().copied().map(function).collect(),
        });
        Ok(constructors.collect())
    }

    fn constructor_text(
        &self,
        name: &str,
        fields: &[(String, Field)],
        group: &[String],
    ) -> Result<String, Error> {
        let mut text = format!("({}", self.spell_function(name)?);
        for (selector, field) in fields {
            let missing =
                |index| Error::IllSorted(format!("{selector} names datatype {index} of {}", group.len()));
            let sort = match *field {
                Field::Sort(sort) => self.sort_text(sort)?,
                Field::Datatype(index) => group.get(index).ok_or_else(|| missing(index))?.clone(),
            };
            text += &format!(" ({} {sort})", self.spell_function(selector)?);
        }
        Ok(text + ")")
    }
}
