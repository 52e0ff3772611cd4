//! The editor's page.

use askama::Template;
use catchword_rules::{Finding, Status};
use catchword_store::desk::{Draft, Duplicate, FormId};
use catchword_store::review::Comment;
use catchword_store::{Clash, Record};
use uuid::Uuid;

use super::MapSource;
use super::open_form::OpenForm;
use super::posted::{Adopted, FormHeader};
use super::templates::TemplateQuestion;
use super::view::{CheckedForm, FieldView, FormProgress};
use crate::http::{Link, Page, Result, Session, render};
use crate::view::description::{DescribedField, Describer};
use crate::view::notes::{FindingNote, Remark};
use crate::view::{ListPosition, Viewer};
use crate::{assets, show};

/// Why the form is being shown, when it is not simply being opened.
#[derive(Default)]
pub struct FormState {
    pub position: ListPosition,
    /// Tells this form's draft from those of others that are open on the record.
    pub form: Uuid,
    pub adopted: Option<Adopted>,
    /// Whether it has just been filled from that draft.
    pub is_restored: bool,
    pub other_drafts: Vec<(FormId, Draft)>,
    pub template_question: Option<TemplateQuestion>,
    /// Whether it holds anything that the record does not.
    pub is_unsaved: bool,
    pub refusal: Option<String>,
    /// The errors that stand in the way.
    pub blockers: Vec<Finding>,
    pub clash: Option<Box<Clash>>,
}

impl FormState {
    /// For a form that was posted, and is shown again as the same form.
    pub fn posted(header: &FormHeader) -> Self {
        Self {
            position: header.position.clone(),
            form: header.draft.own.unwrap_or_default(),
            adopted: header.draft.adopted,
            is_unsaved: true,
            ..Self::default()
        }
    }
}

pub struct ClashingField {
    pub name: String,
    pub mine: DescribedField,
    pub theirs: DescribedField,
}

fn clashing_fields(describer: Describer, clash: &Clash) -> Vec<ClashingField> {
    let fields = clash.fields.iter().map(|name| ClashingField {
        name: show::escaped(name),
        mine: describer.field(name, clash.merged.get(name)),
        theirs: describer.field(name, clash.current.fields.get(name)),
    });
    fields.collect()
}

#[derive(Template)]
#[template(path = "editor/duplicates.html")]
#[derive(Default)]
pub struct Duplicates {
    pub found: Vec<Duplicate>,
}

/// What only the database can add to the page.
#[derive(Default)]
pub struct StoredDetails {
    comments: Vec<Comment>,
    duplicates: Duplicates,
    viewer: Option<Viewer>,
    starts: Vec<Link>,
}

#[derive(Template)]
#[template(path = "editor/page.html")]
pub struct EditorPage<'a> {
    page: &'a Page,
    open_form: &'a OpenForm,
    state: &'a FormState,
    details: StoredDetails,
    map: &'a MapSource,
    /// Fields under their section's heading. The description itself has none.
    sections: Vec<(Option<String>, Vec<FieldView>)>,
    progress: FormProgress,
    blockers: Vec<FindingNote>,
    clashes: Vec<ClashingField>,
    meta: Option<DescribedField>,
}

impl<'a> EditorPage<'a> {
    pub fn new(
        page: &'a Page,
        map: &'a MapSource,
        open_form: &'a OpenForm,
        checked: &CheckedForm,
        state: &'a FormState,
    ) -> Self {
        let mut notes = checked.notes();
        let mut sections: Vec<(Option<String>, Vec<FieldView>)> = Vec::new();
        for name in checked.field_names() {
            let field = checked.field(name, &mut notes);
            match sections
                .iter_mut()
                .find(|(heading, _)| *heading == field.section)
            {
                Some((_, fields)) => fields.push(field),
                None => sections.push((field.section.clone(), vec![field])),
            }
        }
        let describer = Describer {
            profile: checked.profile,
            vocabularies: &checked.vocabularies,
        };
        let clash = state.clash.as_deref();
        let progress = checked.progress();
        let mut blockers = progress.needed.clone();
        blockers.retain(|note| state.blockers.iter().any(|own| own.message == note.message));
        Self {
            blockers,
            clashes: clash
                .map(|clash| clashing_fields(describer, clash))
                .unwrap_or_default(),
            meta: open_form
                .record
                .as_ref()
                .map(|record| describer.meta(&record.fields)),

            details: StoredDetails::default(),
            page,
            open_form,
            state,
            map,
            sections,
            progress,
        }
    }

    fn title(&self) -> &str {
        self.open_form
            .record
            .as_ref()
            .map_or("New record", Record::title)
    }

    fn has_findings(fields: &[FieldView]) -> bool {
        let notes = fields.iter().flat_map(|field| {
            field
                .rows
                .iter()
                .map(|row| &row.notes)
                .chain([&field.notes])
        });
        notes.into_iter().any(|notes| !notes.findings.is_empty())
    }

    fn filled(fields: &[FieldView]) -> String {
        show::counted(
            fields.iter().map(|field| field.rows.len()).sum::<usize>(),
            "entry",
        )
    }

    fn status(&self) -> Status {
        self.open_form
            .record
            .as_ref()
            .map_or(Status::Draft, |record| record.status)
    }

    /// The next steps of the workflow that can be taken along with a save.
    fn steps(&self) -> Vec<(&'static str, &'static str)> {
        let Some(actor) = &self.page.actor else {
            return Vec::new();
        };
        let from = self.status();
        let steps = [
            (Status::Review, "Submit for review"),
            (Status::Published, "Publish"),
        ];
        let open = steps
            .into_iter()
            .filter(|(to, _)| *to != from && actor.may_set(from, *to));
        open.map(|(to, label)| (to.code(), label)).collect()
    }
}

pub async fn show(
    session: &Session,
    map: &MapSource,
    mut open_form: OpenForm,
    state: FormState,
) -> Result {
    open_form.rows.prompt_for_required(&open_form.profile);
    let store = &session.store;
    let checked = CheckedForm::of(session, &open_form).await?;
    let found = store
        .duplicates(
            &session.actor,
            &open_form.profile,
            open_form.id,
            &checked.fields,
        )
        .await?;
    let mut details = StoredDetails {
        duplicates: Duplicates { found },
        ..StoredDetails::default()
    };
    match &open_form.record {
        Some(record) => {
            details.comments = store.comments(record).await?;
            details.comments.retain(|comment| comment.is_open);
            details.viewer = Viewer::of(store, record).await?;
        }
        None if state.is_unsaved => {}
        None => details.starts = other_starts(session, &open_form).await?,
    }
    let page = match open_form.record {
        Some(_) => session.page.clone(),
        None => session.page.under_tab("/records/new"),
    };
    render(&EditorPage {
        details,
        ..EditorPage::new(&page, map, &open_form, &checked, &state)
    })
}

/// The other profiles and the first few templates that a new record could start from.
async fn other_starts(session: &Session, open_form: &OpenForm) -> Result<Vec<Link>> {
    let templates = session
        .store
        .templates(&session.actor)
        .await?
        .into_iter()
        .take(6);
    let templates = templates.map(|template| {
        Link::new(
            format!("/records/new?template={}", template.id),
            template.name,
        )
    });
    let profiles = session
        .catalog
        .profiles_in_use()
        .filter(|profile| profile.name != open_form.profile.name);
    let profiles = profiles.map(|profile| {
        Link::new(
            format!("/records/new?profile={}", profile.name),
            &profile.label,
        )
    });
    Ok(templates.chain(profiles).collect())
}
