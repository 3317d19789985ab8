//! Grammar files as people save them.

use squirrel_grammar::decode;

use crate::model::outline;

const GRAMMAR: &str = "/// Größe.\nA <- 'é' # note\n  / [😀];\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_gives_the_same_model() {
    let windows = GRAMMAR.replace('\n', "\r\n");
    for file in [
        format!("\u{feff}{GRAMMAR}").into_bytes(),
        GRAMMAR.trim_end().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(GRAMMAR, u16::to_be_bytes),
        windows.into_bytes(),
    ] {
        assert_eq!(outline(&decode(&file).unwrap()), outline(GRAMMAR));
    }
}

#[test]
fn other_bytes_get_their_place_and_cause() {
    let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
    assert_eq!(
        message(b"A <-\r\n \xC3\xA9\xE9';"),
        "not UTF-8: unexpected 0xE9 at line 2, column 3 (byte 9)"
    );
    assert_eq!(
        message(b"\xFF\xFEA\0\0\xD8A\0"),
        "not UTF-16: unpaired surrogate 0xD800 at line 1, column 2 (byte 4)"
    );
    assert_eq!(
        message(b"\xFE\xFF\0\n\0"),
        "not UTF-16: half a character at line 2, column 1 (byte 4)"
    );
}
