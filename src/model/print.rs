//! The response to `get-model`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evaluator, Finite, Function, NoValue, ValueId};
use crate::syntax::{Printer, one_line, symbol_text};
use crate::term::{Op, SortId, SymbolId, TermId, Terms};

/// Arguments and result.
type Row = (Vec<ValueId>, ValueId);

impl Evaluator {
    /// One definition for each of `symbols`.
    ///
    /// No finite table keeps the laws of an associative `u`. Its definition lists the products in
    /// `formulas`, and leaves the others to a declared `@u`, whose values `get-value` gives.
    pub fn model_text(
        &mut self,
        terms: &mut Terms,
        symbols: &[SymbolId],
        formulas: &[TermId],
    ) -> Result<String, NoValue> {
        self.tabulate_products(terms, formulas)?;
        let mut tables: FxHashMap<Function, Vec<Row>> = FxHashMap::default();
        for ((function, arguments), &value) in &self.rows {
            tables.entry(*function).or_default().push((arguments.to_vec(), value));
        }
        let mut text = String::from("(\n");
        let Finite { elements, definitions } = self.finite.clone().unwrap_or_default();
        for (kind, elements) in elements {
            let (name, last) = (Printer::new(terms).sort(kind), elements.len() - 1);
            text += &one_line(format!("  ; the elements of {name} are numbered from 0 to {last}"));
            text.push('\n');
        }
        for &symbol in symbols.iter().filter(|symbol| !definitions.bodies.contains_key(symbol)) {
            let rows = tables.remove(&Function::Symbol(symbol)).unwrap_or_default();
            text += &match self.definition(terms, symbol, rows) {
                // No assertion depends on a symbol with a foreign sort.
                Err(NoValue::Foreign(_)) => declaration(terms, symbol, ""),
                other => other?,
            };
        }
        // A body may have any of the symbols above.
        for (&symbol, &body) in &definitions.bodies {
            text += &unfolded_definition(terms, symbol, body)?;
        }
        Ok(text + ")")
    }

    fn tabulate_products(&mut self, terms: &mut Terms, formulas: &[TermId]) -> Result<(), NoValue> {
        let (mut seen, mut stack, mut products) = (FxHashSet::default(), formulas.to_vec(), vec![]);
        while let Some(term) = stack.pop() {
            if !matches!(terms.op(term), Op::Forall(_)) && seen.insert(term) {
                stack.extend(terms.arguments(term));
                if let Op::Apply(symbol) = terms.op(term) {
                    products.extend(self.is_free_product(terms, symbol).then_some((term, symbol)));
                }
            }
        }
        // Inner products first, so that each takes one multiplication.
        products.sort_unstable();
        for (term, symbol) in products {
            let arguments = terms.arguments(term).to_vec();
            let arguments = arguments.into_iter().map(|argument| self.evaluate(terms, argument));
            let Ok(arguments) = arguments.collect::<Result<Vec<_>, _>>() else { continue };
            let factors: Vec<_> = arguments.iter().map(|&argument| (argument, 1)).collect();
            let value = self.multiply(terms, symbol, &factors)?;
            self.remember(term, Ok(value));
            self.rows.insert(self.key(Function::Symbol(symbol), &arguments), value);
        }
        Ok(())
    }

