//! The list that a record was opened from, carried along in addresses and forms.

use catchword_store::search::{Hit, Paging, Query};
use uuid::Uuid;

use crate::posted::Posted;
use crate::problem::Result;
use crate::show::escaped;
use crate::visit::Session;

#[derive(Clone, Debug, Default)]
pub struct Trail {
    pub query: Query,
    /// Where the record stood when it was opened. Saving may move it, but not this.
    pub at: Option<String>,
}

impl Trail {
    pub fn of(posted: &Posted) -> Self {
        Self { query: Query::parse(posted.text("list")), at: posted.owned("at") }
    }

    pub fn start(query: Query) -> Self {
        Self { query, at: None }
    }

    pub fn or_start(self, query: Query) -> Self {
        if self.at.is_some() { self } else { Self::start(query) }
    }

    pub fn to(query: &Query, hit: &Hit) -> Self {
        Self { query: query.clone(), at: Some(hit.cursor()) }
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
        super::link(&self.query)
    }

    /// The record after this place in the list, other than the `current` one.
    pub async fn next(&self, session: &Session, current: Uuid) -> Result<Option<(Uuid, Self)>> {
        let paging = Paging { size: 2, after: self.at.as_deref(), before: None };
        let hits =
            session.store.find(&session.actor, &session.catalog, &self.query, paging).await?;
        Ok(hits
            .iter()
            .find(|hit| hit.id != current)
            .map(|hit| (hit.id, Self::to(&self.query, hit))))
    }
}
