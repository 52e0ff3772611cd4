//! What a file says about itself. Only its content is trusted, never its name.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use image::{ImageDecoder, ImageFormat, ImageReader};
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

pub(super) const MOST_PIXELS: u64 = 250_000_000;

#[derive(Debug, Default)]
pub(super) struct Facts {
    pub media_type: String,
    pub technical: Vec<(String, String)>,
    /// Why no preview will be made.
    pub preview_problem: Option<String>,
}

impl Facts {
    fn add(&mut self, label: &str, value: Option<impl ToString>) {
        self.technical.extend(value.map(|value| (label.to_owned(), value.to_string())));
    }

    fn add_resolution(&mut self, per_unit: Option<f64>, units_per_inch: f64) {
        self.add(
            "Resolution",
            per_unit
                .filter(|dots| dots.is_finite() && *dots > 1.0)
                .map(|dots| format!("{:.0} ppi", dots * units_per_inch)),
        );
    }

    fn add_size(&mut self, (width, height): (u32, u32)) {
        self.add("Dimensions", Some(format!("{width} × {height} pixels")));
        if u64::from(width) * u64::from(height) > MOST_PIXELS {
            self.preview_problem = Some(
                "The image is larger than the limit of 250 megapixels for a preview.".to_owned(),
            );
        }
    }
}

pub(super) fn inspect(file: &mut File) -> io::Result<Facts> {
    let mut head = Vec::new();
    file.rewind()?;
    file.take(1 << 16).read_to_end(&mut head)?;
    file.rewind()?;
    let mut facts = Facts { media_type: media_type(&head).to_owned(), ..Facts::default() };
    let read =
        match facts.media_type.as_str() {
            "image/tiff" => read_tiff(file, &mut facts).map_err(|error| error.to_string()),
            "image/jpeg" => read_image(file, ImageFormat::Jpeg, &head, &mut facts)
                .map_err(|error| error.to_string()),
            "image/png" => read_image(file, ImageFormat::Png, &head, &mut facts)
                .map_err(|error| error.to_string()),
            "image/gif" => read_image(file, ImageFormat::Gif, &head, &mut facts)
                .map_err(|error| error.to_string()),
            other => {
                facts.preview_problem = Some(match other {
                    "application/octet-stream" => {
                        "Its format is not one that Catchword knows.".to_owned()
                    }
                    _ => format!(
                        "Catchword makes previews of JPEG, PNG, TIFF and GIF images, and this is \
                         {other}."
                    ),
                });
                read_other(&head, &mut facts);
                Ok(())
            }
        };
    if let Err(cause) = read {
        facts.preview_problem.get_or_insert(damaged(cause));
    }
    Ok(facts)
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> String {
    format!(
        "The image is damaged, or of a kind that Catchword cannot read ({}).",
        cause.to_string().trim().replace('\0', "")
    )
}

fn media_type(head: &[u8]) -> &'static str {
    let text = head
        .utf8_chunks()
        .next()
        .map(|chunk| chunk.valid())
        .filter(|valid| valid.len() + 3 >= head.len() && !valid.contains('\0'));
    match infer::get(head).map(|kind| kind.mime_type()) {
        _ if head.starts_with(b"II+\0") || head.starts_with(b"MM\0+") => "image/tiff",
        _ if text.is_some_and(|text| {
            text.trim_start().starts_with('<') && text.contains("<svg") && !text.contains("<html")
        }) =>
        {
            "image/svg+xml"
        }
        Some("audio/x-wav") => "audio/wav",
        Some("audio/x-flac") => "audio/flac",
        Some("audio/m4a") => "audio/mp4",
        Some(known) => known,
        None if text.is_some() && !head.is_empty() => "text/plain",
        None => "application/octet-stream",
    }
}

fn big_endian(bytes: Option<&[u8]>) -> Option<u32> {
    Some(bytes?.iter().fold(0, |number, &byte| (number << 8) | u32::from(byte)))
}

fn after<'a>(head: &'a [u8], mark: &[u8]) -> Option<&'a [u8]> {
    head.windows(mark.len()).position(|bytes| bytes == mark).map(|at| &head[at + mark.len()..])
}

