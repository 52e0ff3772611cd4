//! What is told and shown of each kind of file.

#![allow(clippy::unwrap_used, reason = "tests")]

use std::io::{Cursor, Write};

use catchword_media::{Inspection, NoPreview, inspect, render_previews};
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::{GenericImageView, GrayImage, ImageFormat, RgbaImage};
use tempfile::NamedTempFile;
use tiff::encoder::{Rational, TiffEncoder, colortype};
use tiff::tags::ResolutionUnit;

fn file_of(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

fn inspected(bytes: &[u8]) -> Inspection {
    inspect(file_of(bytes).as_file_mut()).unwrap()
}

fn facts(bytes: &[u8]) -> String {
    let technical = inspected(bytes).technical.into_iter();
    let values: Vec<String> = technical.map(|(_, value)| value).collect();
    values.join(" | ")
}

fn gray_png(width: u32, height: u32, dots_per_metre: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: dots_per_metre,
        yppu: dots_per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header().unwrap();
    let pixels = vec![0; (width * height) as usize];
    writer.write_image_data(&pixels).unwrap();
    writer.finish().unwrap();
    bytes
}

fn gray_jpeg(dots_per_inch: u16) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder.set_pixel_density(PixelDensity::dpi(dots_per_inch));
    encoder.encode_image(&GrayImage::new(4, 3)).unwrap();
    bytes
}

#[test]
fn an_images_size_resolution_depth_color_and_compression_are_told() {
    assert_eq!(
        facts(&gray_png(4, 3, 15_748)),
        "4 × 3 pixels | 400 ppi | 8 per sample | Grayscale | Deflate"
    );
    assert_eq!(
        facts(&gray_jpeg(300)),
        "4 × 3 pixels | 300 ppi | 8 per sample | Grayscale | JPEG"
    );
}

#[test]
fn a_tiffs_pages_are_counted_and_centimetres_become_inches() {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    for _ in 0..2 {
        let mut page = encoder.new_image::<colortype::RGB16>(2, 1).unwrap();
        page.resolution(ResolutionUnit::Centimeter, Rational { n: 236, d: 2 });
        page.write_data(&[0; 6]).unwrap();
    }
    assert_eq!(
        facts(bytes.get_ref()),
        "2 × 1 pixels | 300 ppi | 16 per sample | RGB | None | 2; the preview shows the first"
    );
}

#[test]
fn other_files_are_known_by_their_content() {
    let wave =
        b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0\x44\xac\0\0\x10\xb1\x02\0\x04\0\x10\0";
    let table: [(&[u8], &str, &str); 5] = [
        (b"%PDF-1.7\n", "application/pdf", "PDF 1.7"),
        (wave, "audio/wav", "2 | 44100 Hz | 16 per sample"),
        (b"<?xml version='1.0'?><svg/>", "image/svg+xml", ""),
        ("Ça ira".as_bytes(), "text/plain", ""),
        (b"\0\x01\x02\x03\x04", "application/octet-stream", ""),
    ];
    for (bytes, media_type, expected) in table {
        let found = inspected(bytes);
        assert_eq!(found.media_type, media_type);
        assert!(found.preview_problem.is_some(), "{media_type}");
        assert_eq!(facts(bytes), expected);
    }
}

#[test]
fn an_image_that_is_cut_short_or_too_large_says_so() {
    let png = gray_png(4, 3, 0);
    for cut in [&png[..20], &gray_jpeg(300)[..20], b"II*\0\xff\xff\0\0\0\0"] {
        let previews = render_previews(file_of(cut).path());
        assert!(matches!(previews, Err(NoPreview::Damaged(_))));
    }
    let problem = inspected(&png[..20]).preview_problem;
    assert!(matches!(problem, Some(NoPreview::Damaged(_))));

    // Only the frame header says how large a JPEG is.
    let mut huge = gray_jpeg(300);
    let frame = huge
        .windows(2)
        .position(|mark| mark == b"\xff\xc0")
        .unwrap();
    huge[frame + 5..frame + 9].copy_from_slice(&[0x3f, 0xff, 0x3f, 0xff]);
    assert_eq!(inspected(&huge).preview_problem, Some(NoPreview::TooLarge));
}

#[test]
fn previews_are_shrunk_but_never_enlarged_and_lie_on_white() {
    let mut clear = Cursor::new(Vec::new());
    let image = RgbaImage::new(640, 16);
    image.write_to(&mut clear, ImageFormat::Png).unwrap();
    let previews = render_previews(file_of(clear.get_ref()).path()).unwrap();

    let large = image::load_from_memory(&previews.large).unwrap();
    let thumbnail = image::load_from_memory(&previews.thumbnail).unwrap();
    assert_eq!(large.dimensions(), (640, 16));
    assert_eq!(thumbnail.dimensions(), (320, 8));
    assert_eq!(thumbnail.get_pixel(0, 0).0, [255; 4]);
}
