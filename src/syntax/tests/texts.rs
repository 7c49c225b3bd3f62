use super::Script;
use crate::syntax::{Decoder, Span, decode, symbol_text};

#[test]
fn every_way_of_saving_a_file_gives_one_text() {
    let (saved, text) = ("\u{feff}; é 𝑥\r\n\r(a)\r\r\n", "; é 𝑥\n\n(a)\n\n");
    let files: [(Vec<u8>, &str); 4] = [
        (saved.into(), text),
        (saved.encode_utf16().flat_map(u16::to_le_bytes).collect(), text),
        (saved.encode_utf16().flat_map(u16::to_be_bytes).collect(), text),
        (b"\xe9t\xe9 \xc3\xa9 \xe9".into(), "été é é"),
    ];
    for (bytes, expected) in files {
        for piece in 1..bytes.len() {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            bytes.chunks(piece).for_each(|chunk| decoder.push(chunk, &mut text));
            decoder.finish(&mut text);
            assert_eq!(text, expected);
        }
        assert_eq!(decode(bytes), expected);
    }
}

#[test]
fn names_may_be_in_any_script() {
    let mut script = Script::new("(declare-const 和 S) (declare-const e\u{301} S) (declare-const स्थान S)");
    // A combining mark is read without bars and printed with them, as the checker prints it.
    script.reads_as(&[("(u |和| (u e\u{301} स्थान))", "(u 和 (u |e\u{301}| |स्थान|))")]);
}

#[test]
fn pasted_characters_are_named() {
    Script::new("").refuses(&[
        ("(echo “hello”)", "“", "curly quote (U+201C)"),
        ("(assert\u{a0}p)", "\u{a0}", "no-break space (U+00A0)"),
        ("(assert (= i (− 1)))", "−", "dash"),
        ("(assert (p ∧ q))", "∧", "U+2227"),
        ("(assert \u{7})", "\u{7}", "`\\u{7}`"),
        ("\u{1b}[1m(assert p)", "\u{1b}", "colour codes"),
        ("(* Alt-Ergo *)", "*", "must end in `.ae`"),
        ("logic p : prop", "logic", "must end in `.ae`"),
    ]);
}

#[test]
fn names_are_quoted_only_where_they_must_be() {
    let names = ["a.b", "a b", "1a", "", "forall", "assert", "check"].map(symbol_text);
    assert_eq!(names, ["a.b", "|a b|", "|1a|", "||", "|forall|", "|assert|", "check"]);
}

#[test]
fn columns_count_characters() {
    assert_eq!(Span { start: 5, end: 6 }.position("a\né b"), (2, 3));
}
