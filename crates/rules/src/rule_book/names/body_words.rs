//! Words that tell an organization's name from a person's.

/// Words in the names of bodies that no person is likely to be called. Sorted.
#[rustfmt::skip]
const BODY_WORDS: &[&str] = &[
    "academia", "advertising", "advocate", "agricultural", "airlines", "airways", "alliance",
    "architects", "army", "arts", "asociacion", "assembly", "auditorium", "authority", "automotive",
    "aviation", "banco", "biblioteca", "bibliotheque", "books", "brewery", "brewing", "brigade",
    "broadcasting", "cafe", "cathedral", "cemetery", "centre", "centro", "chapter", "charities",
    "choir", "chorus", "chronicle", "cie", "city", "clinic", "coalition", "colegio", "collection",
    "collective", "comision", "comite", "commerce", "communications", "congress", "consejo",
    "consortium", "consultants", "consulting", "cooperative", "cosmetics", "county", "dairy",
    "department", "design", "development", "district", "editions", "editorial", "electric",
    "electronics", "endowment", "engineering", "engineers", "engraving", "ensemble", "enterprises",
    "entertainment", "escuela", "estate", "express", "extension", "faculty", "federation",
    "fellowship", "films", "firm", "foods", "forum", "foto", "fund", "fundacion", "garage",
    "gazette", "gesellschaft", "gmbh", "government", "graphics", "group", "herbarium", "heritage",
    "holdings", "hospital", "hospitals", "hotel", "iglesia", "imaging", "imprenta", "incorporated",
    "industries", "infantry", "initiative", "institut", "institution", "instituto", "insurance",
    "international", "jewelers", "journal", "laboratories", "labs", "league", "legion", "limited",
    "litho", "lithograph", "lumber", "magazine", "manufacturing", "media", "memorial", "methodist",
    "ministerio", "ministry", "motors", "musee", "museo", "national", "navy", "network", "news",
    "newspaper", "nursery", "observatory", "opera", "organization", "papers", "partners", "party",
    "petroleum", "pharmacy", "philharmonic", "photo", "photography", "photos", "pictures", "plc",
    "presbyterian", "printers", "printing", "productions", "program", "project", "publications",
    "publisher", "quartet", "radio", "railroad", "railway", "recordings", "records", "regiment",
    "research", "restaurant", "review", "secretaria", "seminary", "senate", "services", "singers",
    "sociedad", "societe", "solutions", "station", "store", "stores", "supply", "symphony",
    "system", "systems", "team", "tech", "technologies", "telegraph", "telephone", "theater",
    "theatre", "times", "training", "tribune", "trio", "trust", "trustees", "union", "universitat",
    "universite", "verein", "verlag", "village",
];

/// Words that suggest a body, but are also in "Frank Church" and "Joan of Arc". Sorted.
#[rustfmt::skip]
const HINTS: &[&str] = &[
    "amt", "and", "band", "bank", "board", "brothers", "center", "chamber", "church", "cia", "co",
    "court", "family", "farm", "for", "fort", "guild", "herald", "island", "lodge", "market",
    "mission", "of", "press", "ranch", "service", "sons", "staff", "state", "the", "works",
];

/// Takes a folded word.
pub(super) fn is_body_word(word: &str) -> bool {
    BODY_WORDS.binary_search(&word).is_ok()
}

/// Takes a folded word. True of every body word too.
pub(super) fn hints_at_body(word: &str) -> bool {
    is_body_word(word) || HINTS.binary_search(&word).is_ok()
}

/// Whether a name has a word that only organizations have in theirs.
pub fn reads_as_organization(name: &str) -> bool {
    let telling = pattern!(
        r"(?x)(?-u:\b)(?:
          Academy|Administration|Agency|Associat(?:ion|es)|Bureau|Club|College|Commission|Committee
        | Company|Corporation|Council|Department|Division|Foundation|Gallery|Institute|Laborator(?:y|ies)
        | Legislature|Librar(?:y|ies)|Museum|Office|Orchestra|Publish(?:ers|ing)|School|Society
        | Archives?|Campaign|Convention|Photographers|Products|Television
        | Studios?|Survey|Universi(?:ty|dad)|United\ States|Inc|Ltd|LLC|Corp|Dept|Bros
        )(?-u:\b)|\ Co\.|\ &\ "
    );
    telling.is_match(before_parenthesis(name))
}

/// What stands in parentheses only describes the agent: "Smith, John (Of Yale University)".
pub(super) fn before_parenthesis(name: &str) -> &str {
    name.split('(').next().unwrap_or(name).trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lists_can_be_searched() {
        assert!(BODY_WORDS.is_sorted());
        assert!(HINTS.is_sorted());
    }
}
