//! Changing many records, and taking it back.

use catchword_rules::operation::{Operation, Place};
use catchword_store::Role;
use catchword_store::job::{NoteKind, State};
use catchword_store::testing::TestSite;

use crate::{apply, assert_sound, import, preview, replace, settled, texts, undo};

#[tokio::test]
async fn a_record_outside_the_editors_collections_is_counted_as_skipped() {
    let site = TestSite::new().await;
    let inside = site.draft("").await;
    let outside = site.draft("collection = PHOTOS").await;
    let limited = site.account("maps", Role::Supervisor, &["MAPS"]).await;
    let job = preview(
        &site,
        &limited,
        &format!("id={}&id={}", inside.id, outside.id),
        replace("subject", "roads", "lanes"),
    )
    .await;
    let run = apply(&site, &job).await.tally.run;
    assert_eq!((run.changed, run.skipped), (1, 1));
    assert_eq!(site.reload(&outside).await.fields, outside.fields);
}

#[tokio::test]
async fn undo_keeps_later_edits_and_lists_a_clash() {
    let site = TestSite::new().await;
    let records = [
        site.draft("").await,
        site.draft("").await,
        site.draft("").await,
    ];
    let job = apply(
        &site,
        &preview(&site, &site.admin, "", replace("subject", "roads", "lanes")).await,
    )
    .await;
    site.edit(
        &site.admin,
        &site.reload(&records[1]).await,
        "title.officialtitle = Later",
    )
    .await
    .unwrap();
    site.edit(
        &site.admin,
        &site.reload(&records[2]).await,
        "subject.KWD = paths",
    )
    .await
    .unwrap();

    let job = undo(&site, job.id).await;
    assert_eq!(
        (job.state, job.tally.undo.changed, job.tally.undo.skipped),
        (State::Undone, 2, 1)
    );
    let second = site.reload(&records[1]).await;
    assert_eq!(
        (texts(&second, "title"), texts(&second, "subject")),
        (vec!["Later"], vec!["roads", "creeks"])
    );
    assert_eq!(texts(&site.reload(&records[2]).await, "subject"), ["paths"]);
    let listed = site
        .store
        .job_notes(&job, &[NoteKind::NotUndone], 0, 10)
        .await
        .unwrap();
    assert_eq!(listed[0].record_id, Some(records[2].id));
}

#[tokio::test]
async fn a_record_edited_since_the_preview_is_merged_or_skipped() {
    let site = TestSite::new().await;
    let merged = site.draft("").await;
    let skipped = site.draft("").await;
    let job = preview(&site, &site.admin, "", replace("subject", "roads", "lanes")).await;
    site.edit(&site.admin, &merged, "date.creation = 1900")
        .await
        .unwrap();
    site.edit(&site.admin, &skipped, "subject.KWD = roads")
        .await
        .unwrap();
    assert_eq!(apply(&site, &job).await.tally.run.skipped, 1);
    let merged = site.reload(&merged).await;
    assert_eq!(
        (texts(&merged, "date"), texts(&merged, "subject")[0]),
        (vec!["1900"], "lanes")
    );
    assert_eq!(texts(&site.reload(&skipped).await, "subject"), ["roads"]);
}

#[tokio::test]
async fn the_preview_foretells_errors_and_a_published_record_gains_none() {
    let site = TestSite::new().await;
    let _ = site.draft("").await;
    let published = site.published("").await;
    let job = preview(&site, &site.admin, "", replace("language", "eng", "xx")).await;
    assert_eq!(
        (job.tally.preview.faulty, job.tally.preview.skipped),
        (1, 1)
    );
    apply(&site, &job).await;
    assert_eq!(texts(&site.reload(&published).await, "language"), ["eng"]);
}

#[tokio::test]
async fn each_operation_does_what_it_says() {
    let site = TestSite::new().await;
    let place = || Place {
        field: "subject".to_owned(),
        qualifier: Some("KWD".to_owned()),
        part: None,
    };
    let own = str::to_owned;
    let roads = || Some("roads".to_owned());
    let operations = [
        (
            Operation::FindReplace {
                place: place(),
                from: own("^(r)oads"),
                to: own("${1}ails"),
                regex: true,
            },
            "KWD rails, KWD creeks",
        ),
        (
            Operation::FindReplace {
                place: place(),
                from: own("ee"),
                to: own("$1"),
                regex: false,
            },
            "KWD roads, KWD cr$1ks",
        ),
        (
            Operation::Add {
                place: place(),
                value: own("fords"),
            },
            "KWD roads, KWD creeks, KWD fords",
        ),
        (
            Operation::Split {
                place: place(),
                separator: own("e"),
            },
            "KWD roads, KWD cr, KWD ks",
        ),
        (
            Operation::Remove {
                place: place(),
                value: roads(),
            },
            "KWD creeks",
        ),
        (
            Operation::ChangeQualifier {
                place: place(),
                value: roads(),
                to: own("AAT"),
            },
            "AAT roads, KWD creeks",
        ),
        (
            Operation::Move {
                place: place(),
                value: roads(),
                to_field: own("note"),
                to_qualifier: Some(own("display")),
            },
            "KWD creeks, display roads",
        ),
    ];
    for (operation, wanted) in operations {
        let record = site.draft("").await;
        apply(
            &site,
            &preview(&site, &site.admin, &format!("id={}", record.id), operation).await,
        )
        .await;
        let fields = site.reload(&record).await.fields;
        let entries = fields.get("subject").iter().chain(fields.get("note"));
        let said: Vec<String> = entries
            .map(|entry| format!("{} {}", entry.qualifier().unwrap(), entry.text()))
            .collect();
        assert_eq!(said.join(", "), wanted);
    }
}

#[tokio::test]
async fn a_cancelled_batch_stops_between_chunks_and_can_be_undone() {
    let site = TestSite::new().await;
    import(
        &site,
        &site.admin,
        format!("title\n{}", "Old\n".repeat(600)),
    )
    .await;
    let job = preview(&site, &site.admin, "", replace("title", "Old", "New")).await;
    site.store.apply_job(&site.admin, job.id).await.unwrap();
    site.store.work_once().await.unwrap();
    site.store.cancel_job(&site.admin, job.id).await.unwrap();
    let job = settled(&site, job.id).await;
    assert!(
        job.state == State::Cancelled && (1..600).contains(&job.tally.run.changed),
        "{job:?}"
    );
    assert_eq!(
        undo(&site, job.id).await.tally.undo.changed,
        job.tally.run.changed
    );
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn an_undo_gives_back_the_approval_that_the_batch_took_and_no_other() {
    let site = TestSite::new().await;
    site.published("title.officialtitle = Approved").await;
    let edited = site.published("").await;
    site.edit(&site.admin, &edited, "title.officialtitle = Edited")
        .await
        .unwrap();
    let job = preview(&site, &site.admin, "", replace("subject", "roads", "lanes")).await;
    apply(&site, &job).await;
    assert_eq!(crate::titles(&site, "approval=edited").await.len(), 2);
    undo(&site, job.id).await;
    assert_eq!(crate::titles(&site, "approval=edited").await, ["Edited"]);
}
