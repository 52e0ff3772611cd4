//! Rare words that are one slip from a common one.

use catchword_rules::spelling::WordCounts;
use proptest::prelude::*;

use crate::strategies::{any_text, config};

/// Each suspect as `word>likely`, on a site that has `usual` often and `rare` once.
fn suspects(usual: &str, rare: &str) -> Vec<String> {
    let mut counts = WordCounts::default();
    counts.add_text(usual, 30);
    counts.add_text(rare, 1);
    let suspects = counts.suspects().into_iter();
    suspects
        .map(|suspect| format!("{}>{}", suspect.word, suspect.likely))
        .collect()
}

#[test]
fn each_kind_of_slip_is_found() {
    for slip in ["phtoograph", "photgraph", "photoggraph", "photogreph"] {
        assert_eq!(suspects("Photograph", slip), [format!("{slip}>photograph")]);
    }
}

#[test]
fn a_very_common_word_counts_though_the_site_lacks_it() {
    assert_eq!(suspects("", "the goverment"), ["goverment>government"]);
}

#[test]
fn right_words_names_and_other_languages_are_not_suspects() {
    assert!(
        suspects(
            "house Smith Kreneck 19011",
            "horse Smyth Kreneck's Krenecks 19012"
        )
        .is_empty()
    );
    assert!(suspects("theater", "el theatro de la ciudad y la goverment").is_empty());
}

#[test]
fn what_may_be_another_name_comes_last() {
    let found = suspects("Yarborough building", "Yarbrough biulding");
    assert_eq!(found, ["biulding>building", "yarbrough>yarborough"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, ..config() })]

    #[test]
    fn a_suspect_is_one_edit_from_its_word(text in any_text(), words in "([abe]{5,7} ){40}") {
        let mut counts = WordCounts::default();
        counts.add_text(&words[..100], 9);
        counts.add_text(&format!("{text} {words}"), 1);
        for suspect in counts.suspects() {
            prop_assert_eq!(strsim::osa_distance(&suspect.word, &suspect.likely), 1);
        }
    }
}
