//! No `sat` is given before the assertions have been evaluated in its model.

use crate::deadline::GaveUp;
use crate::model::{Evaluator, Model, NoValue};
use crate::term::TermId;
use crate::theory::combination::Workspace;

const FALSE_IN_MODEL: &str = "an assertion is false in the model that acx found; this is a bug in acx";

/// Also gives the model the rows of tables that the assertions need and that it lacks.
pub fn validate(
    workspace: &mut Workspace,
    model: &mut Model,
    assertions: impl IntoIterator<Item = TermId>,
) -> Result<(), GaveUp> {
    let mut evaluator = Evaluator::for_certificate(workspace.terms, model);
    evaluator.deadline = workspace.deadline.clone();
    for assertion in assertions {
        let reason = match evaluator.holds(workspace.terms, assertion) {
            Ok(true) => continue,
            Ok(false) => FALSE_IN_MODEL.into(),
            Err(NoValue::GaveUp(reason)) => return Err(reason),
            Err(cause) => cause.to_string(),
        };
        return Err(GaveUp::Incomplete(model.doubt.clone().unwrap_or(reason)));
    }
    evaluator.complete(model);
    Ok(())
}
