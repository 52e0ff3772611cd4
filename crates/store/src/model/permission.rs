//! Who may do what, and to which records.

use catchword_rules::Status;
use serde::{Deserialize, Serialize};

use super::{Error, Record, Result, facet};

/// Each may do all that those before it may, so they can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Cataloger,
    Supervisor,
    Admin,
}

impl Role {
    /// From the lowest to the highest.
    pub const ALL: [Self; 3] = [Self::Cataloger, Self::Supervisor, Self::Admin];

    /// As the database, the API and the command line spell it.
    pub fn code(self) -> &'static str {
        match self {
            Self::Cataloger => "cataloger",
            Self::Supervisor => "supervisor",
            Self::Admin => "admin",
        }
    }

    /// As pages show it.
    pub fn label(self) -> &'static str {
        match self {
            Self::Cataloger => "Cataloger",
            Self::Supervisor => "Supervisor",
            Self::Admin => "Administrator",
        }
    }
}

impl std::str::FromStr for Role {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let role = Self::ALL.into_iter().find(|role| role.code() == code);
        role.ok_or_else(|| format!("“{code}” is not a role. Use cataloger, supervisor or admin."))
    }
}

/// What only some roles may do. Anyone signed in may edit, submit, import drafts and export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    Review,
    Batch,
    SeeReports,
    SetMeta,
    Administer,
}

impl Action {
    /// The permission table: the lowest role that may, and what the action is called in a refusal.
    fn rule(self) -> (Role, &'static str) {
        match self {
            Self::Review => (
                Role::Supervisor,
                "publish, return, withdraw or assign records, or accept or turn off warnings",
            ),
            Self::Batch => (Role::Supervisor, "change records in a batch"),
            Self::SeeReports => (Role::Supervisor, "see reports and quality tools"),
            Self::SetMeta => (Role::Admin, "change a record's system"),
            Self::Administer => (
                Role::Admin,
                "manage vocabularies, profiles, accounts and settings",
            ),
        }
    }
}

/// Whoever a request is made by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Actor {
    pub id: i64,
    pub name: String,
    pub role: Role,
    /// The collection and institution facets that admit a record, unless the account is unlimited.
    pub limits: Option<Vec<String>>,
}

impl Actor {
    /// The built-in administrator that the command line and background work act as.
    pub fn system() -> Self {
        Self {
            id: 1,
            name: "catchword".to_owned(),
            role: Role::Admin,
            limits: None,
        }
    }

    /// Asks the role alone. The account's limits are checked with each record.
    pub fn may(&self, action: Action) -> bool {
        let (lowest_role, _) = action.rule();
        self.role >= lowest_role
    }

    /// As [`Self::may`], with a refusal that says who may.
    pub fn require(&self, action: Action) -> Result<()> {
        if self.may(action) {
            return Ok(());
        }
        let (role, doing) = action.rule();
        let who = match role {
            Role::Admin => "administrators",
            Role::Supervisor | Role::Cataloger => "supervisors and administrators",
        };
        Err(Error::Forbidden(format!("Only {who} may {doing}.")))
    }

    /// Whether the workflow has this step, and the account's role may take it.
    pub fn may_set(&self, from: Status, to: Status) -> bool {
        from.leads_to(to) && (is_own_step(from, to) || self.may(Action::Review))
    }

    /// Whether this account may do all that the other may, wherever the other may.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        self.role >= other.role && self.reaches(other.limits.as_deref())
    }

    /// Whether this account's limits take in all of these.
    pub(crate) fn reaches(&self, limits: Option<&[String]>) -> bool {
        match (&self.limits, limits) {
            (None, _) => true,
            (Some(_), None) => false,
            (Some(own), Some(limits)) => limits.iter().all(|limit| own.contains(limit)),
        }
    }

    /// A record needs one of these facets to be seen. Lists filter by them; [`Self::sees`] checks
    /// them.
    pub(crate) fn admitting_facets(&self) -> Option<Vec<String>> {
        let mut facets = self.limits.clone()?;
        // A draft that is in no collection yet must not vanish from whoever started it.
        facets.push(facet::of(facet::UNFILED, self.id));
        Some(facets)
    }

    pub(crate) fn sees(&self, facets: &[String]) -> bool {
        self.admitting_facets()
            .is_none_or(|admitting| facets.iter().any(|facet| admitting.contains(facet)))
    }
}

impl Record {
    /// Whether it is within the account's limits, and has not been discarded.
    pub fn is_seen_by(&self, actor: &Actor) -> bool {
        !self.removed && actor.sees(&self.listing.facets)
    }
}

/// What a change or a job needs. `write/rights.rs` and `job/authorize.rs` say which needs which.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Right {
    /// Any account's, within its limits.
    Edit,
    To(Action),
    /// That of the account that started the record, and of supervisors.
    Discard {
        creator: i64,
    },
}

impl Right {
    pub(crate) fn require_of(self, actor: &Actor) -> Result<()> {
        match self {
            Self::Edit => Ok(()),
            Self::To(action) => actor.require(action),
            Self::Discard { creator } if creator == actor.id || actor.may(Action::Review) => Ok(()),
            Self::Discard { .. } => Err(Error::forbidden(
                "Only a supervisor, or whoever started a record, may discard or restore it.",
            )),
        }
    }
}

/// The steps of the workflow that a cataloger may take: submitting, and taking that back.
pub(crate) fn is_own_step(from: Status, to: Status) -> bool {
    matches!(
        (from, to),
        (Status::Draft | Status::Returned, Status::Review) | (Status::Review, Status::Draft)
    )
}
