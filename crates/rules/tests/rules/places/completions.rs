//! Completing a place while it is typed.

use catchword_rules::place::{completions, publisher_completions};

use super::finding;
use crate::outcomes::assert_none;

#[test]
fn the_likeliest_place_comes_first() {
    let table = [
        ("fra", "France"),
        ("United States - ", "United States - Alabama"),
        ("burma", "Myanmar"),
        ("tex", "United States - Texas"),
        (
            "ft. wor",
            "United States - Texas - Tarrant County - Fort Worth",
        ),
        (
            "Decatur, Te",
            "United States - Texas - Wise County - Decatur",
        ),
        (
            "texas - decat",
            "United States - Texas - Wise County - Decatur",
        ),
        (
            "United States - Texas - Travis County - ",
            "United States - Texas - Travis County - Austin",
        ),
        (
            "st louis mo",
            "United States - Missouri - St. Louis Independent City - St. Louis",
        ),
        ("quebec", "Canada - Québec Province"),
    ];
    for (typed, best) in table {
        assert_eq!(completions(typed, 1), [best], "{typed}");
    }
    assert!(completions("wise", 3).contains(&"United States - Texas - Wise County".to_owned()));
    assert!(completions(" - ", 3).is_empty());
}

#[test]
fn a_hierarchy_is_completed_a_level_at_a_time() {
    let found = completions("United States - Texas - W", 10);
    assert_eq!(found.len(), 10);
    for place in found {
        assert!(place.starts_with("United States - Texas - W") && place.ends_with(" County"));
    }
}

#[test]
fn what_is_offered_passes_the_rules() {
    let mut wrong = Vec::new();
    for letter in 'a'..='z' {
        for place in completions(&letter.to_string(), 80) {
            wrong.extend(finding(&place).map(|found| format!("{place}: {}", found.message)));
        }
    }
    assert_none(wrong);
}

#[test]
fn a_place_of_publication_is_a_city_and_its_state_or_country() {
    assert_eq!(publisher_completions("decatur tx", 5), ["Decatur, Texas"]);
    assert_eq!(publisher_completions("lond", 1), ["London, England"]);
    assert_eq!(
        publisher_completions("new york, n", 1),
        ["New York, New York"]
    );
}
