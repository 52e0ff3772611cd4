//! Shrinking a very large image while it is read, so that it is never in memory whole.
//!
//! This covers what scanners and cameras write. Anything else gives `None`.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use image::{DynamicImage, ImageBuffer, ImageFormat};
use tiff::ColorType;
use tiff::decoder::{ChunkType, DecodingResult};
use tiff::tags::{ByteOrder, Tag};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A strip of a TIFF with more pixels than this is no help in saving memory.
const MOST_STRIP_PIXELS: u64 = 16_000_000;

/// The image, made a whole number of times smaller until it is near `side`.
pub(crate) fn shrunk(path: &Path, format: ImageFormat, side: u32) -> Result<Option<DynamicImage>> {
    let file = BufReader::new(File::open(path)?);
    match format {
        ImageFormat::Png => shrunk_png(file, side),
        ImageFormat::Jpeg => shrunk_jpeg(file, side),
        ImageFormat::Tiff => shrunk_tiff(file, side),
        _ => Ok(None),
    }
}

fn image_of(width: u32, height: u32, channels: usize, samples: Vec<u8>) -> Option<DynamicImage> {
    match channels {
        1 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8),
        2 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8),
        3 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8),
        _ => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba8),
    }
}

/// Takes rows of 8-bit samples, and turns each band of them into one row of the result.
struct Bands {
    width: u32,
    channels: usize,
    factor: u32,
    waiting: Vec<u8>,
    result: Vec<u8>,
}

impl Bands {
    fn new((width, height): (u32, u32), channels: usize, side: u32) -> Self {
        let factor = width
            .max(height)
            .div_ceil(side)
            .clamp(1, width.min(height).max(1));
        Self {
            width,
            channels,
            factor,
            waiting: Vec::new(),
            result: Vec::new(),
        }
    }

    fn row_bytes(&self) -> usize {
        self.width as usize * self.channels
    }

    fn add(&mut self, rows: &[u8]) {
        for row in rows.chunks(self.row_bytes()) {
            self.waiting.extend(row);
            if self.waiting.len() == self.row_bytes() * self.factor as usize {
                let samples = std::mem::take(&mut self.waiting);
                if let Some(band) = image_of(self.width, self.factor, self.channels, samples) {
                    self.result
                        .extend(band.thumbnail_exact(self.width / self.factor, 1).as_bytes());
                }
            }
        }
    }

    fn finish(self) -> Option<DynamicImage> {
        let width = self.width / self.factor;
        let height = self.result.len() / self.channels / width as usize;
        image_of(width, height as u32, self.channels, self.result)
    }
}

fn shrunk_png(file: BufReader<File>, side: u32) -> Result<Option<DynamicImage>> {
    let mut decoder = png::Decoder::new(file);
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    if reader.info().interlaced {
        return Ok(None);
    }
    let mut bands = Bands::new(
        reader.info().size(),
        reader.output_color_type().0.samples(),
        side,
    );
    while let Some(row) = reader.next_row()? {
        bands.add(row.data());
    }
    Ok(bands.finish())
}

fn shrunk_jpeg(file: BufReader<File>, side: u32) -> Result<Option<DynamicImage>> {
    let mut decoder = jpeg_decoder::Decoder::new(file);
    // It takes the smallest of a half, a quarter and an eighth that is at least this large.
    let least = u16::try_from(side / 2)?;
    let (width, height) = decoder.scale(least, least)?;
    let channels = match decoder.info().map(|info| info.pixel_format) {
        Some(jpeg_decoder::PixelFormat::L8) => 1,
        Some(jpeg_decoder::PixelFormat::RGB24) => 3,
        _ => return Ok(None),
    };
    Ok(image_of(
        width.into(),
        height.into(),
        channels,
        decoder.decode()?,
    ))
}

