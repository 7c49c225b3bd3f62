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
