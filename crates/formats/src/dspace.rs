//! DSpace's metadata values, which its batch CSV and its Simple Archives both hold.

use catchword_rules::crosswalk::{Crosswalk, IncomingValue, LeftOut};
use catchword_rules::{Entry, Fields, Profile, pattern};

use crate::outgoing::{MappedRecord, Outgoing};
use crate::xml::Element;

/// Where a record's ARK goes in DSpace, whose registry has no element for one.
const ARK_NAME: &str = "dc.identifier.other";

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

/// A record's mapped values, then those that came from DSpace unmapped, and then its ARK.
///
/// The second kind goes back as it came, so it is taken off `left_out`.
pub(crate) fn values_of<'a>(
    record: &Outgoing<'a>,
    mapped: &'a MappedRecord,
    left_out: &mut LeftOut,
) -> Vec<DspaceValue<'a>> {
    let mut values = Vec::with_capacity(mapped.statements.len() + 1);
    for statement in &mapped.statements {
        let lang = statement.value.entry.lang.as_deref();
        values.push(DspaceValue {
            name: statement.target,
            text: &statement.text,
            lang,
        });
    }
    for (name, entry) in record.fields.entries() {
        if is_unmapped_dspace_field(name, record.profile) {
            values.push(DspaceValue {
                name,
                text: entry.text(),
                lang: entry.lang.as_deref(),
            });
        }
    }
    left_out.retain(|name| !is_unmapped_dspace_field(name, record.profile));
    if let Some(ark) = mapped.ark {
        values.push(DspaceValue {
            name: ARK_NAME,
            text: ark,
            lang: None,
        });
    }
    values
}

fn is_unmapped_dspace_field(name: &str, profile: &Profile) -> bool {
    profile.field(name).is_none() && pattern!(r"^[a-z]+(\.[A-Za-z-]+){1,2}$").is_match(name)
}
