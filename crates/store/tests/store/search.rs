//! Finding and sorting.

use std::collections::BTreeSet;

use catchword_rules::operation::Place;
use catchword_rules::{Entry, Profile};
use catchword_store::Role;
use catchword_store::quality::Survey;
use catchword_store::search::{Paging, Query, Sort};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};
use uuid::Uuid;

use crate::{export, titles};

#[tokio::test]
async fn words_phrases_exclusions_prefixes_and_identifiers() {
    let site = TestSite::new().await;
    let cafe = site
        .draft("title.officialtitle = Café on Elm Street\nidentifier.LOCAL-CONT-NO = LIB_76-085")
        .await;
    site.draft("title.officialtitle = Street Map of Elm Grove\nsubject.KWD = cafe society")
        .await;
    let first = &["Café on Elm Street"][..];
    let second = &["Street Map of Elm Grove"][..];
    let both = &[first, second].concat()[..];
    let searches = [
        ("q=CAFE", both),
        ("q=cafe&in=title", first),
        ("q=subject:cafe", second),
        ("q=\"elm street\"", first),
        ("q=elm -grove", first),
        ("q=-\"elm street\"", second),
        ("q=gro*", second),
        ("q=LIB_76-085", first),
        (&format!("q={}", cafe.ark), first),
        ("q=';!:%26|\\", &[]),
    ];
    for (query, wanted) in searches {
        assert_eq!(
            titles(&site, &format!("{query}&sort=title")).await,
            wanted,
            "{query}"
        );
    }
}

#[tokio::test]
async fn a_bad_date_spoils_no_sort_and_no_range() {
    let site = TestSite::new().await;
    for date in ["1914/1918", "undated", "../1900"] {
        site.draft(&format!(
            "title.officialtitle = {date}\ndate.creation = {date}"
        ))
        .await;
    }
    assert_eq!(
        titles(&site, "sort=date").await,
        ["../1900", "1914/1918", "undated"]
    );
    assert_eq!(
        titles(&site, "sort=-date").await,
        ["1914/1918", "../1900", "undated"]
    );
    assert_eq!(titles(&site, "from=1916&to=1916").await, ["1914/1918"]);
    assert_eq!(titles(&site, "to=185X").await, ["../1900"]);
    assert!(
        String::from_utf8(export(&site.store, "mods").await)
            .unwrap()
            .contains("undated")
    );
}

#[tokio::test]
async fn paging_meets_every_record_once_in_every_order() {
    let site = TestSite::new().await;
    for number in 0..7 {
        site.draft(&format!("title.officialtitle = Map {}", number % 3))
            .await;
    }
    let catalog = site.catalog().await;
    for (sort, _) in Sort::ALL {
        let query = Query::default().and("sort", sort);
        let page = async |size, after: Option<&str>| {
            site.store
                .search(
                    &site.admin,
                    &catalog,
                    &query,
                    Paging {
                        size,
                        after,
                        before: None,
                    },
                )
                .await
                .unwrap()
        };
        let mut ids = Vec::new();
        let mut after = None;
        while ids.is_empty() || after.is_some() {
            let found = page(3, after.as_deref()).await;
            ids.extend(found.hits.iter().map(|hit| hit.id));
            after = found.next;
        }
        assert!(
            page(10, None).await.hits.iter().map(|hit| hit.id).eq(ids),
            "{sort}"
        );
    }
}

