//! The records that a page about many is about: those ticked, or else all of the search in `list`.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use catchword_store::search::Query;

use crate::http::{Parameters, Result};

pub struct Selection {
    ticked: Vec<String>,
    list: Parameters,
}

impl<S: Sync> FromRequestParts<S> for Selection {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Infallible> {
        let parameters = Parameters::from_request_parts(parts, state).await?;
        let list = parameters.raw("list").unwrap_or_default().trim();
        Ok(Self {
            ticked: parameters.all("id").map(str::to_owned).collect(),
            list: Parameters::parse(list.as_bytes()),
        })
    }
}

impl Selection {
    pub fn query(&self) -> Query {
        if self.ticked.iter().all(String::is_empty) {
            return self.list.search();
        }
        self.ticked.iter().map(|id| ("id", id)).collect()
    }

    /// As [`Self::query`], for a change. See [`Query::strictly`].
    pub fn strict_query(&self) -> Result<Query> {
        let mut filters = Vec::new();
        for id in &self.ticked {
            filters.push(("id".to_owned(), id.clone()));
        }
        if filters.is_empty() {
            // The search box sends its choice of field even when it has no words.
            let listed = self
                .list
                .pairs()
                .filter(|(name, _)| *name != "in" || self.list.has("q"));
            filters.extend(listed.map(|(name, value)| (name.to_owned(), value.to_owned())));
        }
        Ok(Query::strictly(&filters)?)
    }
}
