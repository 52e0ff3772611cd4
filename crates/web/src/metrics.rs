//! Health, Prometheus metrics and the request log.

use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use catchword_store::facet;
use catchword_store::search::Query;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::App;
use crate::http::{Problem, Result, Session};

type MetricLabels = Vec<(&'static str, String)>;

pub struct Metrics {
    requests: Family<MetricLabels, Counter>,
    seconds: Family<MetricLabels, Histogram>,
}

/// From 2 ms to about 8 s.
fn latency_histogram() -> Histogram {
    Histogram::new(exponential_buckets(0.002, 2.5, 10))
}

impl Default for Metrics {
    fn default() -> Self {
        Self {
            requests: Family::default(),
            seconds: Family::new_with_constructor(latency_histogram),
        }
    }
}

/// Notes the route and not the address, which may hold a one-time link or what was searched for.
pub async fn observe(State(app): State<App>, request: Request, next: Next) -> Response {
    let route = request
        .extensions()
        .get::<MatchedPath>()
        .map_or("", MatchedPath::as_str)
        .to_owned();
    let method = request.method().clone();
    let start = Instant::now();
    let response = next.run(request).await;
    let status = response.status().as_u16();
    let seconds = start.elapsed().as_secs_f64();
    tracing::info!(target: "request", %method, route, status, seconds);

    let mut labels = vec![("route", route)];
    app.metrics.seconds.get_or_create(&labels).observe(seconds);
    labels.push(("status", status.to_string()));
    app.metrics.requests.get_or_create(&labels).inc();
    response
}

pub async fn health(State(app): State<App>) -> (StatusCode, &'static str) {
    if app.store.is_healthy().await {
        (StatusCode::OK, "ok\n")
    } else {
        (
            StatusCode::SERVICE_UNAVAILABLE,
            "The database cannot be reached.\n",
        )
    }
}

pub async fn show(State(app): State<App>, session: Session) -> Result {
    let mut registry = Registry::with_prefix("catchword");
    registry.register(
        "requests",
        "Requests answered",
        app.metrics.requests.clone(),
    );
    registry.register(
        "request_seconds",
        "Time to answer",
        app.metrics.seconds.clone(),
    );

    let (open, idle) = app.store.connections();
    let gauges = [
        ("connections", "Open database connections", open.into()),
        (
            "idle_connections",
            "Database connections not in use",
            idle as i64,
        ),
        (
            "waiting_chunks",
            "Chunks of jobs still to do",
            app.store.backlog().await?,
        ),
    ];
    for (name, help, value) in gauges {
        let gauge: Gauge = Gauge::default();
        gauge.set(value);
        registry.register(name, help, gauge);
    }
    let records = Family::<MetricLabels, Gauge>::default();
    let (_, mut counts) = app
        .store
        .count(&session.actor, &session.catalog, &Query::default())
        .await?;
    for (status, count) in counts.remove(facet::STATUS).unwrap_or_default() {
        records.get_or_create(&vec![("status", status)]).set(count);
    }
    registry.register(
        "records",
        "Records that the token's account can see",
        records,
    );

    let mut text = String::new();
    prometheus_client::encoding::text::encode(&mut text, &registry).map_err(Problem::internal)?;
    let media_type = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    Ok(([(header::CONTENT_TYPE, media_type)], text).into_response())
}
