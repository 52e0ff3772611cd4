//! The parsers of single values: dates, geocodes and ARKs.

use std::sync::LazyLock;

use catchword_rules::date::{Date, Reading, read_typed, search_span};
use catchword_rules::{Checker, Entry, Fields, Profile, Vocabularies, ark};

/// Whatever is offered for a typed date is EDTF, and no date ends before it starts.
pub fn date(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    search_span(&text);

    let offers = match read_typed(&text) {
        Some(Reading::Certain(edtf) | Reading::Likely(edtf)) => vec![edtf],
        Some(Reading::Ambiguous(month_first, day_first)) => vec![month_first, day_first],
        Some(Reading::Undated) | None => Vec::new(),
    };
    let mut dates = Vec::new();
    dates.extend(Date::parse(&text));
    for offer in offers {
        match Date::parse(&offer) {
            Ok(date) => dates.push(date),
            Err(fault) => panic!("{offer:?} is offered for {text:?}, but is {fault:?}"),
        }
    }

    for date in &dates {
        assert!(
            !date.in_words().is_empty(),
            "{text:?} has no reading in words"
        );
        if let (Some(earliest), Some(latest)) = (date.earliest(), date.latest()) {
            assert!(
                earliest <= latest,
                "{text:?} runs from {earliest:?} back to {latest:?}"
            );
        }
    }
    !dates.is_empty()
}

/// The geocode parser is private, so it is reached through a profile that has only its rule.
static GEOCODE_ONLY: LazyLock<Profile> = LazyLock::new(|| {
    let mut profile = Profile::clone(Profile::untl());
    profile.rules.retain(|(rule, _)| rule.name == "geocode");
    profile
});

/// The fix for a typed point or box is one that the rule then accepts.
pub fn geocode(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let checker = Checker::new(&GEOCODE_ONLY, Vocabularies::shipped());
    let mut is_understood = false;
    for qualifier in ["placePoint", "placeBox"] {
        let mut fields = Fields::default();
        fields.push("coverage", Entry::new(Some(qualifier), text.as_ref()));
        match checker.check(&fields).first() {
            None => is_understood = true,
            Some(finding) if finding.fix.is_some() => {
                finding.apply(&mut fields);
                let remaining = checker.check(&fields);
                assert!(
                    remaining.is_empty(),
                    "the fix for {text:?} leaves {remaining:?}"
                );
                is_understood = true;
            }
            Some(_) => {}
        }
    }
    is_understood
}

/// An ARK that is found is found the same in its own stretch of text and in its standard form.
pub fn ark(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let mut is_understood = false;
    for (place, found) in ark::find(&text) {
        assert!(ark::naan(&found).is_some(), "{found} has no NAAN");
        for spelling in [&text[place], &found] {
            let again: Vec<_> = ark::find(spelling).collect();
            assert_eq!(again, [(0..spelling.len(), found.clone())]);
        }
        is_understood = true;
    }
    is_understood
}
