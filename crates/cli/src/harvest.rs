//! `catchword harvest`: importing from an OAI-PMH provider, a page at a time.

use std::collections::HashSet;
use std::io::Write;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use catchword_formats::Input;
use catchword_store::job::{ImportOptions, ImportSettings};
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Store};
use chrono::{DateTime, Utc};
use clap::Args;
use reqwest::{Client, Response, StatusCode, Url, header};
use tempfile::NamedTempFile;
use uuid::Uuid;

use crate::progress::{ImportReporter, begin_job};

const ATTEMPTS: u32 = 6;
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

#[derive(Args)]
pub struct HarvestArguments {
    /// The provider's base URL
    url: Url,
    /// The metadata prefix to ask for [default: the richest of untl, mods, marc21 and oai_dc]
    #[arg(long, alias = "metadata-prefix")]
    prefix: Option<String>,
    #[arg(long)]
    set: Option<String>,
    /// Only records changed on or after this day
    #[arg(long, value_name = "YYYY-MM-DD")]
    from: Option<String>,
    /// Only records changed on or before this day
    #[arg(long, value_name = "YYYY-MM-DD")]
    until: Option<String>,
    #[arg(long, default_value = "untl")]
    profile: String,
    /// For a record that was edited here: merge (rejecting it if the provider changes an edited field
    /// too), keep (the edits win) or overwrite (the provider wins)
    #[arg(long, default_value = "merge", value_name = "HOW")]
    edits: EditPolicy,
    /// Say what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

struct Provider {
    client: Client,
    base: Url,
}

/// How long a `Retry-After` asks for. It gives either seconds or a time.
fn asked_wait(response: &Response) -> Option<Duration> {
    let text = response
        .headers()
        .get(header::RETRY_AFTER)?
        .to_str()
        .ok()?
        .trim();
    if let Ok(seconds) = text.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let until = DateTime::parse_from_rfc2822(text).ok()?.to_utc();
    Some((until - Utc::now()).to_std().unwrap_or_default())
}

impl HarvestArguments {
    /// An argument of the protocol's, from its flag or else from the query of the URL.
    fn given(&self, name: &str, flag: Option<&String>) -> Option<String> {
        let in_url = self.url.query_pairs().find(|(own, _)| own == name);
        flag.cloned()
            .or(in_url.map(|(_, value)| value.into_owned()))
    }

    async fn first_request(&self, provider: &Provider) -> Vec<(&'static str, String)> {
        let mut request = vec![("verb", "ListRecords".to_owned())];
        for (name, flag) in [
            ("set", &self.set),
            ("from", &self.from),
            ("until", &self.until),
        ] {
            if let Some(value) = self.given(name, flag.as_ref()) {
                request.push((name, value));
            }
        }
        let prefix = match self.given("metadataPrefix", self.prefix.as_ref()) {
            Some(prefix) => prefix,
            None => provider.richest_prefix().await,
        };
        request.push(("metadataPrefix", prefix));
        request
    }
}

impl Provider {
    fn at(base: &Url) -> Result<Self> {
        let client = Client::builder()
            .user_agent(concat!("catchword/", env!("CARGO_PKG_VERSION")))
            .read_timeout(Duration::from_secs(300))
            .connect_timeout(Duration::from_secs(30))
            .build()?;
        Ok(Self {
            client,
            base: base.clone(),
        })
    }

    async fn ask(&self, arguments: &[(&str, String)]) -> Result<Response> {
        let mut url = self.base.clone();
        url.query_pairs_mut().clear().extend_pairs(arguments);
        for attempt in 1..=ATTEMPTS {
            let response = self
                .client
                .get(url.clone())
                .send()
                .await
                .with_context(|| format!("Cannot reach {}", self.base))?;
            let status = response.status();
            if status.is_success() {
                return Ok(response);
            }
            let wait = asked_wait(&response).unwrap_or(Duration::from_secs(attempt.into()));
            let may_pass =
                status == StatusCode::TOO_MANY_REQUESTS || matches!(status.as_u16(), 502..=504);
            if !may_pass || attempt == ATTEMPTS || wait > LONGEST_WAIT {
                bail!(
                    "{url} answered {status}. Check that it is an OAI-PMH base URL, or try again \
                     later."
                );
            }
            eprintln!("note: The provider is busy. Waiting {} s.", wait.as_secs());
            tokio::time::sleep(wait).await;
        }
        bail!("{url} stayed busy.")
    }

    async fn page(&self, arguments: &[(&str, String)]) -> Result<NamedTempFile> {
        let mut response = self.ask(arguments).await?;
        let mut file = NamedTempFile::new()?;
        let mut size = 0;
        while let Some(bytes) = response
            .chunk()
            .await
            .context("The provider's answer broke off")?
        {
            size += bytes.len() as u64;
            if size > ImportSettings::UPLOAD_BYTES {
                bail!("One page of the harvest is larger than the limit of 2 GB.");
            }
            file.write_all(&bytes)?;
        }
        Ok(file)
    }

    async fn richest_prefix(&self) -> String {
        let listed = self
            .page(&[("verb", "ListMetadataFormats".to_owned())])
            .await
            .ok();
        let listed = listed
            .and_then(|page| std::fs::read_to_string(page.path()).ok())
            .unwrap_or_default();
        let offered = ["untl", "mods", "marc21"]
            .into_iter()
            .find(|prefix| listed.contains(&format!("metadataPrefix>{prefix}<")));
        offered.unwrap_or("oai_dc").to_owned()
    }
}

async fn harvest(
    store: &Store,
    arguments: &HarvestArguments,
    job: Option<Uuid>,
    reporter: &mut ImportReporter,
) -> Result<()> {
    let provider = Provider::at(&arguments.url)?;
    let mut how = ImportOptions::default();
    how.edits = arguments.edits;
    how.provider = Some(arguments.url.to_string());

    let mut request = arguments.first_request(&provider).await;
    let mut tokens = HashSet::new();
    loop {
        let page = provider.page(&request).await?;
        let catalog = store.catalog().await?;
        let reading = catalog.read_options(catalog.profile(&arguments.profile)?);
        let input = Input {
            path: page.path().to_owned(),
            name: format!("page {}", tokens.len() + 1),
        };

        store
            .import_files_as(
                &Actor::system(),
                job,
                vec![input],
                reading,
                how.clone(),
                |progress| reporter.hear(progress),
            )
            .await?;
        let Some(token) = reporter.resumption.take() else {
            return Ok(());
        };
        if !tokens.insert(token.clone()) {
            bail!(
                "The provider sent the same resumption token twice, so the harvest would never end."
            );
        }
        request = vec![
            ("verb", "ListRecords".to_owned()),
            ("resumptionToken", token),
        ];
    }
}

pub async fn run(store: &Store, arguments: HarvestArguments) -> Result<u8> {
    let title = format!("Harvest {}", arguments.url.host_str().unwrap_or_default());
    let job = begin_job(store, &title, arguments.dry_run).await?;
    let mut reporter = ImportReporter::new();
    let outcome = harvest(store, &arguments, job, &mut reporter).await;
    reporter.finish(store, job, outcome, arguments.json).await
}
