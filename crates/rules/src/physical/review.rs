//! Going through a whole description, noting its faults and mending them together.

use super::designation::mend_designation;
use super::details::mend_details;
use super::duration::mend_durations;
use super::extent::{check_complete, is_extent, mend_counts, mend_plural};
use super::fault::{Fault, Faults, Topic};
use super::item::{Item, written};
use super::kind::{Kind, Name};
use super::layout::{is_balanced, parse};
use super::size::{mend_picture_size, mend_size};
use crate::placeholder::has_placeholder;

/// No real description comes near this many bytes, and the limit bounds the work on one.
const LONGEST: usize = 1000;

const PATTERN: &str = "Follow the pattern “extent : details ; dimensions + accompanying (details)”, \
    with a space on both sides of each : ; and +.";

const NO_EXTENT: &str =
    "Start with the extent: the number of pages or of items, as in “30 p.” or “1 photograph”.";

/// What is wrong with a description, and what it should be.
#[derive(Debug)]
pub(crate) struct Review {
    pub faults: Vec<Fault>,
    /// With all mended but the size of a picture, since a site may well keep those in inches.
    mended: String,
    wholly_mended: String,
}

impl Review {
    /// The text to offer for faults of this topic. It mends those of other topics too.
    pub(crate) fn suggestion(&self, topic: Topic) -> &str {
        if topic == Topic::PhotographSize {
            &self.wholly_mended
        } else {
            &self.mended
        }
    }

    fn unreadable(message: &str) -> Self {
        let mut faults = Faults::default();
        faults.left(Topic::Form, message);
        Self {
            faults: faults.0,
            mended: String::new(),
            wholly_mended: String::new(),
        }
    }
}

/// `None` if nothing is wrong, or if it cannot be judged yet. The resource type is a code, or empty.
pub(crate) fn review(text: &str, resource_type: &str) -> Option<Review> {
    if is_common_and_right(text) || has_earlier_fault(text) {
        return None;
    }
    let review = review_closely(text, resource_type);
    if review.faults.is_empty() {
        return None;
    }
    Some(review)
}

/// Most descriptions have one of a few forms, which one scan can pass without parsing.
fn is_common_and_right(text: &str) -> bool {
    let common = pattern!(
        r"(?x-u)^(?:
          (?:[ivx]+,\ )? (?:[1-9][0-9]*|\[[1-9][0-9]*\])\ p\.
            (?:\ :\ (?:col\.\ )?ill\.(?:\ \(some\ col\.\))?(?:,\ maps)?(?:,\ ports\.)?)?
            (?:\ ;\ [1-9][0-9]?(?:\ x\ [1-9][0-9]?)?\ cm\.)?
        | 1\ (?:photograph|postcard|poster|map) (?:\ :\ (?:negative,\ )?(?:b&w|col\.))?
            (?:\ ;\ [1-9][0-9]{0,2}\ x\ [1-9][0-9]{0,2}\ cm\.)?
        | 1\ photograph\ :\ (?:negative,\ |positive,\ )?(?:b&w|col\.)
            \ ;\ (?:35\ mm|(?:4\ x\ [56]|[56]\ x\ 4|5\ x\ 7|7\ x\ 5|8\ x\ 10|10\ x\ 8)\ in)\.
        | 1\ photograph\ :\ digital,\ col\.(?:\ ;\ [1-9][0-9]{2,3}\ x\ [1-9][0-9]{2,3}\ px\.)?
        | (?:1\ video\ recording|(?:[2-9]|[1-9][0-9])\ video\ recordings)
            \ \((?:[1-9]\ hr\.,\ )?(?:[1-9]|[1-5][0-9])\ min\.(?:,\ (?:[1-9]|[1-5][0-9])\ sec\.)?\)
            \ :\ sd\.,\ col\.\ ;\ digital
        )$"
    );
    common.is_match(text)
}

/// Template text, an entity such as `b&amp;w` and a content description have rules of their own.
fn has_earlier_fault(text: &str) -> bool {
    pattern!(r"&#?[A-Za-z0-9]{2,};|#\]? (?:p|cm|in|min|sec)\.").is_match(text)
        || has_placeholder(text)
        || reads_as_prose(text)
}

