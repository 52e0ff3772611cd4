//! Campus sign-in by OpenID Connect: the authorization code flow, with PKCE.
//!
//! The secrets of a sign-in under way stay in a cookie, so any server can finish what another
//! began.

mod answer;
mod identity;
mod provider;
mod settings;
mod token;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use axum_extra::extract::CookieJar;
use openidconnect::{CsrfToken, Nonce, PkceCodeChallenge};
use serde::{Deserialize, Serialize};

use self::identity::NoRole;
use self::provider::{Authorization, Provider};
pub use self::settings::Campus;
use super::NextPage;
use crate::App;
use crate::http::{Form, Page, Problem, Result, Visit, local, private_cookie, signed_in};

const COOKIE: &str = "catchword_campus";
const USUAL_SCOPES: &str = "openid profile email";
const SCOPES_WITH_GROUPS: &str = "openid profile email groups";

#[derive(Serialize, Deserialize)]
struct PendingSignIn {
    state: String,
    nonce: String,
    verifier: String,
    next: String,
    #[serde(default)]
    scopes: String,
}

fn failed(cause: String) -> Problem {
    let message = format!("Campus sign-in failed: {cause}.");
    tracing::warn!("{message}");
    Problem::new(StatusCode::BAD_GATEWAY, message)
}

fn campus_of(app: &App) -> Result<&Campus> {
    let campus = app.config.campus.as_ref();
    campus.ok_or_else(|| Problem::not_found("page"))
}

fn return_address(page: &Page) -> String {
    format!("{}/sign-in/campus/return", page.base_url)
}

fn scopes_for(campus: &Campus, provider: &Provider) -> String {
    if !campus.scopes.is_empty() {
        let mut scopes = campus.scopes.clone();
        scopes.retain(|scope| scope != "openid");
        scopes.insert(0, "openid".to_owned());
        return scopes.join(" ");
    }
    if provider.may_have_groups_scope() {
        return SCOPES_WITH_GROUPS.to_owned();
    }
    USUAL_SCOPES.to_owned()
}

pub async fn begin(
    State(app): State<App>,
    visit: Visit,
    Form(next_page): Form<NextPage>,
) -> Result {
    let campus = campus_of(&app)?;
    let provider = Provider::discover(campus).await.map_err(failed)?;
    let scopes = scopes_for(campus, &provider);
    send_to_provider(campus, &provider, &visit.page, &scopes, next_page.address())
}

fn send_to_provider(
    campus: &Campus,
    provider: &Provider,
    page: &Page,
    scopes: &str,
    next: &str,
) -> Result {
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let pending = PendingSignIn {
        state: CsrfToken::new_random().into_secret(),
        nonce: Nonce::new_random().secret().clone(),
        verifier: verifier.into_secret(),
        next: next.to_owned(),
        scopes: scopes.to_owned(),
    };
    let mut address = provider.authorization_endpoint().map_err(failed)?;
    address
        .query_pairs_mut()
        .append_pair("response_type", "code")
        .append_pair("client_id", &campus.client_id)
        .append_pair("redirect_uri", &return_address(page))
        .append_pair("scope", scopes)
        .append_pair("state", &pending.state)
        .append_pair("nonce", &pending.nonce)
        .append_pair("code_challenge", challenge.as_str())
        .append_pair("code_challenge_method", "S256");
    let pending = serde_json::to_string(&pending).map_err(Problem::internal)?;
    let cookie = private_cookie(page, COOKIE, pending);
    Ok((CookieJar::new().add(cookie), Redirect::to(address.as_str())).into_response())
}

#[derive(Deserialize)]
pub struct ProviderAnswer {
    state: String,
    code: String,
    error: Option<String>,
    error_description: Option<String>,
}

impl ProviderAnswer {
    fn refusal(&self) -> Option<&String> {
        self.error_description.as_ref().or(self.error.as_ref())
    }

    /// Entra calls it an invalid client, and tells it apart by a number.
    fn refuses_scope(&self) -> bool {
        let is_entras = self
            .refusal()
            .is_some_and(|text| text.contains("AADSTS650053"));
        is_entras || self.error.as_deref() == Some("invalid_scope")
    }
}

pub async fn finish(
    State(app): State<App>,
    visit: Visit,
    cookies: CookieJar,
    Form(answer): Form<ProviderAnswer>,
) -> Result {
    let campus = campus_of(&app)?;
    let pending = pending_in(&cookies).filter(|pending| pending.state == answer.state);
    let Some(pending) = pending else {
        return Err(Problem::forbidden(
            "This sign-in was not begun in this browser. Start again.",
        ));
    };
    // Keycloak announces every scope of a realm, even those that this client may not ask for.
    let guessed_groups = campus.scopes.is_empty() && pending.scopes == SCOPES_WITH_GROUPS;
    if guessed_groups && answer.refuses_scope() {
        let provider = Provider::discover(campus).await.map_err(failed)?;
        return send_to_provider(campus, &provider, &visit.page, USUAL_SCOPES, &pending.next);
    }
    if let Some(refusal) = answer.refusal() {
        let mut message = format!("Campus sign-in was refused: {refusal}");
        if answer.refuses_scope() {
            message += &format!(" (CATCHWORD_OIDC_SCOPES asks for “{}”.)", pending.scopes);
        }
        return Err(Problem::forbidden(message));
    }

    let secret = open_session(campus, &visit, &answer.code, &pending).await?;
    let spent = cookies.remove(private_cookie(&visit.page, COOKIE, String::new()));
    let next = local(&pending.next).unwrap_or("/");
    Ok((spent, signed_in(&visit.page, secret, next)).into_response())
}

fn pending_in(cookies: &CookieJar) -> Option<PendingSignIn> {
    serde_json::from_str(cookies.get(COOKIE)?.value()).ok()
}

/// Signs in whoever the code stands for, and returns their session's secret.
async fn open_session(
    campus: &Campus,
    visit: &Visit,
    code: &str,
    pending: &PendingSignIn,
) -> Result<String> {
    let provider = Provider::discover(campus).await.map_err(failed)?;
    let authorization = Authorization {
        code,
        verifier: &pending.verifier,
        nonce: &pending.nonce,
        return_address: &return_address(&visit.page),
    };
    let identity = provider.identify(&authorization).await.map_err(failed)?;
    let campus_id = format!("{} {}", provider.issuer(), identity.subject());
    let store = &visit.store;
    match identity.role(campus) {
        Ok(role) => Ok(store
            .sign_in_from_campus_as(&campus_id, identity.name(), role)
            .await?),
        Err(NoRole::Outsider(reason)) => {
            store.turn_away_from_campus(&campus_id).await?;
            Err(Problem::forbidden(reason))
        }
        Err(NoRole::Unknown(reason)) => Err(Problem::forbidden(reason)),
    }
}
