//! Guessing the encoding of text that does not say.

use catchword_rules::pattern;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The likeliest encoding of text that is not UTF-8.
///
/// Detectors confuse the Latin code pages on a few accents, so Western wins unless the evidence
/// is strong. Old Mac files are told by having their small accented letters elsewhere.
pub(super) fn legacy_encoding(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let detected = detector.guess(None, Utf8Detection::Deny);

    // Accents stand alone among ASCII letters. The letters of other scripts come in runs.
    let high_bytes = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let runs = sample
        .windows(3)
        .filter(|run| run.iter().all(|byte| !byte.is_ascii()))
        .count();
    if runs * 4 > high_bytes {
        return detected;
    }

    let as_detected = misfits(detected, sample);
    let as_western = misfits(WINDOWS_1252, sample);
    let as_mac = misfits(MACINTOSH, sample);
    if as_detected < as_western.min(as_mac) || (high_bytes > 40 && as_detected == 0) {
        detected
    } else if as_mac < as_western {
        MACINTOSH
    } else {
        WINDOWS_1252
    }
}

/// How many signs this encoding would put inside a word that do not belong in one.
fn misfits(encoding: &'static Encoding, sample: &[u8]) -> usize {
    let inside_word = pattern!(
        r"[a-z][\P{Ll}&&\P{ASCII}&&[^’‘“”–—…°®™´\u{A0}]]|[‡ˆ‰‹šœžŸ•˜\u{80}-\u{9F}][a-z]|[aeiou][–—][a-z]{1,2}\b"
    );
    let (text, ..) = encoding.decode(sample);
    inside_word.find_iter(&text).count()
}

/// UTF-16 without a byte-order mark, in which ASCII letters alternate with zeros.
pub(crate) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = head[..head.len().min(64)].as_chunks();
    if is_mostly_latin(pairs, u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if is_mostly_latin(pairs, u16::from_be_bytes) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Whether over three quarters of the pairs read as ASCII or Latin-1 text in this byte order.
fn is_mostly_latin(pairs: &[[u8; 2]], to_unit: fn([u8; 2]) -> u16) -> bool {
    let units = pairs.iter().map(|&pair| u8::try_from(to_unit(pair)));
    let text = units.filter(|unit| matches!(unit, Ok(b' '..|b'\t'| b'\r' | b'\n')));
    text.count() * 4 > pairs.len() * 3
}
