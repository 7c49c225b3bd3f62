//! The SMT-LIB text, and the S-expressions that wait to be written into it.

use std::ops::Range;

use super::types::{Type, Types};
use crate::id::id;
use crate::syntax::limits;

id!(Expression);

enum Node {
    /// A range of `Output::atoms`.
    Atom(Range<u32>),
    /// A range of `Output::items`.
    List(Range<u32>),
    /// A sort or the name of an instance, by its place among the holes of its command.
    Hole(u32),
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    nodes: Vec<Node>,
    atoms: String,
    items: Vec<Expression>,
    /// Those of the command that is being built.
    holes: Vec<Type>,
    /// How many nodes, bytes of atoms and items belong to templates.
    kept: [usize; 3],
}

impl Output {
    /// Any text that is written as it stands.
    pub fn atom(&mut self, text: &str) -> Expression {
        let start = self.atoms.len() as u32;
        self.atoms.push_str(text);
        self.add(Node::Atom(start..self.atoms.len() as u32))
    }

    /// A type that is not known, or not ground, until its command is written.
    pub fn hole(&mut self, of: Type) -> Expression {
        self.holes.push(of);
        self.add(Node::Hole(self.holes.len() as u32 - 1))
    }

    pub fn take_holes(&mut self) -> Vec<Type> {
        std::mem::take(&mut self.holes)
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = Expression>) -> Expression {
        let start = self.items.len() as u32;
        self.items.extend(items);
        self.add(Node::List(start..self.items.len() as u32))
    }

    /// `(head arguments)`, or `head` alone if there are none.
    pub fn apply(&mut self, head: &str, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        let head = self.atom(head);
        self.apply_to(head, arguments)
    }

    pub fn apply_to(
        &mut self,
        head: Expression,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Expression {
        let mut arguments = arguments.into_iter().peekable();
        if arguments.peek().is_none() { head } else { self.list([head].into_iter().chain(arguments)) }
    }

    /// A `let` around `body`, unless there are no bindings.
    pub fn bind(&mut self, bindings: Vec<Expression>, body: Expression) -> Expression {
        if bindings.is_empty() {
            return body;
        }
        let bindings = self.list(bindings);
        self.apply("let", [bindings, body])
    }

    pub fn is_atom(&self, expression: Expression) -> bool {
        !matches!(self.nodes[expression.index()], Node::List(_))
    }

    fn add(&mut self, node: Node) -> Expression {
        self.nodes.push(node);
        Expression::at(self.nodes.len() - 1)
    }

    pub fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    /// Writes a line, with `fillings` in its holes. It stops short past the limit on the text.
    pub fn command(&mut self, command: Expression, fillings: &[Type], types: &Types) {
        let mut stack = vec![Some(command)];
        while let Some(item) = stack.pop().filter(|_| self.text.len() <= limits::TRANSLATION.most) {
            if item.is_some() && !self.text.ends_with(['(', '\n']) {
                self.text.push(' ');
            }
            match item.map(|expression| &self.nodes[expression.index()]) {
                None => self.text.push(')'),
                Some(Node::Atom(range)) => self.text += &self.atoms[range.start as usize..range.end as usize],
                Some(&Node::Hole(place)) => self.text += types.sort(fillings[place as usize]),
                Some(Node::List(range)) => {
                    self.text.push('(');
                    stack.push(None);
                    stack.extend(range.clone().rev().map(|at| Some(self.items[at as usize])));
                }
            }
        }
        self.text.push('\n');
    }

    /// About how long the text will be.
    pub fn size(&self) -> usize {
        self.text.len() + self.atoms.len() + 2 * self.items.len()
    }

    /// The expressions so far outlive their declaration.
    pub fn keep_expressions(&mut self) {
        self.kept = [self.nodes.len(), self.atoms.len(), self.items.len()];
    }

    pub fn forget_expressions(&mut self) {
        let [nodes, atoms, items] = self.kept;
        self.nodes.truncate(nodes);
        self.atoms.truncate(atoms);
        self.items.truncate(items);
    }
}
