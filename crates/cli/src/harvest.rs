//! `catchword harvest`: importing from an OAI-PMH provider, a page at a time.

use std::io::Write;

use anyhow::{Result, bail};
use catchword_formats::Input;
use catchword_formats::oai::Reply;
use catchword_store::job::ImportOptions;
use catchword_store::provider::{ListPosition, ListStep, Provider};
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Store};
use clap::Args;
use reqwest::Url;
use tempfile::NamedTempFile;
use uuid::Uuid;

use crate::progress::{ImportReporter, begin_job};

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
    /// Go on from the resumption token that a harvest named when it stopped
    #[arg(long, value_name = "TOKEN")]
    resume: Option<String>,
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

impl HarvestArguments {
    /// An argument of the protocol's, from its flag or else from the query of the URL.
    fn given(&self, name: &str, flag: Option<&String>) -> Option<String> {
        let in_url = self.url.query_pairs().find(|(own, _)| own == name);
        flag.cloned()
            .or(in_url.map(|(_, value)| value.into_owned()))
    }

    fn start(&self) -> ListPosition {
        let mut start = ListPosition::default();
        start.prefix = self.given("metadataPrefix", self.prefix.as_ref());
        start.set = self.given("set", self.set.as_ref());
        start.from = self.given("from", self.from.as_ref());
        start.until = self.given("until", self.until.as_ref());
        start.token.clone_from(&self.resume);
        start
    }
}

/// Waits and asks again for as long as there is hope.
async fn next_page(provider: &Provider, position: &mut ListPosition) -> Result<Reply> {
    loop {
        match provider.step(position).await {
            Ok(ListStep::Page(reply)) => return Ok(reply),
            Ok(ListStep::Wait(wait, reason)) => {
                if let Some(reason) = reason {
                    eprintln!("note: {reason} Waiting {} s.", wait.as_secs());
                }
                tokio::time::sleep(wait).await;
            }
            Err(error) => match &position.token {
                Some(token) => bail!("{error} To go on from here, add --resume {token:?}."),
                None => bail!(error),
            },
        }
    }
}

async fn harvest(
    store: &Store,
    arguments: &HarvestArguments,
    job: Option<Uuid>,
    reporter: &mut ImportReporter,
) -> Result<()> {
    let provider = Provider::at(arguments.url.as_str(), store.budgets())?;
    let mut how = ImportOptions::default();
    how.edits = arguments.edits;
    how.provider = Some(provider.base_url().to_owned());

    let mut position = arguments.start();
    loop {
        let reply = next_page(&provider, &mut position).await?;
        let mut page = NamedTempFile::new()?;
        page.write_all(&reply.document)?;
        let input = Input {
            path: page.path().to_owned(),
            name: format!("page {}", position.pages),
        };
        let catalog = store.catalog().await?;
        let reading = catalog.read_options(catalog.profile(&arguments.profile)?);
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
        for record in store
            .deleted_at_source(provider.base_url(), &reply.deleted)
            .await?
        {
            eprintln!(
                "note: The provider has deleted “{}” ({}). It stays here until it is withdrawn.",
                record.title, record.ark
            );
        }
        if position.token.is_none() {
            return Ok(());
        }
    }
}

pub async fn run(store: &Store, arguments: HarvestArguments) -> Result<u8> {
    let title = format!("Harvest {}", arguments.url.host_str().unwrap_or_default());
    let job = begin_job(store, &title, arguments.dry_run).await?;
    let mut reporter = ImportReporter::new();
    let outcome = harvest(store, &arguments, job, &mut reporter).await;
    reporter.finish(store, job, outcome, arguments.json).await
}
