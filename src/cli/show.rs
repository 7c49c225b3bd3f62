//! `acx show`.

use acx_check::format::Claim;
use acx_check::inspect::Tracker;
use acx_check::{Rejection, inspect};

use super::arguments::{ProofFormat, Show};
use super::failure::{ExitStatus, Failure};
use super::printable::printable;
use super::source::{self, MAX_CERTIFICATE};
use super::terminal;
use crate::script::unused_prefix;
use crate::show::{self, Detail, LeanFile, Presenter, Sources};

pub fn run(options: &Show) -> Result<ExitStatus, Failure> {
    let name = source::name_of(&options.certificate);
    let refused = |cause: &dyn ToString| Failure::new(format!("{name}: {}", cause.to_string()));
    let bytes = source::read_bytes(&options.certificate, MAX_CERTIFICATE)?;
    let detail = match (options.format, options.summary) {
        (ProofFormat::Lean, false) => return export(&bytes, &name),
        (ProofFormat::Text, false) => Detail::Short,
        (ProofFormat::Text | ProofFormat::Json, true) => Detail::Summary,
        (ProofFormat::Dot, false) => Detail::Steps,
        (ProofFormat::Json, false) => Detail::All,
        (_, true) => return Err(Failure::new("--summary goes with the formats text and json")),
    };
    let (mut pages, mut presenter) = (vec![], None);
    let verdicts = inspect::each_check(&bytes, None, 1.0, |mut check| {
        let new = || Presenter::new(check.problem(), unused_prefix(check.problem(), 't'), detail);
        pages.push(presenter.get_or_insert_with(new).page(&mut check));
    });
    let verdicts = verdicts.map_err(|error| refused(&error))?;
    let visible = |text: &str| printable(text).into_owned();
    terminal::print(&match options.format {
        ProofFormat::Dot => show::graph(&pages, visible),
        ProofFormat::Json => show::json(&pages),
        _ => {
            let width = options.width.map(usize::from).or_else(terminal::width);
            pages.iter().map(|page| show::listing(page, width, &visible)).collect::<Vec<_>>().join("\n")
        }
    })?;
    let is_rejected = verdicts.iter().any(|verdict| matches!(verdict, Err(Rejection::Invalid { .. })));
    Ok(if is_rejected { ExitStatus::Contradicted } else { ExitStatus::Ran })
}

/// Prints nothing unless every claim holds and every `unsat` among them is covered.
fn export(certificate: &[u8], name: &str) -> Result<ExitStatus, Failure> {
    let (mut file, mut tracker, mut sources) = (LeanFile::default(), Tracker::default(), None);
    let (mut number, mut outcome) = (0, Ok(()));
    let verdicts = inspect::each_check(certificate, None, 1.0, |mut check| {
        number += 1;
        let grounds = tracker.grounds(&mut check).filter(|_| matches!(check.claim, Claim::Unsat(_)));
        if let (Some(grounds), Ok(())) = (grounds, &outcome) {
            let sources = sources.get_or_insert_with(|| Sources::new(check.problem()));
            let added = file.add(number, &mut check, (&tracker, &grounds), sources);
            outcome = added.map_err(|refusal| Failure::new(format!("{name}: check {number}: {refusal}")));
        }
    });
    for (number, verdict) in (1..).zip(verdicts.map_err(|error| Failure::new(format!("{name}: {error}")))?) {
        if let Err(rejection @ Rejection::Invalid { .. }) = verdict {
            terminal::error(&format!("{name}: check {number}: REJECTED: {rejection}"));
            return Ok(ExitStatus::Contradicted);
        }
    }
    outcome?;
    let text = file
        .text()
        .ok_or_else(|| Failure::new(format!("{name}: there is no unsat claim to export to Lean")))?;
    terminal::print(&text).map(|()| ExitStatus::Ran)
}
