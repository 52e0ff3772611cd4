//! Taking a provider's reply apart, so that one damaged record does not cost the rest.
//!
//! No XML parser goes on after an error. So the records are first told apart as text, and each is
//! parsed by itself.

use std::ops::Range;
use std::sync::LazyLock;

use catchword_rules::text::excerpt;
use regex::bytes::Regex;

use crate::xml::{Element, ElementStream};

/// Stands in a record's envelope for metadata that could not be parsed, and has the cause.
pub(crate) const DAMAGE: &str = "catchword-damage";

static ROOT: LazyLock<Regex> = LazyLock::new(|| bytes_pattern(r"<(?:\w+:)?OAI-PMH[\s>]"));
static END: LazyLock<Regex> = LazyLock::new(|| bytes_pattern(r"</(?:\w+:)?OAI-PMH\s*>"));
/// MARC has a `record` too, but only an envelope begins with a header.
static RECORD: LazyLock<Regex> =
    LazyLock::new(|| bytes_pattern(r"<(?:\w+:)?record(?:\s[^>]*)?>\s*<(?:\w+:)?header[\s>]"));
static AFTER_RECORDS: LazyLock<Regex> =
    LazyLock::new(|| bytes_pattern(r"<(?:\w+:)?resumptionToken[\s/>]|</(?:\w+:)?ListRecords"));
static IDENTIFIER: LazyLock<Regex> = LazyLock::new(|| bytes_pattern(r"identifier>([^<]*)<"));
static OTHER_ENCODING: LazyLock<Regex> =
    LazyLock::new(|| bytes_pattern(r#"(?i)^\s*<\?xml[^>]*encoding=["'](iso|windows|us)"#));

#[expect(clippy::expect_used, reason = "the patterns are constants, and tested")]
fn bytes_pattern(pattern: &str) -> Regex {
    Regex::new(&format!("(?-u){pattern}")).expect("a valid pattern")
}

/// What a provider said.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reply {
    /// The provider's own time, as it wrote it.
    pub response_date: Option<String>,
    /// One of the protocol's error codes, with its message.
    pub error: Option<(String, String)>,
    pub resumption_token: Option<String>,
    /// Those that ListMetadataFormats gives.
    pub metadata_prefixes: Vec<String>,
    /// The identifiers of the records that it has deleted.
    pub deleted: Vec<String>,
    /// How many records `document` has.
    pub records: usize,
    /// The reply without its deleted records, for reading. A damaged one is rejected by that.
    pub document: Vec<u8>,
}

/// Why nothing of a reply can be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplyFault {
    #[error("The answer is not OAI-PMH. Check the base URL.")]
    NotOaiPmh,
    #[error("The answer breaks off.")]
    CutShort,
    #[error("The answer is damaged outside its records. {0}")]
    Damaged(String),
}

impl Reply {
    /// Whatever a server prints after the reply's end is passed over.
    pub fn parse(bytes: &[u8]) -> Result<Self, ReplyFault> {
        if !ROOT.is_match(bytes) {
            let is_blank = bytes.iter().all(u8::is_ascii_whitespace);
            return Err(if is_blank {
                ReplyFault::CutShort
            } else {
                ReplyFault::NotOaiPmh
            });
        }
        let end = END.find_iter(bytes).last().ok_or(ReplyFault::CutShort)?;
        let bytes = &bytes[..end.end()];
        let spans = record_spans(bytes);
        let head = &bytes[..spans.first().map_or(bytes.len(), |first| first.start)];
        let tail = &bytes[spans.last().map_or(bytes.len(), |last| last.end)..];

        let mut reply = Self::default();
        reply.read_envelope(&[head, tail].concat())?;
        reply.document.extend(head);
        let is_utf8 = !OTHER_ENCODING.is_match(head);
        for span in spans {
            reply.add_record(&bytes[span], is_utf8);
        }
        reply.document.extend(tail);
        Ok(reply)
    }

    fn read_envelope(&mut self, envelope: &[u8]) -> Result<(), ReplyFault> {
        let text = String::from_utf8_lossy(envelope);
        let is_wanted = |name: &str| {
            matches!(
                name,
                "responseDate" | "error" | "resumptionToken" | "metadataPrefix"
            )
        };
        for element in elements(&text, is_wanted).map_err(ReplyFault::Damaged)? {
            let text = element.trimmed_text().map(str::to_owned);
            match element.local_name() {
                "responseDate" => self.response_date = text,
                "resumptionToken" => self.resumption_token = text,
                "metadataPrefix" => self.metadata_prefixes.extend(text),
                _ => {
                    let code = element.attribute("code").unwrap_or_default();
                    self.error = Some((code.to_owned(), text.unwrap_or_default()));
                }
            }
        }
        Ok(())
    }

    fn add_record(&mut self, bytes: &[u8], is_utf8: bool) {
        match parse_record(bytes, is_utf8) {
            Ok(Some(deleted)) => return self.deleted.push(deleted),
            Ok(None) => self.document.extend(bytes),
            Err(cause) => self.document.extend(stand_in(bytes, &cause).bytes()),
        }
        self.records += 1;
    }
}

fn record_spans(bytes: &[u8]) -> Vec<Range<usize>> {
    let starts: Vec<usize> = RECORD.find_iter(bytes).map(|found| found.start()).collect();
    let mut spans: Vec<Range<usize>> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
    if let Some(&last) = starts.last() {
        let after = AFTER_RECORDS.find_at(bytes, last);
        spans.push(last..after.map_or(bytes.len(), |found| found.start()));
    }
    spans
}

fn elements(text: &str, is_wanted: fn(&str) -> bool) -> Result<Vec<Element>, String> {
    let mut stream = ElementStream::new(text.as_bytes(), is_wanted);
    let mut elements = Vec::new();
    while let Some(element) = stream.read_to_next_element()? {
        elements.push(element);
    }
    Ok(elements)
}

/// The identifier, if the record is a deleted one.
fn parse_record(bytes: &[u8], is_utf8: bool) -> Result<Option<String>, String> {
    if is_utf8 && str::from_utf8(bytes).is_err() {
        return Err("It has bytes that are not UTF-8.".to_owned());
    }
    let records = elements(&String::from_utf8_lossy(bytes), |name| name == "record")?;
    let header = records.first().and_then(|record| record.find("header"));
    let deleted = header.filter(|header| header.attribute("status") == Some("deleted"));
    Ok(deleted.map(|header| header.texts("identifier").collect()))
}

/// It is all ASCII, and so suits any encoding that the reply declares.
fn stand_in(bytes: &[u8], cause: &str) -> String {
    let identifier = IDENTIFIER.captures(bytes).map(|found| found[1].to_vec());
    let identifier = String::from_utf8_lossy(identifier.as_deref().unwrap_or(b"It")).into_owned();
    let cause = format!(
        "{} is damaged at its source. {cause}",
        excerpt(identifier.trim(), 200)
    );
    let envelope =
        Element::new("record").holding([Element::new("header"), Element::leaf(DAMAGE, cause)]);
    let mut xml = String::new();
    envelope.write(&mut xml, 0);
    let mut ascii = String::new();
    for sign in xml.chars() {
        if sign.is_ascii() {
            ascii.push(sign);
        } else {
            ascii.push_str(&format!("&#{};", u32::from(sign)));
        }
    }
    ascii
}
