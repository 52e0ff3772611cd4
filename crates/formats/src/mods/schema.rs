//! What the schema of MODS 3.8 allows in each element.
//!
//! Lists are words with spaces between them. Among attributes, a word in capitals is a group.

use catchword_rules::pattern;

/// What may be inside an element.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Text,
    /// Text, and the elements of any other standard.
    Anything,
    /// Any number of these, in any order.
    Any(&'static str),
    /// At least one of these, in any order.
    Some(&'static str),
    /// These in this order. Only those with a `*` repeat, and one with a `+` is also required.
    InOrder(&'static str),
}

pub(super) const TOP_LEVEL: &str = "abstract accessCondition classification extension genre \
    identifier language location name note originInfo part physicalDescription recordInfo \
    relatedItem subject tableOfContents targetAudience titleInfo typeOfResource";
const NAME_PARTS: &str = "namePart displayForm affiliation role description nameIdentifier";
const TITLE_PARTS: &str = "title subTitle partNumber partName nonSort";
const PLACES: &str = "extraTerrestrialArea continent country province region state territory \
    county city citySection island area";

#[rustfmt::skip]
const GROUPS: [(&str, &str); 7] = [
    ("LANGUAGE", "lang xml:lang script transliteration"),
    ("AUTHORITY", "authority authorityURI valueURI"),
    ("LINK", "xlink:type xlink:href xlink:role xlink:arcrole xlink:title xlink:show xlink:actuate"),
    ("LABEL", "displayLabel altRepGroup"),
    ("FORMAT", "altFormat contentType"),
    ("DATE", "encoding qualifier point keyDate calendar"),
    ("OTHER", "otherType otherTypeAuth otherTypeAuthURI otherTypeURI"),
];

/// An element's content and its attributes. None for a name that MODS does not have.
#[rustfmt::skip]
pub(super) fn definition(parent: &str, name: &str) -> Option<(Content, &'static str)> {
    use Content::{Any, Anything, InOrder, Text};

    Some(match (parent, name) {
        (_, "modsCollection") => (Content::Some("mods"), ""),
        (_, "mods") => (Content::Some(TOP_LEVEL), "version"),
        ("subject", "name") => (Any(NAME_PARTS), "LANGUAGE AUTHORITY LINK displayLabel type"),
        ("subject", "titleInfo") => (Any(TITLE_PARTS), "LANGUAGE AUTHORITY LINK OTHER displayLabel type"),
        ("part", "extent") => (InOrder("start end total list"), "unit"),
        ("copyInformation", "note") | (_, "text") => (Text, "LANGUAGE LINK displayLabel type"),
        ("physicalDescription", "note") => (Text, "LANGUAGE LINK displayLabel type typeURI"),
        (_, "abstract" | "tableOfContents") => (Text, "LANGUAGE LINK LABEL FORMAT type shareable"),
        (_, "accessCondition") => (Anything, "LANGUAGE AUTHORITY LINK LABEL FORMAT type"),
        (_, "extension" | "holdingExternal" | "cartographicExtension") => (Anything, "displayLabel type"),
        (_, "classification") => (Text, "LANGUAGE AUTHORITY LABEL edition usage generator"),
        (_, "genre") => (Text, "LANGUAGE AUTHORITY LABEL type usage"),
        (_, "identifier" | "nameIdentifier") => (Text, "LANGUAGE LABEL type typeURI invalid"),
        (_, "language" | "languageOfCataloging") => (InOrder("languageTerm+ scriptTerm*"), "LANGUAGE LABEL objectPart usage"),
        (_, "location") => (InOrder("physicalLocation* shelfLocator* url* holdingSimple holdingExternal"), "LANGUAGE LABEL"),
        (_, "physicalLocation") => (Text, "LANGUAGE AUTHORITY LINK displayLabel type"),
        (_, "url") => (Text, "dateLastAccessed displayLabel note access usage"),
        (_, "holdingSimple") => (Content::Some("copyInformation"), ""),
        (_, "copyInformation") => (
            InOrder("form subLocation* shelfLocator* electronicLocator* note* enumerationAndChronology* itemIdentifier*"),
            "",
        ),
        (_, "enumerationAndChronology") => (Text, "LANGUAGE unitType"),
        (_, "name" | "agent") => (
            Any("namePart displayForm affiliation role description nameIdentifier alternativeName etal"),
            "LANGUAGE AUTHORITY LINK LABEL nameTitleGroup usage type supplied",
        ),
        (_, "alternativeName") => (Any(NAME_PARTS), "LANGUAGE LINK displayLabel altType"),
        (_, "role") => (Content::Some("roleTerm"), ""),
        (_, "note" | "recordInfoNote") => (Text, "LANGUAGE LINK LABEL type typeURI"),
        (_, "originInfo") => (
            Content::Some("place publisher dateIssued dateCreated dateCaptured dateValid dateModified \
                copyrightDate dateOther displayDate edition issuance frequency agent"),
            "LANGUAGE LABEL eventType eventTypeURI",
        ),
        (_, "place") => (Content::Some("placeTerm placeIdentifier cartographics"), "supplied"),
        (_, "publisher") => (Text, "LANGUAGE AUTHORITY supplied"),
        (_, "edition") => (Text, "LANGUAGE supplied"),
        (_, "dateOther") => (Text, "LANGUAGE DATE type"),
        (_, "temporal") => (Text, "LANGUAGE DATE AUTHORITY"),
        (_, "dateIssued" | "dateCreated" | "dateCaptured" | "dateValid" | "dateModified" | "copyrightDate"
            | "date" | "recordCreationDate" | "recordChangeDate") => (Text, "LANGUAGE DATE"),
        (_, "part") => (Any("detail extent date text"), "LANGUAGE LABEL type order"),
        (_, "detail") => (Content::Some("number caption title"), "type level"),
        (_, "physicalDescription") => (
            Content::Some("form reformattingQuality internetMediaType extent digitalOrigin note"),
            "LANGUAGE LABEL",
        ),
        (_, "extent") => (Text, "LANGUAGE supplied unit"),
        (_, "recordInfo") => (
            Content::Some("recordContentSource recordCreationDate recordChangeDate recordIdentifier \
                languageOfCataloging recordOrigin descriptionStandard recordInfoNote"),
            "LANGUAGE LABEL usage",
        ),
        (_, "recordIdentifier") => (Text, "LANGUAGE source"),
        (_, "relatedItem") => (Any(TOP_LEVEL), "LINK OTHER displayLabel type"),
        (_, "subject") => (
            Any("topic geographic temporal titleInfo name geographicCode hierarchicalGeographic \
                cartographics occupation genre"),
            "LANGUAGE AUTHORITY LINK LABEL usage",
        ),
        (_, "hierarchicalGeographic") => (Content::Some(PLACES), "AUTHORITY"),
        (_, "area") => (Text, "LANGUAGE AUTHORITY level period areaType"),
        (_, "region") => (Text, "LANGUAGE AUTHORITY level period regionType"),
        (_, "state") => (Text, "LANGUAGE AUTHORITY level period stateType"),
        (_, "citySection") => (Text, "LANGUAGE AUTHORITY level period citySectionType"),
        (_, "extraTerrestrialArea" | "continent" | "country" | "territory" | "county" | "city" | "island") => {
            (Text, "LANGUAGE AUTHORITY level period")
        }
        (_, "cartographics") => (InOrder("scale projection coordinates* cartographicExtension*"), "AUTHORITY"),
        (_, "targetAudience") => (Text, "LANGUAGE AUTHORITY LABEL"),
        (_, "titleInfo") => (Any(TITLE_PARTS), "LANGUAGE AUTHORITY LINK LABEL FORMAT OTHER type supplied nameTitleGroup usage"),
        (_, "nonSort") => (Text, "LANGUAGE xml:space"),
        (_, "typeOfResource") => (Text, "LANGUAGE AUTHORITY LABEL collection manuscript usage"),
        (_, "languageTerm" | "scriptTerm" | "roleTerm" | "placeTerm" | "form") => (Text, "LANGUAGE AUTHORITY type"),
        (_, "namePart" | "itemIdentifier") => (Text, "LANGUAGE type"),
        (_, "affiliation" | "frequency" | "recordContentSource" | "descriptionStandard" | "topic"
            | "geographic" | "geographicCode" | "occupation") => (Text, "LANGUAGE AUTHORITY"),
        (_, "title" | "subTitle" | "partNumber" | "partName" | "displayForm" | "description" | "etal"
            | "shelfLocator" | "subLocation" | "electronicLocator" | "number" | "caption" | "start" | "end"
            | "list" | "internetMediaType" | "recordOrigin" | "province" | "scale" | "projection"
            | "coordinates") => (Text, "LANGUAGE"),
        (_, "placeIdentifier" | "displayDate" | "issuance" | "total" | "reformattingQuality" | "digitalOrigin") => (Text, ""),
        _ => return None,
    })
}

/// Whether an attribute is in a definition's list, by itself or in a group.
pub(super) fn lists_attribute(list: &str, attribute: &str) -> bool {
    list.split(' ').any(|word| {
        let group = GROUPS.iter().find(|(name, _)| *name == word);
        let members = group.map_or(word, |(_, members)| members);
        members.split(' ').any(|member| member == attribute)
    })
}

pub(super) fn allows_attribute_value(element: &str, attribute: &str, value: &str) -> bool {
    let choices = match (element, attribute) {
        ("titleInfo", "type") => "abbreviated|translated|alternative|uniform",
        ("name" | "agent", "type") => "personal|corporate|conference|family",
        ("namePart", "type") => "date|family|given|termsOfAddress",
        ("languageTerm" | "scriptTerm" | "roleTerm" | "placeTerm", "type") => "code|text",
        ("relatedItem", "type") => {
            "preceding|succeeding|original|host|constituent|series|otherVersion|otherFormat|\
             isReferencedBy|references|reviewOf"
        }
        ("mods", "version") => return pattern!(r"^3\.[0-8]$").is_match(value),
        ("url", "usage") => "primary display|primary",
        ("detail", "level") => return is_positive_integer(value),
        (_, "usage") => "primary",
        (_, "access") => "preview|raw object|object in context",
        (_, "encoding") => "w3cdtf|iso8601|marc|temper|edtf",
        (_, "qualifier") => "approximate|inferred|questionable",
        (_, "point") => "start|end",
        (_, "unitType") => "1|2|3",
        (_, "shareable") => "no",
        (_, "keyDate" | "supplied" | "invalid" | "collection" | "manuscript") => "yes",
        (_, "xlink:type") => "simple",
        (_, "xlink:show") => "new|replace|embed|other|none",
        (_, "xlink:actuate") => "onLoad|onRequest|other|none",
        (_, "xml:space") => "default|preserve",
        (_, "xml:lang") => {
            return pattern!("^([A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*)?$").is_match(value);
        }
        (_, "order") => return pattern!("^[+-]?[0-9]{1,18}$").is_match(value),
        (_, "xlink:href" | "altFormat") => return is_uri_reference(value),
        _ => return !attribute.ends_with("URI") || is_uri_reference(value),
    };
    choices.split('|').any(|choice| choice == value)
}

pub(super) fn allows_text(element: &str, text: &str) -> bool {
    let choices = match element {
        "digitalOrigin" => {
            "born digital|reformatted digital|digitized microfilm|digitized other analog"
        }
        "reformattingQuality" => "access|preservation|replacement",
        "issuance" => {
            "continuing|monographic|single unit|multipart monograph|serial|integrating resource"
        }
        "total" => return is_positive_integer(text),
        "url" | "placeIdentifier" => return is_uri_reference(text),
        _ => return true,
    };
    choices.split('|').any(|choice| choice == text)
}

fn is_positive_integer(text: &str) -> bool {
    pattern!("^0*[1-9][0-9]{0,17}$").is_match(text)
}

/// A whole address, with its scheme.
pub(super) fn is_uri(text: &str) -> bool {
    let uri = pattern!(r"^[A-Za-z][A-Za-z0-9+.-]*:([^\s%\[\]]|%[0-9A-Fa-f]{2})*$");
    let with_host = pattern!(r"^[^:]+://([^@/?#]*@)?[^@:/?#]*(:[0-9]+)?([/?#]|$)");
    let has_host = text
        .split_once(':')
        .is_some_and(|(_, rest)| rest.starts_with("//"));
    uri.is_match(text) && text.matches('#').count() < 2 && (!has_host || with_host.is_match(text))
}

/// The schema also takes a relative address, and spaces.
fn is_uri_reference(text: &str) -> bool {
    let text = text.trim().replace(' ', "_");
    let has_scheme = text
        .split('/')
        .next()
        .is_some_and(|start| start.contains(':'));
    if has_scheme {
        is_uri(&text)
    } else if text.starts_with("//") {
        is_uri(&format!("http:{text}"))
    } else {
        is_uri(&format!("file:./{text}"))
    }
}
