//! Types, each stored once, and their unification.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::spelling::spelling;
use crate::id::id;
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, limits, symbol_text};

id!(Type);

impl Type {
    /// Both `bool` and `prop`.
    pub const BOOL: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const REAL: Self = Self(2);
}

pub const ARRAY: &str = "farray";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeHead<'t> {
    Named(&'t str),
    /// No type, but a polymorphic function at some types. It is matched and substituted like one.
    Instance(&'t str),
    /// A type variable such as `'a`, which unification leaves alone.
    Parameter(&'t str),
    /// A type that is being inferred.
    Unknown(u32),
}

pub struct Entry<'t> {
    pub head: TypeHead<'t>,
    pub arguments: Rc<[Type]>,
    pub depth: usize,
    size: usize,
    has_variable: bool,
    /// As Alt-Ergo writes it.
    shown: String,
    sort: String,
    /// What unification has found an unknown to be.
    solution: Option<Type>,
}

/// Type variables with their values.
pub type Substitution = [(Type, Type)];

pub struct Types<'t> {
    ids: FxHashMap<(TypeHead<'t>, Vec<Type>), Type>,
    entries: Vec<Entry<'t>>,
    /// The length of the entries' texts together.
    text_size: usize,
    /// Where a type that is past a limit is reported.
    pub place: Span,
}

impl Default for Types<'_> {
    fn default() -> Self {
        let builtin = |(name, sort): (&'static str, &str)| Entry {
            head: TypeHead::Named(name),
            arguments: [].into(),
            depth: 1,
            size: 1,
            has_variable: false,
            shown: name.into(),
            sort: sort.into(),
            solution: None,
        };
        let entries = [("prop", "Bool"), ("int", "Int"), ("real", "Real")].map(builtin).into();
        Self { ids: FxHashMap::default(), entries, text_size: 0, place: Span::default() }
    }
}

