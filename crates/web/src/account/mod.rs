//! Signing in and out.

pub mod campus;
pub mod own;

use askama::Template;

use axum::http::{Method, StatusCode};
use axum_extra::extract::CookieJar;
use catchword_store::account::Credential;

pub use self::campus::Campus;
use crate::page::{Page, done, go, local, render, with_status};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::{SESSION_COOKIE, Session, Visit, signed_in};
use crate::{assets, editor, show};

#[derive(Template)]
#[template(path = "account/sign_in.html")]
struct SignInPage<'a> {
    page: &'a Page,
    next: &'a str,
    /// A form that was sent after its session had ended.
    unsaved: Option<&'a str>,
    has_campus: bool,
}

fn next_in(posted: &Posted) -> &str {
    local(posted.text("next")).unwrap_or("/")
}

/// Sends a visitor to sign in. A record that they were saving rides along in the sign-in form.
pub fn ask_to_sign_in(visit: &Visit, method: &Method, posted: &Posted) -> Result {
    if editor::is_form(posted) {
        let next = &format!("/records/{}/edit", posted.required::<uuid::Uuid>("_record")?);
        let unsaved = Some(&*posted.encoded());
        return with_status(
            StatusCode::UNAUTHORIZED,
            render(&SignInPage { page: &visit.page, next, unsaved, has_campus: visit.has_campus }),
        );
    }
    let next = if method == Method::POST {
        local(posted.text("_back")).unwrap_or("/")
    } else {
        &visit.page.here
    };
    go(if next == "/" {
        "/sign-in".to_owned()
    } else {
        format!("/sign-in?next={}", show::escaped(next))
    })
}

pub async fn sign_in_page(visit: Visit, asked: Posted) -> Result {
    render(&SignInPage {
        page: &visit.page,
        next: next_in(&asked),
        unsaved: None,
        has_campus: visit.has_campus,
    })
}

pub async fn sign_in(mut visit: Visit, posted: Posted) -> Result {
    let (next, unsaved) = (next_in(&posted), posted.get("unsaved"));
    let secret = match visit
        .store
        .sign_in_from(
            posted.text("name"),
            posted.raw("password").unwrap_or_default(),
            visit.address,
        )
        .await
    {
        Ok(secret) => secret,
        Err(error) => {
            let problem = Problem::from(error);
            (visit.page.error, visit.page.typed) = (Some(problem.detail), posted.clone());
            return with_status(
                problem.status,
                render(&SignInPage {
                    page: &visit.page,
                    next,
                    unsaved,
                    has_campus: visit.has_campus,
                }),
            );
        }
    };
    if let Some(form) = unsaved
        && let Some((actor, _)) = visit.store.authenticate(Credential::Session, &secret).await?
    {
        let unsaved = Posted::parse_form(form.as_bytes())?;
        let id = editor::drafts::form_id(unsaved.required("_record")?, &unsaved)?;
        visit.store.keep_form_draft(&actor, id, "", form).await?;
    }
    Ok(signed_in(&visit.page, secret, next))
}

pub async fn sign_out(session: Session, cookies: CookieJar) -> Result {
    if let Some(cookie) = cookies.get(SESSION_COOKIE) {
        session.store.sign_out(cookie.value()).await?;
    }
    done("/sign-in", "You are signed out.")
}

#[derive(Template)]
#[template(path = "account/welcome.html")]
struct WelcomePage<'a> {
    page: &'a Page,
    name: &'a str,
}

pub async fn welcome_page(visit: Visit, Path(link): Path<String>) -> Result {
    let spent = "This link has been used or has expired. Ask an administrator for a new one.";
    let holder = visit.store.authenticate(Credential::Link, &link).await?;
    let (actor, _) = holder.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, spent))?;
    render(&WelcomePage { page: &visit.page, name: &actor.name })
}

pub async fn welcome(visit: Visit, Path(link): Path<String>, posted: Posted) -> Result {
    let secret = visit.store.redeem_link(&link, posted.raw("password").unwrap_or_default()).await?;
    Ok(signed_in(&visit.page, secret, "/"))
}
