//! Campus sign-in by OpenID Connect: the authorization code flow, with PKCE.
//!
//! The secrets of a sign-in under way stay in a cookie, so any server can finish what another
//! began.

use std::collections::HashMap;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use axum_extra::extract::CookieJar;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use catchword_store::Role;
use openidconnect::core::{
    CoreAuthenticationFlow, CoreClient, CoreGenderClaim, CoreProviderMetadata,
};
use openidconnect::{
    AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet, EndpointNotSet,
    EndpointSet, HttpRequest, HttpResponse, IssuerUrl, Nonce, OAuth2TokenResponse,
    PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope, TokenResponse, UserInfoClaims,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::NextPage;
use crate::App;
use crate::http::{Form, Page, Problem, Result, Visit, local, private_cookie, signed_in};

const COOKIE: &str = "catchword_campus";

/// How to reach an OpenID Connect provider, and what its groups mean here.
#[derive(Clone, Debug)]
pub struct Campus {
    pub issuer: String,
    pub client_id: String,
    pub client_secret: String,
    pub scopes: Vec<String>,
    /// The claim that lists a person's groups.
    pub groups_claim: String,
    /// Someone in several of these groups gets the highest role; someone in none is refused.
    pub roles: Vec<(String, Role)>,
}

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

#[derive(Serialize, Deserialize)]
struct PendingSignIn {
    state: String,
    nonce: String,
    verifier: String,
    next: String,
}

#[derive(Debug, Serialize, Deserialize)]
struct OtherClaims {
    #[serde(flatten)]
    all: HashMap<String, Value>,
}

impl openidconnect::AdditionalClaims for OtherClaims {}

fn failed(cause: impl std::error::Error) -> Problem {
    let causes = std::iter::successors(Some(&cause as &dyn std::error::Error), |error| {
        error.source()
    });
    let causes: Vec<String> = causes.map(ToString::to_string).collect();
    Problem::new(
        StatusCode::BAD_GATEWAY,
        format!("Campus sign-in failed: {}.", causes.join(": ")),
    )
}

async fn fetch(request: HttpRequest) -> reqwest::Result<HttpResponse> {
    let client = reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .timeout(Duration::from_secs(15));
    let answer = client.build()?.execute(request.try_into()?).await?;
    let status = answer.status();
    let headers = answer.headers().clone();
    let mut response = HttpResponse::new(answer.bytes().await?.to_vec());
    *response.status_mut() = status;
    *response.headers_mut() = headers;
    Ok(response)
}

impl Campus {
    fn of(app: &App) -> Result<&Self> {
        app.config
            .campus
            .as_ref()
            .ok_or_else(|| Problem::not_found("page"))
    }

    /// Asks the provider each time, so that its keys may change at any moment.
    async fn client(&self, page: &Page) -> Result<Client> {
        let issuer = IssuerUrl::new(self.issuer.clone()).map_err(failed)?;
        let provider = CoreProviderMetadata::discover_async(issuer, &fetch)
            .await
            .map_err(failed)?;
        let back =
            RedirectUrl::new(format!("{}/sign-in/campus/return", page.base_url)).map_err(failed)?;
        let id = ClientId::new(self.client_id.clone());
        let secret = ClientSecret::new(self.client_secret.clone());
        Ok(CoreClient::from_provider_metadata(provider, id, Some(secret)).set_redirect_uri(back))
    }

    fn role(&self, claims: &HashMap<String, Value>) -> Option<Role> {
        let groups = match claims.get(&self.groups_claim)? {
            Value::Array(groups) => groups.as_slice(),
            only => std::slice::from_ref(only),
        };
        let granted = self
            .roles
            .iter()
            .filter(|(group, _)| groups.iter().any(|own| own == group));
        granted.map(|(_, role)| *role).max()
    }
}

pub async fn begin(
    State(app): State<App>,
    visit: Visit,
    Form(next_page): Form<NextPage>,
) -> Result {
    let campus = Campus::of(&app)?;
    let client = campus.client(&visit.page).await?;
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let (address, state, nonce) = client
        .authorize_url(
            CoreAuthenticationFlow::AuthorizationCode,
            CsrfToken::new_random,
            Nonce::new_random,
        )
        .add_scopes(campus.scopes.iter().cloned().map(Scope::new))
        .set_pkce_challenge(challenge)
        .url();
    let pending = PendingSignIn {
        state: state.into_secret(),
        nonce: nonce.secret().clone(),
        verifier: verifier.into_secret(),
        next: next_page.address().to_owned(),
    };
    let pending = serde_json::to_string(&pending).map_err(Problem::internal)?;
    let cookie = private_cookie(&visit.page, COOKIE, pending);
    Ok((CookieJar::new().add(cookie), Redirect::to(address.as_str())).into_response())
}

#[derive(Deserialize)]
pub struct ProviderAnswer {
    state: String,
    code: String,
    error: Option<String>,
    error_description: Option<String>,
}

/// Whom the provider has vouched for.
struct CampusIdentity {
    subject: String,
    claims: HashMap<String, Value>,
}

impl CampusIdentity {
    fn name(&self) -> &str {
        let mut claims = ["preferred_username", "email"].into_iter();
        claims
            .find_map(|claim| self.claims.get(claim)?.as_str())
            .unwrap_or(&self.subject)
    }
}

pub async fn finish(
    State(app): State<App>,
    visit: Visit,
    cookies: CookieJar,
    Form(answer): Form<ProviderAnswer>,
) -> Result {
    let campus = Campus::of(&app)?;
    let pending = pending_in(&cookies).filter(|pending| pending.state == answer.state);
    let Some(pending) = pending else {
        return Err(Problem::forbidden(
            "This sign-in was not begun in this browser. Start again.",
        ));
    };
    if let Some(error) = answer.error_description.or(answer.error) {
        return Err(Problem::forbidden(format!(
            "Campus sign-in was refused: {error}"
        )));
    }

    let client = campus.client(&visit.page).await?;
    let identity = identify(&client, answer.code, &pending).await?;
    let campus_id = format!("{} {}", campus.issuer, identity.subject);
    let Some(role) = campus.role(&identity.claims) else {
        visit.store.turn_away_from_campus(&campus_id).await?;
        return Err(Problem::forbidden(
            "You are in none of the campus groups that may use this site. Ask an administrator.",
        ));
    };
    let secret = visit
        .store
        .sign_in_from_campus(&campus_id, identity.name(), role)
        .await?;
    let spent = cookies.remove(private_cookie(&visit.page, COOKIE, String::new()));
    let next = local(&pending.next).unwrap_or("/");
    Ok((spent, signed_in(&visit.page, secret, next)).into_response())
}

fn pending_in(cookies: &CookieJar) -> Option<PendingSignIn> {
    serde_json::from_str(cookies.get(COOKIE)?.value()).ok()
}

/// Trades the code for tokens, and verifies them.
async fn identify(
    client: &Client,
    code: String,
    pending: &PendingSignIn,
) -> Result<CampusIdentity> {
    let exchange = client
        .exchange_code(AuthorizationCode::new(code))
        .map_err(failed)?;
    let exchange = exchange.set_pkce_verifier(PkceCodeVerifier::new(pending.verifier.clone()));
    let tokens = exchange.request_async(&fetch).await.map_err(failed)?;
    let Some(id_token) = tokens.id_token() else {
        return Err(Problem::forbidden("The provider sent no ID token."));
    };
    let nonce = Nonce::new(pending.nonce.clone());
    let verified = id_token
        .claims(&client.id_token_verifier(), &nonce)
        .map_err(failed)?;
    let subject = verified.subject();

    // Providers differ in whether groups are in the token, which has now been verified, or beside
    // it.
    let mut claims = claims_in(&id_token.to_string());
    if let Ok(request) = client.user_info(tokens.access_token().clone(), Some(subject.clone())) {
        let info: UserInfoClaims<OtherClaims, CoreGenderClaim> =
            request.request_async(&fetch).await.map_err(failed)?;
        if let Ok(Value::Object(members)) = serde_json::to_value(info) {
            claims.extend(members);
        }
    }
    Ok(CampusIdentity {
        subject: subject.to_string(),
        claims,
    })
}

fn claims_in(token: &str) -> HashMap<String, Value> {
    let payload = BASE64_URL_SAFE_NO_PAD.decode(token.split('.').nth(1).unwrap_or_default());
    serde_json::from_slice(&payload.unwrap_or_default()).unwrap_or_default()
}
