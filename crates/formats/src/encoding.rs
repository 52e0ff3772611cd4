//! The one place where bytes become text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

use catchword_rules::pattern;
use catchword_rules::text::excerpt;
use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::reader::Halt;

/// A text file whose encoding has been settled.
pub(crate) struct Text {
    file: File,
    encoding: &'static Encoding,
    /// Set when the encoding is a guess.
    pub notice: Option<String>,
}

impl Text {
    /// A byte-order mark decides; then the user; then an XML declaration; then the bytes.
    pub fn open(mut file: File, chosen: Option<&str>) -> Result<Self, Halt> {
        let mut head = Vec::new();
        (&mut file).take(1024).read_to_end(&mut head)?;
        if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
            return Err(Halt::broken("The file is in UTF-32. Save it as UTF-8."));
        }
        let named = |label: &str| {
            let unknown = || {
                Halt::broken(format!(
                    "The encoding “{label}” is not known. Save the file as UTF-8."
                ))
            };
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
        };
        let declaration = pattern!(r#"^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)"#);
        let marked = Encoding::for_bom(&head)
            .map(|(encoding, _)| encoding)
            .or_else(|| unmarked_utf16(&head));
        let encoding = match (marked, chosen, declaration.captures(&String::from_utf8_lossy(&head)))
        {
            (Some(encoding), _, _) => encoding,
            (_, Some(label), _) => named(label)?,
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            (_, _, Some(declared)) => named(&declared[1])?.output_encoding(),
            _ => UTF_8,
        };
        let mut text = Self { file, encoding, notice: None };
        if encoding == UTF_8 {
            text.confirm_utf8()?;
        }
        Ok(text)
    }

    pub fn encoding(&self) -> &'static str {
        self.encoding.name()
    }

    /// The text as UTF-8, from its start.
    pub fn reader(&self) -> io::Result<impl BufRead + '_> {
        (&self.file).rewind()?;
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(self.encoding).filter(|&encoding| encoding != UTF_8));
        let decoded =
            builder.utf8_passthru(true).strip_bom(true).bom_override(true).build(&self.file);
        Ok(BufReader::with_capacity(1 << 16, decoded))
    }

    /// Enough of the text to tell its format by.
    pub fn start(&self) -> io::Result<String> {
        let mut start = Vec::new();
        self.reader()?.take(1 << 18).read_to_end(&mut start)?;
        Ok(String::from_utf8_lossy(&start).into_owned())
    }

    /// Looks at every byte, because the first accent may be on the last line.
    fn confirm_utf8(&mut self) -> Result<(), Halt> {
        let survey = Survey::of(&self.file)?;
        let Some(line) = survey.first_bad_line else { return Ok(()) };
        // In Chinese and Japanese encodings, many pairs of bytes happen to be valid UTF-8 too.
        let guessed = guess(&survey.sample);
        let is_chance =
            !guessed.is_single_byte() && survey.bad_accents > survey.good_accents.max(2);
        if survey.good_accents > survey.bad_accents / 8 && !is_chance {
            return Err(Halt::Broken(
                Some(line),
                format!(
                    "The file mixes UTF-8 with another encoding, first in “{}”. Retype that text, \
                     or choose the encoding (--encoding).",
                    excerpt(
                        String::from_utf8_lossy(&survey.sample).lines().next().unwrap_or_default(),
                        40
                    )
                ),
            ));
        }
        self.encoding = guessed;
        let sample = self.encoding.decode(&survey.sample).0;
        let word = sample
            .split([' ', ',', ';', '\t', '\r', '\n', '<', '>'])
            .find(|word| !word.is_ascii())
            .unwrap_or_default();
        self.notice = Some(format!(
            "The file is not UTF-8. It was read as {}, in which line {line} has “{}”. If that \
             looks wrong, choose the encoding (--encoding).",
            self.encoding.name(),
            excerpt(word, 40)
        ));
        Ok(())
    }
}

#[derive(Default)]
struct Survey {
    good_accents: u64,
    bad_accents: u64,
    first_bad_line: Option<u64>,
    /// The text around bytes that are not UTF-8.
    sample: Vec<u8>,
}

impl Survey {
    fn of(mut file: &File) -> io::Result<Self> {
        file.rewind()?;
        let (mut survey, mut line, mut block) = (Self::default(), 1, Vec::new());
        while file.take(1 << 18).read_to_end(&mut block)? > 0 {
            // Stop short of a character that the next block may finish.
            let tail = block
                .iter()
                .rev()
                .take(3)
                .position(|&byte| byte >= 0xC0)
                .map_or(0, |back| back + 1);
            let whole = block.len() - if block.len() >= 1 << 18 { tail } else { 0 };
            survey.take_in(&block[..whole], &mut line);
            block.drain(..whole);
        }
        survey.take_in(&block, &mut line);
        Ok(survey)
    }

    fn take_in(&mut self, block: &[u8], line: &mut u64) {
        let (mut at, mut sampled) = (0, 0);
        for chunk in block.utf8_chunks() {
            let valid = chunk.valid().as_bytes();
            *line += memchr::memchr_iter(b'\n', valid).count() as u64;
            if !valid.is_ascii() {
                self.good_accents += valid.iter().filter(|&&byte| byte >= 0xC0).count() as u64;
            }
            at += valid.len();
            if !chunk.invalid().is_empty() {
                self.bad_accents += 1;
                self.first_bad_line.get_or_insert(*line);
                if self.sample.len() < 1 << 16 && at >= sampled {
                    let before = block[..at]
                        .iter()
                        .rev()
                        .take(24)
                        .take_while(|byte| !b" \n\r".contains(byte))
                        .count();
                    sampled = block.len().min(at + 60);
                    self.sample.extend(&block[at - before..sampled]);
                    self.sample.extend(b" \n");
                }
            }
            at += chunk.invalid().len();
        }
    }
}

/// Detectors confuse the Latin code pages on a few accents, so Western wins unless the evidence
/// is strong. Old Mac files are told by having their small accented letters elsewhere.
fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let detected = detector.guess(None, chardetng::Utf8Detection::Deny);
    let high = sample.iter().filter(|&&byte| byte >= 0x80).count();
    let runs = sample.windows(3).filter(|bytes| bytes.iter().all(|&byte| byte >= 0x80)).count();
    let misfits = |encoding: &'static Encoding| {
        let inside_word = pattern!(
            r"[a-z][\P{Ll}&&\P{ASCII}&&[^’‘“”–—…°®™´\u{A0}]]|[‡ˆ‰‹šœžŸ•˜\u{80}-\u{9F}][a-z]|[aeiou][–—][a-z]{1,2}\b"
        );
        inside_word.find_iter(&encoding.decode(sample).0).count()
    };
    let is_other_script = runs * 4 > high;
    if is_other_script
        || misfits(detected) < misfits(WINDOWS_1252).min(misfits(MACINTOSH))
        || (high > 40 && misfits(detected) == 0)
    {
        detected
    } else if misfits(MACINTOSH) < misfits(WINDOWS_1252) {
        MACINTOSH
    } else {
        WINDOWS_1252
    }
}

/// UTF-16 without a byte-order mark, in which ASCII letters alternate with zeros.
pub(crate) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head[..head.len().min(64)].chunks_exact(2);
    let is_text = |byte: u8| byte >= b' ' || b"\t\r\n".contains(&byte);
    let mostly = |zero: usize| {
        pairs.clone().filter(|pair| pair[zero] == 0 && is_text(pair[1 - zero])).count() * 4
            > pairs.len() * 3
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}
