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

use crate::App;
use crate::page::{Page, local};
use crate::posted::Posted;
use crate::problem::{Problem, Result};
use crate::visit::{Visit, private_cookie, signed_in};

const COOKIE: &str = "catchword_campus";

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
struct Attempt {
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
    let causes =
        std::iter::successors(Some(&cause as &dyn std::error::Error), |error| error.source());
    let causes: Vec<String> = causes.map(ToString::to_string).collect();
    Problem::new(StatusCode::BAD_GATEWAY, format!("Campus sign-in failed: {}.", causes.join(": ")))
}

async fn fetch(request: HttpRequest) -> reqwest::Result<HttpResponse> {
    let client = reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .timeout(Duration::from_secs(15));
    let answer = client.build()?.execute(request.try_into()?).await?;
    let (status, headers) = (answer.status(), answer.headers().clone());
    let mut response = HttpResponse::new(answer.bytes().await?.to_vec());
    (*response.status_mut(), *response.headers_mut()) = (status, headers);
    Ok(response)
}

impl Campus {
    fn of(app: &App) -> Result<&Self> {
        app.config.campus.as_ref().ok_or_else(|| Problem::not_found("page"))
    }

    /// Asks the provider each time, so that its keys may change at any moment.
    async fn client(&self, page: &Page) -> Result<Client> {
        let issuer = IssuerUrl::new(self.issuer.clone()).map_err(failed)?;
        let provider =
            CoreProviderMetadata::discover_async(issuer, &fetch).await.map_err(failed)?;
        let back =
            RedirectUrl::new(format!("{}/sign-in/campus/return", page.base_url)).map_err(failed)?;
        let (id, secret) =
            (ClientId::new(self.client_id.clone()), ClientSecret::new(self.client_secret.clone()));
        Ok(CoreClient::from_provider_metadata(provider, id, Some(secret)).set_redirect_uri(back))
    }

    fn role(&self, claims: &HashMap<String, Value>) -> Option<Role> {
        let has = |group: &str| match claims.get(&self.groups_claim) {
            Some(Value::Array(groups)) => groups.iter().any(|own| own == group),
            Some(only) => only == group,
            None => false,
        };
        self.roles.iter().filter(|(group, _)| has(group)).map(|(_, role)| *role).max()
    }
}

pub async fn begin(State(app): State<App>, visit: Visit, asked: Posted) -> Result {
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
    let attempt = Attempt {
        state: state.into_secret(),
        nonce: nonce.secret().clone(),
        verifier: verifier.into_secret(),
        next: asked.text("next").to_owned(),
    };
    let cookie = private_cookie(
        &visit.page,
        COOKIE,
        serde_json::to_string(&attempt).map_err(Problem::internal)?,
    );
    Ok((CookieJar::new().add(cookie), Redirect::to(address.as_str())).into_response())
}

pub async fn finish(
    State(app): State<App>,
    visit: Visit,
    cookies: CookieJar,
    answer: Posted,
) -> Result {
    let (campus, refuse) =
        (Campus::of(&app)?, |detail: &str| Problem::new(StatusCode::FORBIDDEN, detail));
    let attempt =
        cookies.get(COOKIE).and_then(|cookie| serde_json::from_str::<Attempt>(cookie.value()).ok());
    let attempt = attempt.filter(|attempt| attempt.state == answer.text("state"));
    let attempt = attempt
        .ok_or_else(|| refuse("This sign-in was not begun in this browser. Start again."))?;
    if let Some(error) = answer.get("error_description").or(answer.get("error")) {
        return Err(refuse(&format!("Campus sign-in was refused: {error}")));
    }

    let client = campus.client(&visit.page).await?;
    let exchange = client
        .exchange_code(AuthorizationCode::new(answer.text("code").to_owned()))
        .map_err(failed)?;
    let tokens = exchange
        .set_pkce_verifier(PkceCodeVerifier::new(attempt.verifier))
        .request_async(&fetch)
        .await
        .map_err(failed)?;
    let id_token = tokens.id_token().ok_or_else(|| refuse("The provider sent no ID token."))?;
    let subject = id_token
        .claims(&client.id_token_verifier(), &Nonce::new(attempt.nonce))
        .map_err(failed)?
        .subject()
        .clone();

    // Providers differ in whether groups are in the token, which has now been verified, or beside
    // it.
    let mut claims = claims_in(&id_token.to_string());
    if let Ok(request) = client.user_info(tokens.access_token().clone(), Some(subject.clone())) {
        let info: UserInfoClaims<OtherClaims, CoreGenderClaim> =
            request.request_async(&fetch).await.map_err(failed)?;
        claims.extend(
            serde_json::to_value(info)
                .and_then(serde_json::from_value::<HashMap<_, _>>)
                .unwrap_or_default(),
        );
    }
    let campus_id = format!("{} {}", campus.issuer, *subject);
    let Some(role) = campus.role(&claims) else {
        visit.store.turn_away_from_campus(&campus_id).await?;
        let detail =
            "You are in none of the campus groups that may use this site. Ask an administrator.";
        return Err(refuse(detail));
    };
    let name = ["preferred_username", "email"]
        .iter()
        .find_map(|claim| claims.get(*claim)?.as_str())
        .unwrap_or(&subject);
    let secret = visit.store.sign_in_from_campus(&campus_id, name, role).await?;
    let spent = cookies.remove(private_cookie(&visit.page, COOKIE, String::new()));
    Ok((spent, signed_in(&visit.page, secret, local(&attempt.next).unwrap_or("/"))).into_response())
}

fn claims_in(token: &str) -> HashMap<String, Value> {
    use base64::Engine;
    let payload =
        base64::prelude::BASE64_URL_SAFE_NO_PAD.decode(token.split('.').nth(1).unwrap_or_default());
    serde_json::from_slice(&payload.unwrap_or_default()).unwrap_or_default()
}
