//! The parts of `src` import each other in one direction only.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// A part may use those before it. docs/internals/architecture.md lists them in this order.
const PARTS: &str = "id deadline stack replay term syntax proof closure completion model theory search rewriting \
    quantifier solver convergent script show api cli";

fn rank(part: &str) -> Option<usize> {
    PARTS.split(' ').position(|known| known == part)
}

/// The first name of each path from the crate's root, in a file that is `depth` modules below that.
fn imports(source: &str, depth: usize) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let up_to_the_root = "super::".repeat(depth);
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines.flat_map(|line| {
        line.split("crate::").skip(1).chain(line.split(&up_to_the_root).skip(1)).collect::<Vec<_>>()
    });
    paths.map(|path| path.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap()).collect()
}

#[test]
fn no_part_imports_a_later_one() {
    let (root, mut count) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    for path in WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path()) {
        let module = path.strip_prefix(&root).unwrap().with_extension("");
        let names: Vec<_> =
            module.iter().map(|name| name.to_str().unwrap()).filter(|&name| name != "mod").collect();
        if path.extension().is_none_or(|it| it != "rs")
            || names.contains(&"tests")
            || matches!(names[..], ["lib" | "main"])
        {
            continue;
        }
        let own = rank(names[0]).unwrap_or_else(|| panic!("{} has no place among the parts", names[0]));
        for name in imports(&fs::read_to_string(&path).unwrap(), names.len()) {
            assert!(rank(name).is_some_and(|used| used <= own), "{} imports crate::{name}", path.display());
            count += 1;
        }
    }
    assert!(count > 500, "only {count} imports were found");
}
