//! `acx show`.

use std::mem::ManuallyDrop;

use acx_check::format::{Certificate, Claim};
use acx_check::{Rejection, Verified};

use super::arguments::{ProofFormat, Show};
use super::failure::{Failure, Status};
use super::source::{self, MAX_CERTIFICATE};
use super::terminal::{self, printable};
use crate::deadline::Deadline;
use crate::script::Problem;
use crate::show::{self, Page};

pub fn run(options: &Show) -> Result<Status, Failure> {
    let name = source::name_of(&options.certificate);
    let refused = |cause: &dyn ToString| Failure::new(format!("{name}: {}", cause.to_string()));
    let bytes = source::read_bytes(&options.certificate, MAX_CERTIFICATE)?;
    let verdicts = acx_check::verify(&bytes, None).map_err(|error| refused(&error))?;
    let certificate = ManuallyDrop::new(Certificate::from_bytes(&bytes).map_err(|error| refused(&error))?);
    let (mut problem, mut pages) = (ManuallyDrop::new(Problem::new(&Deadline::default())), vec![]);
    let text = &certificate.problem;
    for (check, (claim, verdict)) in (1..).zip(certificate.claims.iter().zip(&verdicts)) {
        problem.advance(text).map_err(|error| refused(&format!("its problem cannot be read: {error}")))?;
        let page = match verdict {
            Ok(_) => {
                let page = Page::of(claim, None, &mut problem, text);
                Some(page.ok_or_else(|| refused(&format!("check {check} is verified, but cannot be shown")))?)
            }
            Err(Rejection::Invalid { step: step @ Some(_), .. }) => {
                Page::of(claim, *step, &mut problem, text)
            }
            Err(_) => None,
        };
        pages.push(page.unwrap_or_default().titled(format!("check {check}: {}", standing(claim, verdict))));
    }
    terminal::print(&match options.format {
        ProofFormat::Dot => show::graph(&pages, |text| printable(text).into_owned()),
        ProofFormat::Text => {
            let text =
                |page| show::listing(page).iter().map(|line| printable(line) + "\n").collect::<String>();
            pages.iter().map(text).collect::<Vec<_>>().join("\n")
        }
    })?;
    let is_rejected = verdicts.iter().any(|verdict| matches!(verdict, Err(Rejection::Invalid { .. })));
    Ok(if is_rejected { Status::Contradicted } else { Status::Ran })
}

fn standing(claim: &Claim, verdict: &Result<Verified, Rejection>) -> String {
    match (claim, verdict) {
        (Claim::Unknown { reason }, _) => format!("unknown ({reason})"),
        (_, Ok(verified)) => verified.to_string(),
        (_, Err(rejection)) => format!("REJECTED: {rejection}"),
    }
}
