//! Acting on a finding in a form that has not been saved.

use super::open_form::OpenForm;
use crate::http::{Result, Session};
use crate::record::act;

#[derive(Default)]
pub struct Mended {
    pub changed_fields: Vec<String>,
    pub notice: Option<String>,
}

pub async fn mend(session: &mut Session, open_form: &mut OpenForm, action: &str) -> Result<Mended> {
    let before = open_form.fields_to_check(&session.catalog.settings.default_system);
    let mut after = before.clone();
    let notice = act::on_finding(
        session,
        &open_form.profile,
        open_form.record.as_ref(),
        &mut after,
        action,
    )
    .await?;
    // A term may have been proposed.
    session.catalog = session.store.catalog().await?;
    Ok(Mended {
        changed_fields: open_form.take_changes(&before, &after),
        notice,
    })
}
