//! Who a request is from.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum_extra::extract::cookie::{Cookie, CookieJar, SameSite};
use catchword_rules::Profile;
use catchword_store::account::Credential;
use catchword_store::write::{Origin, Write, Written};
use catchword_store::{Actor, Catalog, Record, Store};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::address;
use super::page::Page;
use super::problem::{Problem, Result};
use super::reply::NOTICE_COOKIE;
use crate::App;

pub const SESSION_COOKIE: &str = "catchword_session";

/// A request from anyone.
#[derive(Clone)]
pub struct Visit {
    pub store: Store,
    pub catalog: Arc<Catalog>,
    pub page: Page,
    /// Why the database could not say who this is.
    pub outage: Option<Problem>,
    pub has_campus: bool,
    pub address: Option<IpAddr>,
}

/// A request from an account.
#[derive(Clone)]
pub struct Session {
    pub store: Store,
    pub catalog: Arc<Catalog>,
    pub page: Page,
    pub actor: Actor,
}

/// Whether programs call this path, with a token. No cookie counts there, so nothing can be forged.
pub fn is_for_programs(path: &str) -> bool {
    path.starts_with("/api/") || path == "/metrics"
}

pub fn is_from_script(headers: &HeaderMap) -> bool {
    headers
        .get(header::ACCEPT)
        .is_some_and(|accept| accept == "application/json")
}

fn header_text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

/// What a session's forms send along. It cannot be worked out without the session's secret.
fn form_token(secret: &str) -> String {
    hex::encode(Sha256::digest(format!("csrf {secret}")))
}

fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = header_text(headers, "authorization")?.split_once(' ')?;
    scheme
        .eq_ignore_ascii_case("bearer")
        .then_some(token.trim())
}

/// The site's address as it is set, or else as this request reached it.
fn base_url(catalog: &Catalog, headers: &HeaderMap) -> String {
    if !catalog.settings.base_url.is_empty() {
        return catalog.settings.base_url.clone();
    }
    let is_secure = header_text(headers, "x-forwarded-proto") == Some("https");
    let scheme = if is_secure { "https" } else { "http" };
    format!(
        "{scheme}://{}",
        header_text(headers, "host").unwrap_or("localhost")
    )
}

impl Visit {
    pub async fn identify(app: &App, request: &Parts) -> Self {
        let store = &app.store;
        let cookies = CookieJar::from_headers(&request.headers);
        let (kind, secret) = if is_for_programs(request.uri.path()) {
            (Credential::Token, bearer(&request.headers))
        } else {
            (
                Credential::Session,
                cookies.get(SESSION_COOKIE).map(Cookie::value),
            )
        };
        let (actor, catalog, outage) = match look_up(store, kind, secret).await {
            Ok((actor, catalog)) => (actor, catalog, None),
            Err(error) => (
                None,
                store.cached_catalog(),
                Some(store.explained(error).into()),
            ),
        };

        let page = Page {
            site: catalog.settings.name.clone(),
            base_url: base_url(&catalog, &request.headers),
            here: request
                .uri
                .path_and_query()
                .map(ToString::to_string)
                .unwrap_or_default(),
            token: secret.map(form_token).unwrap_or_default(),
            notice: cookies
                .get(NOTICE_COOKIE)
                .map(|cookie| cookie.value().to_owned()),
            actor,
            ..Page::default()
        };
        Self {
            store: store.clone(),
            catalog,
            page,
            outage,
            has_campus: app.config.campus.is_some(),
            address: address::of_client(request),
        }
    }

    /// While the database is away, any session cookie gets the benefit of the doubt.
    pub fn may_have_session(&self) -> bool {
        self.page.actor.is_some() || (self.outage.is_some() && !self.page.token.is_empty())
    }

    pub fn session(self) -> Option<Session> {
        let Self {
            store,
            catalog,
            page,
            ..
        } = self;
        Some(Session {
            actor: page.actor.clone()?,
            store,
            catalog,
            page,
        })
    }
}

async fn look_up(
    store: &Store,
    kind: Credential,
    secret: Option<&str>,
) -> catchword_store::Result<(Option<Actor>, Arc<Catalog>)> {
    if let Some(secret) = secret
        && let Some((actor, catalog)) = store.authenticate(kind, secret).await?
    {
        return Ok((Some(actor), catalog));
    }
    Ok((None, store.catalog().await?))
}

impl Session {
    pub async fn record(&self, id: Uuid) -> Result<Record> {
        Ok(self.store.record(&self.actor, id).await?)
    }

    pub fn profile_of(&self, record: &Record) -> Result<&Arc<Profile>> {
        Ok(self.catalog.profile(&record.profile)?)
    }

    /// The named profile, or the default.
    pub fn profile(&self, name: Option<&str>) -> Result<&Arc<Profile>> {
        match name {
            Some(name) => Ok(self.catalog.profile(name)?),
            // A program's records must not change their shape with the site's default.
            None if self.page.here.starts_with("/api/") => Ok(self.catalog.profile("untl")?),
            None => Ok(self.catalog.default_profile()),
        }
    }

    /// Makes a change that was asked for on a page.
    pub async fn write(&self, write: Write) -> catchword_store::Result<Written> {
        self.store.write(&self.actor, Origin::Form, write).await
    }
}

/// A cookie that scripts cannot read, and that other sites' forms do not carry.
pub fn private_cookie(page: &Page, name: &'static str, value: String) -> Cookie<'static> {
    let cookie = Cookie::build((name, value))
        .path("/")
        .http_only(true)
        .same_site(SameSite::Lax);
    cookie.secure(page.base_url.starts_with("https:")).build()
}

/// Hands the browser its session, and sends it on.
pub fn signed_in(page: &Page, secret: String, next: &str) -> Response {
    let cookies = CookieJar::new().add(private_cookie(page, SESSION_COOKIE, secret));
    (cookies, Redirect::to(next)).into_response()
}

impl<S: Sync> FromRequestParts<S> for Visit {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        parts
            .extensions
            .remove()
            .ok_or_else(|| Problem::internal("A route is outside the gate."))
    }
}

impl<S: Sync> FromRequestParts<S> for Session {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let session = Visit::from_request_parts(parts, state).await?.session();
        session.ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, "Sign in first."))
    }
}
