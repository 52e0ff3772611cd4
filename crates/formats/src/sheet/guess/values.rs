//! What the first values of a column show.

use catchword_rules::date::Date;
use catchword_rules::vocabulary::rights_address;
use catchword_rules::{Vocabulary, pattern};

use super::topic::Topic;

/// Trimmed, and none of them blank. Of no values, every test holds.
pub(in crate::sheet) struct Values<'a>(pub Vec<&'a str>);

impl Values<'_> {
    pub(in crate::sheet) fn mostly(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.0.iter().filter(|text| holds(text)).count() * 3 >= self.0.len() * 2
    }

    pub(super) fn all(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.0.iter().all(|text| holds(text))
    }

    pub(super) fn are_dates(&self) -> bool {
        let has_year = pattern!(r"[0-9]{3}[0-9X]|[0-9]/[0-9]+/[0-9]");
        self.mostly(|text| {
            let is_numeric_day = pattern!("^[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4}").is_match(text);
            text.len() < 60
                && has_year.is_match(text)
                && (is_numeric_day || Date::parse_leniently(text).is_some())
        })
    }

    pub(super) fn are_addresses(&self) -> bool {
        self.mostly(|text| text.starts_with("http://") || text.starts_with("https://"))
    }

    pub(super) fn are_file_addresses(&self) -> bool {
        let file = pattern!(r"^https?://.*\.(?i-u:jpe?g|jp2|tiff?|png|gif|pdf|mp[34]|wav)$");
        !self.0.is_empty()
            && self.all(|text| text.starts_with("http"))
            && self.mostly(|text| file.is_match(text))
    }

    /// Whether most of them are also the other column's.
    pub(super) fn repeat(&self, other: &Self) -> bool {
        self.mostly(|text| other.0.contains(&text))
    }

    pub(super) fn are_flags(&self) -> bool {
        self.all(|text| pattern!("^(?i-u:y|yes|n|no|true|false)$").is_match(text))
    }

    pub(super) fn are_shelf_marks(&self) -> bool {
        let mark = pattern!(
            r"(?i-u)\b(box|folder|shelf|drawer|cabinet|room|bay|aisle|case|rack|bin|gallery|binder)[ .#:]*([0-9]|[a-z][0-9]*\b)|\b(storage|vault|stacks|offsite)\b"
        );
        let code = pattern!("^[A-Za-z]{1,4}[ .-]?[0-9][A-Za-z0-9./-]*$");
        let marks = self
            .0
            .iter()
            .filter(|text| mark.is_match(text) || code.is_match(text));
        // To show where a thing is kept does more harm than to miss a place.
        marks.count() * 3 >= self.0.len()
    }

    /// Paths, addresses and names of files, which are no words about the item.
    pub(super) fn are_pointers(&self) -> bool {
        let pointer = pattern!(r"^(https?://|/)[^ ]*$|^[^ ]+\.[a-z][a-z0-9]{2,3}$");
        !self.0.is_empty() && self.mostly(|text| pointer.is_match(text))
    }

    pub(super) fn are_media_types(&self) -> bool {
        let media_type =
            pattern!(r"^(?i-u:[a-z]+/[a-z0-9.+-]+|\.?(jpe?g|tiff?|pdf|png|mp[34]|wav));?$");
        self.mostly(|text| media_type.is_match(text))
    }

    pub(super) fn are_terms_of(&self, vocabulary: &Vocabulary) -> bool {
        self.mostly(|text| {
            let mut pieces = text.split([';', '|']).map(str::trim);
            pieces.any(|piece| {
                vocabulary
                    .recognize(piece.trim_start_matches("dctype:"))
                    .is_some()
            })
        })
    }

    pub(super) fn are_standard_rights(&self, vocabulary: &Vocabulary) -> bool {
        self.all(|text| rights_address(text).is_some() || vocabulary.recognize(text).is_some())
    }

    /// Whether they are what a heading with this topic promises.
    pub(super) fn bear_out(&self, topic: Topic) -> bool {
        let is_worded =
            |text: &str| text.contains(|sign: char| sign.is_alphabetic() || sign == ':');
        match topic {
            Topic::Created | Topic::Issued | Topic::Date | Topic::Digitized => self.are_dates(),
            Topic::Url | Topic::ItemUrl | Topic::Thumbnail | Topic::Manifest => {
                self.are_addresses()
            }
            Topic::Shelf => !self.0.is_empty() && self.are_shelf_marks(),
            Topic::Latitude | Topic::Longitude => self.mostly(|text| point_at("0", text).is_some()),
            Topic::Coordinates => self.mostly(|text| point_in(text).is_some()),
            Topic::Position => self.all(|text| text.parse::<u32>().is_ok()),
            // A path would show where a library keeps its files.
            Topic::FileName => self.all(|text| !text.contains('\\') && !text.starts_with('/')),
            Topic::Place | Topic::Transcript | Topic::Name if self.are_pointers() => false,
            Topic::Extent
            | Topic::Medium
            | Topic::Place
            | Topic::PartOf
            | Topic::Note
            | Topic::Type
            | Topic::Genre
            | Topic::Subject
            | Topic::Source
            | Topic::Collection => self.mostly(is_worded),
            _ => true,
        }
    }
}

/// Decimal degrees in DCMI's notation, if they are on the globe.
pub(in crate::sheet) fn point_at(latitude: &str, longitude: &str) -> Option<String> {
    let north: f64 = latitude.parse().ok()?;
    let east: f64 = longitude.parse().ok()?;
    let is_on_globe = north.abs() <= 90.0 && east.abs() <= 180.0;
    is_on_globe.then(|| format!("north={latitude}; east={longitude};"))
}

/// From `33.21, -97.15`. Without decimals it might be one number with a decimal comma.
pub(in crate::sheet) fn point_in(text: &str) -> Option<String> {
    let pair = pattern!(r"^(-?[0-9]+\.[0-9]+), *(-?[0-9]+\.[0-9]+)$").captures(text.trim())?;
    point_at(&pair[1], &pair[2])
}

/// The values of a cell such as `["mills", "ponds"]`.
pub(in crate::sheet) fn json_list(text: &str) -> Option<Vec<String>> {
    if !text.starts_with("[\"") {
        return None;
    }
    serde_json::from_str(text).ok()
}
