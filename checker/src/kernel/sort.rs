//! Sorts, and the declarations of datatypes.

use std::rc::Rc;

use super::subsorts::Order;
use crate::Result;
use crate::kernel::table::{Map, Numbering, Scoped, Set};
use crate::kernel::{limits, work};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort(pub(super) u32);

/// A sort without its arguments. Each declaration has a number of its own, whatever its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Bool,
    Int,
    Real,
    String,
    RegLan,
    BitVec(u32),
    Array,
    Set,
    Bag,
    Seq,
    RoundingMode,
    FloatingPoint(u32, u32),
    Declared(u32),
    Datatype(u32),
    /// Stands for an argument in the definition of a sort or a datatype.
    Parameter(u32),
}

#[derive(Clone, Copy)]
pub enum SortName {
    Family(Family),
    Defined(Sort),
}

pub struct Datatype<'a> {
    pub parameters: usize,
    pub constructors: Vec<ConstructorDeclaration<'a>>,
    pub is_record: bool,
}

pub struct ConstructorDeclaration<'a> {
    pub name: &'a str,
    pub selectors: Vec<&'a str>,
    pub fields: Vec<Sort>,
}

/// A constructor of a datatype whose parameters are filled in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constructor {
    pub sort: Sort,
    pub index: u32,
}

#[derive(Clone, Copy)]
struct Size {
    depth: usize,
    nodes: usize,
}

#[derive(Default)]
pub struct Sorts<'a> {
    /// With each name, the number of its arguments.
    pub names: Scoped<'a, (SortName, usize)>,
    pub datatypes: Vec<Datatype<'a>>,
    shapes: Numbering<(Family, Vec<Sort>)>,
    sizes: Vec<Size>,
    pub(super) order: Order,
    /// Every declaration so far, whether or not its scope has ended.
    pub declared: Vec<(&'a str, SortName, usize)>,
    filled_fields: Map<Constructor, Rc<[Sort]>>,
}

impl Sort {
    pub const BOOL: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const REAL: Self = Self(2);
    pub const STRING: Self = Self(3);
    pub const REGLAN: Self = Self(4);

    pub fn is_numeric(self) -> bool {
        self == Self::INT || self == Self::REAL
    }
}

impl<'a> Sorts<'a> {
    /// The first call on a table, which gives the constants of `Sort` their meaning.
    pub fn add_theory_sorts(&mut self) -> Result<()> {
        let families = [Family::Bool, Family::Int, Family::Real, Family::String, Family::RegLan];
        families.into_iter().try_for_each(|family| self.build(family, Vec::new()).map(drop))
    }

    pub fn build(&mut self, family: Family, arguments: Vec<Sort>) -> Result<Sort> {
        let below = arguments.iter().map(|argument| self.sizes[argument.0 as usize]);
        let depth = 1 + below.clone().map(|size| size.depth).max().unwrap_or(0);
        let nodes = 1 + below.map(|size| size.nodes).sum::<usize>();
        limits::SORT_NESTING.check(depth - 1)?;
        limits::SORT_NODES.check(nodes)?;
        let sort = Sort(self.shapes.number((family, arguments)));
        if sort.0 as usize == self.sizes.len() {
            work::keep(4)?;
            self.sizes.push(Size { depth, nodes });
        }
        Ok(sort)
    }

    pub fn family(&self, sort: Sort) -> Family {
        self.shapes[sort.0].0
    }

    pub fn arguments(&self, sort: Sort) -> &[Sort] {
        &self.shapes[sort.0].1
    }

    /// The family for the next declaration.
    pub fn new_family(&self) -> Family {
        Family::Declared(self.declared.len() as u32)
    }

    pub fn declare(&mut self, name: &'a str, meaning: SortName, arity: usize) -> Result<()> {
        let is_taken = name == "Bool" || self.names.get(name).is_some();
        ensure!(!is_taken, "the sort `{name}` is already declared");
        self.names.push(name, (meaning, arity));
        self.declared.push((name, meaning, arity));
        Ok(())
    }

    /// The latest sort of this name, even if its scope has ended.
    pub fn once_declared(&mut self, name: &str, arguments: Vec<Sort>) -> Result<Option<Sort>> {
        work::spend(self.declared.len())?;
        match self.declared.iter().rfind(|entry| (entry.0, entry.2) == (name, arguments.len())) {
            Some(&(_, SortName::Family(family), _)) => self.build(family, arguments).map(Some),
            _ => Ok(None),
        }
    }

