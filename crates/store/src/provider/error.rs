//! What can go wrong in asking a provider.

use std::time::Duration;

/// Why a request gave nothing that can be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub struct ProviderError {
    pub(super) cause: String,
    pub(super) kind: FailureKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FailureKind {
    /// Asking again may help, after as long as the provider said, if it did.
    Passing(Option<Duration>),
    ExpiredToken,
    Lasting,
}

impl ProviderError {
    pub(super) fn passing(cause: impl ToString) -> Self {
        Self {
            cause: cause.to_string(),
            kind: FailureKind::Passing(None),
        }
    }

    pub(super) fn lasting(cause: impl ToString) -> Self {
        Self {
            cause: cause.to_string(),
            kind: FailureKind::Lasting,
        }
    }

    /// A poorer format must not be taken in silence, since it would replace richer records.
    pub(super) fn in_listing_formats(self) -> Self {
        Self {
            cause: format!(
                "The provider's formats could not be listed. {} If you know which to ask for, \
                 name its metadata prefix.",
                self.cause
            ),
            ..self
        }
    }

    /// Whether the list has to be begun again.
    pub(super) fn is_expired_token(&self) -> bool {
        self.kind == FailureKind::ExpiredToken
    }
}
