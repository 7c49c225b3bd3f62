//! Types as they are written and declared. Records, enumerations and algebraic types become datatypes.
//!
//! The label `a` of the type `t` gets the selector `t/a`, and a record `t` the constructor `make!t`.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::Translator;
use super::functions::{Function, Meaning};
use super::lexer::{Token, TokenKind};
use super::output::Expression;
use super::spelling::spelling;
use super::types::{ARRAY, Type, TypeHead};
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};
use crate::syntax::{limits, symbol_text};

pub struct Constructor<'t> {
    pub datatype: &'t str,
    /// A record's constructor has no name that the user could write.
    pub is_record: bool,
    pub labels: Vec<Token<'t>>,
    pub function: Rc<Function<'t>>,
}

impl Constructor<'_> {
    pub fn selector(&self, place: usize) -> String {
        symbol_text(&format!("{}/{}", self.datatype, self.labels[place].text)).into()
    }
}

/// What precedes the `=` of a type's declaration.
struct Header<'t> {
    name: Token<'t>,
    parameters: Vec<Type>,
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
            "unit" => vec![self.lexer.advance().and_then(|_| self.unit_type())?],
            "(" => {
                self.lexer.advance()?;
                let arguments = self.separated(",", |this| this.nested_type(depth + 1))?;
                self.lexer.expect(")").map(|()| arguments)?
            }
            _ if first.kind == TokenKind::TypeVariable => vec![self.type_variable()?],
            _ => vec![],
        };
        while arguments.len() != 1 || self.lexer.next.kind == TokenKind::Name {
            let name = self.lexer.name("a type")?;
            arguments = vec![self.named_type(name, arguments)?];
        }
        Ok(arguments[0])
    }

    fn named_type(&mut self, name: Token<'t>, mut arguments: Vec<Type>) -> Read<Type> {
        if name.text == ARRAY && arguments.len() == 1 {
            arguments.insert(0, Type::INT);
        }
        let Some(&arity) = self.arities.get(name.text) else {
            let known = self.arities.keys().copied().chain(["bool", "int", "prop", "real"]);
            fail!(name.span, "unknown type {}{}", quoted(name.text), suggestion(name.text, known));
        };
        if arguments.len() != arity {
            fail!(name.span, "the type {} has arity {arity}, not {}", quoted(name.text), arguments.len());
        }
        self.types.place = name.span;
        self.types.make(TypeHead::Named(name.text), arguments)
    }

    fn type_variable(&mut self) -> Read<Type> {
        if self.lexer.next.kind != TokenKind::TypeVariable {
            return Err(self.lexer.expected("a type variable"));
        }
        let name = self.lexer.advance()?;
        self.types.make(TypeHead::Parameter(name.text), vec![])
    }

    /// Declared when it is first used, which is before the commands of the declaration that uses it.
    pub fn unit_type(&mut self) -> Read<Type> {
        if self.arities.insert("unit", 0).is_none() {
            self.output.line("(declare-datatype unit ((void!)))");
        }
        self.types.make(TypeHead::Named("unit"), vec![])
    }

    /// Reads what follows `type`, with the types that `and` joins to it.
    pub fn declare_types(&mut self) -> Read<()> {
        let mut headers = vec![self.type_header()?];
        if self.lexer.next.text != "=" {
            let Header { name, parameters } = &headers[0];
            self.output.line(&format!("(declare-sort {} {})", spelling(name.text), parameters.len()));
            return Ok(());
        }
        // A type may mention those after it, so all headers are read first.
        let mut bodies = vec![self.lexer];
        while self.skip_to_and(|_| true)? {
            headers.push(self.type_header()?);
            bodies.push(self.lexer);
        }
        let mut datatypes = vec![];
        for (place, header) in headers.iter().enumerate() {
            if place > 0 {
                self.lexer.expect("and")?;
            }
            self.lexer = bodies[place];
            datatypes.push(self.datatype_body(header)?);
        }
        let command = if let ([header], [body]) = (&headers[..], &datatypes[..]) {
            self.output.apply(&format!("declare-datatype {}", spelling(header.name.text)), [*body])
        } else {
            let arity = |it: &Header| format!("({} {})", spelling(it.name.text), it.parameters.len());
            let arities: Vec<_> = headers.iter().map(arity).collect();
            let bodies = self.output.list(datatypes);
            self.output.apply(&format!("declare-datatypes ({})", arities.join(" ")), [bodies])
        };
        self.output.command(command, &[], &self.types);
        Ok(())
    }

    fn type_header(&mut self) -> Read<Header<'t>> {
        let mut parameters = vec![];
        if self.lexer.take("(")? {
            parameters = self.separated(",", Self::type_variable)?;
            self.lexer.expect(")")?;
        } else if self.lexer.next.kind == TokenKind::TypeVariable {
            parameters.push(self.type_variable()?);
        }
        let name = self.lexer.name("the name of a type")?;
        limits::TYPE_VARIABLES.check(parameters.len(), name.span)?;
        let Entry::Vacant(entry) = self.arities.entry(name.text) else {
            fail!(name.span, "the type {} is already declared", quoted(name.text));
        };
        entry.insert(parameters.len());
        Ok(Header { name, parameters })
    }

    fn datatype_body(&mut self, header: &Header<'t>) -> Read<Expression> {
        self.lexer.expect("=")?;
        let constructors = if self.lexer.next.text == "{" {
            vec![self.constructor(header, None)?]
        } else {
            self.lexer.take("|")?;
            self.separated("|", |this| {
                let name = this.lexer.name("a constructor")?;
                this.constructor(header, Some(name))
            })?
        };
        let constructors = self.output.list(constructors);
        if header.parameters.is_empty() {
            return Ok(constructors);
        }
        let parameters: Vec<_> = header.parameters.iter().map(|&it| self.types.sort(it)).collect();
        Ok(self.output.apply(&format!("par ({})", parameters.join(" ")), [constructors]))
    }

    /// Reads the fields of the constructor with this name, or of a record.
    fn constructor(&mut self, header: &Header<'t>, name: Option<Token<'t>>) -> Read<Expression> {
        let (mut labels, mut domain) = (vec![], vec![]);
        if name.is_none() || self.lexer.take("of")? {
            self.lexer.expect("{")?;
            while labels.is_empty() || !self.ends_fields()? {
                labels.push(self.lexer.name("a label")?);
                self.lexer.expect(":")?;
                domain.push(self.field_type(header)?);
            }
        }
        let datatype = header.name.text;
        let function = Rc::new(Function {
            spelling: name.map_or_else(
                || symbol_text(&format!("make!{datatype}")).into(),
                |it| spelling(it.text).into(),
            ),
            meaning: Meaning::Constructor,
            parameters: header.parameters.clone(),
            domain: domain.into(),
            range: self.named_type(header.name, header.parameters.clone())?,
        });
        if let Some(name) = name {
            self.add_function(name, function.clone())?;
        }
        let constructor = Rc::new(Constructor { datatype, is_record: name.is_none(), labels, function });
        let mut parts = vec![self.output.atom(&constructor.function.spelling)];
        for (place, label) in constructor.labels.iter().enumerate() {
            if self.fields.insert(label.text, (constructor.clone(), place)).is_some() {
                fail!(label.span, "the label {} is already declared", quoted(label.text));
            }
            let sort = self.output.atom(self.types.sort(constructor.function.domain[place]));
            parts.push(self.output.apply(&constructor.selector(place), [sort]));
            self.step()?;
        }
        Ok(self.output.list(parts))
    }

    fn field_type(&mut self, header: &Header) -> Read<Type> {
        let start = self.lexer.next.span;
        let (of, mut variables) = (self.read_type()?, header.parameters.clone());
        self.types.collect_variables(of, &mut variables);
        if let Some(&stray) = variables.get(header.parameters.len()) {
            let (stray, name) = (self.types.shown(stray), quoted(header.name.text));
            fail!(self.lexer.since(start), "{stray} is no parameter of {name}");
        }
        Ok(of)
    }

    /// Reads the `;` or `}` after a field, or both.
    pub fn ends_fields(&mut self) -> Read<bool> {
        match (self.lexer.take(";")?, self.lexer.take("}")?) {
            (false, false) => Err(self.lexer.expected("`;` or `}`")),
            (_, is_end) => Ok(is_end),
        }
    }
}