#[tokio::test]
async fn a_value_is_found_whole_whatever_it_holds() {
    let site = TestSite::new().await;
    let long = "long ".repeat(400) + "end";
    let values = [
        "a",
        "a\tb",
        "a\nb",
        "a\\nb",
        "a\tsubject\tb",
        "b",
        long.as_str(),
    ];
    for (number, value) in values.iter().enumerate() {
        let mut fields = TestSite::fields(&format!("title.officialtitle = {number}"));
        fields.set(
            "subject",
            vec![
                Entry::new(Some("KWD"), *value),
                Entry::new(Some("OTH"), "z"),
            ],
        );
        let create = Change::Create {
            profile: "untl".to_owned(),
            fields,
        };
        site.store
            .write(
                &site.admin,
                Origin::Form,
                Write::new(Uuid::now_v7(), create),
            )
            .await
            .unwrap();
    }
    let subjects = Query::default().and("field", "subject");
    for (number, value) in values.iter().enumerate() {
        let query = subjects.clone().and("value", value);
        assert_eq!(
            titles(&site, &query.to_string()).await,
            [number.to_string()],
            "{value}"
        );
        assert_eq!(
            titles(&site, &query.and("qualifier", "OTH").to_string()).await,
            [""; 0]
        );
    }

    let place = &Place {
        field: "subject".to_owned(),
        qualifier: Some("KWD".to_owned()),
        part: None,
    };
    let catalog = &*site.catalog().await;
    let query = &Query::default();
    let survey = Survey {
        actor: &site.admin,
        catalog,
        query,
        place,
    };
    let listed = site
        .store
        .values(survey, "")
        .await
        .unwrap()
        .into_iter()
        .map(|one| one.value);
    assert_eq!(
        BTreeSet::from_iter(listed),
        BTreeSet::from(values.map(str::to_owned))
    );
    assert_eq!(site.store.entry_counts(survey).await.unwrap(), [(1, 7)]);
}

#[tokio::test]
async fn a_collection_at_the_far_end_of_a_list_is_paged_through_whole() {
    let site = TestSite::new().await;
    for (collection, changed_at) in [("MAPS", "2001-01-01"), ("PHOTOS", "2002-01-01")] {
        let record = site.draft(&format!("collection = {collection}")).await;
        let copies = format!(
            "INSERT INTO records
             SELECT copy.* FROM records, generate_series(1, 8500) AS number, jsonb_populate_record(
                 records,
                 jsonb_build_object('id', gen_random_uuid(), 'ark', ark || number, 'words', '|',
                     'changed_at', '{changed_at}'::timestamptz + number * interval '1 second')
             ) AS copy WHERE records.id = '{id}';
             INSERT INTO facet_changes SELECT facet_set, facets, 8500 FROM records WHERE id = '{id}'",
            id = record.id
        );
        site.tamper(&copies).await.unwrap();
    }
    let catalog = site.catalog().await;
    for query in [
        "collection=MAPS&sort=-changed",
        "collection=MAPS&sort=changed",
        "sort=changed",
    ] {
        let query = Query::parse(query);
        let mut ids = BTreeSet::new();
        let mut after = None;
        let total = loop {
            let paging = Paging {
                size: 2_000,
                after: after.as_deref(),
                before: None,
            };
            let found = site
                .store
                .search(&site.admin, &catalog, &query, paging)
                .await
                .unwrap();
            assert!(found.hits.iter().all(|hit| ids.insert(hit.id)));
            after = found.next;
            if after.is_none() {
                break found.total;
            }
        };
        assert_eq!(ids.len() as i64, total, "{query}");
    }
}

#[tokio::test]
async fn a_duplicate_shares_an_identifier_or_a_title_and_date_and_may_be_seen() {
    let site = TestSite::new().await;
    let dated = "title.officialtitle = [Mill]\ndate.creation = 1900";
    let record = site.draft(&format!("{dated}\nidentifier.OCLC = 12")).await;
    site.draft("title.officialtitle = Same number\nidentifier.OCLC = 12\ncollection = PHOTOS")
        .await;
    site.draft("title.officialtitle = MILL\ndate.creation = 1900")
        .await;
    site.draft("title.officialtitle = Mill\ndate.creation = 1901\nidentifier.ISBN = 12")
        .await;

    let limited = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let namesake = "MILL: the same title and date";
    let wanted = [
        (
            &site.admin,
            vec![namesake, "Same number: the same identifier, 12"],
        ),
        (&limited, vec![namesake]),
    ];
    for (actor, wanted) in wanted {
        let found = site
            .store
            .duplicates(actor, Profile::untl(), record.id, &record.fields)
            .await;
        let said = found
            .unwrap()
            .into_iter()
            .map(|one| format!("{}: {}", one.title, one.reason));
        assert_eq!(Vec::from_iter(BTreeSet::from_iter(said)), wanted);
    }
}
