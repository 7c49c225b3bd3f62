//! Files as people save them, in both programs.

use crate::harness::{Folder, OVERLAP, PRELUDE};

#[test]
fn every_way_of_saving_a_file_gives_one_answer_and_fits_every_certificate() {
    let text = format!("; café\n{PRELUDE}(declare-const 和 S) (assert (= 和 |a|))\n{OVERLAP}\n");
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let (before, after) = text.split_once('é').unwrap();
    let files: [Vec<u8>; 7] = [
        text.clone().into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
        [before.as_bytes(), b"\xe9", after.as_bytes()].concat(),
    ];
    let folder = Folder::new();
    let names: Vec<String> = (0..files.len()).map(|number| format!("{number}.smt2")).collect();
    names.iter().zip(files).for_each(|(name, bytes)| folder.write(name, bytes));
    for proved in &names {
        folder.run(&["prove", proved, "--emit-proof"]).exits(0).prints("unsat\n");
        for compared in &names {
            assert_eq!(folder.verdicts("proof.bin", Some(compared)), ["unsat"], "{proved} and {compared}");
        }
    }
}

#[test]
fn a_pasted_character_is_named_with_its_place() {
    let run = Folder::with("(assert\u{a0}true)").acx("prove p.smt2").exits(2);
    run.tells("p.smt2:3:8:").tells("no-break space (U+00A0)");
    Folder::with("(echo “hello”)").acx("prove p.smt2").exits(2).tells("curly quote (U+201C)");
}

#[test]
fn a_file_whose_meaning_hangs_on_its_decoding_is_refused() {
    let files: [(&[u8], &str, &str); 6] = [
        (b"(declare-const |x\ry| Int)\n(assert (= 0 |x\ny|))", "1:17", "carriage return"),
        (b"(declare-const |x\ny| Int)\r\n(assert (= 0 |x\r\ny|))", "3:15", "carriage return"),
        (b"(assert (distinct \"\r\" \"\n\"))", "1:20", "carriage return"),
        (b"(declare-const \xc3\xa9 Int)\n(assert (= 0 |\xe9|))", "2:15", "Latin-1"),
        (b"(check-sat)\n; a\r (assert false)", "2:4", "carriage return"),
        (b"; a\r(assert false)\r(check-sat)\n", "1:4", "carriage return"),
    ];
    for (bytes, place, cause) in files {
        let folder = Folder::new();
        folder.write("p.smt2", bytes);
        folder.acx("prove p.smt2").exits(2).prints("").tells(&format!("p.smt2:{place}:")).tells(cause);
    }
    Folder::new().piped("prove -", "; a\r(assert false)\n(check-sat)").exits(2).shows("carriage return");
}

#[test]
fn a_mixture_that_changes_no_meaning_is_read() {
    let files: [&[u8]; 4] = [
        b"(set-info :source |a\rb|)\n; a\r\r\n; b\r ; c\n(assert false)\r(check-sat)\n",
        b"(declare-const |x\r\ny| Int)\r\n(assert (distinct |x\r\ny| |x\r\ny|))\n(check-sat)",
        b"; \xc3\xa9\n(declare-const \xe9 Int) (assert (distinct \xe9 |\xe9|)) (check-sat)",
        b"(declare-const |;| Bool)\r(assert (distinct |;| |;|))\n(check-sat)",
    ];
    for bytes in files {
        let folder = Folder::new();
        folder.write("p.smt2", bytes);
        folder.acx("prove p.smt2 --emit-proof").exits(0).prints("unsat\n");
        assert_eq!(folder.verdicts("proof.bin", Some("p.smt2")), ["unsat"]);
    }
}
