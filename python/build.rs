//! Builds the programs `acx` and `acx-check`, which pyproject.toml puts into the wheel.
//!
//! maturin builds either a module or programs. Scripts that call into the module would start slowly, and would
//! link the checker with the solver.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const SOURCES: [&str; 5] = ["Cargo.toml", "Cargo.lock", "src", "checker/Cargo.toml", "checker/src"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_PROGRAMS").is_none() {
        return Ok(());
    }
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("..");
    SOURCES.iter().for_each(|source| println!("cargo::rerun-if-changed={}", root.join(source).display()));

    let (out, target, profile) =
        (PathBuf::from(env::var("OUT_DIR")?), env::var("TARGET")?, env::var("PROFILE")?);
    // The cargo that runs this script holds the lock on its own folder.
    let folder =
        env::var_os("CARGO_TARGET_DIR").map_or(out.clone(), |shared| Path::new(&shared).join("programs"));
    let folder = root.join(folder);
    let status = Command::new(env::var("CARGO")?)
        .args(["build", "--locked", "--workspace", "--bins", "--target", &target])
        .args((profile == "release").then_some("--release"))
        .arg("--target-dir")
        .arg(&folder)
        .current_dir(&root)
        .status()?;
    if !status.success() {
        return Err(format!("cargo could not build the programs: {status}").into());
    }

    let suffix = if env::var("CARGO_CFG_TARGET_OS")? == "windows" { ".exe" } else { "" };
    for program in ["acx", "acx-check"].map(|name| format!("{name}{suffix}")) {
        fs::copy(folder.join(&target).join(&profile).join(&program), out.join(&program))?;
    }
    Ok(())
}
