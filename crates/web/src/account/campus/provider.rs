//! Talking to the provider: what it offers, and whom a code stands for.
//!
//! An error is a clause that names the cause.

use openidconnect::core::CoreJwsSigningAlgorithm;
use reqwest::{Client, Url};
use serde::Deserialize;
use serde_json::Value;

use super::answer::{self, Answer};
use super::identity::Identity;
use super::settings::Campus;
use super::token::Verifier;

const DISCOVERY_PATH: &str = "/.well-known/openid-configuration";

/// The parts of a discovery document that are used.
#[derive(Deserialize)]
struct Discovery {
    issuer: String,
    authorization_endpoint: String,
    token_endpoint: String,
    userinfo_endpoint: Option<String>,
    jwks_uri: String,
    scopes_supported: Option<Vec<String>>,
    token_endpoint_auth_methods_supported: Option<Vec<String>>,
    id_token_signing_alg_values_supported: Vec<Value>,
}

#[derive(Deserialize)]
struct Tokens {
    id_token: Option<String>,
    #[serde(default)]
    access_token: String,
}

/// Where the client's secret goes in a request for tokens.
#[derive(Clone, Copy)]
enum SecretIn {
    Header,
    Form,
}

/// What the browser brought back, and the secrets that its sign-in began with.
pub(super) struct Authorization<'a> {
    pub code: &'a str,
    pub verifier: &'a str,
    pub nonce: &'a str,
    pub return_address: &'a str,
}

/// A provider, as it describes itself.
pub(super) struct Provider<'a> {
    campus: &'a Campus,
    client: Client,
    discovery: Discovery,
}

impl<'a> Provider<'a> {
    /// Asks the provider each time, so that its keys may change at any moment.
    pub(super) async fn discover(campus: &'a Campus) -> Result<Self, String> {
        let issuer = campus.issuer.trim().trim_end_matches(DISCOVERY_PATH);
        let issuer = issuer.trim_end_matches('/');
        let address = format!("{issuer}{DISCOVERY_PATH}");
        let client = answer::client()?;
        let endpoint = format!("description at {address}");
        let discovery: Discovery = Answer::to(client.get(&address), &endpoint).await?.json()?;
        if discovery.issuer.contains("{tenantid}") {
            return Err(
                "CATCHWORD_OIDC_ISSUER stands for every Entra tenant. Put your own tenant's ID in it"
                    .to_owned(),
            );
        }
        if discovery.issuer.trim_end_matches('/') != issuer {
            return Err(format!(
                "the provider calls itself “{}”, but CATCHWORD_OIDC_ISSUER is “{}”",
                discovery.issuer, campus.issuer
            ));
        }
        Ok(Self {
            campus,
            client,
            discovery,
        })
    }

    /// In the provider's own spelling, so that accounts outlast a slash added to the setting.
    pub(super) fn issuer(&self) -> &str {
        &self.discovery.issuer
    }

    /// Where people are sent to sign in.
    pub(super) fn authorization_endpoint(&self) -> Result<Url, String> {
        Url::parse(&self.discovery.authorization_endpoint)
            .map_err(|error| format!("the provider's authorization endpoint is wrong ({error})"))
    }

    /// `groups` is no standard scope, and several providers refuse a sign-in that asks for it.
    pub(super) fn may_have_groups_scope(&self) -> bool {
        let offered = self.discovery.scopes_supported.as_ref();
        offered.is_none_or(|scopes| scopes.iter().any(|scope| scope == "groups"))
    }

    /// Trades the code for tokens, and verifies them.
    pub(super) async fn identify(
        &self,
        authorization: &Authorization<'_>,
    ) -> Result<Identity, String> {
        let tokens = self.redeem(authorization).await?;
        let id_token = tokens.id_token.ok_or("the provider sent no ID token")?;
        let keys = self.client.get(&self.discovery.jwks_uri);
        let verifier = Verifier {
            campus: self.campus,
            issuer: self.issuer(),
            algorithms: &self.algorithms(),
            keys: Answer::to(keys, "list of keys").await?.json()?,
        };
        let token = verifier
            .id_token(&id_token, authorization.nonce)
            .map_err(|fault| format!("the ID token {fault}"))?;
        let userinfo = self.userinfo(&tokens.access_token, &token, &verifier).await;
        if let Err(cause) = &userinfo {
            tracing::warn!("A campus sign-in has only its ID token to go by: {cause}.");
        }
        Ok(Identity { token, userinfo })
    }

    /// Those that are not known here are passed over.
    fn algorithms(&self) -> Vec<CoreJwsSigningAlgorithm> {
        let names = &self.discovery.id_token_signing_alg_values_supported;
        names
            .iter()
            .filter_map(|name| CoreJwsSigningAlgorithm::deserialize(name).ok())
            .collect()
    }

    fn announces(&self, method: &str) -> bool {
        let methods = &self.discovery.token_endpoint_auth_methods_supported;
        methods.iter().flatten().any(|known| known == method)
    }

    /// A provider may announce both ways to send the secret, yet hold each client to one.
    async fn redeem(&self, authorization: &Authorization<'_>) -> Result<Tokens, String> {
        let mut ways = [SecretIn::Header, SecretIn::Form];
        if self.announces("client_secret_post") && !self.announces("client_secret_basic") {
            ways.reverse();
        }
        let mut answer = self.ask_for_tokens(authorization, ways[0]).await?;
        if answer.refuses_client() {
            answer = self.ask_for_tokens(authorization, ways[1]).await?;
        }
        answer.json().map_err(|mut cause| {
            if answer.refuses_client() {
                cause += ". Check CATCHWORD_OIDC_CLIENT_ID and CATCHWORD_OIDC_CLIENT_SECRET";
            }
            cause
        })
    }

    async fn ask_for_tokens(
        &self,
        authorization: &Authorization<'_>,
        way: SecretIn,
    ) -> Result<Answer, String> {
        let id = self.campus.client_id.as_str();
        let secret = self.campus.client_secret.as_str();
        let mut request = self.client.post(&self.discovery.token_endpoint);
        let mut form = vec![
            ("grant_type", "authorization_code"),
            ("code", authorization.code),
            ("code_verifier", authorization.verifier),
            ("redirect_uri", authorization.return_address),
        ];
        match way {
            SecretIn::Header => request = request.basic_auth(escaped(id), Some(escaped(secret))),
            SecretIn::Form => form.extend([("client_id", id), ("client_secret", secret)]),
        }
        let body = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(form)
            .finish();
        let request = request.header("content-type", "application/x-www-form-urlencoded");
        Answer::to(request.body(body), "token endpoint").await
    }

    async fn userinfo(
        &self,
        access_token: &str,
        token: &Value,
        verifier: &Verifier<'_>,
    ) -> Result<Value, String> {
        let Some(address) = &self.discovery.userinfo_endpoint else {
            return Ok(Value::Null);
        };
        let request = self.client.get(address).bearer_auth(access_token);
        let answer = Answer::to(request, "userinfo endpoint").await?;
        let text = answer.text()?;
        let claims: Value = if text.trim_start().starts_with('{') {
            answer.json()?
        } else {
            verifier
                .signed_claims(text)
                .map_err(|fault| format!("the provider's userinfo {fault}"))?
        };
        if claims["sub"] != token["sub"] {
            return Err("the provider's userinfo is about somebody else".to_owned());
        }
        Ok(claims)
    }
}

/// OAuth has the id and the secret escaped as in a form, before they go in the header.
fn escaped(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}
