//! Every failure, as one type. It leaves as an RFC 9457 document, which the gate turns into a
//! page for a browser.

use axum::extract::FromRequestParts;
use axum::extract::multipart::{MultipartError, MultipartRejection};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use catchword_store::Error;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

pub type Result<T = Response, E = Problem> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub struct Problem {
    pub status: StatusCode,
    pub detail: String,
    /// Members beyond the standard ones, such as `findings`.
    more: Map<String, Value>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl ToString) -> Self {
        Self {
            status,
            detail: detail.to_string(),
            more: Map::new(),
        }
    }

    pub fn invalid(detail: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
    }

    pub fn not_found(what: &'static str) -> Self {
        Error::NotFound(what).into()
    }

    /// The cause goes to the log, as it may say more about the server than visitors should know.
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!("{cause}");
        Self::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "Something went wrong on the server. Try again; if it keeps happening, \
             an administrator will find the cause in the log.",
        )
    }

    pub fn forbidden(detail: impl ToString) -> Self {
        Self::new(StatusCode::FORBIDDEN, detail)
    }

    fn retry_after(seconds: i64, error: &Error) -> Self {
        Self::new(StatusCode::TOO_MANY_REQUESTS, error).with("retry_after", json!(seconds))
    }

    fn with(mut self, name: &str, value: Value) -> Self {
        self.more.insert(name.to_owned(), value);
        self
    }
}

impl From<Error> for Problem {
    #[deny(
        clippy::wildcard_enum_match_arm,
        reason = "a new kind of error must be given a status"
    )]
    fn from(error: Error) -> Self {
        match &error {
            Error::NotFound(_) => Self::new(StatusCode::NOT_FOUND, error),
            Error::Forbidden(_) => Self::new(StatusCode::FORBIDDEN, error),
            Error::Invalid(_) => Self::invalid(error),
            Error::Outdated(_) => Self::new(StatusCode::CONFLICT, error),
            Error::TooLarge(_) => Self::new(StatusCode::PAYLOAD_TOO_LARGE, error),
            Error::Errors(findings) => Self::invalid(&error).with("findings", json!(findings)),
            Error::Clash(clash) => Self::new(StatusCode::CONFLICT, &error)
                .with("conflicts", json!(clash.fields))
                .with("revision", json!(clash.current.revision))
                .with("fields", json!(clash.current.fields)),
            Error::Throttled(seconds) => Self::retry_after(*seconds, &error),
            Error::TooManyExports => Self::retry_after(60, &error),
            Error::DiskFull => Self::new(StatusCode::INSUFFICIENT_STORAGE, error),
            Error::Unreachable(_) => Self::new(StatusCode::SERVICE_UNAVAILABLE, error),
            Error::TimedOut | Error::Locked => {
                tracing::warn!("{error}");
                Self::new(StatusCode::SERVICE_UNAVAILABLE, error)
            }
            Error::Database(_) if error.is_bad_value() => {
                tracing::warn!("{error}");
                Self::invalid("A date or a number in the request is out of range.")
            }
            Error::Database(_) | Error::Io(_) | Error::Setup(_) => Self::internal(error),
            _ => Self::internal(error),
        }
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<tokio::task::JoinError> for Problem {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::internal(error)
    }
}

impl From<askama::Error> for Problem {
    fn from(error: askama::Error) -> Self {
        Self::internal(error)
    }
}

impl From<MultipartRejection> for Problem {
    fn from(_: MultipartRejection) -> Self {
        let detail = "Send the file as multipart/form-data, in a part named “file”.";
        Self::new(StatusCode::BAD_REQUEST, detail)
    }
}

impl From<MultipartError> for Problem {
    fn from(error: MultipartError) -> Self {
        let detail = format!(
            "The upload broke off, and nothing was kept: {}",
            error.body_text()
        );
        Self::new(StatusCode::BAD_REQUEST, detail)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut document = self.more.clone();
        document.insert("type".to_owned(), json!("about:blank"));
        document.insert("title".to_owned(), json!(self.status.canonical_reason()));
        document.insert("status".to_owned(), json!(self.status.as_u16()));
        document.insert("detail".to_owned(), json!(self.detail));

        let content_type = [(header::CONTENT_TYPE, "application/problem+json")];
        let mut response = (
            self.status,
            content_type,
            Value::Object(document).to_string(),
        )
            .into_response();
        if let Some(seconds) = self.more.get("retry_after").and_then(Value::as_i64) {
            response
                .headers_mut()
                .insert(header::RETRY_AFTER, seconds.into());
        }
        if self.status == StatusCode::UNAUTHORIZED {
            let scheme = HeaderValue::from_static("Bearer");
            response
                .headers_mut()
                .insert(header::WWW_AUTHENTICATE, scheme);
        }
        response.extensions_mut().insert(self);
        response
    }
}

/// Parameters in the path. One that does not parse names nothing, so it is a 404.
pub struct Path<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned + Send> FromRequestParts<S> for Path<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        match axum::extract::Path::from_request_parts(parts, state).await {
            Ok(axum::extract::Path(parameters)) => Ok(Self(parameters)),
            Err(_) => Err(Problem::not_found("page")),
        }
    }
}
