//! The grammar of commands.

use super::lexer::TokenKind;
use super::logic::Logic;
use super::parser::Parser;
use super::{refused, words};
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};
use crate::syntax::{Command, Span, Written, limits};
use crate::term::{SortId, TermId};

const ALT_ERGO: &str = "this is not SMT-LIB: the name of an Alt-Ergo file must end in `.ae`";

impl Parser<'_, '_> {
    pub fn command(&mut self) -> Read<Command> {
        self.step()?;
        let open = self.lexer.next()?;
        match open.kind {
            TokenKind::Open => {}
            TokenKind::Close => fail!(open.span, "this `)` closes nothing"),
            _ if matches!(self.lexer.text_of(open), "type" | "logic" | "axiom" | "goal") => {
                fail!(open.span, "{ALT_ERGO}")
            }
            _ => return Err(self.lexer.expected("`(` and a command", open)),
        }
        let head = self.lexer.expect(TokenKind::Symbol, "the name of a command")?;
        let command = self.command_body(self.lexer.text_of(head), head.span)?;
        self.lexer.close()?;
        self.perform(&command);
        Ok(command)
    }

    fn command_body(&mut self, name: &str, span: Span) -> Read<Command> {
        Ok(match name {
            "assert" => {
                self.check_biggest_typings()?;
                let (term, _) = self.term_of_sort(SortId::BOOL, "an assertion")?;
                let named = self.reader.stacks.last_named.filter(|&(_, part)| part == term);
                Command::Assert { term, name: named.map(|(name, _)| self.spelling(name).to_owned()) }
            }
            _ if words::is_check(name) => {
                self.check_biggest_typings()?;
                Command::Check { assumptions: self.assumptions(name)? }
            }
            "push" => {
                let count = self.scope_count()?;
                limits::SCOPES.check(self.reader.scope.depth().saturating_add(count as usize), span)?;
                Command::Push(count)
            }
            "pop" => match (self.scope_count()?, self.reader.scope.depth()) {
                (count, open) if count as usize <= open => Command::Pop(count),
                (_, 0) => fail!(span, "`pop` without a `push` before it"),
                (count, open) => fail!(span, "`pop` of {count} scopes, with only {open} open"),
            },
            "reset" => Command::Reset,
            "reset-assertions" => Command::ResetAssertions,
            "exit" => Command::Exit,
            "echo" => {
                let string = self.lexer.expect(TokenKind::String, "a string")?;
                Command::Echo(self.lexer.text_of(string).into())
            }
            "set-logic" => {
                let logic = self.word("the name of a logic")?;
                Command::SetLogic(self.spelling(logic.name).into())
            }
            "set-info" => Command::SetInfo { keyword: self.keyword()?, value: self.lexer.value()?.into() },
            "set-option" => self.set_option(span)?,
            _ if words::only_asks(name) => self.question(name)?,
            _ => Command::Declare {
                axioms: self.declaration(name, span)?,
                is_global: self.reader.scope.is_global,
            },
        })
    }

    fn declaration(&mut self, name: &str, span: Span) -> Read<Vec<TermId>> {
        match name {
            "declare-fun" => return self.declare_function(true),
            "declare-const" => return self.declare_function(false),
            "define-fun-rec" => return self.define_recursive_function(),
            "define-funs-rec" => return self.define_recursive_functions(),
            "define-fun" => self.define_function(true)?,
            "define-const" => self.define_function(false)?,
            "declare-sort" => self.declare_sort()?,
            "define-sort" => self.define_sort()?,
            "declare-subsort" => self.declare_subsort(span)?,
            "declare-datatype" => self.declare_datatype()?,
            "declare-datatypes" => self.declare_datatypes()?,
            _ if refused::is_command(name) => fail!(span, "acx does not read the command `{name}`"),
            _ if name.starts_with('*') => fail!(span, "{ALT_ERGO}"),
            _ => fail!(span, "unknown command {}{}", quoted(name), suggestion(name, words::commands())),
        }
        Ok(vec![])
    }

