//! From MODS to a record. What no mapping takes is kept as a field named for its path.

use catchword_rules::crosswalk::{Arrival, Crosswalk};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Fields};

use super::{QUALIFIER, Step};
use crate::xml::Element;
use crate::{ReadOptions, names};

pub(crate) fn read(record: &Element, options: &ReadOptions) -> Fields {
    let mut reading =
        Reading { crosswalk: options.crosswalk(Scheme::Mods), fields: Fields::default() };
    for element in &record.children {
        match element.local_name() {
            "name" => reading.name(element),
            _ => reading.walk(&mut Vec::new(), &simplified(element)),
        }
    }
    reading.fields
}

struct Reading<'a> {
    crosswalk: Crosswalk<'a>,
    fields: Fields,
}

impl Reading<'_> {
    fn walk<'a>(&mut self, path: &mut Vec<&'a Element>, element: &'a Element) {
        path.push(element);
        element.children.iter().for_each(|child| self.walk(path, child));
        let link = element.attribute("xlink:href").filter(|_| element.children.is_empty());
        if let Some(text) = Some(element.text.trim()).filter(|text| !text.is_empty()).or(link) {
            let hints = ["otherType", "displayLabel", "authority", "type"];
            let arrival = Arrival {
                text,
                lang: path.iter().rev().find_map(|step| step.attribute("xml:lang")),
                qualifiers: hints
                    .iter()
                    .flat_map(|hint| path.iter().filter_map(|step| step.attribute(hint)))
                    .collect(),
                ..Arrival::default()
            };
            if !self.crosswalk.place(&mut self.fields, &arrival, |target| closeness(target, path)) {
                let names: Vec<&str> = path.iter().map(|step| step.local_name()).collect();
                self.keep(&names.join("/"), element.attribute("type"), text);
            }
        }
        path.pop();
    }

    fn keep(&mut self, path: &str, qualifier: Option<&str>, text: &str) {
        self.fields.push(
            &catchword_rules::text::excerpt(&format!("mods:{path}"), 120),
            Entry::new(qualifier, text),
        );
    }

    fn name(&mut self, element: &Element) {
        let Some(text) = name_text(element) else { return };
        let mut roles: Vec<&str> = element
            .all("role")
            .flat_map(|role| role.texts("roleTerm"))
            .map(|role| role.trim_end_matches('.'))
            .collect();
        roles.sort_by_key(|role| matches!(role.to_lowercase().as_str(), "creator" | "contributor"));
        let is_creator = element.attribute("usage") == Some("primary")
            || names::is_creator(&roles).unwrap_or(true);
        let info = element
            .texts("affiliation")
            .chain(element.texts("description"))
            .collect::<Vec<_>>()
            .join("; ");
        let agent_type = match element.attribute("type") {
            Some("personal" | "family") => Some("per"),
            Some("corporate") => Some("org"),
            Some("conference") => Some("event"),
            _ => None,
        };
        let closeness = |target: &str| match Step(target).attribute("as")? {
            "creator" => is_creator.then_some(1),
            "contributor" => (!is_creator).then_some(1),
            other => roles.iter().any(|role| role.eq_ignore_ascii_case(other)).then_some(2),
        };
        let agent_info = Some(info.as_str()).filter(|info| !info.is_empty());
        let arrival =
            Arrival { text: &text, qualifiers: roles.clone(), agent_type, agent_info, lang: None };
        if !self.crosswalk.place(&mut self.fields, &arrival, closeness) {
            self.keep("name", roles.first().copied(), &text);
        }
        if !info.is_empty()
            && !self
                .fields
                .entries()
                .any(|(_, entry)| entry.content.texts().any(|(_, text)| text == info))
        {
            self.keep("name/affiliation", None, &info);
        }
        element.texts("nameIdentifier").for_each(|id| self.keep("name/nameIdentifier", None, id));
    }
}

