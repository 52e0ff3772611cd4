//! Choosing a change to make to many records.

use askama::Template;
use catchword_rules::operation::{Operation, Place};
use catchword_rules::text::{excerpt, listed};
use catchword_rules::{Status, rule};
use catchword_store::job::Task;
use catchword_store::search::Query;
use catchword_store::{Catalog, facet};
use serde::Deserialize;

use crate::http::{Choice, Exact, Form, Link, Page, Problem, Result, Session, render};
use crate::view::{Labels, PlaceChoices, PlaceForm, Selection, chosen_status, records_link};
use crate::{assets, show};

/// The changes that a form can ask for. `job/batch.html` has the controls of each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    #[default]
    Replace,
    /// Asked for by the quality tools, which have the values to merge.
    Merge,
    FindReplace,
    Split,
    Add,
    Set,
    Remove,
    ChangeQualifier,
    Move,
    Fix,
    Status,
    Assign,
    Convert,
}

/// The page's menu.
const KINDS: [(Kind, &str, &str); 12] = [
    (Kind::Replace, "replace", "Replace a whole value"),
    (Kind::FindReplace, "find_replace", "Find and replace"),
    (Kind::Split, "split", "Split values"),
    (Kind::Add, "add", "Add a value"),
    (Kind::Set, "set", "Set a value or a part"),
    (Kind::Remove, "remove", "Remove values"),
    (
        Kind::ChangeQualifier,
        "change_qualifier",
        "Change a qualifier",
    ),
    (Kind::Move, "move", "Move to another field"),
    (Kind::Fix, "fix", "Apply fixes"),
    (Kind::Status, "status", "Change status"),
    (Kind::Assign, "assign", "Assign"),
    (Kind::Convert, "convert", "Convert to another profile"),
];

/// The controls of every kind of change. Each kind uses a few.
#[derive(Deserialize)]
pub struct BatchForm {
    kind: Option<Kind>,
    place: PlaceForm,
    from: Exact,
    to: Exact,
    regex: bool,
    only_empty: bool,
    separator: Exact,
    to_field: String,
    to_qualifier: String,
    /// A rule, a status, an account or a profile.
    option: Option<String>,
    comment: String,
    /// From the quality tools: the values to merge, and a form that is none of them.
    #[serde(rename = "value")]
    values: Vec<String>,
    other: Option<String>,
}

impl BatchForm {
    fn option(&self) -> &str {
        self.option.as_deref().unwrap_or_default()
    }

    fn operation(&self, catalog: &Catalog) -> Result<Operation> {
        let place = self.place.place();
        let from = with_stored_line_ends(self.from.text());
        let to = with_stored_line_ends(self.to.text());
        // A stray space must not turn "only this value" into "every value".
        let only_value = (!from.is_empty()).then(|| from.trim().to_owned());
        let code = code_for(catalog, &place, to.trim());
        let operation = match self.kind {
            Some(Kind::Replace) => Operation::Replace {
                place,
                from,
                to: code,
            },
            Some(Kind::Merge) => Operation::Merge {
                place,
                values: self
                    .values
                    .iter()
                    .map(|value| with_stored_line_ends(value))
                    .collect(),
                to: with_stored_line_ends(self.other.as_deref().unwrap_or(to.trim())),
            },
            Some(Kind::FindReplace) => Operation::FindReplace {
                place,
                from,
                to,
                regex: self.regex,
            },
            Some(Kind::Split) => Operation::Split {
                place,
                separator: self.separator.text().to_owned(),
            },
            Some(Kind::Add) => Operation::Add { place, value: code },
            Some(Kind::Set) => Operation::Set {
                place: without_first_part(catalog, place),
                value: code,
                only_empty: self.only_empty,
            },
            Some(Kind::Remove) => Operation::Remove {
                place,
                value: only_value,
            },
            Some(Kind::ChangeQualifier) => Operation::ChangeQualifier {
                place,
                value: only_value,
                to: self.to_qualifier.clone(),
            },
            Some(Kind::Move) => Operation::Move {
                place,
                value: only_value,
                to_field: self.to_field.clone(),
                to_qualifier: unless_blank(&self.to_qualifier),
            },
            Some(Kind::Fix) => Operation::Fix {
                rule: self.option.clone(),
            },
            Some(Kind::Convert) => Operation::Convert {
                profile: self.option().to_owned(),
            },
            Some(Kind::Status | Kind::Assign) | None => {
                return Err(Problem::invalid("Choose a kind of change."));
            }
        };
        Ok(operation)
    }
}

