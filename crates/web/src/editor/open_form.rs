//! What an editor has in hand: a form, and the record that it is to change.

use std::sync::Arc;

use axum::http::StatusCode;
use catchword_rules::merge::merge;
use catchword_rules::{Entry, Fields, Meaning, Profile, Selector, meta};
use catchword_store::Record;
use serde::Deserialize;
use uuid::Uuid;

use super::posted::{PostedForm, TemplateAt};
use super::rows::FormRows;
use crate::http::{Problem, Result, Session};
use crate::show::unescaped;

pub struct OpenForm {
    pub id: Uuid,
    /// Nothing until a new record is first saved.
    pub record: Option<Record>,
    pub profile: Arc<Profile>,
    /// The revision that the form started from, or 0.
    pub base: i32,
    pub rows: FormRows,
    pub note: String,
    /// The version of a template that the form started from, or was last kept as.
    pub template: Option<TemplateAt>,
}

/// What a new record starts from. With none of these, it is blank and of the default profile.
#[derive(Deserialize)]
pub struct StartingPoint {
    template: Option<Uuid>,
    /// The record to make a copy of.
    copy: Option<Uuid>,
    collection: Option<String>,
    profile: Option<String>,
}

impl OpenForm {
    /// On a record that has not been saved yet.
    pub fn new(id: Uuid, profile: &Arc<Profile>, rows: FormRows) -> Self {
        Self {
            id,
            record: None,
            profile: Arc::clone(profile),
            base: 0,
            rows,
            note: String::new(),
            template: None,
        }
    }

    pub fn on(session: &Session, record: Record) -> Result<Self> {
        Ok(Self {
            id: record.id,
            profile: Arc::clone(session.profile_of(&record)?),
            base: record.revision,
            rows: FormRows::of(&description(&record.fields)),
            note: String::new(),
            template: None,
            record: Some(record),
        })
    }

    /// A new record: blank, from a `template`, or a `copy` of another.
    pub async fn start(session: &Session, id: Uuid, asked: &StartingPoint) -> Result<Self> {
        let collection = asked
            .collection
            .as_deref()
            .or_else(|| only_collection(session));
        let mut started_from = None;
        let (profile, mut fields) = if let Some(id) = asked.template {
            let (template, version) = session.store.versioned_template(&session.actor, id).await?;
            started_from = Some(TemplateAt { id, version });
            (
                session.catalog.profile(&template.profile)?,
                template.fields.0,
            )
        } else if let Some(original) = asked.copy {
            let original = session.record(original).await?;
            (
                session.profile_of(&original)?,
                description(&original.fields),
            )
        } else {
            let assigned =
                collection.and_then(|code| session.catalog.collection_profiles.get(code));
            let profile =
                session.profile(asked.profile.as_ref().or(assigned).map(String::as_str))?;
            (profile, profile.starting_fields())
        };
        if let Some((code, place)) = collection.zip(profile.place_for(Meaning::Collection))
            && fields.get(&place.field).is_empty()
        {
            fields.push(&place.field, Entry::new(place.qualifier(), code));
        }
        let mut form = FormRows::of(&fields);
        // Not required, but nearly every item has a creator and a date.
        let mut all = profile.fields.iter();
        let creator = all.find(|field| field.specs().any(|spec| spec.means(Meaning::Creator)));
        let creator = creator.map(|field| Selector::parse(&field.name));
        for place in creator
            .into_iter()
            .chain(profile.place_for(Meaning::MainDate))
        {
            if form.rows(&place.field).is_empty() {
                form.add(&place.field, place.qualifier());
            }
        }
        Ok(Self {
            template: started_from,
            ..Self::new(id, profile, form)
        })
    }

    /// A posted form, read without the database.
    pub fn as_posted(id: Uuid, profile: &Arc<Profile>, posted: &PostedForm) -> Self {
        Self {
            base: posted.header.revision,
            note: posted.header.note.clone(),
            template: posted.header.template,
            ..Self::new(id, profile, FormRows::parse(&posted.controls))
        }
    }

    pub async fn posted(session: &Session, id: Uuid, posted: &PostedForm) -> Result<Self> {
        let record = session.store.records(&session.actor, &[id]).await?.pop();
        Self::posted_for(session, id, record, posted).await
    }

