//! What every page has, and the ways that a handler answers.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum_extra::extract::cookie::{Cookie, CookieJar};
use catchword_rules::text::excerpt;
use catchword_store::{Action, Actor, Catalog};

use crate::posted::Posted;
use crate::problem::{Problem, Result};

pub const NOTICE_COOKIE: &str = "catchword_notice";

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub site: String,
    pub base_url: String,
    /// This page's path and query.
    pub here: String,
    pub actor: Option<Actor>,
    /// Proves that a form came from one of this session's pages.
    pub token: String,
    /// What the last action came to.
    pub notice: Option<String>,
    /// Why a form on this page was refused, and what had been typed in it.
    pub error: Option<String>,
    pub typed: Posted,
}

impl Page {
    fn may(&self, action: Action) -> bool {
        self.actor.as_ref().is_some_and(|actor| actor.may(action))
    }

    pub fn is_supervisor(&self) -> bool {
        self.may(Action::Review)
    }

    pub fn is_admin(&self) -> bool {
        self.may(Action::Administer)
    }

    pub fn is_under(&self, path: &str) -> bool {
        // A new record's form and a review are at a record's address, but have tabs of their own.
        let (page, query) = self.here.split_once('?').unwrap_or((&self.here, ""));
        match page.strip_prefix("/records/") {
            Some(_) if query.starts_with("new") => path == "/records/new",
            Some(rest) if rest.ends_with("/review") => path == "/review",
            None if page == "/discarded" => path == "/records",
            _ => page.starts_with(path),
        }
    }

    /// What a control shows: what was typed in a refused form, or else its usual value.
    pub fn value(&self, name: &str, usual: impl ToString) -> String {
        self.typed.raw(name).map_or_else(|| usual.to_string(), str::to_owned)
    }

    pub fn is_chosen(&self, name: &str, choice: &Choice) -> bool {
        if self.typed.has(name) {
            self.typed.pairs().any(|pair| pair == (name, &choice.value))
        } else {
            choice.is_chosen
        }
    }

    pub fn check_token(&self, sent: &str) -> Result<()> {
        if !self.token.is_empty() && sent == self.token {
            return Ok(());
        }
        let detail = "That form was from an earlier session, so nothing was done. Send it again.";
        Err(Problem::new(StatusCode::FORBIDDEN, detail))
    }
}

/// An option of a select, a radio button or a checkbox.
#[derive(Clone, Debug)]
pub struct Choice {
    pub value: String,
    pub label: String,
    pub is_chosen: bool,
}

impl Choice {
    pub fn new(value: impl ToString, label: impl ToString, is_chosen: bool) -> Self {
        Self { value: value.to_string(), label: label.to_string(), is_chosen }
    }

    /// Values with their labels, one of which may be chosen.
    pub fn among(
        options: impl IntoIterator<Item = (impl ToString, impl ToString)>,
        chosen: &str,
    ) -> Vec<Self> {
        let choice = |(value, label)| Self::new(value, label, false);
        let mark = |choice: Self| Self { is_chosen: choice.value == chosen, ..choice };
        options.into_iter().map(choice).map(mark).collect()
    }

    pub fn profiles(catalog: &Catalog, chosen: &str) -> Vec<Self> {
        Self::among(catalog.profiles().map(|profile| (&profile.name, &profile.label)), chosen)
    }
}

#[derive(Clone, Debug)]
pub struct Link {
    pub href: String,
    pub label: String,
}

impl Link {
    pub fn new(href: impl ToString, label: impl ToString) -> Self {
        Self { href: href.to_string(), label: label.to_string() }
    }
}

pub fn render(page: &impl Template) -> Result {
    Ok(Html(page.render()?).into_response())
}

pub fn go(to: impl AsRef<str>) -> Result {
    Ok(Redirect::to(to.as_ref()).into_response())
}

pub fn notice_cookie(notice: &str) -> CookieJar {
    let cookie = Cookie::build((NOTICE_COOKIE, excerpt(notice, 300)));
    CookieJar::new().add(cookie.path("/").http_only(true))
}

/// Redirects, and says on the next page what was done.
pub fn done(to: impl AsRef<str>, notice: impl AsRef<str>) -> Result {
    Ok((notice_cookie(notice.as_ref()), Redirect::to(to.as_ref())).into_response())
}

/// Returns to the page that the form was on.
pub fn back(posted: &Posted, notice: impl AsRef<str>) -> Result {
    done(local(posted.text("_back")).unwrap_or("/"), notice)
}

/// The address, if it stays on this site.
pub fn local(address: &str) -> Option<&str> {
    let is_plain = address.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    (is_plain && address.starts_with('/') && !address.starts_with("//")).then_some(address)
}

pub fn with_status(status: StatusCode, response: Result) -> Result {
    Ok((status, response?).into_response())
}

pub fn into_response(outcome: Result) -> Response {
    outcome.unwrap_or_else(IntoResponse::into_response)
}
