//! The editor's page.

use askama::Template;
use catchword_rules::{Finding, Status};
use catchword_store::desk::{Draft, Duplicate, FormId};
use catchword_store::review::Comment;
use catchword_store::{Clash, Record};
use uuid::Uuid;

use super::MapSource;
use super::drafts::Adopted;
use super::templates::Question;
use super::view::{Checked, FieldView, Progress};
use super::work::Work;
use crate::dashboard::Trail;
use crate::page::{Link, Page, render};
use crate::posted::Posted;
use crate::problem::Result;
use crate::record::description::{Described, Describer};
use crate::record::files::Viewer;
use crate::record::notes::{Note, Remark};
use crate::visit::Session;
use crate::{assets, show};

/// Why the form is being shown, when it is not simply being opened.
#[derive(Default)]
pub struct Occasion {
    pub trail: Trail,
    /// Tells this form's draft from those of others that are open on the record.
    pub form: Uuid,
    pub adopted: Option<Adopted>,
    /// Whether it has just been filled from that draft.
    pub is_restored: bool,
    pub other_drafts: Vec<(FormId, Draft)>,
    pub template_question: Option<Question>,
    /// Whether it holds anything that the record does not.
    pub is_unsaved: bool,
    pub refusal: Option<String>,
    /// The errors that stand in the way.
    pub blockers: Vec<Finding>,
    pub clash: Option<Box<Clash>>,
}

impl Occasion {
    /// For a form that was posted, and is shown again as the same form.
    pub fn posted(posted: &Posted) -> Result<Self> {
        Ok(Self {
            trail: Trail::of(posted),
            form: posted.parsed("_form")?.unwrap_or_default(),
            adopted: posted.parsed("_adopted")?,
            is_unsaved: true,
            ..Self::default()
        })
    }
}

pub struct Versions {
    pub name: String,
    pub mine: Described,
    pub theirs: Described,
}

#[derive(Template)]
#[template(path = "editor/duplicates.html")]
#[derive(Default)]
pub struct Duplicates {
    pub found: Vec<Duplicate>,
}

/// What only the database can add to the page.
#[derive(Default)]
pub struct Surroundings {
    comments: Vec<Comment>,
    duplicates: Duplicates,
    viewer: Option<Viewer>,
    starts: Vec<Link>,
}

#[derive(Template)]
#[template(path = "editor/page.html")]
pub struct EditorPage<'a> {
    page: &'a Page,
    work: &'a Work,
    occasion: &'a Occasion,
    around: Surroundings,
    map: &'a MapSource,
    /// Fields under their section's heading. The description itself has none.
    sections: Vec<(Option<String>, Vec<FieldView>)>,
    progress: Progress,
    blockers: Vec<Note>,
    clashes: Vec<Versions>,
    meta: Option<Described>,
}

impl<'a> EditorPage<'a> {
    pub fn new(
        page: &'a Page,
        map: &'a MapSource,
        work: &'a Work,
        checked: &Checked,
        occasion: &'a Occasion,
    ) -> Self {
        let (mut notes, mut sections) = (checked.notes(), Vec::<(Option<String>, Vec<_>)>::new());
        for name in checked.field_names() {
            let field = checked.field(name, &mut notes);
            match sections.iter_mut().find(|(heading, _)| *heading == field.section) {
                Some((_, fields)) => fields.push(field),
                None => sections.push((field.section.clone(), vec![field])),
            }
        }
        let describer = Describer { profile: checked.profile, vocabularies: &checked.vocabularies };
        let versions = |clash: &Clash, name: &String| Versions {
            name: show::escaped(name),
            mine: describer.field(name, clash.merged.get(name)),
            theirs: describer.field(name, clash.current.fields.get(name)),
        };
        let clashes = occasion
            .clash
            .iter()
            .flat_map(|clash| clash.fields.iter().map(|name| versions(clash, name)));
        let progress = checked.progress();
        let is_blocker =
            |note: &&Note| occasion.blockers.iter().any(|finding| finding.message == note.message);
        Self {
            blockers: progress.needed.iter().filter(is_blocker).cloned().collect(),
            clashes: clashes.collect(),
            meta: work.record.as_ref().map(|record| describer.meta(&record.fields)),

            around: Surroundings::default(),
            page,
            work,
            occasion,
            map,
            sections,
            progress,
        }
    }

    fn title(&self) -> &str {
        self.work.record.as_ref().map_or("New record", Record::title)
    }

    fn has_findings(fields: &[FieldView]) -> bool {
        let notes = fields
            .iter()
            .flat_map(|field| field.rows.iter().map(|row| &row.notes).chain([&field.notes]));
        notes.into_iter().any(|notes| !notes.findings.is_empty())
    }

    fn filled(fields: &[FieldView]) -> String {
        show::counted(fields.iter().map(|field| field.rows.len()).sum::<usize>(), "entry")
    }

    fn status(&self) -> Status {
        self.work.record.as_ref().map_or(Status::Draft, |record| record.status)
    }

    /// The next steps of the workflow that can be taken along with a save.
    fn steps(&self) -> Vec<(&'static str, &'static str)> {
        let may =
            |to| self.page.actor.as_ref().is_some_and(|actor| actor.may_set(self.status(), to));
        let steps = [(Status::Review, "Submit for review"), (Status::Published, "Publish")];
        let open = steps.into_iter().filter(|(to, _)| *to != self.status() && may(*to));
        open.map(|(to, label)| (to.code(), label)).collect()
    }
}

pub async fn show(
    session: &Session,
    map: &MapSource,
    mut work: Work,
    occasion: Occasion,
) -> Result {
    work.form.prompt_for_required(&work.profile);
    let (store, checked) = (&session.store, Checked::of(session, &work).await?);
    let found = store.duplicates(&session.actor, &work.profile, work.id, &checked.fields).await?;
    let mut around = Surroundings { duplicates: Duplicates { found }, ..Surroundings::default() };
    match &work.record {
        Some(record) => {
            around.comments = store.comments(record).await?;
            around.comments.retain(|comment| comment.is_open);
            around.viewer = Viewer::of(store, record).await?;
        }
        None if occasion.is_unsaved => {}
        None => around.starts = other_starts(session, &work).await?,
    }
    render(&EditorPage {
        around,
        ..EditorPage::new(&session.page, map, &work, &checked, &occasion)
    })
}

/// The other profiles and the first few templates that a new record could start from.
async fn other_starts(session: &Session, work: &Work) -> Result<Vec<Link>> {
    let templates = session.store.templates(&session.actor).await?.into_iter().take(6);
    let templates = templates
        .map(|template| Link::new(format!("/records/new?template={}", template.id), template.name));
    let profiles = session.catalog.profiles().filter(|profile| profile.name != work.profile.name);
    let profiles = profiles
        .map(|profile| Link::new(format!("/records/new?profile={}", profile.name), &profile.label));
    Ok(templates.chain(profiles).collect())
}
