//! Undoes what servers do to bytes that they will not write.

/// The text that Apache's and nginx's escapes stand for. `None` if there is nothing to decode, if
/// a backslash starts no escape, or if the bytes are no UTF-8: such a text stays as it is written.
#[inline(always)]
pub(super) fn decoded<'a>(text: &str, buffer: &'a mut Vec<u8>) -> Option<&'a str> {
    if !text.as_bytes().contains(&b'\\') {
        return None;
    }
    buffer.clear();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        buffer.extend(plain.bytes());
        rest = &escape[decode_one(escape, buffer)?..];
    }
    buffer.extend(rest.bytes());
    str::from_utf8(buffer).ok()
}

/// Decodes what follows a backslash, and returns its length.
fn decode_one(escape: &str, buffer: &mut Vec<u8>) -> Option<usize> {
    let hexadecimal = |digits: usize| {
        let mut digits = escape.get(1..=digits)?.chars();
        digits.try_fold(0, |sum, digit| Some(16 * sum + digit.to_digit(16)?))
    };
    let (byte, length) = match escape.bytes().next()? {
        b'x' => (hexadecimal(2)? as u8, 3),
        b'u' => {
            buffer.extend(char::from_u32(hexadecimal(4)?)?.encode_utf8(&mut [0; 4]).bytes());
            return Some(5);
        }
        byte @ (b'"' | b'\\') => (byte, 1),
        b'b' => (0x08, 1),
        b't' => (b'\t', 1),
        b'n' => (b'\n', 1),
        b'v' => (0x0b, 1),
        b'f' => (0x0c, 1),
        b'r' => (b'\r', 1),
        _ => return None,
    };
    buffer.push(byte);
    Some(length)
}
