//! Styles and scripts, built into the binary.

use std::sync::LazyLock;

use axum::http::header;
use axum::response::IntoResponse;
use rust_embed::Embed;
use sha2::{Digest, Sha256};

use crate::http::{Path, Problem, Result};

#[derive(Embed)]
#[folder = "../../static"]
struct Assets;

/// Part of every asset's address, so that browsers may keep them for good.
static VERSION: LazyLock<String> = LazyLock::new(|| {
    let files = Assets::iter().filter_map(|name| Assets::get(&name));
    let hash = files.fold(Sha256::new(), |all, file| {
        all.chain_update(file.metadata.sha256_hash())
    });
    hex::encode(&hash.finalize()[..6])
});

pub fn url(name: &str) -> String {
    format!("/static/{}/{name}", *VERSION)
}

pub async fn serve(Path((version, name)): Path<(String, String)>) -> Result {
    let file = Assets::get(&name).ok_or_else(|| Problem::not_found("file"))?;
    let media_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    // While servers are being upgraded, one may be asked for another's version.
    let caching = if version == *VERSION {
        "max-age=31536000, immutable"
    } else {
        "no-store"
    };
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, caching),
    ];
    Ok((headers, file.data).into_response())
}
