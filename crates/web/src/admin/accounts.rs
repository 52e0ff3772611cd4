//! Managing accounts.

use askama::Template;
use catchword_store::account::{Account, Grant, Token};
use catchword_store::{Actor, Catalog, Role, facet};

use super::term_choices;
use crate::dashboard::labels::Labels;
use crate::page::{Choice, Page, back, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, show};

/// The controls for a role and its limits.
struct GrantChoices {
    roles: Vec<Choice>,
    collections: Vec<Choice>,
    institutions: Vec<Choice>,
}

impl GrantChoices {
    fn new(catalog: &Catalog, holder: Option<&Actor>) -> Self {
        let limits = holder.and_then(|holder| holder.limits.as_deref()).unwrap_or_default();
        let choices = |vocabulary, kind| {
            let mut choices =
                term_choices(catalog, vocabulary, |code| limits.contains(&facet::of(kind, code)));
            // A limit that is not in the list must not be lifted just by saving the form.
            for code in
                limits.iter().filter_map(|limit| limit.strip_prefix(kind)?.strip_prefix(':'))
            {
                if choices.iter().all(|choice| choice.value != code) {
                    choices.push(Choice::new(code, code, true));
                }
            }
            choices
        };
        let role = holder.map_or(Role::Cataloger, |holder| holder.role);
        Self {
            roles: Choice::among(Role::ALL.map(|role| (role.code(), role.label())), role.code()),
            collections: choices("collections", facet::COLLECTION),
            institutions: choices("institutions", facet::INSTITUTION),
        }
    }
}

fn grant_in(posted: &Posted) -> Result<Grant> {
    let role = posted.text("role").parse().map_err(Problem::invalid)?;
    Ok(Grant {
        role,
        collections: posted.all("collection"),
        institutions: posted.all("institution"),
    })
}

#[derive(Template)]
#[template(path = "admin/accounts.html")]
struct AccountsPage<'a> {
    page: &'a Page,
    accounts: Vec<Account>,
    labels: Labels<'a>,
    grant: GrantChoices,
}

pub async fn list(session: Session) -> Result {
    let (accounts, labels) = (session.store.accounts().await?, Labels::new(&session).await?);
    render(&AccountsPage {
        page: &session.page,
        accounts,
        labels,
        grant: GrantChoices::new(&session.catalog, None),
    })
}

#[derive(Template)]
#[template(path = "admin/account.html")]
struct AccountPage<'a> {
    page: &'a Page,
    account: Account,
    grant: GrantChoices,
    tokens: Vec<Token>,
    /// A one-time link, shown this once.
    link: Option<String>,
}

async fn show_with(session: &Session, name: &str, link: Option<String>) -> Result {
    let account = session.store.account(name).await?;
    render(&AccountPage {
        page: &Page {
            here: format!("/admin/accounts/{}", show::escaped(name)),
            ..session.page.clone()
        },
        grant: GrantChoices::new(&session.catalog, Some(&account.actor)),
        tokens: session.store.tokens(&session.actor, &account.actor).await?,
        link: link.map(|secret| format!("{}/welcome/{secret}", session.page.base_url)),
        account,
    })
}

pub async fn show(session: Session, Path(name): Path<String>) -> Result {
    show_with(&session, &name, None).await
}

pub async fn invite(session: Session, posted: Posted) -> Result {
    let invited = session
        .store
        .add_account(&session.actor, posted.text("name"), &grant_in(&posted)?, None)
        .await?;
    let link = session.store.create_link(&session.actor, &invited).await?;
    show_with(&session, &invited.name, Some(link)).await
}

pub async fn change(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let Session { store, actor, .. } = &session;
    let account = store.account(&name).await?.actor;
    if let Some(token) = posted.parsed("revoke")? {
        store.revoke_token(actor, &account, token).await?;
        return back(&posted, "The token no longer works.");
    }
    match posted.text("_action") {
        "link" => {
            return show_with(&session, &name, Some(store.create_link(actor, &account).await?))
                .await;
        }
        "disable" => store.set_disabled(actor, &account, true).await?,
        "enable" => store.set_disabled(actor, &account, false).await?,
        _ => store.set_grant(actor, &account, &grant_in(&posted)?).await?,
    }
    back(&posted, "The account was changed.")
}
