//! Placing one Dublin Core value, from whichever syntax.

use catchword_rules::crosswalk::{IncomingValue, Placement, dc_closeness};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Meaning, Profile, pattern};

use super::terms::DcTerm;
use crate::record_builder::RecordBuilder;

#[derive(Clone, Copy)]
pub(crate) struct DcValue<'a> {
    /// A term's name or label. It may be none of DCMI's.
    pub name: &'a str,
    pub text: &'a str,
    pub lang: Option<&'a str>,
    /// What the source says that the value is in, such as `LCSH` or `URI`.
    pub scheme: Option<&'a str>,
}

impl<'a> DcValue<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            lang: None,
            scheme: None,
        }
    }

    /// Places the value, or else keeps it in an unknown field named `prefix:name`.
    pub(crate) fn add(self, builder: &mut RecordBuilder, prefix: &str) {
        if !self.place(builder) {
            let entry = Entry {
                lang: self.lang.map(str::to_owned),
                ..Entry::new(self.scheme, self.text)
            };
            builder.keep(&format!("{prefix}:{}", self.name), entry);
        }
    }

    /// Returns whether the profile has a place for the value.
    pub(crate) fn place(self, builder: &mut RecordBuilder) -> bool {
        let term = DcTerm::named(self.name);
        let is_rights = term.is_some_and(|term| term.element() == "rights");
        if !is_rights && builder.add_rights_address(self.text) {
            return true;
        }
        let Some(term) = term else {
            return meaning_of(self.name).is_some_and(|meaning| builder.add(meaning, self.text));
        };
        if term.target == "format"
            && is_media_type(self.text)
            && !has_place_for_media_types(builder.profile())
        {
            return false;
        }
        let placement = self.place_as(term, builder);
        if is_rights && closes_access(term.name(), self.text) {
            builder.restrict_access();
        }
        let Some(placement) = placement else {
            return false;
        };
        let is_exact = placement
            .mapping
            .targets
            .iter()
            .any(|target| target == term.target);
        if term.is_refinement() && !is_exact && !builder.says(placement, term.label) {
            builder.remarks.pass_over(term.target);
        }
        if let Some(scheme) = self.scheme
            && !builder.name_thesaurus(placement, self.text, scheme)
        {
            builder.remarks.pass_over_attribute(self.name, "type");
        }
        true
    }

    fn place_as<'b>(self, term: DcTerm, builder: &mut RecordBuilder<'b>) -> Option<Placement<'b>> {
        let mut value = IncomingValue {
            text: self.text,
            lang: self.lang,
            ..IncomingValue::default()
        };
        if term.is_refinement() {
            value.qualifiers.extend([term.name(), term.label]);
        }
        value.qualifiers.extend(self.scheme);
        if term.target == "contributor" && !has_place_for_contributors(builder) {
            value.qualifiers.push("ctb");
        }
        let element = term.element();
        builder.place(Scheme::Dc, &value, |target| {
            // Most targets are for another element, and are not worth taking apart.
            if !target.starts_with(element) || (term.is_distinct && target != term.target) {
                return None;
            }
            dc_closeness(target, term.target)
        })
    }
}

/// Whether a value of the rights term with this name says that the item is not open to all.
pub(crate) fn closes_access(name: &str, text: &str) -> bool {
    match text.strip_prefix("info:eu-repo/semantics/") {
        Some(level) => matches!(
            level,
            "closedAccess" | "embargoedAccess" | "restrictedAccess"
        ),
        None => {
            name.eq_ignore_ascii_case("accessRights")
                && pattern!(r"(?i-u)^(access (is )?)?(restricted|closed|embargo|private)")
                    .is_match(text)
        }
    }
}

/// The Europeana Data Model's links, which aggregators' feeds have among Dublin Core.
fn meaning_of(name: &str) -> Option<Meaning> {
    match name {
        "isShownAt" => Some(Meaning::ItemUrl),
        "preview" => Some(Meaning::ThumbnailUrl),
        _ => None,
    }
}

fn is_media_type(text: &str) -> bool {
    pattern!(r"(?i-u)^(application|audio|image|text|video)/[a-z0-9.+-]+$").is_match(text)
}

/// Without one, `image/jpeg` would pass for an extent or a genre.
fn has_place_for_media_types(profile: &Profile) -> bool {
    let mappings = profile.mappings(Scheme::Dc).iter();
    let for_format = mappings.filter(|mapping| mapping.targets[0] == "format");
    for_format
        .filter_map(|mapping| profile.field(&mapping.selector.field))
        .any(|field| field.slot.spec.vocabulary.is_none() || field.slot.spec.means(Meaning::Format))
}

/// Without one, only a role tells a contributor from the creators that it stands among.
fn has_place_for_contributors(builder: &RecordBuilder) -> bool {
    let mut specs = builder
        .profile()
        .fields
        .iter()
        .flat_map(|field| field.specs());
    specs.any(|spec| spec.means(Meaning::Agent) && !spec.means(Meaning::Creator))
}
