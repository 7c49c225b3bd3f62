//! Sorts, their order, and datatypes.

use std::rc::Rc;

use crate::table::{Map, Numbering, Scoped, Set};
use crate::{Result, limits};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort(u32);

/// A sort without its arguments. Each declaration has a number of its own, whatever its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Family {
    Bool,
    Int,
    Real,
    String,
    RegLan,
    BitVec(u32),
    Array,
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

struct Facts {
    depth: usize,
    nodes: usize,
    /// The sort that represents this one's kind.
    kind: Sort,
    directly_above: Vec<Sort>,
}

#[derive(Default)]
pub struct Sorts<'a> {
    /// With each name, the number of its arguments.
    pub names: Scoped<'a, (SortName, usize)>,
    pub datatypes: Vec<Datatype<'a>>,
    shapes: Numbering<(Family, Vec<Sort>)>,
    facts: Vec<Facts>,
    subsorts: Vec<(Sort, Sort)>,
    declared: u32,
    filled_fields: Map<Constructor, Rc<[Sort]>>,
    filled_nodes: usize,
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
        let below = arguments.iter().map(|argument| &self.facts[argument.0 as usize]);
        let depth = 1 + below.clone().map(|facts| facts.depth).max().unwrap_or(0);
        let nodes = 1 + below.map(|facts| facts.nodes).sum::<usize>();
        limits::SORT_NESTING.check(depth - 1)?;
        limits::SORT_NODES.check(nodes)?;
        let sort = Sort(self.shapes.number((family, arguments)));
        if sort.0 as usize == self.facts.len() {
            limits::SORTS.check(self.facts.len())?;
            self.facts.push(Facts { depth, nodes, kind: sort, directly_above: Vec::new() });
        }
        Ok(sort)
    }

    pub fn family(&self, sort: Sort) -> Family {
        self.shapes[sort.0].0
    }

    pub fn arguments(&self, sort: Sort) -> &[Sort] {
        &self.shapes[sort.0].1
    }

    pub fn new_family(&mut self) -> Family {
        self.declared += 1;
        Family::Declared(self.declared)
    }

    pub fn declare(&mut self, name: &'a str, meaning: SortName, arity: usize) -> Result<()> {
        let is_taken = matches!(name, "Bool" | "Int" | "Real") || self.names.get(name).is_some();
        ensure!(!is_taken, "the sort `{name}` is already declared");
        self.names.push(name, (meaning, arity));
        Ok(())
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
            (_, "Array", []) => theory(Family::Array, 2),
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
        self.filled_nodes += 1;
        limits::SORT_EXPANSION.check(self.filled_nodes)?;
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

    /// The sorts that `sort` is made of: itself and, if it is a record, those of its fields.
    pub fn components(&mut self, sort: Sort) -> Result<Set<Sort>> {
        let (mut seen, mut pending) = (Set::default(), vec![sort]);
        while let Some(sort) = pending.pop() {
            if seen.insert(sort)
                && let Some(constructor) = self.record(sort)
            {
                pending.extend(&*self.fields(constructor)?);
            }
        }
        Ok(seen)
    }

    /// Whether the fields of a datatype lead back to it. Those before `first` were declared without it.
    pub fn is_recursive(&self, datatype: u32, first: u32) -> bool {
        let fields = |index: u32| self.datatypes[index as usize].constructors.iter().flat_map(|c| &c.fields);
        let (mut seen, mut pending) = (Set::default(), Vec::from_iter(fields(datatype)));
        while let Some(&sort) = pending.pop() {
            if !seen.insert(sort) {
                continue;
            }
            pending.extend(self.arguments(sort));
            match self.family(sort) {
                Family::Datatype(other) if other == datatype => return true,
                Family::Datatype(other) if other >= first => pending.extend(fields(other)),
                _ => {}
            }
        }
        false
    }

    pub fn kind(&self, sort: Sort) -> Sort {
        self.facts[sort.0 as usize].kind
    }

    pub fn same_kinds(&self, left: &[Sort], right: &[Sort]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| self.kind(a) == self.kind(b))
    }

    fn at_or_above(&self, sort: Sort) -> Set<Sort> {
        let (mut seen, mut pending) = (Set::default(), vec![sort]);
        while let Some(sort) = pending.pop() {
            if seen.insert(sort) {
                pending.extend(&self.facts[sort.0 as usize].directly_above);
            }
        }
        seen
    }

    pub fn is_at_or_below(&self, lower: Sort, upper: Sort) -> bool {
        lower == upper || (self.kind(lower) == self.kind(upper) && self.at_or_above(lower).contains(&upper))
    }

    /// The one among `sorts` that is at or below all of them.
    pub fn least(&self, sorts: &[Sort]) -> Option<Sort> {
        let lower = |least, sort| if self.is_at_or_below(sort, least) { sort } else { least };
        let least = sorts.iter().copied().reduce(lower)?;
        sorts.iter().all(|&sort| self.is_at_or_below(least, sort)).then_some(least)
    }

    pub fn least_above(&self, left: Sort, right: Sort) -> Option<Sort> {
        match self.least(&[left, right]) {
            Some(lower) => Some(if lower == left { right } else { left }),
            None => self.least(&Vec::from_iter(&self.at_or_above(left) & &self.at_or_above(right))),
        }
    }

    pub fn subsort_count(&self) -> usize {
        self.subsorts.len()
    }

    pub fn add_subsort(&mut self, lower: Sort, upper: Sort) -> Result<()> {
        let is_simple =
            |sort| matches!(self.family(sort), Family::Declared(_)) && self.arguments(sort).is_empty();
        ensure!(is_simple(lower) && is_simple(upper), "only declared sorts without arguments have subsorts");
        ensure!(!self.is_at_or_below(upper, lower), "the subsorts form a cycle");
        limits::SUBSORTS.check(self.subsorts.len() + 1)?;
        self.link(lower, upper);
        Ok(())
    }

    fn link(&mut self, lower: Sort, upper: Sort) {
        let (old, new) = (self.kind(lower), self.kind(upper));
        self.facts.iter_mut().filter(|facts| facts.kind == old).for_each(|facts| facts.kind = new);
        self.facts[lower.0 as usize].directly_above.push(upper);
        self.subsorts.push((lower, upper));
    }

    /// Takes back all but the first `count` subsort declarations.
    pub fn truncate_subsorts(&mut self, count: usize) {
        if count == self.subsorts.len() {
            return;
        }
        let subsorts = std::mem::take(&mut self.subsorts);
        for sort in subsorts.iter().flat_map(|&(lower, upper)| [lower, upper]) {
            self.facts[sort.0 as usize].kind = sort;
            self.facts[sort.0 as usize].directly_above.clear();
        }
        for &(lower, upper) in &subsorts[..count] {
            self.link(lower, upper);
        }
    }
}
