//! Saving the form, and showing it again when that is refused.

use axum::http::StatusCode;
use catchword_rules::Status;
use catchword_store::Error;
use catchword_store::write::{Change, Effect, Write, Written};

use super::open_form::{OpenForm, description};
use super::page::{self, FormState};
use super::posted::FormHeader;
use super::rows::FormRows;
use crate::App;
use crate::http::{Result, Session, redirect_saying, with_status};
use crate::record::act;
use crate::show::counted;

pub async fn save(
    app: &App,
    session: &Session,
    open_form: OpenForm,
    header: &FormHeader,
) -> Result {
    let id = open_form.id;
    let position = &header.position;
    let action = header.action.as_deref().unwrap_or_default();
    let change = match open_form.base {
        0 => Change::Create {
            profile: open_form.profile.name.clone(),
            fields: open_form.fields(),
        },
        base => Change::Edit {
            base,
            fields: open_form.fields(),
        },
    };
    let written = match session
        .write(Write::new(id, change).noting(&open_form.note))
        .await
    {
        Ok(written) => written,
        Err(error) => {
            return refuse(app, session, open_form, header, "Nothing was saved", error).await;
        }
    };
    header.draft.drop_own(session, id).await?;
    let has_merged = written
        .before
        .as_ref()
        .is_some_and(|before| open_form.base > 0 && before.revision != open_form.base);

    if let Some(to) = Status::parse(action) {
        // Nobody approves another editor's change without having seen it.
        let seen = if has_merged {
            open_form.base
        } else {
            written.record.revision
        };
        let seen = (to == Status::Published).then_some(seen);
        let Err(error) = session
            .write(Write::new(id, Change::Status { to, seen }))
            .await
        else {
            return redirect_saying(position.link(id, ""), act::status_notice(to));
        };
        let outcome = match to {
            Status::Review => "Saved, but not submitted",
            _ => "Saved, but not published",
        };
        let saved = OpenForm::on(session, written.record)?;
        return refuse(app, session, saved, header, outcome, error).await;
    }
    let notice = save_notice(&written, has_merged);
    if action != "next" {
        return redirect_saying(position.link(id, "/edit"), notice);
    }
    match position.next(session, id).await? {
        Some((next, position)) => redirect_saying(
            position.link(next, "/edit"),
            format!("{notice} This is the next record."),
        ),
        None => redirect_saying(
            position.list(),
            format!("{notice} That was the last record of the list."),
        ),
    }
}

fn save_notice(written: &Written, has_merged: bool) -> String {
    let errors = written
        .findings
        .iter()
        .filter(|finding| finding.is_error())
        .count();
    let saved = match written.effect {
        Effect::Unchanged => "Saved. Nothing had changed.",
        _ if has_merged => "Saved, together with another editor's changes.",
        _ => "Saved.",
    };
    match errors {
        0 => saved.to_owned(),
        _ => format!("{saved} It has {}.", counted(errors, "error")),
    }
}

async fn refuse(
    app: &App,
    session: &Session,
    mut open_form: OpenForm,
    header: &FormHeader,
    outcome: &str,
    error: Error,
) -> Result {
    let mut state = FormState {
        is_unsaved: !open_form.is_saved(),
        ..FormState::posted(header)
    };
    let (status, cause) = match error {
        Error::Errors(findings) => {
            let cause = format!("{} must be mended first.", counted(findings.len(), "error"));
            state.blockers = findings;
            (StatusCode::UNPROCESSABLE_ENTITY, cause)
        }
        Error::Clash(clash) => {
            open_form.rows = FormRows::of(&description(&clash.merged));
            state.clash = Some(clash);
            let cause = "someone else has changed the same thing. Choose the version to keep, \
                         then save again.";
            (StatusCode::CONFLICT, cause.to_owned())
        }
        other => return Err(other.into()),
    };
    state.refusal = Some(format!("{outcome}: {cause}"));
    with_status(
        status,
        page::show(session, &app.config.map, open_form, state).await,
    )
}
