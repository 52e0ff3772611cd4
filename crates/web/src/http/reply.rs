//! The ways in which a handler answers a browser.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect};
use axum_extra::extract::cookie::{Cookie, CookieJar};
use catchword_rules::text::excerpt;
use serde::Deserialize;

use super::problem::Result;

pub const NOTICE_COOKIE: &str = "catchword_notice";

pub fn render(page: &impl Template) -> Result {
    Ok(Html(page.render()?).into_response())
}

pub fn redirect(to: impl AsRef<str>) -> Result {
    Ok(Redirect::to(to.as_ref()).into_response())
}

pub fn notice_cookie(notice: &str) -> CookieJar {
    let cookie = Cookie::build((NOTICE_COOKIE, excerpt(notice, 300)));
    CookieJar::new().add(cookie.path("/").http_only(true))
}

/// Redirects, and says on the next page what was done.
pub fn redirect_saying(to: impl AsRef<str>, notice: impl AsRef<str>) -> Result {
    Ok((notice_cookie(notice.as_ref()), Redirect::to(to.as_ref())).into_response())
}

/// The page that a form was on, which `ui::state()` sends along. A refused form is shown there
/// again, with what was typed.
#[derive(Deserialize)]
pub struct Back {
    #[serde(rename = "_back")]
    address: String,
}

impl Back {
    /// `None` if the form named no page of this site.
    pub fn address(&self) -> Option<&str> {
        local(&self.address)
    }

    /// Returns there, and says what was done.
    pub fn saying(&self, notice: impl AsRef<str>) -> Result {
        redirect_saying(self.address().unwrap_or("/"), notice)
    }
}

/// The address, if it stays on this site.
pub fn local(address: &str) -> Option<&str> {
    let is_plain = address
        .bytes()
        .all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    (is_plain && address.starts_with('/') && !address.starts_with("//")).then_some(address)
}

pub fn with_status(status: StatusCode, response: Result) -> Result {
    Ok((status, response?).into_response())
}
