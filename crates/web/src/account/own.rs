//! One's own password and API tokens.

use askama::Template;
use axum::response::IntoResponse;
use catchword_store::Actor;
use catchword_store::account::Token;

use crate::dashboard::labels::Labels;
use crate::page::{Page, done, notice_cookie, render};
use crate::posted::Posted;
use crate::problem::Result;
use crate::visit::{Session, signed_in};
use crate::{assets, show};

#[derive(Template)]
#[template(path = "account/own.html")]
struct AccountPage<'a> {
    page: &'a Page,
    actor: &'a Actor,
    limits: String,
    tokens: Vec<Token>,
    /// Shown this once, as only its hash is kept.
    new_token: Option<String>,
}

async fn show_with(session: &Session, new_token: Option<String>) -> Result {
    let Session { store, actor, page, .. } = session;
    let limits = Labels::new(session).await?.limits(actor);
    let page = &Page { here: "/account".to_owned(), ..page.clone() };
    render(&AccountPage {
        page,
        actor,
        limits,
        tokens: store.tokens(actor, actor).await?,
        new_token,
    })
}

pub async fn show(session: Session) -> Result {
    show_with(&session, None).await
}

pub async fn change_password(session: Session, posted: Posted) -> Result {
    let [current, new] = ["current", "password"].map(|name| posted.raw(name).unwrap_or_default());
    let secret = session.store.change_password(&session.actor, current, new).await?;
    let notice = notice_cookie("Your password was changed, and your other sessions were ended.");
    Ok((notice, signed_in(&session.page, secret, "/account")).into_response())
}

pub async fn change_tokens(session: Session, posted: Posted) -> Result {
    let Session { store, actor, .. } = &session;
    if let Some(id) = posted.parsed("revoke")? {
        store.revoke_token(actor, actor, id).await?;
        return done("/account", "The token no longer works.");
    }
    show_with(&session, Some(store.create_token(actor, actor, posted.text("label")).await?)).await
}
