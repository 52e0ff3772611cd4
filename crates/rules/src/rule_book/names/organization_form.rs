//! The form of organizations' names.

use super::bearer::is_organization;
use super::given_names::{is_given_name, is_only_given_name};
use super::hierarchy::Hierarchy;
use super::person::is_initials;
use crate::Value;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;
use crate::vocabulary::NAMES;

pub(crate) static ORGANIZATION_NAME: Rule = Rule {
    name: "organization-name",
    title: "Organization's name is not in standard form",
    reason: "A body's units sort together when each name runs from the highest level down, with \
        periods between the levels. A government agency starts with its country or state, and \
        “United States” is spelled out. A person's name in a firm's is not inverted.",
    bad: "creator.aut = | name: U.S. Department of Commerce, Office of Technical Services | type: org",
    good: "creator.aut = | name: United States. Department of Commerce. Office of Technical \
        Services. | type: org",
    by_default: None,
    check: organization_name,
};

/// In bytes. Anything longer is not one body's name.
const LONGEST: usize = 400;

/// Federal bodies whose authorized form is under "United States", and that no state shares.
const FEDERAL: [&str; 17] = [
    "Army Corps of Engineers",
    "Bureau of Indian Affairs",
    "Bureau of Land Management",
    "Bureau of Reclamation",
    "Bureau of the Census",
    "Central Intelligence Agency",
    "Federal Bureau of Investigation",
    "Federal Emergency Management Agency",
    "Government Printing Office",
    "National Aeronautics and Space Administration",
    "National Park Service",
    "Office of War Information",
    "Social Security Administration",
    "Soil Conservation Service",
    "Veterans Administration",
    "Weather Bureau",
    "Works Progress Administration",
];

/// Bodies that many governments have.
#[rustfmt::skip]
const COMMON: [&str; 21] = [
    "Air Force", "Army", "Board of Commissioners", "City Council", "Coast Guard", "Congress",
    "Environmental Protection Agency", "Fire Department", "Forest Service", "General Land Office",
    "Health Department", "Highway Department", "House of Representatives", "Legislature",
    "Marine Corps", "Navy", "Navy Department", "Police Department", "Senate", "Supreme Court",
    "War Department",
];

/// Common forms with "U.S." that spelling it out would not mend, and the authorized ones.
#[rustfmt::skip]
const SHORTENED: [(&str, &str); 3] = [
    ("U.S. G.P.O.", "United States. Government Printing Office."),
    ("U.S. Geological Survey", "Geological Survey (U.S.)"),
    ("U.S. Govt. Print. Off.", "United States. Government Printing Office."),
];

fn organization_name(context: &Context, report: &mut Reporter) {
    for name in &context.values {
        if !is_organization(name) || name.text.len() > LONGEST || !may_be_at_fault(name.text) {
            continue;
        }
        if has_placeholder(name.text) || context.vocabularies.term(Some(NAMES), name.text).is_some()
        {
            continue;
        }
        if let Some(direct) = with_founder_in_direct_order(name.text) {
            let message = "Do not invert a person's name that is part of an organization's.";
            report.value(name, message).suggest(direct);
        } else {
            check_hierarchy(name, report);
        }
    }
}

/// Most names have neither a separator nor a word for a unit.
fn may_be_at_fault(name: &str) -> bool {
    let sign = pattern!(
        r"[,/>|:–—(]| -|--|\. |^US|^United States |Dep|Bureau|Division|Office|Ministry|Secretary|(?:College|School) of|Legislature|Congress|Senate"
    );
    sign.is_match(name) || is_listed(name.trim_end_matches('.'))
}

fn is_listed(level: &str) -> bool {
    FEDERAL.contains(&level) || COMMON.contains(&level)
}

/// "Polk, R. L., & Co." as "R. L. Polk & Co.". In "Crosby, Lewis & Co." they may be partners.
fn with_founder_in_direct_order(name: &str) -> Option<String> {
    if !name.contains([',', '(']) {
        return None;
    }
    let firm = pattern!(
        r"^([^ ,]+)(?:, | \()([^,()&]+?)\)?,? ((?:&|and) (?:Co|Son|Bro|Associates).*|(?:[^ ,.]+ )?(?:Co\.|Company|Inc\.|Studios?|Foundation|Press|Publishers?))$"
    );
    let found = firm.captures(name)?;
    let given: Vec<&str> = found[2].split(' ').collect();
    let is_forename = given
        .iter()
        .all(|word| is_initials(word) || is_given_name(word));
    let is_evident = given
        .iter()
        .any(|word| is_initials(word) || is_only_given_name(word));
    if is_forename && is_evident {
        Some(format!("{} {} {}", &found[2], &found[1], &found[3]))
    } else {
        None
    }
}

