//! A subject heading as MARC: its tag, its thesaurus and the kind of each subdivision.
//!
//! A record keeps a heading as one text. Where its original has the same term, that says what kind
//! of term it is. Otherwise the kind is judged from the term's form.

use catchword_rules::pattern;
use catchword_rules::rule::reads_as_organization;

use super::name_form;
use super::places::{is_jurisdiction, is_place};
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};

const SUBDIVISION_CODES: [char; 4] = ['v', 'x', 'y', 'z'];
/// Keeps a huge record from being gone over for each of its headings.
const MOST_PRECEDENTS: usize = 200;

/// Codes of MARC's lists of subject and genre sources that a site may have as qualifiers.
const SOURCE_CODES: &str = "aat agrovoc bisacsh ericd fast gmgpc gnd gsafd homoit lcdgt lcgft lcmpt \
    lctgm local marcgt naf nasat nmc ram rbgenr rbmscv sears swd tgn ulan unbist wikidata";

/// Subdivisions that say what an item is, and not what it is about.
const FORMS: &str = "Abstracts|Aerial photographs|Aerial views|Anecdotes|Archives|Atlases|\
    Bibliography|Biography|Caricatures and cartoons|Case studies|Catalogs|Comic books, strips, etc|\
    Commentaries|Congresses|Correspondence|Diaries|Dictionaries|Directories|Drama|Drawings|\
    Encyclopedias|Exhibitions|Fiction|Folklore|Genealogy|Guidebooks|\
    Handbooks, manuals, etc|Humor|Illustrations|Indexes|Interviews|Juvenile fiction|\
    Juvenile literature|Manuscripts|Maps|Miscellanea|Newspapers|Periodicals|Personal narratives|Photographs|\
    Pictorial works|Poetry|Popular works|Portraits|Posters|Quotations|Registers|Scores|Sermons|\
    Songs and music|Sources|Specimens|Statistics|Tables|Textbooks|Texts|Yearbooks";

/// Topical subdivisions that have the look of a town's name when they follow a state's.
const SHORT_TOPICS: &str = "Administration|Antiquities|Attitudes|Boundaries|Census|Civilization|\
    Climate|Colonies|Commerce|Design|Education|Employees|Evaluation|Finance|Geography|\
    Historiography|History|Management|Methodology|Philosophy|Planning|Population|Prevention|\
    Psychology|Relations|Religion|Research|Societies|Students";

/// Forenames that end as adjectives do.
const LOOK_ALIKE_FORENAMES: [&str; 10] = [
    "Al", "Dean", "Eric", "Fred", "Hal", "Jean", "Kent", "Ned", "Sean", "Ted",
];

/// What the rest of a record says about the terms in its headings.
pub(super) struct Precedents<'a> {
    pub original: Option<&'a MarcRecord>,
    /// The record's creators, contributors and named persons who are no organizations.
    pub persons: Vec<&'a str>,
}

impl Precedents<'_> {
    fn headings(&self) -> impl Iterator<Item = &DataField> {
        let fields = self
            .original
            .into_iter()
            .flat_map(|record| &record.data_fields);
        let tags = [
            "600", "610", "611", "630", "647", "648", "650", "651", "655",
        ];
        let headings = fields.filter(move |field| tags.contains(&field.tag.as_str()));
        headings.take(MOST_PRECEDENTS)
    }

    /// The original's heading with this first term, cut down to that term.
    fn lead(&self, term: &str) -> Option<DataField> {
        let punctuation = Punctuation::of(self.original?);
        self.headings().find_map(|heading| {
            let mut lead = heading.clone();
            // A relator and a control subfield are not in the text, and may not be public.
            lead.subfields
                .retain(|subfield| "abcdfklmnpqrst".contains(subfield.code));
            let codes: Vec<char> = lead.subfields.iter().map(|one| one.code).collect();
            if punctuation.join(&lead, &codes) != term {
                return None;
            }
            let last = lead.subfields.last_mut()?;
            last.text = punctuation.trim(&heading.tag, &last.text).to_owned();
            Some(lead)
        })
    }

    fn subdivision_code(&self, term: &str) -> Option<char> {
        let mut subfields = self.headings().flat_map(|heading| &heading.subfields);
        let found = subfields.find(|subfield| {
            SUBDIVISION_CODES.contains(&subfield.code)
                && subfield.text.trim_end_matches('.') == term.trim_end_matches('.')
        });
        found.map(|subfield| subfield.code)
    }
}

/// A heading for the mapping's tag and indicators. 650 stands for whichever tag suits the text,
/// unless the entry's qualifier names a thesaurus that has only topics.
pub(super) fn field(
    tag: &str,
    indicators: [char; 2],
    text: &str,
    qualifier: Option<&str>,
    precedents: &Precedents,
) -> DataField {
    let mut terms = text
        .split("--")
        .map(str::trim)
        .filter(|term| !term.is_empty());
    let first = terms.next().unwrap_or(text);
    let as_mapped = DataField::new(tag, indicators, vec![Subfield::new('a', first)]);
    let mut field = match tag {
        "600" => name_form::person('6', first),
        "610" => name_form::organization('6', first),
        "650" if qualifier.is_some_and(has_only_topics) => as_mapped,
        "650" => precedents
            .lead(first)
            .or_else(|| judged_lead(first, precedents))
            .unwrap_or(as_mapped),
        _ => as_mapped,
    };
    field.indicators[1] = indicators[1];
    let mut previous = "";
    for term in terms {
        let known = precedents.subdivision_code(term);
        let code = known.unwrap_or_else(|| judged_code(term, previous));
        field.subfields.push(Subfield::new(code, term));
        previous = term;
    }
    field
}

