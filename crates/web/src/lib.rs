//! Catchword over HTTP: pages, the JSON API and OAI-PMH.
//!
//! Handlers unpack a request, call the store and render. [`routes`] lists them all, and each part
//! of the site has a module. They share `http`, for requests and answers, and `view`, for what
//! several pages show. `gate` and `admission` stand before every handler.

mod account;
mod admin;
mod admission;
mod api;
mod assets;
mod dashboard;
mod editor;
mod gate;
mod home;
mod http;
mod job;
mod metrics;
mod oai;
mod public;
mod quality;
mod record;
mod report;
pub mod routes;
mod show;
mod view;
mod vocabulary;

use std::sync::Arc;

use axum::Router;
use axum::http::{Extensions, HeaderMap, StatusCode, Version, header};
use axum::routing::get;
use catchword_store::Store;
use tower_http::compression::predicate::{DefaultPredicate, Predicate};
use tower_http::compression::{CompressionLayer, CompressionLevel};

pub use account::Campus;
pub use editor::MapSource;
pub use http::TrustedProxies;

/// What an operator sets. An administrator's settings are in the store.
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub map: MapSource,
    pub campus: Option<Campus>,
}

#[derive(Clone)]
struct App {
    store: Store,
    config: Arc<Config>,
    metrics: Arc<metrics::Metrics>,
}

/// The whole application.
pub fn router(store: Store, config: Config) -> Router {
    let store = store.for_requests();
    let app = App {
        store,
        config: Arc::new(config),
        metrics: Arc::default(),
    };
    let compression = CompressionLayer::new()
        .quality(CompressionLevel::Fastest)
        .compress_when(DefaultPredicate::new().and(is_not_a_file));
    Router::new()
        .route("/healthz", get(metrics::health))
        .route("/static/{version}/{*name}", get(assets::serve))
        .with_state(app.clone())
        .fallback_service(gate::around(routes::router(&app), app))
        .layer(compression)
}

/// Compressing a stored file would make its byte ranges meaningless.
fn is_not_a_file(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    !headers.contains_key(header::ACCEPT_RANGES)
}
