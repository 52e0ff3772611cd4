//! The names and values of a form or a query string.
//!
//! A handler takes a typed [`super::Form`]. These are for the few whose names are not known
//! beforehand, such as the rows of the editor.

use std::convert::Infallible;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use catchword_rules::limits;
use catchword_store::Error;
use catchword_store::search::Query;

use super::problem::Result;

/// What a request sent, in order: a posted form, or else the address's parameters.
#[derive(Clone, Debug, Default)]
pub struct Parameters(Arc<[(String, String)]>);

impl Parameters {
    pub fn parse(encoded: &[u8]) -> Self {
        let pairs = form_urlencoded::parse(encoded);
        Self(
            pairs
                .map(|(name, value)| (name.into_owned(), value.into_owned()))
                .collect(),
        )
    }

    /// As [`Self::parse`], for a form of any size.
    pub fn parse_form(encoded: &[u8]) -> Result<Self> {
        if encoded.iter().filter(|&&byte| byte == b'&').count() > limits::RECORD_PIECES {
            return Err(Error::from(limits::LimitExceeded::Entries).into());
        }
        Ok(Self::parse(encoded))
    }

    pub fn encoded(&self) -> String {
        form_urlencoded::Serializer::new(String::new())
            .extend_pairs(self.pairs())
            .finish()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value exactly as it was sent.
    pub fn raw(&self, name: &str) -> Option<&str> {
        self.pairs()
            .find(|(own, _)| *own == name)
            .map(|(_, value)| value)
    }

    pub fn has(&self, name: &str) -> bool {
        self.raw(name).is_some()
    }

    /// Every value of a name, exactly as it was sent.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.pairs()
            .filter(move |(own, _)| *own == name)
            .map(|(_, value)| value)
    }

    /// A copy that lacks these names.
    pub fn without(&self, names: &[&str]) -> Self {
        self.0
            .iter()
            .filter(|(name, _)| !names.contains(&name.as_str()))
            .cloned()
            .collect()
    }

    /// A copy with one more value at its end.
    pub fn and(&self, name: &str, value: impl ToString) -> Self {
        self.0
            .iter()
            .cloned()
            .chain([(name.to_owned(), value.to_string())])
            .collect()
    }

    /// The parameters that are a search's.
    pub fn search(&self) -> Query {
        self.pairs().collect()
    }
}

impl<S: Sync> FromRequestParts<S> for Parameters {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        if let Some(posted) = parts.extensions.get::<Self>() {
            return Ok(posted.clone());
        }
        Ok(Self::parse(
            parts.uri.query().unwrap_or_default().as_bytes(),
        ))
    }
}

impl FromIterator<(String, String)> for Parameters {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}
