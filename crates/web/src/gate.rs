//! What happens around every handler: identifying the visitor, reading forms, turning problems
//! into pages, and security headers.

use askama::Template;
use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use tower::ServiceExt;
use tower_http::timeout::TimeoutBody;

use crate::http::body;
use crate::http::{
    Back, NOTICE_COOKIE, Page, Parameters, Problem, Result, Visit, is_for_programs, is_from_script,
    render, with_status,
};
use crate::{App, assets};

#[derive(Clone)]
struct Gate {
    routed: Router,
    app: App,
    policy: HeaderValue,
}

pub fn around(routed: Router, app: App) -> Router {
    let policy = content_security_policy(&app);
    Router::new().fallback(pass).with_state(Gate {
        routed,
        app,
        policy,
    })
}

/// Nothing inline and nothing from elsewhere, apart from the map's own two files and its tiles.
fn content_security_policy(app: &App) -> HeaderValue {
    let map = &app.config.map;
    let policy = format!(
        "default-src 'none'; script-src 'self' {}; style-src 'self' {}; img-src 'self' data: {}; \
         connect-src 'self'; media-src 'self'; frame-src 'self'; form-action 'self'; \
         base-uri 'none'; frame-ancestors 'none'",
        map.script,
        map.style,
        map.tile_origin()
    );
    HeaderValue::try_from(policy).unwrap_or(HeaderValue::from_static("default-src 'self'"))
}

async fn pass(State(gate): State<Gate>, request: Request) -> Response {
    let (mut parts, body) = request.into_parts();
    let visit = Visit::identify(&gate.app, &parts).await;
    let wants_page = !is_for_programs(parts.uri.path()) && !is_from_script(&parts.headers);
    let body = Body::new(TimeoutBody::new(visit.store.budgets().idle, body));
    let is_get = parts.method == Method::GET;

    let (posted, mut response) = match read_form(&visit, &mut parts, body).await {
        Ok((posted, body)) => (
            posted,
            gate.route(Request::from_parts(parts, body), &visit).await,
        ),
        Err(problem) => (Parameters::default(), problem.into_response()),
    };
    if let Some(problem) = problem_in(&response) {
        response = match (wants_page, response.extensions().get::<Problem>()) {
            (true, _) => gate.explain(&visit, problem, posted).await,
            (false, Some(_)) => response,
            (false, None) => problem.into_response(),
        };
    }
    if is_get && visit.page.notice.is_some() && has_type(response.headers(), "text/html") {
        let shown = format!("{NOTICE_COOKIE}=; Path=/; Max-Age=0");
        response
            .headers_mut()
            .extend(shown.parse().ok().map(|shown| (header::SET_COOKIE, shown)));
    }
    gate.secure(response.headers_mut());
    response
}

pub fn has_type(headers: &HeaderMap, media_type: &str) -> bool {
    let own = headers.get(header::CONTENT_TYPE).map(HeaderValue::as_bytes);
    own.is_some_and(|own| own.starts_with(media_type.as_bytes()))
}

fn form_limit(visit: &Visit, path: &str) -> usize {
    let budgets = visit.store.budgets();
    if visit.may_have_session() {
        budgets.form_bytes
    } else if path == "/sign-in" {
        budgets.sign_in_bytes()
    } else {
        budgets.visitor_form_bytes
    }
}

fn form_too_large(visit: &Visit, limit: usize) -> Problem {
    let detail = if visit.may_have_session() {
        "The form is far larger than the limit of 8 MB for a record. Go back and shorten it."
            .to_owned()
    } else {
        format!(
            "You are not signed in, and the form is over the limit for visitors of {} MB and \
             10,000 entries. Sign in in another tab, then reload this page to send it again.",
            limit >> 20
        )
    };
    Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail)
}

/// Reads a posted form once, for the checks and the handler alike. Any other body is passed on.
async fn read_form(visit: &Visit, parts: &mut Parts, body: Body) -> Result<(Parameters, Body)> {
    if parts.method != Method::POST
        || is_for_programs(parts.uri.path())
        || !has_type(&parts.headers, "application/x-www-form-urlencoded")
    {
        return Ok((Parameters::default(), body));
    }
    let limit = form_limit(visit, parts.uri.path());
    let bytes = body::read(&parts.headers, body, limit).await?;
    let bytes = bytes.ok_or_else(|| form_too_large(visit, limit))?;
    let posted = Parameters::parse_form(&bytes)?;
    parts.extensions.insert(posted.clone());
    Ok((posted, Body::empty()))
}

/// The problem that a handler met, or one for a refusal that came from a layer or the router.
fn problem_in(response: &Response) -> Option<Problem> {
    let detail = match response.status() {
        _ if response.headers().contains_key(header::CONTENT_TYPE) => None,
        StatusCode::NOT_FOUND => Some("There is no page at this address."),
        StatusCode::METHOD_NOT_ALLOWED => Some("This address does not take that kind of request."),
        StatusCode::FORBIDDEN => Some("That was sent from another site, so nothing was done."),
        _ => None,
    };
    let own = response.extensions().get::<Problem>().cloned();
    own.or_else(|| Some(Problem::new(response.status(), detail?)))
}

#[derive(Template)]
#[template(path = "problem.html")]
struct ProblemPage<'a> {
    page: &'a Page,
    title: &'a str,
    detail: &'a str,
}

impl Gate {
    async fn route(&self, mut request: Request, visit: &Visit) -> Response {
        request.extensions_mut().insert(visit.clone());
        let Ok(response) = self.routed.clone().oneshot(request).await;
        response
    }

    /// Shows a refused form again, with what was typed. Failing that, the problem gets a page.
    async fn explain(&self, visit: &Visit, problem: Problem, posted: Parameters) -> Response {
        let is_own_form = visit.page.check_form(&posted).is_ok();
        if let Ok(back) = posted.read::<Back>()
            && let Some(back) = back.address()
            && (is_own_form || visit.page.actor.is_none())
            && let Ok(request) = Request::get(back).body(Body::empty())
        {
            let mut visit = visit.clone();
            visit.page.here = back.to_owned();
            visit.page.error = Some(problem.detail.clone());
            visit.page.typed = posted.clone();
            visit.page.notice = None;
            let again = self.route(request, &visit).await;
            if again.status().is_success() && has_type(again.headers(), "text/html") {
                return (problem.status, again).into_response();
            }
        }
        let title = match problem.status {
            StatusCode::NOT_FOUND => "Not found",
            StatusCode::FORBIDDEN | StatusCode::UNAUTHORIZED => "Not allowed",
            status if status.is_server_error() => "The server could not do that",
            _ => "That did not work",
        };
        let shown = render(&ProblemPage {
            page: &visit.page,
            title,
            detail: &problem.detail,
        });
        with_status(problem.status, shown).into_response()
    }

    /// A handler's own choice of any of these stands.
    fn secure(&self, headers: &mut HeaderMap) {
        let fixed: [(HeaderName, &str); 3] = [
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::REFERRER_POLICY, "strict-origin-when-cross-origin"),
            (header::CACHE_CONTROL, "no-store"),
        ];
        for (name, value) in fixed {
            headers
                .entry(name)
                .or_insert(HeaderValue::from_static(value));
        }
        headers
            .entry(header::CONTENT_SECURITY_POLICY)
            .or_insert_with(|| self.policy.clone());
    }
}
