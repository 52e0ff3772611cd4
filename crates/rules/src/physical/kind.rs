//! The kinds of item that the guidelines tell apart.

use super::item::Item;

/// Decides which details an item has, in what order, and how it is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Books, pamphlets, manuscripts and music, which share their rules.
    Text,
    Graphic,
    Map,
    Sound,
    Video,
    /// A disk, tape or file of which nothing more is known.
    Carrier,
    /// Also whatever is not recognized.
    Object,
}

/// The nouns that extents count, in the singular.
const NOUNS: &[(Kind, &[&str])] = &[
    (
        Kind::Text,
        &[
            "p.",
            "v.",
            "book",
            "booklet",
            "broadside",
            "brochure",
            "clipping",
            "document",
            "guide",
            "leaf",
            "letter",
            "page",
            "pamphlet",
            "part",
            "score",
            "sheet",
            "volume",
        ],
    ),
    (
        Kind::Graphic,
        &[
            "ambrotype",
            "chart",
            "daguerreotype",
            "drawing",
            "filmslip",
            "filmstrip",
            "image",
            "negative",
            "original",
            "painting",
            "photo",
            "photograph",
            "picture",
            "postcard",
            "poster",
            "print",
            "radiograph",
            "reproduction",
            "slide",
            "snapshot",
            "stereograph",
            "tintype",
            "transparency",
        ],
    ),
    (
        Kind::Map,
        &[
            "atlas", "diagram", "globe", "map", "profile", "section", "view",
        ],
    ),
    (
        Kind::Video,
        &[
            "dvd",
            "film",
            "movie",
            "video",
            "videocartridge",
            "videocassette",
            "videodisc",
            "videoreel",
            "videotape",
        ],
    ),
    (Kind::Sound, &["audiocassette", "audiotape", "lp"]),
    (
        Kind::Carrier,
        &[
            "cartridge",
            "cassette",
            "cd",
            "cd-rom",
            "disc",
            "disk",
            "diskette",
            "dvd-rom",
            "file",
            "loop",
            "microfiche",
            "microfilm",
            "record",
            "recording",
            "reel",
            "resource",
            "tape",
        ],
    ),
    (
        Kind::Object,
        &[
            "album",
            "badge",
            "bead",
            "block",
            "bottle",
            "bowl",
            "box",
            "button",
            "candlestick",
            "card",
            "coin",
            "cup",
            "diorama",
            "doll",
            "envelope",
            "exhibit",
            "figurine",
            "game",
            "hat",
            "item",
            "jug",
            "marble",
            "medal",
            "mock-up",
            "model",
            "petticoat",
            "plate",
            "quilt",
            "ribbon",
            "shoe",
            "spoon",
            "ticket",
            "vase",
        ],
    ),
];

const IRREGULAR_PLURALS: &[(&str, &str)] = &[
    ("atlas", "atlases"),
    ("box", "boxes"),
    ("leaf", "leaves"),
    ("transparency", "transparencies"),
];

pub(super) fn plural(noun: &str) -> String {
    match IRREGULAR_PLURALS.iter().find(|(one, _)| *one == noun) {
        Some((_, many)) => (*many).to_owned(),
        None => format!("{noun}s"),
    }
}

/// Right for the nouns that are listed here. Others may merely lose an s.
pub(super) fn singular(noun: &str) -> &str {
    let mut irregular = IRREGULAR_PLURALS.iter();
    match irregular.find(|(one, many)| *one == noun || *many == noun) {
        Some((one, _)) => one,
        None => noun.strip_suffix('s').unwrap_or(noun),
    }
}

/// Takes a noun in the singular and in lower case.
pub(super) fn kind_of_noun(noun: &str) -> Option<Kind> {
    let (kind, _) = NOUNS.iter().find(|(_, nouns)| nouns.contains(&noun))?;
    Some(*kind)
}

/// The start of an extent, up to the noun that it counts: `5 maps` of `5 maps on 1 sheet`.
pub(super) fn counted_part(extent: &str) -> &str {
    let end = pattern!(r" \(|[a-z.], | (?:on|of|in|with|and|for|each)(?: |$)");
    for found in end.find_iter(extent) {
        let before = &extent[..found.start() + usize::from(!found.as_str().starts_with(' '))];
        // The comma of “iv, 320 p.” comes before the noun.
        if !before.ends_with(['i', 'v', 'x']) || before.contains(' ') && !before.contains(',') {
            return before;
        }
    }
    extent
}

/// What an item is called.
pub(super) struct Name {
    /// The words of [`counted_part`], in lower case.
    words: String,
    /// The last of them, in the singular.
    pub noun: String,
    pub kind: Kind,
}

impl Name {
    /// The resource type counts only where the extent leaves the kind open.
    pub(super) fn of(item: &Item, resource_type: &str) -> Self {
        let words = counted_part(&item.extent).to_lowercase();
        let noun = singular(words.rsplit(' ').next().unwrap_or_default()).to_owned();
        let mut name = Self {
            kind: kind_of_noun(&noun).unwrap_or(Kind::Object),
            words,
            noun,
        };
        name.kind = name.exact_kind(item, resource_type);
        name
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.words.split(' ').any(|own| singular(own) == word)
    }

    fn exact_kind(&self, item: &Item, resource_type: &str) -> Kind {
        if self.has_word("microscope") || self.has_word("braille") {
            return Kind::Object;
        }
        if self.has_word("remote-sensing") {
            return Kind::Map;
        }
        if self.has_word("sound") || self.has_word("audio") {
            return Kind::Sound;
        }
        let is_unknown = kind_of_noun(&self.noun).is_none();
        match self.kind {
            Kind::Carrier => self.carrier_kind(item, resource_type),
            Kind::Object if is_unknown && ["sound", "video"].contains(&resource_type) => {
                Kind::Carrier
            }
            Kind::Object if self.has_word("flash") || self.has_word("activity") => Kind::Graphic,
            kind => kind,
        }
    }

    fn carrier_kind(&self, item: &Item, resource_type: &str) -> Kind {
        if self.has_word("film") || self.has_word("video") || self.has_word("vhs") {
            return Kind::Video;
        }
        let has_picture = item.details.iter().any(|detail| {
            pattern!(r"^(?:sd|si|sound|silent|col|colou?r|b&w)\.?$").is_match(detail)
        });
        let is_recording = self.noun == "recording";
        match resource_type {
            "sound" => Kind::Sound,
            "video" => Kind::Video,
            _ if is_recording && (has_picture || item.size.starts_with("digital")) => Kind::Video,
            _ if is_recording => Kind::Sound,
            _ => Kind::Carrier,
        }
    }
}
