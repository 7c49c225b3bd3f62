//! Polymorphism, which SMT-LIB 2.6 lacks but for sorts and datatypes.
//!
//! A polymorphic function is declared anew at each list of types where it is used, as `length<int>`. A
//! polymorphic axiom is asserted before each goal, at the types where its functions are used. Other
//! instances might be needed, so the script says that it is only a part of the problem.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Translator;
use super::output::Expression;
use super::types::{Substitution, Type, TypeHead};
use crate::syntax::error::Read;
use crate::syntax::limits;

/// How often the instances of axioms may bring in functions whose axioms are then instantiated.
const ROUNDS: usize = 8;
/// How many times, for one goal, a type is matched against another.
const MATCHES: usize = 1_000_000;
/// How many instances of one axiom a goal gets.
const INSTANCES: usize = 200;

/// A command whose holes are filled with sorts and with the names of instances.
#[derive(Clone)]
pub struct Template {
    pub command: Expression,
    pub holes: Vec<Type>,
    pub variables: Vec<Type>,
}

pub struct Axiom {
    template: Template,
    /// The holes that say at which types the axiom is wanted, each with its variables.
    triggers: Vec<(Type, Vec<Type>)>,
}

#[derive(Default)]
pub struct Instances<'t> {
    /// The declaration or definition of each polymorphic function.
    pub declarations: FxHashMap<&'t str, Template>,
    pub axioms: Vec<Axiom>,
    /// The types and the instances of functions that the commands in scope mention, in order.
    used: Vec<Type>,
    is_used: FxHashSet<Type>,
}

impl Instances<'_> {
    pub fn mark(&self) -> usize {
        self.used.len()
    }

    /// Forgets what a scope has declared.
    pub fn undo(&mut self, mark: usize) {
        for of in self.used.drain(mark..) {
            self.is_used.remove(&of);
        }
    }
}

