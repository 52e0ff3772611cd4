//! Values that are in records but in no vocabulary, whether proposed or not.

use askama::Template;
use catchword_rules::Term;
use catchword_store::Catalog;
use catchword_store::vocabulary::{Decision, Stray};

use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::Result;
use crate::visit::Session;
use crate::{assets, job, show};

#[derive(Template)]
#[template(path = "vocabulary/proposals.html")]
struct ProposalsPage<'a> {
    page: &'a Page,
    catalog: &'a Catalog,
    /// Each list with its heading, and what to say when it is empty.
    lists: [(&'static str, &'static str, Vec<Stray>); 2],
}

impl ProposalsPage<'_> {
    /// The code of the term that it is most likely a slip for, or nothing.
    fn likely(&self, stray: &Stray) -> &str {
        let terms = self.catalog.vocabularies.get(&stray.vocabulary);
        let term = terms
            .and_then(|terms| terms.resolve(&stray.text).or_else(|| terms.nearest(&stray.text)));
        term.map_or("", |term| &term.code)
    }
    fn vocabulary<'b>(&'b self, stray: &'b Stray) -> &'b str {
        self.catalog.about(&stray.vocabulary).map_or(&stray.vocabulary, |about| &about.label)
    }
}

pub async fn list(session: Session) -> Result {
    let (proposed, others) = session
        .store
        .strays(&session.actor)
        .await?
        .into_iter()
        .partition(|stray| stray.proposed_by.is_some());
    let lists = [
        (
            "Proposed terms",
            "Nothing is waiting. A cataloger who lacks a term can propose it from the form.",
            proposed,
        ),
        ("Codes in no vocabulary", "Every code in the records is in its vocabulary.", others),
    ];
    render(&ProposalsPage { page: &session.page, catalog: &session.catalog, lists })
}

pub async fn decide(session: Session, posted: Posted) -> Result {
    let text = &posted.text("text").replace("\r\n", "\n");
    let decision = match posted.text("_action") {
        "approve" => Decision::Approve(Box::new(Term::new(
            posted.get("code").unwrap_or(text),
            posted.get("label").unwrap_or(text),
        ))),
        "map" => Decision::MapTo(posted.text("into").to_owned()),
        _ => Decision::Decline,
    };
    match session
        .store
        .decide(&session.actor, &session.catalog, posted.text("vocabulary"), text, decision)
        .await?
    {
        Some(batch) => job::watch(&session, batch).await,
        None => done("/admin/proposals", format!("“{text}” is now a term.")),
    }
}
