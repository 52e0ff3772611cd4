//! Values that are in records but in no vocabulary, whether proposed or not.

use askama::Template;
use catchword_rules::Term;
use catchword_store::Catalog;
use catchword_store::vocabulary::{Decision, UnlistedValue};
use serde::Deserialize;

use crate::http::{Form, Page, Result, Session, redirect_saying, render};
use crate::{assets, job, show};

#[derive(Template)]
#[template(path = "vocabulary/proposals.html")]
struct ProposalsPage<'a> {
    page: &'a Page,
    catalog: &'a Catalog,
    /// Each list with its heading, and what to say when it is empty.
    lists: [(&'static str, &'static str, Vec<UnlistedValue>); 2],
}

impl ProposalsPage<'_> {
    /// The code of the term that it is most likely a slip for, or nothing.
    fn likely(&self, stray: &UnlistedValue) -> &str {
        let terms = self.catalog.vocabularies.get(&stray.vocabulary);
        let term = terms.and_then(|terms| {
            terms
                .resolve(&stray.text)
                .or_else(|| terms.nearest(&stray.text))
        });
        term.map_or("", |term| &term.code)
    }

    /// Every value's forms have the same controls, so only the refused one gets its text back.
    fn typed(&self, stray: &UnlistedValue, control: &str, usual: &str) -> String {
        let posted = &self.page.typed;
        let is_refused = posted.raw("vocabulary") == Some(&stray.vocabulary)
            && posted.raw("text") == Some(&stray.text);
        if is_refused {
            self.page.value(control, usual)
        } else {
            usual.to_owned()
        }
    }

    fn vocabulary<'b>(&'b self, stray: &'b UnlistedValue) -> &'b str {
        self.catalog
            .about(&stray.vocabulary)
            .map_or(&stray.vocabulary, |about| &about.label)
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
        (
            "Codes in no vocabulary",
            "Every code in the records is in its vocabulary.",
            others,
        ),
    ];
    render(&ProposalsPage {
        page: &session.page,
        catalog: &session.catalog,
        lists,
    })
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ProposalAction {
    Approve,
    Map,
    #[serde(other)]
    Decline,
}

#[derive(Deserialize)]
pub struct ProposalForm {
    #[serde(rename = "_action")]
    action: ProposalAction,
    vocabulary: String,
    text: String,
    /// For approving it.
    code: Option<String>,
    label: Option<String>,
    /// For mapping it.
    into: String,
}

pub async fn decide(session: Session, Form(form): Form<ProposalForm>) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let text = &form.text.replace("\r\n", "\n");
    let decision = match form.action {
        ProposalAction::Approve => {
            let code = form.code.as_ref().unwrap_or(text);
            let label = form.label.as_ref().unwrap_or(text);
            Decision::Approve(Box::new(Term::new(code, label)))
        }
        ProposalAction::Map => Decision::MapTo(form.into),
        ProposalAction::Decline => Decision::Decline,
    };
    match store
        .decide(actor, catalog, &form.vocabulary, text, decision)
        .await?
    {
        Some(batch) => job::watch(&session, batch).await,
        None => redirect_saying("/admin/proposals", format!("“{text}” is now a term.")),
    }
}
