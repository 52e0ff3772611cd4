//! Merging records and terms.

use catchword_rules::merge::{merge, merge_terms};
use catchword_rules::{Fields, Term};
use proptest::prelude::*;
use proptest::sample::select;

use crate::strategies::config;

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

#[test]
fn meta_is_always_theirs_and_never_clashes() {
    let base = Fields::from_outline("meta.metadataModifier = ann");
    let mine = Fields::from_outline("meta.metadataModifier = bob");
    let theirs = Fields::from_outline("meta.metadataModifier = cy");
    let merged = merge(&base, &mine, &theirs);
    assert_eq!(merged.fields, theirs);
    assert!(merged.clashes.is_empty());
}

#[test]
fn an_item_that_both_added_to_a_list_is_there_once() {
    let base = Term::new("maps", "Maps");
    let changed = Term {
        former_labels: vec!["Charts".to_owned()],
        ..base.clone()
    };
    assert_eq!(merge_terms(&base, &changed, &changed).term, changed);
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