fn shrunk_tiff(mut file: BufReader<File>, side: u32) -> Result<Option<DynamicImage>> {
    let mut decoder = tiff::decoder::Decoder::new(&mut file)?;
    let (channels, bits) = match decoder.colortype()? {
        ColorType::Gray(bits @ (8 | 16)) => (1, bits),
        ColorType::RGB(bits @ (8 | 16)) => (3, bits),
        ColorType::RGBA(bits @ (8 | 16)) => (4, bits),
        _ => return Ok(None),
    };
    let [planes, compression, space] = [
        Tag::PlanarConfiguration,
        Tag::Compression,
        Tag::PhotometricInterpretation,
    ]
    .map(|tag| {
        decoder
            .find_tag_unsigned::<u16>(tag)
            .ok()
            .flatten()
            .unwrap_or(1)
    });
    if planes != 1 || decoder.get_chunk_type() != ChunkType::Strip {
        return Ok(None);
    }
    let (width, height) = decoder.dimensions()?;
    let mut bands = Bands::new((width, height), channels, side);
    let strip_rows = decoder.chunk_dimensions().1.min(height);

    if u64::from(strip_rows) * u64::from(width) <= MOST_STRIP_PIXELS {
        for strip in 0..decoder.strip_count()? {
            match decoder.read_chunk(strip)? {
                DecodingResult::U8(samples) => bands.add(&samples),
                DecodingResult::U16(samples) => bands.add(&Vec::from_iter(
                    samples.iter().map(|sample| (sample >> 8) as u8),
                )),
                _ => return Ok(None),
            }
        }
    } else if compression == 1 && space != 0 && strip_rows == height {
        // Image editors write an uncompressed image as one strip. Its rows are read as they lie.
        let sample_bytes = usize::from(bits / 8);
        let high_byte = if decoder.byte_order() == ByteOrder::BigEndian {
            0
        } else {
            sample_bytes - 1
        };
        let start = decoder
            .get_tag_u64_vec(Tag::StripOffsets)?
            .first()
            .copied()
            .unwrap_or(0);
        file.seek(SeekFrom::Start(start))?;
        let mut row = vec![0; bands.row_bytes() * sample_bytes];
        for _ in 0..height {
            file.read_exact(&mut row)?;
            bands.add(&Vec::from_iter(
                row[high_byte..].iter().step_by(sample_bytes).copied(),
            ));
        }
    } else {
        return Ok(None);
    }
    Ok(bands.finish())
}

#[cfg(test)]
mod tests {
    use image::{GenericImageView, Rgb, RgbImage};

    use super::*;

    #[test]
    fn each_format_keeps_its_picture() {
        let picture = DynamicImage::from(RgbImage::from_fn(400, 240, |x, y| {
            Rgb([
                if x < 200 { 250 } else { 0 },
                if y < 120 { 250 } else { 0 },
                100,
            ])
        }));
        let deep = DynamicImage::from(picture.to_rgb16());
        let files = [
            (&picture, ImageFormat::Png),
            (&deep, ImageFormat::Png),
            (&picture, ImageFormat::Jpeg),
            (&picture, ImageFormat::Tiff),
            (&deep, ImageFormat::Tiff),
        ];
        for (image, format) in files {
            let file = tempfile::NamedTempFile::new().expect("a file");
            image
                .save_with_format(file.path(), format)
                .expect("an image");
            let small = shrunk(file.path(), format, 100)
                .expect("no damage")
                .expect("a known kind");
            let (width, height) = small.dimensions();
            assert!(
                (50..=100).contains(&width) && width * 3 == height * 5,
                "{format:?}"
            );
            let corners = [
                ((2, 2), [250, 250, 100]),
                ((width - 2, height - 2), [0, 0, 100]),
            ];
            for ((x, y), wanted) in corners {
                let mut levels = small.get_pixel(x, y).0.into_iter().zip(wanted);
                assert!(
                    levels.all(|(own, wanted)| own.abs_diff(wanted) < 6),
                    "{format:?}"
                );
            }
        }
    }
}
