//! Managing vocabularies and their terms.

mod import;
mod order;
mod proposal;
mod replace;
mod terms;

use catchword_rules::vocabulary::About;

pub use import::TermChanges;
pub use proposal::{Decision, UnlistedValue};
// Release 1's name.
pub use proposal::UnlistedValue as Stray;

pub use crate::audit::vocabulary_topic as topic;
use crate::catalog::terms::touch;
use crate::search::Query;
pub use crate::search::users_of;
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, job};

/// A name goes in addresses, where two of them mean something else.
fn is_valid_name(name: &str) -> bool {
    let is_plain = name
        .chars()
        .all(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter));
    is_plain && (1..=60).contains(&name.len()) && !matches!(name, "all-verbose" | "new")
}

impl Store {
    /// An empty one of the site's own. Without a label it goes by its name.
    pub async fn create_vocabulary(&self, actor: &Actor, about: &About) -> Result<()> {
        actor.require(Action::Administer)?;
        if !is_valid_name(&about.name) {
            return Err(Error::invalid(
                "A vocabulary's name goes in addresses, so it is up to 60 letters, digits, - and \
                 _.",
            ));
        }
        let mut change = self.change_catalog().await?;
        let label = Some(about.label.trim())
            .filter(|label| !label.is_empty())
            .unwrap_or(&about.name);
        let created = sqlx::query!(
            "INSERT INTO vocabularies (name, label, description, closed, per_site)
             VALUES ($1, $2, $3, $4, true) ON CONFLICT DO NOTHING",
            about.name,
            label,
            about.description.trim(),
            about.closed
        )
        .execute(&mut *change)
        .await?;
        if created.rows_affected() == 0 {
            return Err(Error::Invalid(format!(
                "There is already a vocabulary named “{}”.",
                about.name
            )));
        }
        audit::log(
            &mut change,
            Some(actor),
            &topic(&about.name),
            "Created the vocabulary.",
        )
        .await?;
        self.commit_catalog(change).await
    }

    /// Sets its label and description, and whether it is closed. Closing or opening it rechecks the
    /// records.
    pub async fn describe_vocabulary(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        about: &About,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let was_closed = catalog.about(&about.name)?.closed;
        if about.label.trim().is_empty() {
            return Err(Error::invalid("Give the vocabulary a label."));
        }
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "UPDATE vocabularies SET label = $2, description = $3, closed = $4 WHERE name = $1",
            about.name,
            about.label.trim(),
            about.description.trim(),
            about.closed
        )
        .execute(&mut *change)
        .await?;
        touch(&mut change, &about.name, 0).await?;
        if was_closed != about.closed && catalog.governs_records(&about.name) {
            job::recheck(&mut change, Query::default()).await?;
        }
        let description = format!(
            "Labelled it “{}”, and made it {}.",
            about.label.trim(),
            if about.closed { "closed" } else { "open" }
        );
        audit::log(&mut change, Some(actor), &topic(&about.name), &description).await?;
        self.commit_catalog(change).await
    }
}