/// Browsers send CRLF.
fn with_stored_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n")
}

fn unless_blank(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// People type a term's label; records hold its code.
fn code_for(catalog: &Catalog, place: &Place, typed: &str) -> String {
    let field = catalog.field(&place.field);
    let spec =
        field.and_then(|field| field.spec(place.qualifier.as_deref(), place.part.as_deref()));
    let vocabulary = spec.and_then(|spec| catalog.vocabularies.get(spec.vocabulary.as_deref()?));
    let term = vocabulary.and_then(|all| all.resolve_answer(typed));
    term.map_or(typed, |term| &term.code).to_owned()
}

#[derive(Template)]
#[template(path = "job/batch.html")]
struct BatchPage<'a> {
    page: &'a Page,
    asked: &'a BatchForm,
    query: &'a Query,
    total: i64,
    conditions: Vec<Link>,
    kind: Kind,
    kinds: Vec<Choice>,
    place: PlaceChoices,
    target: PlaceChoices,
    /// The rules, statuses, accounts or profiles, whichever the kind of change needs.
    options: Vec<Choice>,
}

impl BatchPage<'_> {
    fn has_place(&self) -> bool {
        !matches!(
            self.kind,
            Kind::Fix | Kind::Status | Kind::Assign | Kind::Convert
        )
    }
}

pub async fn form(session: Session, selection: Selection, Form(asked): Form<BatchForm>) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let query = &selection.query();
    let kind = asked.kind.unwrap_or_default();
    let (total, counts) = store.count(actor, catalog, query).await?;
    let options = match kind {
        Kind::Fix => rule_choices(&counts, asked.option()),
        Kind::Status => status_choices(),
        Kind::Assign => account_choices(&session).await?,
        _ => Choice::profiles(catalog, ""),
    };

    let mut place = asked.place.clone();
    if place.field.is_empty() {
        place.field = query.get("field").unwrap_or("title").to_owned();
    }
    let target = PlaceForm {
        field: unless_blank(&asked.to_field).unwrap_or_else(|| place.field.clone()),
        qualifier: asked.to_qualifier.clone(),
        part: String::new(),
    };
    let unknown_fields = store.unknown_fields(actor).await?;
    render(&BatchPage {
        page,
        asked: &asked,
        query,
        total,
        conditions: Labels::new(&session).await?.conditions(query),
        kind,
        kinds: KINDS
            .map(|(own, code, label)| Choice::new(code, label, own == kind))
            .into(),
        place: PlaceChoices::new(catalog, &place, &counts, &unknown_fields),
        target: PlaceChoices::new(catalog, &target, &counts, &[]),
        options,
    })
}

/// A name is the first part in one profile and the whole value in another. No part means either.
fn without_first_part(catalog: &Catalog, mut place: Place) -> Place {
    let first = catalog
        .field(&place.field)
        .and_then(|field| field.parts.first());
    place
        .part
        .take_if(|part| first.is_some_and(|first| first.name == *part));
    place
}

/// The rules that flag any of the counted records.
fn rule_choices(counts: &facet::Counts, chosen: &str) -> Vec<Choice> {
    let found = [facet::ERROR, facet::WARNING]
        .into_iter()
        .filter_map(|kind| counts.get(kind));
    let mut choices = Vec::new();
    for (name, records) in found.flatten() {
        let Some(rule) = rule::named(name) else {
            continue;
        };
        let label = format!("{} ({})", rule.title, show::counted(records, "record"));
        choices.push(Choice::new(name, label, name == chosen));
    }
    choices
}

