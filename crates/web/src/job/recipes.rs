//! An import's remedies, and keeping its choices as a recipe.

use catchword_store::Action;
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Form, Parameters, Path, Problem, Result, Session, download, redirect_saying};
use crate::view::{NewTerms, read_remedy};

#[derive(Deserialize)]
struct TakeBackForm {
    /// A remedy as JSON. Its position would not do, as another tab may have changed the list.
    take_back: Option<String>,
}

/// Adds a remedy or takes one back, and previews the upload again.
pub async fn change_remedies(session: Session, Path(id): Path<Uuid>, posted: Parameters) -> Result {
    let Session { store, actor, .. } = &session;
    let job = store.job(actor, id).await?;
    let mut recipe = store.import_recipe(&job).await?;
    let remedies = &mut recipe.mending.remedies;
    if let TakeBackForm {
        take_back: Some(json),
    } = posted.read()?
    {
        let unwanted = serde_json::from_str(&json).ok();
        remedies.retain(|remedy| Some(remedy) != unwanted.as_ref());
    } else {
        let new_terms = if actor.may(Action::Administer) && actor.id == job.account_id {
            NewTerms::Allowed
        } else {
            NewTerms::Refused
        };
        let (remedy, _) = read_remedy(&session, &posted, new_terms).await?;
        if remedies.last() != Some(&remedy) {
            remedies.push(remedy);
        }
    }
    store
        .preview_import_by(actor, &job, recipe, None, job.tally.edits)
        .await?;
    super::watch(&session, id).await
}

#[derive(Deserialize)]
pub struct RecipeName {
    name: String,
}

pub async fn save(session: Session, Path(id): Path<Uuid>, Form(form): Form<RecipeName>) -> Result {
    let Session { store, actor, .. } = &session;
    let job = store.job(actor, id).await?;
    let recipe = store.import_recipe(&job).await?;
    store.save_recipe(actor, &form.name, &recipe).await?;
    let notice = format!(
        "The recipe “{}” was saved. The Import page offers it.",
        form.name
    );
    redirect_saying(format!("/jobs/{id}"), notice)
}

/// As a file for `--recipe`.
pub async fn download(session: Session, Path(id): Path<Uuid>) -> Result {
    let recipes = session.store.recipes().await?;
    let saved = recipes.iter().find(|saved| saved.id == id);
    let name = &saved.ok_or_else(|| Problem::not_found("recipe"))?.name;
    let recipe = session.store.recipe(name).await?;
    let json = serde_json::to_string_pretty(&recipe).map_err(Problem::internal)?;
    Ok(download::attachment(
        &format!("{name}.json"),
        "application/json",
        json,
    ))
}

pub async fn delete(session: Session, Path(id): Path<Uuid>) -> Result {
    session.store.delete_recipe(&session.actor, id).await?;
    redirect_saying("/import", "The recipe was deleted.")
}
