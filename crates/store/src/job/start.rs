//! Starting jobs.

use catchword_rules::operation::{Operation, Place};
use catchword_rules::text::excerpt;
use catchword_rules::{Status, limits};
use uuid::Uuid;

use super::{ImportSettings, State, Task, authorize, table};
use crate::search::{Filter, Query};
use crate::{Actor, Catalog, Error, Result, Store, account};

const MOST_IDENTIFIERS: usize = 5_000;

/// Refuses an operation that would make up a field or a profile by a slip of the keys.
fn check_fields(catalog: &Catalog, operation: &Operation) -> Result<()> {
    let written = match operation {
        Operation::Set { place, .. } if place.part.is_some() => return check_part(catalog, place),
        Operation::Add { place, .. } | Operation::Set { place, .. } => &place.field,
        Operation::Move { to_field, .. } => to_field,
        Operation::Convert { profile } => {
            catalog.profile(profile)?;
            return Ok(());
        }
        _ => return Ok(()),
    };
    match catalog.field(written) {
        Some(_) => Ok(()),
        None => Err(Error::Invalid(format!(
            "No profile has a field named “{written}”."
        ))),
    }
}

fn check_part(catalog: &Catalog, place: &Place) -> Result<()> {
    let part = place.part.as_deref().unwrap_or_default();
    let mut fields = catalog
        .profiles()
        .filter_map(|profile| profile.field(&place.field));
    if fields.any(|field| field.part(part).is_some()) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "No profile has a field “{}” with a part named “{part}”.",
        place.field
    )))
}

fn check_search(actor: &Actor, catalog: &Catalog, query: &Query) -> Result<()> {
    Filter::new(actor, catalog, query)?;
    Filter::require_meant(catalog, query)
}

fn check_identifiers(identifiers: &[String]) -> Result<()> {
    if identifiers.is_empty() || identifiers.len() > MOST_IDENTIFIERS {
        return Err(Error::invalid(
            "Paste from 1 to 5,000 identifiers, one on each line.",
        ));
    }
    match identifiers
        .iter()
        .find(|identifier| identifier.len() > limits::NAME_BYTES)
    {
        Some(long) => Err(Error::Invalid(format!(
            "The identifier “{}” is longer than the limit of 255 bytes. Put one on each line.",
            excerpt(long, 40)
        ))),
        None => Ok(()),
    }
}

impl Store {
    /// Starts a job over a search, or from a template. Unless it is `unattended`, it stops at its
    /// preview.
    pub async fn start_job(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        title: &str,
        task: &Task,
        unattended: bool,
    ) -> Result<Uuid> {
        authorize::right_for(task).require_of(actor)?;
        let mut transaction = self.pool.begin().await?;
        match task {
            Task::Batch {
                query, operation, ..
            } => {
                operation.prepare().map_err(Error::invalid)?;
                check_fields(catalog, operation)?;
                check_search(actor, catalog, query)?;
            }
            Task::Status { query, to, comment } => {
                if *to == Status::Returned && comment.trim().is_empty() {
                    return Err(Error::invalid("Say in a comment what needs mending."));
                }
                check_search(actor, catalog, query)?;
            }
            Task::Assign { query, to } => {
                if let Some(assignee) = to {
                    account::acting(&mut transaction, *assignee).await?;
                }
                check_search(actor, catalog, query)?;
            }
            Task::Export(export) => {
                Filter::new(actor, catalog, &export.query)?;
            }
            Task::CreateMany {
                profile,
                identifiers,
                ..
            } => {
                catalog.profile(profile)?;
                check_identifiers(identifiers)?;
            }
            Task::Import { .. } | Task::Harvest(_) | Task::Recheck { .. } => {
                return Err(Error::invalid(
                    "That kind of job is not started from a search.",
                ));
            }
        }
        let id = super::create(&mut transaction, actor, title, task, unattended).await?;
        self.commit_job(transaction).await?;
        Ok(id)
    }

    /// Makes an import of a stored upload, which then waits for [`Self::preview_import`].
    pub async fn draft_import(
        &self,
        actor: &Actor,
        upload: &str,
        name: &str,
        settings: ImportSettings,
    ) -> Result<Uuid> {
        let task = Task::Import {
            upload: Some(upload.to_owned()),
            name: name.to_owned(),
            settings,
        };
        let title = format!("Import {name}");
        let mut connection = self.pool.acquire().await?;
        table::insert(&mut connection, actor, &title, &task, State::Draft, false).await
    }
}
