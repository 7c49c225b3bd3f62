//! Runs the commands in the README's `console` blocks, and compares their output with the README's.

#![cfg(unix)]

use std::env;
use std::path::Path;
use std::process::Command;

const README: &str = include_str!("../README.md");

#[test]
fn the_commands_print_what_the_readme_shows() {
    let programs = Path::new(env!("CARGO_BIN_EXE_acx")).parent().unwrap();
    assert!(programs.join("acx-check").exists(), "acx-check is not built: run all of `cargo test`");
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let folder = tempfile::tempdir().unwrap();
    for name in ["examples", "proofs"] {
        std::os::unix::fs::symlink(
            Path::new(env!("CARGO_MANIFEST_DIR")).join(name),
            folder.path().join(name),
        )
        .unwrap();
    }
    let blocks = README.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let entries: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!entries.is_empty());
    for entry in entries {
        let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        let script = format!("exec 2>&1; {command}");
        let run = Command::new("sh")
            .args(["-c", &script])
            .env("PATH", &path)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&run.stdout).trim_end(), shown, "{command}");
        assert!(run.status.success(), "{command}");
    }
}
