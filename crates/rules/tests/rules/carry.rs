//! Carrying edits over from a lossy copy.

use catchword_rules::carry::{carry_over, distance};
use catchword_rules::{Entry, Fields};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::strategies::config;

/// Four outlines: a record, what a format made of it, that copy after an edit, and the record
/// that should come of it.
struct RoundTrip<'a> {
    record: &'a str,
    copy: &'a str,
    edited: &'a str,
    wanted: &'a str,
}

#[track_caller]
fn assert_carried(trip: RoundTrip) {
    let record = Fields::from_outline(trip.record);
    let copy = Fields::from_outline(trip.copy);
    let edited = Fields::from_outline(trip.edited);
    assert_eq!(
        carry_over(&record, &copy, &edited),
        Fields::from_outline(trip.wanted)
    );
}

#[test]
fn edits_to_meta_are_ignored() {
    assert_carried(RoundTrip {
        record: "title = Map\nmeta.hidden = True",
        copy: "title = Map\nmeta.hidden = True",
        edited: "title = Map\nmeta.hidden = False",
        wanted: "title = Map\nmeta.hidden = True",
    });
}

#[test]
fn an_entry_that_the_format_made_up_comes_in_only_once_it_is_edited() {
    assert_carried(RoundTrip {
        record: "title = Map",
        copy: "title = Map\nidentifier.ark = cw1",
        edited: "title = Map\nidentifier.ark = cw1\nidentifier.oclc = 123",
        wanted: "title = Map\nidentifier.oclc = 123",
    });
    assert_carried(RoundTrip {
        record: "title = Map",
        copy: "title = Map\nidentifier.ark = cw1",
        edited: "title = Map\nidentifier.ark = cw2",
        wanted: "title = Map\nidentifier.ark = cw2",
    });
}

#[test]
fn reordered_entries_keep_their_qualifiers_and_go_around_those_left_out() {
    assert_carried(RoundTrip {
        record: "note.a = One\nnote.private = Secret\nnote.b = Two",
        copy: "note = One\nnote = Two",
        edited: "note = Two\nnote = One",
        wanted: "note.b = Two\nnote.private = Secret\nnote.a = One",
    });
}

#[test]
fn an_entry_is_known_again_when_the_format_added_to_its_text_or_cut_it() {
    for copy in ["identifier = oclc: 123", "identifier = 12"] {
        assert_carried(RoundTrip {
            record: "title = 1\nidentifier.local = Box 9\nidentifier.oclc = 123",
            copy,
            edited: "identifier = 456",
            wanted: "title = 1\nidentifier.local = Box 9\nidentifier.oclc = 456",
        });
    }
}

#[test]
fn two_copies_are_never_traced_to_one_entry() {
    assert_carried(RoundTrip {
        record: "subject.a = cows\nsubject.b = hay",
        copy: "subject = cows, cattle\nsubject = cows, hay",
        edited: "subject = cows, cattle",
        wanted: "subject.a = cows",
    });
}

#[test]
fn a_name_edited_as_plain_text_keeps_its_other_parts() {
    assert_carried(RoundTrip {
        record: "creator.aut = | info: Poet | name: Doe, Jo | type: per",
        copy: "creator = Doe, Jo",
        edited: "creator = Doe, Joan",
        wanted: "creator.aut = | info: Poet | name: Doe, Joan | type: per",
    });
}

#[test]
fn only_the_parts_that_were_edited_change() {
    assert_carried(RoundTrip {
        record: "publisher = | name: Ullman | location: Waco | info: Printer",
        copy: "publisher = | name: Ullman | location: Waco (Tex.)",
        edited: "publisher = | name: Ullman & Son | location: Waco (Tex.)",
        wanted: "publisher = | name: Ullman & Son | location: Waco | info: Printer",
    });
    assert_carried(RoundTrip {
        record: "publisher = | name: Ullman | location: Waco | info: Printer",
        copy: "publisher = | name: Ullman | location: Waco",
        edited: "publisher = | name: Ullman",
        wanted: "publisher = | name: Ullman | info: Printer",
    });
}

#[test]
fn a_copy_that_comes_back_without_parts_changes_only_the_name() {
    assert_carried(RoundTrip {
        record: "creator.aut = | name: Doe, Jo | type: per",
        copy: "creator = | name: Doe, Jo",
        edited: "creator = Doe, Joan",
        wanted: "creator.aut = | name: Doe, Joan | type: per",
    });
}

#[test]
fn a_new_language_tag_is_carried() {
    let record = Fields::from_outline("title.officialtitle = Mapa");
    let copy = Fields::from_outline("title = Mapa");
    let mut edited = Fields::default();
    edited.push(
        "title",
        Entry {
            lang: Some("es".to_owned()),
            ..Entry::new(None, "Mapa")
        },
    );

    let carried = carry_over(&record, &copy, &edited);
    let title = &carried.get("title")[0];
    assert_eq!(title.lang.as_deref(), Some("es"));
    assert_eq!(title.qualifier(), Some("officialtitle"));
}

#[test]
fn in_a_field_of_very_many_entries_a_changed_text_is_not_traced() {
    for (entries, is_traced) in [(500, true), (501, false)] {
        let record = Fields::from_outline(&"subject.KWD = cows\n".repeat(entries));
        let copy = Fields::from_outline(&"subject = kwd: cows\n".repeat(entries));
        let carried = carry_over(&record, &copy, &Fields::default());
        assert_eq!(carried.is_empty(), is_traced, "{entries} entries");
    }
}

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
        let field = if field == "contributor" {
            "creator"
        } else {
            field
        };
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

proptest! {
    #![proptest_config(config())]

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
}