impl<'t> Types<'t> {
    pub fn entry(&self, of: Type) -> &Entry<'t> {
        &self.entries[of.index()]
    }

    pub fn sort(&self, of: Type) -> &str {
        &self.entry(of).sort
    }

    pub fn shown(&mut self, of: Type) -> String {
        let of = self.resolve(of).unwrap_or(of);
        quoted(&self.entry(of).shown)
    }

    pub fn make(&mut self, head: TypeHead<'t>, arguments: Vec<Type>) -> Read<Type> {
        let key = (head, arguments);
        if let Some(&known) = self.ids.get(&key) {
            return Ok(known);
        }
        let entry = self.describe(head, &key.1)?;
        let id = Type::at(self.entries.len());
        self.entries.push(entry);
        self.ids.insert(key, id);
        Ok(id)
    }

    pub fn unknown(&mut self) -> Read<Type> {
        self.make(TypeHead::Unknown(self.entries.len() as u32), vec![])
    }

    fn describe(&mut self, head: TypeHead<'t>, arguments: &[Type]) -> Read<Entry<'t>> {
        let below = || arguments.iter().map(|argument| &self.entries[argument.index()]);
        let depth = 1 + below().map(|it| it.depth).max().unwrap_or(0);
        let size = 1 + below().map(|it| it.size).sum::<usize>();
        self.text_size += below().map(|it| it.shown.len() + it.sort.len()).sum::<usize>();
        limits::SORT_NESTING.check(depth, self.place)?;
        limits::SORT_SIZE.check(size, self.place)?;
        limits::TRANSLATION.check(self.text_size, self.place)?;
        let (shown, sorts): (Vec<&str>, Vec<&str>) = below().map(|it| (&*it.shown, &*it.sort)).unzip();
        let shown = match (head, &shown[..]) {
            (TypeHead::Instance(name), _) => format!("{name}<{}>", shown.join(", ")),
            (TypeHead::Unknown(number), _) => format!("'?{number}"),
            (TypeHead::Named(name) | TypeHead::Parameter(name), []) => name.into(),
            (TypeHead::Named(name) | TypeHead::Parameter(name), [only]) => format!("{only} {name}"),
            (TypeHead::Named(name) | TypeHead::Parameter(name), _) => {
                format!("({}) {name}", shown.join(", "))
            }
        };
        let sort = match head {
            TypeHead::Named(name) if sorts.is_empty() => spelling(name).into(),
            TypeHead::Named(ARRAY) => format!("(Array {})", sorts.join(" ")),
            TypeHead::Named(name) => format!("({} {})", spelling(name), sorts.join(" ")),
            _ => symbol_text(&shown).into(),
        };
        let has_variable = matches!(head, TypeHead::Parameter(_) | TypeHead::Unknown(_))
            || below().any(|it| it.has_variable);
        Ok(Entry {
            head,
            arguments: arguments.into(),
            depth,
            size,
            has_variable,
            shown,
            sort,
            solution: None,
        })
    }

    /// The type with what has been inferred about its unknowns.
    pub fn resolve(&mut self, of: Type) -> Read<Type> {
        self.rebuild(of, None, 1)
    }

    /// `of` must be resolved.
    pub fn substitute(&mut self, of: Type, substitution: &Substitution) -> Read<Type> {
        self.rebuild(of, Some(substitution), 1)
    }

    /// The limit on nesting bounds the recursion, here and in the other functions on types.
    fn rebuild(&mut self, of: Type, substitution: Option<&Substitution>, depth: usize) -> Read<Type> {
        limits::SORT_NESTING.check(depth, self.place)?;
        let of = self.solved(of);
        if !self.entry(of).has_variable {
            return Ok(of);
        }
        if let Some(&(_, value)) = substitution.into_iter().flatten().find(|&&(variable, _)| variable == of) {
            return Ok(value);
        }
        let mut arguments = self.entry(of).arguments.to_vec();
        for argument in &mut arguments {
            *argument = self.rebuild(*argument, substitution, depth + 1)?;
        }
        self.make(self.entry(of).head, arguments)
    }

    /// Follows the solutions of unknowns at the top of a type, and shortens their chain.
    pub fn solved(&mut self, mut of: Type) -> Type {
        let end = std::iter::successors(Some(of), |&of| self.entry(of).solution).last().unwrap_or(of);
        while of != end {
            of = self.entries[of.index()].solution.replace(end).unwrap_or(end);
        }
        end
    }

    /// Adds the parameters and unknowns of a resolved type that `found` lacks.
    pub fn collect_variables(&self, of: Type, found: &mut Vec<Type>) {
        let entry = self.entry(of);
        if entry.has_variable && entry.arguments.is_empty() && !found.contains(&of) {
            found.push(of);
        }
        for &argument in entry.arguments.iter().filter(|_| entry.has_variable) {
            self.collect_variables(argument, found);
        }
    }

    /// A new unknown for each of these variables.
    pub fn renew(&mut self, variables: &[Type]) -> Read<Vec<(Type, Type)>> {
        variables.iter().map(|&variable| Ok((variable, self.unknown()?))).collect()
    }

    fn unify(&mut self, first: Type, second: Type, depth: usize) -> Read<bool> {
        limits::SORT_NESTING.check(depth, self.place)?;
        let (first, second) = (self.solved(first), self.solved(second));
        if first == second {
            return Ok(true);
        }
        for (unknown, other) in [(first, second), (second, first)] {
            if let TypeHead::Unknown(_) = self.entry(unknown).head {
                let (other, mut inside) = (self.resolve(other)?, vec![]);
                self.collect_variables(other, &mut inside);
                self.entries[unknown.index()].solution = Some(other).filter(|_| !inside.contains(&unknown));
                return Ok(!inside.contains(&unknown));
            }
        }
        let [firsts, seconds] = [first, second].map(|of| self.entry(of).arguments.clone());
        let mut is_alike = self.entry(first).head == self.entry(second).head;
        for (&first, &second) in firsts.iter().zip(&*seconds) {
            is_alike = is_alike && self.unify(first, second, depth + 1)?;
        }
        Ok(is_alike)
    }

    /// Makes the expression at `span`, whose type is `of`, have the wanted one.
    pub fn require(&mut self, span: Span, of: Type, wanted: Type) -> Read<()> {
        self.place = span;
        if self.unify(of, wanted, 1)? {
            return Ok(());
        }
        let is_integer_for_real = (self.solved(of), self.solved(wanted)) == (Type::INT, Type::REAL);
        let advice = if is_integer_for_real { ": a real number is written like `2.`" } else { "" };
        fail!(span, "this has type {} instead of {}{advice}", self.shown(of), self.shown(wanted))
    }

    /// Extends the substitution so that it makes `of` from `pattern`, if that is possible.
    pub fn matches(&self, pattern: Type, of: Type, substitution: &mut Vec<(Type, Type)>) -> bool {
        let (general, special) = (self.entry(pattern), self.entry(of));
        if !general.has_variable {
            return pattern == of;
        }
        if !general.arguments.is_empty() {
            let mut pairs = general.arguments.iter().zip(&*special.arguments);
            return general.head == special.head
                && pairs.all(|(&pattern, &of)| self.matches(pattern, of, substitution));
        }
        if let Some(&(_, value)) = substitution.iter().find(|&&(variable, _)| variable == pattern) {
            return value == of;
        }
        substitution.push((pattern, of));
        !matches!(special.head, TypeHead::Instance(_))
    }
}
