//! Signing in and out.

pub mod campus;
pub mod own;

use askama::Template;

use axum::http::{Method, StatusCode};
use axum_extra::extract::CookieJar;
use catchword_store::account::Credential;
use serde::Deserialize;

pub use self::campus::Campus;
use crate::http::{
    Back, Exact, Form, Page, Parameters, Path, Problem, Result, SESSION_COOKIE, Session, Visit,
    local, redirect, redirect_saying, render, signed_in, with_status,
};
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

impl<'a> SignInPage<'a> {
    fn new(visit: &'a Visit, next: &'a str, unsaved: Option<&'a str>) -> Self {
        Self {
            page: &visit.page,
            next,
            unsaved,
            has_campus: visit.has_campus,
        }
    }
}

/// Sends a visitor to sign in. A record that they were saving rides along in the sign-in form.
pub fn ask_to_sign_in(visit: &Visit, method: &Method, posted: &Parameters) -> Result {
    if editor::is_form(posted) {
        let next = format!("/records/{}/edit", editor::drafts::id_of(posted)?.record);
        let unsaved = posted.encoded();
        let page = SignInPage::new(visit, &next, Some(&unsaved));
        return with_status(StatusCode::UNAUTHORIZED, render(&page));
    }
    let back: Back = posted.read()?;
    let next = if method == Method::POST {
        back.address()
    } else {
        Some(visit.page.here.as_str())
    };
    match next {
        None | Some("/") => redirect("/sign-in"),
        Some(next) => redirect(format!("/sign-in?next={}", show::escaped(next))),
    }
}

/// Where someone was going when they were asked to sign in.
#[derive(Deserialize)]
pub struct NextPage {
    next: String,
}

impl NextPage {
    fn address(&self) -> &str {
        local(&self.next).unwrap_or("/")
    }
}

pub async fn sign_in_page(visit: Visit, Form(next_page): Form<NextPage>) -> Result {
    render(&SignInPage::new(&visit, next_page.address(), None))
}

#[derive(Deserialize)]
pub struct SignInForm {
    name: String,
    password: Exact,
    next_page: NextPage,
    unsaved: Option<String>,
}

pub async fn sign_in(mut visit: Visit, posted: Parameters) -> Result {
    let form: SignInForm = posted.read()?;
    let next = form.next_page.address();
    let outcome = visit
        .store
        .sign_in_from(&form.name, form.password.text(), visit.address)
        .await;
    let secret = match outcome.map_err(Problem::from) {
        Ok(secret) => secret,
        Err(problem) => {
            visit.page.error = Some(problem.detail);
            visit.page.typed = posted;
            let page = SignInPage::new(&visit, next, form.unsaved.as_deref());
            return with_status(problem.status, render(&page));
        }
    };
    if let Some(unsaved) = &form.unsaved
        && let Some((actor, _)) = visit
            .store
            .authenticate(Credential::Session, &secret)
            .await?
    {
        let id = editor::drafts::id_of(&Parameters::parse_form(unsaved.as_bytes())?)?;
        visit.store.keep_form_draft(&actor, id, "", unsaved).await?;
    }
    Ok(signed_in(&visit.page, secret, next))
}

pub async fn sign_out(session: Session, cookies: CookieJar) -> Result {
    if let Some(cookie) = cookies.get(SESSION_COOKIE) {
        session.store.sign_out(cookie.value()).await?;
    }
    redirect_saying("/sign-in", "You are signed out.")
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
    render(&WelcomePage {
        page: &visit.page,
        name: &actor.name,
    })
}

#[derive(Deserialize)]
pub struct WelcomeForm {
    password: Exact,
}

pub async fn welcome(
    visit: Visit,
    Path(link): Path<String>,
    Form(form): Form<WelcomeForm>,
) -> Result {
    let secret = visit.store.redeem_link(&link, form.password.text()).await?;
    Ok(signed_in(&visit.page, secret, "/"))
}
