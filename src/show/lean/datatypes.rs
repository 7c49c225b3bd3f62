//! Datatypes as inductive types, and the proofs of their axioms.
//!
//! A selector on another constructor is unspecified. So each selector is a parameter of the theorem, with one
//! hypothesis on its own constructor.

use acx_check::format::{Premise, Schema};
use acx_check::inspect::{Constructor, Family, Head, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Library;
use super::names::Names;
use super::signature::Parameter;
use super::text::{ATOM, OR, RELATION, Text, balance, bind, call, nest, variables};
use super::{Export, Result, refuse};
use crate::show::terms::sort_text;

/// A datatype whose fields have ever larger parameters has no end of instances.
const MOST_SORTS: usize = 500;

#[derive(Clone)]
pub struct Selector {
    pub name: String,
    hypothesis: String,
}

#[derive(Default)]
pub struct Datatypes {
    pub declarations: String,
    /// The declared sorts that each type takes as parameters.
    parameters: FxHashMap<Sort, Vec<Sort>>,
    /// The full name of each.
    constructors: FxHashMap<Constructor, String>,
    selectors: FxHashMap<(Constructor, u32), Selector>,
    /// By their statements.
    lemmas: FxHashMap<String, String>,
}

impl Export<'_, '_> {
    fn constructors(&mut self, sort: Sort) -> Result<Vec<(Constructor, Vec<Sort>)>> {
        let constructors = self.proof.context.terms.signature.sorts.constructors(sort)?;
        Ok(constructors.into_iter().map(|(of, fields)| (of, fields.to_vec())).collect())
    }

    fn family(&self, sort: Sort) -> Family {
        self.terms().signature.sorts.family(sort)
    }

    /// The sorts that values of `root` are made of, and itself.
    fn ingredients(&mut self, root: Sort) -> Result<Vec<Sort>> {
        let (mut found, mut seen, mut next) = (vec![root], FxHashSet::from_iter([root]), 0);
        while let Some(&sort) = found.get(next) {
            let parts = match self.family(sort) {
                Family::Datatype(_) => {
                    self.constructors(sort)?.into_iter().flat_map(|entry| entry.1).collect()
                }
                Family::Declared(_) => Vec::new(),
                _ => self.terms().signature.sorts.arguments(sort).to_vec(),
            };
            found.extend(parts.into_iter().filter(|&part| seen.insert(part)));
            next += 1;
            if next > MOST_SORTS {
                return refuse(format!("a datatype that is made of more than {MOST_SORTS} sorts"));
            }
        }
        Ok(found)
    }

    /// Declares a datatype together with those that it is mutually recursive with, after those that they use.
    pub(super) fn declare_datatype(&mut self, root: Sort) -> Result<Text> {
        let (mut group, mut parameters) = (Vec::new(), Vec::new());
        for sort in self.ingredients(root)? {
            if self.signature.sorts.contains_key(&sort) || !self.ingredients(sort)?.contains(&root) {
                self.sort(sort)?;
                parameters.extend(matches!(self.family(sort), Family::Declared(_)).then_some(sort));
            } else if matches!(self.family(sort), Family::Datatype(_)) {
                group.push(sort);
            } else {
                return refuse(format!(
                    "a datatype that recurses through {}",
                    sort_text(&self.proof.context, sort)
                ));
            }
        }
        let names = Vec::from_iter(group.iter().map(|&sort| self.sort_name(sort)));
        let arguments = self.sorts(&parameters)?;
        for (&sort, name) in group.iter().zip(&names) {
            self.signature.sorts.insert(sort, Text::application(name, &arguments));
            self.datatypes.parameters.insert(sort, parameters.clone());
        }
        let binders: String = arguments.iter().map(|name| format!(" ({name} : Type)")).collect();
        let mut text = String::new();
        for (&sort, name) in group.iter().zip(&names) {
            text += &format!("inductive {name}{binders} : Type\n");
            let mut taken = Names::default();
            for (of, fields) in self.constructors(sort)? {
                let own = taken.fresh(self.terms().signature.sorts.declaration(of)?.name);
                text += &format!("  | {own} : {}\n", self.function_type(&fields, sort)?);
                self.datatypes.constructors.insert(of, format!("{name}.{own}"));
            }
        }
        self.datatypes.declarations += &if group.len() > 1 { format!("mutual\n{text}end\n") } else { text };
        self.inhabit(group, &arguments)?;
        self.sort(root)
    }

    fn inhabit(&mut self, mut waiting: Vec<Sort>, parameters: &[Text]) -> Result<()> {
        let binders: String =
            parameters.iter().map(|name| format!(" ({name} : Type) [Nonempty {name}]")).collect();
        while !waiting.is_empty() {
            let all =
                waiting.iter().map(|&sort| self.constructors(sort)).collect::<Result<Vec<_>>>()?.concat();
            let base =
                all.into_iter().find(|(_, fields)| !fields.iter().any(|field| waiting.contains(field)));
            let Some((of, fields)) = base else { return refuse("a datatype without values") };
            let values = fields.iter().map(|&field| self.any(field)).collect::<Result<Vec<_>>>()?;
            let (name, sort, value) = (self.lemma_name(), self.sort(of.sort)?, self.construct(of, &values)?);
            self.datatypes.declarations +=
                &format!("instance {name}{binders} : Nonempty {} := ⟨{value}⟩\n\n", sort.at(ATOM));
            waiting.retain(|&sort| sort != of.sort);
        }
        Ok(())
    }

    fn fields(&mut self, of: Constructor) -> Result<Vec<Sort>> {
        Ok(self.proof.context.terms.signature.sorts.fields(of)?.to_vec())
    }

    pub(super) fn construct(&mut self, of: Constructor, arguments: &[Text]) -> Result<Text> {
        let (sort, fields) = (self.sort(of.sort)?, self.fields(of)?);
        let text = Text::application(&self.datatypes.constructors[&of], arguments);
        let is_inferred =
            self.datatypes.parameters[&of.sort].iter().all(|parameter| fields.contains(parameter));
        Ok(if is_inferred { text } else { text.ascribed(&sort) })
    }

    /// A statement about a constructor on variables.
    fn for_all_fields(&mut self, of: Constructor, body: impl FnOnce(&[Text], Text) -> Text) -> Result<Text> {
        let fields = self.fields(of)?;
        let names = variables(fields.len());
        let built = self.construct(of, &names)?;
        Ok(bind("∀", &names, &self.sorts(&fields)?, &body(&names, built)))
    }

    pub(super) fn selector(&mut self, of: Constructor, field: u32) -> Result<Selector> {
        if let Some(selector) = self.datatypes.selectors.get(&(of, field)) {
            return Ok(selector.clone());
        }
        let declaration = self.terms().signature.sorts.declaration(of)?;
        let (own, constructor) = (declaration.selectors[field as usize], declaration.name);
        let (name, hypothesis) = (self.names.fresh(own), self.names.fresh(&format!("{own}_{constructor}")));
        let range = self.fields(of)?[field as usize];
        let type_text = self.function_type(&[of.sort], range)?;
        let law = self.for_all_fields(of, |fields, built| {
            Text::infix("=", RELATION, &[Text::application(&name, &[built]), fields[field as usize].clone()])
        })?;
        self.signature.add(Parameter::new(&name, &type_text));
        self.signature.add(Parameter::new(&hypothesis, &law));
        Ok(self.datatypes.selectors.entry((of, field)).or_insert(Selector { name, hypothesis }).clone())
    }

    pub(super) fn tester(&mut self, of: Constructor) -> Result<String> {
        if let Some(name) = self.signature.symbols.get(&Head::Tester(of)) {
            return Ok(name.clone());
        }
        let (sort, has_others) = (self.sort(of.sort)?, self.constructors(of.sort)?.len() > 1);
        let parameters = self.sorts(&self.datatypes.parameters[&of.sort].clone())?;
        let binders: String = parameters.iter().map(|name| format!(" {{{name} : Type}}")).collect();
        let name = self.names.fresh(&format!("is_{}", self.terms().signature.sorts.declaration(of)?.name));
        let (constructor, otherwise) =
            (&self.datatypes.constructors[&of], if has_others { " | _ => False" } else { "" });
        self.datatypes.declarations +=
            &format!("def {name}{binders} : {sort} → Prop\n  | {constructor} .. => True{otherwise}\n\n");
        self.signature.symbols.insert(Head::Tester(of), name.clone());
        Ok(name)
    }

    fn shared_lemma(&mut self, statement: &Text, proof: &str) -> Result<String> {
        let statement = statement.to_string();
        if let Some(lemma) = self.datatypes.lemmas.get(&statement) {
            return Ok(lemma.clone());
        }
        let lemma = self.lemma(&statement, proof)?;
        Ok(self.datatypes.lemmas.entry(statement).or_insert(lemma).clone())
    }

    /// A proof that a selector on its constructor is the field, and that field.
    fn projection(&mut self, term: Term) -> Result<Option<(Term, String)>> {
        let (Head::Selector(of, field), &[built]) = self.terms().view(term) else { return Ok(None) };
        if self.terms().head(built) != Head::Constructor(of) {
            return Ok(None);
        }
        let fields = self.arguments(built);
        let texts = self.texts_of(&fields)?;
        let proof = call(&self.selector(of, field)?.hypothesis, texts.iter().map(|text| text.at(ATOM)));
        Ok(Some((fields[field as usize], proof)))
    }

    /// A proof that `subject` is the constructor on its selectors, from one that it passes the tester.
    fn expansion(&mut self, of: Constructor, subject: Term, passes: &str) -> Result<String> {
        let selectors = (0..self.fields(of)?.len() as u32).map(|field| self.selector(of, field));
        let (selectors, whole) = (selectors.collect::<Result<Vec<_>>>()?, variables(1));
        let parts =
            Vec::from_iter(selectors.iter().map(|selector| Text::application(&selector.name, &whole)));
        let equation = Text::infix("=", RELATION, &[whole[0].clone(), self.construct(of, &parts)?]);
        let body = Text::atom(format!("{} var0 → {equation}", self.tester(of)?));
        let laws = Vec::from_iter(selectors.into_iter().map(|selector| selector.hypothesis)).join(", ");
        let proof = format!("by intro var0 arg0; cases var0 <;> first | exact False.elim arg0 | rw [{laws}]");
        let statement = bind("∀", &whole, &[self.sort(of.sort)?], &body);
        Ok(call(&self.shared_lemma(&statement, &proof)?, [&self.term(subject)?.at(ATOM), passes]))
    }

    pub(super) fn record_law(&mut self, (left, right): (Term, Term)) -> Result<String> {
        match (self.projection(left)?, self.terms().head(right)) {
            (Some((field, proof)), _) if field == right => Ok(proof),
            (_, Head::Constructor(of)) => self.expansion(of, left, "True.intro"),
            _ => refuse("this law of records"),
        }
    }

    pub(super) fn datatype_axiom(&mut self, schema: Schema, term: Term) -> Result<String> {
        let subject = self.terms().arguments(term).first().copied().unwrap_or(term);
        match (schema, self.terms().head(term)) {
            (Schema::Cases, _) => self.cases(term),
            (Schema::Tester, Head::Tester(of)) if self.terms().head(subject) == Head::Constructor(of) => {
                Ok(format!("{} True.intro", self.deny(term)))
            }
            (Schema::Tester, _) => Ok(self.affirm(term)),
            (Schema::Expansion, Head::Tester(of)) => {
                let (count, terms) = (self.fields(of)?.len() as u32, &mut self.proof.context.terms);
                let fields = (0..count).map(|field| terms.build(Head::Selector(of, field), &[subject]));
                let fields = fields.collect::<std::result::Result<Vec<_>, _>>()?;
                let built = terms.build(Head::Constructor(of), &fields)?;
                let proof = self.expansion(of, subject, &self.affirm(term))?;
                self.contradict(subject, built, &proof)
            }
            _ => {
                let Some((field, proof)) = self.projection(term)? else {
                    return refuse("this axiom of datatypes");
                };
                self.contradict_equation(term, field, &proof)
            }
        }
    }

    fn cases(&mut self, subject: Term) -> Result<String> {
        let (sort, whole) = (self.terms().kind(subject), variables(1));
        let (mut testers, mut texts, mut proof) =
            (Vec::new(), Vec::new(), String::from("by intro var0; cases var0"));
        let constructors = self.constructors(sort)?;
        for (place, &(of, _)) in constructors.iter().enumerate() {
            testers.push(self.proof.context.terms.build(Head::Tester(of), &[subject])?);
            texts.push(Text::application(&self.tester(of)?, &whole));
            let own = if place + 1 == constructors.len() { "True.intro" } else { "(Or.inl True.intro)" };
            proof += &format!("; exact {}", nest("Or.inr", vec![String::new(); place], own));
        }
        let statement = bind("∀", &whole, &[self.sort(sort)?], &Text::infix("∨", OR, &texts));
        let lemma = self.shared_lemma(&statement, &proof)?;
        Ok(format!("{} ({lemma} {})", self.deny_all(&testers), self.term(subject)?.at(ATOM)))
    }

    /// Each term of the chain is larger than the next.
    pub(super) fn cycle(&mut self, chain: &[Premise]) -> Result<String> {
        self.libraries.insert(Library::Cycles);
        let mut links = Vec::new();
        for (&link, &next) in chain.iter().zip(chain.iter().cycle().skip(1)) {
            let (built, inner) = (self.proof.between_terms(link)?.1, self.proof.between_terms(next)?.0);
            let fields = self.arguments(built);
            let (Head::Constructor(of), Some(place)) =
                (self.terms().head(built), fields.iter().position(|&it| it == inner))
            else {
                return refuse("this cycle");
            };
            let statement = self.for_all_fields(of, |fields, built| {
                Text::infix(
                    "<",
                    RELATION,
                    &[fields[place].clone(), built].map(|it| Text::application("sizeOf", &[it])),
                )
            })?;
            let proof = format!("by intros; rw [{}.sizeOf_spec]; omega", self.datatypes.constructors[&of]);
            let lemma = self.shared_lemma(&statement, &proof)?;
            let is_smaller = call(&lemma, self.texts_of(&fields)?.iter().map(|field| field.at(ATOM)));
            links.push(call("Rule.inside", [self.premise(link), is_smaller]));
        }
        Ok(format!("Rule.never {}", balance("Rule.within", &links).unwrap_or_default()))
    }
}
