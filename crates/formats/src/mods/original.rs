//! A `<mods>` element as it came, in the form in which it is stored.

use std::borrow::Cow;

use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Original};
use serde::{Deserialize, Serialize};

use crate::xml::Element;

/// In JSON, an element's name, attributes, text and children. XML could not hold all that is read,
/// such as control characters and prefixes that nothing declares.
#[derive(Serialize, Deserialize)]
struct StoredElement<'a>(
    Cow<'a, str>,
    Cow<'a, [(Cow<'static, str>, String)]>,
    Cow<'a, str>,
    Vec<Self>,
);

impl<'a> StoredElement<'a> {
    fn of(element: &'a Element) -> Self {
        Self(
            Cow::Borrowed(&element.name),
            Cow::Borrowed(&element.attributes),
            Cow::Borrowed(&element.text),
            element.children.iter().map(Self::of).collect(),
        )
    }

    fn into_element(self) -> Element {
        let Self(name, attributes, text, children) = self;
        let mut element = Element::leaf(name.into_owned(), text);
        element.attributes = attributes.into_owned();
        element.holding(children.into_iter().map(Self::into_element))
    }
}

pub(super) fn to_original(mods: &Element) -> Option<Original> {
    Some(Original {
        scheme: Scheme::Mods,
        document: serde_json::to_string(&StoredElement::of(mods)).ok()?,
    })
}

/// None for a record that did not come from MODS.
pub(super) fn original_of(fields: &Fields) -> Option<Element> {
    let original = fields.original()?;
    if original.scheme != Scheme::Mods {
        return None;
    }
    let stored: StoredElement = serde_json::from_str(&original.document).ok()?;
    Some(stored.into_element())
}
