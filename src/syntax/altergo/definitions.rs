//! `logic`, `function` and `predicate`.

use std::rc::Rc;

use super::Translator;
use super::functions::{Function, Meaning, Typing};
use super::lexer::{Lexer, Token};
use super::output::Expression;
use super::spelling::spelling;
use super::types::Type;
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;

/// What precedes the body of a definition.
struct Header<'t> {
    name: Token<'t>,
    function: Rc<Function<'t>>,
    parameters: Vec<(Token<'t>, Type)>,
    body: Lexer<'t>,
}

impl<'t> Translator<'t> {
    pub fn logic(&mut self) -> Read<()> {
        let is_ac = self.lexer.take("ac")?;
        let names = self.separated(",", |this| this.lexer.labelled_name("a name to declare"))?;
        self.lexer.expect(":")?;
        let start = self.lexer.next.span;
        let mut domain =
            if self.lexer.next.text == "->" { vec![] } else { self.separated(",", Self::read_type)? };
        let range = match domain[..] {
            [_] if self.lexer.next.text != "->" => domain.remove(0),
            _ => self.lexer.expect("->").and_then(|()| self.read_type())?,
        };
        if is_ac && domain != [range; 2] {
            fail!(self.lexer.since(start), "`ac` needs two arguments and a result of one type");
        }
        let domain: Rc<[Type]> = domain.into();
        for name in names {
            let function = self.new_function(name, domain.clone(), range)?;
            self.declare(name, &function, is_ac)?;
        }
        Ok(())
    }

    fn new_function(&mut self, name: Token<'t>, domain: Rc<[Type]>, range: Type) -> Read<Rc<Function<'t>>> {
        let mut parameters = vec![];
        for &of in domain.iter().chain([&range]) {
            self.types.collect_variables(of, &mut parameters);
            limits::TYPE_VARIABLES.check(parameters.len(), name.span)?;
        }
        let (spelling, meaning) = (spelling(name.text).into(), Meaning::Named(name.text));
        let function = Rc::new(Function { spelling, meaning, parameters, domain, range });
        self.add_function(name, function.clone()).map(|()| function)
    }

    /// The function at its own type variables, applied to these arguments.
    fn own_call(&mut self, function: &Function<'t>, arguments: Vec<Expression>) -> Read<Expression> {
        let typing = Typing { values: function.parameters.clone(), domain: vec![], range: function.range };
        self.applied(function, &typing, arguments)
    }

    fn declare(&mut self, name: Token<'t>, function: &Function<'t>, is_ac: bool) -> Read<()> {
        let sorts: Vec<_> = function.domain.iter().map(|&of| self.output.hole(of)).collect();
        let parts =
            [self.own_call(function, vec![])?, self.output.list(sorts), self.output.hole(function.range)];
        let law = is_ac.then(|| self.output.atom(":ac"));
        let command = self.output.apply("declare-fun", parts.into_iter().chain(law));
        self.introduce(name, function, command)
    }

    /// Writes the command that declares or defines a function, or keeps it for the instances.
    fn introduce(&mut self, name: Token<'t>, function: &Function, command: Expression) -> Read<()> {
        let mut template = self.template(command)?;
        self.check_variables(name, function, &template.variables)?;
        if function.parameters.is_empty() {
            return self.write(&template, &[]);
        }
        self.output.keep_expressions();
        template.variables = function.parameters.clone();
        self.instances.declarations.insert(name.text, template);
        Ok(())
    }

    fn check_variables(&self, name: Token, function: &Function, variables: &[Type]) -> Read<()> {
        if variables.iter().any(|variable| !function.parameters.contains(variable)) {
            let name_text = quoted(name.text);
            fail!(
                name.span,
                "the type of {name_text} does not fix all types in its body: write `(term : type)`"
            );
        }
        Ok(())
    }

    /// Reads a definition from its keyword on, with those that `and` joins to it.
    pub fn definitions(&mut self) -> Read<()> {
        // A body may call the functions after it, so all headers are read first.
        let mut headers = vec![self.header()?];
        while self.skip_to_and(|next| matches!(next, "function" | "predicate"))? {
            headers.push(self.header()?);
        }
        self.defining = headers.iter().map(|header| header.name.text).collect();
        self.is_recursive = headers.len() > 1;
        let is_polymorphic = headers.iter().any(|header| !header.function.parameters.is_empty());
        if is_polymorphic && !self.is_recursive {
            // Whether it is recursive decides what is written first.
            self.body(&headers, 0)?;
            self.output.take_holes();
        }
        if is_polymorphic && self.is_recursive {
            self.define_by_axioms(&headers)
        } else {
            self.define(&headers)
        }
    }

    fn header(&mut self) -> Read<Header<'t>> {
        let is_predicate = self.lexer.advance()?.text == "predicate";
        let name = self.lexer.labelled_name("a name to define")?;
        let mut parameters = vec![];
        if self.lexer.take("(")? && !self.lexer.take(")")? {
            parameters = self.typed_names()?;
            self.lexer.expect(")")?;
        }
        let range =
            if is_predicate { Type::BOOL } else { self.lexer.expect(":").and_then(|()| self.read_type())? };
        self.lexer.expect("=")?;
        let function = self.new_function(name, parameters.iter().map(|&(_, of)| of).collect(), range)?;
        Ok(Header { name, function, parameters, body: self.lexer })
    }

    fn body(&mut self, headers: &[Header<'t>], place: usize) -> Read<Expression> {
        let header = &headers[place];
        self.lexer = header.body;
        self.bind(&header.parameters)?;
        let body = self.expression(header.function.range)?;
        self.unbind(&header.parameters);
        if place + 1 < headers.len() {
            self.lexer.expect("and")?;
        }
        Ok(body)
    }

    fn define(&mut self, headers: &[Header<'t>]) -> Read<()> {
        let (mut signatures, mut bodies) = (vec![], vec![]);
        for (place, Header { function, parameters, .. }) in headers.iter().enumerate() {
            bodies.push(self.body(headers, place)?);
            let name = self.own_call(function, vec![])?;
            signatures.push([name, self.sorted_variables(parameters), self.output.hole(function.range)]);
        }
        let command = if let [signature] = signatures[..] {
            let command = if self.is_recursive { "define-fun-rec" } else { "define-fun" };
            self.output.apply(command, signature.into_iter().chain(bodies))
        } else {
            let signatures: Vec<_> = signatures.into_iter().map(|parts| self.output.list(parts)).collect();
            let lists = [self.output.list(signatures), self.output.list(bodies)];
            self.output.apply("define-funs-rec", lists)
        };
        self.introduce(headers[0].name, &headers[0].function, command)
    }

    /// A polymorphic function may call itself at ever larger types, so it has no finite definition.
    fn define_by_axioms(&mut self, headers: &[Header<'t>]) -> Read<()> {
        headers.iter().try_for_each(|header| self.declare(header.name, &header.function, false))?;
        for (place, Header { name, function, parameters, .. }) in headers.iter().enumerate() {
            let body = self.body(headers, place)?;
            let arguments =
                parameters.iter().map(|(name, _)| self.output.atom(&spelling(name.text))).collect();
            let call = self.own_call(function, arguments)?;
            let mut formula = self.output.apply("=", [call, body]);
            if !parameters.is_empty() {
                let variables = self.sorted_variables(parameters);
                formula = self.output.apply("forall", [variables, formula]);
            }
            let template = self.assertion(formula)?;
            self.check_variables(*name, function, &template.variables)?;
            self.assert(template)?;
        }
        Ok(())
    }
}
