#!/usr/bin/env bash
# Runs the tests and examples of the first release against today's crates and programs.
# Arguments go to `cargo test`. PROGRAMS names a folder with acx and acx-check; without it they are built.
set -euo pipefail
cd "$(dirname "$0")/.."

RELEASE=a0fc5cb

# The tests that no longer hold, by their reasons. Any other failure is a break.
CHANGED=(
    # The answer was unknown, and is now sat or unsat.
    a_matching_loop_ends_in_unknown bad_input_leaves_an_older_certificate_and_unknown_replaces_it
    each_check_has_its_section names_each_failure_and_goes_on
    the_reason_for_unknown_can_be_asked_for unknown_has_a_reason_and_contradicts_expect_alone
    # A true claim or a problem was refused, and is now accepted.
    a_semigroup_needs_an_infinite_sort values_must_fit_their_sorts what_the_model_does_not_cover_has_no_value
    bound_names_hide_others_and_are_never_captured subsorts_and_overloads_must_make_sense
    # The refusal is in other words.
    a_faulty_problem_is_refused_with_its_place a_file_past_the_limit_is_not_read
    foreign_symbols_of_different_ranges_differ
    # One counter of work has replaced the checker's separate budgets.
    copies_of_a_large_number_have_a_budget expansion_has_a_budget facts_have_a_budget
    long_rules_from_few_bytes_have_a_budget long_words_inside_each_other_have_a_budget rewriting_has_a_budget
    shared_terms_are_counted_and_not_unfolded sorts_have_a_budget the_reader_names_each_limit
    what_claims_leave_in_memory_has_one_budget
    # There is a version 2 of the format.
    a_forged_certificate_is_shown_as_rejected bytes_that_are_no_certificate_are_refused
)

root=$PWD
old=$root/target/compatibility
export CARGO_TARGET_DIR=$root/target
[ -n "${PROGRAMS:-}" ] || cargo build --release --workspace --locked
programs=${PROGRAMS:-$root/target/release}
version=$("$programs/acx" --version | cut -d" " -f2)

rm -rf "$old"
mkdir -p "$old"
git archive "$RELEASE" README.md checker docs/library.md examples proofs tests | tar -x -C "$old"
cp Cargo.lock "$old"
cd "$old"

# The hidden `format` module is no part of the promise. The tests write their certificates with the old one,
# and today's checker judges them. The forgeries alter what today's solver writes, which it cannot read.
mv checker/tests/claims tests
find tests -name '*.rs' -exec sed -i.old 's/acx_check::format/old_check::format/g' {} +
sed -i.old '/^mod forgery;/d' tests/properties/main.rs
sed -i.old 's/^name = "acx-check"/name = "old-check"/' checker/Cargo.toml
# The text of `acx show` is for people, and now leaves out the steps that repeat a fact.
sed -i.old '/^\$ acx show/,/^  14  false/d' README.md
echo '#![doc = include_str!("docs/library.md")]' >page.rs
{
    git -C "$root" show "$RELEASE:Cargo.toml" | sed '/^\[package\]/,$d'
    cat <<END
[package]
name = "compatibility"
edition.workspace = true
version = "$version"

[lib]
path = "page.rs"

[profile.dev]
opt-level = 1

[dependencies]
acx = { path = "$root" }
acx-check = { path = "$root/checker" }
old-check = { path = "checker" }
quickcheck = { version = "1", default-features = false }
END
    printf '%s = "*"\n' num-bigint num-rational num-traits serde_json tempfile walkdir
} >Cargo.toml

env "CARGO_BIN_EXE_acx=$programs/acx" "CARGO_BIN_EXE_acx-check=$programs/acx-check" \
    cargo test --package compatibility --no-fail-fast "$@" -- "${CHANGED[@]/#/--skip=}"
