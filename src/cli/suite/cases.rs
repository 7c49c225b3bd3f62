//! Finds the problems of a suite, and their stored certificates.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use crate::cli::failure::Failure;
use crate::cli::file_kind::{has_extension, holds_certificate, is_problem};

const STORED: &str = "cert";

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SuiteCase {
    pub path: PathBuf,
    /// Why the case fails without being run.
    pub fault: Option<String>,
}

/// `NAME.cert` for `NAME.smt2`. Any other name keeps its ending, as `NAME.ae` may have a `NAME.smt2` too.
pub fn stored_certificate(problem: &Path) -> PathBuf {
    if has_extension(problem, "smt2") {
        return problem.with_extension(STORED);
    }
    let mut name = problem.as_os_str().to_owned();
    name.push(format!(".{STORED}"));
    name.into()
}

/// The cases of one part, dealt out in turn in the order of their paths. An empty suite fails in each.
pub fn find(roots: &[PathBuf], part: usize, parts: usize) -> Result<Vec<SuiteCase>, Failure> {
    let mut cases = vec![];
    for root in roots {
        fs::metadata(root).map_err(|error| Failure::file("read", root, &error))?;
        cases.extend(WalkDir::new(root).follow_links(true).into_iter().filter_map(|entry| match entry {
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(entry) => file_case(entry.path(), entry.depth() == 0),
            Err(error) => unreadable_case(error.path().unwrap_or(root), &error),
        }));
    }
    if cases.is_empty() {
        let fault = Some("the suite is empty: there is no .smt2 or .ae file".into());
        return Ok(vec![SuiteCase { path: roots[0].clone(), fault }]);
    }
    cases.sort();
    let mut seen = FxHashSet::default();
    cases.retain(|case| seen.insert(fs::canonicalize(&case.path).unwrap_or_else(|_| case.path.clone())));
    Ok(cases.into_iter().skip(part - 1).step_by(parts).collect())
}

fn file_case(path: &Path, is_named: bool) -> Option<SuiteCase> {
    if has_extension(path, STORED) {
        let problems = [path.with_extension("smt2"), path.with_extension("SMT2"), path.with_extension("")];
        let has_problem = problems.iter().any(|it| it.is_file() && stored_certificate(it) == path);
        let is_orphan = !has_problem && holds_certificate(path).is_ok_and(|holds| holds == Some(true));
        let fault = Some("this stored certificate is stale: its problem is gone".into());
        return is_orphan.then(|| SuiteCase { path: path.into(), fault });
    }
    (is_named || is_problem(path)).then(|| SuiteCase { path: path.into(), fault: None })
}

/// A link back into the suite, or a broken one that is no problem, hides nothing.
fn unreadable_case(path: &Path, error: &walkdir::Error) -> Option<SuiteCase> {
    let is_harmless = error.loop_ancestor().is_some() || (!path.exists() && !is_problem(path));
    (!is_harmless).then(|| SuiteCase { path: path.into(), fault: Some(error.to_string()) })
}
