//! The fields that a new DSpace has in its registries. It refuses a file that names any other.

use catchword_rules::pattern;

/// The elements of the schema `dc`, each with its qualifiers. An empty one is the element alone.
#[rustfmt::skip]
const DC: &[(&str, &[&str])] = &[
    ("contributor", &["", "advisor", "author", "editor", "illustrator", "other"]),
    ("coverage", &["doi", "isbn", "publication", "spatial", "temporal"]),
    ("creator", &[""]),
    ("date", &["", "accessioned", "available", "copyright", "created", "issued", "submitted"]),
    ("description", &[
        "", "abstract", "endpage", "issue", "provenance", "sponsorship", "startpage",
        "statementofresponsibility", "tableofcontents", "uri", "volume",
    ]),
    ("format", &["", "extent", "medium", "mimetype"]),
    ("identifier", &[
        "", "adsbibcode", "arxiv", "citation", "doi", "govdoc", "isbn", "isi", "ismn", "issn",
        "openalex", "other", "patentno", "patentnumber", "pmid", "scopus", "sici", "uri",
    ]),
    ("language", &["", "iso"]),
    ("provenance", &[""]),
    ("publisher", &[""]),
    ("relation", &[
        "", "conference", "doi", "equipment", "haspart", "hasversion", "isbasedon", "isbn",
        "isformatof", "ispartof", "ispartofseries", "isreferencedby", "isreplacedby", "issn",
        "isversionof", "journal", "orgunit", "patent", "product", "project", "publication",
        "references", "replaces", "requires", "uri",
    ]),
    ("rights", &["", "license", "uri"]),
    ("source", &["", "uri"]),
    ("subject", &["", "classification", "ddc", "lcc", "lcsh", "mesh", "other"]),
    ("title", &["", "alternative"]),
    ("type", &[""]),
];

#[rustfmt::skip]
const DCTERMS: &[&str] = &[
    "abstract", "accessRights", "accrualMethod", "accrualPeriodicity", "accrualPolicy",
    "alternative", "audience", "available", "bibliographicCitation", "conformsTo", "contributor",
    "coverage", "created", "creator", "date", "dateAccepted", "dateCopyrighted", "dateSubmitted",
    "description", "educationLevel", "extent", "format", "hasFormat", "hasPart", "hasVersion",
    "identifier", "instructionalMethod", "isFormatOf", "isPartOf", "isReferencedBy",
    "isReplacedBy", "isRequiredBy", "isVersionOf", "issued", "language", "license", "mediator",
    "medium", "modified", "provenance", "publisher", "references", "relation", "replaces",
    "requires", "rights", "rightsHolder", "source", "spatial", "subject", "tableOfContents",
    "temporal", "title", "type", "valid",
];

/// Whether a name such as `dc.date.issued` needs no registering. Letter case counts.
pub(super) fn is_stock(name: &str) -> bool {
    let mut steps = name.splitn(3, '.');
    let schema = steps.next().unwrap_or_default();
    let element = steps.next().unwrap_or_default();
    let qualifier = steps.next().unwrap_or_default();
    match schema {
        "dc" => DC
            .iter()
            .any(|(own, qualifiers)| *own == element && qualifiers.contains(&qualifier)),
        "dcterms" => qualifier.is_empty() && DCTERMS.contains(&element),
        // Relationships between items are not looked up in the registry.
        other => other == "relation",
    }
}

/// Whether a registry could have this name: `schema.element`, with or without a qualifier.
pub(super) fn is_field_name(name: &str) -> bool {
    pattern!(r"^[a-z][A-Za-z0-9]*(\.[A-Za-z][A-Za-z0-9_-]*){1,2}$").is_match(name)
}

/// The name and the language of `dc.title[en_US]`. In `dc.title[]` the language is empty, which
/// DSpace tells from none.
pub(super) fn split_heading(heading: &str) -> (&str, Option<&str>) {
    let tagged = heading
        .strip_suffix(']')
        .and_then(|rest| rest.split_once('['));
    match tagged {
        Some((name, lang)) => (name, Some(lang)),
        None => (heading, None),
    }
}

/// Whether a tag can stand in a heading, which DSpace cuts at every comma and dot.
pub(super) fn is_language_tag(tag: &str) -> bool {
    pattern!(r"^[A-Za-z0-9_*-]*$").is_match(tag)
}