impl Translator<'_> {
    /// Ends inference for a command. The unknowns that remain are variables, like `'a`.
    pub fn template(&mut self, command: Expression) -> Read<Template> {
        let (mut holes, mut variables) = (self.output.take_holes(), vec![]);
        for hole in &mut holes {
            self.step()?;
            *hole = self.types.resolve(*hole)?;
            self.types.collect_variables(*hole, &mut variables);
            limits::TYPE_VARIABLES.check(variables.len(), self.types.place)?;
        }
        Ok(Template { command, holes, variables })
    }

    /// Writes a command, after the declarations of the instances that it is the first to use.
    pub fn write(&mut self, template: &Template, substitution: &Substitution) -> Read<()> {
        let fillings = self.fill(template, substitution)?;
        self.declare_instances(&fillings)?;
        self.output.command(template.command, &fillings, &self.types);
        Ok(())
    }

    /// A definition comes after those that it uses.
    pub fn declare_instances(&mut self, fillings: &[Type]) -> Read<()> {
        let mut stack = vec![(None, fillings.to_vec(), 0)];
        while let Some((command, fillings, done)) = stack.last_mut() {
            self.step()?;
            let Some(&filling) = fillings.get(*done) else {
                command.iter().for_each(|&command| self.output.command(command, fillings, &self.types));
                stack.pop();
                continue;
            };
            *done += 1;
            if let (true, TypeHead::Instance(name)) = (self.note_use(filling), self.types.entry(filling).head)
            {
                let declaration = self.instances.declarations[name].clone();
                let values = self.types.entry(filling).arguments.clone();
                let substitution: Vec<_> =
                    declaration.variables.iter().copied().zip(values.to_vec()).collect();
                stack.push((Some(declaration.command), self.fill(&declaration, &substitution)?, 0));
            }
        }
        Ok(())
    }

    fn fill(&mut self, template: &Template, substitution: &Substitution) -> Read<Vec<Type>> {
        template.holes.iter().map(|&hole| self.types.substitute(hole, substitution)).collect()
    }

    /// Whether it is new. The limit on the nesting of types bounds the recursion.
    fn note_use(&mut self, of: Type) -> bool {
        let is_new = self.instances.is_used.insert(of);
        if is_new {
            self.instances.used.push(of);
            for &argument in &*self.types.entry(of).arguments.clone() {
                self.note_use(argument);
            }
        }
        is_new
    }

    pub fn assertion(&mut self, formula: Expression) -> Read<Template> {
        let command = self.output.apply("assert", [formula]);
        self.template(command)
    }

    /// Writes an assertion, or keeps it for the goals if it is polymorphic.
    pub fn assert(&mut self, template: Template) -> Read<()> {
        if template.variables.is_empty() {
            return self.write(&template, &[]);
        }
        self.output.keep_expressions();
        let triggers = self.triggers(&template);
        self.instances.axioms.push(Axiom { template, triggers });
        Ok(())
    }

    /// The functions that have all the variables, if there are any. Otherwise all functions, then the types
    /// with a variable that those lack, and last the variables that are left.
    fn triggers(&self, template: &Template) -> Vec<(Type, Vec<Type>)> {
        let (mut seen, mut ranked) = (FxHashSet::default(), [vec![], vec![], vec![], vec![]]);
        for &hole in template.holes.iter().filter(|&&hole| seen.insert(hole)) {
            let (entry, mut variables) = (self.types.entry(hole), vec![]);
            self.types.collect_variables(hole, &mut variables);
            let rank = match entry.head {
                TypeHead::Instance(_) => usize::from(variables.len() < template.variables.len()),
                _ => 2 + usize::from(entry.arguments.is_empty()),
            };
            ranked[rank].push((hole, variables));
        }
        let (mut triggers, mut covered) = (vec![], FxHashSet::default());
        for mut candidates in ranked {
            candidates.retain(|(_, variables)| variables.iter().any(|variable| !covered.contains(variable)));
            covered.extend(candidates.iter().flat_map(|(_, variables)| variables.clone()));
            triggers.extend(candidates);
        }
        triggers
    }

    /// Asserts the polymorphic axioms at the types that are in use, and at none that is nested deeper.
    pub fn instantiate_axioms(&mut self) -> Read<()> {
        if self.instances.axioms.is_empty() {
            return Ok(());
        }
        self.output
            .line("(set-info :acx-partial \"polymorphic axioms are instantiated only at some types\")");
        for of in [Type::BOOL, Type::INT, Type::REAL] {
            self.note_use(of);
        }
        let entries = self.instances.used.iter().map(|&of| self.types.entry(of));
        let deepest = entries.filter(|it| !matches!(it.head, TypeHead::Instance(_))).map(|it| it.depth).max();
        let mut asserted = vec![FxHashSet::default(); self.instances.axioms.len()];
        let mut budget = MATCHES;
        for _ in 0..ROUNDS {
            let known = self.instances.mark();
            for (axiom, asserted) in asserted.iter_mut().enumerate() {
                self.step()?;
                for substitution in self.substitutions(axiom, known, &mut budget) {
                    let is_shallow =
                        substitution.iter().all(|&(_, of)| Some(self.types.entry(of).depth) <= deepest);
                    if is_shallow && asserted.len() < INSTANCES && asserted.insert(substitution.clone()) {
                        self.write(&self.instances.axioms[axiom].template.clone(), &substitution)?;
                    }
                }
            }
            if self.instances.mark() == known {
                break;
            }
        }
        Ok(())
    }

    /// The ways to give all variables a value by matching triggers against the first `known` uses.
    fn substitutions(&self, axiom: usize, known: usize, budget: &mut usize) -> Vec<Vec<(Type, Type)>> {
        let Axiom { template, triggers } = &self.instances.axioms[axiom];
        let (mut partial, mut seen, mut complete) = (vec![vec![]], FxHashSet::default(), vec![]);
        while let Some(before) = partial.pop() {
            let is_open = |variable: &Type| before.iter().all(|(bound, _): &(Type, Type)| bound != variable);
            for (trigger, _) in triggers.iter().filter(|(_, variables)| variables.iter().any(is_open)) {
                let tried = known.min(*budget);
                *budget -= tried;
                for &used in &self.instances.used[..tried] {
                    let mut after = before.clone();
                    if self.types.matches(*trigger, used, &mut after) {
                        after.sort_unstable();
                        let is_complete = after.len() == template.variables.len();
                        let list = if is_complete { &mut complete } else { &mut partial };
                        list.extend(seen.insert(after.clone()).then_some(after));
                    }
                }
            }
        }
        complete
    }
}
