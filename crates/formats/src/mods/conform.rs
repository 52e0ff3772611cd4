//! Making another system's MODS valid, and independent of the file that it was cut from.

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::pattern;
use catchword_rules::text::excerpt;

use super::NAMESPACE;
use super::schema::{self, Content, TOP_LEVEL};
use crate::xml::{Element, SCHEMA_INSTANCE};

const XLINK: &str = "http://www.w3.org/1999/xlink";
/// What these prefixes mean where a file does not say.
const USUAL_PREFIXES: [(&str, &str); 5] = [
    ("", ""),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("xlink", XLINK),
    ("xsi", SCHEMA_INSTANCE),
];
/// Bounds the notice, whatever names a file invents.
const MOST_NAMED: usize = 200;

/// Prefixes with their namespaces, the innermost last. The default namespace has an empty prefix.
type Bindings = Vec<(String, String)>;

/// Takes out of a `<mods>` what the schema refuses, and names it in `left_out`. Afterwards MODS's
/// own elements have no prefix, and every other prefix is declared where it is used.
pub(super) fn conform(mods: &mut Element, left_out: &mut LeftOut) {
    let mut conformer = Conformer {
        source: Bindings::new(),
        left_out,
    };
    conformer.take_declarations(mods);
    conformer.conform_children(mods, TOP_LEVEL);
}

/// Puts children in the order that the schema wants, if it wants one.
pub(super) fn sort_children(element: &mut Element) {
    if let Some((Content::InOrder(names), _)) = schema::definition("", &element.name) {
        sort_by_list(&mut element.children, names);
    }
}

struct Conformer<'a> {
    /// What the source declared around the element in hand.
    source: Bindings,
    left_out: &'a mut LeftOut,
}

