//! The fields of the form and its side panel, ready to draw.

use std::collections::HashMap;

use askama::Template;
use catchword_rules::completeness::{self, ReachedLevel};
use catchword_rules::profile::{Kind, NOT_APPLICABLE, Obligation};
use catchword_rules::{Entry, Field, Fields, Finding, Profile, Vocabularies};
use catchword_store::Catalog;

use super::control::{Control, ControlBuilder, Shape};
use super::examples::{Examples, examples};
use super::open_form::OpenForm;
use super::rows::{ControlSlot, EntryRow, FormRows, row_id};
use crate::http::{Result, Session};
use crate::show;
use crate::view::field_id;
use crate::view::notes::{FindingNote, NoteWriter, Notes};

/// Stands for a new row's key in the stencils that scripts copy.
const STENCIL_KEY: &str = "KEY";

#[derive(Template)]
#[template(path = "editor/row.html")]
pub struct RowView {
    pub id: String,
    pub label: String,
    pub qualifier: Option<Control>,
    pub values: Vec<Control>,
    pub is_one_of_many: bool,
    pub notes: Notes,
}

#[derive(Template)]
#[template(path = "editor/field.html")]
pub struct FieldView {
    pub id: String,
    pub label: String,
    pub help: String,
    pub examples: Vec<Examples>,
    pub obligation: &'static str,
    pub section: Option<String>,
    pub rows: Vec<RowView>,
    pub notes: Notes,
    /// A blank row, unless the field takes no more.
    pub stencil: Option<RowView>,
    pub is_once_per_qualifier: bool,
    /// The value control for each qualifier that has its own, and under "" for all others.
    pub variants: Vec<(String, Vec<Control>)>,
    /// The name of the "not applicable" checkbox, and whether it is ticked.
    pub waiver: Option<(String, bool)>,
}

pub struct IndexLine {
    pub id: String,
    pub label: String,
    pub entries: usize,
    pub errors: usize,
    pub warnings: usize,
}

/// The part of the side panel that changes while one types.
#[derive(Template)]
#[template(path = "editor/progress.html")]
pub struct FormProgress {
    pub needed: Vec<FindingNote>,
    pub safe_fixes: usize,
    pub completeness: f64,
    pub level: Option<ReachedLevel>,
    pub index: Vec<IndexLine>,
}

/// A form with its findings.
pub struct CheckedForm<'a> {
    catalog: &'a Catalog,
    pub vocabularies: Vocabularies,
    pub profile: &'a Profile,
    form: &'a FormRows,
    pub fields: Fields,
    findings: Vec<Finding>,
    is_new: bool,
    /// Each entry's row id, by field. Blank rows are no entries, so indexes and keys differ.
    row_ids: HashMap<&'a str, Vec<String>>,
}

impl<'a> CheckedForm<'a> {
    /// The form with the findings that it would have if it were saved now.
    pub async fn of(session: &'a Session, open_form: &'a OpenForm) -> Result<Self> {
        let fields = open_form.fields_to_check(&session.catalog.settings.default_system);
        Self::with_fields(session, open_form, fields).await
    }

    /// As [`Self::of`], given the form's [`OpenForm::fields_to_check`].
    pub async fn with_fields(
        session: &'a Session,
        open_form: &'a OpenForm,
        fields: Fields,
    ) -> Result<Self> {
        let Session {
            store,
            actor,
            catalog,
            ..
        } = session;
        let record = open_form.record.as_ref();
        let checking = store
            .checking_for(actor, catalog, &open_form.profile, record, &fields)
            .await?;
        let findings = checking.findings(&fields);
        let vocabularies = checking.vocabularies().clone();
        Ok(Self {
            findings,
            ..Self::new(catalog, open_form, fields, vocabularies)
        })
    }

    /// This needs no database.
    pub fn without_findings(catalog: &'a Catalog, open_form: &'a OpenForm) -> Self {
        let fields = open_form.fields_to_check(&catalog.settings.default_system);
        Self::new(catalog, open_form, fields, catalog.vocabularies.clone())
    }

