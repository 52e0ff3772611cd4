//! Reading a request's body, within its budget.

use axum::body::{Body, BodyDataStream};
use axum::http::{HeaderMap, StatusCode, header};
use catchword_store::Budgets;
use futures_util::StreamExt;

use super::problem::{Problem, Result};

/// The size that a request gives for its body, if it does.
pub fn announced_length(headers: &HeaderMap) -> Option<u64> {
    headers
        .get(header::CONTENT_LENGTH)?
        .to_str()
        .ok()?
        .parse()
        .ok()
}

/// The whole body, or nothing if it is over the limit.
pub async fn read(headers: &HeaderMap, body: Body, limit: usize) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let mut pieces = body.into_data_stream();
    let mut fits = announced_length(headers).is_none_or(|length| length <= limit as u64);
    while fits {
        match pieces.next().await {
            Some(Ok(piece)) if bytes.len() + piece.len() > limit => fits = false,
            Some(Ok(piece)) => bytes.extend_from_slice(&piece),
            Some(Err(_)) => {
                let detail = "The request broke off before its end, so nothing was done.";
                return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, detail));
            }
            None => return Ok(Some(bytes)),
        }
    }
    tokio::spawn(drain(pieces));
    Ok(None)
}

/// A browser that is cut off while it sends shows its own error, and not the reason that we give.
async fn drain(mut pieces: BodyDataStream) {
    let mut drained = 0;
    while drained < Budgets::DRAINED_BYTES
        && let Some(Ok(piece)) = pieces.next().await
    {
        drained += piece.len();
    }
}
