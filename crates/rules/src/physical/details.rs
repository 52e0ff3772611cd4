//! Which details an item has, and in what order.

use std::sync::LazyLock;

use regex::RegexSet;

use super::fault::{Faults, Topic};
use super::item::Item;
use super::kind::{Kind, Name};
use super::wording::abbreviated;

/// These may also be what a thing is made of.
const METALS: &[&str] = &["gold", "silver"];

const COLORS: &[&str] = &[
    "beige",
    "black",
    "blue",
    "brown",
    "cream",
    "gray",
    "green",
    "grey",
    "maroon",
    "navy",
    "orange",
    "pink",
    "purple",
    "red",
    "tan",
    "teal",
    "turquoise",
    "violet",
    "white",
    "yellow",
];

const COLORING: &str = r"^(?:(?:some|hand|chiefly) )?(?:col\.|b&w|sepia|tinted)$";

const MATERIAL: &str = r"^(?:brass|bronze|ceramic|clay|cloth|copper|cotton|glass|iron|leather|linen|metal|mylar|paper|parchment|plaster|plastic|porcelain|silk|steel|stone|tin|vellum|wood|wool)$";

/// The order of one kind's details.
struct Order {
    /// A pattern for each place.
    places: RegexSet,
    message: &'static str,
}

impl Order {
    fn new(places: &[&str], message: &'static str) -> Self {
        Self {
            places: RegexSet::new(places).expect("valid patterns"),
            message,
        }
    }

    fn place_of(&self, detail: &str) -> Option<usize> {
        let detail = if colors_in(detail) > 0 && !METALS.contains(&detail) {
            "col."
        } else {
            detail
        };
        self.places.matches(detail).iter().next()
    }
}

static TEXT_ORDER: LazyLock<Order> = LazyLock::new(|| {
    let places = [
        MATERIAL,
        r"^[^(]*ill\.",
        "^[^(]*coats? of arms",
        "^[^(]*facsim",
        "^[^(]*forms?(?: |$)",
        "^[^(]*geneal",
        "^[^(]*maps?(?: |$)",
        "^[^(]*music",
        "^[^(]*plans?(?: |$)",
        r"^[^(]*ports?\.",
    ];
    let message = "Give any material first, then “ill.”, then the kinds of illustration in \
        alphabetical order.";
    Order::new(&places, message)
});

static GRAPHIC_ORDER: LazyLock<Order> = LazyLock::new(|| {
    let medium = "^(?:(?:glass )?(?:photo)?negative|positive|digital|tintype|ambrotype|\
        daguerreotype|engraving|etching|lithograph|photogravure|collotype|woodcut|photocopy)$";
    Order::new(&[medium, COLORING], "Give the medium before the color.")
});

static MAP_ORDER: LazyLock<Order> = LazyLock::new(|| {
    let places = [
        "^both sides$",
        "^(?:photocopy|blueline|computer printout|blueprint|white print)$",
        r"^(?:ca\. )?[0-9]+ .*(?:maps?|views?)",
        COLORING,
        "^(?:ink|pencil|pen and ink|watercolor)$",
        MATERIAL,
        "^(?:mounted|on .*stand$)",
    ];
    let message = "Give a map’s details in this order: layout, production method, number of maps, \
        color, medium, material, mounting.";
    Order::new(&places, message)
});

static SOUND_ORDER: LazyLock<Order> = LazyLock::new(|| {
    let places = [
        "^(?:analog|digital)$",
        r"(?:rpm|ips|fps|m\.?/s|per sec)",
        "groove",
        "^(?:center|centre|edge) track",
        "^[0-9]+[ -]tracks?$",
        "^(?:mono|stereo|quad)",
        "Dolby|NAB",
    ];
    let message = "Give a recording’s details in this order: type, speed, groove, tracks, \
        channels, other characteristics.";
    Order::new(&places, message)
});

static VIDEO_ORDER: LazyLock<Order> = LazyLock::new(|| {
    let places = [r"^s[di]\.$", COLORING, "fps$"];
    Order::new(
        &places,
        "Give the sound first, then the color, then any speed.",
    )
});

static OBJECT_ORDER: LazyLock<Order> =
    LazyLock::new(|| Order::new(&[MATERIAL, COLORING], "Give the material before the color."));

