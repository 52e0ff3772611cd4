//! One's own password and API tokens.

use askama::Template;
use axum::response::IntoResponse;
use catchword_store::Actor;
use catchword_store::account::ApiToken;
use serde::Deserialize;

use crate::http::{
    Exact, Form, Page, Result, Session, notice_cookie, redirect_saying, render, signed_in,
};
use crate::view::Labels;
use crate::{assets, show};

#[derive(Template)]
#[template(path = "account/own.html")]
struct OwnAccountPage<'a> {
    page: &'a Page,
    actor: &'a Actor,
    limits: String,
    tokens: Vec<ApiToken>,
    /// Shown this once, as only its hash is kept.
    new_token: Option<String>,
}

async fn show_with(session: &Session, new_token: Option<String>) -> Result {
    let Session {
        store, actor, page, ..
    } = session;
    let limits = Labels::new(session).await?.limits(actor);
    let page = &page.at("/account");
    render(&OwnAccountPage {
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

#[derive(Deserialize)]
pub struct PasswordForm {
    current: Exact,
    password: Exact,
}

pub async fn change_password(session: Session, Form(form): Form<PasswordForm>) -> Result {
    let Session {
        store, actor, page, ..
    } = &session;
    let secret = store
        .change_password(actor, form.current.text(), form.password.text())
        .await?;
    let notice = notice_cookie("Your password was changed, and your other sessions were ended.");
    Ok((notice, signed_in(page, secret, "/account")).into_response())
}

#[derive(Deserialize)]
pub struct TokenForm {
    /// The token to revoke. Without one, a token is made.
    revoke: Option<i64>,
    label: String,
}

pub async fn change_tokens(session: Session, Form(form): Form<TokenForm>) -> Result {
    let Session { store, actor, .. } = &session;
    if let Some(id) = form.revoke {
        store.revoke_token(actor, actor, id).await?;
        return redirect_saying("/account", "The token no longer works.");
    }
    let secret = store.create_token(actor, actor, &form.label).await?;
    show_with(&session, Some(secret)).await
}
