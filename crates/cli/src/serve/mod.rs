//! The server's life: starting, saying how to sign in, and stopping.

use std::io::{ErrorKind, IsTerminal};
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use catchword_store::cluster::Cluster;
use catchword_store::{Budgets, Role, Store};
use catchword_web::{Campus, Config, MapSource, TrustedProxies};
use clap::{Args, ValueEnum};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

use crate::site::{Site, SiteOptions, given, seconds, stop_signal};
use crate::{demo, listen};

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    /// Warnings only, for people
    Text,
    /// A JSON object for every request and warning
    Json,
}

#[derive(Args)]
pub struct Options {
    #[arg(long, env = "CATCHWORD_LISTEN", default_value = "127.0.0.1:8080", value_name = "ADDR")]
    listen: String,
    /// Fill an empty site with sample records, and an account for each role
    #[arg(long)]
    demo: bool,
    #[arg(long, env = "CATCHWORD_LOG_FORMAT", default_value = "text")]
    log_format: LogFormat,
    /// Read each stored file again after this many days
    #[arg(
        long,
        env = "CATCHWORD_FIXITY_DAYS",
        default_value_t = 90,
        value_parser = clap::value_parser!(u32).range(1..36_500),
    )]
    fixity_days: u32,
    /// The addresses or networks, with commas between them, of proxies on other machines whose
    /// X-Forwarded-For is to be believed
    #[arg(long, env = "CATCHWORD_TRUSTED_PROXIES", value_name = "LIST")]
    trusted_proxies: Option<TrustedProxies>,
    #[command(flatten)]
    time_outs: TimeOutOptions,
    #[command(flatten)]
    map: MapOptions,
    #[command(flatten)]
    campus: CampusOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Time-outs, in seconds")]
struct TimeOutOptions {
    /// For one SQL statement of a request
    #[arg(
        long,
        env = "CATCHWORD_STATEMENT_TIMEOUT",
        default_value_t = Budgets::default().statement.as_secs(),
        value_parser = seconds(),
    )]
    statement_timeout: u64,
    /// For a request's wait for a lock
    #[arg(
        long,
        env = "CATCHWORD_LOCK_TIMEOUT",
        default_value_t = Budgets::default().lock.as_secs(),
        value_parser = seconds(),
    )]
    lock_timeout: u64,
    /// For a whole request, other than an upload or an export
    #[arg(
        long,
        env = "CATCHWORD_REQUEST_TIMEOUT",
        default_value_t = Budgets::default().request.as_secs(),
        value_parser = seconds(),
    )]
    request_timeout: u64,
    /// For a client that neither sends nor reads
    #[arg(
        long,
        env = "CATCHWORD_IDLE_TIMEOUT",
        default_value_t = Budgets::default().idle.as_secs(),
        value_parser = seconds(),
    )]
    idle_timeout: u64,
}

impl TimeOutOptions {
    fn set_in(&self, mut budgets: Budgets) -> Budgets {
        budgets.statement = Duration::from_secs(self.statement_timeout);
        budgets.lock = Duration::from_secs(self.lock_timeout);
        budgets.request = Duration::from_secs(self.request_timeout);
        budgets.idle = Duration::from_secs(self.idle_timeout);
        budgets
    }
}

#[derive(Args)]
#[command(next_help_heading = "The map")]
struct MapOptions {
    /// The address of leaflet.js
    #[arg(long, env = "CATCHWORD_MAP_SCRIPT", default_value_t = MapSource::default().script)]
    map_script: String,
    #[arg(
        long,
        env = "CATCHWORD_MAP_SCRIPT_INTEGRITY",
        default_value_t = MapSource::default().script_integrity,
    )]
    map_script_integrity: String,
    /// The address of leaflet.css
    #[arg(long, env = "CATCHWORD_MAP_STYLE", default_value_t = MapSource::default().style)]
    map_style: String,
    #[arg(
        long,
        env = "CATCHWORD_MAP_STYLE_INTEGRITY",
        default_value_t = MapSource::default().style_integrity,
    )]
    map_style_integrity: String,
    #[arg(long, env = "CATCHWORD_MAP_TILES", default_value_t = MapSource::default().tiles)]
    map_tiles: String,
    /// Whom the tiles are credited to
    #[arg(long, env = "CATCHWORD_MAP_CREDIT", default_value_t = MapSource::default().credit)]
    map_credit: String,
}

