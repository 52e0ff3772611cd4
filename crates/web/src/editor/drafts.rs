//! The draft that each open form has on the server.
//!
//! A form that is opened on an earlier one's draft adopts it: the old draft goes once the new form
//! has kept or saved its text, unless the old form is still being typed in.

use catchword_store::Record;
use catchword_store::desk::{Draft, FormId};
use serde::Deserialize;
use uuid::Uuid;

use super::open_form::OpenForm;
use super::posted::{Adopted, DraftIds, PostedForm};
use crate::http::{Parameters, Result, Session};

#[derive(Deserialize)]
struct NamedForm {
    #[serde(rename = "_record")]
    record: Uuid,
    draft: DraftIds,
}

/// For a form that has not come to its record's address.
pub fn id_of(posted: &Parameters) -> Result<FormId> {
    let NamedForm { record, draft } = posted.read()?;
    Ok(draft.own_on(record))
}

impl DraftIds {
    pub fn own_on(&self, record: Uuid) -> FormId {
        FormId {
            record,
            form: self.own.unwrap_or_default(),
        }
    }

    /// Drops the draft that the form adopted, as its text is now kept elsewhere.
    pub async fn release_adopted(&self, session: &Session, record: Uuid) -> Result<()> {
        if let Some(Adopted { form, kept_at }) = self.adopted {
            let id = FormId { record, form };
            session
                .store
                .drop_form_draft(&session.actor, id, Some(kept_at))
                .await?;
        }
        Ok(())
    }

    /// Drops the form's own draft, and no other open form's.
    pub async fn drop_own(&self, session: &Session, record: Uuid) -> Result<()> {
        session
            .store
            .drop_form_draft(&session.actor, self.own_on(record), None)
            .await?;
        self.release_adopted(session, record).await
    }
}

/// What the account has typed into a record's forms and not saved.
#[derive(Default)]
pub struct Unsaved {
    /// The draft to carry on with.
    pub restored: Option<(OpenForm, Adopted)>,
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
        let Session {
            store, actor, page, ..
        } = session;
        let mut listed = store.form_drafts(actor, Some(id)).await?;
        listed.sort_by_key(|(own, _)| Some(own.form) != wanted);
        // Straight after a save, the form shows what was saved, and not another tab's typing.
        let follows_action = page.notice.is_some() && record.is_some();

        let mut unsaved = Self::default();
        for (form_id, listing) in listed {
            let Some(draft) = store.form_draft(actor, form_id).await? else {
                continue;
            };
            let kept = PostedForm::read(Parameters::parse(draft.form.as_bytes()))?;
            let mut open_form = OpenForm::posted_for(session, id, record.cloned(), &kept).await?;
            open_form.catch_up(session).await?;
            let may_restore = !follows_action || Some(form_id.form) == wanted;
            if open_form.is_saved() {
                store
                    .drop_form_draft(actor, form_id, Some(draft.saved_at))
                    .await?;
            } else if may_restore && unsaved.restored.is_none() {
                let adopted = Adopted {
                    form: form_id.form,
                    kept_at: draft.saved_at,
                };
                unsaved.restored = Some((open_form, adopted));
            } else {
                unsaved.others.push((form_id, listing));
            }
        }
        Ok(unsaved)
    }
}