/// How well a mapping's path matches an element's: deeper and more exact is better.
fn closeness(target: &str, path: &[&Element]) -> Option<u8> {
    let mut score = 0;
    for (at, step) in Step::all(target).enumerate() {
        let element = path.get(at).filter(|element| element.local_name() == step.name())?;
        score += 10;
        // A language is a language, whether given as a code or a word.
        for (name, wanted) in step.attributes().filter(|_| step.name() != "languageTerm") {
            score += match element.attribute(name) {
                found if wanted == QUALIFIER => u8::from(found.is_some()),
                found => found.filter(|found| found.eq_ignore_ascii_case(wanted)).map(|_| 4)?,
            };
        }
    }
    Some(score)
}

fn name_text(name: &Element) -> Option<String> {
    let rank = |part: &&Element| {
        ["family", "given", "termsOfAddress", "date"]
            .iter()
            .position(|kind| part.attribute("type") == Some(kind))
    };
    let mut parts: Vec<&Element> =
        name.all("namePart").filter(|part| !part.text.trim().is_empty()).collect();
    parts.sort_by_key(rank);
    let joiner = if name.attribute("type") == Some("corporate") { ". " } else { ", " };
    let texts = parts.iter().enumerate().map(|(at, part)| match at + 1 < parts.len() {
        true => part.text.trim().trim_end_matches(joiner.trim()),
        false => part.text.trim(),
    });
    let text = texts.collect::<Vec<_>>().join(joiner);
    if text.is_empty() { name.texts("displayForm").next().map(str::to_owned) } else { Some(text) }
}

/// The element with each value that MODS spreads over several children joined into one.
fn simplified(element: &Element) -> Element {
    let mut simple =
        Element { children: element.children.iter().map(simplified).collect(), ..element.clone() };
    simple.children.retain(|child| !child.children.is_empty() || !child.text.trim().is_empty());
    let joined = |simple: &Element, joiner| {
        simple.children.iter().map(innermost_text).collect::<Vec<_>>().join(joiner)
    };
    match element.local_name() {
        "titleInfo" => simple.children = vec![Element::leaf("title", title_text(element))],
        "name" => {
            simple.children =
                name_text(element).map(|text| Element::leaf("namePart", text)).into_iter().collect()
        }
        "hierarchicalGeographic" => simple = Element::leaf("geographic", joined(&simple, " - ")),
        "subject" if is_heading(&simple) => {
            simple.children = vec![Element::leaf("topic", joined(&simple, " -- "))]
        }
        // One language, given as both code and word.
        "language"
            if simple.all("languageTerm").any(|term| term.attribute("type") == Some("code")) =>
        {
            simple.children.retain(|term| term.attribute("type") != Some("text"));
        }
        _ => join_ranges(&mut simple.children),
    }
    simple
}

fn is_heading(subject: &Element) -> bool {
    let is_term = |child: &Element| {
        matches!(
            child.local_name(),
            "topic" | "geographic" | "temporal" | "genre" | "name" | "titleInfo" | "occupation"
        )
    };
    subject.children.len() > 1
        && subject.children.iter().all(|child| is_term(child) && child.attribute("point").is_none())
}

fn innermost_text(element: &Element) -> &str {
    element.children.first().map_or(element.text.trim(), innermost_text)
}

fn title_text(info: &Element) -> String {
    let mut title = String::new();
    for (name, joiner) in [
        ("nonSort", ""),
        ("title", " "),
        ("subTitle", ": "),
        ("partNumber", ". "),
        ("partName", ". "),
    ] {
        for text in info.texts(name) {
            if !title.is_empty() && !title.ends_with(['\'', '’']) {
                title.push_str(if title.ends_with(joiner.trim()) { " " } else { joiner });
            }
            title.push_str(text);
        }
    }
    title
}

/// Makes `point="start"` and the `point="end"` after it one EDTF range.
fn join_ranges(siblings: &mut Vec<Element>) {
    siblings.dedup_by(|end, start| {
        let is_pair = start.name == end.name
            && start.attribute("point") == Some("start")
            && end.attribute("point") == Some("end");
        if is_pair {
            start.text = format!("{}/{}", start.text.trim(), end.text.trim());
            start.attributes.retain(|(name, _)| name != "point");
        }
        is_pair
    });
}
