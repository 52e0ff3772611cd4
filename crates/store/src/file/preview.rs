//! JPEG previews and thumbnails, made in the background, one image at a time.

use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, RgbImage};
use object_store::ObjectStoreExt;

use super::{Variant, inspect};
use crate::{Error, Result, Store};

/// Large enough to read small print when zoomed in.
const PREVIEW_SIDE: u32 = 3_000;
const THUMBNAIL_SIDE: u32 = 320;

fn render(path: &Path) -> ImageResult<[Vec<u8>; 2]> {
    let mut reader = ImageReader::open(path)?.with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(8 * inspect::MOST_PIXELS);
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let orientation = decoder.orientation()?;
    let shrink = |image: DynamicImage, side| {
        if image.width().max(image.height()) > side { image.thumbnail(side, side) } else { image }
    };
    let mut preview = shrink(DynamicImage::from_decoder(decoder)?, PREVIEW_SIDE);
    preview.apply_orientation(orientation);
    let preview = DynamicImage::from(on_white(preview));
    Ok([jpeg(&preview)?, jpeg(&shrink(preview, THUMBNAIL_SIDE))?])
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
        let mut transaction = self.pool.begin().await?;
        let waiting = sqlx::query_scalar!(
            "SELECT sha256 FROM contents WHERE preview = 'waiting' AND attached
             ORDER BY stored_at LIMIT 1 FOR UPDATE SKIP LOCKED"
        );
        let Some(sha256) = waiting.fetch_optional(&mut *transaction).await? else {
            return Ok(false);
        };
        let rendered = match self.local_copy(&sha256).await {
            Ok(copy) => match tokio::task::spawn_blocking(move || render(copy.path())).await {
                Ok(rendered) => rendered.map_err(inspect::damaged),
                Err(_) => Err(inspect::damaged("the decoder failed")),
            },
            Err(Error::NotFound(_)) => Err("The stored file is missing.".to_owned()),
            Err(error) => return Err(error),
        };
        let problem = rendered.as_ref().err().cloned();
        for (variant, bytes) in
            [Variant::Preview, Variant::Thumbnail].into_iter().zip(rendered.into_iter().flatten())
        {
            self.shared.storage.objects.put(&variant.path(&sha256), bytes.into()).await?;
        }
        sqlx::query!(
            "UPDATE contents
             SET preview = CASE WHEN $2::text IS NULL THEN 'ready' ELSE 'none' END,
                 preview_problem = $2 WHERE sha256 = $1",
            sha256,
            problem
        )
        .execute(&mut *transaction)
        .await?;
        transaction.commit().await?;
        Ok(true)
    }
}