    fn definition(&mut self, terms: &Terms, symbol: SymbolId, mut rows: Vec<Row>) -> Result<String, NoValue> {
        let (printer, (domain, range)) = (Printer::new(terms), kinds(terms, symbol));
        let name = &terms.signature.symbol(symbol).name;
        let (mut text, mut otherwise) = (String::new(), self.values.default_of(&terms.signature, range)?);
        rows.sort_unstable();
        if domain.is_empty() {
            otherwise = rows.pop().map_or(otherwise, |(_, value)| value);
        }
        let last_branch = if self.laws.of(symbol).associative {
            text += &declaration(terms, symbol, "@");
            format!("({} x0 x1)", symbol_text(&format!("@{name}")))
        } else {
            rows.retain(|&(_, value)| value != otherwise);
            self.values.text(terms, otherwise, range)?
        };
        let parameters =
            domain.iter().enumerate().map(|(at, &sort)| format!("(x{at} {})", printer.sort(sort)));
        let parameters = parameters.collect::<Vec<_>>().join(" ");
        text += &format!("  (define-fun {} ({parameters}) {}", symbol_text(name), printer.sort(range));
        for &(ref arguments, value) in &rows {
            let condition = self.condition(terms, symbol, arguments, &domain)?;
            text += &format!("\n    (ite {condition} {}", self.values.text(terms, value, range)?);
        }
        let separator = if rows.is_empty() { " " } else { "\n    " };
        Ok(format!("{text}{separator}{last_branch}{})\n", ")".repeat(rows.len())))
    }

    /// That the parameters are `arguments`: in any order, if the symbol is commutative.
    fn condition(
        &self,
        terms: &Terms,
        symbol: SymbolId,
        arguments: &[ValueId],
        domain: &[SortId],
    ) -> Result<String, NoValue> {
        let texts = arguments.iter().zip(domain).map(|(&value, &sort)| self.values.text(terms, value, sort));
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        let is_ordered = !self.laws.of(symbol).commutative || arguments.first() == arguments.last();
        let tests: Vec<String> = match &texts[..] {
            _ if is_ordered => {
                texts.iter().enumerate().map(|(at, text)| format!("(= x{at} {text})")).collect()
            }
            [a, b] => vec![format!("(or (and (= x0 {a}) (= x1 {b})) (and (= x0 {b}) (= x1 {a})))")],
            _ => {
                texts.chunk_by(PartialEq::eq).map(|same| occurs(&same[0], same.len(), texts.len())).collect()
            }
        };
        Ok(if let [test] = &tests[..] { test.clone() } else { format!("(and {})", tests.join(" ")) })
    }
}

fn unfolded_definition(terms: &mut Terms, symbol: SymbolId, body: TermId) -> Result<String, NoValue> {
    let (domain, range) = kinds(terms, symbol);
    let printer = Printer::new(terms);
    // The printer numbers the parameters from the first that the body has.
    let unused = domain.len() - terms.free_variables(body) as usize;
    let parameter = |(at, &sort): (usize, &SortId)| match at.checked_sub(unused) {
        Some(number) => format!("(?x{number} {})", printer.sort(sort)),
        None => format!("(?y{at} {})", printer.sort(sort)),
    };
    let parameters = domain.iter().enumerate().map(parameter).collect::<Vec<_>>().join(" ");
    let (name, body) = (printer.symbol(symbol), printer.whole_term(body).map_err(|_| NoValue::TooLarge)?);
    Ok(format!("  (define-fun {name} ({parameters}) {} {body})\n", printer.sort(range)))
}

/// That exactly `times` of the parameters are `value`.
fn occurs(value: &str, times: usize, parameters: usize) -> String {
    let ones: Vec<_> = (0..parameters).map(|at| format!("(ite (= x{at} {value}) 1 0)")).collect();
    format!("(= (+ {}) {times})", ones.join(" "))
}

/// A model takes each sort for its whole kind.
fn kinds(terms: &Terms, symbol: SymbolId) -> (Vec<SortId>, SortId) {
    let (signature, typing) = (&terms.signature, &terms.signature.symbol(symbol).typings[0]);
    (typing.domain.iter().map(|&sort| signature.kind(sort)).collect(), signature.kind(typing.range))
}

fn declaration(terms: &Terms, symbol: SymbolId, prefix: &str) -> String {
    let (printer, (domain, range)) = (Printer::new(terms), kinds(terms, symbol));
    let name = format!("{prefix}{}", terms.signature.symbol(symbol).name);
    let domain: Vec<_> = domain.into_iter().map(|sort| printer.sort(sort)).collect();
    format!("  (declare-fun {} ({}) {})\n", symbol_text(&name), domain.join(" "), printer.sort(range))
}
