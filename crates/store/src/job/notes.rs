//! What a job has to say: notices, the records that it skipped and why, and samples of its work.

use catchword_formats::{ReadProblem, SourceFile};
use catchword_rules::Fields;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sqlx::PgConnection;
use uuid::Uuid;

use super::Job;
use crate::model::shown_title;
use crate::{Result, Store};

/// What a note is about, which decides where on the job's page it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NoteKind {
    Notice,
    /// A file that was read, with a spreadsheet's headings as its detail.
    Source,
    /// A record that could not be read.
    Rejected,
    /// A file, or the rest of one, that could not be read.
    Unreadable,
    /// A record that the preview expects to be refused.
    Expected,
    Refused,
    NotUndone,
    Sample,
    /// A record that the preview expects to gain errors.
    Faulty,
    /// A record that was beyond the rights or the limits of whoever undid the job.
    LeftToUndo,
    /// How many records of a chunk keep edits that their file lacks, as [`Note::count`].
    KeptEdits,
    /// A record that its provider has deleted, and that is still in use here.
    DeletedAtSource,
}

/// `place` is where a record stood in its file, or else its title.
#[derive(Clone, Debug)]
pub struct Note {
    pub id: i64,
    pub kind: NoteKind,
    pub record_id: Option<Uuid>,
    pub place: String,
    pub text: String,
    pub detail: Option<Value>,
}

/// A record before and after, for a preview.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PreviewSample {
    pub profile: String,
    pub before: Fields,
    pub after: Fields,
}

impl Note {
    pub(super) fn new(kind: NoteKind, place: &str, text: impl ToString) -> Self {
        Self {
            id: 0,
            kind,
            record_id: None,
            place: place.replace('\0', ""),
            text: text.to_string().replace('\0', ""),
            detail: None,
        }
    }

    pub(super) fn with_row(mut self, row: &[String]) -> Self {
        if !row.is_empty() {
            self.detail = Some(row.iter().map(|cell| cell.replace('\0', "")).collect());
        }
        self
    }

    pub(super) fn of_problem(kind: NoteKind, problem: ReadProblem) -> Self {
        Self::new(kind, &problem.place, problem.cause).with_row(&problem.row)
    }

    pub(super) fn of_source(source: &SourceFile) -> Self {
        let headings: Vec<String> = source
            .columns
            .iter()
            .map(|(heading, _)| heading.clone())
            .collect();
        let text = format!("{}, {}", source.format.label(), source.encoding);
        Self::new(NoteKind::Source, &source.name, text).with_row(&headings)
    }

    pub(super) fn with_sample(self, sample: &PreviewSample) -> Self {
        Self {
            detail: Some(json!(sample)),
            ..self
        }
    }

    pub(super) fn of_count(kind: NoteKind, count: i64) -> Self {
        Self {
            detail: Some(json!(count)),
            ..Self::new(kind, "", "")
        }
    }

    /// For [`NoteKind::KeptEdits`]. It is 0 for any other kind.
    pub fn count(&self) -> i64 {
        self.detail.as_ref().and_then(Value::as_i64).unwrap_or(0)
    }

    /// For [`NoteKind::Sample`].
    pub fn sample(&self) -> Option<PreviewSample> {
        serde_json::from_value(self.detail.clone()?).ok()
    }

    /// The cells of the spreadsheet row that it is about.
    pub fn row(&self) -> Vec<&str> {
        self.detail
            .iter()
            .filter_map(Value::as_array)
            .flatten()
            .filter_map(Value::as_str)
            .collect()
    }
}

pub(super) async fn add(connection: &mut PgConnection, job: Uuid, notes: &[Note]) -> Result<()> {
    if notes.is_empty() {
        return Ok(());
    }
    sqlx::query!(
        "INSERT INTO job_notes (job_id, kind, record_id, place, text, detail)
         SELECT $1, * FROM unnest($2::text[], $3::uuid[], $4::text[], $5::text[], $6::jsonb[])",
        job,
        &notes.iter().map(|note| note.kind).collect::<Vec<_>>() as _,
        &notes.iter().map(|note| note.record_id).collect::<Vec<_>>() as _,
        &notes
            .iter()
            .map(|note| note.place.as_str())
            .collect::<Vec<_>>() as _,
        &notes
            .iter()
            .map(|note| note.text.as_str())
            .collect::<Vec<_>>() as _,
        &notes
            .iter()
            .map(|note| note.detail.as_ref())
            .collect::<Vec<_>>() as _
    )
    .execute(connection)
    .await?;
    Ok(())
}

pub(super) async fn clear(connection: &mut PgConnection, job: Uuid) -> Result<()> {
    sqlx::query!("DELETE FROM job_notes WHERE job_id = $1", job)
        .execute(connection)
        .await?;
    Ok(())
}

pub(super) async fn clear_kind(
    connection: &mut PgConnection,
    job: Uuid,
    kind: NoteKind,
) -> Result<()> {
    sqlx::query!(
        "DELETE FROM job_notes WHERE job_id = $1 AND kind = $2",
        job,
        kind as _
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// Gives its record's title to each note that has no place.
pub(super) async fn name_records(connection: &mut PgConnection, notes: &mut [Note]) -> Result<()> {
    let unnamed = notes.iter().filter(|note| note.place.is_empty());
    let ids: Vec<Uuid> = unnamed.filter_map(|note| note.record_id).collect();
    if ids.is_empty() {
        return Ok(());
    }
    let records = sqlx::query!("SELECT id, title FROM records WHERE id = ANY ($1)", &ids)
        .fetch_all(connection)
        .await?;
    for note in notes.iter_mut().filter(|note| note.place.is_empty()) {
        if let Some(record) = records
            .iter()
            .find(|record| Some(record.id) == note.record_id)
        {
            shown_title(&record.title).clone_into(&mut note.place);
        }
    }
    Ok(())
}

impl Store {
    /// Up to `most` of a job's notes of some kinds, after the note with a given id.
    pub async fn job_notes(
        &self,
        job: &Job,
        kinds: &[NoteKind],
        after: i64,
        most: i64,
    ) -> Result<Vec<Note>> {
        let notes = sqlx::query_as!(
            Note,
            r#"SELECT id, kind AS "kind: NoteKind", record_id, place, text, detail FROM job_notes
               WHERE job_id = $1 AND kind = ANY ($2) AND id > $3 ORDER BY id LIMIT $4"#,
            job.id,
            kinds as _,
            after,
            most
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(notes)
    }
}
