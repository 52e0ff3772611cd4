//! Shapes that other crates serialize, described for the OpenAPI document only.

#![allow(dead_code, reason = "only their schemas are used")]

use std::collections::BTreeMap;

use utoipa::ToSchema;

/// Each field's entries, in order.
#[derive(ToSchema)]
pub struct Fields(BTreeMap<String, Vec<Entry>>);

#[derive(ToSchema)]
pub struct Entry {
    qualifier: Option<String>,
    content: Content,
    /// A language tag.
    lang: Option<String>,
}

/// Text, or named parts.
#[derive(ToSchema)]
#[serde(untagged)]
pub enum Content {
    Text(String),
    Parts(BTreeMap<String, String>),
}

#[derive(ToSchema)]
pub struct Finding {
    rule: String,
    /// `error` or `warning`.
    severity: String,
    field: String,
    /// The entry, counted from 0. Null when the field as a whole is at fault.
    index: Option<usize>,
    message: String,
    fix: Option<Fix>,
}

#[derive(ToSchema)]
pub struct Fix {
    safe: bool,
    /// The entry's new content. Null removes the entry.
    content: Option<Content>,
    /// The entry's new qualifier, if that changes.
    qualifier: Option<String>,
    /// Another entry of the field, which the fix removes.
    absorbs: Option<usize>,
}

/// RFC 9457.
#[derive(ToSchema)]
pub struct Problem {
    r#type: String,
    title: String,
    status: u16,
    detail: String,
    /// With 422, the errors that stand in the way.
    findings: Option<Vec<Finding>>,
    /// With 409, the fields that both editors changed.
    conflicts: Option<Vec<String>>,
}

#[derive(ToSchema)]
pub struct Upload {
    #[schema(value_type = String, format = Binary)]
    file: Vec<u8>,
}
