//! Asking an OAI-PMH provider, within bounds.

mod error;
mod list;
mod redirect;
mod request;

use std::time::Duration;

use catchword_formats::oai::{ARGUMENTS, Reply, ReplyFault};
use catchword_rules::text::excerpt;
use reqwest::{StatusCode, Url};

use error::FailureKind;
pub use error::ProviderError;
pub use list::{ListPosition, ListStep};
pub use redirect::may_redirect;
use request::{asked_wait, follow_redirects, is_web_address};

use crate::{Budgets, Error, Result};

/// How often one request is made before its harvest stops.
const ATTEMPTS: u32 = 8;
const LONGEST_WAIT: Duration = Duration::from_secs(3_600);
/// The richest first.
const PREFIXES: [&str; 4] = ["untl", "mods", "marc21", "oai_dc"];

/// A repository at its base URL.
#[derive(Clone, Debug)]
pub struct Provider {
    base: Url,
    time_limit: Duration,
    size_limit: usize,
    back_off: Duration,
}

impl Provider {
    /// The protocol's own arguments are dropped from the address. Any others stay in each request.
    pub fn at(address: &str, budgets: &Budgets) -> Result<Self> {
        let mut base = Url::parse(address.trim())
            .ok()
            .filter(is_web_address)
            .ok_or_else(|| {
                Error::invalid("The base URL is a web address, like https://example.org/oai.")
            })?;
        let query = base.query().unwrap_or_default().to_owned();
        let mut own: Vec<&str> = query.split('&').collect();
        own.retain(|pair| {
            !pair.is_empty() && !ARGUMENTS.contains(&pair.split('=').next().unwrap_or(pair))
        });
        base.set_query(
            Some(own.join("&"))
                .filter(|query| !query.is_empty())
                .as_deref(),
        );
        base.set_fragment(None);
        Ok(Self {
            base,
            time_limit: budgets.harvest_reply,
            size_limit: budgets.harvest_reply_bytes,
            back_off: budgets.back_off,
        })
    }

    /// With any name and password that it has, so not for messages.
    pub fn base_url(&self) -> &str {
        self.base.as_str()
    }

    /// How long to wait before asking again, after this many failures in a row. `None` to give up.
    fn wait_after(&self, error: &ProviderError, failures: u32) -> Option<Duration> {
        let FailureKind::Passing(asked) = error.kind else {
            return None;
        };
        let doubled = self.back_off * (1 << failures.saturating_sub(1).min(ATTEMPTS));
        Some(asked.unwrap_or(doubled)).filter(|wait| failures < ATTEMPTS && *wait <= LONGEST_WAIT)
    }

    /// The prefix of the richest format that it lists and Catchword reads.
    async fn richest_prefix(&self) -> Result<Option<&'static str>, ProviderError> {
        let reply = self.ask(&[("verb", "ListMetadataFormats")]).await?;
        let offered = reply.metadata_prefixes;
        Ok(PREFIXES
            .into_iter()
            .find(|known| offered.iter().any(|own| own == known)))
    }

    /// One attempt. A list with no records in it is no error.
    async fn ask(&self, arguments: &[(&str, &str)]) -> Result<Reply, ProviderError> {
        let mut url = self.base.clone();
        url.query_pairs_mut().extend_pairs(arguments);
        match tokio::time::timeout(self.time_limit, self.fetch(url)).await {
            Ok(outcome) => outcome,
            Err(_) => Err(ProviderError::passing(format!(
                "The provider's answer took longer than the limit of {} seconds.",
                self.time_limit.as_secs()
            ))),
        }
    }

    async fn fetch(&self, url: Url) -> Result<Reply, ProviderError> {
        let mut response = follow_redirects(url).await?;
        let status = response.status();
        let wait = asked_wait(&response);
        let mut body = Vec::new();
        while let Some(bytes) = response
            .chunk()
            .await
            .map_err(|_| ProviderError::passing(ReplyFault::CutShort))?
        {
            if body.len() + bytes.len() > self.size_limit {
                return Err(ProviderError::lasting(format!(
                    "The provider's answer is larger than the limit of {} MB.",
                    self.size_limit >> 20
                )));
            }
            body.extend(bytes);
        }
        let parsing = tokio::task::spawn_blocking(move || Reply::parse(&body));
        let parsed = parsing.await.map_err(ProviderError::lasting)?;
        judge(status, wait, parsed)
    }
}

/// Some providers send the protocol's errors with a status such as 422, so the body decides first.
fn judge(
    status: StatusCode,
    wait: Option<Duration>,
    parsed: Result<Reply, ReplyFault>,
) -> Result<Reply, ProviderError> {
    if let Ok(reply) = &parsed
        && let Some((code, message)) = &reply.error
    {
        let kind = match code.as_str() {
            "noRecordsMatch" => return Ok(reply.clone()),
            "badResumptionToken" => FailureKind::ExpiredToken,
            _ => FailureKind::Lasting,
        };
        let cause = format!(
            "The provider answered {}: {}",
            excerpt(code, 40),
            excerpt(message, 300)
        );
        return Err(ProviderError { cause, kind });
    }
    let is_busy = matches!(
        status,
        StatusCode::TOO_MANY_REQUESTS | StatusCode::REQUEST_TIMEOUT
    );
    if status.is_server_error() || is_busy {
        return Err(ProviderError {
            cause: format!("The provider answered {status}."),
            kind: FailureKind::Passing(wait),
        });
    }
    if !status.is_success() {
        return Err(ProviderError::lasting(format!(
            "The provider answered {status}. Check that the address is an OAI-PMH base URL."
        )));
    }
    parsed.map_err(|fault| match fault {
        ReplyFault::NotOaiPmh => ProviderError::lasting(fault),
        _ => ProviderError::passing(fault),
    })
}
