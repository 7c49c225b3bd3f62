//! Help, version and completions.

use crate::harness::Folder;

const COMMANDS: [&str; 8] =
    ["prove", "complete", "normalize", "equiv", "show", "convert", "suite", "completions"];

#[test]
fn the_help_of_each_command_has_an_example_of_it() {
    for command in COMMANDS {
        let help = Folder::new().run(&[command, "--help"]).exits(0).out;
        assert!(help.split_once("Example").unwrap().1.contains(&format!("acx {command} ")), "{help}");
        assert!(!help.contains('\u{1b}'));
    }
}

#[test]
fn the_version_is_the_crates() {
    Folder::new().acx("--version").exits(0).prints(&format!("acx {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Folder::new().run(&["completions", shell]).exits(0).shows("emit-proof");
    }
}

#[test]
fn a_faulty_command_line_exits_2() {
    for line in
        ["prove", "prove p.smt2 --timeout 0", "prove p.smt2 --timeout nan", "prove p.smt2 --expect no", "zz"]
    {
        Folder::with("(check-sat)").acx(line).exits(2).prints("");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_an_error() {
    let folder = Folder::with("(check-sat)");
    for arguments in [&["prove", "p.smt2"][..], &["--help"], &["--version"], &["help", "suite"]] {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = folder.command(arguments).stdout(full).output().unwrap();
        crate::harness::Run::from(output).exits(2).tells("cannot write to standard output");
    }
}
