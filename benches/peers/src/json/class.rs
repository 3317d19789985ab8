//! Lookup tables for the byte classes that JSON parsers spend their time in.

macro_rules! table {
    ($members:pat) => {{
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = matches!(byte as u8, $members);
            byte += 1;
        }
        table
    }};
}

static SPACE: [bool; 256] = table!(b' ' | b'\t' | b'\n' | b'\r');
static PLAIN: [bool; 256] = table!(b' '..=b'!' | b'#'..=b'[' | b']'..);

#[inline]
pub fn is_space(byte: u8) -> bool {
    SPACE[usize::from(byte)]
}

/// Whether `byte` stands for itself in a string.
#[inline]
pub fn is_plain(byte: u8) -> bool {
    PLAIN[usize::from(byte)]
}

/// Whether a backslash and `byte` make a whole escape.
#[inline]
pub fn is_short_escape(byte: u8) -> bool {
    matches!(byte, b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't')
}
