//! Sorts and declarations.

use super::error::{decoded, ill_sorted};
use super::{Error, Function, Law, Solver, Sort, Term};
use crate::syntax::symbol_text;
use crate::term::SymbolId;

impl Solver {
    /// Declares a sort with infinitely many elements to choose from.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] if the name is taken, is empty, begins with `@`, or holds `|`, `\` or a control
    /// character.
    pub fn declare_sort(&mut self, name: &str) -> Result<Sort, Error> {
        let spelling = spell(name)?;
        self.run(&format!("(declare-sort {spelling} 0)")).map_err(|_| Error::Name(name.into()))?;
        let session = &mut self.session;
        let id =
            session.reader.read_sort(&mut session.terms, &spelling).map_err(|_| Error::Name(name.into()))?;
        Ok(Sort { owner: self.owner, id })
    }

    /// Declares a function with its laws, which hold in every scope.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] as for [`Solver::declare_sort`], and [`Error::IllSorted`] if a law does not fit
    /// the sorts.
    pub fn declare_function(
        &mut self,
        name: &str,
        arguments: &[Sort],
        result: Sort,
        laws: &[Law],
    ) -> Result<Function, Error> {
        let (spelling, arguments) = (self.spell_function(name)?, self.sort_list(arguments)?);
        let mut command = format!("(declare-fun {spelling} ({arguments}) {}", self.sort_text(result)?);
        for &law in laws {
            match law {
                Law::Associative => command += " :assoc",
                Law::Commutative => command += " :comm",
                Law::Idempotent => command += " :idem",
                Law::Unit(unit) => command.extend([" :unit ", &self.spelling(unit)?]),
            }
        }
        self.run(&(command + ")")).map_err(ill_sorted)?;
        let signature = &self.session.terms.signature;
        let mut newest_first = (0..signature.symbol_count()).rev().map(SymbolId::at);
        let id = newest_first.find(|&id| &*signature.symbol(id).name == name);
        Ok(Function { owner: self.owner, id: id.ok_or_else(|| Error::Name(name.into()))? })
    }

    /// Declares a constant, and gives it as a term.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] as for [`Solver::declare_sort`].
    pub fn declare_constant(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let constant = self.declare_function(name, &[], sort, &[])?;
        self.apply(constant, &[])
    }

    /// The arrays from `index` to `element`.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if a declared sort has taken the name `Array`.
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort, Error> {
        self.theory_sort("Array", &[index, element])
    }

    /// The finite sets of `element`.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if a declared sort has taken the name `Set`.
    pub fn set_sort(&mut self, element: Sort) -> Result<Sort, Error> {
        self.theory_sort("Set", &[element])
    }

    /// The finite bags of `element`.
    ///
    /// # Errors
    ///
    /// [`Error::IllSorted`] if a declared sort has taken the name `Bag`.
    pub fn bag_sort(&mut self, element: Sort) -> Result<Sort, Error> {
        self.theory_sort("Bag", &[element])
    }

    /// Reads a sort in SMT-LIB syntax, such as one that [`Solver::read`] has declared.
    ///
    /// # Errors
    ///
    /// [`Error::Text`] unless the text is one sort.
    pub fn parse_sort(&mut self, text: &str) -> Result<Sort, Error> {
        let (text, session) = (decoded(text)?, &mut self.session);
        let id = session.reader.read_sort(&mut session.terms, &text);
        let id = id.map_err(|error| Error::in_text(&text, 0, error))?;
        // The reader stops after the first sort, but not where a `)` must follow.
        match self.read_term(&format!("(forall ((x {text}\n)) true)")) {
            Ok(quantifier) if self.session.terms.variables(quantifier) == [id] => Ok(self.sort_handle(id)),
            _ => Err(Error::Text { line: 1, column: 1, cause: "expected one sort only".into() }),
        }
    }

    fn theory_sort(&mut self, name: &str, arguments: &[Sort]) -> Result<Sort, Error> {
        let (text, session) = (format!("({name} {})", self.sort_list(arguments)?), &mut self.session);
        let id = session.reader.read_sort(&mut session.terms, &text).map_err(ill_sorted)?;
        Ok(self.sort_handle(id))
    }

    fn sort_list(&self, sorts: &[Sort]) -> Result<String, Error> {
        Ok(sorts.iter().map(|&sort| self.sort_text(sort)).collect::<Result<Vec<_>, _>>()?.join(" "))
    }

    /// How to write the name of a new function.
    pub(super) fn spell_function(&self, name: &str) -> Result<String, Error> {
        if self.session.reader.has_function(name) || RESERVED.contains(&name) {
            return Err(Error::Name(name.into()));
        }
        spell(name)
    }
}

/// The core symbols and the four operations. A function may take any other standard name.
const RESERVED: [&str; 14] =
    ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/"];

pub(super) fn spell(name: &str) -> Result<String, Error> {
    let is_unspellable = |character: char| character.is_control() || matches!(character, '|' | '\\');
    if name.is_empty() || name.starts_with('@') || name.contains(is_unspellable) {
        return Err(Error::Name(name.into()));
    }
    Ok(symbol_text(name).into_owned())
}
