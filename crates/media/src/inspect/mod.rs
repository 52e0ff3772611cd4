//! What a file says about itself.

mod media_type;
mod other;
mod tiff;
mod web_image;

use std::fs::File;
use std::io::{self, Read, Seek};

use image::ImageFormat;

use crate::{MOST_PIXELS, NoPreview};

/// How much of a file's start is enough to tell its type.
const HEAD_BYTES: u64 = 1 << 16;
const CENTIMETRES_PER_INCH: f64 = 2.54;

/// What could be told without decoding the whole file.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Inspection {
    /// `application/octet-stream` if it is not known.
    pub media_type: String,
    /// Labels with their values, in the order to show them, such as `Resolution` and `400 ppi`.
    pub technical: Vec<(String, String)>,
    /// Set if it is plain already that no preview can be made.
    pub preview_problem: Option<NoPreview>,
}

/// Reads a file from its start. A damaged image is no error: it only gets no preview.
pub fn inspect(file: &mut File) -> io::Result<Inspection> {
    let mut head = Vec::new();
    file.rewind()?;
    file.take(HEAD_BYTES).read_to_end(&mut head)?;
    file.rewind()?;

    let media_type = media_type::of(&head);
    let mut found = Inspection {
        media_type: media_type.to_owned(),
        ..Inspection::default()
    };
    let outcome = match media_type {
        "image/tiff" => tiff::read(file, &mut found).map_err(NoPreview::damaged),
        "image/jpeg" => web_image::read(file, ImageFormat::Jpeg, &head, &mut found),
        "image/png" => web_image::read(file, ImageFormat::Png, &head, &mut found),
        "image/gif" => web_image::read(file, ImageFormat::Gif, &head, &mut found),
        media_type::UNKNOWN => Err(NoPreview::UnknownFormat),
        _ => {
            other::read(&head, &mut found);
            Err(NoPreview::NotAnImage(media_type.to_owned()))
        }
    };
    if let Err(problem) = outcome {
        found.preview_problem.get_or_insert(problem);
    }
    Ok(found)
}

impl Inspection {
    fn add(&mut self, label: &str, value: impl ToString) {
        self.technical.push((label.to_owned(), value.to_string()));
    }

    fn add_resolution(&mut self, dots_per_unit: f64, units_per_inch: f64) {
        if dots_per_unit.is_finite() && dots_per_unit > 1.0 {
            self.add(
                "Resolution",
                format!("{:.0} ppi", dots_per_unit * units_per_inch),
            );
        }
    }

    fn add_dimensions(&mut self, (width, height): (u32, u32)) {
        self.add("Dimensions", format!("{width} × {height} pixels"));
        if u64::from(width) * u64::from(height) > MOST_PIXELS {
            self.preview_problem = Some(NoPreview::TooLarge);
        }
    }

    fn add_bit_depth(&mut self, bits: u32) {
        self.add("Bit depth", format!("{bits} per sample"));
    }
}

/// The bytes that follow the first `mark`.
fn after<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<&'a [u8]> {
    let start = bytes
        .windows(mark.len())
        .position(|window| window == mark)?;
    Some(&bytes[start + mark.len()..])
}

/// The bytes of a number that starts at `offset`.
fn bytes_at<const N: usize>(bytes: &[u8], offset: usize) -> Option<[u8; N]> {
    bytes.get(offset..)?.first_chunk().copied()
}
