//! Managing vocabularies and their terms.

mod import;
mod lookup;
mod proposal;
mod release;
mod replace;
mod replaced;
mod terms;

use catchword_rules::vocabulary::About;

pub use import::TermChanges;
pub use proposal::{Decision, Stray};
pub(crate) use replaced::Replaced;

use crate::search::Query;
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, job};

pub fn topic(vocabulary: &str) -> String {
    format!("vocabulary:{vocabulary}")
}

/// The search for the records that use a term.
pub fn users_of(vocabulary: &str, code: &str) -> Query {
    Query::default().and("vocabulary", vocabulary).and("term", code)
}

impl Catalog {
    pub fn about(&self, vocabulary: &str) -> Result<&About> {
        self.vocabularies
            .get(vocabulary)
            .map(|terms| &terms.about)
            .ok_or(Error::NotFound("vocabulary"))
    }

    /// Whether any profile draws on a vocabulary, so that changing it can change findings.
    fn governs_records(&self, vocabulary: &str) -> bool {
        let mut fields = self.profiles().flat_map(|profile| &profile.fields);
        fields.any(|field| {
            field.qualifiers.as_deref() == Some(vocabulary)
                || field.specs().any(|spec| spec.source() == Some(vocabulary))
        })
    }
}

impl Store {
    pub async fn create_vocabulary(&self, actor: &Actor, about: &About) -> Result<()> {
        actor.require(Action::Administer)?;
        let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
        if !(1..=60).contains(&about.name.len())
            || !about.name.chars().all(is_allowed)
            || matches!(about.name.as_str(), "all-verbose" | "new")
        {
            return Err(Error::invalid(
                "A vocabulary's name goes in addresses, so it is up to 60 letters, digits, - and \
                 _.",
            ));
        }
        let mut change = self.change_catalog().await?;
        let label =
            Some(about.label.trim()).filter(|label| !label.is_empty()).unwrap_or(&about.name);
        let created = sqlx::query!(
            "INSERT INTO vocabularies (name, label, description, closed, per_site)
             VALUES ($1, $2, $3, $4, true) ON CONFLICT DO NOTHING",
            about.name,
            label,
            about.description.trim(),
            about.closed
        );
        if created.execute(&mut *change).await?.rows_affected() == 0 {
            return Err(Error::Invalid(format!(
                "There is already a vocabulary named “{}”.",
                about.name
            )));
        }
        audit::log(&mut change, Some(actor), &topic(&about.name), "Created the vocabulary.")
            .await?;
        self.commit_catalog(change).await
    }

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
        terms::touch(&mut change, &about.name, 0).await?;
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
