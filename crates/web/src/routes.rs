//! Every route, with who may use it and how long it may take.
//!
//! The store enforces permissions too. Declaring them here refuses a request before any of it is
//! read, and lets one test try every route as everybody.

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::handler::Handler;
use axum::http::Method;
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use axum::routing::{self, MethodRouter};
use catchword_store::Action;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::csrf::CsrfLayer;

use crate::admission::{Access, TimeLimit, admit};
use crate::http::{Problem, is_for_programs};
use crate::{
    App, account, admin, api, dashboard, editor, home, job, metrics, oai, public, quality, record,
    report, vocabulary,
};

struct Route {
    method: Method,
    path: &'static str,
    handler: MethodRouter<App>,
    time_limit: TimeLimit,
}

impl Route {
    fn new(method: Method, path: &'static str, handler: MethodRouter<App>) -> Self {
        Self {
            method,
            path,
            handler,
            time_limit: TimeLimit::Quick,
        }
    }

    fn long(self) -> Self {
        Self {
            time_limit: TimeLimit::Long,
            ..self
        }
    }

    fn waiting(self) -> Self {
        Self {
            time_limit: TimeLimit::Waiting,
            ..self
        }
    }
}

fn get<T: 'static>(path: &'static str, handler: impl Handler<T, App>) -> Route {
    Route::new(Method::GET, path, routing::get(handler))
}

fn post<T: 'static>(path: &'static str, handler: impl Handler<T, App>) -> Route {
    Route::new(Method::POST, path, routing::post(handler))
}

fn put<T: 'static>(path: &'static str, handler: impl Handler<T, App>) -> Route {
    Route::new(Method::PUT, path, routing::put(handler))
}

fn for_anyone() -> Vec<Route> {
    vec![
        get("/sign-in", account::sign_in_page),
        post("/sign-in", account::sign_in),
        get("/sign-in/campus", account::campus::begin),
        get("/sign-in/campus/return", account::campus::finish),
        get("/welcome/{link}", account::welcome_page),
        post("/welcome/{link}", account::welcome),
        get("/help/rules", home::rules),
        get("/ark:/{naan}/{*name}", public::record),
        get("/ark:{naan}/{*name}", public::record),
        get("/ARK:{*rest}", public::record),
        get("/robots.txt", public::sitemap::robots),
        get("/sitemap.xml", public::sitemap::show),
        get("/feeds", oai::guide::show),
        get("/records/{id}/files/{file}", record::files::content),
        get("/oai", oai::answer),
        post("/oai", oai::answer),
        get("/vocabularies", vocabulary::list),
        get("/vocabularies/all-verbose.json", vocabulary::download::all),
        get("/vocabularies/{name}", vocabulary::show),
        get("/vocabularies/{name}/{file}", vocabulary::download::one),
        get("/api/openapi.json", api::description),
    ]
}

