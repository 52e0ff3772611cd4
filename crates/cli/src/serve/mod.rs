//! The server's life: starting, saying how to sign in, and stopping.

mod arguments;
mod listen;

use std::io::{ErrorKind, IsTerminal};
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Weak};
use std::time::Duration;

use anyhow::{Result, anyhow};
use catchword_store::Store;
use catchword_store::cluster::Cluster;
use catchword_web::Config;
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

use self::arguments::LogFormat;
pub use self::arguments::ServeArguments;
use crate::demo;
use crate::exit::SUCCEEDED;
use crate::site::{Site, SiteArguments, stop_signal};

fn log_filter(usual: &str) -> EnvFilter {
    EnvFilter::try_from_env("CATCHWORD_LOG").unwrap_or_else(|_| EnvFilter::new(usual))
}

fn start_log(format: LogFormat) {
    let log = tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal());
    match format {
        LogFormat::Text => log.with_env_filter(log_filter("warn")).init(),
        LogFormat::Json => {
            let filter = log_filter("warn,request=info");
            log.json()
                .flatten_event(true)
                .with_env_filter(filter)
                .init();
        }
    }
}

fn bind(address: &str) -> Result<TcpListener> {
    TcpListener::bind(address).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => anyhow!(
            "{address} is already in use. Stop the program that has it, or choose another port \
             with --listen."
        ),
        _ => anyhow!("Cannot listen on “{address}”: {error}. Give --listen as HOST:PORT."),
    })
}

pub fn run(site_arguments: &SiteArguments, arguments: ServeArguments) -> Result<u8> {
    start_log(arguments.log_format);
    let config = Config {
        campus: arguments.campus.campus()?,
        map: arguments.map.into(),
    };
    let runtime = tokio::runtime::Runtime::new()?;
    let signal = runtime.block_on(async { stop_signal() })?;
    // Tried first, so that a port in use is reported before anything slow has been done.
    let address = bind(&arguments.listen)?.local_addr()?;
    let site = site_arguments.join()?;

    let outcome = runtime.block_on(async {
        let budgets = arguments.time_outs.set_in(site_arguments.budgets());
        let store = Store::open_within(&site.options, budgets).await?;
        let passwords = first_accounts(&store, arguments.demo).await?;
        let listener = bind(&address.to_string())?;
        greet(address, &site, &passwords);

        let stop = CancellationToken::new();
        if let Some(cluster) = &site.cluster {
            let reviving = keep_alive(Arc::downgrade(cluster));
            tokio::spawn(stop.clone().run_until_cancelled_owned(reviving));
        }
        let stopping = async {
            signal.await;
            stop.cancel();
            Ok(())
        };
        let proxies = axum::Extension(arguments.trusted_proxies.unwrap_or_default());
        let router = catchword_web::router(store.clone(), config).layer(proxies);
        let serving = listen::serve(listener, router, store.budgets().idle, &stop);
        let working = async {
            Ok(store
                .run_background(stop.clone(), arguments.fixity_days)
                .await?)
        };
        tokio::try_join!(serving, working, stopping)?;
        Ok(SUCCEEDED)
    });
    runtime.shutdown_timeout(Duration::from_secs(2));
    outcome
}

/// Starts the private cluster again whenever it dies.
async fn keep_alive(cluster: Weak<Cluster>) {
    while let Some(cluster) = cluster.upgrade() {
        if let Ok(Err(error)) = tokio::task::spawn_blocking(move || cluster.revive()).await {
            tracing::error!("{error}");
        }
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

/// The names and passwords of the accounts that this start created.
async fn first_accounts(store: &Store, wants_demo: bool) -> Result<Vec<(&'static str, String)>> {
    let mut passwords = Vec::from_iter(
        store
            .add_first_admin()
            .await?
            .map(|password| ("admin", password)),
    );
    if wants_demo && store.has_records().await? {
        eprintln!("This site already has records, so no samples were added.");
    } else if wants_demo {
        passwords.extend(demo::load(store).await?);
    }
    Ok(passwords)
}

fn greet(address: SocketAddr, site: &Site, passwords: &[(&str, String)]) {
    // Made first and written in one piece, for programs that wait for this line.
    let first_line = format!("Catchword is at http://{address}/\n");
    eprint!("{first_line}");
    eprintln!("Its data directory is {}", site.options.data_dir.display());
    if passwords.is_empty() {
        eprintln!("Locked out? `catchword user reset NAME` prints a new password.");
        return;
    }
    eprintln!("\nSign in with one of these. They are shown only this once.");
    for (name, password) in passwords {
        eprintln!("  name: {name:<12} password: {password}");
    }
    eprintln!();
}
