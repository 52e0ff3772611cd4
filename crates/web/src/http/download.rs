//! Answers that are files.

use std::ops::Range;

use axum::body::Body;
use axum::http::{HeaderMap, HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use catchword_formats::sheet::cell;
use catchword_store::Store;
use catchword_store::file::Rendition;

use super::problem::{Problem, Result};
use crate::show;

fn disposition(kind: &str, name: &str) -> (HeaderName, String) {
    let plain = name.replace(
        |sign: char| !sign.is_ascii_alphanumeric() && !".-_ ".contains(sign),
        "_",
    );
    let value = format!(
        "{kind}; filename=\"{plain}\"; filename*=UTF-8''{}",
        show::escaped(name)
    );
    (header::CONTENT_DISPOSITION, value)
}

pub fn attachment(name: &str, media_type: &str, body: impl Into<Body>) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        disposition("attachment", name),
    ];
    (headers, body.into()).into_response()
}

/// Rows as CSV that a spreadsheet opens as text and not as formulas.
pub fn csv(name: &str, rows: impl IntoIterator<Item = Vec<String>>) -> Result {
    let mut sheet = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::from("\u{feff}"));
    for row in rows {
        let cells = row.iter().map(|text| cell::guard(text).into_owned());
        sheet.write_record(cells).map_err(Problem::internal)?;
    }
    let bytes = sheet.into_inner().map_err(Problem::internal)?;
    Ok(attachment(name, "text/csv; charset=utf-8", bytes))
}

/// Stored content, as it is to be sent.
pub struct Download<'a> {
    pub sha256: &'a str,
    pub rendition: Rendition,
    pub name: &'a str,
    pub media_type: &'a str,
    /// Ranges are served only when the size is known beforehand.
    pub size: Option<u64>,
}

impl<'a> Download<'a> {
    /// A preview or a thumbnail of the content with this checksum.
    pub fn image(sha256: &'a str, rendition: Rendition) -> Self {
        let name = if rendition == Rendition::Thumbnail {
            "thumbnail.jpg"
        } else {
            "preview.jpg"
        };
        Self {
            sha256,
            rendition,
            name,
            media_type: "image/jpeg",
            size: None,
        }
    }

    /// Only kinds that a browser shows without running anything are sent to be shown.
    fn is_safe_to_show(&self) -> bool {
        matches!(
            self.media_type,
            "image/jpeg" | "image/png" | "image/gif" | "application/pdf"
        ) || self.media_type.starts_with("audio/")
            || self.media_type.starts_with("video/")
    }

    pub async fn send(&self, store: &Store, request: &HeaderMap) -> Result {
        let asked = request
            .get(header::RANGE)
            .and_then(|range| range.to_str().ok());
        let range = asked
            .zip(self.size)
            .and_then(|(asked, size)| byte_range(asked, size));
        if let Some((range, size)) = range.as_ref().zip(self.size)
            && range.is_empty()
        {
            let whole = [(header::CONTENT_RANGE, format!("bytes */{size}"))];
            return Ok((StatusCode::RANGE_NOT_SATISFIABLE, whole).into_response());
        }
        let (size, bytes) = store
            .read_content(self.sha256, self.rendition, range.clone())
            .await?;
        // A sandbox would stop the browser's own PDF viewer.
        let policy = match self.media_type {
            "application/pdf" => "frame-ancestors 'self'",
            _ => "sandbox; default-src 'none'; img-src 'self'; media-src 'self'",
        };
        let length = range.as_ref().map_or(size, |range| range.end - range.start);
        let headers = [
            (header::CONTENT_TYPE, self.media_type.to_owned()),
            (header::CONTENT_LENGTH, length.to_string()),
            (header::ACCEPT_RANGES, "bytes".to_owned()),
            (header::CONTENT_SECURITY_POLICY, policy.to_owned()),
            (header::CACHE_CONTROL, "private, max-age=60".to_owned()),
            disposition(
                if self.is_safe_to_show() {
                    "inline"
                } else {
                    "attachment"
                },
                self.name,
            ),
        ];
        let body = Body::from_stream(bytes);
        Ok(match range {
            Some(Range { start, end }) => {
                let part = [(
                    header::CONTENT_RANGE,
                    format!("bytes {start}-{}/{size}", end - 1),
                )];
                (StatusCode::PARTIAL_CONTENT, headers, part, body).into_response()
            }
            None => (headers, body).into_response(),
        })
    }
}

/// One range of bytes, empty if it lies past the end. RFC 9110 lets a server ignore any other form.
fn byte_range(header: &str, size: u64) -> Option<Range<u64>> {
    match header.strip_prefix("bytes=")?.split_once('-')? {
        ("", last) => Some(size.saturating_sub(last.parse().ok()?)..size),
        (first, "") => Some(first.parse().ok()?..size),
        (first, last) => {
            let first: u64 = first.parse().ok()?;
            let last: u64 = last.parse().ok()?;
            (first <= last).then(|| first..last.saturating_add(1).min(size))
        }
    }
}
