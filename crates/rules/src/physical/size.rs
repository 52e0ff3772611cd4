//! Dimensions, which each kind of item gives in its own units.

use super::fault::{Faults, Topic};
use super::item::Item;
use super::kind::{Kind, Name};
use super::measurement::{Measurement, Unit, measurements, sizes};
use super::photograph::standard_size;
use super::recording::{mend_carrier_size, mend_digital_sound, mend_digital_video};

/// Mends everything but the units of a picture, which [`mend_picture_size`] does.
pub(super) fn mend_size(item: &mut Item, name: &Name, faults: &mut Faults) {
    match name.kind {
        Kind::Sound => mend_digital_sound(item, name, faults),
        Kind::Video => mend_digital_video(item, name, faults),
        _ => {}
    }
    if !can_be_read(&item.size) {
        return;
    }
    rewrite(&mut item.size, |measurement, typed| {
        let tidied = measurement.tidied();
        faults.reworded(typed, &tidied);
        Some(tidied)
    });
    if item.size == "cm." {
        faults.left(
            Topic::Form,
            "Give the number of centimeters, or leave the size out.",
        );
        return;
    }
    if lacks_unit(&item.size) {
        faults.left(
            Topic::Form,
            "Give the unit of the size: cm., in., mm. or px.",
        );
        return;
    }
    match name.kind {
        Kind::Sound | Kind::Video => mend_carrier_size(&mut item.size, name, faults),
        Kind::Carrier => {}
        Kind::Graphic => check_still_size(item, name, faults),
        Kind::Text | Kind::Map | Kind::Object => {
            let message = "Give the size in centimeters, rounded up to whole numbers.";
            if to_centimeters(&mut item.size) {
                faults.mended(Topic::Size, message);
            }
            if name.noun == "atlas" {
                drop_ordinary_width(&mut item.size, faults);
            }
            check_still_size(item, name, faults);
        }
    }
}

/// A standard size of photograph keeps its unit, and so may its mount. Any other is in cm.
pub(super) fn mend_picture_size(item: &mut Item, name: &Name, faults: &mut Faults) {
    // A strip of film is measured by its gauge.
    let is_measured = name.kind == Kind::Graphic && !name.noun.starts_with("film");
    if !is_measured || !can_be_read(&item.size) || lacks_unit(&item.size) {
        return;
    }
    let first = sizes(&item.size).next();
    if first.as_ref().and_then(standard_size).is_none() {
        if to_centimeters(&mut item.size) {
            let message = "This is not a standard size of photograph, so give it in centimeters, \
                rounded up to whole numbers.";
            faults.mended(Topic::PhotographSize, message);
        }
        return;
    }
    rewrite(&mut item.size, |measurement, typed| {
        let standard = standard_size(measurement)?;
        if standard != typed {
            let message = format!("Write this standard size as “{standard}”");
            faults.mended(Topic::PhotographSize, message);
        }
        Some(standard)
    });
}

/// False for what would be misread side by side: a range, a decimal comma, feet with inches, a
/// second size before the unit, the notes on a digital file, or a further sentence.
fn can_be_read(size: &str) -> bool {
    let tangled = pattern!(
        r"^digital|[0-9][-–,][0-9]+(?:[^/0-9]|$)|[0-9] (?:\(|to |and |or )[0-9]|(?:ft\.?|feet|') ?[0-9]| m\.? x |\. [A-Z][a-z]+ [a-z]"
    );
    !size.is_empty() && !tangled.is_match(size)
}

/// Replaces each measurement for which `replacement`, given it and its text, has something.
fn rewrite(size: &mut String, mut replacement: impl FnMut(&Measurement, &str) -> Option<String>) {
    let mut rewritten = String::new();
    let mut copied = 0;
    for found in sizes(size) {
        if let Some(text) = replacement(&found, &size[found.span.clone()]) {
            rewritten.extend([&size[copied..found.span.start], &text]);
            copied = found.span.end;
        }
    }
    size.replace_range(..copied, &rewritten);
}