fn for_catalogers() -> Vec<Route> {
    vec![
        get("/", home::show),
        post("/sign-out", account::sign_out),
        get("/account", account::own::show),
        post("/account/password", account::own::change_password),
        post("/account/tokens", account::own::change_tokens),
        get("/records", dashboard::show),
        get("/filters/{kind}", dashboard::filter),
        post("/searches", dashboard::change_saved),
        get("/records/new", editor::start),
        get("/records/{id}", record::show),
        get("/records/{id}/edit", editor::open),
        post("/records/{id}/edit", editor::submit),
        post("/records/{id}/check", editor::live::check),
        post("/records/{id}/draft", editor::live::keep_draft),
        post("/records/{id}/draft/discard", editor::live::discard_draft),
        post("/records/{id}/presence", editor::live::presence),
        post("/records/{id}/status", record::act::set_status),
        post("/records/{id}/mend", record::act::mend),
        post("/records/{id}/comments", record::act::comment),
        post("/records/{id}/discard", record::discarded::discard),
        post("/records/{id}/reinstate", record::discarded::reinstate),
        get("/discarded", record::discarded::list),
        get("/records/{id}/export", record::export),
        get("/records/{id}/history", record::history::show),
        post("/records/{id}/restore", record::history::restore),
        get("/records/{id}/files", record::files::show),
        post("/records/{id}/files", record::files::upload).waiting(),
        post("/records/{id}/files/{file}", record::files::change),
        get("/records/{id}/viewer", record::files::viewer),
        get("/records/{id}/thumbnail", record::files::thumbnail),
        post("/title-case", editor::live::title_case),
        get("/suggest", editor::suggest::suggest),
        get("/templates", editor::templates::list),
        post("/templates/{id}/records", editor::templates::create_many),
        post("/templates/{id}/restore", editor::templates::restore),
        post("/templates/{id}/delete", editor::templates::delete),
        get("/import", job::import::start_page),
        post("/import", job::import::upload).waiting(),
        get("/import/blank", job::import::blank_workbook),
        get("/import/targets", job::columns::targets),
        get("/recipes/{id}", job::recipes::download),
        post("/recipes/{id}/delete", job::recipes::delete),
        get("/export", job::export::form),
        post("/export", job::export::start),
        get("/jobs", job::list),
        get("/jobs/{id}", job::show),
        post("/jobs/{id}", job::steer),
        get("/jobs/{id}/columns", job::columns::show).waiting(),
        post("/jobs/{id}/columns", job::columns::preview),
        post("/jobs/{id}/remedies", job::recipes::change_remedies),
        post("/jobs/{id}/recipe", job::recipes::save),
        get("/jobs/{id}/skipped.csv", job::skipped),
        get("/jobs/{id}/download", job::export::download),
        get("/profiles/{name}/source", admin::profiles::source),
        get("/metrics", metrics::show),
        get("/api/v1/records", api::records::search),
        post("/api/v1/records", api::records::create),
        get("/api/v1/records/{id}", api::records::show),
        put("/api/v1/records/{id}", api::records::update),
        post("/api/v1/records/{id}/status", api::records::set_status),
        get("/api/v1/records/{id}/revisions", api::records::revisions),
        get(
            "/api/v1/records/{id}/revisions/{number}",
            api::records::revision,
        ),
        get("/api/v1/records/{id}/files", api::files::list),
        post("/api/v1/records/{id}/files", api::files::upload).waiting(),
        get("/api/v1/records/{id}/files/{file}", api::files::content),
        post("/api/v1/check", api::records::check),
        get("/api/v1/export", api::batches::export).waiting(),
        post("/api/v1/imports", api::batches::import).waiting(),
        get("/api/v1/batches/{id}", api::batches::show),
        post("/api/v1/batches/{id}/apply", api::batches::apply),
        post("/api/v1/batches/{id}/cancel", api::batches::cancel),
        post("/api/v1/batches/{id}/undo", api::batches::undo),
        get("/api/v1/profiles", api::catalog::profiles),
        get("/api/v1/vocabularies", api::catalog::vocabularies),
        get("/api/v1/vocabularies/{name}/terms", api::catalog::terms),
    ]
}

fn for_reviewers() -> Vec<Route> {
    vec![
        get("/review", record::review::first),
        get("/records/{id}/review", record::review::show),
        post("/records/{id}/review", record::review::decide),
        post("/records/{id}/assign", record::act::assign),
        post("/records/{id}/acceptances", record::act::change_acceptances),
        get("/warnings", quality::warnings::show),
        post("/warnings", quality::warnings::change),
    ]
}

fn for_batches() -> Vec<Route> {
    vec![
        get("/batch", job::batch::form),
        post("/batch", job::batch::start),
        get("/problems", job::problems::show).long(),
        post("/problems", job::problems::mend),
        post("/api/v1/batches", api::batches::create).waiting(),
    ]
}

fn for_reports() -> Vec<Route> {
    vec![
        get("/reports", report::overview),
        get("/reports/{name}", report::show),
        get("/quality", quality::values::show),
        get("/quality/across", quality::across::show).long(),
    ]
}