#[derive(Args)]
#[command(next_help_heading = "Campus sign-in (OpenID Connect)")]
struct CampusOptions {
    #[arg(long, env = "CATCHWORD_OIDC_ISSUER", value_name = "URL")]
    oidc_issuer: Option<String>,
    #[arg(long, env = "CATCHWORD_OIDC_CLIENT_ID")]
    oidc_client_id: Option<String>,
    #[arg(long, env = "CATCHWORD_OIDC_CLIENT_SECRET", hide_env_values = true)]
    oidc_client_secret: Option<String>,
    /// GROUP=ROLE pairs, with semicolons between them
    #[arg(long, env = "CATCHWORD_OIDC_ROLES")]
    oidc_roles: Option<String>,
    #[arg(long, env = "CATCHWORD_OIDC_GROUPS_CLAIM", default_value = "groups")]
    oidc_groups_claim: String,
    /// Asked for besides openid
    #[arg(long, env = "CATCHWORD_OIDC_SCOPES", default_value = "profile email groups")]
    oidc_scopes: String,
}

impl CampusOptions {
    fn campus(&self) -> Result<Option<Campus>> {
        let Some(issuer) = given(&self.oidc_issuer) else { return Ok(None) };
        let [Some(id), Some(secret), Some(roles)] =
            [&self.oidc_client_id, &self.oidc_client_secret, &self.oidc_roles].map(given)
        else {
            bail!(
                "Campus sign-in also needs --oidc-client-id, --oidc-client-secret and --oidc-roles."
            );
        };
        // A group may be an LDAP name, which has commas and equals signs of its own.
        let pair = |pair: &str| {
            let (group, role) =
                pair.rsplit_once('=').with_context(|| format!("“{pair}” is not GROUP=ROLE."))?;
            Ok((
                group.trim().to_owned(),
                role.trim().parse::<Role>().map_err(|cause| anyhow!(cause))?,
            ))
        };
        Ok(Some(Campus {
            issuer: issuer.to_owned(),
            client_id: id.to_owned(),
            client_secret: secret.to_owned(),
            scopes: self.oidc_scopes.split_whitespace().map(str::to_owned).collect(),
            groups_claim: self.oidc_groups_claim.clone(),
            roles: roles
                .split(';')
                .filter(|pair| !pair.trim().is_empty())
                .map(pair)
                .collect::<Result<_>>()?,
        }))
    }
}

impl From<MapOptions> for MapSource {
    fn from(options: MapOptions) -> Self {
        Self {
            script: options.map_script,
            script_integrity: options.map_script_integrity,
            style: options.map_style,
            style_integrity: options.map_style_integrity,
            tiles: options.map_tiles,
            credit: options.map_credit,
        }
    }
}

fn start_log(format: LogFormat) {
    let filter =
        |usual| EnvFilter::try_from_env("CATCHWORD_LOG").unwrap_or_else(|_| EnvFilter::new(usual));
    let log = tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal());
    match format {
        LogFormat::Text => log.with_env_filter(filter("warn")).init(),
        LogFormat::Json => {
            log.json().flatten_event(true).with_env_filter(filter("warn,request=info")).init()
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

pub fn run(site_options: &SiteOptions, options: Options) -> Result<u8> {
    start_log(options.log_format);
    let config = Config { campus: options.campus.campus()?, map: options.map.into() };
    let runtime = tokio::runtime::Runtime::new()?;
    let signal = runtime.block_on(async { stop_signal() })?;
    // Tried first, so that a port in use is reported before anything slow has been done.
    let address = bind(&options.listen)?.local_addr()?;
    let site = site_options.join()?;

    let outcome = runtime.block_on(async {
        let budgets = options.time_outs.set_in(site_options.budgets());
        let store = Store::open_within(&site.options, budgets).await?;
        let passwords = first_accounts(&store, options.demo).await?;
        let listener = bind(&address.to_string())?;
        greet(address, &site, &passwords);

        let stop = CancellationToken::new();
        tokio::spawn(
            stop.clone()
                .run_until_cancelled_owned(keep_alive(site.cluster.as_ref().map(Arc::downgrade))),
        );
        let stopping = async {
            signal.await;
            stop.cancel();
            Ok(())
        };
        let proxies = axum::Extension(options.trusted_proxies.unwrap_or_default());
        let router = catchword_web::router(store.clone(), config).layer(proxies);
        let serving = listen::serve(listener, router, store.budgets().idle, &stop);
        let working = async { Ok(store.run_background(stop.clone(), options.fixity_days).await?) };
        tokio::try_join!(serving, working, stopping).map(drop)
    });
    runtime.shutdown_timeout(Duration::from_secs(2));
    outcome.map(|()| 0)
}

/// Starts the private cluster again whenever it dies.
async fn keep_alive(cluster: Option<std::sync::Weak<Cluster>>) {
    while let Some(cluster) = cluster.as_ref().and_then(std::sync::Weak::upgrade) {
        if let Ok(Err(error)) = tokio::task::spawn_blocking(move || cluster.revive()).await {
            tracing::error!("{error}");
        }
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

/// The names and passwords of the accounts that this start created.
async fn first_accounts(store: &Store, wants_demo: bool) -> Result<Vec<(&'static str, String)>> {
    let mut passwords =
        Vec::from_iter(store.add_first_admin().await?.map(|password| ("admin", password)));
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
