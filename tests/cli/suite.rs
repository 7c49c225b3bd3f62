//! `acx suite`.

use crate::harness::{Folder, OVERLAP, endless_problem};

fn passing_suite() -> Folder {
    let folder = Folder::new();
    folder.problem("s/overlap.smt2", &format!("(set-info :status unsat) {OVERLAP}"));
    folder.problem("s/inner/scopes.smt2", "(check-sat) (assert false) (check-sat)");
    folder.problem("s/rules.smt2", "(assert (= (u a b) c))");
    folder.write("s/rules.ae", "logic x : int\ngoal g : x + 1 = 1 + x");
    folder.write("s/notes.txt", "no problem");
    folder
}

#[test]
fn proves_and_completes_each_problem_once() {
    let run = passing_suite().acx("suite s ./s/inner s/rules.smt2 --jobs 2").exits(0);
    assert!(run.out.starts_with("4 passed, 0 failed") && run.err.is_empty(), "{run:?}");
}

#[test]
fn names_each_failure_and_goes_on() {
    let folder = passing_suite();
    folder.problem("s/bad.smt2", "(assert zz) (check-sat)");
    folder.problem("s/status.smt2", "(set-info :status unsat) (check-sat)");
    folder.problem("s/forgot.smt2", "(assert (distinct a a))");
    folder.problem("s/unknown.smt2", "(declare-const x String) (assert (str.< x x)) (check-sat)");
    folder.write("s/empty.smt2", "");
    let run = folder.acx("suite s").exits(1).shows("4 passed, 5 failed");
    run.shows("FAILED s/bad.smt2: s/bad.smt2:3:9:")
        .shows("FAILED s/status.smt2: check 1 is sat, but :status says unsat")
        .shows("FAILED s/forgot.smt2: s/forgot.smt2:3:1: there is no check-sat")
        .shows("FAILED s/unknown.smt2: check 1 is unknown")
        .shows("FAILED s/empty.smt2: the problem is empty");
}

#[test]
fn a_time_out_fails_its_problem() {
    Folder::with(&endless_problem()).acx("suite . --timeout 0.2").exits(1).shows("timeout");
}

#[test]
fn an_empty_suite_fails_and_a_missing_path_is_bad_input() {
    let folder = Folder::new();
    folder.acx("suite .").exits(1).shows("the suite is empty");
    folder.acx("suite . --shard 2/2").exits(1);
    folder.acx("suite nowhere").exits(2).tells("cannot read nowhere");
}

#[test]
fn a_stale_certificate_fails_until_it_is_refreshed() {
    let folder = passing_suite();
    folder.acx("suite s --refresh").exits(0);
    assert_eq!(folder.verdicts("s/rules.cert", Some("s/rules.smt2")), ["convergent"]);
    assert_eq!(folder.verdicts("s/rules.ae.cert", None), ["unsat"]);
    folder.acx("suite s").exits(0);
    folder.problem("s/overlap.smt2", "(assert false) (check-sat)");
    folder.write("s/rules.cert", &folder.read("s/rules.cert")[..40]);
    let run = folder.acx("suite s").exits(1).shows("2 passed, 2 failed");
    run.shows("s/overlap.cert is stale: the certificate is about another problem")
        .shows("s/rules.cert is stale");
    folder.acx("suite s --refresh").exits(0);
    folder.acx("suite s").exits(0);
    std::fs::remove_file(folder.path("s/overlap.smt2")).unwrap();
    folder.acx("suite s").exits(1).shows("FAILED s/overlap.cert: this stored certificate is stale");
}

#[test]
fn refresh_stores_nothing_for_a_failure_and_overwrites_no_other_file() {
    let folder = Folder::with("(set-info :status unsat) (check-sat)");
    folder.problem("q.smt2", "(check-sat)");
    folder.write("q.cert", "precious");
    folder.acx("suite . --refresh").exits(1).shows("0 passed, 2 failed");
    assert_eq!(folder.files(), ["p.smt2", "q.cert", "q.smt2"]);
    assert_eq!(folder.read("q.cert"), b"precious");
}