fn check_hierarchy(name: &Value, report: &mut Reporter) {
    let Review { advice, mended } = review(name.text);
    if !advice.is_empty() {
        // A name that one pass does not settle is too tangled to guess at.
        let settled = mended.filter(|mended| review(mended).advice.is_empty());
        report.value(name, advice.join(" ")).suggest_if_any(settled);
    }
}

/// What is wrong with a hierarchy, and its standard form if that can be worked out.
struct Review {
    advice: Vec<String>,
    mended: Option<String>,
}

fn review(name: &str) -> Review {
    let mut advice = Vec::new();
    if let Some((_, authorized)) = SHORTENED.iter().find(|(short, _)| *short == name) {
        advice.push("Use the authorized form, which does not start with “U.S.”".to_owned());
        let mended = Some((*authorized).to_owned());
        return Review { advice, mended };
    }
    let spelled_out = with_united_states(name);
    if spelled_out.is_some() {
        advice.push("Spell out “United States”.".to_owned());
    }
    let mut hierarchy = Hierarchy::parse(spelled_out.as_deref().unwrap_or(name));
    if hierarchy.is_upside_down() {
        hierarchy.levels.reverse();
        advice.push("Start with the highest level.".to_owned());
    }
    if hierarchy.lacks_periods {
        advice.push("Put a period between the levels.".to_owned());
    }
    let top = hierarchy.levels[0];
    if matches!(top, "U.S." | "U. S.") && hierarchy.levels.len() > 1 {
        hierarchy.levels[0] = "United States";
        advice.push("Spell out “United States”.".to_owned());
    } else if let Some(agency) = top
        .strip_prefix("United States ")
        .filter(|rest| is_listed(rest))
    {
        hierarchy.levels.splice(..1, ["United States", agency]);
        advice.push("Put a period after “United States”.".to_owned());
    } else if FEDERAL.contains(&top) {
        hierarchy.levels.insert(0, "United States");
        advice.push("A government agency starts with its country.".to_owned());
    } else if lacks_parent(top) {
        advice.push(format!(
            "Start with the country, state, city or body that {} belongs to, then a period, as in \
             “Dallas (Tex.). Police Department.”",
            quoted(top)
        ));
        return Review {
            advice,
            mended: None,
        };
    }
    let mended = Some(hierarchy.written());
    Review { advice, mended }
}

/// Only before a body that is known to be entered under the country. "U.S. Coast and Geodetic
/// Survey" is an authorized form, and "U.S. Steel" no agency.
fn with_united_states(name: &str) -> Option<String> {
    let country = pattern!(r"^(?:U\. ?S\.(?: ?A\.)?|USA?)[.,]? +").find(name)?;
    let rest = &name[country.end()..];
    let top = Hierarchy::parse(rest).levels[0];
    if is_listed(top) || lacks_parent(top) {
        Some(format!("United States. {rest}"))
    } else {
        None
    }
}

/// A qualifier in parentheses names the parent in its own way: "Office of Education (U.S.)".
fn lacks_parent(top: &str) -> bool {
    let unit = pattern!(
        r"^(?:The )?(?:Department|Dept\.|Bureau|Division|Office|Ministry|Secretary) of ([^ ]+)"
    );
    if top.contains('(') {
        return false;
    }
    match unit.captures(top) {
        // "Office of Charles Eames" is a firm.
        Some(found) => !is_given_name(&found[1]) && !top.ends_with("National Affairs"),
        None => COMMON.contains(&top) || is_loose_department(top),
    }
}

/// "Water Department" or "Dallas Police Department". Volunteers answer to no government, and
/// where a university's or a firm's name ends is unclear.
fn is_loose_department(top: &str) -> bool {
    top.ends_with(" Department") && !pattern!("Volunteer|University|College|Company").is_match(top)
}
