//! Declarations, definitions, axioms and goals.

use std::cell::OnceCell;
use std::rc::Rc;

use super::lexer::{Kind, Token};
use super::output::{Expression, spelling};
use super::types::Type;
use super::{Function, Translator};
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};

impl<'t> Translator<'t> {
    pub fn declaration(&mut self) -> Read<()> {
        let rest: fn(&mut Self) -> Read<()> = match self.lexer.next.text {
            "type" => Self::declare_type,
            "logic" => Self::logic,
            "function" => |this| this.definition(false),
            "predicate" => |this| this.definition(true),
            "axiom" => Self::axiom,
            "rewriting" => Self::rewriting,
            "goal" => |this| this.check("goal"),
            "check_sat" => |this| this.check("check_sat"),
            ")" => fail!(self.lexer.next.span, "this `)` closes nothing"),
            _ => return Err(self.lexer.expected("a declaration such as `logic`, `axiom` or `goal`")),
        };
        self.lexer.advance()?;
        rest(self)
    }

    fn logic(&mut self) -> Read<()> {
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
        let (domain, laws): (Rc<[Type]>, _) = (domain.into(), if is_ac { " :ac" } else { "" });
        names.into_iter().try_for_each(|name| self.declare_function(name, domain.clone(), range, laws))
    }

    pub fn declare_function(
        &mut self,
        name: Token<'t>,
        domain: Rc<[Type]>,
        range: Type,
        laws: &str,
    ) -> Read<()> {
        let sorts = domain.iter().map(|&of| self.types.sort(of)).collect::<Vec<_>>().join(" ");
        let (head, result) = (spelling(name.text), self.types.sort(range));
        self.output.line(&format!("(declare-fun {head} ({sorts}) {result}{laws})"));
        self.add_function(name, domain, range)?;
        self.step()
    }

    fn add_function(&mut self, name: Token<'t>, domain: Rc<[Type]>, range: Type) -> Read<()> {
        let function =
            Function { spelling: spelling(name.text).into(), domain, range, divisors: OnceCell::new() };
        if self.functions.insert(name.text, Rc::new(function)).is_some() {
            fail!(name.span, "{} is already declared", quoted(name.text));
        }
        Ok(())
    }

    fn definition(&mut self, is_predicate: bool) -> Read<()> {
        let name = self.lexer.labelled_name("a name to define")?;
        let mut parameters = vec![];
        if self.lexer.take("(")? && !self.lexer.take(")")? {
            parameters = self.typed_names()?;
            self.lexer.expect(")")?;
        }
        let range =
            if is_predicate { Type::BOOL } else { self.lexer.expect(":").and_then(|()| self.read_type())? };
        self.lexer.expect("=")?;
        self.add_function(name, parameters.iter().map(|&(_, of)| of).collect(), range)?;
        self.defining = Some((name.text, false));
        self.bind(&parameters)?;
        let body = self.expression(range)?;
        self.unbind(&parameters);
        self.functions[name.text].divisors.get_or_init(|| std::mem::take(&mut self.divisions.open));
        let is_recursive = self.defining.take().is_some_and(|(_, is_called)| is_called);
        let command = if is_recursive { "define-fun-rec" } else { "define-fun" };
        let parameters = self.sorted_variables(&parameters)?;
        self.output.command(
            &format!("{command} {} {parameters} {}", spelling(name.text), self.types.sort(range)),
            body,
        );
        Ok(())
    }

    /// Reads `NAME : FORMULA`. Names need not be unique, so they become comments.
    fn named_formula(&mut self, keyword: &str) -> Read<Expression> {
        let name = self.lexer.name("a name")?;
        self.lexer.expect(":")?;
        self.output.line(&format!("; {keyword} {}", name.text));
        self.expression(Type::BOOL)
    }

    fn axiom(&mut self) -> Read<()> {
        self.named_formula("axiom").map(|formula| self.assert(formula))
    }

    /// A list of axioms.
    fn rewriting(&mut self) -> Read<()> {
        self.axiom()?;
        while self.lexer.take(";")?
            && (self.lexer.next.kind == Kind::Name || ["forall", "("].contains(&self.lexer.next.text))
        {
            self.expression(Type::BOOL).map(|formula| self.assert(formula))?;
        }
        Ok(())
    }

    /// A goal is no hypothesis of what follows it, so it needs a scope unless it ends the file.
    fn check(&mut self, keyword: &str) -> Read<()> {
        let formula = self.named_formula(keyword)?;
        let asserted = if keyword == "goal" { self.output.apply("not", [formula]) } else { formula };
        let is_last = self.lexer.next.kind == Kind::End;
        if !is_last {
            self.output.line("(push 1)");
        }
        self.assert(asserted);
        self.output.line(if is_last { "(check-sat)" } else { "(check-sat)\n(pop 1)" });
        Ok(())
    }
}