#[test]
fn the_shards_together_run_each_problem_once() {
    let (folder, mut names) = (passing_suite(), vec![]);
    for part in 1..=5 {
        folder.acx(&format!("suite s --shard {part}/5 --junit report.xml")).exits(0);
        let report = String::from_utf8(folder.read("report.xml")).unwrap();
        names
            .extend(report.split("name=\"s/").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()));
    }
    assert_eq!(names, ["inner/scopes.smt2", "overlap.smt2", "rules.ae", "rules.smt2"]);
    folder.acx("suite s --shard 0/5").exits(2);
}

#[test]
fn names_stay_text_in_the_junit_report() {
    let folder = Folder::new();
    folder.write("a&b.smt2", "(assert |</failure>\"\u{1}|) (check-sat)");
    folder.acx("suite . --junit report.xml").exits(1);
    let report = String::from_utf8(folder.read("report.xml")).unwrap();
    assert!(report.contains(r#"tests="1" failures="1""#) && report.contains("a&amp;b.smt2"), "{report}");
    assert!(report.contains("&lt;/failure&gt;&quot;") && !report.contains('\u{1}'), "{report}");
}

#[test]
fn a_report_does_not_replace_a_problem() {
    let folder = passing_suite();
    folder.acx("suite --junit s/rules.smt2 s/overlap.smt2").exits(2);
    folder.acx("suite s/rules.smt2").exits(0);
}

#[test]
fn a_false_goal_fails_with_the_values_of_its_constants() {
    let folder = Folder::new();
    folder.write("g.ae", "logic x, y : int\ngoal fine : x = x\ngoal wrong : x = 3 -> y = x + 1 -> y = 5");
    let failure = "FAILED ./g.ae: check 2 is sat, but `goal` says unsat; the model has x = 3, y = 4\n";
    for line in ["suite .", "suite . --refresh", "suite . --expect sat"] {
        folder.acx(line).exits(1).shows(failure);
    }
    folder.acx("prove g.ae --emit-proof=g.ae.cert").exits(0);
    folder.acx("suite . --refresh").exits(0);
    folder.acx("suite . --expect unsat").exits(0);
    folder.write("g.ae", "logic x, y : int\ngoal fine : x = x\ngoal other : x = y");
    folder.acx("suite . --refresh").exits(1).shows("check 2 is sat");
}

#[test]
fn a_comment_says_which_goal_is_meant_to_be_false() {
    for (text, status) in [
        ("(* expect sat *) goal g : false", 0),
        ("goal g : false (* status: sat *)", 0),
        ("(* expect unsat sat *) goal g : true goal h : false", 0),
        ("goal g : true (* expect sat *) goal h : false", 0),
        ("(* expect sat *) goal g : false goal h : false", 1),
        ("(* expect sat *) goal g : true", 1),
        ("(* (* expect sat *) goal old : false *) goal g : false", 1),
        ("(* expect sat one day *) goal g : false", 1),
        ("check_sat c : true", 0),
    ] {
        let folder = Folder::new();
        folder.write("g.ae", text);
        folder.acx("suite .").exits(status);
    }
}

#[test]
fn an_unlabelled_sat_is_named_and_fails_under_expect() {
    let folder = Folder::with("(set-info :status sat) (check-sat) (assert (distinct a b)) (check-sat)");
    folder
        .acx("suite . --refresh --junit report.xml")
        .exits(0)
        .shows("NOTE ./p.smt2: unlabelled sat in check 2:");
    assert!(String::from_utf8(folder.read("report.xml")).unwrap().contains("unlabelled sat in check 2:"));
    folder
        .acx("suite . --expect unsat")
        .exits(1)
        .shows("check 2 is sat, but --expect says unsat; the model has a = ");
    assert_eq!(folder.acx("suite . --expect sat").exits(0).out.lines().count(), 1);
}

#[test]
fn a_proof_that_never_uses_its_goal_fails_on_request() {
    let folder =
        Folder::with("(assert (= a b)) (assert (distinct (f a) (f b)))\n(assert (distinct c d)) (check-sat)");
    folder.problem("q.smt2", OVERLAP);
    folder.problem("r.smt2", "(assert (= a b)) (check-sat-assuming ((distinct b a)))");
    folder.acx("suite .").exits(0);
    let run = folder.acx("suite . --deny-vacuous").exits(1).shows("2 passed, 1 failed");
    run.shows("FAILED ./p.smt2: check 1 is vacuous").shows("p.smt2:4:1");
}