impl Conformer<'_> {
    fn report(&mut self, what: &str) {
        if self.left_out.len() < MOST_NAMED {
            let what = excerpt(what, 80);
            self.left_out.insert(format!("the source's invalid {what}"));
        }
    }

    fn take_declarations(&mut self, element: &mut Element) {
        let declarations = element.attributes.extract_if(.., |(name, _)| {
            name == "xmlns" || name.starts_with("xmlns:")
        });
        for (name, namespace) in declarations {
            let prefix = name.strip_prefix("xmlns:").unwrap_or_default();
            if prefix.is_empty() || !namespace.is_empty() {
                self.source.push((prefix.to_owned(), namespace));
            }
        }
    }

    fn namespace_of(&self, prefix: &str) -> Option<&str> {
        match self.source.iter().rfind(|(own, _)| own == prefix) {
            Some((_, namespace)) => Some(namespace),
            None => Some(USUAL_PREFIXES.iter().find(|(own, _)| *own == prefix)?.1),
        }
    }

    fn conform_children(&mut self, parent: &mut Element, allowed: &str) {
        let name = parent.local_name().to_owned();
        parent.children.retain_mut(|child| {
            let had_text = has_text(child);
            let is_valid = position_in(allowed, child.local_name()).is_some()
                && self.conform_element(&name, child);
            if !is_valid && had_text {
                self.report(&format!("{name}/{}", child.local_name()));
            }
            is_valid
        });
    }

    /// Returns whether the element can stay.
    fn conform_element(&mut self, parent: &str, element: &mut Element) -> bool {
        let Some((content, attributes)) = schema::definition(parent, element.local_name()) else {
            return false;
        };
        let outer_bindings = self.source.len();
        self.take_declarations(element);
        element.name = element.local_name().to_owned().into();
        self.conform_attributes(element, attributes);
        let is_valid = self.conform_content(element, content);
        self.source.truncate(outer_bindings);
        is_valid
    }

    fn conform_attributes(&mut self, element: &mut Element, allowed: &str) {
        for (mut name, value) in std::mem::take(&mut element.attributes) {
            if let Some((prefix, local_name)) = name.split_once(':')
                && self.namespace_of(prefix) == Some(XLINK)
            {
                name = format!("xlink:{local_name}").into();
            }
            let value = value.trim();
            if schema::lists_attribute(allowed, &name)
                && schema::allows_attribute_value(&element.name, &name, value)
                && element.attribute(&name).is_none()
            {
                element.attributes.push((name, value.to_owned()));
            } else if name == "ID" || name == "IDREF" {
                // Each must be unique in a whole file, which the records of one file never agreed on.
                self.left_out.insert(format!("{name} attributes"));
            } else if !value.is_empty() && !name.starts_with("xsi:") {
                self.report(&format!("{}/@{name}", element.name));
            }
        }
        if element
            .attributes
            .iter()
            .any(|(name, _)| name.starts_with("xlink:"))
        {
            element
                .attributes
                .push(("xmlns:xlink".into(), XLINK.to_owned()));
        }
    }

    fn conform_content(&mut self, element: &mut Element, content: Content) -> bool {
        match content {
            Content::Text => {
                if !schema::allows_text(&element.name, &element.text) {
                    element.text = element.text.trim().to_owned();
                }
                element.children.is_empty() && schema::allows_text(&element.name, &element.text)
            }
            Content::Anything => {
                let mut declared = vec![(String::new(), NAMESPACE.to_owned())];
                self.conform_foreign_children(element, &mut declared);
                true
            }
            _ if element.trimmed_text().is_some() => false,
            Content::Any(names) => {
                self.conform_children(element, names);
                place_et_al(element)
            }
            Content::Some(names) => {
                self.conform_children(element, names);
                !element.children.is_empty()
            }
            Content::InOrder(names) => {
                self.conform_children(element, names);
                sort_by_list(&mut element.children, names);
                names.split(' ').all(|word| has_right_count(element, word))
            }
        }
    }

    fn conform_foreign_children(&mut self, parent: &mut Element, declared: &mut Bindings) {
        parent.children.retain_mut(|child| {
            let outer_bindings = self.source.len();
            let outer_declared = declared.len();
            let is_valid = self.conform_foreign(child, declared);
            if !is_valid {
                self.report(&child.name);
            }
            self.source.truncate(outer_bindings);
            declared.truncate(outer_declared);
            is_valid
        });
    }

    /// `declared` has what the output declares around the element.
    fn conform_foreign(&mut self, element: &mut Element, declared: &mut Bindings) -> bool {
        self.take_declarations(element);
        element.instructions.clear();
        let prefix = prefix_of(&element.name).to_owned();
        // A validator checks MODS's own elements even here.
        if self.namespace_of(&prefix) == Some(NAMESPACE)
            && schema::definition("", element.local_name()).is_some()
        {
            let is_valid = self.conform_element("", element);
            element
                .attributes
                .push(("xmlns".into(), NAMESPACE.to_owned()));
            return is_valid;
        }
        if !is_xml_name(&element.name) || !self.declare(&prefix, element, declared) {
            return false;
        }
        for (name, value) in std::mem::take(&mut element.attributes) {
            let prefix = prefix_of(&name);
            let is_checked = matches!(prefix, "xml" | "xlink");
            // A type is in a schema that the receiver may not have, and an id could clash.
            let is_valid = is_xml_name(&name)
                && !matches!(name.as_ref(), "xsi:type" | "xml:id")
                && (!is_checked || schema::allows_attribute_value("", &name, &value))
                && (matches!(prefix, "" | "xml" | "xmlns")
                    || self.declare(prefix, element, declared));
            if is_valid {
                element.attributes.push((name, value));
            } else {
                self.report(&format!("{}/@{name}", element.name));
            }
        }
        self.conform_foreign_children(element, declared);
        true
    }

    /// Returns whether the prefix has a namespace.
    fn declare(&self, prefix: &str, element: &mut Element, declared: &mut Bindings) -> bool {
        let Some(namespace) = self.namespace_of(prefix) else {
            return false;
        };
        let in_force = declared.iter().rfind(|(own, _)| own == prefix);
        if in_force.is_none_or(|(_, other)| other != namespace) {
            let name = match prefix {
                "" => "xmlns".to_owned(),
                _ => format!("xmlns:{prefix}"),
            };
            element.attributes.push((name.into(), namespace.to_owned()));
            declared.push((prefix.to_owned(), namespace.to_owned()));
        }
        true
    }
}

pub(super) fn has_text(element: &Element) -> bool {
    element.trimmed_text().is_some() || element.children.iter().any(has_text)
}

fn prefix_of(name: &str) -> &str {
    name.split_once(':').map_or("", |(prefix, _)| prefix)
}

fn is_xml_name(name: &str) -> bool {
    pattern!(r"^([\p{L}_][\p{L}0-9._-]*:)?[\p{L}_][\p{L}0-9._-]*$").is_match(name)
}

fn position_in(names: &str, name: &str) -> Option<usize> {
    names
        .split(' ')
        .position(|word| word.trim_end_matches(['*', '+']) == name)
}

fn sort_by_list(children: &mut [Element], names: &str) {
    children.sort_by_key(|child| position_in(names, &child.name));
}

fn has_right_count(element: &Element, word: &str) -> bool {
    let count = element.all(word.trim_end_matches(['*', '+'])).count();
    match word.chars().last() {
        Some('*') => true,
        Some('+') => count > 0,
        _ => count < 2,
    }
}

/// `<etal>` comes first and stands in place of a name. Returns whether that can be so.
fn place_et_al(name: &mut Element) -> bool {
    if name.find("etal").is_none() {
        return true;
    }
    name.children.sort_by_key(|child| child.name != "etal");
    name.children[1..]
        .iter()
        .all(|child| position_in("affiliation role description", &child.name).is_some())
}
