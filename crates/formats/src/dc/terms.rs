//! DCMI's terms, by their names and labels.

/// One of the fifteen elements, or a refinement of one.
#[derive(Clone, Copy)]
pub(crate) struct DcTerm {
    /// As a mapping writes it, such as `date.issued`.
    pub target: &'static str,
    /// DCMI's label, which Omeka uses as the name, and which some profiles' qualifiers share.
    pub label: &'static str,
    /// Whether it would be untrue as a value of its plain element, as the day on which an item was
    /// put online is for the item's date.
    pub is_distinct: bool,
}

const fn term(target: &'static str, label: &'static str) -> DcTerm {
    DcTerm {
        target,
        label,
        is_distinct: false,
    }
}

const fn distinct(target: &'static str, label: &'static str) -> DcTerm {
    DcTerm {
        target,
        label,
        is_distinct: true,
    }
}

const TERMS: &[DcTerm] = &[
    term("title", "Title"),
    term("creator", "Creator"),
    term("subject", "Subject"),
    term("description", "Description"),
    term("publisher", "Publisher"),
    term("contributor", "Contributor"),
    term("date", "Date"),
    term("type", "Type"),
    term("format", "Format"),
    term("identifier", "Identifier"),
    term("source", "Source"),
    term("language", "Language"),
    term("relation", "Relation"),
    term("coverage", "Coverage"),
    term("rights", "Rights"),
    term("title.alternative", "Alternative Title"),
    term("description.abstract", "Abstract"),
    term("description.tableOfContents", "Table Of Contents"),
    distinct("description.provenance", "Provenance"),
    distinct("description.audience", "Audience"),
    term("date.created", "Date Created"),
    term("date.issued", "Date Issued"),
    distinct("date.available", "Date Available"),
    distinct("date.modified", "Date Modified"),
    distinct("date.valid", "Date Valid"),
    distinct("date.dateAccepted", "Date Accepted"),
    distinct("date.dateCopyrighted", "Date Copyrighted"),
    distinct("date.dateSubmitted", "Date Submitted"),
    term("format.extent", "Extent"),
    term("format.medium", "Medium"),
    term("coverage.spatial", "Spatial Coverage"),
    term("coverage.temporal", "Temporal Coverage"),
    term("rights.accessRights", "Access Rights"),
    term("rights.license", "License"),
    distinct("rights.holder", "RightsHolder"),
    distinct("rights.holder", "Rights Holder"),
    distinct("identifier.bibliographicCitation", "Bibliographic Citation"),
    term("relation.isPartOf", "Is Part Of"),
    term("relation.hasPart", "Has Part"),
    term("relation.isVersionOf", "Is Version Of"),
    term("relation.hasVersion", "Has Version"),
    term("relation.isFormatOf", "Is Format Of"),
    term("relation.hasFormat", "Has Format"),
    term("relation.references", "References"),
    term("relation.isReferencedBy", "Is Referenced By"),
    term("relation.replaces", "Replaces"),
    term("relation.isReplacedBy", "Is Replaced By"),
    term("relation.requires", "Requires"),
    term("relation.isRequiredBy", "Is Required By"),
    term("relation.conformsTo", "Conforms To"),
];

impl DcTerm {
    /// Takes a name such as `isPartOf` or a label, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        TERMS.iter().copied().find(|term| {
            term.label.eq_ignore_ascii_case(name)
                || (term.target.len() > name.len() && term.name().eq_ignore_ascii_case(name))
        })
    }

    /// Such as `issued`.
    pub(crate) fn name(self) -> &'static str {
        self.target.rsplit('.').next().unwrap_or(self.target)
    }

    /// Such as `date`.
    pub(crate) fn element(self) -> &'static str {
        self.target.split('.').next().unwrap_or(self.target)
    }

    pub(crate) fn is_refinement(self) -> bool {
        self.target.contains('.')
    }
}
