//! JPEG previews and thumbnails.

use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, RgbImage};

use crate::{MOST_PIXELS, NoPreview, shrink};

/// Large enough to read small print when zoomed in.
const PREVIEW_SIDE: u32 = 3_000;
const THUMBNAIL_SIDE: u32 = 320;
const JPEG_QUALITY: u8 = 85;
/// An image that takes more than this, decoded, is shrunk as it is read.
const LARGE_BYTES: u64 = 128 << 20;

/// Two JPEG files, upright and on white. An image is never enlarged for them.
#[non_exhaustive]
pub struct Previews {
    /// At most 3,000 pixels on its longer side.
    pub large: Vec<u8>,
    /// At most 320.
    pub thumbnail: Vec<u8>,
}

/// Decodes the image, or the first page of it. This can take seconds and a gigabyte.
pub fn render_previews(path: &Path) -> Result<Previews, NoPreview> {
    let (image, orientation) = decode(path)?;
    let mut preview = fitted(image, PREVIEW_SIDE);
    preview.apply_orientation(orientation);
    let preview = DynamicImage::from(on_white(preview));

    let large = as_jpeg(&preview)?;
    let thumbnail = as_jpeg(&fitted(preview, THUMBNAIL_SIDE))?;
    Ok(Previews { large, thumbnail })
}

fn decode(path: &Path) -> Result<(DynamicImage, Orientation), NoPreview> {
    let reader = ImageReader::open(path).map_err(NoPreview::damaged)?;
    let mut reader = reader.with_guessed_format().map_err(NoPreview::damaged)?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(8 * MOST_PIXELS);
    reader.limits(limits);

    let format = reader.format();
    let mut decoder = reader.into_decoder().map_err(NoPreview::damaged)?;
    let orientation = decoder.orientation().map_err(NoPreview::damaged)?;
    let bytes = decoder.total_bytes();
    if bytes > LARGE_BYTES
        && let Some(format) = format
        && let Some(small) =
            shrink::shrunk(path, format, PREVIEW_SIDE).map_err(NoPreview::damaged)?
    {
        return Ok((small, orientation));
    }
    // Asked this way, the system can refuse. A decoder that is refused ends the whole process.
    if Vec::<u8>::new()
        .try_reserve_exact(2 * bytes as usize)
        .is_err()
    {
        return Err(NoPreview::TooLittleMemory);
    }
    let image = DynamicImage::from_decoder(decoder).map_err(NoPreview::damaged)?;
    Ok((image, orientation))
}

fn fitted(image: DynamicImage, side: u32) -> DynamicImage {
    if image.width().max(image.height()) > side {
        image.thumbnail(side, side)
    } else {
        image
    }
}

fn on_white(image: DynamicImage) -> RgbImage {
    if !image.has_alpha() {
        return image.into_rgb8();
    }
    let image = image.into_rgba8();
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = image.get_pixel(x, y).0;
        image::Rgb([red, green, blue].map(|level| over_white(level, alpha)))
    })
}

fn over_white(level: u8, alpha: u8) -> u8 {
    let alpha = u32::from(alpha);
    ((u32::from(level) * alpha + 255 * (255 - alpha)) / 255) as u8
}

fn as_jpeg(image: &DynamicImage) -> Result<Vec<u8>, NoPreview> {
    let mut bytes = Vec::new();
    let encoder = JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY);
    image
        .write_with_encoder(encoder)
        .map_err(NoPreview::damaged)?;
    Ok(bytes)
}
