//! The report in JUnit's XML.

use std::io;
use std::path::Path;
use std::time::Duration;

use super::Report;
use crate::cli::file_kind::{holds_certificate, is_problem};
use crate::cli::printable::printable;
use crate::cli::whole_file;

/// A forgotten operand, as in `--junit *.smt2`, must not cost a problem or a certificate.
pub fn reserve(path: &Path) -> io::Result<()> {
    if is_problem(path) || holds_certificate(path)? == Some(true) {
        return Err(io::Error::other("a report does not take the place of a problem or a certificate"));
    }
    whole_file::probe(path)
}

pub fn text(reports: &[Report], time: Duration) -> String {
    let (tests, failures) = (reports.len(), reports.iter().filter(|report| report.result.is_err()).count());
    let seconds = time.as_secs_f64();
    let totals =
        format!(r#"name="acx" tests="{tests}" failures="{failures}" errors="0" time="{seconds:.3}""#);
    let cases: String = reports.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites {totals}>\n  <testsuite {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case(report: &Report) -> String {
    let content = match (&report.result, report.verified().unwrap_or_default()) {
        (Ok(_), (claims, remark)) => {
            let remark = remark.map_or(String::new(), |remark| format!("\n{}", escaped(remark)));
            format!("<system-out>verified: {}{remark}</system-out>", escaped(claims))
        }
        (Err(cause), _) => format!(r#"<failure message="{0}">{0}</failure>"#, escaped(cause)),
    };
    let (name, seconds) = (escaped(&report.name), report.time.as_secs_f64());
    format!("    <testcase classname=\"acx\" name=\"{name}\" time=\"{seconds:.3}\">{content}</testcase>\n")
}

/// XML has no way to hold most control characters, so they are spelt out.
fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
