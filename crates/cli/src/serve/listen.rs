//! Accepting connections, and letting go of the silent ones.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::Result;
use axum::extract::ConnectInfo;
use axum::serve::Listener;
use axum::{Extension, Router};
use catchword_store::Budgets;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tower::Layer;

/// Serves until `stop`. A connection that sends no whole request head within `idle` is closed.
pub async fn serve(
    listener: std::net::TcpListener,
    router: Router,
    idle: Duration,
    stop: &CancellationToken,
) -> Result<()> {
    listener.set_nonblocking(true)?;
    let mut listener = TcpListener::from_std(listener)?;
    let connections = TaskTracker::new();
    while let Some(client) = stop
        .run_until_cancelled(Listener::accept(&mut listener))
        .await
    {
        connections.spawn(serve_connection(client, router.clone(), idle, stop.clone()));
    }
    drop(listener);
    connections.close();
    if tokio::time::timeout(Budgets::SHUTDOWN, connections.wait())
        .await
        .is_err()
    {
        tracing::warn!("Stopping with requests still under way.");
    }
    Ok(())
}

async fn serve_connection(
    (stream, address): (TcpStream, SocketAddr),
    router: Router,
    idle: Duration,
    stop: CancellationToken,
) {
    // Otherwise the last piece of a compressed page can wait 40 ms for an acknowledgement.
    let _ = stream.set_nodelay(true);
    let service = TowerToHyperService::new(Extension(ConnectInfo(address)).layer(router));
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(idle)
        .serve_connection(TokioIo::new(stream), service);
    let mut connection = std::pin::pin!(connection);
    // A connection's failure is the client's to see, so it is not logged.
    if stop
        .run_until_cancelled(connection.as_mut())
        .await
        .is_none()
    {
        connection.as_mut().graceful_shutdown();
        let _ = connection.await;
    }
}