fn for_administrators() -> Vec<Route> {
    vec![
        post("/records/{id}/systems", record::act::set_systems),
        post("/vocabularies", vocabulary::create),
        post("/vocabularies/{name}", vocabulary::change).long(),
        get("/vocabularies/{name}/term", vocabulary::term::show),
        post("/vocabularies/{name}/term", vocabulary::term::change),
        get(
            "/vocabularies/{name}/replace",
            vocabulary::term::preview_replacement,
        ),
        post("/vocabularies/{name}/replace", vocabulary::term::replace),
        post("/vocabularies/{name}/upload", vocabulary::load::upload).waiting(),
        get("/vocabularies/{name}/load", vocabulary::load::preview).long(),
        post("/vocabularies/{name}/load", vocabulary::load::apply).long(),
        get("/admin/proposals", vocabulary::proposal::list),
        post("/admin/proposals", vocabulary::proposal::decide),
        get("/admin/accounts", admin::accounts::list),
        post("/admin/accounts", admin::accounts::invite),
        get("/admin/accounts/{name}", admin::accounts::show),
        post("/admin/accounts/{name}", admin::accounts::change),
        post("/admin/profiles-in-use", admin::profiles::choose),
        get("/admin/profiles", admin::profiles::list),
        post("/admin/profiles", admin::profiles::submit),
        post("/admin/profiles/upload", admin::profiles::upload).waiting(),
        get("/admin/profiles/{name}", admin::profiles::edit),
        post(
            "/admin/profiles/{name}/collections",
            admin::profiles::assign,
        ),
        get("/admin/harvests", admin::harvests::list),
        get("/admin/harvests/{id}", admin::harvests::show),
        post("/admin/harvests/{id}", admin::harvests::save),
        post("/admin/harvests/{id}/run", admin::harvests::run),
        post("/admin/harvests/{id}/delete", admin::harvests::delete),
        get("/admin/settings", admin::settings),
        post("/admin/settings", admin::save_settings),
        get("/admin/log", admin::log),
        post("/api/v1/vocabularies/{name}/terms", api::catalog::add_term),
        post(
            "/api/v1/vocabularies/{name}/terms/{code}/merge",
            api::catalog::merge_terms,
        ),
    ]
}

fn table() -> impl Iterator<Item = (Access, Route)> {
    let groups = [
        (Access::Anyone, for_anyone()),
        (Access::SignedIn, for_catalogers()),
        (Access::May(Action::Review), for_reviewers()),
        (Access::May(Action::Batch), for_batches()),
        (Access::May(Action::SeeReports), for_reports()),
        (Access::May(Action::Administer), for_administrators()),
    ];
    groups
        .into_iter()
        .flat_map(|(access, routes)| routes.into_iter().map(move |route| (access, route)))
}

/// The method and path of every route.
pub fn all() -> Vec<(Method, &'static str)> {
    table()
        .map(|(_, route)| (route.method, route.path))
        .collect()
}

pub(crate) fn router(app: &App) -> Router {
    let mut routed = Router::new();
    for (access, route) in table() {
        let admission = from_fn_with_state((access, route.time_limit), admit);
        routed = routed.route(route.path, route.handler.route_layer(admission));
    }
    // Tokens are not sent by browsers of their own accord, and harvesting changes nothing.
    let csrf = CsrfLayer::new()
        .with_insecure_bypass(|_, uri| is_for_programs(uri.path()) || uri.path() == "/oai");
    routed
        .layer(csrf)
        .layer(CatchPanicLayer::custom(|_| {
            Problem::internal("A handler panicked.").into_response()
        }))
        // Forms, JSON and uploads each have their own limit, with its own message.
        .layer(DefaultBodyLimit::disable())
        .layer(from_fn_with_state(app.clone(), metrics::observe))
        .with_state(app.clone())
}
