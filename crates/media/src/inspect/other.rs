//! The little that is told of files that are not images.

use super::{Inspection, after, bytes_at};

pub(super) fn read(head: &[u8], found: &mut Inspection) {
    if let Some(version) = pdf_version(head) {
        found.add("Format version", format!("PDF {version}"));
    }
    if found.media_type == "audio/wav"
        && let Some(chunk) = after(head, b"fmt ")
    {
        read_wave_format(chunk, found);
    }
}

fn pdf_version(head: &[u8]) -> Option<&str> {
    let digits = head.strip_prefix(b"%PDF-")?.get(..3)?;
    let version = std::str::from_utf8(digits).ok()?;
    version.parse::<f32>().is_ok().then_some(version)
}

fn read_wave_format(chunk: &[u8], found: &mut Inspection) {
    if let Some(channels) = bytes_at(chunk, 6) {
        found.add("Channels", u16::from_le_bytes(channels));
    }
    if let Some(rate) = bytes_at(chunk, 8) {
        found.add("Sampling rate", format!("{} Hz", u32::from_le_bytes(rate)));
    }
    if let Some(bits) = bytes_at(chunk, 18) {
        found.add_bit_depth(u16::from_le_bytes(bits).into());
    }
}
