//! Finding and sorting.

use catchword_store::search::{Paging, Query, Sort};
use catchword_store::testing::TestSite;

use crate::{export, titles};

#[tokio::test]
async fn words_phrases_exclusions_prefixes_and_identifiers() {
    let site = TestSite::new().await;
    let cafe = site
        .draft("title.officialtitle = Café on Elm Street\nidentifier.LOCAL-CONT-NO = LIB_76-085")
        .await;
    site.draft("title.officialtitle = Street Map of Elm Grove\nsubject.KWD = cafe society").await;
    let (first, second) = (&["Café on Elm Street"][..], &["Street Map of Elm Grove"][..]);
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
        assert_eq!(titles(&site, &format!("{query}&sort=title")).await, wanted, "{query}");
    }
}

#[tokio::test]
async fn a_bad_date_spoils_no_sort_and_no_range() {
    let site = TestSite::new().await;
    for date in ["1914/1918", "undated", "../1900"] {
        site.draft(&format!("title.officialtitle = {date}\ndate.creation = {date}")).await;
    }
    assert_eq!(titles(&site, "sort=date").await, ["../1900", "1914/1918", "undated"]);
    assert_eq!(titles(&site, "sort=-date").await, ["1914/1918", "../1900", "undated"]);
    assert_eq!(titles(&site, "from=1916&to=1916").await, ["1914/1918"]);
    assert_eq!(titles(&site, "to=185X").await, ["../1900"]);
    assert!(String::from_utf8(export(&site.store, "mods").await).unwrap().contains("undated"));
}

#[tokio::test]
async fn paging_meets_every_record_once_in_every_order() {
    let site = TestSite::new().await;
    for number in 0..7 {
        site.draft(&format!("title.officialtitle = Map {}", number % 3)).await;
    }
    let catalog = site.catalog().await;
    for (sort, _) in Sort::ALL {
        let query = Query::default().and("sort", sort);
        let page = async |size, after: Option<&str>| {
            site.store
                .search(&site.admin, &catalog, &query, Paging { size, after, before: None })
                .await
                .unwrap()
        };
        let (mut ids, mut after) = (Vec::new(), None);
        while ids.is_empty() || after.is_some() {
            let found = page(3, after.as_deref()).await;
            ids.extend(found.hits.iter().map(|hit| hit.id));
            after = found.next;
        }
        assert!(page(10, None).await.hits.iter().map(|hit| hit.id).eq(ids), "{sort}");
    }
}
