//! DSpace's own XML: a Simple Archive's `dublin_core.xml`, DIM and xoai.

use catchword_rules::crosswalk::IncomingValue;
use catchword_rules::profile::Scheme;
use catchword_rules::text::excerpt;
use catchword_rules::{Entry, Meaning, pattern};

use crate::agent::{Agent, AsideFields};
use crate::dc::{DcTerm, DcValue, closes_access};
use crate::dspace::dcvalue_name;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

const ASIDE: AsideFields = AsideFields {
    role: "dspace:role",
    info: "dspace:info",
};
const FILES_NOT_FETCHED: &str =
    "Files are listed by address, and not fetched. A Simple Archive brings them along";

/// Reads the `<dcvalue>`s of a Simple Archive or the `<field>`s of DIM.
pub(crate) fn read_flat(record: &Element, builder: &mut RecordBuilder) {
    for element in &record.children {
        let Some(text) = element.trimmed_text() else {
            continue;
        };
        if element.attribute("element").is_none() {
            DcValue::new(element.local_name(), text).add(builder, "dspace");
            continue;
        }
        let name = dcvalue_name(record, element);
        let lang = element.attribute("language").or(element.attribute("lang"));
        let lang = lang.or(element.attribute("xml:lang"));
        add(&name, text, lang, builder);
        if let Some(key) = element.attribute("authority") {
            keep_authority(key, text, builder);
        }
    }
}

/// Tells xoai's `<metadata>` from UNTL's.
pub(crate) fn is_xoai(metadata: &Element) -> bool {
    let first = metadata.children.first();
    first.is_some_and(|child| child.local_name() == "element" && child.attribute("name").is_some())
}

pub(crate) fn read_xoai(record: &Element, builder: &mut RecordBuilder) {
    for section in record.all("element") {
        match name_of(section) {
            "bundles" => read_bundles(section, builder),
            "others" => builder.remarks.pass_over("others"),
            "repository" => builder.remarks.pass_over("repository"),
            "license" => builder.remarks.pass_over("license"),
            _ => read_nested(section, &mut Vec::new(), builder),
        }
    }
    let others = record
        .all("element")
        .filter(|section| name_of(section) == "others");
    for handle in others.filter_map(|section| field_text(section, "handle")) {
        add_handle(handle, builder);
    }
}

/// Keeps an item's handle among its identifiers, unless one of them is its address already.
pub(crate) fn add_handle(handle: &str, builder: &mut RecordBuilder) {
    let is_known = builder
        .profile()
        .meaning(Meaning::Identifier, &builder.fields)
        .any(|identifier| identifier.text.ends_with(handle));
    if !is_known {
        builder.add_or_keep(Meaning::ForeignIdentifier, "dspace:handle", handle);
    }
}

fn name_of(element: &Element) -> &str {
    element.attribute("name").unwrap_or_default()
}

fn field_text<'a>(element: &'a Element, name: &str) -> Option<&'a str> {
    element
        .all("field")
        .find(|field| name_of(field) == name)?
        .trimmed_text()
}

/// The elements nest as schema, element, any qualifier, and last the language.
fn read_nested<'a>(element: &'a Element, steps: &mut Vec<&'a str>, builder: &mut RecordBuilder) {
    let mut last_value = "";
    for field in element.all("field") {
        let Some(text) = field.trimmed_text() else {
            continue;
        };
        match name_of(field) {
            "value" if !steps.is_empty() => {
                add(&steps.join("."), text, Some(name_of(element)), builder);
                last_value = text;
            }
            "authority" => keep_authority(text, last_value, builder),
            other => builder.remarks.pass_over(other),
        }
    }
    steps.push(name_of(element));
    for child in element.all("element") {
        read_nested(child, steps, builder);
    }
    steps.pop();
}

/// Only the names of the item's own files are kept. Their addresses may be private.
fn read_bundles(bundles: &Element, builder: &mut RecordBuilder) {
    builder.remarks.pass_over("bundles");
    let originals = bundles
        .all("element")
        .filter(|bundle| field_text(bundle, "name") == Some("ORIGINAL"));
    let lists = originals.flat_map(|bundle| bundle.all("element"));
    for file in lists.flat_map(|list| list.all("element")) {
        builder.remarks.count("file", FILES_NOT_FETCHED);
        if let Some(name) = field_text(file, "name") {
            builder.add(Meaning::FileName, name);
        }
        if let Some(address) = field_text(file, "url") {
            builder.keep("dspace:bitstream", Entry::new(None, address));
        }
    }
}

