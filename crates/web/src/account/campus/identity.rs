//! What a provider's claims say about a person: their name, and their role here.

use catchword_store::Role;
use catchword_store::account::CampusName;
use serde_json::Value;

use super::settings::Campus;

/// How many of a person's groups a refusal shows.
const GROUPS_SHOWN: usize = 10;

/// Whom the provider has vouched for.
pub(super) struct Identity {
    /// The claims of the verified ID token.
    pub token: Value,
    /// Those of the userinfo endpoint, null if there is none, or why they could not be had.
    pub userinfo: Result<Value, String>,
}

/// Why someone gets no role, in words for them and their administrator.
pub(super) enum NoRole {
    /// They are in none of the site's groups.
    Outsider(String),
    /// The provider did not say, so what they already hold is left alone.
    Unknown(String),
}

impl Identity {
    /// The one claim that never changes, and never passes to another person.
    pub(super) fn subject(&self) -> &str {
        self.token["sub"].as_str().unwrap_or_default()
    }

    /// Providers differ in which of the two has a claim.
    fn sources(&self) -> impl Iterator<Item = &Value> {
        self.userinfo.iter().chain([&self.token])
    }

    fn claim(&self, name: &str) -> Option<&Value> {
        self.sources().find_map(|claims| claim_in(claims, name))
    }

    fn text(&self, name: &str) -> Option<&str> {
        let text = self.claim(name)?.as_str()?;
        Some(text).filter(|text| !text.trim().is_empty())
    }

    /// What to call the account, if this is the first sign-in.
    pub(super) fn name(&self) -> CampusName<'_> {
        let mut is_verified = !self.is_entra_guest();
        let name = if let Some(username) = self.text("preferred_username") {
            username
        } else if let Some(email) = self.text("email") {
            // Entra checks no address, and has no claim that says so.
            is_verified = !self.disowns_email() && self.entra_tenant().is_none();
            email
        } else {
            self.text("upn").unwrap_or(self.subject())
        };
        if is_verified {
            CampusName::Verified(name)
        } else {
            CampusName::Unverified(name)
        }
    }

    /// Whether the provider says that it has not checked the address. Some say it as text.
    fn disowns_email(&self) -> bool {
        self.sources()
            .any(|claims| match &claims["email_verified"] {
                Value::Null => false,
                Value::String(text) => !text.eq_ignore_ascii_case("true"),
                other => other != true,
            })
    }

    fn entra_tenant(&self) -> Option<&str> {
        self.token["tid"].as_str()
    }

    /// A guest's name was chosen outside the campus.
    fn is_entra_guest(&self) -> bool {
        match (self.entra_tenant(), self.token["idp"].as_str()) {
            (Some(tenant), Some(home)) => !home.contains(tenant),
            _ => false,
        }
    }

    /// The highest role that the person's groups give.
    pub(super) fn role(&self, campus: &Campus) -> Result<Role, NoRole> {
        let name = campus.groups_claim.as_str();
        let Some(claim) = self.claim(name) else {
            return Err(self.explain_absence(name));
        };
        if name == "email" && self.disowns_email() {
            return Err(outsider("The provider has not verified your address."));
        }
        let groups = groups_in(claim);
        campus
            .role_of(&groups)
            .ok_or_else(|| outsider(&describe(name, &groups)))
    }

    fn explain_absence(&self, name: &str) -> NoRole {
        let is_elsewhere = !self.token["_claim_names"][name].is_null();
        let is_flagged = name == "groups" && !self.token["hasgroups"].is_null();
        if is_elsewhere || is_flagged {
            return NoRole::Unknown(
                "You are in too many groups for the provider to list them (a groups overage). Ask \
                 an administrator to have it send only the groups that are assigned to this \
                 application, or to use app roles."
                    .to_owned(),
            );
        }
        match &self.userinfo {
            Ok(_) => outsider(&format!(
                "The provider sent no claim “{name}”. If it should have, check its settings, \
                 CATCHWORD_OIDC_GROUPS_CLAIM and CATCHWORD_OIDC_SCOPES."
            )),
            Err(cause) => NoRole::Unknown(format!(
                "Your groups are not known: the ID token has no claim “{name}”, and {cause}. Try \
                 again, or ask an administrator."
            )),
        }
    }
}

fn outsider(detail: &str) -> NoRole {
    NoRole::Outsider(format!(
        "You are in none of the campus groups that may use this site. Ask an administrator. \
         {detail}"
    ))
}

/// A whole name comes first, since Auth0's are addresses and have dots of their own.
fn claim_in<'a>(claims: &'a Value, name: &str) -> Option<&'a Value> {
    if let Some(claim) = claims.get(name) {
        return Some(claim).filter(|claim| !claim.is_null());
    }
    name.match_indices('.')
        .find_map(|(dot, _)| claim_in(claims.get(&name[..dot])?, &name[dot + 1..]))
}

fn groups_in(claim: &Value) -> Vec<String> {
    match claim {
        Value::Array(groups) => groups.iter().flat_map(groups_in).collect(),
        Value::String(group) => vec![group.clone()],
        Value::Number(id) => vec![id.to_string()],
        _ => Vec::new(),
    }
}

/// An administrator needs to see how the provider spells a group: as a name, a path or an id.
fn describe(claim: &str, groups: &[String]) -> String {
    if groups.is_empty() {
        return format!("The provider's claim “{claim}” names none.");
    }
    let mut shown = groups[..groups.len().min(GROUPS_SHOWN)].join("; ");
    if groups.len() > GROUPS_SHOWN {
        shown += &format!("; and {} more", groups.len() - GROUPS_SHOWN);
    }
    format!("The provider's claim “{claim}” has: {shown}.")
}