fn review_closely(text: &str, resource_type: &str) -> Review {
    if text.len() > LONGEST {
        return Review::unreadable(PATTERN);
    }
    if !is_balanced(text) {
        return Review::unreadable("Close each parenthesis and bracket that is opened.");
    }
    // Doubled spaces have a rule of their own.
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut faults = Faults::default();
    let mut items = parse(&text);
    if written(&items) != text {
        faults.mended(Topic::Form, PATTERN);
    }
    let mut names = Vec::new();
    for (index, item) in items.iter_mut().enumerate() {
        let is_main = index == 0;
        mend_counts(&mut item.extent, &mut faults);
        if !is_extent(&item.extent) {
            if is_main {
                return Review::unreadable(NO_EXTENT);
            }
            let message = "After “+”, give the number and kind of items, as in “+ 1 envelope”.";
            faults.left(Topic::Form, message);
        }
        // The resource type is that of the main item.
        let resource_type = if is_main { resource_type } else { "" };
        if is_main {
            mend_designation(item, resource_type, &mut faults);
        }
        let name = Name::of(item, resource_type);
        mend_item(item, &name, &mut faults);
        if is_main {
            check_complete(item, &name, &mut faults);
        }
        names.push(name);
    }
    let mended = written(&items);
    for (item, name) in items.iter_mut().zip(&names) {
        mend_picture_size(item, name, &mut faults);
    }
    Review {
        faults: faults.0,
        mended,
        wholly_mended: written(&items),
    }
}

fn mend_item(item: &mut Item, name: &Name, faults: &mut Faults) {
    if matches!(name.kind, Kind::Sound | Kind::Video | Kind::Carrier) || name.noun.contains(':') {
        mend_durations(&mut item.extent, faults);
    }
    mend_plural(&mut item.extent, faults);
    mend_details(item, name, faults);
    mend_size(item, name, faults);
}

/// Whether a text is plainly a physical description, and says nothing of the content.
pub(crate) fn reads_as_physical(text: &str) -> bool {
    let physical = pattern!(
        r"(?x)^(?:
          (?:[ivxl]+,\ )? \[?[0-9]+\]?\ (?:p\.|pages\.?|leaves) (?:$|\ ?[:;]\ .{0,80}$)
        | [0-9]+(?:\ [a-z]+){1,3} (?:\ \([^)]{1,40}\))?
            (?: \ ?:\ (?:[a-z]+\.?,\ )?(?:b&w|col\.|ill\.|digital)
              | (?:\ ?:\ [^;]{1,40})? \ ?;\ (?:digital|[0-9][0-9x./\ ]*(?:cm|mm|in|px)\.?) )
            (?:$|[,\ ][^A-Z]{0,60}$)
        )"
    );
    physical.is_match(text)
}

/// Whether a text is plainly a sentence about the content, with no count or size.
pub(crate) fn reads_as_prose(text: &str) -> bool {
    let sentence = pattern!(
        r"^[A-Z][a-z]*(?: [a-z]+){0,3} (?:of|from|to|for|about|showing|depicting) [^ ]+ [^ ]+ "
    );
    let physical = pattern!(r"[0-9] ?(?:x ?[0-9]|p\.|pages|leaves|cm|mm|in\.|inch|min)| [:;] ");
    sentence.is_match(text) && !physical.is_match(text)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const NEARLY_COMMON: &str = "(\
        (iv, )?[0-9]{1,3} p\\.( : (col\\. )?ill\\.(, maps)?)?( ; [0-9]{1,2}( x [1-9])? cm\\.)?\
        |1 (photograph|postcard|map)( : (negative, |digital, )?(b&w|col\\.))?\
            ( ; (35 mm|[4-8] x ([4-8]|10) (in|cm)|[0-9]{3} x [0-9]{3} px)\\.)?\
        |[12] video recordings? \\(([0-2] hr\\., )?[0-9]{1,2} min\\.\\) : sd\\., col\\. ; digital)";

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_shortcut_passes_only_what_the_parser_would(
            text in NEARLY_COMMON,
            resource_type in "(|sound|video|image_photo|text_book)",
        ) {
            let faults = review_closely(&text, &resource_type).faults;
            prop_assert!(!is_common_and_right(&text) || faults.is_empty(), "{:?}", faults);
        }
    }
}
