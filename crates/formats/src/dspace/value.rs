//! One of DSpace's metadata values, as it is read.

use catchword_rules::crosswalk::{Crosswalk, IncomingValue};
use catchword_rules::{Entry, Fields, pattern};

use crate::xml::Element;

pub(crate) struct DspaceValue<'a> {
    /// `schema.element.qualifier`, such as `dc.date.issued`, or a column such as `collection`.
    pub name: &'a str,
    pub text: &'a str,
    pub lang: Option<&'a str>,
}

impl DspaceValue<'_> {
    /// Adds the value where the profile maps it, or else as a field with DSpace's name.
    pub(crate) fn place(&self, fields: &mut Fields, crosswalk: Crosswalk) {
        let arrival = IncomingValue {
            text: self.text,
            lang: self.lang,
            ..IncomingValue::default()
        };
        let is_placed = crosswalk.place(fields, &arrival, |target| {
            target.eq_ignore_ascii_case(self.name).then_some(1)
        });
        if !is_placed {
            let lang = self.lang.map(str::to_owned);
            fields.push(
                self.name,
                Entry {
                    lang,
                    ..Entry::new(None, self.text)
                },
            );
        }
    }
}

/// The dotted name of a `<dcvalue>`, whose schema is given on the document's root, or of a DIM
/// `<field>`, which gives its own.
pub(crate) fn dcvalue_name(root: &Element, dcvalue: &Element) -> String {
    let schema = dcvalue.attribute("mdschema").or(root.attribute("schema"));
    let mut steps = vec![schema.unwrap_or("dc")];
    steps.extend(dcvalue.attribute("element"));
    steps.extend(dcvalue.attribute("qualifier"));
    steps.retain(|step| !matches!(*step, "none" | ""));
    steps.join(".")
}

/// DSpace exports a controlled value as `Doe, Jane::key::600`.
pub(crate) fn without_authority(text: &str) -> &str {
    if !text.contains("::") {
        return text;
    }
    let key = pattern!("::[^|]*::(-1|0|[1-6]00)$").find(text);
    key.map_or(text, |key| &text[..key.start()])
}
