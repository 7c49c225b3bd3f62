//! Types, and their declarations.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Translator;
use super::expression::Value;
use super::lexer::{Kind, Token};
use super::output::spelling;
use super::records::Record;
use crate::id::id;
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;

id!(Type);

impl Type {
    /// Both `bool` and `prop`.
    pub const BOOL: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const REAL: Self = Self(2);
}

struct Instance {
    /// As Alt-Ergo writes it.
    shown: String,
    sort: String,
    /// The types of an array's indices and elements.
    array: Option<[Type; 2]>,
    depth: usize,
}

pub struct Types<'t> {
    arities: FxHashMap<&'t str, usize>,
    ids: FxHashMap<(&'t str, Vec<Type>), Type>,
    instances: Vec<Instance>,
    /// The length of the instances' texts together.
    size: usize,
    /// For each label, its record and its place there.
    pub fields: FxHashMap<&'t str, (Rc<Record<'t>>, usize)>,
}

const ARRAY: &str = "farray";

impl Default for Types<'_> {
    fn default() -> Self {
        let builtin = |(shown, sort): (&str, &str)| Instance {
            shown: shown.into(),
            sort: sort.into(),
            array: None,
            depth: 1,
        };
        Self {
            arities: [(ARRAY, 2)].into_iter().collect(),
            ids: FxHashMap::default(),
            instances: [("prop", "Bool"), ("int", "Int"), ("real", "Real")].map(builtin).into(),
            size: 0,
            fields: FxHashMap::default(),
        }
    }
}

impl<'t> Types<'t> {
    pub fn sort(&self, of: Type) -> &str {
        &self.instances[of.index()].sort
    }

    pub fn shown(&self, of: Type) -> String {
        quoted(&self.instances[of.index()].shown)
    }

    pub fn as_array(&self, of: Type) -> Option<[Type; 2]> {
        self.instances[of.index()].array
    }

    pub fn check(&self, value: &Value, wanted: Type) -> Read<()> {
        if value.of == wanted {
            return Ok(());
        }
        let is_integer_for_real = (value.of, wanted) == (Type::INT, Type::REAL);
        let advice = if is_integer_for_real { ": a real number is written like `2.`" } else { "" };
        fail!(value.span, "this has type {} instead of {}{advice}", self.shown(value.of), self.shown(wanted))
    }

    pub fn declare(&mut self, name: Token<'t>, arity: usize) -> Read<()> {
        let Entry::Vacant(entry) = self.arities.entry(name.text) else {
            fail!(name.span, "the type {} is already declared", quoted(name.text));
        };
        entry.insert(arity);
        Ok(())
    }

    /// Whether this type without parameters has been mentioned.
    pub fn has_instance(&self, name: &'t str) -> bool {
        self.ids.contains_key(&(name, vec![]))
    }

    pub fn instance(&mut self, name: Token<'t>, mut arguments: Vec<Type>) -> Read<Type> {
        if name.text == ARRAY && arguments.len() == 1 {
            arguments.insert(0, Type::INT);
        }
        let key = (name.text, arguments);
        if let Some(&known) = self.ids.get(&key) {
            return Ok(known);
        }
        let Some(&arity) = self.arities.get(name.text) else {
            let known = self.arities.keys().copied().chain(["bool", "int", "prop", "real"]);
            fail!(name.span, "unknown type {}{}", quoted(name.text), suggestion(name.text, known));
        };
        if key.1.len() != arity {
            fail!(name.span, "the type {} has arity {arity}, not {}", quoted(name.text), key.1.len());
        }
        let instance = self.describe(name.text, &key.1);
        self.size += instance.sort.len() + instance.shown.len();
        limits::SORT_NESTING.check(instance.depth, name.span)?;
        limits::TRANSLATION.check(self.size, name.span)?;
        let id = Type::at(self.instances.len());
        self.instances.push(instance);
        self.ids.insert(key, id);
        Ok(id)
    }

