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

/// The changes that the page offers. `job/batch.html` has the controls of each.
const KINDS: [(&str, &str); 11] = [
    ("replace", "Replace a whole value"),
    ("find_replace", "Find and replace"),
    ("split", "Split values"),
    ("add", "Add a value"),
    ("remove", "Remove values"),
    ("change_qualifier", "Change a qualifier"),
    ("move", "Move to another field"),
    ("fix", "Apply fixes"),
    ("status", "Change status"),
    ("assign", "Assign"),
    ("convert", "Convert to another profile"),
];

/// The controls of every kind of change. Each kind uses a few.
#[derive(Deserialize)]
pub struct BatchForm {
    kind: String,
    place: PlaceForm,
    from: Exact,
    to: Exact,
    regex: bool,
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
        let from = self.from.text().to_owned();
        let to = self.to.text().to_owned();
        let only_value = unless_blank(&from);
        let code = code_for(catalog, &place, to.trim());
        let operation = match self.kind.as_str() {
            "replace" => Operation::Replace {
                place,
                from,
                to: code,
            },
            "merge" => Operation::Merge {
                place,
                values: self
                    .values
                    .iter()
                    .map(|value| value.replace("\r\n", "\n"))
                    .collect(),
                to: self
                    .other
                    .as_deref()
                    .unwrap_or(to.trim())
                    .replace("\r\n", "\n"),
            },
            "find_replace" => Operation::FindReplace {
                place,
                from,
                to,
                regex: self.regex,
            },
            "split" => Operation::Split {
                place,
                separator: self.separator.text().to_owned(),
            },
            "add" => Operation::Add { place, value: code },
            "remove" => Operation::Remove {
                place,
                value: only_value,
            },
            "change_qualifier" => Operation::ChangeQualifier {
                place,
                value: only_value,
                to: self.to_qualifier.clone(),
            },
            "move" => Operation::Move {
                place,
                value: only_value,
                to_field: self.to_field.clone(),
                to_qualifier: unless_blank(&self.to_qualifier),
            },
            "fix" => Operation::Fix {
                rule: self.option.clone(),
            },
            "convert" => Operation::Convert {
                profile: self.option().to_owned(),
            },
            _ => return Err(Problem::invalid("Choose a kind of change.")),
        };
        Ok(operation)
    }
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
    kind: &'a str,
    kinds: Vec<Choice>,
    place: PlaceChoices,
    target: PlaceChoices,
    /// The rules, statuses, accounts or profiles, whichever the kind of change needs.
    options: Vec<Choice>,
}

impl BatchPage<'_> {
    fn has_place(&self) -> bool {
        !matches!(self.kind, "fix" | "status" | "assign" | "convert")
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
    let kind = if asked.kind.is_empty() {
        "replace"
    } else {
        &asked.kind
    };
    let (total, counts) = store.count(actor, catalog, query).await?;
    let options = match kind {
        "fix" => rule_choices(&counts, asked.option()),
        "status" => status_choices(),
        "assign" => account_choices(&session).await?,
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
        kinds: Choice::among(KINDS, kind),
        place: PlaceChoices::new(catalog, &place, &counts, &unknown_fields),
        target: PlaceChoices::new(catalog, &target, &counts, &[]),
        options,
    })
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
    reason = "a new operation must be given a title"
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
    let (title, task) = match (form.kind.as_str(), &form.option) {
        ("status", _) => {
            let to = chosen_status(form.option())?;
            let task = Task::Status {
                query,
                to,
                comment: form.comment,
            };
            (format!("Change status to {}", to.label()), task)
        }
        ("assign", Some(name)) => {
            let assignee = store.account(name).await?.actor;
            (
                format!("Assign to {name}"),
                Task::Assign {
                    query,
                    to: Some(assignee.id),
                },
            )
        }
        ("assign", None) => (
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
