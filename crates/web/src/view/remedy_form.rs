//! Reading the remedy that one of a problem's forms asks for.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use catchword_rules::Profile;
use catchword_rules::remedy::{self, Remedy, Treatment};
use catchword_rules::text::excerpt;
use catchword_rules::vocabulary::About;
use serde::Deserialize;

use super::targets::Targets;
use crate::http::{Parameters, Problem, Result, Session};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Accept,
    Map,
    Give,
    Move,
    Remove,
}

/// The controls of every remedy. A listed value's control is named for its position.
#[derive(Deserialize)]
struct RemedyForm {
    #[serde(rename = "_action")]
    action: Option<Action>,
    profile: String,
    problem: String,
    /// The values that the form listed, as JSON.
    values: Option<String>,
    accepted: Vec<String>,
    value: String,
    to: String,
}

/// Whether a collection or an institution may be one that the site does not have yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NewTerms {
    Allowed,
    Refused,
}

fn garbled(_: serde_json::Error) -> Problem {
    Problem::invalid("That form is damaged. Open the page again.")
}

/// The remedy, and the profile of the records that it was shown for.
pub async fn read_remedy(
    session: &Session,
    posted: &Parameters,
    new_terms: NewTerms,
) -> Result<(Remedy, Arc<Profile>)> {
    let form: RemedyForm = posted.read()?;
    let vocabularies = &session.catalog.vocabularies;
    let profile = session.catalog.profile(&form.profile)?;
    let problem: remedy::Problem = serde_json::from_str(&form.problem).map_err(garbled)?;
    let listed: Vec<String> =
        serde_json::from_str(form.values.as_deref().unwrap_or("[]")).map_err(garbled)?;
    let coder = Coder {
        session,
        vocabulary: problem
            .vocabulary(profile, vocabularies)
            .map(|terms| &terms.about),
        new_terms,
    };
    let treatment = match form.action {
        Some(Action::Accept) => Treatment::Accept {
            except: unticked(listed, &form.accepted),
        },
        Some(Action::Map) => Treatment::Map {
            values: coder.mapped(listed, posted).await?,
        },
        Some(Action::Give) if form.value.is_empty() => {
            return Err(Problem::invalid("Give the value first."));
        }
        Some(Action::Give) => Treatment::Give {
            value: coder.code(&form.value).await?,
        },
        Some(Action::Move) => Treatment::Move {
            to: Targets::of(profile, vocabularies)
                .selector(&form.to)?
                .to_string(),
        },
        Some(Action::Remove) => Treatment::Remove,
        None => return Err(Problem::invalid("Choose a remedy.")),
    };
    Ok((Remedy { problem, treatment }, Arc::clone(profile)))
}

fn unticked(listed: Vec<String>, ticked: &[String]) -> BTreeSet<String> {
    let positions: BTreeSet<usize> = ticked.iter().filter_map(|at| at.parse().ok()).collect();
    let left = listed
        .into_iter()
        .enumerate()
        .filter(|(at, _)| !positions.contains(at));
    left.map(|(_, text)| text).collect()
}

/// Turns what was typed into what records store.
struct Coder<'a> {
    session: &'a Session,
    vocabulary: Option<&'a About>,
    new_terms: NewTerms,
}

impl Coder<'_> {
    async fn mapped(
        &self,
        listed: Vec<String>,
        posted: &Parameters,
    ) -> Result<BTreeMap<String, String>> {
        let mut values = BTreeMap::new();
        for (at, text) in listed.into_iter().enumerate() {
            let typed = posted.raw(&format!("to-{at}")).unwrap_or_default().trim();
            if !typed.is_empty() {
                values.insert(text, self.code(typed).await?);
            }
        }
        if values.is_empty() {
            return Err(Problem::invalid(
                "Say what at least one of the values is to become.",
            ));
        }
        Ok(values)
    }

    async fn code(&self, typed: &str) -> Result<String> {
        let Session { store, catalog, .. } = self.session;
        let Some(about) = self.vocabulary else {
            return Ok(typed.to_owned());
        };
        let terms = catalog.vocabularies.get(&about.name);
        if let Some(term) = terms.and_then(|terms| terms.recognize(typed)) {
            return Ok(term.code.clone());
        }
        let may_be_new = !about.closed || (about.per_site && self.new_terms == NewTerms::Allowed);
        // A large vocabulary's terms are not in the catalog.
        if may_be_new || store.term(&about.name, typed).await.is_ok() {
            return Ok(typed.to_owned());
        }
        Err(Problem::invalid(format!(
            "“{}” is not in {}. Choose one of its terms, or have an administrator add it under \
             Vocabularies.",
            excerpt(typed, 60),
            about.label
        )))
    }
}
