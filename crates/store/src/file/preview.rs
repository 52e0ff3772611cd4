//! JPEG previews and thumbnails, made in the background, one image at a time.

use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, RgbImage};
use object_store::ObjectStoreExt;

use super::inspect::{MOST_PIXELS, damaged};
use super::{Variant, shrink};
use crate::{Error, Result, Store};

/// Large enough to read small print when zoomed in.
const PREVIEW_SIDE: u32 = 3_000;
const THUMBNAIL_SIDE: u32 = 320;
/// An image that takes more than this, decoded, is shrunk as it is read.
const LARGE_BYTES: u64 = 128 << 20;
const MOST_ATTEMPTS: i32 = 2;
const GAVE_UP: &str = "The server stopped twice while making the preview. It may have too little \
    memory for an image of this size.";

/// The preview and the thumbnail, or why there can be none.
fn render(path: &Path) -> Result<[Vec<u8>; 2], String> {
    let fitted = |image: DynamicImage, side| {
        if image.width().max(image.height()) > side { image.thumbnail(side, side) } else { image }
    };
    let (image, orientation) = decode(path)?;
    let mut preview = fitted(image, PREVIEW_SIDE);
    preview.apply_orientation(orientation);
    let preview = DynamicImage::from(on_white(preview));
    let large = jpeg(&preview).map_err(damaged)?;
    Ok([large, jpeg(&fitted(preview, THUMBNAIL_SIDE)).map_err(damaged)?])
}

fn decode(path: &Path) -> Result<(DynamicImage, Orientation), String> {
    let mut reader =
        ImageReader::open(path).and_then(ImageReader::with_guessed_format).map_err(damaged)?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(8 * MOST_PIXELS);
    reader.limits(limits);
    let format = reader.format();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (orientation, bytes) = (decoder.orientation().map_err(damaged)?, decoder.total_bytes());
    if let Some(format) = format.filter(|_| bytes > LARGE_BYTES)
        && let Some(small) = shrink::shrunk(path, format, PREVIEW_SIDE).map_err(damaged)?
    {
        return Ok((small, orientation));
    }
    // Asked this way, the system can refuse. A decoder that is refused ends the whole process.
    if Vec::<u8>::new().try_reserve_exact(2 * bytes as usize).is_err() {
        return Err("The server has too little memory for a preview of this image.".to_owned());
    }
    Ok((DynamicImage::from_decoder(decoder).map_err(damaged)?, orientation))
}

fn on_white(image: DynamicImage) -> RgbImage {
    if !image.has_alpha() {
        return image.into_rgb8();
    }
    let image = image.into_rgba8();
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = image.get_pixel(x, y).0.map(u32::from);
        image::Rgb(
            [red, green, blue].map(|level| ((level * alpha + 255 * (255 - alpha)) / 255) as u8),
        )
    })
}

fn jpeg(image: &DynamicImage) -> ImageResult<Vec<u8>> {
    let mut bytes = Vec::new();
    image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 85))?;
    Ok(bytes)
}

impl Store {
    /// Makes one waiting preview, and returns whether there was one.
    pub async fn make_preview(&self) -> Result<bool> {
        // The attempt is on record before it starts, in case the image is the death of the server.
        let waiting = sqlx::query!(
            "UPDATE contents SET preview_attempts = preview_attempts + 1, preview_begun_at = now()
             WHERE sha256 = (
                 SELECT sha256 FROM contents
                 WHERE preview = 'waiting' AND attached
                   AND preview_begun_at < now() - interval '2 minutes'
                 ORDER BY stored_at LIMIT 1 FOR UPDATE SKIP LOCKED
             )
             RETURNING sha256, preview_attempts"
        );
        let Some(waiting) = waiting.fetch_optional(&self.pool).await? else { return Ok(false) };
        let outcome = if waiting.preview_attempts > MOST_ATTEMPTS {
            Ok(Some(GAVE_UP.to_owned()))
        } else {
            self.store_previews(&waiting.sha256).await
        };
        // A failure of the storage is no fault of the image's, so it waits to be tried again.
        let (state, problem) = match &outcome {
            Ok(None) => ("ready", None),
            Ok(Some(problem)) => ("none", Some(problem)),
            Err(_) => ("waiting", None),
        };
        sqlx::query!(
            "UPDATE contents
             SET preview = $2, preview_problem = $3, preview_attempts = 0,
                 preview_begun_at = DEFAULT
             WHERE sha256 = $1",
            waiting.sha256,
            state,
            problem
        )
        .execute(&self.pool)
        .await?;
        outcome.map(|_| true)
    }

    /// Returns why there can be none, if there cannot.
    async fn store_previews(&self, sha256: &str) -> Result<Option<String>> {
        let copy = match self.local_copy(sha256).await {
            Err(Error::NotFound(_)) => return Ok(Some("The stored file is missing.".to_owned())),
            copy => copy?,
        };
        let rendered = match tokio::task::spawn_blocking(move || render(copy.path())).await {
            Ok(Ok(rendered)) => rendered,
            Ok(Err(problem)) => return Ok(Some(problem)),
            Err(_) => return Ok(Some(damaged("the decoder failed"))),
        };
        for (variant, bytes) in [Variant::Preview, Variant::Thumbnail].into_iter().zip(rendered) {
            self.shared.storage.objects.put(&variant.path(sha256), bytes.into()).await?;
        }
        Ok(None)
    }
}
