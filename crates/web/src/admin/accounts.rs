//! Managing accounts.

use askama::Template;
use catchword_store::account::{Account, ApiToken, Grant};
use catchword_store::{Actor, Catalog, Role, facet};
use serde::Deserialize;

use super::term_choices;
use crate::http::{Back, Choice, Form, Page, Path, Problem, Result, Session, render};
use crate::view::Labels;
use crate::{assets, show};

/// The controls for a role and its limits.
struct GrantChoices {
    roles: Vec<Choice>,
    collections: Vec<Choice>,
    institutions: Vec<Choice>,
}

impl GrantChoices {
    fn new(catalog: &Catalog, holder: Option<&Actor>) -> Self {
        let limits = holder
            .and_then(|holder| holder.limits.as_deref())
            .unwrap_or_default();
        let role = holder.map_or(Role::Cataloger, |holder| holder.role);
        Self {
            roles: Choice::among(
                Role::ALL.map(|role| (role.code(), role.label())),
                role.code(),
            ),
            collections: limit_choices(catalog, "collections", facet::COLLECTION, limits),
            institutions: limit_choices(catalog, "institutions", facet::INSTITUTION, limits),
        }
    }
}

fn limit_choices(
    catalog: &Catalog,
    vocabulary: &str,
    kind: &str,
    limits: &[String],
) -> Vec<Choice> {
    let mut choices = term_choices(catalog, vocabulary, |code| {
        limits.contains(&facet::of(kind, code))
    });
    // A limit that is not in the list must not be lifted just by saving the form.
    for code in limits
        .iter()
        .filter_map(|limit| limit.strip_prefix(kind)?.strip_prefix(':'))
    {
        if choices.iter().all(|choice| choice.value != code) {
            choices.push(Choice::new(code, code, true));
        }
    }
    choices
}

#[derive(Deserialize)]
pub struct GrantForm {
    role: String,
    collection: Vec<String>,
    institution: Vec<String>,
}

impl GrantForm {
    fn grant(self) -> Result<Grant> {
        let role = self.role.parse().map_err(Problem::invalid)?;
        Ok(Grant {
            role,
            collections: self.collection,
            institutions: self.institution,
        })
    }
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
    let accounts = session.store.accounts().await?;
    let labels = Labels::new(&session).await?;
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
    tokens: Vec<ApiToken>,
    /// A one-time link, shown this once.
    link: Option<String>,
}

async fn show_with(session: &Session, name: &str, link: Option<String>) -> Result {
    let account = session.store.account(name).await?;
    render(&AccountPage {
        page: &session
            .page
            .at(format!("/admin/accounts/{}", show::escaped(name))),
        grant: GrantChoices::new(&session.catalog, Some(&account.actor)),
        tokens: session.store.tokens(&session.actor, &account.actor).await?,
        link: link.map(|secret| format!("{}/welcome/{secret}", session.page.base_url)),
        account,
    })
}

pub async fn show(session: Session, Path(name): Path<String>) -> Result {
    show_with(&session, &name, None).await
}

#[derive(Deserialize)]
pub struct InvitationForm {
    name: String,
    grant: GrantForm,
}

pub async fn invite(session: Session, Form(form): Form<InvitationForm>) -> Result {
    let Session { store, actor, .. } = &session;
    let invited = store
        .add_account(actor, &form.name, &form.grant.grant()?, None)
        .await?;
    let link = store.create_link(actor, &invited).await?;
    show_with(&session, &invited.name, Some(link)).await
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum AccountAction {
    Link,
    Disable,
    Enable,
    #[serde(other)]
    Grant,
}

#[derive(Deserialize)]
pub struct AccountForm {
    #[serde(rename = "_action")]
    action: AccountAction,
    /// A token to revoke, in place of any action.
    revoke: Option<i64>,
    grant: GrantForm,
    back: Back,
}

pub async fn change(
    session: Session,
    Path(name): Path<String>,
    Form(form): Form<AccountForm>,
) -> Result {
    let Session { store, actor, .. } = &session;
    let account = store.account(&name).await?.actor;
    if let Some(token) = form.revoke {
        store.revoke_token(actor, &account, token).await?;
        return form.back.saying("The token no longer works.");
    }
    match form.action {
        AccountAction::Link => {
            let link = store.create_link(actor, &account).await?;
            return show_with(&session, &name, Some(link)).await;
        }
        AccountAction::Disable => store.set_disabled(actor, &account, true).await?,
        AccountAction::Enable => store.set_disabled(actor, &account, false).await?,
        AccountAction::Grant => {
            store
                .set_grant(actor, &account, &form.grant.grant()?)
                .await?
        }
    }
    form.back.saying("The account was changed.")
}
