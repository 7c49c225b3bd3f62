//! The result of a symbol on values: by its theory, its semigroup or its table.

use super::Evaluator;
use crate::model::arithmetic::{Calculated, interpret, operate};
use crate::model::{Evaluated, Function, NoValue, Value, ValueId};
use crate::term::{Interpreted, Op, Role, SortId, SymbolId, Terms, Typing};

impl Evaluator {
    pub(super) fn calculate(&mut self, terms: &Terms, op: Op, arguments: &[ValueId]) -> Evaluated {
        let mut total = self.values.as_number(arguments[0]).clone();
        if op == Op::Minus && arguments.len() == 1 {
            total = -&total;
        }
        for &next in &arguments[1..] {
            total = match operate(op, &total, self.values.as_number(next)) {
                Calculated::Number(number) => number,
                Calculated::ByZero => {
                    let row = [self.values.number(total), next];
                    let quotient = self.look_up(terms, Function::Quotient, &row, SortId::REAL)?;
                    self.values.as_number(quotient).clone()
                }
                _ => return Err(NoValue::TooLarge),
            };
        }
        Ok(self.values.number(total))
    }

    pub(in crate::model) fn multiply(
        &mut self,
        terms: &Terms,
        symbol: SymbolId,
        factors: &[(ValueId, u64)],
    ) -> Evaluated {
        let declaration = terms.signature.symbol(symbol);
        let operation =
            self.operations.get_mut(&symbol).ok_or_else(|| NoValue::Foreign(declaration.name.clone()))?;
        if !self.extends_operations {
            return operation.listed_product(factors, &self.deadline);
        }
        let new_value = || self.values.new_value(&terms.signature, declaration.typings[0].range);
        operation.multiply(factors, &self.deadline, new_value)
    }

    fn look_up(
        &mut self,
        terms: &Terms,
        function: Function,
        arguments: &[ValueId],
        range: SortId,
    ) -> Evaluated {
        let key = self.key(function, arguments);
        if let Some(&value) = self.rows.get(&key) {
            return Ok(value);
        }
        let value = self.values.default_of(&terms.signature, range)?;
        self.rows.insert(key.clone(), value);
        self.added_rows.push(key);
        Ok(value)
    }

    pub(super) fn apply(&mut self, terms: &Terms, symbol: SymbolId, arguments: &[ValueId]) -> Evaluated {
        let declaration = terms.signature.symbol(symbol);
        let (signature, Typing { domain, range }) = (&terms.signature, &declaration.typings[0]);
        let foreign = || Err(NoValue::Foreign(declaration.name.clone()));
        let constructed = || match self.values.get(arguments[0]) {
            Value::Constructed { constructor, fields } => (*constructor, fields),
            _ => unreachable!("only a constructor makes a value of a datatype"),
        };
        match declaration.role {
            Role::Declared => {}
            Role::Constructor { datatype, constructor } if signature.datatype(datatype).is_some() => {
                return Ok(self.values.id(Value::Constructed { constructor, fields: arguments.to_vec() }));
            }
            Role::Selector { constructor, field, .. } if constructed().0 == constructor => {
                return Ok(constructed().1[field as usize]);
            }
            Role::Selector { .. } => {}
            Role::Tester { constructor, .. } => return Ok(self.truth(constructed().0 == constructor)),
            Role::Interpreted(Interpreted::Subset) => {
                let union = self.values.apply(signature, Interpreted::Union, domain[0], arguments);
                return Ok(self.truth(union.unwrap_or_else(foreign)? == arguments[1]));
            }
            Role::Interpreted(head) => {
                let numbers: Vec<_> = arguments.iter().map(|&it| self.values.as_number(it)).collect();
                match interpret(head, &numbers) {
                    Some(Calculated::Number(number)) => return Ok(self.values.number(number)),
                    Some(Calculated::Truth(truth)) => return Ok(self.truth(truth)),
                    Some(Calculated::TooLarge) => return Err(NoValue::TooLarge),
                    Some(Calculated::ByZero) => {}
                    None => {
                        return self.values.apply(signature, head, *range, arguments).unwrap_or_else(foreign);
                    }
                }
            }
            _ => return foreign(),
        }
        self.look_up(terms, Function::Symbol(symbol), arguments, *range)
    }
}
