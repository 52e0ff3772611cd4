//! What a date as people type it turns out to mean.

use super::Date;

/// What a date that is not EDTF seems to mean. Every text in it is valid EDTF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypedDate {
    /// The same date, respelled.
    Certain(String),
    /// An interpretation, for a person to accept.
    Likely(String),
    /// Month first, or day first.
    Ambiguous(String, String),
    /// The text says that there is no date.
    Undated,
}

/// The two ways to read `3/4/1985`. For most dates they are the same.
pub(super) struct BothOrders<'a> {
    pub month_first: &'a str,
    pub day_first: &'a str,
}

impl TypedDate {
    /// The date to offer. There is none for an ambiguous date, or for "undated".
    pub fn edtf(&self) -> Option<&str> {
        match self {
            Self::Certain(edtf) | Self::Likely(edtf) => Some(edtf),
            Self::Ambiguous(..) | Self::Undated => None,
        }
    }

    pub(super) fn into_edtf(self) -> Option<String> {
        match self {
            Self::Certain(edtf) | Self::Likely(edtf) => Some(edtf),
            Self::Ambiguous(..) | Self::Undated => None,
        }
    }

    /// Certain when only one of the two is a real date, or both are the same.
    pub(super) fn in_either_order(month_first: String, day_first: String) -> Option<Self> {
        match (valid_edtf(month_first), valid_edtf(day_first)) {
            (Some(one), Some(other)) if one != other => Some(Self::Ambiguous(one, other)),
            (one, other) => one.or(other).map(Self::Certain),
        }
    }

    pub(super) fn in_both_orders(&self) -> Option<BothOrders<'_>> {
        match self {
            Self::Certain(edtf) | Self::Likely(edtf) => Some(BothOrders {
                month_first: edtf,
                day_first: edtf,
            }),
            Self::Ambiguous(month_first, day_first) => Some(BothOrders {
                month_first,
                day_first,
            }),
            Self::Undated => None,
        }
    }

    pub(crate) fn is_certain(&self) -> bool {
        matches!(self, Self::Certain(_))
    }

    /// The same date, but no more than likely.
    pub(super) fn doubted(self) -> Self {
        match self {
            Self::Certain(edtf) => Self::Likely(edtf),
            other => other,
        }
    }

    pub(super) fn doubted_unless(self, is_certain: bool) -> Self {
        if is_certain { self } else { self.doubted() }
    }
}

/// The text, if it is EDTF on a real calendar.
pub(crate) fn valid_edtf(edtf: String) -> Option<String> {
    Date::parse(&edtf).ok()?;
    Some(edtf)
}

/// Adds `~` or `?` to a date. Both together are written `%`.
pub(super) fn marked(edtf: &str, mark: char) -> String {
    match edtf.strip_suffix(['~', '?', '%']) {
        Some(_) if edtf.ends_with(mark) => edtf.to_owned(),
        Some(bare) => format!("{bare}%"),
        None => format!("{edtf}{mark}"),
    }
}
