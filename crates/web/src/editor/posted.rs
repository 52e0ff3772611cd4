//! The editor's form as it arrives.

use std::fmt;
use std::str::FromStr;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use chrono::{DateTime, Utc};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Parameters, Problem, Result};
use crate::view::ListPosition;

/// Whether this is the editor's form, whose content must not be lost.
pub fn is_form(posted: &Parameters) -> bool {
    posted.has("_revision") && posted.has("_record")
}

/// What the form sends besides its rows. Those have names that no struct could list.
#[derive(Deserialize)]
pub struct FormHeader {
    /// A verb, and after a space what it is done to.
    #[serde(rename = "_action")]
    pub action: Option<String>,
    /// The revision that the form started from, or 0.
    #[serde(rename = "_revision")]
    pub revision: i32,
    #[serde(rename = "_profile")]
    pub profile: Option<String>,
    #[serde(rename = "_note")]
    pub note: String,
    pub draft: DraftIds,
    pub position: ListPosition,
    /// The name under which to keep the form as a template.
    #[serde(rename = "_template")]
    pub template_name: String,
    #[serde(rename = "_from_template")]
    pub template: Option<TemplateAt>,
    /// After a clash, the other editor's revision and the fields in question.
    #[serde(rename = "_theirs")]
    pub their_revision: Option<i32>,
    #[serde(rename = "_clash")]
    pub clashes: Vec<String>,
}

pub struct PostedForm {
    pub header: FormHeader,
    pub controls: Parameters,
}

impl PostedForm {
    pub fn read(controls: Parameters) -> Result<Self> {
        Ok(Self {
            header: controls.read()?,
            controls,
        })
    }

    /// Whose version of a field that clashed was chosen, if anyone's.
    pub fn kept_version(&self, field: &str) -> Option<&str> {
        let choice = self.controls.raw(&format!("_keep-{field}"))?.trim();
        Some(choice).filter(|choice| !choice.is_empty())
    }
}

impl<S: Sync> FromRequestParts<S> for PostedForm {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let Ok(controls) = Parameters::from_request_parts(parts, state).await;
        Self::read(controls)
    }
}

/// Which drafts on the server a form has to do with.
#[derive(Deserialize)]
pub struct DraftIds {
    #[serde(rename = "_form")]
    pub own: Option<Uuid>,
    #[serde(rename = "_adopted")]
    pub adopted: Option<Adopted>,
}

/// Another form's draft, as it was when this form took its text.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Adopted {
    pub form: Uuid,
    pub kept_at: DateTime<Utc>,
}

impl fmt::Display for Adopted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{} {}",
            self.form,
            self.kept_at.timestamp_micros()
        )
    }
}

impl TryFrom<String> for Adopted {
    type Error = Malformed;

    fn try_from(text: String) -> Result<Self, Malformed> {
        let (form, micros) = id_and_number(&text, ' ')?;
        let kept_at = DateTime::from_timestamp_micros(micros).ok_or(Malformed)?;
        Ok(Self { form, kept_at })
    }
}

/// One version of a template.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct TemplateAt {
    pub id: Uuid,
    pub version: i32,
}

impl fmt::Display for TemplateAt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.id, self.version)
    }
}

impl TryFrom<String> for TemplateAt {
    type Error = Malformed;

    fn try_from(text: String) -> Result<Self, Malformed> {
        let (id, version) = id_and_number(&text, ':')?;
        Ok(Self { id, version })
    }
}

#[derive(Debug, thiserror::Error)]
#[error("not as the form wrote it")]
pub struct Malformed;

fn id_and_number<N: FromStr>(text: &str, separator: char) -> Result<(Uuid, N), Malformed> {
    let (id, number) = text.split_once(separator).ok_or(Malformed)?;
    let id = id.parse().map_err(|_| Malformed)?;
    let number = number.parse().map_err(|_| Malformed)?;
    Ok((id, number))
}
