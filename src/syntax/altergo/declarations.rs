//! Which declaration comes next; axioms and goals.

use super::Translator;
use super::lexer::TokenKind;
use super::output::Expression;
use super::types::Type;
use crate::syntax::error::{Read, fail};

impl Translator<'_> {
    pub fn declaration(&mut self) -> Read<()> {
        let rest: fn(&mut Self) -> Read<()> = match self.lexer.next.text {
            "type" => Self::declare_types,
            "logic" => Self::logic,
            "function" | "predicate" => return self.definitions(),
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

    /// Moves past the next `and` of this declaration that `is_wanted` before the token after it, if there is one.
    pub fn skip_to_and(&mut self, is_wanted: impl Fn(&str) -> bool) -> Read<bool> {
        while !self.lexer.next.begins_declaration() {
            self.step()?;
            if self.lexer.advance()?.text == "and" && is_wanted(self.lexer.next.text) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads `NAME : FORMULA`. Names need not be unique, so they become comments.
    fn named_formula(&mut self, keyword: &str) -> Read<Expression> {
        let name = self.lexer.name("a name")?;
        self.lexer.expect(":")?;
        self.output.line(&format!("; {keyword} {}", name.text));
        self.expression(Type::BOOL)
    }

    fn axiom(&mut self) -> Read<()> {
        self.named_formula("axiom").and_then(|formula| self.assume(formula))
    }

    fn assume(&mut self, formula: Expression) -> Read<()> {
        self.assertion(formula).and_then(|template| self.assert(template))
    }

    /// A list of axioms.
    fn rewriting(&mut self) -> Read<()> {
        self.axiom()?;
        while self.lexer.take(";")?
            && (self.lexer.next.kind == TokenKind::Name || ["forall", "("].contains(&self.lexer.next.text))
        {
            self.expression(Type::BOOL).and_then(|formula| self.assume(formula))?;
        }
        Ok(())
    }

    /// A goal is no hypothesis of what follows it, so it needs a scope unless it ends the file.
    fn check(&mut self, keyword: &str) -> Read<()> {
        let start = self.lexer.next.span;
        let formula = self.named_formula(keyword)?;
        let asserted = if keyword == "goal" { self.output.apply("not", [formula]) } else { formula };
        let template = self.assertion(asserted)?;
        if keyword != "goal" && !template.variables.is_empty() {
            fail!(start, "a polymorphic `check_sat` is not supported: write `(term : type)`");
        }
        let is_last = self.lexer.next.kind == TokenKind::End;
        if !is_last {
            self.output.line("(push 1)");
        }
        // The goal is valid at all types if it is so at types of which nothing is known.
        for &variable in &template.variables {
            self.output.line(&format!("(declare-sort {} 0)", self.types.sort(variable)));
        }
        let mark = self.instances.mark();
        self.declare_instances(&template.holes)?;
        self.instantiate_axioms()?;
        self.write(&template, &[])?;
        self.instances.undo(mark);
        self.output.line(if is_last { "(check-sat)" } else { "(check-sat)\n(pop 1)" });
        Ok(())
    }
}