fn lacks_unit(size: &str) -> bool {
    measurements(size).iter().any(|found| {
        let after = &size[found.span.end..];
        let stands_alone = found.span.start == 0
            && pattern!(r"^(?:\.?$|, [a-z]| (?:high|long|tall|wide|in diam))").is_match(after);
        found.unit.is_none() && (found.sides.len() > 1 || stands_alone)
    })
}

/// Says whether anything changed.
fn to_centimeters(size: &mut String) -> bool {
    let mut is_changed = false;
    rewrite(size, |measurement, typed| {
        let converted = measurement.in_centimeters()?;
        is_changed |= converted != typed;
        Some(converted)
    });
    is_changed
}

/// AACR2 keeps the width of a volume that is very narrow, or wider than it is high.
fn drop_ordinary_width(size: &mut String, faults: &mut Faults) {
    rewrite(size, |measurement, _| {
        let [height, width] = &measurement.sides[..] else {
            return None;
        };
        let ordinary = height.thousandths / 2..=height.thousandths;
        if measurement.unit != Some(Unit::Centimeter) || !ordinary.contains(&width.thousandths) {
            return None;
        }
        faults.mended(Topic::Size, "Give only the height of an atlas.");
        Some(format!("{} cm.", height.typed))
    });
}

/// What only a person can mend in the size of a text, picture, map or object.
fn check_still_size(item: &Item, name: &Name, faults: &mut Faults) {
    let found: Vec<Measurement> = sizes(&item.size).collect();
    let Some(first) = found.first() else {
        return;
    };
    let is_digital = item.has_detail("digital") || name.has_word("digital");
    let is_in_pixels = first.unit == Some(Unit::Pixel);
    let is_flat = name.noun == "map"
        || (name.noun == "page" && name.has_word("scrapbook"))
        || (name.kind == Kind::Graphic && !name.noun.starts_with("film"));
    let is_one_length = first.sides.len() == 1
        && first.unit != Some(Unit::Millimeter)
        && first.span.len() == item.size.len();
    let message = if is_in_pixels && !is_digital {
        "Pixels are for born-digital images. If this is one, add “digital” to the details; if it \
         is a scan, give the size of the original."
    } else if is_digital && !is_in_pixels && name.noun == "photograph" {
        "“digital” is for born-digital images. If this is one, give its size in px.; if it is a \
         scan, leave out “digital”."
    } else if is_flat && is_one_length {
        "Give both height and width, as in 26 x 36 cm."
    } else if found.len() == 1 && pattern!(r"^folded|folded\)?$").is_match(&item.size) {
        "Give the size both open and folded, as in 22 x 28 cm., folded to 22 x 10 cm."
    } else if name.kind == Kind::Graphic
        && item.extent.starts_with("1 ")
        && has_unnamed_mount(&item.size, &found)
    {
        "Say what the second size is of, as in 13 x 21 cm., on mat 22 x 27 cm."
    } else if is_reversed(&item.size, &found) && !item.extent.contains("sheets") {
        "The two sizes seem to be swapped. Give an image’s size before its mount’s, and the open \
         size before the folded one."
    } else {
        return;
    };
    faults.left(Topic::Size, message);
}

fn has_unnamed_mount(size: &str, found: &[Measurement]) -> bool {
    let [first, second, ..] = found else {
        return false;
    };
    let between = &size[first.span.end..second.span.start];
    let is_unnamed = pattern!(r"^,? \(?(?:(?:mat|frame|sheet) )?$").is_match(between);
    is_unnamed && first.sides.len() == 2 && second.sides.len() == 2
}

/// Whether the item is larger than its mount, or smaller than it is when folded.
fn is_reversed(size: &str, found: &[Measurement]) -> bool {
    let [first, second, ..] = found else {
        return false;
    };
    let (Some(first_area), Some(second_area)) = (area(first), area(second)) else {
        return false;
    };
    match &size[first.span.end..second.span.start] {
        ", folded to " => first_area < second_area,
        ", on sheet " | ", on mat " | ", on page " | ", in frame " => first_area > second_area,
        _ => false,
    }
}

fn area(measurement: &Measurement) -> Option<u64> {
    match measurement.millimeters()?[..] {
        [height, width] => Some(height * width),
        _ => None,
    }
}
