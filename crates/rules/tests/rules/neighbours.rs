//! Gaps, doubles and stray dates in serials.

use std::collections::BTreeSet;

use catchword_rules::neighbours::{Gap, Issue, Numbering};
use proptest::prelude::*;

use crate::outcomes::assert_none;
use crate::setup::findings;
use crate::strategies::config;

/// Each title is one issue's, and a year after `@` its date. The first is the one that is checked.
fn said_of(titles: &[&str]) -> Vec<String> {
    let mut records = Vec::new();
    for title in titles {
        let (title, year) = title.split_once(" @").unwrap_or((title, "1950"));
        records.push(format!(
            "title.officialtitle = Bee, {title}\ntitle.serialtitle = Bee\ndate.creation = {year}"
        ));
    }
    let found = findings("untl", &records.join("\n---\n")).into_iter();
    found
        .filter(|finding| catchword_rules::rule::ACROSS_RECORDS.contains(&finding.rule))
        .map(|finding| finding.message)
        .collect()
}

#[test]
fn numbers_in_titles_are_compared_as_serials_count() {
    #[rustfmt::skip]
    let table: &[(&[&str], Option<&str>)] = &[
        (&["Volume 2, Number 5", "Volume 2, Number 2"], Some("has issues 3 to 4,")),
        (&["Vol. 3, No. 2, Ed. 1", "Vol. 2, No. 52, Ed. 1"], Some("has issue 1,")),
        (&["Volume 3, Number 15", "Volume 2, Number 12"], Some("has issues 13 to 14,")),
        (&["Volume 5, Number 1", "Volume 2, Number 4"], Some("has volumes 3 to 4,")),
        (&["Number 7", "Number 5"], Some("has issue 6,")),
        (&["Volume 2, Number 4", "Volume 2, Numbers 3 and 4"], Some("has the same numbers")),
        (&["Volume 2, Number 3 @1905", "Volume 2, Number 2", "Volume 2, Number 4 @1951"], Some("from 1950 to 1951")),
        (&["Volume 3, Number 13", "Volume 2, Number 12"], None),
        (&["Volume 2, Number 5", "Volume 2, Number 3-4"], None),
        (&["Volume 3, Number 2", "Volume 2"], None),
        (&["Vol. 2, No. 5, Ed. 2", "Vol. 2, No. 5, Ed. 1"], None),
        (&["Volume 2, Number 5, Supplement", "Volume 2, Number 5"], None),
        (&["Volume 2, Number 5A", "Volume 2, Number 5"], None),
        (&["Volume 2, Number 3 @1952", "Volume 2, Number 2", "Volume 2, Number 4"], None),
        (&["Volume 2, Number 3 @19XX", "Volume 2, Number 2", "Volume 2, Number 4"], None),
    ];
    let mut wrong = Vec::new();
    for &(titles, wanted) in table {
        let said = said_of(titles);
        let is_right = match wanted {
            Some(words) => said.len() == 1 && said[0].contains(words),
            None => said.is_empty(),
        };
        if !is_right {
            wrong.push(format!("{titles:?}: {said:?}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn articles_from_one_issue_are_no_doubles() {
    let article = "title.serialtitle = Bee\ncitation.volume = 2\nresourceType = text_article";
    let found = findings("untl", &format!("{article}\n---\n{article}"));
    assert!(found.iter().all(|finding| finding.rule != "issue-repeated"));
}

fn issue(number: u32) -> Issue {
    let numbering = Numbering {
        volume: 1,
        first_issue: number,
        last_issue: number,
        edition: 1,
    };
    Issue {
        numbering,
        ..Issue::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_gaps_are_just_the_numbers_that_are_not_held(
        held in prop::collection::btree_set(1..40_u32, 1..20)
    ) {
        let issues: Vec<Issue> = held.iter().copied().map(issue).collect();
        let mut reported = Vec::new();
        for own in &issues {
            if let Some(Gap::Issues(missing)) = own.numbering.gap_among(&issues) {
                reported.extend(missing);
            }
        }
        let all: BTreeSet<u32> = (*held.first().unwrap()..*held.last().unwrap()).collect();
        prop_assert_eq!(reported, Vec::from_iter(all.difference(&held).copied()));
    }
}
