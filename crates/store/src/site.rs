//! The site's settings.

use catchword_rules::ark;
use serde::Deserialize;

use crate::{Action, Actor, Error, Result, Store, audit};

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Settings {
    pub name: String,
    /// The site's public address, without a final slash. Empty until it is set.
    pub base_url: String,
    pub contact_email: String,
    pub naan: String,
    pub default_system: String,
}

impl Store {
    pub async fn save_settings(&self, actor: &Actor, settings: &Settings) -> Result<()> {
        actor.require(Action::Administer)?;
        let Settings { name, base_url, contact_email, naan, default_system } = settings;
        let (name, base_url, email, naan) =
            (name.trim(), base_url.trim().trim_end_matches('/'), contact_email.trim(), naan.trim());
        let host = base_url.strip_prefix("https://").or(base_url.strip_prefix("http://"));
        let is_host = |host: &str| {
            !host.is_empty()
                && host
                    .chars()
                    .all(|letter| letter.is_ascii_alphanumeric() || ".-:[]".contains(letter))
        };
        let is_email = email.split_once('@').is_some_and(|(user, domain)| {
            !user.is_empty() && domain.trim_matches('.').contains('.')
        });
        let fault = if name.is_empty() {
            Some("Give the site a name.")
        } else if !base_url.is_empty() && !host.is_some_and(is_host) {
            Some(
                "The base URL is a scheme and a host, like https://metadata.example.edu, with no \
                 path.",
            )
        } else if !email.is_empty() && (!is_email || email.contains(char::is_whitespace)) {
            Some("The contact address is not an email address.")
        } else if !ark::is_naan(naan) {
            Some("A NAAN is five or more digits, like 67531.")
        } else if self.catalog().await?.vocabularies.term(Some("systems"), default_system).is_none()
        {
            Some("Choose a default system from the Systems vocabulary.")
        } else {
            None
        };
        fault.map_or(Ok(()), |fault| Err(Error::invalid(fault)))?;

        let mut change = self.change_catalog().await?;
        let old_naan = sqlx::query_scalar!("SELECT naan FROM site").fetch_one(&mut *change).await?;
        sqlx::query!(
            "UPDATE site
             SET name = $1, base_url = $2, contact_email = $3, naan = $4,
                 default_system = $5",
            name,
            base_url,
            email,
            naan,
            default_system
        )
        .execute(&mut *change)
        .await?;
        if old_naan != naan {
            // Which ARKs count as this site's has changed, and with it the relation warnings.
            sqlx::query!(
                "INSERT INTO stale_records (record_id) SELECT DISTINCT record_id
                 FROM record_links WHERE target LIKE 'ark:%'"
            )
            .execute(&mut *change)
            .await?;
        }
        let description = format!(
            "Saved the settings: “{name}”, base URL “{base_url}”, NAAN {naan}, system \
             {default_system}."
        );
        audit::log(&mut change, Some(actor), "site", &description).await?;
        self.commit_catalog(change).await
    }
}
