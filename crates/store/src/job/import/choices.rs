//! The choices of an upload that its task has no room for, since that is a released shape.

use catchword_formats::Recipe;
use catchword_rules::remedy::Mending;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use crate::job::{ImportSettings, Job, Task};
use crate::{Error, Result};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct ImportChoices {
    sheet: Option<String>,
    mending: Mending,
}

/// All of an upload's choices, apart from its template.
pub(crate) async fn recipe_of(connection: &mut PgConnection, job: &Job) -> Result<Recipe> {
    let Task::Import {
        upload: Some(_),
        settings,
        ..
    } = &*job.task
    else {
        return Err(Error::NotFound("upload"));
    };
    let Json(choices) = sqlx::query_scalar!(
        r#"SELECT import_choices AS "choices: Json<ImportChoices>" FROM jobs WHERE id = $1"#,
        job.id
    )
    .fetch_one(connection)
    .await?;
    let mut recipe = Recipe::for_profile(&settings.profile);
    recipe.encoding.clone_from(&settings.encoding);
    recipe.separator.clone_from(&settings.separator);
    recipe.map.clone_from(&settings.map);
    recipe.constants.clone_from(&settings.constants);
    recipe.sheet = choices.sheet;
    recipe.mending = choices.mending;
    Ok(recipe)
}

/// Puts a recipe in place of an upload's choices. The caller stores the `settings`.
pub(crate) async fn follow(
    connection: &mut PgConnection,
    job: Uuid,
    settings: &mut ImportSettings,
    recipe: Recipe,
) -> Result<()> {
    recipe.mending.validate().map_err(Error::invalid)?;
    settings.profile = recipe.profile;
    settings.encoding = recipe.encoding;
    settings.separator = recipe.separator;
    settings.map = recipe.map;
    settings.constants = recipe.constants;
    let choices = ImportChoices {
        sheet: recipe.sheet,
        mending: recipe.mending,
    };
    sqlx::query!(
        "UPDATE jobs SET import_choices = $2 WHERE id = $1",
        job,
        Json(choices) as _
    )
    .execute(connection)
    .await?;
    Ok(())
}
