//! Every count equals a recount, whatever has happened.

use std::collections::BTreeMap;

use catchword_rules::operation::Place;
use catchword_store::quality::Survey;
use catchword_store::search::{Paging, Query};
use catchword_store::testing::TestSite;
use catchword_store::{Actor, Record, Role};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::{apply, assert_sound, import, preview, replace, texts, undo};

const COLLECTIONS: [&str; 2] = ["MAPS", "PHOTOS"];
const WORDS: [&str; 4] = ["roads", "creeks", "farms", "the mills"];
const DATES: [&str; 3] = ["1900", "someday", "19XX"];

async fn all_records(site: &TestSite) -> Vec<Record> {
    let hits = site
        .store
        .find(
            &site.admin,
            &*site.catalog().await,
            &Query::default(),
            Paging::first(1000),
        )
        .await
        .unwrap();
    site.store
        .records(
            &site.admin,
            &hits.iter().map(|hit| hit.id).collect::<Vec<_>>(),
        )
        .await
        .unwrap()
}

fn counted(mut values: Vec<String>, into: &mut BTreeMap<String, i64>) {
    values.sort();
    values.dedup();
    values
        .into_iter()
        .for_each(|value| *into.entry(value).or_default() += 1);
}

async fn recount(site: &TestSite, actor: &Actor, word: Option<&str>) {
    let catalog = site.catalog().await;
    let mut records = all_records(site).await;
    records
        .retain(|record| actor.limits.is_none() || texts(record, "collection").contains(&"MAPS"));
    records.retain(|record| word.is_none_or(|word| texts(record, "subject").contains(&word)));
    let mut facets = BTreeMap::new();
    let mut subjects = BTreeMap::new();
    for (record, findings) in records
        .iter()
        .zip(site.store.findings(&catalog, &records).await.unwrap())
    {
        let collections = texts(record, "collection")
            .into_iter()
            .map(|code| format!("collection:{code}"));
        let rules = findings
            .iter()
            .map(|finding| format!("{}:{}", finding.severity.code(), finding.rule));
        counted(
            collections
                .chain(rules)
                .chain([format!("status:{}", record.status.code())])
                .collect(),
            &mut facets,
        );
        counted(
            texts(record, "subject")
                .into_iter()
                .map(str::to_owned)
                .collect(),
            &mut subjects,
        );
    }

    let query = Query::default()
        .and("q", word.unwrap_or_default())
        .and("in", "subject");
    let (total, counts) = site.store.count(actor, &catalog, &query).await.unwrap();
    let kinds = counts
        .iter()
        .filter(|(kind, _)| ["collection", "status", "error", "warning"].contains(&kind.as_str()));
    let reported = kinds.flat_map(|(kind, values)| {
        values
            .iter()
            .map(move |(value, records)| (format!("{kind}:{value}"), *records))
    });
    assert_eq!(
        (total as usize, reported.collect()),
        (records.len(), facets)
    );

    let place = &Place {
        field: "subject".to_owned(),
        ..Place::default()
    };
    let values = site
        .store
        .values(
            Survey {
                actor,
                catalog: &catalog,
                query: &query,
                place,
            },
            "",
        )
        .await
        .unwrap();
    assert_eq!(
        values
            .into_iter()
            .map(|own| (own.value, own.records))
            .collect::<BTreeMap<_, _>>(),
        subjects
    );
}

#[tokio::test]
async fn counts_are_exact_after_random_saves_imports_batches_and_undos() {
    for seed in 0..3 {
        let site = TestSite::new().await;
        let mut random = StdRng::seed_from_u64(seed);
        let mut jobs = Vec::new();
        let limited = site.account("maps", Role::Supervisor, &["MAPS"]).await;
        site.draft("").await;
        for _ in 0..30 {
            let [collection, other, word, new_word, date] =
                [&COLLECTIONS[..], &COLLECTIONS, &WORDS, &WORDS, &DATES]
                    .map(|choices| *choices.choose(&mut random).unwrap());
            let outline = format!(
                "collection = {collection}\nsubject.KWD = {word}\nsubject.KWD = {new_word}"
            );
            match random.random_range(0..6) {
                0 => drop(site.published(&outline).await),
                1 => {
                    let record = all_records(&site)
                        .await
                        .choose(&mut random)
                        .unwrap()
                        .clone();
                    let saved = site
                        .edit(
                            &site.admin,
                            &record,
                            &format!("{outline}\ndate.creation = {date}"),
                        )
                        .await;
                    assert!(saved.is_ok() || record.is_public());
                }
                2 => {
                    let sheet = format!(
                        "title,collection,subject.KWD,date\nA,{collection}||{other},{word},{date}\nB,{other},{new_word},\n"
                    );
                    jobs.push(import(&site, &site.admin, sheet).await.0);
                }
                3 => jobs.push(
                    apply(
                        &site,
                        &preview(&site, &limited, "", replace("subject", word, new_word)).await,
                    )
                    .await
                    .id,
                ),
                4 => jobs.push(
                    apply(
                        &site,
                        &preview(
                            &site,
                            &site.admin,
                            &format!("q={word}"),
                            replace("collection", collection, other),
                        )
                        .await,
                    )
                    .await
                    .id,
                ),
                _ if jobs.is_empty() => {}
                _ => drop(undo(&site, jobs.swap_remove(random.random_range(0..jobs.len()))).await),
            }
            for (actor, word) in [
                (&site.admin, None),
                (&limited, None),
                (&limited, Some(word)),
            ] {
                recount(&site, actor, word).await;
            }
        }
        assert_sound(&site.store).await;
    }
}
