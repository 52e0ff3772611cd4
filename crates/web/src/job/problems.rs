//! The problems of records that are in the site, and the batches that mend them.

use askama::Template;
use catchword_rules::operation::Operation;
use catchword_store::facet;
use catchword_store::job::Task;
use catchword_store::search::{ProblemSample, Query};

use crate::http::{Link, Page, Parameters, Result, Session, render};
use crate::view::problems::{ProblemCards, RemedyKind};
use crate::view::{Labels, NewTerms, Selection, read_remedy, records_link};
use crate::{assets, show};

#[derive(Template)]
#[template(path = "problems/page.html")]
struct ProblemsPage<'a> {
    page: &'a Page,
    query: &'a Query,
    total: i64,
    conditions: Vec<Link>,
    sample: &'a ProblemSample,
    cards: ProblemCards,
}

pub async fn show(session: Session, selection: Selection) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let query = &selection.query();
    let (total, _) = store.count(actor, catalog, query).await?;
    let sample = &store.problems(actor, catalog, query).await?;
    render(&ProblemsPage {
        page: &page.under_tab("/quality"),
        query,
        total,
        conditions: Labels::new(&session).await?.conditions(query),
        sample,
        cards: ProblemCards::new(
            catalog,
            &sample.problems,
            "/problems".to_owned(),
            query.to_string(),
        ),
    })
}

pub async fn mend(session: Session, selection: Selection, posted: Parameters) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let (remedy, profile) = read_remedy(&session, &posted, NewTerms::Refused).await?;
    let title = remedy.describe(&profile, &catalog.vocabularies);
    let task = Task::Batch {
        query: selection
            .strict_query()?
            .with(facet::PROFILE, &profile.name),
        operation: Operation::Mend { remedy },
        replaced: None,
    };
    let id = store
        .start_job(actor, catalog, &title, &task, false)
        .await?;
    super::watch(&session, id).await
}
