//! Merging records and terms, and carrying edits over from a lossy copy.

use catchword_rules::carry::{carry_over, distance};
use catchword_rules::merge::{merge, merge_terms};
use catchword_rules::{Entry, Fields, Term};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::strategies::config;

/// Entries whose texts are all different, and none part of another.
fn any_record() -> impl Strategy<Value = Fields> {
    let field = select(&["title", "subject", "contributor", "note"][..]);
    let qualifier = select(&[None, Some("a"), Some("b")][..]);
    prop::collection::vec((field, qualifier), 1..12).prop_map(|entries| {
        let mut fields = Fields::default();
        for (number, (field, qualifier)) in entries.into_iter().enumerate() {
            fields.push(field, Entry::new(qualifier, format!("<{number}>")));
        }
        fields
    })
}

/// As a poor format would give it back: no notes, no qualifiers, and contributors as creators.
fn lossy_copy(record: &Fields) -> Fields {
    let mut copy = Fields::default();
    for (field, entry) in record.entries().filter(|(field, _)| *field != "note") {
        let field = if field == "contributor" { "creator" } else { field };
        copy.push(field, Entry::new(None, entry.text()));
    }
    copy
}

/// With the entry that has the text `old` given the text `new`, or removed if that is empty.
fn with_text(fields: &Fields, old: &str, new: &str) -> Fields {
    let mut changed = fields.clone();
    for entry in changed.iter_mut().flat_map(|(_, entries)| entries) {
        if entry.text() == old {
            entry.content.set(None, new);
        }
    }
    changed.tidy();
    changed
}

/// From so few fields and texts that two such records often agree.
fn any_small_record() -> impl Strategy<Value = Fields> {
    let line = (select(vec!["a", "b", "c"]), 0..2);
    let line = line.prop_map(|(field, text)| format!("{field} = {text}\n"));
    prop::collection::vec(line, 0..4).prop_map(|lines| Fields::from_outline(&lines.concat()))
}

fn any_letter() -> impl Strategy<Value = String> {
    select(&["a", "b", "c"][..]).prop_map(str::to_owned)
}

fn any_term() -> impl Strategy<Value = Term> {
    let former_labels = prop::collection::btree_set(any_letter(), 0..3);
    (any_letter(), any_letter(), former_labels).prop_map(|(label, uri, former)| Term {
        uri,
        former_labels: Vec::from_iter(former),
        ..Term::new("code", label)
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_merge_keeps_every_change_or_names_a_clash(
        [base, mine, theirs] in [(); 3].map(|()| any_small_record())
    ) {
        let merged = merge(&base, &mine, &theirs);
        for field in ["a", "b", "c"] {
            let [base, mine, theirs, result] =
                [&base, &mine, &theirs, &merged.fields].map(|fields| fields.get(field));
            let is_clash = mine != base && theirs != base && mine != theirs;
            prop_assert_eq!(merged.clashes.contains(field), is_clash);
            prop_assert_eq!(result, if mine == base { theirs } else { mine });
        }
    }

    #[test]
    fn an_edit_to_a_lossy_copy_is_the_same_edit_to_the_record(
        record in any_record(),
        chosen in any::<Index>(),
        new in select(&["", "changed"][..]),
    ) {
        let copy = lossy_copy(&record);
        prop_assert_eq!(&carry_over(&record, &copy, &copy), &record);
        let texts: Vec<&str> = copy.entries().map(|(_, entry)| entry.text()).collect();
        prop_assume!(!texts.is_empty());
        let old = chosen.get(&texts);
        let edited = with_text(&copy, old, new);
        prop_assert_eq!(distance(&copy, &edited), if new.is_empty() { 1 } else { 2 });
        prop_assert_eq!(carry_over(&record, &copy, &edited), with_text(&record, old, new));
    }

    #[test]
    fn edits_to_a_whole_copy_are_taken_as_they_are(record in any_record(), edited in any_record()) {
        prop_assert_eq!(carry_over(&record, &record, &edited), edited);
    }

    #[test]
    fn a_term_keeps_every_change_that_does_not_clash(
        base in any_term(),
        mine in any_term(),
        theirs in any_term(),
    ) {
        let merged = merge_terms(&base, &mine, &theirs);
        let all_differ =
            mine.label != base.label && theirs.label != base.label && mine.label != theirs.label;
        prop_assert_eq!(merged.clashes.contains(&"label"), all_differ);
        let changer = if theirs.label == base.label { &mine } else { &theirs };
        prop_assert_eq!(&merged.term.label, &changer.label);
        for label in ["a", "b", "c"].map(str::to_owned) {
            let [was, in_mine, in_theirs] =
                [&base, &mine, &theirs].map(|term| term.former_labels.contains(&label));
            let is_wanted = if was { in_mine && in_theirs } else { in_mine || in_theirs };
            prop_assert_eq!(merged.term.former_labels.contains(&label), is_wanted);
        }
    }
}
