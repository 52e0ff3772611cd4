//! The JSON API. Its shapes are declared here, apart from the store's, because programs rely on
//! them.

pub mod batches;
pub mod catalog;
pub mod files;
pub mod records;
mod shapes;

use axum::Json;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use serde::de::DeserializeOwned;
use utoipa::OpenApi;
use utoipa::openapi::path::Operation;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{Content, Ref, ResponseBuilder};

use crate::App;
use crate::http::body;
use crate::http::{Problem, Result};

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
            _ => Problem::new(
                StatusCode::BAD_REQUEST,
                format!("The body is not JSON: {error}."),
            ),
        })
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
struct ApiDescription;

pub async fn description() -> Json<utoipa::openapi::OpenApi> {
    let mut document = ApiDescription::openapi();
    let token = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document
        .components
        .get_or_insert_default()
        .add_security_scheme("token", token);
    for (path, item) in &mut document.paths.paths {
        let operations = [
            ("get", &mut item.get),
            ("post", &mut item.post),
            ("put", &mut item.put),
        ];
        for (method, operation) in operations {
            if let Some(operation) = operation {
                complete(operation, method, path);
            }
        }
    }
    Json(document)
}

/// Adds what every route has in common: its refusals, and an id and a tag from its path.
fn complete(operation: &mut Operation, method: &str, path: &str) {
    let problem = Content::new(Some(Ref::from_schema_name("Problem")));
    let refusal = ResponseBuilder::new()
        .description("A refusal, with its cause")
        .content("application/problem+json", problem);
    operation
        .responses
        .responses
        .insert("default".to_owned(), refusal.build().into());
    let name = path.replace('/', "_").replace(['{', '}'], "");
    operation.operation_id = Some(format!("{method}{name}"));
    operation.tags = path.split('/').nth(1).map(|tag| vec![tag.to_owned()]);
}
