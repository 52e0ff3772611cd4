//! What `catchword serve` can be told.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use catchword_store::{Budgets, Role};
use catchword_web::{Campus, MapSource, TrustedProxies};
use clap::{Args, ValueEnum};

use crate::site::{given, seconds};

#[derive(Clone, Copy, ValueEnum)]
pub enum LogFormat {
    /// Warnings only, for people
    Text,
    /// A JSON object for every request and warning
    Json,
}

#[derive(Args)]
pub struct ServeArguments {
    #[arg(
        long,
        env = "CATCHWORD_LISTEN",
        default_value = "127.0.0.1:8080",
        value_name = "ADDR"
    )]
    pub listen: String,
    /// Fill an empty site with sample records, and an account for each role
    #[arg(long)]
    pub demo: bool,
    #[arg(long, env = "CATCHWORD_LOG_FORMAT", default_value = "text")]
    pub log_format: LogFormat,
    /// Read each stored file again after this many days
    #[arg(
        long,
        env = "CATCHWORD_FIXITY_DAYS",
        default_value_t = 90,
        value_parser = clap::value_parser!(u32).range(1..36_500),
    )]
    pub fixity_days: u32,
    /// The addresses or networks, with commas between them, of proxies on other machines whose
    /// X-Forwarded-For is to be believed
    #[arg(long, env = "CATCHWORD_TRUSTED_PROXIES", value_name = "LIST")]
    pub trusted_proxies: Option<TrustedProxies>,
    #[command(flatten)]
    pub time_outs: TimeOutArguments,
    #[command(flatten)]
    pub map: MapArguments,
    #[command(flatten)]
    pub campus: CampusArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Time-outs, in seconds")]
pub struct TimeOutArguments {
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

impl TimeOutArguments {
    pub fn set_in(&self, mut budgets: Budgets) -> Budgets {
        budgets.statement = Duration::from_secs(self.statement_timeout);
        budgets.lock = Duration::from_secs(self.lock_timeout);
        budgets.request = Duration::from_secs(self.request_timeout);
        budgets.idle = Duration::from_secs(self.idle_timeout);
        budgets
    }
}

#[derive(Args)]
#[command(next_help_heading = "The map")]
pub struct MapArguments {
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
pub struct CampusArguments {
    #[arg(long, env = "CATCHWORD_OIDC_ISSUER", value_name = "URL")]
    oidc_issuer: Option<String>,
    #[arg(long, env = "CATCHWORD_OIDC_CLIENT_ID")]
    oidc_client_id: Option<String>,
    #[arg(long, env = "CATCHWORD_OIDC_CLIENT_SECRET", hide_env_values = true)]
    oidc_client_secret: Option<String>,
    /// GROUP=ROLE pairs, with semicolons between them
    #[arg(long, env = "CATCHWORD_OIDC_ROLES")]
    oidc_roles: Option<String>,
    /// The claim that has the groups, such as roles, realm_access.roles, hd or email
    #[arg(long, env = "CATCHWORD_OIDC_GROUPS_CLAIM", default_value = "groups")]
    oidc_groups_claim: String,
    /// Asked for besides openid [default: profile email, and groups if the provider has it]
    #[arg(long, env = "CATCHWORD_OIDC_SCOPES")]
    oidc_scopes: Option<String>,
}

impl CampusArguments {
    pub fn campus(&self) -> Result<Option<Campus>> {
        let Some(issuer) = given(&self.oidc_issuer) else {
            return Ok(None);
        };
        let [Some(id), Some(secret), Some(roles)] = [
            &self.oidc_client_id,
            &self.oidc_client_secret,
            &self.oidc_roles,
        ]
        .map(given) else {
            bail!(
                "Campus sign-in also needs --oidc-client-id, --oidc-client-secret and --oidc-roles."
            );
        };
        let pairs = roles.split(';').filter(|pair| !pair.trim().is_empty());
        Ok(Some(Campus {
            issuer: issuer.to_owned(),
            client_id: id.to_owned(),
            client_secret: secret.to_owned(),
            scopes: self.scopes(),
            groups_claim: self.oidc_groups_claim.clone(),
            roles: pairs.map(group_and_role).collect::<Result<_>>()?,
        }))
    }

    /// None leaves the choice to the sign-in, so an empty setting is spelled out as `openid` alone.
    fn scopes(&self) -> Vec<String> {
        let Some(scopes) = &self.oidc_scopes else {
            return Vec::new();
        };
        let scopes = std::iter::once("openid").chain(scopes.split_whitespace());
        scopes.map(str::to_owned).collect()
    }
}

/// A group may be an LDAP name, which has commas and equals signs of its own.
fn group_and_role(pair: &str) -> Result<(String, Role)> {
    let (group, role) = pair
        .rsplit_once('=')
        .with_context(|| format!("“{pair}” is not GROUP=ROLE."))?;
    let role = role
        .trim()
        .parse()
        .map_err(|cause: String| anyhow!(cause))?;
    Ok((group.trim().to_owned(), role))
}

impl From<MapArguments> for MapSource {
    fn from(options: MapArguments) -> Self {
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
