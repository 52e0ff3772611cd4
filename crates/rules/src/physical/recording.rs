//! The size of a recording: that of its disc, film or cartridge, and none if it is born digital.

use super::fault::{Faults, Topic};
use super::item::Item;
use super::kind::{Kind, Name};
use super::measurement::{Measurement, ONE, Unit, sizes};

/// A born-digital sound recording has no size.
pub(super) fn mend_digital_sound(item: &mut Item, name: &Name, faults: &mut Faults) {
    if item.size == "digital" {
        if !item.has_detail("digital") {
            item.details.insert(0, "digital".to_owned());
        }
        item.size.clear();
        let message = "For a sound recording “digital” is a detail, so it follows the colon.";
        faults.mended(Topic::Size, message);
    } else if name.noun == "recording" && item.has_detail("digital") && !item.size.is_empty() {
        let message = "A born-digital recording has no size. Leave the size out, or name the \
            carrier that has it, such as “sound disc”.";
        faults.left(Topic::Size, message);
    }
}

/// The size of a born-digital video is “digital”.
pub(super) fn mend_digital_video(item: &mut Item, name: &Name, faults: &mut Faults) {
    if name.noun != "recording" {
        return;
    }
    let file_notes = pattern!(
        r"^(?:digital,? ([^(].*)|((?i-u:mp4|mov|avi|mpeg|wmv)|[0-9]+ ?x ?[0-9]+ (?:px\.?|pixels)|[0-9.]+ [MG]B))$"
    );
    let size = match item.size.as_str() {
        "born digital" | "born-digital" | "Digital" | "digital file" => "digital".to_owned(),
        _ if item.has_detail("digital")
            && pattern!(r"^[0-9 /.]+ (?:in|cm|mm)\.?$").is_match(&item.size) =>
        {
            let message = "A born-digital recording has no size. Give “digital” in its place, or name \
                the carrier that has it, such as “videodisc”.";
            return faults.left(Topic::Size, message);
        }
        "" if item.has_detail("digital") => "digital".to_owned(),
        size => file_notes.replace(size, "digital ($1$2)").into_owned(),
    };
    if size != item.size {
        item.size = size;
        item.details.retain(|detail| detail != "digital");
        let message = "Give the size of a born-digital video as “digital”, with anything more in \
            parentheses.";
        faults.mended(Topic::Size, message);
    }
}

/// Discs and cartridges are measured in inches, and film by its gauge in millimeters.
pub(super) fn mend_carrier_size(size: &mut String, name: &Name, faults: &mut Faults) {
    let Some(first) = sizes(size).next() else {
        return;
    };
    let millimeters = first.millimeters().unwrap_or_default();
    let is_in_inches = first.unit == Some(Unit::Inch);
    let message;
    let mended;
    if name.noun.ends_with("disc") && !is_in_inches {
        message = "Give the diameter of a disc in inches.";
        mended = disc_diameter(&millimeters);
    } else if name.has_word("film") && first.unit != Some(Unit::Millimeter) {
        message = "Give the gauge of the film in millimeters, as in 16 mm.";
        mended = film_gauge(&millimeters);
    } else if name.has_word("film") && lacks_kind_of_8_mm(size, &first) {
        message = "Say which 8 mm. film it is: single, standard, super or Maurer.";
        mended = None;
    } else if name.kind == Kind::Sound && name.noun == "cartridge" && !is_in_inches {
        message = "Give the height and width of a cartridge in inches.";
        mended = None;
    } else {
        return;
    }
    let span = first.span;
    match mended {
        Some(text) => {
            size.replace_range(span, text);
            faults.mended(Topic::Size, message);
        }
        None => faults.left(Topic::Size, message),
    }
}

fn lacks_kind_of_8_mm(size: &str, gauge: &Measurement) -> bool {
    let has_kind = pattern!(r"(?i-u)single|standard|super|maurer").is_match(size);
    gauge.sides[0].thousandths == 8 * ONE && !has_kind
}

/// The sizes in which discs are made.
fn disc_diameter(millimeters: &[u64]) -> Option<&'static str> {
    match millimeters {
        [120] => Some("4 3/4 in."),
        [170..=180] => Some("7 in."),
        [200..=210] => Some("8 in."),
        [250..=260] => Some("10 in."),
        [300..=310] => Some("12 in."),
        [400..=410] => Some("16 in."),
        _ => None,
    }
}

fn film_gauge(millimeters: &[u64]) -> Option<&'static str> {
    match millimeters {
        [16] => Some("16 mm."),
        [35] => Some("35 mm."),
        [70] => Some("70 mm."),
        _ => None,
    }
}