fn keep_authority(key: &str, text: &str, builder: &mut RecordBuilder) {
    if !key.is_empty() {
        builder.keep(
            "dspace:authority",
            Entry::new(None, format!("{key} ({})", excerpt(text, 200))),
        );
    }
}

fn add(name: &str, text: &str, lang: Option<&str>, builder: &mut RecordBuilder) {
    let lang = lang.filter(|lang| !matches!(*lang, "" | "none" | "*"));
    let is_provenance = name == "dc.description.provenance";
    if is_provenance && is_workflow_log(text) {
        builder.add_or_keep(Meaning::StaffNote, name, text);
        return;
    }
    let value = IncomingValue {
        text,
        lang,
        ..IncomingValue::default()
    };
    let placement = builder.place(Scheme::Dspace, &value, |target| {
        target.eq_ignore_ascii_case(name).then_some(1)
    });
    let is_placed = placement.is_some()
        || (is_provenance && builder.add(Meaning::StaffNote, text))
        || (!is_provenance && place_unmapped(name, &value, builder));
    if !is_placed {
        let entry = Entry {
            lang: lang.map(str::to_owned),
            ..Entry::new(None, text)
        };
        builder.keep(name, entry);
    }
    if closes_access(name.rsplit('.').next().unwrap_or(name), text) {
        builder.restrict_access();
    }
}

/// These lines have the e-mail addresses of those who submitted and approved an item.
fn is_workflow_log(text: &str) -> bool {
    pattern!(r"^(Submitted by|Made available in DSpace|Approved for entry|Rejected by|Step: |Item (withdrawn|reinstated))").is_match(text)
}

/// Each site adds qualifiers of its own. Some leave the value what its element says it is.
fn place_unmapped(name: &str, value: &IncomingValue, builder: &mut RecordBuilder) -> bool {
    if builder.add_rights_address(value.text) {
        return true;
    }
    let mut steps = name.splitn(3, '.');
    let schema = steps.next().unwrap_or_default();
    let element = steps.next().unwrap_or_default();
    let qualifier = steps.next();
    let plain = DcValue {
        lang: value.lang,
        ..DcValue::new(element, value.text)
    };
    match (schema, element, qualifier) {
        (_, "degree", Some(part)) => place_degree(part, value.text, builder),
        ("dc" | "dcterms", _, None) => plain.place(builder),
        ("dc", "contributor", Some(role)) => place_contributor(role, value, builder),
        ("dc", _, Some(qualifier)) if refines(qualifier, element) => DcValue {
            name: qualifier,
            ..plain
        }
        .place(builder),
        ("dc", "subject", Some("classification" | "ddc" | "lcc" | "udc")) => false,
        ("dc", "identifier", Some("citation")) => false,
        ("dc", "subject" | "identifier" | "language" | "type" | "relation", Some(_))
        | ("dc", "format", Some("mimetype")) => DcValue {
            scheme: qualifier,
            ..plain
        }
        .place(builder),
        _ => false,
    }
}

fn refines(qualifier: &str, element: &str) -> bool {
    DcTerm::named(qualifier).is_some_and(|term| term.element() == element)
}

fn place_contributor(role: &str, value: &IncomingValue, builder: &mut RecordBuilder) -> bool {
    let element = if role == "author" {
        "creator"
    } else {
        "contributor"
    };
    let agent = Agent {
        name: value.text,
        lang: value.lang,
        roles: vec![if role == "advisor" { "ths" } else { role }],
        ..Agent::default()
    };
    agent.place(builder, Scheme::Dc, &ASIDE, |target| {
        (target == element).then_some(1)
    })
}

/// ETD-MS's `thesis.degree.name` and the like, where the profile has a field for degrees.
fn place_degree(part: &str, text: &str, builder: &mut RecordBuilder) -> bool {
    let profile = builder.profile();
    if let Some(place) = profile.place_for(Meaning::DegreeName)
        && let Some(field) = profile.field(&place.field)
        && let Some(qualifier) = builder.qualifier_named(field, part)
    {
        builder
            .fields
            .push(&field.name, Entry::new(Some(&qualifier.code), text));
        return true;
    }
    false
}
