//! The store, on a real PostgreSQL.

#![allow(clippy::unwrap_used, reason = "tests")]

mod accounts;
mod batches;
mod campus;
mod counts;
mod discards;
mod files;
mod imports;
mod jobs;
mod moving_in;
mod originals;
mod records;
mod refusals;
mod reimports;
mod release_1;
mod reverts;
mod rights;
mod search;
mod templates;
mod term_undo;
mod upkeep;
mod vocabularies;

use std::io::Write as _;

use catchword_formats::Input;
use catchword_rules::Status;
use catchword_rules::operation::{Operation, Place};
use catchword_store::file::RecordFile;
use catchword_store::job::{ImportSettings, Job, Tally, Task};
use catchword_store::search::{Paging, Query};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Actor, Export, Record, Store};
use uuid::Uuid;

fn texts<'a>(record: &'a Record, field: &str) -> Vec<&'a str> {
    record
        .fields
        .get(field)
        .iter()
        .map(|entry| entry.text())
        .collect()
}

fn replace(field: &str, from: &str, to: &str) -> Operation {
    let place = Place {
        field: field.to_owned(),
        ..Place::default()
    };
    Operation::Replace {
        place,
        from: from.to_owned(),
        to: to.to_owned(),
    }
}

/// The job, once all waiting work is done.
async fn settled(site: &TestSite, id: Uuid) -> Job {
    site.settle().await;
    site.store.job(&site.admin, id).await.unwrap()
}

async fn preview(site: &TestSite, actor: &Actor, query: &str, operation: Operation) -> Job {
    let task = Task::Batch {
        query: Query::parse(query),
        operation,
        replaced: None,
    };
    settled(
        site,
        site.store
            .start_job(actor, &*site.catalog().await, "A batch", &task, false)
            .await
            .unwrap(),
    )
    .await
}

async fn apply(site: &TestSite, job: &Job) -> Job {
    site.store.apply_job(&site.admin, job.id).await.unwrap();
    settled(site, job.id).await
}

async fn undo(site: &TestSite, id: Uuid) -> Job {
    site.store.undo_job(&site.admin, id).await.unwrap();
    settled(site, id).await
}

/// Returns the job, its counts and what it had to say.
async fn import(
    site: &TestSite,
    actor: &Actor,
    content: impl AsRef<[u8]>,
) -> (Uuid, Tally, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    let store = &site.store;
    let catalog = site.catalog().await;
    let job = store.begin_import(actor, "An import").await.unwrap();
    let mut tally = Tally::default();
    let mut said = String::new();
    let inputs = vec![Input {
        path: file.path().to_owned(),
        name: "file".to_owned(),
    }];
    let options = catalog.read_options(catalog.profile("untl").unwrap());
    let outcome = store.import_files(actor, Some(job), inputs, options, |progress| {
        tally += progress.tally;
        said.extend(
            progress
                .notes
                .iter()
                .map(|note| format!("{}: {}\n", note.place, note.text)),
        );
    });
    outcome.await.unwrap();
    store.end_import(job, None).await.unwrap();
    (job, tally, said)
}

/// An import through the pages, as far as its preview.
async fn preview_upload(site: &TestSite, actor: &Actor, content: &str) -> Job {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(content.as_bytes()).unwrap();
    let upload = site.store.store_file(file, false).await.unwrap().sha256;
    let settings = ImportSettings {
        profile: "untl".to_owned(),
        ..ImportSettings::default()
    };
    let id = site
        .store
        .draft_import(actor, &upload, "file", settings.clone())
        .await
        .unwrap();
    site.store
        .preview_import(actor, id, settings)
        .await
        .unwrap();
    settled(site, id).await
}

async fn change(
    site: &TestSite,
    actor: &Actor,
    record: &Record,
    change: Change,
) -> catchword_store::Result<Record> {
    let write = Write::new(record.id, change);
    Ok(site.store.write(actor, Origin::Form, write).await?.record)
}

fn status(to: Status) -> Change {
    Change::Status { to, seen: None }
}

/// A stored file whose content is its name.
async fn file_named(site: &TestSite, name: &str) -> RecordFile {
    let mut upload = tempfile::tempfile().unwrap();
    upload.write_all(name.as_bytes()).unwrap();
    RecordFile::new(name, &site.store.store_file(upload, false).await.unwrap())
}

fn file_names(record: &Record) -> Vec<&str> {
    record.files.iter().map(|file| file.name.as_str()).collect()
}

async fn only_record(site: &TestSite) -> Record {
    let catalog = site.catalog().await;
    let everything = Query::default();
    let hits = site
        .store
        .find(&site.admin, &catalog, &everything, Paging::first(2))
        .await
        .unwrap();
    assert_eq!(hits.len(), 1);
    site.store.record(&site.admin, hits[0].id).await.unwrap()
}

async fn export(store: &Store, format: &str) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let export = Export {
        query: Query::default(),
        format: format.to_owned(),
        raw: false,
    };
    store
        .export(&Actor::system(), &export, file.reopen().unwrap(), drop)
        .await
        .unwrap();
    std::fs::read(file.path()).unwrap()
}

async fn titles(site: &TestSite, query: &str) -> Vec<String> {
    let found = site
        .store
        .search(
            &site.admin,
            &*site.catalog().await,
            &Query::parse(query),
            Paging::first(100),
        )
        .await
        .unwrap();
    assert_eq!(found.total as usize, found.hits.len(), "{query}");
    found.hits.into_iter().map(|hit| hit.title).collect()
}

async fn assert_sound(store: &Store) {
    let found = store.verify(|_| ()).await.unwrap();
    assert!(found.is_clean(), "{found:?}");
}
