//! The site's settings.

use catchword_rules::{Status, ark};

use crate::search::Query;
use crate::{Action, Actor, Catalog, Error, Result, Settings, Store, audit, facet, job};

fn trimmed(settings: &Settings) -> Settings {
    Settings {
        name: settings.name.trim().to_owned(),
        base_url: settings.base_url.trim().trim_end_matches('/').to_owned(),
        contact_email: settings.contact_email.trim().to_owned(),
        naan: settings.naan.trim().to_owned(),
        default_system: settings.default_system.clone(),
    }
}

fn is_base_url(url: &str) -> bool {
    let host = url
        .strip_prefix("https://")
        .or(url.strip_prefix("http://"))
        .unwrap_or_default();
    let is_plain = host
        .chars()
        .all(|sign| sign.is_ascii_alphanumeric() || ".-:[]".contains(sign));
    is_plain && !host.is_empty()
}

fn is_email(address: &str) -> bool {
    let Some((user, domain)) = address.split_once('@') else {
        return false;
    };
    !user.is_empty()
        && domain.trim_matches('.').contains('.')
        && !address.contains(char::is_whitespace)
}

fn check(settings: &Settings, catalog: &Catalog) -> Result<()> {
    if settings.name.is_empty() {
        return Err(Error::invalid("Give the site a name."));
    }
    if !settings.base_url.is_empty() && !is_base_url(&settings.base_url) {
        return Err(Error::invalid(
            "The base URL is a scheme and a host, like https://metadata.example.edu, with no path.",
        ));
    }
    if !settings.contact_email.is_empty() && !is_email(&settings.contact_email) {
        return Err(Error::invalid(
            "The contact address is not an email address.",
        ));
    }
    if !ark::is_naan(&settings.naan) {
        return Err(Error::invalid("A NAAN is five or more digits, like 67531."));
    }
    if catalog
        .vocabularies
        .term(Some("systems"), &settings.default_system)
        .is_none()
    {
        return Err(Error::invalid(
            "Choose a default system from the Systems vocabulary.",
        ));
    }
    Ok(())
}

impl Store {
    /// A new NAAN is for new records alone. No record's ARK ever changes.
    pub async fn save_settings(&self, actor: &Actor, settings: &Settings) -> Result<()> {
        actor.require(Action::Administer)?;
        let settings = trimmed(settings);
        let catalog = self.catalog().await?;
        check(&settings, &catalog)?;

        let Settings {
            name,
            base_url,
            contact_email,
            naan,
            default_system,
        } = settings;
        let mut change = self.change_catalog().await?;
        let old = sqlx::query!("SELECT naan, base_url FROM site")
            .fetch_one(&mut *change)
            .await?;
        sqlx::query!(
            "UPDATE site
             SET name = $1, base_url = $2, contact_email = $3, naan = $4,
                 default_system = $5",
            name,
            base_url,
            contact_email,
            naan,
            default_system
        )
        .execute(&mut *change)
        .await?;
        if old.base_url != base_url {
            let published = Query::default().and(facet::STATUS, Status::Published.code());
            job::recheck_and_restamp(&mut change, published).await?;
        }
        if old.naan != naan {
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