    fn question(&mut self, name: &str) -> Read<Command> {
        Ok(match name {
            "get-info" => Command::GetInfo(self.keyword()?),
            "get-option" => Command::GetOption(self.keyword()?),
            "get-model" => Command::GetModel,
            "get-unsat-core" => Command::GetUnsatCore,
            "get-unsat-assumptions" => Command::GetUnsatAssumptions,
            "get-value" => Command::GetValue(self.without_trace(|parser| parser.list(Self::written))?),
            "eval" => {
                let term = self.without_trace(Self::written)?;
                self.skip_operands().map(|()| Command::Eval(term))?
            }
            _ => self.skip_operands().map(|()| Command::GetOther(name.into()))?,
        })
    }

    /// A question changes nothing, not even by `:named`.
    fn without_trace<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let before = self.reader.scope.checkpoint();
        let asked = read(self)?;
        self.reader.scope.restore(self.terms, before);
        self.reader.scope.has_read_term = true;
        Ok(asked)
    }

    fn skip_operands(&mut self) -> Read<()> {
        while !self.lexer.value()?.is_empty() {}
        Ok(())
    }

    /// Z3 takes assumptions after `check-sat` too. A tactic only says how to search.
    fn assumptions(&mut self, command: &str) -> Read<Vec<Written>> {
        let mut assumptions = vec![];
        match command {
            "check-sat-assuming" => return self.list(Self::assumption),
            "check-sat-using" => self.skip_operands()?,
            _ => {
                while !matches!(self.lexer.peek(), None | Some(b')')) {
                    assumptions.push(self.assumption()?);
                }
            }
        }
        Ok(assumptions)
    }

    fn set_option(&mut self, span: Span) -> Read<Command> {
        let (mut keyword, value) = (self.keyword()?, self.lexer.value()?);
        if keyword == ":global-decls" {
            keyword = ":global-declarations".into();
        }
        if keyword == ":global-declarations" {
            let Ok(is_global) = value.parse::<bool>() else {
                fail!(span, "`:global-declarations` takes `true` or `false`");
            };
            let scope = &self.reader.scope;
            if is_global != scope.is_global && (scope.mark() > 0 || scope.depth() > 0) {
                fail!(span, "`:global-declarations` must be set before the first declaration or `push`");
            }
        }
        Ok(Command::SetOption { keyword, value: value.into() })
    }

    /// The changes that cannot be taken back wait until the whole command has been read.
    fn perform(&mut self, command: &Command) {
        let scope = &mut self.reader.scope;
        match command {
            Command::Assert { term, .. } => scope.note_assertion(self.terms, *term, false),
            Command::Declare { axioms, is_global } => {
                axioms.iter().for_each(|&axiom| scope.note_assertion(self.terms, axiom, *is_global));
            }
            Command::Push(count) => (0..*count).for_each(|_| scope.push()),
            Command::Pop(count) => scope.pop_to(self.terms, scope.depth() - *count as usize),
            Command::SetLogic(name) => scope.logic = Logic::named(name),
            Command::Reset => scope.reset(self.terms),
            Command::ResetAssertions => scope.reset_assertions(self.terms),
            Command::SetOption { keyword, value } if keyword == ":global-declarations" => {
                scope.is_global = value == "true";
            }
            _ => {}
        }
    }

    fn keyword(&mut self) -> Read<String> {
        let keyword = self.lexer.expect(TokenKind::Keyword, "a keyword")?;
        Ok(self.lexer.text_of(keyword).into())
    }

    fn scope_count(&mut self) -> Read<u32> {
        if self.lexer.peek() == Some(b')') { Ok(1) } else { self.lexer.small_numeral() }
    }

    fn assumption(&mut self) -> Read<Written> {
        self.term_of_sort(SortId::BOOL, "an assumption").map(|(term, span)| Written { term, span })
    }

    fn written(&mut self) -> Read<Written> {
        self.lexer.peek();
        let start = self.lexer.offset;
        Ok(Written { term: self.term()?, span: self.lexer.since(start) })
    }
}