    /// The sort that a name stands for, in the problem or in a claim.
    pub fn resolve(&mut self, name: &str, indices: &[u32], arguments: Vec<Sort>) -> Result<Sort> {
        let theory = |family, arity| (SortName::Family(family), arity);
        // Within a declaration in the older syntax, a datatype's name has a second meaning, without arguments.
        let declared = if arguments.is_empty() { self.names.get(name) } else { self.names.all(name).last() };
        let (meaning, arity) = match (declared, name, indices) {
            (Some(declared), _, []) => declared,
            (_, "Bool", []) => theory(Family::Bool, 0),
            (_, "Int", []) => theory(Family::Int, 0),
            (_, "Real", []) => theory(Family::Real, 0),
            (_, "String", []) => theory(Family::String, 0),
            (_, "RegLan", []) => theory(Family::RegLan, 0),
            // Z3's array with several indices is an array of arrays.
            (_, "Array", []) if arguments.len() > 2 => {
                let (mut indices, element) = (arguments.iter().rev().skip(1), arguments[arguments.len() - 1]);
                return indices
                    .try_fold(element, |inner, &index| self.build(Family::Array, vec![index, inner]));
            }
            (_, "Array", []) => theory(Family::Array, 2),
            (_, "Set", []) => theory(Family::Set, 1),
            (_, "Bag", []) => theory(Family::Bag, 1),
            (_, "Seq", []) => theory(Family::Seq, 1),
            (_, "RegEx", []) if arguments == [Sort::STRING] => return Ok(Sort::REGLAN),
            (_, "RoundingMode", []) => theory(Family::RoundingMode, 0),
            (_, "FloatingPoint", &[exponent, digits]) => theory(Family::FloatingPoint(exponent, digits), 0),
            (_, "Float16", []) => theory(Family::FloatingPoint(5, 11), 0),
            (_, "Float32", []) => theory(Family::FloatingPoint(8, 24), 0),
            (_, "Float64", []) => theory(Family::FloatingPoint(11, 53), 0),
            (_, "Float128", []) => theory(Family::FloatingPoint(15, 113), 0),
            (_, "BitVec", &[width]) if width > 0 => theory(Family::BitVec(width), 0),
            _ => bail!("the sort `{name}` is not declared"),
        };
        ensure!(arguments.len() == arity, "the sort `{name}` takes {arity} argument(s)");
        match meaning {
            SortName::Family(family) => self.build(family, arguments),
            SortName::Defined(body) if arity == 0 => Ok(body),
            SortName::Defined(body) => self.fill(body, &arguments),
        }
    }

    /// Replaces the parameters. The limit on a sort's nesting bounds the recursion.
    fn fill(&mut self, template: Sort, parameters: &[Sort]) -> Result<Sort> {
        work::keep(1)?;
        let (family, mut arguments) = self.shapes[template.0].clone();
        if let Family::Parameter(index) = family {
            return Ok(*parameters.get(index as usize).ok_or("a sort parameter is out of scope")?);
        }
        for argument in &mut arguments {
            *argument = self.fill(*argument, parameters)?;
        }
        self.build(family, arguments)
    }

    pub fn datatype(&self, sort: Sort) -> Option<&Datatype<'a>> {
        match self.family(sort) {
            Family::Datatype(index) => self.datatypes.get(index as usize),
            _ => None,
        }
    }

    /// The one constructor of `sort`, if it is a record.
    pub fn record(&self, sort: Sort) -> Option<Constructor> {
        self.datatype(sort)?.is_record.then_some(Constructor { sort, index: 0 })
    }

    pub fn declaration(&self, constructor: Constructor) -> Result<&ConstructorDeclaration<'a>> {
        let datatype = self.datatype(constructor.sort).ok_or("the sort is not a datatype")?;
        Ok(datatype.constructors.get(constructor.index as usize).ok_or("there is no such constructor")?)
    }

    pub fn fields(&mut self, constructor: Constructor) -> Result<Rc<[Sort]>> {
        if let Some(fields) = self.filled_fields.get(&constructor) {
            return Ok(fields.clone());
        }
        let parameters = self.arguments(constructor.sort).to_vec();
        let mut fields = self.declaration(constructor)?.fields.clone();
        for field in &mut fields {
            *field = self.fill(*field, &parameters)?;
        }
        Ok(self.filled_fields.entry(constructor).or_insert(fields.into()).clone())
    }

    /// Each with the sorts of its fields. There are none unless `sort` is a datatype.
    pub fn constructors(&mut self, sort: Sort) -> Result<Vec<(Constructor, Rc<[Sort]>)>> {
        let count = self.datatype(sort).map_or(0, |datatype| datatype.constructors.len());
        work::keep(count)?;
        let all = (0..count as u32).map(|index| Constructor { sort, index });
        all.map(|constructor| Ok((constructor, self.fields(constructor)?))).collect()
    }

    /// Whether the fields of the datatype `start` lead to `goal`. Those before `first` were declared without it.
    pub fn leads_to(&self, start: u32, goal: u32, first: u32) -> Result<bool> {
        let fields = |index: u32| self.datatypes[index as usize].constructors.iter().flat_map(|c| &c.fields);
        let (mut seen, mut pending) = (Set::default(), Vec::from_iter(fields(start)));
        while let Some(&sort) = pending.pop() {
            work::spend(30)?;
            if !seen.insert(sort) {
                continue;
            }
            pending.extend(self.arguments(sort));
            match self.family(sort) {
                Family::Datatype(other) if other == goal => return Ok(true),
                Family::Datatype(other) if other >= first => pending.extend(fields(other)),
                _ => {}
            }
        }
        Ok(false)
    }
}
