//! The list that a record was opened from, carried along in addresses and forms.

use catchword_store::search::{Hit, Paging, Query};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Result, Session};
use crate::show::escaped;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "PositionForm")]
pub struct ListPosition {
    pub query: Query,
    /// Where the record stood when it was opened. Saving may move it, but not this.
    pub at: Option<String>,
}

/// What `ui::position()` sends.
#[derive(Deserialize)]
struct PositionForm {
    list: String,
    at: Option<String>,
}

impl From<PositionForm> for ListPosition {
    fn from(form: PositionForm) -> Self {
        Self {
            query: Query::parse(&form.list),
            at: form.at,
        }
    }
}

impl ListPosition {
    pub fn start(query: Query) -> Self {
        Self { query, at: None }
    }

    pub fn or_start(self, query: Query) -> Self {
        if self.at.is_some() {
            self
        } else {
            Self::start(query)
        }
    }

    pub fn to(query: &Query, hit: &Hit) -> Self {
        Self {
            query: query.clone(),
            at: Some(hit.cursor()),
        }
    }

    /// The address of one of a record's pages, such as `/edit`.
    pub fn link(&self, id: impl std::fmt::Display, page: &str) -> String {
        match &self.at {
            Some(at) => format!(
                "/records/{id}{page}?list={}&at={}",
                escaped(self.query.to_string()),
                escaped(at)
            ),
            None => format!("/records/{id}{page}"),
        }
    }

    pub fn list(&self) -> String {
        super::records_link(&self.query)
    }

    /// The record after this place in the list, other than the `current` one.
    pub async fn next(&self, session: &Session, current: Uuid) -> Result<Option<(Uuid, Self)>> {
        let paging = Paging {
            size: 2,
            after: self.at.as_deref(),
            before: None,
        };
        let hits = session
            .store
            .find(&session.actor, &session.catalog, &self.query, paging)
            .await?;
        Ok(hits
            .iter()
            .find(|hit| hit.id != current)
            .map(|hit| (hit.id, Self::to(&self.query, hit))))
    }
}
