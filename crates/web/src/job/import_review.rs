//! What an upload's page shows beyond any job's: its problems, its remedies and its new terms.

use catchword_rules::text::listed;
use catchword_store::job::{Job, State, Task};

use crate::http::{Result, Session};
use crate::view::problems::ProblemCards;

pub struct ImportReview {
    pub with_errors: u64,
    /// For as long as remedies can be chosen.
    pub cards: Option<ProblemCards>,
    /// Each in words, and as JSON for taking it back.
    pub remedies: Vec<(String, String)>,
    /// A sentence for each vocabulary that would gain terms.
    pub new_terms: Vec<String>,
}

impl ImportReview {
    /// `None` for any job but an upload, and for an account that has lost sight of its records.
    pub async fn of(session: &Session, job: &Job) -> Result<Option<Self>> {
        let Session {
            store,
            actor,
            catalog,
            ..
        } = session;
        let is_upload = matches!(
            *job.task,
            Task::Import {
                upload: Some(_),
                ..
            }
        );
        if !is_upload || !job.is_within_limits_of(actor) {
            return Ok(None);
        }
        let recipe = store.import_recipe(job).await?;
        let profile = catalog.profile(&recipe.profile)?;
        let mut review = Self {
            with_errors: 0,
            cards: None,
            remedies: Vec::new(),
            new_terms: Vec::new(),
        };
        for remedy in &recipe.mending.remedies {
            let words = remedy.describe(profile, &catalog.vocabularies);
            review
                .remedies
                .push((words, serde_json::json!(remedy).to_string()));
        }
        if job.state != State::Preview {
            return Ok(Some(review));
        }

        let forecast = store.forecast(actor, job).await?;
        review.with_errors = forecast.problems.with_errors;
        if job.is_steerable_by(actor) && forecast.problems.records > 0 {
            let action = format!("/jobs/{}/remedies", job.id);
            let mut cards = ProblemCards::new(catalog, &forecast.problems, action, String::new());
            cards.remember(&recipe.mending.remedies);
            review.cards = Some(cards);
        }
        for (vocabulary, codes) in &forecast.new_terms {
            let codes: Vec<String> = codes.iter().map(|code| format!("“{code}”")).collect();
            let label = &catalog.about(vocabulary)?.label;
            review.new_terms.push(format!(
                "This will add to {label}: {}.",
                listed(&codes, "and")
            ));
        }
        Ok(Some(review))
    }
}
