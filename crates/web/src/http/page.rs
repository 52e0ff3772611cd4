//! What every page has, and the pieces that many have.

use catchword_store::{Action, Actor, Catalog};

use super::parameters::Parameters;
use super::problem::{Problem, Result};

/// What `base.html` and the macros of `ui.html` need. Every template has one, named `page`.
#[derive(Clone, Debug, Default)]
pub struct Page {
    pub site: String,
    pub base_url: String,
    /// This page's path and query.
    pub here: String,
    pub tab: Option<&'static str>,
    pub actor: Option<Actor>,
    /// Proves that a form came from one of this session's pages.
    pub token: String,
    /// What the last action came to.
    pub notice: Option<String>,
    /// Why a form on this page was refused, and what had been typed in it.
    pub error: Option<String>,
    pub typed: Parameters,
}

impl Page {
    fn may(&self, action: Action) -> bool {
        self.actor.as_ref().is_some_and(|actor| actor.may(action))
    }

    pub fn is_supervisor(&self) -> bool {
        self.may(Action::Review)
    }

    pub fn is_admin(&self) -> bool {
        self.may(Action::Administer)
    }

    /// Whether the tab that leads to this path is the current one.
    pub fn is_under(&self, path: &str) -> bool {
        match self.tab {
            Some(tab) => tab == path,
            None => self.here.starts_with(path),
        }
    }

    /// For a page whose address does not begin with that of its tab.
    pub fn under_tab(&self, tab: &'static str) -> Self {
        Self {
            tab: Some(tab),
            ..self.clone()
        }
    }

    /// For the answer to a form, when it shows another page than the one that was posted to.
    pub fn at(&self, here: impl ToString) -> Self {
        Self {
            here: here.to_string(),
            ..self.clone()
        }
    }

    /// What a control shows: what was typed in a refused form, or else its usual value.
    pub fn value(&self, name: &str, usual: impl ToString) -> String {
        self.typed
            .raw(name)
            .map_or_else(|| usual.to_string(), str::to_owned)
    }

    pub fn is_chosen(&self, name: &str, choice: &Choice) -> bool {
        if self.typed.has(name) {
            self.typed.pairs().any(|pair| pair == (name, &choice.value))
        } else {
            choice.is_chosen
        }
    }

    /// Refuses a form that did not come from one of this session's pages.
    pub fn check_form(&self, posted: &Parameters) -> Result<()> {
        self.check_token(posted.raw("_token").unwrap_or_default().trim())
    }

    pub fn check_token(&self, sent: &str) -> Result<()> {
        if !self.token.is_empty() && sent == self.token {
            return Ok(());
        }
        let detail = "That form was from an earlier session, so nothing was done. Send it again.";
        Err(Problem::forbidden(detail))
    }
}

/// An option of a select, a radio button or a checkbox.
#[derive(Clone, Debug)]
pub struct Choice {
    pub value: String,
    pub label: String,
    pub is_chosen: bool,
}

impl Choice {
    pub fn new(value: impl ToString, label: impl ToString, is_chosen: bool) -> Self {
        Self {
            value: value.to_string(),
            label: label.to_string(),
            is_chosen,
        }
    }

    /// Values with their labels, one of which may be chosen.
    pub fn among(
        options: impl IntoIterator<Item = (impl ToString, impl ToString)>,
        chosen: &str,
    ) -> Vec<Self> {
        let mut choices = Vec::new();
        for (value, label) in options {
            let value = value.to_string();
            choices.push(Self {
                is_chosen: value == chosen,
                value,
                label: label.to_string(),
            });
        }
        choices
    }

    /// Those in use, and the chosen one even if it is not.
    pub fn profiles(catalog: &Catalog, chosen: &str) -> Vec<Self> {
        Self::among(
            catalog
                .profiles()
                .filter(|profile| catalog.uses_profile(&profile.name) || profile.name == chosen)
                .map(|profile| (&profile.name, &profile.label)),
            chosen,
        )
    }
}

#[derive(Clone, Debug)]
pub struct Link {
    pub href: String,
    pub label: String,
}

impl Link {
    pub fn new(href: impl ToString, label: impl ToString) -> Self {
        Self {
            href: href.to_string(),
            label: label.to_string(),
        }
    }
}