/// Mends the words, the colors and the order of an item's details.
pub(super) fn mend_details(item: &mut Item, name: &Name, faults: &mut Faults) {
    limit_colors(&mut item.details, name.kind, faults);
    for detail in &mut item.details {
        *detail = abbreviated(detail, name.kind, faults);
    }
    drop_needless(item, name, faults);
    if item.has_detail("sd.") && item.has_detail("si.") && item.extent.starts_with("1 ") {
        faults.left(
            Topic::Details,
            "Give either “sd.” for sound or “si.” for silent.",
        );
    }
    let order = match name.kind {
        _ if item.details.len() < 2 => return,
        Kind::Text => &TEXT_ORDER,
        Kind::Graphic => &GRAPHIC_ORDER,
        Kind::Map => &MAP_ORDER,
        Kind::Sound => &SOUND_ORDER,
        Kind::Video | Kind::Carrier => &VIDEO_ORDER,
        Kind::Object => &OBJECT_ORDER,
    };
    put_in_order(&mut item.details, order, faults);
}

/// How many colors a detail names, if it names nothing else.
fn colors_in(detail: &str) -> usize {
    let mut count = 0;
    for word in detail.to_ascii_lowercase().split([' ', '/']) {
        if COLORS.contains(&word) || METALS.contains(&word) || word == "sepia" {
            count += 1;
        } else if !["and", "&", "light", "dark"].contains(&word) {
            return 0;
        }
    }
    // “navy blue” is one.
    count - usize::from(count > 1 && detail.contains("navy blue"))
}

fn limit_colors(details: &mut Vec<String>, kind: Kind, faults: &mut Faults) {
    // An object's details start with its materials.
    let metals = details
        .iter()
        .take_while(|detail| METALS.contains(&detail.as_str()));
    let start = if kind == Kind::Object {
        metals.count()
    } else {
        0
    };
    let count: usize = details[start..]
        .iter()
        .map(|detail| colors_in(detail))
        .sum();
    if count <= 2 {
        return;
    }
    for detail in details.split_off(start) {
        let kept = if colors_in(&detail) > 0 {
            "col.".to_owned()
        } else {
            detail
        };
        if !details.contains(&kept) {
            details.push(kept);
        }
    }
    faults.mended(
        Topic::Details,
        "Name at most two colors. For more, write “col.”",
    );
}

fn drop_needless(item: &mut Item, name: &Name, faults: &mut Faults) {
    let is_usually_paper = name.kind == Kind::Text || name.noun == "map";
    if is_usually_paper && item.has_detail("paper") {
        item.details.retain(|detail| detail != "paper");
        faults.mended(Topic::Details, "Name the material only if it is not paper.");
    }
    if name.noun == "photograph" && item.has_detail("print") {
        item.details.retain(|detail| detail != "print");
        faults.mended(
            Topic::Details,
            "Name a photograph’s medium only if it is not a print.",
        );
    }
    if name.has_word("film") && item.has_detail("sd.") && item.has_detail("24 fps") {
        item.details.retain(|detail| detail != "24 fps");
        faults.mended(
            Topic::Details,
            "Leave out 24 fps, the standard speed of sound film.",
        );
    }
    let takes_no_color = name.kind == Kind::Graphic
        && (name.has_word("original") || name.has_word("radiograph") || name.has_word("technical"));
    if takes_no_color && (item.has_detail("col.") || item.has_detail("b&w")) {
        item.details
            .retain(|detail| detail != "col." && detail != "b&w");
        let message = "Leave out the color of an art original, radiograph or technical drawing.";
        faults.mended(Topic::Details, message);
    }
}

/// Details that have no known place stay where they are.
fn put_in_order(details: &mut [String], order: &Order, faults: &mut Faults) {
    // A list that ends “, and glass” reads as a sentence, and would not survive sorting.
    if details.iter().any(|detail| detail.starts_with("and ")) {
        return;
    }
    let mut slots = Vec::new();
    let mut placed = Vec::new();
    for (slot, detail) in details.iter().enumerate() {
        if let Some(place) = order.place_of(detail) {
            slots.push(slot);
            placed.push((place, detail.clone()));
        }
    }
    if placed.is_sorted_by_key(|(place, _)| place) {
        return;
    }
    placed.sort_by_key(|(place, _)| *place);
    for (slot, (_, detail)) in slots.into_iter().zip(placed) {
        details[slot] = detail;
    }
    faults.mended(Topic::Details, order.message);
}
