//! Vocabularies as files. They are streamed, as one may have half a million terms.

use std::io::{self, Write};

use axum::http::header;
use axum::response::IntoResponse;
use catchword_formats::term_list;
use catchword_rules::Term;
use catchword_store::Store;
use serde_json::json;
use tokio::runtime::Handle;

use super::link;
use crate::http::{Path, Problem, Result, Visit, stream};

/// A vocabulary's terms, for reading on a blocking thread.
struct TermPages {
    store: Store,
    name: String,
    address: String,
}

impl TermPages {
    fn new(visit: &Visit, name: &str) -> Self {
        Self {
            store: visit.store.clone(),
            name: name.to_owned(),
            address: format!("{}{}", visit.page.base_url, link(name)),
        }
    }

    fn pages(&self) -> impl Iterator<Item = io::Result<Vec<Term>>> {
        let mut position = i32::MIN;
        std::iter::from_fn(move || {
            match Handle::current().block_on(self.store.terms_after(&self.name, position)) {
                Ok(page) => {
                    position = page.last()?.0;
                    Some(Ok(page.into_iter().map(|(_, term)| term).collect()))
                }
                Err(error) => Some(Err(io::Error::other(error))),
            }
        })
    }

    fn each(&self) -> impl Iterator<Item = io::Result<Term>> {
        self.pages().flat_map(|page| match page {
            Ok(terms) => terms.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })
    }
}

fn comma(at: usize) -> &'static str {
    if at == 0 { "" } else { "," }
}

/// `{name: [{name, label, order, url}]}`, as UNT's vocabulary service has it.
fn write_json(out: &mut dyn Write, vocabularies: &[TermPages]) -> io::Result<()> {
    write!(out, "{{")?;
    for (at, terms) in vocabularies.iter().enumerate() {
        write!(out, "{}\n{}: [", comma(at), json!(terms.name))?;
        for (at, term) in terms.each().enumerate() {
            write!(
                out,
                "{}\n  {}",
                comma(at),
                term_list::unt_term(&term?, at + 1, &terms.address)
            )?;
        }
        write!(out, "\n]")?;
    }
    writeln!(out, "}}")
}

fn send(
    visit: &Visit,
    media_type: &'static str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
) -> Result {
    let body = stream::body(visit.store.budgets().idle, async |out| {
        let mut out = io::BufWriter::new(out);
        Ok(
            tokio::task::spawn_blocking(move || write(&mut out).and_then(|()| out.flush()))
                .await??,
        )
    });
    Ok(([(header::CONTENT_TYPE, media_type)], body).into_response())
}

pub async fn all(visit: Visit) -> Result {
    let mut vocabularies: Vec<TermPages> = visit
        .vocabularies()
        .map(|about| TermPages::new(&visit, &about.name))
        .collect();
    vocabularies.sort_by(|a, b| a.name.cmp(&b.name));
    send(&visit, "application/json", move |out| {
        write_json(out, &vocabularies)
    })
}

pub async fn one(visit: Visit, Path((name, file)): Path<(String, String)>) -> Result {
    let terms = TermPages::new(&visit, &visit.vocabulary(&name)?.name);
    match file.as_str() {
        "terms.json" => send(&visit, "application/json", move |out| {
            write_json(out, &[terms])
        }),
        "terms.csv" => send(&visit, "text/csv; charset=utf-8", move |out| {
            term_list::write_csv(out, &[], true)?;
            terms
                .pages()
                .try_for_each(|page| term_list::write_csv(out, &page?, false))
        }),
        "terms.txt" => send(&visit, "text/plain; charset=utf-8", move |out| {
            terms
                .each()
                .try_for_each(|term| writeln!(out, "{}", term?.label))
        }),
        "terms.nt" => send(&visit, "application/n-triples", move |out| {
            terms
                .pages()
                .try_for_each(|page| term_list::write_ntriples(out, &page?, &terms.address))
        }),
        "terms.rdf" => send(&visit, "application/rdf+xml", move |out| {
            term_list::write_rdfxml(out, terms.each(), &terms.address)
        }),
        _ => Err(Problem::not_found("page")),
    }
}
