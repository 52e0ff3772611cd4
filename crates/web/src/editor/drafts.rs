//! The draft that each open form has on the server.
//!
//! A form that is opened on an earlier one's draft adopts it: the old draft goes once the new form
//! has kept or saved its text, unless the old form is still being typed in.

use std::fmt;
use std::str::FromStr;

use catchword_store::Record;
use catchword_store::desk::{Draft, FormId};
use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::work::Work;
use crate::posted::Posted;
use crate::problem::Result;
use crate::visit::Session;

/// Another form's draft, as it was when this form took its text.
#[derive(Clone, Copy, Debug)]
pub struct Adopted {
    form: Uuid,
    pub kept_at: DateTime<Utc>,
}

impl fmt::Display for Adopted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.form, self.kept_at.timestamp_micros())
    }
}

impl FromStr for Adopted {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (form, micros) = text.split_once(' ').ok_or(())?;
        let kept_at = micros.parse().ok().and_then(DateTime::from_timestamp_micros).ok_or(())?;
        Ok(Self { form: form.parse().map_err(drop)?, kept_at })
    }
}

pub fn form_id(record: Uuid, posted: &Posted) -> Result<FormId> {
    Ok(FormId { record, form: posted.parsed("_form")?.unwrap_or_default() })
}

/// Drops the draft that a posted form adopted, as its text is now kept elsewhere.
pub async fn release_adopted(session: &Session, record: Uuid, posted: &Posted) -> Result<()> {
    if let Some(Adopted { form, kept_at }) = posted.parsed("_adopted")? {
        let id = FormId { record, form };
        session.store.drop_form_draft(&session.actor, id, Some(kept_at)).await?;
    }
    Ok(())
}

/// Drops a posted form's own draft, and no other open form's.
pub async fn drop_own(session: &Session, record: Uuid, posted: &Posted) -> Result<()> {
    session.store.drop_form_draft(&session.actor, form_id(record, posted)?, None).await?;
    release_adopted(session, record, posted).await
}

/// What the account has typed into a record's forms and not saved.
#[derive(Default)]
pub struct Unsaved {
    /// The draft to carry on with.
    pub restored: Option<(Work, Adopted)>,
    pub others: Vec<(FormId, Draft)>,
}

impl Unsaved {
    /// Restores the draft of the form that is `wanted`, or else the newest.
    pub async fn of(
        session: &Session,
        id: Uuid,
        record: Option<&Record>,
        wanted: Option<Uuid>,
    ) -> Result<Self> {
        let Session { store, actor, page, .. } = session;
        let mut listed = store.form_drafts(actor, Some(id)).await?;
        listed.sort_by_key(|(own, _)| Some(own.form) != wanted);
        // Straight after a save, the form shows what was saved, and not another tab's typing.
        let follows_action = page.notice.is_some() && record.is_some();

        let mut unsaved = Self::default();
        for (form_id, listing) in listed {
            let Some(draft) = store.form_draft(actor, form_id).await? else { continue };
            let kept = Posted::parse(draft.form.as_bytes());
            let mut work = Work::posted_for(session, id, record.cloned(), &kept).await?;
            work.catch_up(session).await?;
            let may_restore = !follows_action || Some(form_id.form) == wanted;
            if work.is_saved() {
                store.drop_form_draft(actor, form_id, Some(draft.saved_at)).await?;
            } else if may_restore && unsaved.restored.is_none() {
                let adopted = Adopted { form: form_id.form, kept_at: draft.saved_at };
                unsaved.restored = Some((work, adopted));
            } else {
                unsaved.others.push((form_id, listing));
            }
        }
        Ok(unsaved)
    }
}