    fn new(
        catalog: &'a Catalog,
        open_form: &'a OpenForm,
        fields: Fields,
        vocabularies: Vocabularies,
    ) -> Self {
        let form = &open_form.rows;
        let mut row_ids = HashMap::new();
        for name in form.names() {
            let filled = form.rows(name).iter().filter(|row| !row.is_blank());
            row_ids.insert(name, filled.map(|row| row_id(name, &row.key)).collect());
        }
        Self {
            catalog,
            vocabularies,
            profile: &open_form.profile,
            form,
            fields,
            findings: Vec::new(),
            is_new: open_form.base == 0 && open_form.record.is_none(),
            row_ids,
        }
    }

    fn note_writer(&self) -> NoteWriter<'_> {
        NoteWriter {
            catalog: self.catalog,
            vocabularies: &self.vocabularies,
            profile: self.profile,
            fields: &self.fields,
        }
    }

    /// What a new record merely lacks so far is listed in the panel, and not marked as a fault.
    fn is_marked(&self, finding: &Finding) -> bool {
        !self.is_new || (finding.index.is_some() && finding.rule != "placeholder")
    }

    /// The profile's fields that people fill, then any others that the form has.
    pub fn field_names(&self) -> Vec<&str> {
        let own = self
            .profile
            .fields
            .iter()
            .filter(|field| !field.is_automatic());
        let others = self
            .form
            .names()
            .filter(|name| self.profile.field(name).is_none());
        own.map(|field| field.name.as_str()).chain(others).collect()
    }

    fn row_of(&self, field: &str, index: usize) -> Option<&String> {
        self.row_ids.get(field)?.get(index)
    }

    fn note(&self, finding: &Finding) -> FindingNote {
        let row = finding
            .index
            .and_then(|index| self.row_of(&finding.field, index));
        let anchor = row.cloned().unwrap_or_else(|| field_id(&finding.field));
        FindingNote {
            anchor,
            ..self.note_writer().note(finding)
        }
    }

    /// What is said beside each row and field, by its id.
    pub fn notes(&self) -> HashMap<String, Notes> {
        let mut notes = HashMap::<String, Notes>::new();
        for finding in self
            .findings
            .iter()
            .filter(|finding| self.is_marked(finding))
        {
            let note = self.note(finding);
            notes
                .entry(note.anchor.clone())
                .or_default()
                .findings
                .push(note);
        }
        for value in self.profile.values(&self.fields) {
            let row = self.row_of(&value.field.name, value.index);
            if let Some((row, remark)) = row.zip(Notes::remark(&value)) {
                notes.entry(row.clone()).or_default().remarks.push(remark);
            }
        }
        notes
    }

    fn index_line(&self, name: &str) -> IndexLine {
        let own = self
            .findings
            .iter()
            .filter(|finding| finding.field == name && self.is_marked(finding));
        let errors = own.clone().filter(|finding| finding.is_error()).count();
        IndexLine {
            id: field_id(name),
            label: self.profile.label(name).to_owned(),
            entries: self.fields.get(name).len(),
            errors,
            warnings: own.count() - errors,
        }
    }

    pub fn progress(&self) -> FormProgress {
        let errors = self.findings.iter().filter(|finding| finding.is_error());
        FormProgress {
            needed: errors.map(|finding| self.note(finding)).collect(),
            safe_fixes: self
                .findings
                .iter()
                .filter(|finding| finding.has_safe_fix())
                .count(),
            completeness: completeness::score(self.profile, &self.fields),
            level: completeness::reached_level(self.profile, &self.fields),
            index: self
                .field_names()
                .into_iter()
                .map(|name| self.index_line(name))
                .collect(),
        }
    }

    pub fn field(&self, name: &str, notes: &mut HashMap<String, Notes>) -> FieldView {
        let unknown = unknown_field(name);
        let field = self.profile.field(name).unwrap_or(&unknown);
        let controls = ControlBuilder {
            catalog: self.catalog,
            vocabularies: &self.vocabularies,
            profile: self.profile,
            field,
        };

        let mut rows = self.form.rows(name);
        let is_waived = rows
            .last()
            .is_some_and(|row| is_plain_waiver(field, &row.entry));
        if is_waived {
            rows = &rows[..rows.len() - 1];
        }
        // A field with a single entry has no "Add", so its one control is always there.
        let only = [EntryRow::blank("0", field.default_qualifier.as_deref())];
        if rows.is_empty() && !field.repeatable {
            rows = &only;
        }
        let is_one_of_many = field.repeatable || rows.len() > 1;
        let mut row_views = Vec::new();
        for row in rows {
            let notes = notes.remove(&row_id(name, &row.key)).unwrap_or_default();
            row_views.push(RowView {
                notes,
                ..RowView::new(controls, row, is_one_of_many)
            });
        }
        let mut stencil = None;
        if field.repeatable {
            let blank = EntryRow::blank(STENCIL_KEY, field.default_qualifier.as_deref());
            stencil = Some(RowView::new(controls, &blank, is_one_of_many));
        }
        let may_be_waived = field.obligation == Obligation::IfApplicable;
        FieldView {
            id: field_id(name),
            label: field.label.clone(),
            help: field.help.clone(),
            examples: examples(field, &self.vocabularies),
            obligation: obligation(field, &self.fields),
            section: field.section.clone(),
            rows: row_views,
            stencil,
            is_once_per_qualifier: field.qualifiers.is_some() && !field.slot.repeatable,
            variants: variants(controls),
            waiver: may_be_waived.then(|| (ControlSlot::Text.name(name, "waiver"), is_waived)),
            notes: notes.remove(&field_id(name)).unwrap_or_default(),
        }
    }
}

