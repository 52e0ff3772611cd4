//! One request to a provider, and what went wrong with it in words.

use std::error::Error;
use std::time::Duration;

use reqwest::{Client, RequestBuilder, StatusCode};
use serde::de::DeserializeOwned;
use serde_json::Value;

const PATIENCE: Duration = Duration::from_secs(15);

/// It follows no redirection, which could carry a secret elsewhere.
pub(super) fn client() -> Result<Client, String> {
    let client = Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .timeout(PATIENCE);
    client.build().map_err(|error| with_causes(&error))
}

fn with_causes(error: &dyn Error) -> String {
    let causes = std::iter::successors(Some(error), |&error| error.source());
    let causes: Vec<String> = causes.map(ToString::to_string).collect();
    causes.join(": ")
}

/// What one of the provider's endpoints said.
pub(super) struct Answer {
    endpoint: String,
    status: StatusCode,
    body: String,
}

impl Answer {
    /// Sends the request. `endpoint` is what errors call it, such as "token endpoint".
    pub(super) async fn to(request: RequestBuilder, endpoint: &str) -> Result<Self, String> {
        let request = request.header("accept", "application/json");
        let exchange = async {
            let response = request.send().await?;
            reqwest::Result::Ok(Self {
                endpoint: endpoint.to_owned(),
                status: response.status(),
                body: response.text().await?,
            })
        };
        exchange.await.map_err(|error| {
            let cause = with_causes(&error);
            format!("the provider's {endpoint} could not be reached ({cause})")
        })
    }

    /// Whether it was the client's id and secret that were not taken, or the way they were sent.
    pub(super) fn refuses_client(&self) -> bool {
        let error = self.error_member("error").unwrap_or_default();
        self.status == StatusCode::UNAUTHORIZED
            || matches!(error.as_str(), "invalid_client" | "unauthorized_client")
    }

    fn error_member(&self, name: &str) -> Option<String> {
        let document: Value = serde_json::from_str(&self.body).ok()?;
        document[name].as_str().map(str::to_owned)
    }

    /// The body of a success.
    pub(super) fn text(&self) -> Result<&str, String> {
        if self.status.is_success() {
            return Ok(&self.body);
        }
        let mut failure = format!("the provider's {} answered {}", self.endpoint, self.status);
        for name in ["error", "error_description"] {
            if let Some(detail) = self.error_member(name) {
                failure += &format!(": {}", detail.trim_end_matches('.'));
            }
        }
        Err(failure)
    }

    /// The document of a success.
    pub(super) fn json<T: DeserializeOwned>(&self) -> Result<T, String> {
        serde_json::from_str(self.text()?)
            .map_err(|error| format!("the provider's {} cannot be read ({error})", self.endpoint))
    }
}
