//! The one place where bytes become text.

mod guess;
mod utf8_scan;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

use catchword_rules::pattern;
use catchword_rules::text::excerpt;
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::read_error::ReadError;
use guess::legacy_encoding;
pub(crate) use guess::unmarked_utf16;
use utf8_scan::Utf8Scan;

/// The mark of little-endian UTF-32 starts like that of UTF-16, so it must be looked for first.
const UTF_32LE_MARK: &[u8] = b"\xFF\xFE\0\0";
const UTF_32BE_MARK: &[u8] = b"\0\0\xFE\xFF";

/// A text file whose encoding has been settled.
pub(crate) struct TextFile {
    file: File,
    encoding: &'static Encoding,
    /// Set when the encoding is a guess.
    pub notice: Option<String>,
}

impl TextFile {
    /// A byte-order mark decides; then the user; then an XML declaration; then the bytes.
    pub(crate) fn open(mut file: File, chosen: Option<&str>) -> Result<Self, ReadError> {
        let mut head = Vec::new();
        (&mut file).take(1024).read_to_end(&mut head)?;
        let encoding = stated_encoding(&head, chosen)?;
        let mut text = Self {
            file,
            encoding,
            notice: None,
        };
        if encoding == UTF_8 {
            text.confirm_utf8()?;
        }
        Ok(text)
    }

    /// Such as `UTF-8` or `windows-1252`.
    pub(crate) fn encoding(&self) -> &'static str {
        self.encoding.name()
    }

    /// The text as UTF-8, from its start. Readers share one position, so use one at a time.
    pub(crate) fn reader(&self) -> io::Result<impl BufRead + '_> {
        (&self.file).rewind()?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder
            .utf8_passthru(true)
            .strip_bom(true)
            .bom_override(true);
        if self.encoding != UTF_8 {
            decoder.encoding(Some(self.encoding));
        }
        Ok(BufReader::with_capacity(1 << 16, decoder.build(&self.file)))
    }

    /// Enough of the text to tell its format by.
    pub(crate) fn start(&self) -> io::Result<String> {
        let mut start = Vec::new();
        self.reader()?.take(1 << 18).read_to_end(&mut start)?;
        Ok(String::from_utf8_lossy(&start).into_owned())
    }

    /// Looks at every byte, because the first accent may be on the last line.
    fn confirm_utf8(&mut self) -> Result<(), ReadError> {
        let scan = Utf8Scan::of(&self.file)?;
        let Some(line) = scan.first_invalid_line else {
            return Ok(());
        };
        let guessed = legacy_encoding(&scan.sample);
        if scan.is_mixed_with(guessed) {
            return Err(mixed_encodings(line, &scan.sample));
        }
        self.encoding = guessed;
        self.notice = Some(guess_notice(guessed, line, &scan.sample));
        Ok(())
    }
}

/// Whether the bytes start with the byte-order mark of UTF-8, UTF-16 or UTF-32.
pub(crate) fn has_byte_order_mark(head: &[u8]) -> bool {
    Encoding::for_bom(head).is_some() || head.starts_with(UTF_32BE_MARK)
}

/// What the file or the user says that the encoding is, or else UTF-8.
fn stated_encoding(head: &[u8], chosen: Option<&str>) -> Result<&'static Encoding, ReadError> {
    if head.starts_with(UTF_32LE_MARK) || head.starts_with(UTF_32BE_MARK) {
        return Err(ReadError::unreadable(
            "The file is in UTF-32. Save it as UTF-8.",
        ));
    }
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(encoding);
    }
    if let Some(encoding) = unmarked_utf16(head) {
        return Ok(encoding);
    }
    if let Some(label) = chosen {
        return encoding_named(label);
    }
    let declaration = pattern!(r#"^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)"#);
    match declaration.captures(&String::from_utf8_lossy(head)) {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(declared) => Ok(encoding_named(&declared[1])?.output_encoding()),
        None => Ok(UTF_8),
    }
}

fn encoding_named(label: &str) -> Result<&'static Encoding, ReadError> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        ReadError::unreadable(format!(
            "The encoding “{label}” is not known. Save the file as UTF-8."
        ))
    })
}

fn mixed_encodings(line: u64, sample: &[u8]) -> ReadError {
    let sample = String::from_utf8_lossy(sample);
    let example = excerpt(sample.lines().next().unwrap_or_default(), 40);
    let cause = format!(
        "The file mixes UTF-8 with another encoding, first in “{example}”. Retype that text, or \
         choose the encoding (--encoding)."
    );
    ReadError::Unreadable {
        line: Some(line),
        cause,
    }
}

/// Shows a word as it was read, so that the user can tell whether the guess is right.
fn guess_notice(guessed: &'static Encoding, line: u64, sample: &[u8]) -> String {
    let (sample, ..) = guessed.decode(sample);
    let mut words = sample.split([' ', ',', ';', '\t', '\r', '\n', '<', '>']);
    let example = excerpt(words.find(|word| !word.is_ascii()).unwrap_or_default(), 40);
    format!(
        "The file is not UTF-8. It was read as {}, in which line {line} has “{example}”. If that \
         looks wrong, choose the encoding (--encoding).",
        guessed.name()
    )
}
