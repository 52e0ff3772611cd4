//! Where a record stands between its first save and the public.

use serde::{Deserialize, Serialize};

/// Only a published record is public.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Draft,
    Review,
    Returned,
    Published,
    Withdrawn,
}

impl Status {
    /// In the order of the workflow, which is how lists show them.
    pub const ALL: [Self; 5] = [
        Self::Draft,
        Self::Review,
        Self::Returned,
        Self::Published,
        Self::Withdrawn,
    ];

    /// Takes a [`Self::code`], in lower case, and not a label.
    pub fn parse(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.code() == code)
    }

    /// What the database, URLs and JSON use. It never changes.
    pub fn code(self) -> &'static str {
        match self {
            Self::Draft => "draft",
            Self::Review => "review",
            Self::Returned => "returned",
            Self::Published => "published",
            Self::Withdrawn => "withdrawn",
        }
    }

    /// What pages show, such as "In review".
    pub fn label(self) -> &'static str {
        match self {
            Self::Draft => "Draft",
            Self::Review => "In review",
            Self::Returned => "Returned",
            Self::Published => "Published",
            Self::Withdrawn => "Withdrawn",
        }
    }

    /// Whether a record needs zero errors to get here, and may gain none while it stays.
    pub fn forbids_errors(self) -> bool {
        matches!(self, Self::Review | Self::Published)
    }

    /// Whether the workflow has a step from this status to `next`, for anyone.
    pub fn leads_to(self, next: Self) -> bool {
        match next {
            Self::Draft => matches!(self, Self::Review | Self::Withdrawn),
            Self::Review => matches!(self, Self::Draft | Self::Returned | Self::Withdrawn),
            Self::Returned => matches!(self, Self::Review | Self::Published),
            // Publishing again approves the edits made since the last time.
            Self::Published => true,
            Self::Withdrawn => self != Self::Withdrawn,
        }
    }
}
