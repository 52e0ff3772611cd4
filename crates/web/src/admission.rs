//! Letting a request through to its handler, and stopping one that takes too long.

use axum::extract::{MatchedPath, Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use catchword_store::account::CAMPUS_TOKEN_DAYS;
use catchword_store::{Action, Error};

use crate::http::{Parameters, Problem, Result, Visit, is_for_programs, is_from_script};
use crate::{account, editor, gate};

/// Who may use a route.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    Anyone,
    SignedIn,
    May(Action),
}

/// Which time-outs hold for a route.
#[derive(Clone, Copy, Debug)]
pub enum TimeLimit {
    /// All of them.
    Quick,
    /// All but the request's. It waits for a file, a turn or a job, and each has its own bound.
    Waiting,
    /// None. It is an administrator's work on a whole vocabulary.
    Long,
}

pub async fn admit(
    State((access, time_limit)): State<(Access, TimeLimit)>,
    request: Request,
    next: Next,
) -> Result {
    let visit = request.extensions().get::<Visit>().cloned();
    let visit = &visit.ok_or_else(|| Problem::internal("A route is outside the gate."))?;
    let posted = request
        .extensions()
        .get::<Parameters>()
        .cloned()
        .unwrap_or_default();
    let is_program = is_for_programs(request.uri().path());
    let is_browser = !is_program && !is_from_script(request.headers());
    let is_unsaved_work = is_browser && editor::is_form(&posted);

    if let Some(outage) = &visit.outage {
        return if is_unsaved_work {
            editor::hold(visit, &posted, outage)
        } else {
            Err(outage.clone())
        };
    }
    let actor = match (access, &visit.page.actor) {
        (Access::Anyone, _) => return run(time_limit, visit, request, next).await,
        (_, Some(actor)) => actor,
        (_, None) if is_browser => {
            return account::ask_to_sign_in(visit, request.method(), &posted);
        }
        (_, None) if is_program => {
            let detail = format!(
                "Send a valid API token as “Authorization: Bearer TOKEN”. A reset of its account \
                 ends a token, and a campus account's needs a sign-in every {CAMPUS_TOKEN_DAYS} days."
            );
            return Err(Problem::new(StatusCode::UNAUTHORIZED, detail));
        }
        (_, None) => {
            return Err(Problem::new(
                StatusCode::UNAUTHORIZED,
                "Your session has ended.",
            ));
        }
    };
    if let Access::May(action) = access {
        actor.require(action)?;
    }
    // An upload's token is inside it, and is checked when it is read.
    let is_upload =
        gate::has_type(request.headers(), "multipart/form-data") && takes_files(&request);
    if request.method() == Method::POST && !is_program && !is_upload {
        match visit.page.check_form(&posted) {
            Err(stale) if is_unsaved_work => return editor::hold(visit, &posted, &stale),
            checked => checked?,
        }
    }
    match run(time_limit, visit, request, next).await {
        Err(late) if is_unsaved_work => editor::hold(visit, &posted, &late),
        answer => answer,
    }
}

fn takes_files(request: &Request) -> bool {
    let route = request
        .extensions()
        .get::<MatchedPath>()
        .map(|route| route.as_str());
    route.is_some_and(|route| {
        ["/files", "/import", "/upload"]
            .iter()
            .any(|end| route.ends_with(end))
    })
}

async fn run(time_limit: TimeLimit, visit: &Visit, mut request: Request, next: Next) -> Result {
    match time_limit {
        TimeLimit::Quick => {
            let budget = visit.store.budgets().request;
            let answer = tokio::time::timeout(budget, next.run(request)).await;
            answer.map_err(|_| Error::TimedOut.into())
        }
        TimeLimit::Waiting => Ok(next.run(request).await),
        TimeLimit::Long => {
            let store = visit.store.patient();
            request.extensions_mut().insert(Visit {
                store,
                ..visit.clone()
            });
            Ok(next.run(request).await)
        }
    }
}
