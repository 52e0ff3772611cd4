//! Everyday names for items, and the terms that the guidelines list in their place.

use super::fault::{Faults, Topic};
use super::item::Item;
use super::kind::{counted_part, plural, singular};

/// A listed term, and the detail that keeps what the everyday name said.
struct Designation {
    term: &'static str,
    detail: Option<&'static str>,
}

/// Takes a name in lower case and in the singular.
fn designation_for(name: &str, resource_type: &str) -> Option<Designation> {
    let is_photograph = resource_type == "image_photo";
    let is_talk = resource_type == "image_presentation";
    let detail = match name {
        "slide" | "35 mm. slide" | "35 mm slide" | "35mm slide" | "photographic slide"
        | "lantern slide"
            if !is_talk =>
        {
            Some("positive")
        }
        "negative" | "photographic negative" => Some("negative"),
        "glass negative" | "glass plate negative" => Some("glass photonegative"),
        "tintype" => Some("tintype"),
        "ambrotype" => Some("ambrotype"),
        "daguerreotype" => Some("daguerreotype"),
        "digital photo" | "digital photograph" => Some("digital"),
        _ => None,
    };
    let term = match name {
        _ if detail.is_some() => "photograph",
        "photo" | "snapshot" | "photographic print" => "photograph",
        "image" | "print" if is_photograph => "photograph",
        "post card" | "picture postcard" => "postcard",
        "painting" | "oil painting" => "art original",
        "x-ray" => "radiograph",
        "stereoview" | "stereo card" => "stereograph",
        "sheet music" | "music sheet" | "musical score" => "score",
        "audio cd" | "audio disc" | "lp" | "vinyl record" | "phonograph record" => "sound disc",
        "cd" | "compact disc" if !["dataset", "software"].contains(&resource_type) => "sound disc",
        "record" if resource_type == "sound" => "sound disc",
        "audiocassette" | "audio cassette" | "cassette tape" => "sound cassette",
        "audio recording" | "audio file" | "sound file" => "sound recording",
        "dvd" | "video disc" | "laserdisc" => "videodisc",
        "vhs" | "vhs tape" | "video cassette" => "videocassette",
        "video" | "video file" | "movie" => "video recording",
        _ => return None,
    };
    Some(Designation { term, detail })
}

/// Moves the color of `1 color photograph` to the details.
fn move_color(item: &mut Item, faults: &mut Faults) {
    let colored = pattern!(
        r"^[0-9]+ ((col\.|colou?r|b&w|black[ -]and[ -]white|sepia) )(?:photo|slide|negative|postcard|poster)"
    );
    let Some(found) = colored.captures(&item.extent) else {
        return;
    };
    let color = match &found[2] {
        "sepia" => "sepia",
        typed if typed.starts_with('c') => "col.",
        _ => "b&w",
    };
    let span = found.get(1).map(|words| words.range()).unwrap_or_default();
    item.extent.replace_range(span, "");
    if !item.has_detail(color) {
        item.details.push(color.to_owned());
    }
    faults.mended(
        Topic::Form,
        "Give the color after the colon, among the details.",
    );
}

/// Puts the listed term in the place of an everyday one.
pub(super) fn mend_designation(item: &mut Item, resource_type: &str, faults: &mut Faults) {
    move_color(item, faults);
    let counted = counted_part(&item.extent);
    let Some((count, typed)) = counted.split_once(' ') else {
        return;
    };
    let name = typed.to_lowercase();
    let Some(designation) = designation_for(singular(&name), resource_type) else {
        return;
    };
    let term = if count == "1" {
        designation.term.to_owned()
    } else {
        plural(designation.term)
    };
    let message = format!("Use the guidelines’ term, “{term}”, for “{typed}”.");
    faults.mended(Topic::Designation, message);
    item.extent
        .replace_range(count.len() + 1..counted.len(), &term);
    if let Some(detail) = designation.detail
        && !item.has_detail(detail)
    {
        item.details.insert(0, detail.to_owned());
    }
}
