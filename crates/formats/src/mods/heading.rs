//! A subject heading as MODS wants it: an element for each subdivision.
//!
//! The text does not say what kind each is, so that is judged. What is not known is a topic.

use catchword_rules::pattern;

use crate::xml::Element;

/// The commoner form subdivisions, with a bar between them.
const FORMS: &str = "Abstracts|Aerial photographs|Aerial views|Anecdotes|Archives|Atlases|\
    Bibliography|Biography|Caricatures and cartoons|Case studies|Catalogs|Charts, diagrams, etc.|\
    Comic books, strips, etc.|Congresses|Correspondence|Designs and plans|Diaries|Dictionaries|\
    Directories|Drama|Drawings|Early works to 1800|Encyclopedias|Exhibitions|Fiction|Genealogy|\
    Guidebooks|Handbooks, manuals, etc.|Humor|Illustrations|Indexes|Interviews|Juvenile fiction|\
    Juvenile literature|Manuscripts|Maps|Newspapers|Periodicals|Personal narratives|Photographs|\
    Pictorial works|Poetry|Portraits|Postcards|Posters|Registers|Scores|Sermons|Songs and music|\
    Sources|Specimens|Statistics|Tables|Textbooks";

/// The jurisdictions that other places are entered under, and the continents.
const PLACES: &str = "Africa|Antarctica|Asia|Europe|North America|South America|Central America|\
    Latin America|Middle East|Southern States|Southwest, New|Great Plains|New England|\
    United States|Confederate States of America|Alabama|Alaska|Arizona|Arkansas|California|\
    Colorado|Connecticut|Delaware|Florida|Georgia|Hawaii|Idaho|Illinois|Indiana|Iowa|Kansas|\
    Kentucky|Louisiana|Maine|Maryland|Massachusetts|Michigan|Minnesota|Mississippi|Missouri|\
    Montana|Nebraska|Nevada|New Hampshire|New Jersey|New Mexico|North Carolina|North Dakota|Ohio|\
    Oklahoma|Oregon|Pennsylvania|Puerto Rico|Rhode Island|South Carolina|South Dakota|Tennessee|\
    Texas|Utah|Vermont|Virginia|West Virginia|Wisconsin|Wyoming|Canada|Alberta|British Columbia|\
    Manitoba|New Brunswick|Nova Scotia|Ontario|Saskatchewan|Great Britain|England|Scotland|Wales|\
    Northern Ireland|Afghanistan|Algeria|Argentina|Australia|Austria|Belgium|Bolivia|Brazil|Chile|\
    China|Colombia|Cuba|Czechoslovakia|Denmark|Ecuador|Egypt|Ethiopia|Finland|France|Germany|Ghana|\
    Greece|Guatemala|Haiti|Hungary|India|Indonesia|Iran|Iraq|Ireland|Israel|Italy|Japan|Kenya|\
    Korea|Mexico|Morocco|Netherlands|New Zealand|Nigeria|Norway|Pakistan|Panama|Peru|Philippines|\
    Poland|Portugal|Romania|Russia|South Africa|Soviet Union|Spain|Sweden|Switzerland|Syria|Taiwan|\
    Thailand|Turkey|Ukraine|Venezuela|Vietnam";

/// Subdivisions that often follow a place. Anything else there is taken for a place within it.
const TOPICS_AFTER_PLACES: &str = "Antiquities|Census|Climate|Commerce|Finance|Geography|Growth|\
    History|Management|Planning|Population|Religion|Research|Safety|Societies|Testing|Toxicology|\
    Civilization|Costs|Employees|Evaluation|Folklore|Forecasting|Historiography|\
    Identification|Influence|Marketing|Prevention|Attitudes|Administration|Education|Auditing";

/// None for a heading with no subdivisions. `own_places` are those that the record is about.
///
/// A hyphen pair with no spaces divides only a heading from a thesaurus: it may be a dash.
pub(super) fn subdivided(
    heading: &str,
    is_controlled: bool,
    own_places: &[&str],
) -> Option<Vec<Element>> {
    let separator = if is_controlled { "--" } else { " -- " };
    let terms: Vec<&str> = heading.split(separator).map(str::trim).collect();
    if terms.len() < 2 || terms.contains(&"") {
        return None;
    }
    let mut elements = Vec::new();
    for (index, &term) in terms.iter().enumerate() {
        let is_first = index == 0;
        // Only a subdivision is divided further by place: "Ferries -- Texas -- Waco".
        let follows_jurisdiction = index > 1 && is_listed(PLACES, terms[index - 1]);
        let element = if is_first && is_person(term) {
            let name = Element::new("name").with("type", "personal");
            name.child(Element::leaf("namePart", term))
        } else if !is_first && is_listed(FORMS, term) {
            Element::leaf("genre", term)
        } else if !is_first && is_period(term) {
            Element::leaf("temporal", term)
        } else if is_place(term, own_places) || (follows_jurisdiction && may_be_town(term)) {
            Element::leaf("geographic", term)
        } else {
            Element::leaf("topic", term)
        };
        elements.push(element);
    }
    Some(elements)
}

/// A heading's last term may have a full stop.
fn is_listed(list: &str, term: &str) -> bool {
    let term = term.trim_end_matches('.');
    list.split('|')
        .any(|listed| listed.trim_end_matches('.') == term)
}

/// `Lee, Dana, 1871-1940`, but not `Vicksburg, Siege of, 1863-1863`.
fn is_person(term: &str) -> bool {
    pattern!(r"^[^,0-9]+, [^,0-9]+, [0-9]{4}-([0-9]{4})?$").is_match(term) && !term.contains(" of,")
}

/// `20th century`, `To 1846`, `1846-1950` or `Civil War, 1861-1865`.
fn is_period(term: &str) -> bool {
    pattern!(
        r"^([0-9]{1,2}(st|nd|rd|th) century|(To |.+, )?(ca\. )?[0-9]{3,4}(-([0-9]{3,4})?)?)\.?$"
    )
    .is_match(term)
}

fn is_place(term: &str, own_places: &[&str]) -> bool {
    let by_its_form = pattern!(
        r"(?x)\ (County|Parish|River|Valley|Mountains|Region|Island|Islands)\.?$
        |\ \((State|Province|Federation|Republic)\)\.?$"
    );
    is_listed(PLACES, term)
        || own_places.contains(&term.trim_end_matches('.'))
        || by_its_form.is_match(term)
        || is_qualified_town(term)
}

/// `Waco (Tex.)` or `Paris (France)`. A longer name so qualified is more often a body's.
fn is_qualified_town(term: &str) -> bool {
    let qualified =
        pattern!(r"^[^ ]+(?: [^ ]+)? \((?:([A-Z][a-z]{0,4}\.(?: ?[A-Z][a-z]?\.)?)|(.+))\)\.?$");
    qualified
        .captures(term)
        .is_some_and(|found| match found.get(2) {
            Some(qualifier) => is_listed(PLACES, qualifier.as_str()),
            None => true,
        })
}

/// A topic of several words has only the first in capitals.
fn may_be_town(term: &str) -> bool {
    let mut words = term.split(' ');
    words.all(|word| word.starts_with(char::is_uppercase)) && !is_listed(TOPICS_AFTER_PLACES, term)
}
