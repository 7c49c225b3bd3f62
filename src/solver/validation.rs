//! No `sat` is given before the assertions have been evaluated in its model.

use crate::deadline::GaveUp;
use crate::model::{Evaluator, Model, NoValue};
use crate::term::TermId;
use crate::theory::combination::Workspace;

const FALSE_IN_MODEL: &str = "an assertion is false in the model that acx found; this is a bug in acx";

pub fn validate(
    workspace: &mut Workspace,
    model: &Model,
    assertions: impl IntoIterator<Item = TermId>,
) -> Result<(), GaveUp> {
    let mut evaluator = Evaluator::new(workspace.terms, model);
    evaluator.deadline = workspace.deadline.clone();
    for assertion in assertions {
        match evaluator.holds(workspace.terms, assertion) {
            Ok(true) => {}
            Ok(false) => return Err(GaveUp::Incomplete(FALSE_IN_MODEL.into())),
            Err(NoValue::GaveUp(reason)) => return Err(reason),
            Err(cause) => return Err(GaveUp::Incomplete(cause.to_string())),
        }
    }
    Ok(())
}
