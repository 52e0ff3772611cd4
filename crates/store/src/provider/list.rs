//! Walking through a provider's list of records, one request at a time.

use std::time::Duration;

use catchword_formats::oai::Reply;
use chrono::{NaiveDate, Utc};
use serde::{Deserialize, Serialize};

use super::{Provider, ProviderError};

/// A token expires if a harvest waits too long. The list is then begun again, but not for ever.
const MOST_RESTARTS: u32 = 2;

/// What a harvest asks for, and how far it has got. A job stores it between requests.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ListPosition {
    /// Without one, the provider is first asked which formats it has.
    pub prefix: Option<String>,
    pub set: Option<String>,
    pub from: Option<String>,
    pub until: Option<String>,
    /// The resumption token for the next page.
    pub token: Option<String>,
    /// The provider's own day when the list began. The next harvest asks for changes from then.
    pub began_on: Option<NaiveDate>,
    /// How many pages have come.
    pub pages: u64,
    failures: u32,
    restarts: u32,
    /// An earlier token. To meet it again is to go round in a circle.
    landmark: Option<String>,
}

/// What came of one request.
#[derive(Debug)]
pub enum ListStep {
    /// Records, after which the list goes on if [`ListPosition::token`] is set.
    Page(Reply),
    /// Nothing yet. The next request is to be made after this long, for the reason given, if any.
    Wait(Duration, Option<String>),
}

impl ListPosition {
    /// For a later harvest to go on from where this one broke off.
    pub(crate) fn resumed(&self) -> Self {
        Self {
            pages: 0,
            failures: 0,
            restarts: 0,
            landmark: None,
            ..self.clone()
        }
    }

    /// For a later harvest to fetch what has changed since this one began.
    ///
    /// It asks by the day, which every provider understands, and so gets a few records again.
    pub(crate) fn changes_since(&self) -> Self {
        Self {
            prefix: self.prefix.clone(),
            set: self.set.clone(),
            from: self.began_on.map(|day| day.to_string()),
            ..Self::default()
        }
    }

    fn arguments(&self) -> Vec<(&str, &str)> {
        let mut arguments = vec![("verb", "ListRecords")];
        if let Some(token) = &self.token {
            arguments.push(("resumptionToken", token));
            return arguments;
        }
        let named = [
            ("metadataPrefix", &self.prefix),
            ("set", &self.set),
            ("from", &self.from),
            ("until", &self.until),
        ];
        for (name, value) in named {
            arguments.extend(value.as_deref().map(|value| (name, value)));
        }
        arguments
    }

    fn advance(&mut self, reply: &Reply) -> Result<(), ProviderError> {
        if reply.resumption_token.is_some() && reply.resumption_token == self.landmark {
            self.token = None;
            return Err(ProviderError::lasting(
                "The provider sent the same resumption token twice, so the harvest would never end.",
            ));
        }
        let stated_day = reply
            .response_date
            .as_deref()
            .and_then(|time| time.get(..10)?.parse().ok());
        let today = Utc::now().date_naive();
        // A clock that runs ahead must not make the next harvest miss anything.
        self.began_on
            .get_or_insert(stated_day.unwrap_or(today).min(today));
        self.pages += 1;
        self.token.clone_from(&reply.resumption_token);
        if self.pages.is_power_of_two() {
            self.landmark.clone_from(&self.token);
        }
        Ok(())
    }
}

impl Provider {
    /// Makes the next request, and moves the position on. An error is final.
    pub async fn step(&self, position: &mut ListPosition) -> Result<ListStep, ProviderError> {
        let error = match self.try_step(position).await {
            Ok(step) => {
                position.failures = 0;
                return Ok(step);
            }
            Err(error) => error,
        };
        if error.is_expired_token()
            && position.token.take().is_some()
            && position.restarts < MOST_RESTARTS
        {
            position.restarts += 1;
            position.landmark = None;
            let reason = format!("{error} The list is begun again.");
            return Ok(ListStep::Wait(Duration::ZERO, Some(reason)));
        }
        position.failures += 1;
        match self.wait_after(&error, position.failures) {
            Some(wait) => Ok(ListStep::Wait(wait, Some(error.to_string()))),
            None => Err(error),
        }
    }

    async fn try_step(&self, position: &mut ListPosition) -> Result<ListStep, ProviderError> {
        if position.prefix.is_none() && position.token.is_none() {
            let prefix = self.richest_prefix().await;
            let prefix = prefix.map_err(ProviderError::in_listing_formats)?;
            position.prefix = Some(prefix.unwrap_or("oai_dc").to_owned());
            let remark =
                "The provider lists no known format, so oai_dc is asked for, which all must have.";
            return Ok(ListStep::Wait(
                Duration::ZERO,
                prefix.is_none().then(|| remark.to_owned()),
            ));
        }
        let reply = self.ask(&position.arguments()).await?;
        position.advance(&reply)?;
        Ok(ListStep::Page(reply))
    }
}
