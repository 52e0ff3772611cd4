//! What the words of a heading say.

use std::collections::HashMap;
use std::sync::LazyLock;

use catchword_rules::pattern;
use catchword_rules::text::{fold, words};

use super::topic::{HEADINGS, Topic};

/// Words that leave a heading's meaning as it is, as in "Item title" or "Photographer name".
const NEUTRAL: &str = "item object resource photo photograph image work document main primary \
    additional other full brief short local original digital name term info information access points";

static TOPICS: LazyLock<HashMap<String, Topic>> = LazyLock::new(|| {
    let mut topics = HashMap::new();
    for (topic, headings) in HEADINGS {
        for heading in headings.split(", ") {
            for key in keys(&words_of(heading)) {
                topics.entry(key).or_insert(*topic);
            }
        }
    }
    topics
});

/// In lower case, without numbers or another system's prefix.
pub(super) fn words_of(heading: &str) -> Vec<String> {
    let prefix = pattern!(
        r"(?i-u)^(?:(?:dc|dcterms|dublin core|item type metadata|field|edtf|metadata|mods|fromthepage)[:._ ]+)*(?:mods)?|#text$"
    );
    let bare = prefix
        .replace_all(heading.trim().trim_matches('*'), "")
        .replace('#', " number");
    let spaced = pattern!("([a-z])([A-Z])").replace_all(&bare, "$1 $2");
    let folded = fold(&spaced).replace(|sign: char| sign.is_ascii_digit(), " ");
    let spelled_out = words(&folded).map(|word| if word == "no" { "number" } else { word });
    spelled_out.map(str::to_owned).collect()
}

pub(super) fn without_neutral(words: &[String]) -> Vec<String> {
    let mut telling = words.to_vec();
    telling.retain(|word| !NEUTRAL.split(' ').any(|neutral| neutral == word));
    telling
}

pub(super) fn singular(word: &str) -> String {
    match word.strip_suffix("ies") {
        Some(stem) => format!("{stem}y"),
        None => word.strip_suffix('s').unwrap_or(word).to_owned(),
    }
}

/// The words run together, and the words in a fixed order.
fn keys(words: &[String]) -> [String; 2] {
    let mut sorted: Vec<String> = words.iter().map(|word| singular(word)).collect();
    if sorted.len() > 2 {
        sorted.retain(|word| word != "of");
    }
    sorted.sort();
    [singular(&words.concat()), sorted.join(" ")]
}

fn listed_topic(words: &[String]) -> Option<Topic> {
    keys(words).iter().find_map(|key| TOPICS.get(key)).copied()
}

/// Whether a heading says outright that its column is not for the public.
pub(super) fn is_marked_private(heading: &str) -> bool {
    let marks = pattern!(
        r"\b(staff|internal|private|confidential|admin|administrative|sensitive|hidden|non ?public|not public|not for|do not)\b"
    );
    marks.is_match(&words_of(heading).join(" "))
}

/// For an element and what narrows it, as in `Format.extent` or "Subject - Topic - LCSH".
fn refinement_topic(words: &[String]) -> Option<Topic> {
    use Topic as T;

    let (element, refinement) = words.split_first()?;
    match (element.as_str(), listed_topic(refinement)) {
        ("type", Some(topic @ (T::Genre | T::Type)))
        | ("format", Some(topic @ (T::Extent | T::Medium)))
        | ("coverage" | "subject", Some(topic @ (T::Place | T::Period)))
        | ("description", Some(topic @ (T::Note | T::Abstract | T::Provenance | T::Contents))) => {
            Some(topic)
        }
        ("subject", None) => {
            let is_about_the_term =
                pattern!(r"\b(ur[il]|id|authority|scheme|vocabulary|source|code)\b");
            (!is_about_the_term.is_match(&refinement.join(" "))).then_some(T::Subject)
        }
        _ => None,
    }
}

/// For "Exhibit title" or "VRC identifier", but not "Creator identifier", which is the creator's.
fn last_word_topic(words: &[String]) -> Option<Topic> {
    let (last, before) = words.split_last()?;
    let [modifier] = before else {
        return None;
    };
    let is_about_another =
        listed_topic(before).is_some() || pattern!("(er|or|ist|ee)s?$").is_match(modifier);
    match singular(last).as_str() {
        _ if is_about_another => None,
        "title" => Some(Topic::Name),
        "identifier" => Some(Topic::Identifier),
        "topic" | "subject" => Some(Topic::Subject),
        _ => None,
    }
}

/// Which part of a name a column has, and whose, as in `author2_lname` or "Artist first name".
pub(in crate::sheet) fn name_part(heading: &str) -> Option<(Topic, &str)> {
    let found = pattern!(
        r"(?i-u)^([a-z0-9 _.-]+?)[ _.-]*(?:(l|last[ _]?|family[ _]?|sur)name|(f|first[ _]?|given[ _]?|fore)name|(m|middle[ _]?)name|(suffix))$"
    )
    .captures(heading.trim())?;
    let owner = found.get(1)?;
    // "Film name" and "Fullname" end as `mname` and `lname` do.
    let is_cut_from_a_word = heading.trim()[owner.end()..].len() == "lname".len();
    let parts = [
        Topic::Surname,
        Topic::GivenName,
        Topic::MiddleName,
        Topic::NameSuffix,
    ];
    let (part, _) = parts
        .into_iter()
        .zip(2..)
        .find(|(_, group)| found.get(*group).is_some())?;
    (!is_cut_from_a_word).then_some((part, owner.as_str()))
}

/// What most headings begin with, as "Desc - " in "Desc - Title", or else nothing.
pub(in crate::sheet) fn shared_prefix(headings: &[String]) -> &str {
    let prefix = pattern!("^[A-Za-z ]{2,20}?( - |: ?|__)");
    let middle = headings.get(headings.len() / 2);
    let Some(found) = middle.and_then(|heading| prefix.find(heading)) else {
        return "";
    };
    let sharing = headings
        .iter()
        .filter(|heading| heading.starts_with(found.as_str()));
    if sharing.count() * 2 > headings.len().max(4) {
        found.as_str()
    } else {
        ""
    }
}

/// None for a heading that says nothing that is known.
pub(in crate::sheet) fn topic_of(heading: &str) -> Option<Topic> {
    // In flattened XML, this is an attribute of a value and no value itself.
    if heading.contains('@') || heading.len() > 120 {
        return None;
    }
    let words = words_of(heading);
    if let Some(topic) = listed_topic(&words) {
        return Some(topic);
    }
    let text = words.join(" ");
    let is_note = pattern!(r"\b(note|comment|remark)s?\b").is_match(&text);
    let sensitive = pattern!(
        r"\b(donor|apprais|insur|price|cost|valu|phone|e ?mail|contact|acqui|catalog(u?er|ing)|process|condition|conserv|restrict|status|master)"
    );
    if is_marked_private(heading) || sensitive.is_match(&text) {
        return Some(if is_note {
            Topic::StaffNote
        } else {
            Topic::Private
        });
    }
    if let Some((part, _)) = name_part(heading) {
        return Some(part);
    }
    let before_remark = heading.split(['(', '/']).next().unwrap_or(heading);
    let telling = without_neutral(&words_of(before_remark));
    let topic = listed_topic(&telling)
        .or_else(|| refinement_topic(&telling))
        .or_else(|| last_word_topic(&telling));
    // Notes of a kind that is not known may be for staff.
    topic.or(is_note.then_some(Topic::StaffNote))
}
