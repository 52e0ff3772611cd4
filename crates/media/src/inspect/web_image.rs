//! The headers of JPEG, PNG and GIF images.

use std::fs::File;
use std::io::{Cursor, Read};

use image::{ExtendedColorType, ImageDecoder, ImageFormat, ImageReader, ImageResult};

use super::{CENTIMETRES_PER_INCH, Inspection, after, bytes_at};
use crate::NoPreview;

/// The JPEG decoder takes in the whole file, so it is given only as much as a header can be.
const MOST_HEADER_BYTES: u64 = 16 << 20;
const METRES_PER_INCH: f64 = 0.0254;

struct Resolution {
    dots_per_unit: f64,
    units_per_inch: f64,
}

pub(super) fn read(
    file: &mut File,
    format: ImageFormat,
    head: &[u8],
    found: &mut Inspection,
) -> Result<(), NoPreview> {
    let mut decoder = open(file, format).map_err(NoPreview::damaged)?;
    found.add_dimensions(decoder.dimensions());

    let mut resolution = match format {
        ImageFormat::Jpeg => jfif_resolution(head),
        ImageFormat::Png => png_resolution(head),
        _ => None,
    };
    if resolution.is_none() {
        let exif = decoder.exif_metadata().map_err(NoPreview::damaged)?;
        resolution = exif.and_then(exif_resolution);
    }
    if let Some(resolution) = resolution {
        found.add_resolution(resolution.dots_per_unit, resolution.units_per_inch);
    }

    read_color(format, head, decoder.original_color_type(), found);
    let compression = match format {
        ImageFormat::Jpeg => "JPEG",
        ImageFormat::Png => "Deflate",
        _ => "LZW",
    };
    found.add("Compression", compression);
    Ok(())
}

fn open(file: &mut File, format: ImageFormat) -> ImageResult<impl ImageDecoder + use<>> {
    let mut header = Vec::new();
    file.take(MOST_HEADER_BYTES).read_to_end(&mut header)?;
    let mut reader = ImageReader::with_format(Cursor::new(header), format);
    reader.no_limits();
    reader.into_decoder()
}

fn jfif_resolution(head: &[u8]) -> Option<Resolution> {
    let segment = after(head.get(..32).unwrap_or(head), b"JFIF\0")?;
    let units_per_inch = match segment.get(2)? {
        1 => 1.0,
        2 => CENTIMETRES_PER_INCH,
        _ => return None,
    };
    let dots = u16::from_be_bytes(bytes_at(segment, 3)?);
    Some(Resolution {
        dots_per_unit: dots.into(),
        units_per_inch,
    })
}

fn png_resolution(head: &[u8]) -> Option<Resolution> {
    let chunk = after(head, b"pHYs")?;
    let is_in_metres = chunk.get(8) == Some(&1);
    if !is_in_metres {
        return None;
    }
    let dots = u32::from_be_bytes(bytes_at(chunk, 0)?);
    Some(Resolution {
        dots_per_unit: dots.into(),
        units_per_inch: METRES_PER_INCH,
    })
}

fn exif_resolution(bytes: Vec<u8>) -> Option<Resolution> {
    let exif = exif::Reader::new().read_raw(bytes).ok()?;
    let resolution = exif.get_field(exif::Tag::XResolution, exif::In::PRIMARY)?;
    let exif::Value::Rational(dots) = &resolution.value else {
        return None;
    };
    let unit = exif.get_field(exif::Tag::ResolutionUnit, exif::In::PRIMARY);
    let units_per_inch = match unit.and_then(|unit| unit.value.get_uint(0)) {
        Some(3) => CENTIMETRES_PER_INCH,
        _ => 1.0,
    };
    Some(Resolution {
        dots_per_unit: dots.first()?.to_f64(),
        units_per_inch,
    })
}

/// A decoder expands palettes, so a PNG's own header is asked instead.
fn read_color(format: ImageFormat, head: &[u8], color: ExtendedColorType, found: &mut Inspection) {
    let channels = color.channel_count();
    let (bits, space) = match (format, bytes_at(head, 24)) {
        (ImageFormat::Png, Some([bits, kind])) => (bits.into(), png_color_space(kind)),
        (ImageFormat::Gif, _) => (8, Some("Palette")),
        _ => (
            color.bits_per_pixel() / u16::from(channels),
            jpeg_color_space(channels),
        ),
    };
    found.add_bit_depth(bits.into());
    if let Some(space) = space {
        found.add("Color space", space);
    }
}

fn png_color_space(kind: u8) -> Option<&'static str> {
    match kind {
        0 => Some("Grayscale"),
        2 => Some("RGB"),
        3 => Some("Palette"),
        4 => Some("Grayscale with alpha"),
        6 => Some("RGB with alpha"),
        _ => None,
    }
}

fn jpeg_color_space(channels: u8) -> Option<&'static str> {
    match channels {
        1 => Some("Grayscale"),
        3 => Some("RGB"),
        4 => Some("CMYK"),
        _ => None,
    }
}
