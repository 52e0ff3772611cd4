//! Simple pictures that stand in for scans.

use std::fs::File;
use std::io::BufWriter;

use anyhow::Result;
use image::codecs::png::PngEncoder;
use image::{Rgb, RgbImage};

const LONG: u32 = 600;
const SHORT: u32 = 420;

/// The color at a place, given as shares of the width and the height, for a seed.
type Shade = fn(f32, f32, f32) -> Rgb<u8>;

/// A `photo`, a `map` or a `page`. The same `seed` gives the same picture.
pub fn draw(kind: &str, seed: &str) -> Result<File> {
    let seed = (seed.bytes().map(u32::from).sum::<u32>() % 997) as f32;
    let (width, height, shade): (u32, u32, Shade) = match kind {
        "photo" => (LONG, SHORT, photo),
        "map" => (LONG, SHORT, map),
        _ => (SHORT, LONG, page),
    };
    let picture = RgbImage::from_fn(width, height, |x, y| {
        shade(x as f32 / width as f32, y as f32 / height as f32, seed)
    });
    let mut file = BufWriter::new(tempfile::tempfile()?);
    picture.write_with_encoder(PngEncoder::new(&mut file))?;
    Ok(file.into_inner()?)
}

fn sepia(light: f32) -> Rgb<u8> {
    Rgb([(50.0, 200.0), (35.0, 205.0), (22.0, 195.0)]
        .map(|(dark, range)| (dark + range * light) as u8))
}

fn wave(along: f32, seed: f32) -> f32 {
    (along * 5.0 + seed).sin() * 0.6 + (along * 13.0 + seed * 2.0).sin() * 0.25
}

/// A building before two lines of hills, with a white border.
fn photo(x: f32, y: f32, seed: f32) -> Rgb<u8> {
    let aside = (x - 0.5 - seed.sin() * 0.2).abs();
    let half = 0.13 + seed.cos() * 0.04;
    let eaves = 0.55 + (seed * 3.0).sin() * 0.06;
    let is_window = (aside * 18.0).fract() > 0.55 && ((y - eaves) * 9.0).fract() > 0.45 && y < 0.75;
    sepia(match () {
        () if x.min(1.0 - x) < 0.03 || y.min(1.0 - y) < 0.04 => 1.0,
        () if aside < half && (eaves..0.8).contains(&y) => {
            if is_window {
                0.15
            } else {
                0.82
            }
        }
        () if y < eaves && y > eaves - (half + 0.02 - aside) * 0.9 => 0.12,
        () if y > 0.7 + wave(x, seed * 7.0) * 0.04 => 0.6 - y * 0.3,
        () if y > 0.5 + wave(x, seed) * 0.1 => 0.58,
        () => 0.72 + y * 0.4,
    })
}

/// A river through a grid of lots.
fn map(x: f32, y: f32, seed: f32) -> Rgb<u8> {
    let lot = ((x * 12.0).floor() * 7.0 + (y * 8.0).floor() * 13.0 + seed).sin();
    match () {
        () if x.min(1.0 - x) < 0.04 || y.min(1.0 - y) < 0.05 => sepia(0.97),
        () if (y - 0.5 - wave(x, seed) * 0.25).abs() < 0.02 => Rgb([110, 150, 170]),
        () if (x * 12.0).fract() < 0.04 || (y * 8.0).fract() < 0.04 => sepia(0.35),
        () if lot > 0.7 => Rgb([200, 210, 165]),
        () if lot < -0.8 => Rgb([228, 190, 170]),
        () => sepia(0.92),
    }
}

/// Lines of words, too small to read.
fn page(x: f32, y: f32, seed: f32) -> Rgb<u8> {
    let line = (y * 26.0).floor();
    let is_within =
        (0.12..0.8 + (line * seed).sin() * 0.08).contains(&x) && (3.0..23.0).contains(&line);
    let is_word = (x * 40.0 + line * line + seed).sin() + (x * 67.0 + line).sin() > -1.1;
    let is_ink =
        is_within && is_word && line % 7.0 != 4.0 && (0.4..0.62).contains(&(y * 26.0).fract());
    sepia(if is_ink { 0.3 } else { 0.95 - y * 0.05 })
}
