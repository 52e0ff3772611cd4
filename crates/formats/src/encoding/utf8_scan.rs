//! Going through a whole file to see how much of it is valid UTF-8.

use std::fs::File;
use std::io::{self, Read, Seek};

use encoding_rs::Encoding;

const BLOCK_BYTES: usize = 1 << 18;
const MOST_SAMPLE_BYTES: usize = 1 << 16;

/// What a file has beyond ASCII.
#[derive(Default)]
pub(super) struct Utf8Scan {
    valid_characters: u64,
    /// Those among them that have ASCII between them and any invalid bytes.
    apart_characters: u64,
    invalid_sequences: u64,
    line_breaks: u64,
    /// None when the whole file is UTF-8.
    pub first_invalid_line: Option<u64>,
    /// The text around bytes that are not UTF-8, a line for each place.
    pub sample: Vec<u8>,
}

impl Utf8Scan {
    pub(super) fn of(mut file: &File) -> io::Result<Self> {
        file.rewind()?;
        let mut scan = Self::default();
        let mut block = Vec::new();
        while file.take(BLOCK_BYTES as u64).read_to_end(&mut block)? > 0 {
            let finished = finished_length(&block);
            scan.add(&block[..finished]);
            block.drain(..finished);
        }
        scan.add(&block);
        Ok(scan)
    }

    /// Whether too much is valid UTF-8 for the whole file to be in the other encoding.
    pub(super) fn is_mixed_with(&self, other: &'static Encoding) -> bool {
        // In Chinese and Japanese encodings, many pairs of bytes happen to be valid UTF-8 too.
        let is_chance =
            !other.is_single_byte() && self.invalid_sequences > self.apart_characters.max(2);
        self.valid_characters > self.invalid_sequences / 8 && !is_chance
    }

    fn add(&mut self, block: &[u8]) {
        if str::from_utf8(block).is_ok() {
            self.apart_characters += self.add_valid(block);
            return;
        }
        let mut position = 0;
        let mut sampled_to = 0;
        for chunk in block.utf8_chunks() {
            self.add_valid(chunk.valid().as_bytes());
            let mut apart = chunk.valid();
            if position > 0 {
                apart = apart.trim_start_matches(|letter: char| !letter.is_ascii());
            }
            if !chunk.invalid().is_empty() {
                apart = apart.trim_end_matches(|letter: char| !letter.is_ascii());
            }
            self.apart_characters += count_beyond_ascii(apart.as_bytes());
            position += chunk.valid().len();
            if chunk.invalid().is_empty() {
                continue;
            }
            self.invalid_sequences += 1;
            self.first_invalid_line.get_or_insert(self.line_breaks + 1);
            if self.sample.len() < MOST_SAMPLE_BYTES && position >= sampled_to {
                sampled_to = word_end(block, position + 60);
                self.sample
                    .extend(&block[word_start(block, position)..sampled_to]);
                self.sample.extend(b" \n");
            }
            position += chunk.invalid().len();
        }
    }

    /// Returns how many characters beyond ASCII there were.
    fn add_valid(&mut self, bytes: &[u8]) -> u64 {
        self.line_breaks += memchr::memchr_iter(b'\n', bytes).count() as u64;
        let characters = count_beyond_ascii(bytes);
        self.valid_characters += characters;
        characters
    }
}

/// Most text is ASCII, which is passed over many bytes at a time.
fn count_beyond_ascii(bytes: &[u8]) -> u64 {
    let others = bytes.chunks(128).filter(|run| !run.is_ascii()).flatten();
    others.filter(|&&byte| is_lead_byte(byte)).count() as u64
}

/// Whether the byte starts a character of several bytes.
fn is_lead_byte(byte: u8) -> bool {
    byte >= 0xC0
}

/// The block's length short of any character that the next block may finish.
fn finished_length(block: &[u8]) -> usize {
    let is_last = block.len() < BLOCK_BYTES;
    let last_gap = block.iter().rev().take(4096).position(|&byte| is_gap(byte));
    if !is_last && let Some(from_end) = last_gap {
        return block.len() - from_end;
    }
    match block
        .iter()
        .rev()
        .take(3)
        .position(|&byte| is_lead_byte(byte))
    {
        Some(from_end) if !is_last => block.len() - from_end - 1,
        _ => block.len(),
    }
}

/// Whether the byte is part of no longer character in any encoding. A sample that is cut anywhere
/// else rules out the very encoding that it is in.
fn is_gap(byte: u8) -> bool {
    byte < b'0'
}

fn word_start(block: &[u8], position: usize) -> usize {
    let gap = block[..position].iter().rposition(|&byte| is_gap(byte));
    gap.map_or(0, |gap| gap + 1)
}

fn word_end(block: &[u8], position: usize) -> usize {
    let gap = block.iter().skip(position).position(|&byte| is_gap(byte));
    gap.map_or(block.len(), |gap| position + gap)
}
