//! The names and values of a form or a query string.

use std::convert::Infallible;
use std::str::FromStr;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use catchword_rules::limits;
use catchword_store::Error;
use catchword_store::search::Query;

use crate::problem::{Problem, Result};

/// What a request sent, in order: a posted form, or else the address's parameters.
#[derive(Clone, Debug, Default)]
pub struct Posted(Arc<[(String, String)]>);

impl Posted {
    pub fn parse(encoded: &[u8]) -> Self {
        let pairs = form_urlencoded::parse(encoded);
        Self(pairs.map(|(name, value)| (name.into_owned(), value.into_owned())).collect())
    }

    /// As [`Self::parse`], for a form of any size.
    pub fn parse_form(encoded: &[u8]) -> Result<Self> {
        if encoded.iter().filter(|&&byte| byte == b'&').count() > limits::RECORD_PIECES {
            return Err(Error::from(limits::Exceeded::Entries).into());
        }
        Ok(Self::parse(encoded))
    }

    pub fn encoded(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(self.pairs()).finish()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value exactly as it was sent.
    pub fn raw(&self, name: &str) -> Option<&str> {
        self.pairs().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    pub fn has(&self, name: &str) -> bool {
        self.raw(name).is_some()
    }

    /// The trimmed value, or an empty one.
    pub fn text(&self, name: &str) -> &str {
        self.raw(name).unwrap_or_default().trim()
    }

    /// The trimmed value, unless it is blank.
    pub fn get(&self, name: &str) -> Option<&str> {
        Some(self.text(name)).filter(|text| !text.is_empty())
    }

    pub fn owned(&self, name: &str) -> Option<String> {
        self.get(name).map(str::to_owned)
    }

    pub fn all(&self, name: &str) -> Vec<String> {
        let named = self.pairs().filter(|(own, value)| *own == name && !value.is_empty());
        named.map(|(_, value)| value.to_owned()).collect()
    }

    /// The lines of a text area that are not blank.
    pub fn lines(&self, name: &str) -> Vec<String> {
        let lines = self.text(name).lines().map(str::trim);
        lines.filter(|line| !line.is_empty()).map(str::to_owned).collect()
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let refuse = |text| Problem::invalid(format!("“{text}” will not do for “{name}”."));
        self.get(name).map(|text| text.parse().map_err(|_| refuse(text))).transpose()
    }

    pub fn required<T: FromStr>(&self, name: &str) -> Result<T> {
        self.parsed(name)?.ok_or_else(|| Problem::invalid(format!("“{name}” is missing.")))
    }

    /// The parameters that are a search's.
    pub fn search(&self) -> Query {
        self.pairs().collect()
    }

    /// The records that a form is about: those ticked, or else all of the search in `list`.
    pub fn selection(&self) -> Query {
        let ticked = self.all("id");
        if ticked.is_empty() {
            return Query::parse(self.text("list"));
        }
        ticked.iter().map(|id| ("id", id)).collect()
    }

    /// As [`Self::selection`], for a change. See [`Query::strictly`].
    pub fn strict_selection(&self) -> Result<Query> {
        let ticked = self.pairs().filter(|(name, _)| *name == "id");
        let list = Self::parse(self.text("list").as_bytes());
        // The search box sends its choice of field even when it has no words.
        let listed = list.pairs().filter(|(name, _)| *name != "in" || list.has("q"));
        let chosen: Vec<_> = if self.has("id") { ticked.collect() } else { listed.collect() };
        let parameters: Vec<_> =
            chosen.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Ok(Query::strictly(&parameters)?)
    }
}

impl<S: Sync> FromRequestParts<S> for Posted {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let parameters = || Self::parse(parts.uri.query().unwrap_or_default().as_bytes());
        Ok(parts.extensions.get::<Self>().cloned().unwrap_or_else(parameters))
    }
}

impl FromIterator<(String, String)> for Posted {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}
