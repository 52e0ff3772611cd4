//! What a site is told about its provider.

use catchword_store::Role;

/// How to reach an OpenID Connect provider, and what its groups mean here.
#[derive(Clone, Debug)]
pub struct Campus {
    pub issuer: String,
    pub client_id: String,
    pub client_secret: String,
    /// Asked for besides `openid`. With none, they are `profile`, `email` and, where the provider
    /// has it, `groups`.
    pub scopes: Vec<String>,
    /// The claim that lists a person's groups. Dots lead into a claim, as in `realm_access.roles`.
    pub groups_claim: String,
    /// Someone in several of these groups gets the highest role; someone in none is refused.
    pub roles: Vec<(String, Role)>,
}

impl Campus {
    /// The highest role that any of the groups is given.
    pub(super) fn role_of(&self, groups: &[String]) -> Option<Role> {
        let granted = self
            .roles
            .iter()
            .filter(|(named, _)| groups.iter().any(|group| is_named(group, named)));
        granted.map(|(_, role)| *role).max()
    }
}

/// Keycloak gives a group as its path. The rest of the path counts, since subgroups share names.
fn is_named(group: &str, name: &str) -> bool {
    group == name || group.strip_prefix('/') == Some(name)
}
