//! `catchword import`.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use catchword_formats::{ReadEvent, ReadOptions};
use catchword_rules::{Profile, meta};
use catchword_store::job::ImportOptions;
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Store};
use clap::Args;

use crate::progress::{ImportReporter, begin_job};
use crate::reading::{InputArguments, profile_in_file};

#[derive(Args)]
pub struct ImportArguments {
    #[command(flatten)]
    input: InputArguments,
    /// Make each scan, or folder of scans, a draft from this template: its name, or a record's file
    #[arg(long)]
    template: Option<String>,
    /// For a record that was edited here: merge (rejecting it if the file changes an edited field
    /// too), keep (the edits win) or overwrite (the file wins)
    #[arg(long, default_value = "merge", value_name = "HOW")]
    edits: EditPolicy,
    /// Say what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

/// One of the site's profiles. One that is given as a file is added to the site first.
async fn profile(store: &Store, name: &str, is_dry_run: bool) -> Result<Arc<Profile>> {
    let catalog = store.catalog().await?;
    let in_file = if catalog.profile(name).is_ok() {
        None
    } else {
        profile_in_file(name, &catalog.vocabularies)?
    };
    let Some(profile) = in_file else {
        return Ok(Arc::clone(catalog.profile(name)?));
    };
    if !catalog
        .profile(&profile.name)
        .is_ok_and(|known| known.source == profile.source)
    {
        if is_dry_run {
            bail!(
                "A dry run cannot add the profile “{}” to the site. Use `catchword check` to try \
                 it.",
                profile.name
            );
        }
        store.save_profile(&Actor::system(), &profile).await?;
        eprintln!(
            "note: The profile “{}” was saved in the site.",
            profile.name
        );
    }
    Ok(Arc::new(profile))
}

async fn use_template(store: &Store, name: &str, options: &mut ReadOptions) -> Result<()> {
    let templates = store.templates(&Actor::system()).await?;
    if let Some(template) = templates.into_iter().find(|template| template.name == name) {
        options.profile = Arc::clone(store.catalog().await?.profile(&template.profile)?);
        options.template = Some(template.fields.0);
        return Ok(());
    }
    let mut first = None;
    catchword_formats::read(name.as_ref(), name, options, |item| match item {
        ReadEvent::Record(record) => {
            first = Some(record.fields);
            ControlFlow::Break(())
        }
        _ => ControlFlow::Continue(()),
    });
    let mut fields = first.with_context(|| {
        format!("“{name}” is neither the name of a template nor a file with a record in it.")
    })?;
    fields.take(meta::FIELD);
    options.template = Some(fields);
    Ok(())
}

pub async fn run(store: &Store, arguments: ImportArguments) -> Result<u8> {
    let ImportArguments {
        input,
        template,
        edits,
        dry_run,
        json,
    } = arguments;
    let saved = match &input.recipe {
        Some(name) if !Path::new(name).is_file() => Some(store.recipe(name).await?),
        _ => None,
    };
    let recipe = input.recipe(saved)?;
    let profile = profile(store, &recipe.profile, dry_run).await?;
    let mut options = store.catalog().await?.read_options(&profile);
    options.attaches_neighbours = true;
    if let Some(name) = &template {
        use_template(store, name, &mut options).await?;
    }
    let options = input.options(&recipe, options)?;
    let mut how = ImportOptions::default();
    how.edits = edits;
    how.choices = recipe.choices();
    how.mending = recipe.mending;

    let inputs = input.inputs();
    let names = inputs
        .iter()
        .map(|input| input.path.file_name().unwrap_or_default());
    let names: Vec<_> = names.take(5).map(|name| name.to_string_lossy()).collect();
    let job = begin_job(store, &format!("Import {}", names.join(", ")), dry_run).await?;

    let mut reporter = ImportReporter::new();
    let outcome = store
        .import_files_as(&Actor::system(), job, inputs, options, how, |progress| {
            reporter.hear(progress)
        })
        .await;
    reporter
        .finish(store, job, outcome.map_err(Into::into), json)
        .await
}
