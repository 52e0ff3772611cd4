//! The JSON API. Its shapes are declared here, apart from the store's, because programs rely on
//! them.

pub mod batches;
pub mod catalog;
pub mod files;
pub mod records;

use axum::Json;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use serde::de::DeserializeOwned;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{Content, Ref, ResponseBuilder};
use utoipa::{OpenApi, ToSchema};

use crate::problem::{Problem, Result};
use crate::{App, body};

/// A JSON body, whose faults are reported with their place.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned> FromRequest<App> for Body<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let (head, body) = request.into_parts();
        let limit = app.store.budgets().json_bytes;
        let Some(bytes) = body::read(&head.headers, body, limit).await? else {
            let detail = "The body is far larger than the limit of 8 MB for a record.";
            return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail));
        };
        catchword_formats::check_json_size(&bytes).map_err(catchword_store::Error::from)?;
        let parsed = serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes));
        parsed.map(Self).map_err(|error| match error.classify() {
            serde_json::error::Category::Data => {
                Problem::invalid(format!("The body has the wrong shape: {error}."))
            }
            _ => Problem::new(StatusCode::BAD_REQUEST, format!("The body is not JSON: {error}.")),
        })
    }
}

/// Shapes that other crates serialize, described for the OpenAPI document only.
#[allow(dead_code, reason = "only their schemas are used")]
mod shapes {
    use std::collections::BTreeMap;

    use super::ToSchema;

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
}

#[derive(OpenApi)]
#[openapi(
    info(title = "Catchword", description = "Records, batches and vocabularies."),
    servers((url = "/api/v1")),
    security(("token" = [])),
    components(schemas(shapes::Problem)),
    paths(
        records::search, records::create, records::show, records::update, records::set_status,
        records::revisions, records::revision, records::check,
        files::list, files::upload, files::content,
        batches::create, batches::show, batches::apply, batches::cancel, batches::undo,
        batches::import, batches::export,
        catalog::profiles, catalog::vocabularies, catalog::terms, catalog::add_term,
        catalog::merge_terms,
    )
)]
struct Description;

pub async fn description() -> Json<utoipa::openapi::OpenApi> {
    let mut document = Description::openapi();
    let token = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("token", token);
    for (path, item) in &mut document.paths.paths {
        let operations = [("get", &mut item.get), ("post", &mut item.post), ("put", &mut item.put)];
        for (method, operation) in
            operations.into_iter().filter_map(|(method, own)| Some((method, own.as_mut()?)))
        {
            let problem = Content::new(Some(Ref::from_schema_name("Problem")));
            let refusal = ResponseBuilder::new()
                .description("A refusal, with its cause")
                .content("application/problem+json", problem);
            operation.responses.responses.insert("default".to_owned(), refusal.build().into());
            operation.operation_id =
                Some(format!("{method}{}", path.replace('/', "_").replace(['{', '}'], "")));
            operation.tags = path.split('/').nth(1).map(|tag| vec![tag.to_owned()]);
        }
    }
    Json(document)
}
