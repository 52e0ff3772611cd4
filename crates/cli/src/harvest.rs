//! `catchword harvest`: importing from an OAI-PMH provider, a page at a time.

use std::collections::HashSet;
use std::io::Write;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use catchword_formats::Input;
use catchword_store::job::{ImportManner, ImportSettings};
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Store};
use chrono::{DateTime, Utc};
use clap::Args;
use reqwest::{Client, Response, StatusCode, Url, header};
use tempfile::NamedTempFile;
use uuid::Uuid;

use crate::import::Reporter;

const ATTEMPTS: u32 = 6;
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

#[derive(Args)]
pub struct Options {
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
    let text = response.headers().get(header::RETRY_AFTER)?.to_str().ok()?.trim();
    let until = || {
        Some(
            (DateTime::parse_from_rfc2822(text).ok()?.to_utc() - Utc::now())
                .to_std()
                .unwrap_or_default(),
        )
    };
    text.parse().ok().map(Duration::from_secs).or_else(until)
}

impl Provider {
    async fn ask(&self, arguments: &[(&str, &str)]) -> Result<Response> {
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

    async fn page(&self, arguments: &[(&str, &str)]) -> Result<NamedTempFile> {
        let (mut response, mut file, mut size) =
            (self.ask(arguments).await?, NamedTempFile::new()?, 0);
        while let Some(bytes) = response.chunk().await.context("The provider's answer broke off")? {
            size += bytes.len() as u64;
            if size > ImportSettings::UPLOAD_BYTES {
                bail!("One page of the harvest is larger than the limit of 2 GB.");
            }
            file.write_all(&bytes)?;
        }
        Ok(file)
    }

    async fn richest_prefix(&self) -> String {
        let listed = self.page(&[("verb", "ListMetadataFormats")]).await.ok();
        let listed =
            listed.and_then(|page| std::fs::read_to_string(page.path()).ok()).unwrap_or_default();
        let offered = ["untl", "mods", "marc21"]
            .into_iter()
            .find(|prefix| listed.contains(&format!("metadataPrefix>{prefix}<")));
        offered.unwrap_or("oai_dc").to_owned()
    }
}

async fn harvest(
    store: &Store,
    options: &Options,
    job: Option<Uuid>,
    reporter: &mut Reporter,
) -> Result<()> {
    let client = Client::builder()
        .user_agent(concat!("catchword/", env!("CARGO_PKG_VERSION")))
        .read_timeout(Duration::from_secs(300));
    let provider = Provider {
        client: client.connect_timeout(Duration::from_secs(30)).build()?,
        base: options.url.clone(),
    };
    let in_url = |name: &str| {
        options.url.query_pairs().find(|(own, _)| own == name).map(|(_, value)| value.into_owned())
    };
    let prefix = match options.prefix.clone().or_else(|| in_url("metadataPrefix")) {
        Some(prefix) => prefix,
        None => provider.richest_prefix().await,
    };
    let narrowing = [("set", &options.set), ("from", &options.from), ("until", &options.until)];
    let narrowing = narrowing
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.clone().or_else(|| in_url(name))?)));
    let mut arguments: Vec<(&str, String)> =
        narrowing.chain([("metadataPrefix", prefix)]).collect();

    let mut manner = ImportManner::default();
    manner.edits = options.edits;
    manner.provider = Some(options.url.to_string());
    let mut tokens = HashSet::new();
    loop {
        let asked = arguments.iter().map(|(name, value)| (*name, value.as_str()));
        let page = provider
            .page(&[("verb", "ListRecords")].into_iter().chain(asked).collect::<Vec<_>>())
            .await?;
        let catalog = store.catalog().await?;
        let reading = catalog.read_options(catalog.profile(&options.profile)?);
        let input =
            Input { path: page.path().to_owned(), name: format!("page {}", tokens.len() + 1) };
        let hear = |progress| reporter.hear(progress);
        let system = Actor::system();
        store.import_files_as(&system, job, vec![input], reading, manner.clone(), hear).await?;
        let Some(token) = reporter.resumption.take() else { return Ok(()) };
        if !tokens.insert(token.clone()) {
            bail!(
                "The provider sent the same resumption token twice, so the harvest would never end."
            );
        }
        arguments = vec![("resumptionToken", token)];
    }
}

pub async fn run(store: &Store, options: Options) -> Result<u8> {
    let title = format!("Harvest {}", options.url.host_str().unwrap_or_default());
    let job = if options.dry_run {
        None
    } else {
        Some(store.begin_import(&Actor::system(), &title).await?)
    };
    let mut reporter = Reporter::new();
    let outcome = harvest(store, &options, job, &mut reporter).await;
    reporter.finish(store, job, outcome, options.json).await
}