fn read_image(
    file: &mut File,
    format: ImageFormat,
    head: &[u8],
    facts: &mut Facts,
) -> image::ImageResult<()> {
    // The JPEG decoder takes in the whole file, so it is given only as much as a header can be.
    let mut start = Vec::new();
    file.take(16 << 20).read_to_end(&mut start)?;
    let mut reader = ImageReader::with_format(io::Cursor::new(start), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    facts.add_size(decoder.dimensions());
    let jfif = after(head.get(..32).unwrap_or(head), b"JFIF\0")
        .filter(|header| matches!(header.get(2), Some(1 | 2)));
    match (format, jfif, after(head, b"pHYs").filter(|chunk| chunk.get(8) == Some(&1))) {
        (ImageFormat::Jpeg, Some(jfif), _) => facts.add_resolution(
            big_endian(jfif.get(3..5)).map(f64::from),
            if jfif[2] == 1 { 1.0 } else { 2.54 },
        ),
        (ImageFormat::Png, _, Some(chunk)) => {
            facts.add_resolution(big_endian(chunk.get(..4)).map(f64::from), 0.0254)
        }
        _ => {
            let exif =
                decoder.exif_metadata()?.and_then(|bytes| exif::Reader::new().read_raw(bytes).ok());
            let field =
                |tag| exif.as_ref()?.get_field(tag, exif::In::PRIMARY).map(|field| &field.value);
            let dots = field(exif::Tag::XResolution).and_then(|value| {
                if let exif::Value::Rational(dots) = value { dots.first() } else { None }
            });
            let is_metric =
                field(exif::Tag::ResolutionUnit).and_then(|unit| unit.get_uint(0)) == Some(3);
            facts.add_resolution(
                dots.map(exif::Rational::to_f64),
                if is_metric { 2.54 } else { 1.0 },
            );
        }
    }
    let colour = decoder.original_color_type();
    let (depth, space) = match (format, head.get(24..26)) {
        (ImageFormat::Png, Some(&[depth, kind])) => (
            depth.into(),
            ["Grayscale", "", "RGB", "Palette", "Grayscale with alpha", "", "RGB with alpha"]
                .get(usize::from(kind))
                .copied(),
        ),
        (ImageFormat::Gif, _) => (8, Some("Palette")),
        _ => (
            colour.bits_per_pixel() / u16::from(colour.channel_count()),
            ["Grayscale", "", "RGB", "CMYK"].get(usize::from(colour.channel_count()) - 1).copied(),
        ),
    };
    facts.add("Bit depth", Some(format!("{depth} per sample")));
    facts.add("Color space", space);
    facts.add(
        "Compression",
        Some(match format {
            ImageFormat::Jpeg => "JPEG",
            ImageFormat::Png => "Deflate",
            _ => "LZW",
        }),
    );
    Ok(())
}

fn read_tiff(file: &mut File, facts: &mut Facts) -> tiff::TiffResult<()> {
    let mut decoder = tiff::decoder::Decoder::new(BufReader::new(file))?;
    facts.add_size(decoder.dimensions()?);
    let mut number =
        |tag| decoder.find_tag_unsigned_vec::<u32>(tag).ok().flatten()?.first().copied();
    let [unit, depth, space, compression] =
        [Tag::ResolutionUnit, Tag::BitsPerSample, Tag::PhotometricInterpretation, Tag::Compression]
            .map(&mut number);
    if let (Ok(Some(Value::Rational(dots, per))), None | Some(2 | 3)) =
        (decoder.find_tag(Tag::XResolution), unit)
    {
        facts.add_resolution(
            Some(f64::from(dots) / f64::from(per)),
            if unit == Some(3) { 2.54 } else { 1.0 },
        );
    }
    facts.add("Bit depth", Some(format!("{} per sample", depth.unwrap_or(1))));
    facts.add(
        "Color space",
        space.and_then(|code| {
            [
                "Grayscale",
                "Grayscale",
                "RGB",
                "Palette",
                "Mask",
                "CMYK",
                "YCbCr",
                "Unknown",
                "CIELab",
            ]
            .get(code as usize)
        }),
    );
    facts.add(
        "Compression",
        Some(match compression.unwrap_or(1) {
            1 => "None".to_owned(),
            2 | 3 => "CCITT Group 3".to_owned(),
            4 => "CCITT Group 4".to_owned(),
            5 => "LZW".to_owned(),
            6 | 7 => "JPEG".to_owned(),
            8 | 32946 => "Deflate".to_owned(),
            32773 => "PackBits".to_owned(),
            other => format!("Scheme {other}"),
        }),
    );
    let mut pages = 1;
    while decoder.more_images() && pages < 10_000 && decoder.next_image().is_ok() {
        pages += 1;
    }
    facts.add("Pages", (pages > 1).then(|| format!("{pages}; the preview shows the first")));
    Ok(())
}

fn read_other(head: &[u8], facts: &mut Facts) {
    let version =
        head.strip_prefix(b"%PDF-").and_then(|rest| std::str::from_utf8(rest.get(..3)?).ok());
    facts.add(
        "Format version",
        version
            .filter(|version| version.parse::<f32>().is_ok())
            .map(|version| format!("PDF {version}")),
    );
    if let Some(format) = after(head, b"fmt ").filter(|_| facts.media_type == "audio/wav") {
        let number = |range: std::ops::Range<usize>| {
            big_endian(Some(&format.get(range)?.iter().rev().copied().collect::<Vec<_>>()))
        };
        facts.add("Channels", number(6..8));
        facts.add("Sampling rate", number(8..12).map(|rate| format!("{rate} Hz")));
        facts.add("Bit depth", number(18..20).map(|bits| format!("{bits} per sample")));
    }
}