/// Says which thesaurus a heading is from, given the qualifier of its entry.
pub(super) fn name_source(field: &mut DataField, qualifier: &str) {
    let qualifier = qualifier.to_lowercase();
    field.indicators[1] = match qualifier.as_str() {
        "lcsh" => '0',
        "lcshac" => '1',
        "mesh" => '2',
        "nal" | "nalt" => '3',
        "oth" | "other" | "kwd" | "namedanimal" => '4',
        "cash" => '5',
        "rvm" => '6',
        _ => '7',
    };
    if field.indicators[1] != '7' {
        return;
    }
    let source = match qualifier.as_str() {
        "tgm" => "lctgm",
        code if SOURCE_CODES.split(' ').any(|known| known == code) => code,
        _ => "local",
    };
    field.subfields.push(Subfield::new('2', source));
}

/// In these, `Wounds, Gunshot` is never a person.
fn has_only_topics(qualifier: &str) -> bool {
    let thesauri = [
        "aat", "lcmpt", "lst", "mesh", "nalt", "nmc", "tgm", "untl-bs",
    ];
    thesauri.contains(&qualifier.to_lowercase().as_str())
}

/// None for a topic.
fn judged_lead(term: &str, precedents: &Precedents) -> Option<DataField> {
    let units = name_form::units_of(term);
    let is_government_body = units.len() > 1 && is_place(units[0]);
    let name = term.split(" (").next().unwrap_or(term);
    // A topic has capitals only on its first word and on names.
    let last_word = name.rsplit_once(' ').map_or("", |(_, word)| word);
    let is_proper_name = last_word.starts_with(char::is_uppercase);
    if is_government_body {
        Some(name_form::organization('6', term))
    } else if is_jurisdiction(term) {
        Some(place(term))
    } else if precedents.persons.contains(&term) || is_person(term) {
        Some(name_form::person('6', term))
    } else if is_proper_name && reads_as_organization(term) && !name.contains(", ") {
        Some(name_form::organization('6', term))
    } else if is_place(term) && (is_proper_name || last_word.is_empty()) {
        Some(place(term))
    } else {
        None
    }
}

fn place(name: &str) -> DataField {
    DataField::new("651", [' ', ' '], vec![Subfield::new('a', name)])
}

/// `Reed, Ann` is one, and `Cooking, Mexican` and `World War, 1939-1945` are not.
fn is_person(term: &str) -> bool {
    if pattern!(r"^\p{Lu}\S+ family$").is_match(term) {
        return true;
    }
    let dated = name_form::split_dates(term);
    let name = dated.map_or(term, |(name, _)| name);
    let Some((surname, forenames)) = name.split_once(", ") else {
        return false;
    };
    let event = pattern!(r"\b(Battles?|Siege|War|Massacre|Revolution|Strike|Riots?|Hurricane)\b");
    let last_of_surname = surname.rsplit(' ').next().unwrap_or(surname);
    if event.is_match(name)
        || !forenames
            .trim_start_matches('ʻ')
            .starts_with(char::is_uppercase)
        || last_of_surname.starts_with(char::is_lowercase)
        || is_place(name)
    {
        return false;
    }
    let adjective = pattern!(
        r"(?x)^(\S*(ican|[a-z]{3}ian|ean|ese|ish|ic|al|ern|ent|ary|ive|ous|ist|ing|ed)|The|Arab|Baroque
        |Black|Byzantine|Cuban|Czech|Dutch|French|German|Greek|Hebrew|Hindu|Indian|Islamic|Israeli
        |Latin|Muslim|Renaissance|Roman|Rural|Soviet|Swiss|Thai|Urban|Welsh)\b"
    );
    let first_forename = forenames.split(' ').next().unwrap_or(forenames);
    let is_adjective =
        adjective.is_match(forenames) && !LOOK_ALIKE_FORENAMES.contains(&first_forename);
    let has_lower_case_word = pattern!(r" \p{Ll}{4}").is_match(forenames);
    dated.is_some()
        || !(is_adjective || has_lower_case_word || forenames.contains('('))
        || pattern!(r"\b\p{Lu}\.").is_match(forenames)
}

fn judged_code(term: &str, previous: &str) -> char {
    let bare = term.trim_end_matches('.');
    let is_form = FORMS.split('|').any(|form| form == bare)
        || bare.starts_with("Personal narratives, ")
        || bare.starts_with("Early works to ")
        || bare.starts_with("Translations into ");
    let is_town = is_jurisdiction(previous)
        && pattern!(r"^(\p{Lu}[\p{Ll}.']+[ -]?)+( \(.*\))?$").is_match(bare)
        && !SHORT_TOPICS.split('|').any(|topic| topic == bare);
    if is_form {
        'v'
    } else if pattern!(r"(^|To |, (ca\. )?)[0-9]{3,4}|^[0-9]+(st|nd|rd|th) century").is_match(term)
    {
        'y'
    } else if is_place(term) || is_place(bare) || is_town {
        'z'
    } else {
        'x'
    }
}
