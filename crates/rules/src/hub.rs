//! What an aggregator, such as a hub of the Digital Public Library of America, asks of a record.

use crate::profile::{Direction, Mapping, Scheme};
use crate::vocabulary::rights_address;
use crate::{Entry, Fields, Meaning, Profile, Value, Vocabularies};

/// Where a license's code does not say its version, it is taken for the current one.
const LICENSE_VERSION: &str = "4.0";

/// Why a hub would turn a record away.
///
/// DPLA's own mapper refuses a record for the first three. The rest are its policies on content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    NoTitle,
    NoRights,
    NoInstitution,
    NothingToSee,
    Restricted,
    PartOfAnother,
}

impl Shortfall {
    /// In the order in which a report shows them.
    pub const ALL: [Self; 6] = [
        Self::NoTitle,
        Self::NoRights,
        Self::NoInstitution,
        Self::NothingToSee,
        Self::Restricted,
        Self::PartOfAnother,
    ];

    /// As a search spells it.
    pub fn code(self) -> &'static str {
        match self {
            Self::NoTitle => "no-title",
            Self::NoRights => "no-rights",
            Self::NoInstitution => "no-institution",
            Self::NothingToSee => "nothing-to-see",
            Self::Restricted => "restricted",
            Self::PartOfAnother => "part",
        }
    }

    /// Short enough for a column's heading.
    pub fn label(self) -> &'static str {
        match self {
            Self::NoTitle => "No title",
            Self::NoRights => "No rights",
            Self::NoInstitution => "No institution",
            Self::NothingToSee => "Nothing to see",
            Self::Restricted => "Restricted",
            Self::PartOfAnother => "Part of an object",
        }
    }

    /// What is wrong, and how to mend it.
    pub fn advice(self) -> &'static str {
        match self {
            Self::NoTitle => "DPLA requires a title. Add one.",
            Self::NoRights => "DPLA requires a statement of rights. Add one, best a standard one.",
            Self::NoInstitution => "DPLA names the institution that provides each item. Add it.",
            Self::NothingToSee => {
                "A record must lead to a digital item. Attach a file, or add the item's address."
            }
            Self::Restricted => "DPLA takes only items that anyone may open.",
            Self::PartOfAnother => {
                "DPLA takes a compound object whole, and not its pages. There is nothing to mend."
            }
        }
    }
}

/// Those that the fields alone show. Whether it is restricted is for the caller to add.
pub fn shortfalls(profile: &Profile, fields: &Fields, has_files: bool) -> Vec<Shortfall> {
    let mut has_title = false;
    let mut has_rights = false;
    let mut has_institution = profile.place_for(Meaning::Institution).is_none();
    let mut has_item = has_files;
    let mut is_part = false;
    for value in profile.values(fields) {
        has_title |= value.is(Meaning::MainTitle);
        has_rights = has_rights || states_rights(profile, &value);
        has_institution |= value.is(Meaning::Institution);
        has_item |= value.is(Meaning::Url) || value.is(Meaning::CompoundKey);
        is_part |= value.is(Meaning::PartOf);
    }
    let tests = [
        (Shortfall::NoTitle, !has_title),
        (Shortfall::NoRights, !has_rights),
        (Shortfall::NoInstitution, !has_institution),
        (Shortfall::NothingToSee, !has_item),
        (Shortfall::PartOfAnother, is_part),
    ];
    let failed = tests.into_iter().filter(|(_, has_failed)| *has_failed);
    failed.map(|(shortfall, _)| shortfall).collect()
}

/// Who may open an item, and who holds its copyright, do not say what one may do with it.
fn states_rights(profile: &Profile, value: &Value) -> bool {
    if value.is(Meaning::RightsStatement) || value.is(Meaning::License) {
        return true;
    }
    let mappings = profile.mappings(Scheme::Dc).iter();
    let own = mappings.filter(|mapping| {
        mapping.only != Some(Direction::In)
            && mapping.selector.field == value.field.name
            && mapping.selector.admits(value.entry)
    });
    let most_exact = own.min_by_key(|mapping| mapping.selector.qualifier.is_none());
    most_exact.is_some_and(goes_to_rights)
}

fn goes_to_rights(mapping: &Mapping) -> bool {
    let target = mapping.targets.first().map(String::as_str);
    matches!(target, Some("rights" | "rights.license"))
}

/// The address of the record's rights statement, or else of its license.
pub fn rights_address_of(
    profile: &Profile,
    vocabularies: &Vocabularies,
    fields: &Fields,
) -> Option<String> {
    for meaning in [Meaning::RightsStatement, Meaning::License] {
        for value in profile.meaning(meaning, fields) {
            let term = vocabularies
                .term(value.spec.vocabulary.as_deref(), value.text)
                .or_else(|| value.rights_statement(vocabularies));
            let address = rights_address(value.text)
                .or_else(|| rights_address(&term?.uri))
                .or_else(|| license_address(value.text).filter(|_| meaning == Meaning::License));
            if address.is_some() {
                return address;
            }
        }
    }
    None
}

/// For UNT's codes.
fn license_address(code: &str) -> Option<String> {
    match code {
        "copyright" => Some("http://rightsstatements.org/vocab/InC/1.0/".to_owned()),
        "pd" => Some("https://creativecommons.org/publicdomain/mark/1.0/".to_owned()),
        "by" | "by-sa" | "by-nd" | "by-nc" | "by-nc-sa" | "by-nc-nd" => Some(format!(
            "https://creativecommons.org/licenses/{code}/{LICENSE_VERSION}/"
        )),
        _ => None,
    }
}

/// Gives a record that has only a license's code the address too, as its rights statement.
pub fn add_rights_address(profile: &Profile, vocabularies: &Vocabularies, fields: &mut Fields) {
    if profile.first(Meaning::RightsStatement, fields).is_none()
        && let Some(place) = profile.place_for(Meaning::RightsStatement)
        && let Some(address) = rights_address_of(profile, vocabularies, fields)
    {
        fields.push(&place.field, Entry::new(place.qualifier(), address));
    }
}
