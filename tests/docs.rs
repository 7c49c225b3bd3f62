//! The Markdown pages: their examples give what they show, and what they point to exists.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The pages name these, which a run makes or which lie beside the checkout.
const OUTSIDE_THE_SOURCE: [&str; 4] = ["target", "fuzz/artifacts", "fuzz/corpus", ".."];

/// An Alt-Ergo label in translation, which only looks like a path.
const NO_PATH: &str = "t/a";

#[test]
fn the_commands_print_what_the_pages_show() {
    let mut count = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["examples", "proofs"] {
            std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.path().join(name)).unwrap();
        }
        for entry in blocks(&text, "console").flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            // A page introduces a file of its own by showing it.
            if let Some(name) = command.strip_prefix("cat ").filter(|name| !name.contains('/')) {
                fs::write(folder.path().join(name), shown).unwrap();
            } else {
                assert_eq!(output(command, folder.path()), shown, "{}: {command}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 0);
}

#[test]
fn the_problems_get_the_answers_in_their_comments() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for (page, text) in pages() {
        for problem in blocks(&text, "smt2").filter(|block| block.contains("(check-sat")) {
            let checks = problem.lines().filter(|line| line.starts_with("(check-sat"));
            let shown = Vec::from_iter(checks.map(|line| line.rsplit("; ").next().unwrap())).join("\n");
            fs::write(folder.path().join("problem.smt2"), problem).unwrap();
            assert_eq!(output("acx prove problem.smt2 --check", folder.path()), shown, "{}", page.display());
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn each_relative_link_leads_to_a_file_and_a_heading() {
    let (mut count, mut broken) = (0, vec![]);
    for (page, text) in pages() {
        let prose = prose(&text);
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target =
                Path::new(ROOT).join(if file.is_empty() { page.clone() } else { page.with_file_name(file) });
            let has_heading = || anchors(&fs::read_to_string(&target).unwrap()).iter().any(|it| it == wanted);
            if !(target.exists() && (wanted.is_empty() || has_heading())) {
                broken.push(format!("{}: {link}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 0 && broken.is_empty(), "{broken:#?}");
}

/// A page may leave out the first folders of a path.
#[test]
fn each_path_in_a_page_is_in_the_source() {
    let (source, mut count, mut missing) = (source(), 0, vec![]);
    for (page, text) in pages() {
        for path in prose(&text).split('`').skip(1).step_by(2).filter(|code| is_source_path(code)) {
            if !source.iter().any(|known| known.ends_with(path) || known.with_extension("").ends_with(path)) {
                missing.push(format!("{}: {path}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 0 && missing.is_empty(), "{missing:#?}");
}

fn is_source_path(code: &str) -> bool {
    let is_one_word = code.chars().all(|it| it.is_ascii_alphanumeric() || "./_-".contains(it));
    let is_program = Path::new(code).extension().is_some_and(|it| it == "rs" || it == "py" || it == "sh");
    let is_outside = OUTSIDE_THE_SOURCE.iter().any(|folder| Path::new(code).starts_with(folder));
    is_one_word && (is_program || code.find('/') > Some(0)) && !is_outside && code != NO_PATH
}

/// Each file and folder, from the root.
fn source() -> Vec<PathBuf> {
    let entries = WalkDir::new(ROOT).min_depth(1).into_iter();
    let is_source = |name: &str| name == ".ci" || !(name.starts_with('.') || name == "target");
    let entries = entries.filter_entry(|entry| is_source(&entry.file_name().to_string_lossy()));
    entries.map(|entry| entry.unwrap().path().strip_prefix(ROOT).unwrap().into()).collect()
}

/// With their texts.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let is_page = |path: &PathBuf| {
        let is_ours =
            path.starts_with("docs") || path.starts_with("proofs") || path == Path::new("README.md");
        is_ours && path.extension().is_some_and(|it| it == "md")
    };
    source().into_iter().filter(is_page).map(|path| {
        let text = fs::read_to_string(Path::new(ROOT).join(&path)).unwrap();
        (path, text)
    })
}

/// The fenced blocks in a language, each from the line feed before its first line.
fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("\n```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

/// All but the fenced blocks.
fn prose(text: &str) -> String {
    text.split("\n```").step_by(2).collect()
}

/// Those that GitHub makes of the headings.
fn anchors(text: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
    };
    prose(text).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// What a command that must succeed prints on both streams.
fn output(command: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_acx")).parent().unwrap();
    assert!(programs.join("acx-check").exists(), "acx-check is not built: run all of `cargo test`");
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let script = format!("exec 2>&1; {command}");
    let run =
        Command::new("sh").args(["-c", &script]).env("PATH", path).current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&run.stdout).trim_end().to_owned();
    assert!(run.status.success(), "{command}: {printed}");
    printed
}
