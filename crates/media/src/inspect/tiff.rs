//! A TIFF's tags.

use std::fs::File;
use std::io::BufReader;

use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::{CENTIMETRES_PER_INCH, Inspection};

type Decoder<'a> = tiff::decoder::Decoder<BufReader<&'a mut File>>;

/// By the value of PhotometricInterpretation.
const COLOR_SPACES: [&str; 9] = [
    "Grayscale",
    "Grayscale",
    "RGB",
    "Palette",
    "Mask",
    "CMYK",
    "YCbCr",
    "Unknown",
    "CIELab",
];
const MOST_PAGES_COUNTED: usize = 10_000;

pub(super) fn read(file: &mut File, found: &mut Inspection) -> tiff::TiffResult<()> {
    let mut decoder = Decoder::new(BufReader::new(file))?;
    found.add_dimensions(decoder.dimensions()?);
    read_resolution(&mut decoder, found);
    found.add_bit_depth(number(&mut decoder, Tag::BitsPerSample).unwrap_or(1));
    if let Some(code) = number(&mut decoder, Tag::PhotometricInterpretation)
        && let Some(space) = COLOR_SPACES.get(code as usize)
    {
        found.add("Color space", space);
    }
    let compression = number(&mut decoder, Tag::Compression).unwrap_or(1);
    found.add("Compression", compression_name(compression));

    let pages = count_pages(&mut decoder);
    if pages > 1 {
        found.add("Pages", format!("{pages}; the preview shows the first"));
    }
    Ok(())
}

/// A tag's value, or the first of them.
fn number(decoder: &mut Decoder, tag: Tag) -> Option<u32> {
    let values = decoder.find_tag_unsigned_vec(tag).ok()??;
    values.first().copied()
}

fn read_resolution(decoder: &mut Decoder, found: &mut Inspection) {
    let units_per_inch = match number(decoder, Tag::ResolutionUnit) {
        None | Some(2) => 1.0,
        Some(3) => CENTIMETRES_PER_INCH,
        Some(_) => return,
    };
    if let Ok(Some(Value::Rational(dots, units))) = decoder.find_tag(Tag::XResolution) {
        found.add_resolution(f64::from(dots) / f64::from(units), units_per_inch);
    }
}

fn compression_name(code: u32) -> String {
    let name = match code {
        1 => "None",
        2 | 3 => "CCITT Group 3",
        4 => "CCITT Group 4",
        5 => "LZW",
        6 | 7 => "JPEG",
        8 | 32946 => "Deflate",
        32773 => "PackBits",
        other => return format!("Scheme {other}"),
    };
    name.to_owned()
}

fn count_pages(decoder: &mut Decoder) -> usize {
    let mut pages = 1;
    while decoder.more_images() && pages < MOST_PAGES_COUNTED && decoder.next_image().is_ok() {
        pages += 1;
    }
    pages
}