    pub async fn posted_for(
        session: &Session,
        id: Uuid,
        record: Option<Record>,
        posted: &PostedForm,
    ) -> Result<Self> {
        let profile = record
            .as_ref()
            .map(|record| record.profile.as_str())
            .or(posted.header.profile.as_deref());
        let mut open_form = Self::as_posted(id, session.profile(profile)?, posted);
        if record.is_none() && open_form.base > 0 {
            return Err(Problem::new(
                StatusCode::NOT_FOUND,
                "The record has been discarded, or is no longer within your limits. Look for it in \
                 another tab, under Records, Discarded records. Once it is back, save again.",
            ));
        }
        open_form.record = record;
        if open_form.rows.has_labels() {
            let terms = session
                .store
                .vocabularies_for(&session.catalog, &open_form.profile, &open_form.fields())
                .await?;
            open_form.rows.look_up_labels(&open_form.profile, &terms);
        }
        open_form.settle_clash(session, posted).await?;
        Ok(open_form)
    }

    /// The base moves on only once every clash has been decided. Until then saving clashes again.
    async fn settle_clash(&mut self, session: &Session, posted: &PostedForm) -> Result<()> {
        let (Some(record), Some(theirs)) = (&self.record, posted.header.their_revision) else {
            return Ok(());
        };
        let clashes = &posted.header.clashes;
        if clashes
            .iter()
            .all(|field| posted.kept_version(field).is_some())
        {
            let version = session.store.revision(record, theirs).await?;
            for field in clashes
                .iter()
                .filter(|field| posted.kept_version(field) == Some("theirs"))
            {
                self.rows
                    .set(&unescaped(field), version.fields.get(&unescaped(field)));
            }
            self.base = theirs;
        }
        Ok(())
    }

    /// The form's entries, with the record's meta, which some rules read.
    pub fn fields(&self) -> Fields {
        let mut fields = self.rows.fields(&self.profile);
        let own = self
            .record
            .as_ref()
            .map(|record| record.fields.get(meta::FIELD).to_vec());
        fields.set(meta::FIELD, own.unwrap_or_default());
        fields
    }

    /// The fields as they would be checked if they were saved now.
    pub fn fields_to_check(&self, default_system: &str) -> Fields {
        let mut fields = self.fields();
        self.profile.derive(
            self.record.as_ref().map(|record| &record.fields),
            &mut fields,
        );
        meta::set_if_absent(&mut fields, meta::SYSTEM, default_system);
        fields
    }

    /// Replaces the rows of each field that differs, and returns the names of those.
    pub fn take_changes(&mut self, before: &Fields, after: &Fields) -> Vec<String> {
        let names = before.names_with(after).filter(|name| *name != meta::FIELD);
        let changed: Vec<_> = names
            .filter(|name| before.get(name) != after.get(name))
            .map(str::to_owned)
            .collect();
        for name in &changed {
            self.rows.set(name, after.get(name));
        }
        changed
    }

    /// Takes in what others have saved since the form was opened, unless any of it clashes.
    pub async fn catch_up(&mut self, session: &Session) -> Result<()> {
        let Some(record) = self
            .record
            .as_ref()
            .filter(|record| record.revision != self.base)
        else {
            return Ok(());
        };
        let base = session.store.revision(record, self.base.max(1)).await?;
        let mine = self.fields();
        let merged = merge(&base.fields, &mine, &record.fields);
        if merged.clashes.is_empty() {
            self.base = record.revision;
            self.take_changes(&mine, &merged.fields);
        }
        Ok(())
    }

    /// Whether the record already says all that the form does.
    pub fn is_saved(&self) -> bool {
        self.record
            .as_ref()
            .is_some_and(|record| meta::same_description(&record.fields, &self.fields()))
    }
}

pub fn description(fields: &Fields) -> Fields {
    let mut description = fields.clone();
    description.take(meta::FIELD);
    description
}

fn only_collection(session: &Session) -> Option<&str> {
    match session.actor.limits.as_deref()? {
        [only] => only.strip_prefix("collection:"),
        _ => None,
    }
}