fn status_choices() -> Vec<Choice> {
    let statuses = Status::ALL.map(|status| (status.code(), status.label()));
    Choice::among(statuses, Status::Published.code())
}

async fn account_choices(session: &Session) -> Result<Vec<Choice>> {
    let accounts = session.store.accounts().await?;
    let enabled = accounts.iter().filter(|account| !account.disabled);
    Ok(Choice::among(
        enabled.map(|account| (&account.actor.name, &account.actor.name)),
        "",
    ))
}

fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 50))
}

fn field_label<'a>(catalog: &'a Catalog, name: &'a str) -> &'a str {
    catalog.profile_having(name).label(name)
}

/// What the list of jobs calls an operation.
#[deny(
    clippy::wildcard_enum_match_arm,
    reason = "a new operation needs an arm of its own, with its title"
)]
pub fn title(catalog: &Catalog, operation: &Operation) -> String {
    let change = match operation {
        Operation::Replace { from, to, .. }
        | Operation::FindReplace { from, to, .. }
        | Operation::ReplaceTerm { from, to, .. } => {
            format!("Replace {} with {}", quoted(from), quoted(to))
        }
        Operation::Merge { values, to, .. } => {
            let others = values.iter().filter(|value| *value != to).take(3);
            let others: Vec<String> = others.map(|value| quoted(value)).collect();
            format!("Merge {} into {}", listed(&others, "and"), quoted(to))
        }
        Operation::Split { separator, .. } => format!("Split at {}", quoted(separator)),
        Operation::Add { value, .. } => format!("Add {}", quoted(value)),
        Operation::Set {
            value,
            only_empty: true,
            ..
        } => format!("Fill gaps with {}", quoted(value)),
        Operation::Set { value, .. } => format!("Set {}", quoted(value)),
        Operation::Mend { remedy } => remedy.describe(
            catalog.profile_having(&remedy.problem.field),
            &catalog.vocabularies,
        ),
        Operation::Remove { value, .. } => match value {
            Some(value) => format!("Remove {}", quoted(value)),
            None => "Remove all values".to_owned(),
        },
        Operation::ChangeQualifier { to, .. } => format!("Change the qualifier to {}", quoted(to)),
        Operation::Move { to_field, .. } => {
            format!("Move to {} the values", field_label(catalog, to_field))
        }
        Operation::Fix { rule } => match rule {
            Some(rule) => format!("Apply the fixes of the rule {}", quoted(rule)),
            None => "Apply all safe fixes".to_owned(),
        },
        Operation::Convert { profile } => format!("Convert to the profile {}", quoted(profile)),
        _ => "Change records".to_owned(),
    };
    match operation.place() {
        Some(place) => format!("{change} in {}", field_label(catalog, &place.field)),
        None => change,
    }
}

pub async fn start(session: Session, selection: Selection, Form(form): Form<BatchForm>) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let query = selection.strict_query()?;
    let (title, task) = match (form.kind, &form.option) {
        (Some(Kind::Status), _) => {
            let to = chosen_status(form.option())?;
            let task = Task::Status {
                query,
                to,
                comment: form.comment,
            };
            (format!("Change status to {}", to.label()), task)
        }
        (Some(Kind::Assign), Some(name)) => {
            let assignee = store.account(name).await?.actor;
            (
                format!("Assign to {name}"),
                Task::Assign {
                    query,
                    to: Some(assignee.id),
                },
            )
        }
        (Some(Kind::Assign), None) => (
            "Assign to nobody".to_owned(),
            Task::Assign { query, to: None },
        ),
        _ => {
            let operation = form.operation(catalog)?;
            (
                title(catalog, &operation),
                Task::Batch {
                    query,
                    operation,
                    replaced: None,
                },
            )
        }
    };
    let id = store
        .start_job(actor, catalog, &title, &task, false)
        .await?;
    super::watch(&session, id).await
}
