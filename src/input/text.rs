//! Bytes to text, whatever the encoding.

use super::InputError;
use encoding_rs::{Encoding, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// Reads a text file of at most `megabytes`.
pub fn read(path: &Path, megabytes: u64) -> Result<String, InputError> {
    let refuse = |message: String| InputError::new(path.display(), message);
    let mut bytes = Vec::new();
    let outcome = std::fs::File::open(path).and_then(|file| file.take((megabytes << 20) + 1).read_to_end(&mut bytes));
    outcome.map_err(|error| refuse(format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > megabytes << 20 {
        return Err(refuse(format!("is larger than the limit of {megabytes} MB")));
    }
    decode(&bytes).map_err(refuse)
}

/// Follows a byte-order mark; else takes UTF-16 by its zeros, then UTF-8, Shift-JIS and Windows-1252 in turn.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return Err("is a spreadsheet or an archive, not text; save it as CSV or JSON".into());
    }
    let zeros = |parity: usize| bytes.iter().take(256).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even + 1 => (UTF_16LE, 0),
        (even, odd) if even > 4 * odd + 1 => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (encoding_rs::UTF_8, 0),
        _ => (legacy_encoding(bytes), 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| format!("is not valid {}; save it as UTF-8", encoding.name()))?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.contains('\0') {
        return Err("is not text in an encoding that can be recognised; save it as UTF-8".into());
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() })
}

/// Western text is often valid Shift-JIS too, but then reads as half-width kana, or as lone rare
/// kanji that have swallowed the letter after an accent.
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) else { return WINDOWS_1252 };
    let wide = |c: char| !c.is_ascii() && !('\u{ff61}'..='\u{ff9f}').contains(&c);
    let has_words = text.chars().zip(text.chars().skip(1)).any(|(a, b)| wide(a) && wide(b));
    let has_common_kanji = bytes.iter().any(|byte| matches!(byte, 0x81..=0x84 | 0x88..=0x90 | 0x95 | 0x98));
    let stands_alone = text.chars().zip(text.chars().skip(1)).any(|(a, b)| wide(a) && b == '"');
    if has_words || has_common_kanji || stands_alone { SHIFT_JIS } else { WINDOWS_1252 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legacy_encodings_are_told_apart() {
        for (text, encoding) in [
            ("{\"title\": \"片持ち梁の表\"}", SHIFT_JIS),
            ("{\"title\": \"梁\"}", SHIFT_JIS),
            ("{\"title\": \"Träger\", \"fc\": \"40 N/mm²\"}", WINDOWS_1252),
            ("{\"title\": \"béton précontraint – l’essai\"}", WINDOWS_1252),
        ] {
            assert_eq!(decode(&encoding.encode(text).0).unwrap(), text);
        }
    }
}