    fn describe(&self, name: &str, arguments: &[Type]) -> Instance {
        let below = || arguments.iter().map(|argument| &self.instances[argument.index()]);
        let (shown, sorts): (Vec<&str>, Vec<&str>) = below().map(|it| (&*it.shown, &*it.sort)).unzip();
        let head = if name == ARRAY { "Array".into() } else { spelling(name) };
        Instance {
            shown: match shown[..] {
                [] => name.into(),
                [only] => format!("{only} {name}"),
                _ => format!("({}) {name}", shown.join(", ")),
            },
            sort: if sorts.is_empty() { head.into() } else { format!("({head} {})", sorts.join(" ")) },
            array: arguments.try_into().ok().filter(|_| name == ARRAY),
            depth: 1 + below().map(|it| it.depth).max().unwrap_or(0),
        }
    }
}

impl<'t> Translator<'t> {
    pub fn read_type(&mut self) -> Read<Type> {
        self.nested_type(1)
    }

    /// The limit on nesting bounds the recursion.
    fn nested_type(&mut self, depth: usize) -> Read<Type> {
        let first = self.lexer.next;
        limits::SORT_NESTING.check(depth, first.span)?;
        let mut arguments = match first.text {
            "bool" | "prop" => self.lexer.advance().map(|_| vec![Type::BOOL])?,
            "int" => self.lexer.advance().map(|_| vec![Type::INT])?,
            "real" => self.lexer.advance().map(|_| vec![Type::REAL])?,
            "(" => {
                self.lexer.advance()?;
                let arguments = self.separated(",", |this| this.nested_type(depth + 1))?;
                self.lexer.expect(")").map(|()| arguments)?
            }
            _ => vec![],
        };
        while arguments.len() != 1 || self.lexer.next.kind == Kind::Name {
            let name = self.lexer.name("a type")?;
            arguments = vec![self.types.instance(name, arguments)?];
        }
        Ok(arguments[0])
    }

    pub fn declare_type(&mut self) -> Read<()> {
        let first = self.lexer.next;
        let arity = self.type_parameters()?;
        let name = self.lexer.name("the name of a type")?;
        let is_defined = self.lexer.take("=")?;
        if is_defined && arity > 0 {
            fail!(first.span, "polymorphism is not supported: only an abstract type may have parameters");
        }
        self.types.declare(name, arity)?;
        if is_defined && self.lexer.take("{")? {
            return self.declare_record(name);
        }
        self.output.line(&format!("(declare-sort {} {arity})", spelling(name.text)));
        if is_defined { self.declare_enumeration(name) } else { Ok(()) }
    }

    fn type_parameters(&mut self) -> Read<usize> {
        let parameter = |this: &mut Self| match this.lexer.next.kind {
            Kind::TypeVariable => this.lexer.advance(),
            _ => Err(this.lexer.expected("a type variable")),
        };
        if self.lexer.take("(")? {
            let count = self.separated(",", parameter)?.len();
            return self.lexer.expect(")").map(|()| count);
        }
        if self.lexer.next.kind == Kind::TypeVariable { parameter(self).map(|_| 1) } else { Ok(0) }
    }

    /// With axioms and not as a datatype, whose constructors acx would not even know to differ.
    fn declare_enumeration(&mut self, name: Token<'t>) -> Read<()> {
        let of = self.types.instance(name, vec![])?;
        self.lexer.take("|")?;
        let constants = self.separated("|", |this| {
            let constant = this.lexer.name("a constructor")?;
            this.declare_function(constant, [].into(), of, "").map(|()| spelling(constant.text))
        })?;
        let mut cases =
            constants.iter().map(|constant| format!("(= x! {constant})")).collect::<Vec<_>>().join(" ");
        if constants.len() > 1 {
            self.output.line(&format!("(assert (distinct {}))", constants.join(" ")));
            cases = format!("(or {cases})");
        }
        self.output.line(&format!("(assert (forall ((x! {})) {cases}))", self.types.sort(of)));
        Ok(())
    }
}