impl RowView {
    fn new(controls: ControlBuilder, row: &EntryRow, is_one_of_many: bool) -> Self {
        Self {
            id: row_id(&controls.field.name, &row.key),
            label: controls.field.label.clone(),
            qualifier: controls.qualifier(row),
            values: controls.values(row),
            is_one_of_many,
            notes: Notes::default(),
        }
    }
}

fn unknown_field(name: &str) -> Field {
    let help = "The profile has no such field. It is kept, but never shown to the public.";
    Field {
        name: name.to_owned(),
        label: name.to_owned(),
        help: help.to_owned(),
        repeatable: true,
        ..Field::default()
    }
}

/// See [`FieldView::variants`].
fn variants(controls: ControlBuilder) -> Vec<(String, Vec<Control>)> {
    let mut variants = Vec::new();
    for code in controls.field.by_qualifier.keys() {
        variants.push((
            code.clone(),
            controls.values(&EntryRow::blank(STENCIL_KEY, Some(code))),
        ));
    }
    if !variants.is_empty() {
        variants.push((
            String::new(),
            controls.values(&EntryRow::blank(STENCIL_KEY, None)),
        ));
    }
    variants
}

/// Only the very entry that the checkbox makes is shown as the checkbox, so that saving keeps it.
fn is_plain_waiver(field: &Field, entry: &Entry) -> bool {
    field.is_waived_by(entry)
        && entry.text() == NOT_APPLICABLE
        && (entry.qualifier.is_none() && entry.lang.is_none() && entry.content.texts().count() == 1)
}

fn obligation(field: &Field, fields: &Fields) -> &'static str {
    let is_excused = field
        .required_unless
        .as_ref()
        .is_some_and(|condition| condition.holds(fields));
    match field.obligation {
        _ if field
            .required_when
            .as_ref()
            .is_some_and(|condition| condition.holds(fields)) =>
        {
            "required"
        }
        Obligation::Mandatory if !is_excused => "required",
        Obligation::IfApplicable => "if applicable",
        Obligation::Recommended if field.slot.spec.kind != Kind::Choice => "recommended",
        _ => "",
    }
}
