//! Verifying what a provider has signed.
//!
//! Only the claims that are relied on are given types. Providers disagree about the rest, such as
//! `updated_at`, and a strict reading of those would keep everybody out.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use openidconnect::core::{CoreJsonWebKey, CoreJsonWebKeySet, CoreJwsSigningAlgorithm};
use openidconnect::{JsonWebKey, JsonWebKeyId, JwsSigningAlgorithm};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::settings::Campus;

#[derive(Deserialize)]
struct Header {
    alg: CoreJwsSigningAlgorithm,
    kid: Option<JsonWebKeyId>,
    /// Extensions that a reader must understand. None is understood here.
    crit: Option<Value>,
}

/// What a token is held against. An error ends a sentence that starts with the token.
pub(super) struct Verifier<'a> {
    pub campus: &'a Campus,
    pub issuer: &'a str,
    pub algorithms: &'a [CoreJwsSigningAlgorithm],
    pub keys: CoreJsonWebKeySet,
}

impl Verifier<'_> {
    /// The claims of a current ID token that answers the sign-in with this nonce.
    pub(super) fn id_token(&self, token: &str, nonce: &str) -> Result<Value, String> {
        let claims = self.signed_claims(token)?;
        if claims["nonce"] != nonce {
            return Err("belongs to another sign-in".to_owned());
        }
        let expiry = claims["exp"].as_f64().unwrap_or_default();
        if expiry <= chrono::Utc::now().timestamp() as f64 {
            return Err("has expired, or this server's clock is wrong".to_owned());
        }
        if claims["sub"].as_str().is_none_or(str::is_empty) {
            return Err("has no subject".to_owned());
        }
        Ok(claims)
    }

    /// The claims of any token that the provider has signed for this site.
    pub(super) fn signed_claims(&self, token: &str) -> Result<Value, String> {
        let parts: Vec<&str> = token.trim().split('.').collect();
        let [header, payload, signature] = parts[..] else {
            return Err("is not a signed token; if it is encrypted, turn that off".to_owned());
        };
        let message = format!("{header}.{payload}");
        self.check_signature(&json_in(header)?, &message, &bytes_in(signature)?)?;

        let claims: Value = json_in(payload)?;
        let issuer = claims["iss"].as_str().unwrap_or_default();
        if !self.is_issuer(issuer) {
            return Err(format!("is from “{issuer}”, and not “{}”", self.issuer));
        }
        if !self.is_audience(&claims["aud"]) {
            return Err(format!("is for {}, and not this client", claims["aud"]));
        }
        Ok(claims)
    }

    fn check_signature(
        &self,
        header: &Header,
        message: &str,
        signature: &[u8],
    ) -> Result<(), String> {
        let is_unsigned = header.alg == CoreJwsSigningAlgorithm::None;
        if is_unsigned || header.crit.is_some() || !self.algorithms.contains(&header.alg) {
            return Err("is not signed in a way that the provider announces".to_owned());
        }
        let is_genuine = self.keys_for(header).iter().any(|key| {
            key.verify_signature(&header.alg, message.as_bytes(), signature)
                .is_ok()
        });
        if !is_genuine {
            return Err("has a signature that fits none of the provider's keys".to_owned());
        }
        Ok(())
    }

    /// A published key is never taken for a shared secret, since anyone could sign with it.
    fn keys_for(&self, header: &Header) -> Vec<CoreJsonWebKey> {
        if header.alg.uses_shared_secret() {
            let secret = self.campus.client_secret.clone();
            let key =
                (!secret.is_empty()).then(|| CoreJsonWebKey::new_symmetric(secret.into_bytes()));
            return Vec::from_iter(key);
        }
        let keys = self.keys.keys().iter();
        keys.filter(|key| header.kid.is_none() || key.key_id() == header.kid.as_ref())
            .cloned()
            .collect()
    }

    /// Google may leave the scheme off its name.
    fn is_issuer(&self, name: &str) -> bool {
        let schemeless = self.issuer.split_once("://").map(|(_, rest)| rest);
        name == self.issuer || Some(name) == schemeless
    }

    fn is_audience(&self, audience: &Value) -> bool {
        let client = self.campus.client_id.as_str();
        match audience {
            Value::Array(all) => !all.is_empty() && all.iter().all(|one| one == client),
            only => only == client,
        }
    }
}

fn bytes_in(part: &str) -> Result<Vec<u8>, String> {
    BASE64_URL_SAFE_NO_PAD
        .decode(part)
        .map_err(|error| format!("cannot be read: {error}"))
}

fn json_in<T: DeserializeOwned>(part: &str) -> Result<T, String> {
    serde_json::from_slice(&bytes_in(part)?).map_err(|error| format!("cannot be read: {error}"))
}
