//! JPEG previews and thumbnails, made in the background, one image at a time.

use catchword_media::{NoPreview, render_previews};

use super::Rendition;
use crate::{Error, Result, Store};

const MOST_ATTEMPTS: i32 = 2;
const GAVE_UP: &str = "The server stopped twice while making the preview. It may have too little \
    memory for an image of this size.";

impl Store {
    /// Makes one waiting preview, and returns whether there was one.
    pub async fn make_preview(&self) -> Result<bool> {
        // The attempt is on record before it starts, in case the image is the death of the server.
        let waiting = sqlx::query!(
            "UPDATE contents SET preview_attempts = preview_attempts + 1, preview_begun_at = now()
             WHERE sha256 = (
                 SELECT sha256 FROM contents
                 WHERE preview = 'waiting' AND attached
                   AND preview_begun_at < now() - interval '2 minutes'
                 ORDER BY stored_at LIMIT 1 FOR UPDATE SKIP LOCKED
             )
             RETURNING sha256, preview_attempts"
        )
        .fetch_optional(&self.pool)
        .await?;
        let Some(waiting) = waiting else {
            return Ok(false);
        };
        let outcome = if waiting.preview_attempts > MOST_ATTEMPTS {
            Ok(Some(GAVE_UP.to_owned()))
        } else {
            self.store_previews(&waiting.sha256).await
        };
        // A failure of the storage is no fault of the image's, so it waits to be tried again.
        let (state, problem) = match &outcome {
            Ok(None) => ("ready", None),
            Ok(Some(problem)) => ("none", Some(problem)),
            Err(_) => ("waiting", None),
        };
        sqlx::query!(
            "UPDATE contents
             SET preview = $2, preview_problem = $3, preview_attempts = 0,
                 preview_begun_at = DEFAULT
             WHERE sha256 = $1",
            waiting.sha256,
            state,
            problem
        )
        .execute(&self.pool)
        .await?;
        outcome?;
        Ok(true)
    }

    /// Returns why there can be none, if there cannot.
    async fn store_previews(&self, sha256: &str) -> Result<Option<String>> {
        let copy = match self.local_copy(sha256).await {
            Err(Error::NotFound(_)) => return Ok(Some("The stored file is missing.".to_owned())),
            copy => copy?,
        };
        let rendering = tokio::task::spawn_blocking(move || render_previews(copy.path()));
        let previews = match rendering.await {
            Ok(Ok(previews)) => previews,
            Ok(Err(problem)) => return Ok(Some(problem.to_string())),
            Err(_) => return Ok(Some(NoPreview::damaged("the decoder failed").to_string())),
        };
        let storage = &self.shared.storage;
        storage
            .put_image(sha256, Rendition::Preview, previews.large)
            .await?;
        storage
            .put_image(sha256, Rendition::Thumbnail, previews.thumbnail)
            .await?;
        Ok(None)
    }
}
