//! Properties of models, cores and scripts, through the library.

use acx::{Answer, Error, Head, Operator, Solver, Term};

use crate::random::{Problem, Sort};
use crate::{Outcome, Tried, holds, require};

/// Solves the last check of a problem in the decided fragment, and tries what the answer offers.
pub fn examine(problem: &Problem) -> Result<Option<Answer>, String> {
    let Some(problem) = problem.each_check().pop().filter(Problem::is_decided) else { return Ok(None) };
    // An element of a model has the sort of its whole kind, so no term puts it into an array of a subsort.
    if problem.used_sorts().iter().any(|it| matches!(it, Sort::Array(..) | Sort::Set(_)) && it.has_subsorts())
    {
        return Ok(None);
    }
    let mut solver = Solver::new();
    let examined =
        solver.read(&problem.text()).and_then(|()| Ok((answer(&mut solver)?, fault(&mut solver)?)));
    let (answer, fault) = examined.map_err(|error| format!("the library fails: {error}"))?;
    require(fault.is_none(), || format!("{}: {answer:?}", fault.unwrap_or_default()))?;
    Ok(Some(answer))
}

fn answer(solver: &mut Solver) -> Result<Answer, Error> {
    solver.set_timeout(Some(std::time::Duration::from_secs(crate::setting("ACX_PATIENCE", 120))));
    let answer = solver.check();
    if let Answer::Unknown(reason) = answer {
        return Err(Error::Unknown(reason));
    }
    solver.certificate()?.verify().map(|_| answer)
}

fn fault(solver: &mut Solver) -> Result<Option<&'static str>, Error> {
    if let Ok(core) = solver.unsat_core() {
        let (script, mut is_used) =
            (solver.to_smtlib()?, solver.assertions().into_iter().map(|it| core.contains(&it)));
        let is_kept = |line: &&str| !line.starts_with("(assert") || is_used.next() == Some(true);
        let mut alone = Solver::new();
        alone.read(&String::from_iter(script.lines().filter(is_kept)))?;
        return Ok((answer(&mut alone)? != Answer::Unsat).then_some("the core, written out, is satisfiable"));
    }
    let mut model = solver.model()?;
    solver.model_text(&mut model)?;
    for formula in solver.assertions() {
        if solver.evaluate(&mut model, formula)? != solver.boolean(true) {
            return Ok(Some("an assertion is false in the model"));
        }
    }
    for function in solver.functions() {
        let Ok(constant) = solver.apply(function, &[]) else { continue };
        let value = solver.evaluate(&mut model, constant)?;
        if solver.evaluate(&mut model, value)? != value {
            return Ok(Some("a value is not its own value"));
        }
        if !has_elements(solver, value)? {
            let fixed = solver.build(Operator::Equal, &[constant, value])?;
            solver.assert(fixed)?;
        }
    }
    Ok((answer(solver)? != Answer::Sat).then_some("the values do not satisfy the assertions"))
}

fn has_elements(solver: &Solver, value: Term) -> Result<bool, Error> {
    let is_element = matches!(solver.head(value)?, Head::Element(_));
    solver
        .arguments(value)?
        .into_iter()
        .try_fold(is_element, |found, it| Ok(found || has_elements(solver, it)?))
}

#[test]
fn a_model_has_values_that_can_be_asserted_and_a_core_is_refuted_alone() {
    static MODELS: Tried = Tried::new();
    static REFUTATIONS: Tried = Tried::new();
    fn property(problem: Problem) -> Outcome {
        match examine(&problem)? {
            Some(Answer::Sat) => MODELS.add(1),
            answer => REFUTATIONS.add(answer.iter().count()),
        }
        Ok(())
    }
    holds(7, 300, property as fn(_) -> _);
    MODELS.at_least(50, "models were examined");
    REFUTATIONS.at_least(50, "cores were refuted");
}
