//! `catchword export`.

use anyhow::Result;
use catchword_store::search::Query;
use catchword_store::{Actor, Export, Store, facet};
use clap::Args;

use crate::exit::SUCCEEDED;
use crate::output::OutputArguments;
use crate::progress::progress_bar;
use crate::site::say_if_unknown;

#[derive(Args)]
pub struct ExportArguments {
    #[command(flatten)]
    output: OutputArguments,
    /// Only this collection; may be repeated
    #[arg(long, value_name = "CODE")]
    collection: Vec<String>,
    /// Only records with this status; may be repeated
    #[arg(long)]
    status: Vec<String>,
    /// Only records of this profile
    #[arg(long)]
    profile: Option<String>,
    /// Only the records of a search: what follows the ? in its address
    #[arg(long, default_value = "", hide_default_value = true)]
    query: String,
}

impl ExportArguments {
    fn search(&self) -> Query {
        let mut query = Query::parse(&self.query);
        for code in &self.collection {
            query = query.and(facet::COLLECTION, code);
        }
        for code in &self.status {
            query = query.and(facet::STATUS, code);
        }
        query.and(facet::PROFILE, self.profile.as_deref().unwrap_or_default())
    }
}

pub async fn run(store: &Store, arguments: ExportArguments) -> Result<u8> {
    say_if_unknown(store, "collections", &arguments.collection).await?;
    let output = &arguments.output;
    let format = output.to.code().to_owned();
    let export = Export {
        query: arguments.search(),
        format,
        raw: output.raw,
    };

    let bar = progress_bar();
    let (output_file, out) = output.open()?;
    let summary = store
        .export(&Actor::system(), &export, out, |records| {
            bar.inc(records as u64)
        })
        .await?;
    output_file.keep()?;
    bar.finish_and_clear();
    output.report(&summary);
    Ok(SUCCEEDED)
}
