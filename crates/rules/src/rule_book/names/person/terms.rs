//! The words that stand beside a name: titles, suffixes, particles, degrees, jobs and dates.

use super::initials::is_initials;
use crate::rule_book::names::given_names::is_given_name;

/// Letter case matters here, since "M.S." and "D.R." are no titles.
#[rustfmt::skip]
pub(crate) fn is_title(word: &str) -> bool {
    matches!(
        word.trim_end_matches('.'),
        "Mr" | "Mrs" | "Ms" | "Miss" | "Mme" | "Mlle" | "Madame" | "Sra" | "Srta" | "Sir" | "Dame"
            | "Dr" | "Doctor" | "Prof" | "Professor" | "Rev" | "Reverend" | "Fr" | "Father" | "Msgr"
            | "Sister" | "Brother" | "Rabbi" | "Pastor" | "Bishop" | "Hon" | "Honorable" | "Judge"
            | "Gov" | "Governor" | "Sen" | "Senator" | "Rep" | "Representative" | "Congressman"
            | "Congresswoman" | "Pres" | "President" | "Mayor" | "Sheriff" | "Gen" | "General"
            | "Brig" | "Col" | "Colonel" | "Maj" | "Major" | "Capt" | "Cpt" | "Captain" | "Lt"
            | "Lieut" | "Lieutenant" | "Sgt" | "Sergeant" | "Cpl" | "Corporal" | "Pvt" | "Pfc"
            | "Private" | "Adm" | "Admiral" | "Cmdr" | "Cdr" | "Commander" | "Commodore"
    )
}

/// The titles under which a woman may go by her husband's name, or by her initials.
pub(super) fn is_womans_title(word: &str) -> bool {
    let bare = word.trim_end_matches('.');
    matches!(bare, "Mrs" | "Miss" | "Mme" | "Madame" | "Sra")
}

/// What an authorized form keeps after the given names: "Bulstrode, Richard, Sir".
pub(super) fn is_knighthood(word: &str) -> bool {
    matches!(word, "Sir" | "Dame")
}

/// With its period, if it takes one.
pub(super) fn suffix(word: &str) -> Option<&'static str> {
    match word.trim_end_matches('.') {
        "Jr" | "jr" | "JR" | "Jnr" => Some("Jr."),
        "Sr" | "sr" => Some("Sr."),
        "II" => Some("II"),
        "III" => Some("III"),
        "IV" => Some("IV"),
        _ => None,
    }
}

/// In lower case only, for "Van" and "Della" are given names too.
#[rustfmt::skip]
pub(super) fn is_particle(word: &str) -> bool {
    matches!(
        word,
        "da" | "das" | "de" | "degli" | "dei" | "del" | "della" | "den" | "der" | "des" | "di"
            | "do" | "dos" | "du" | "la" | "las" | "le" | "los" | "ten" | "ter" | "van" | "vom"
            | "von" | "zu" | "zur"
    )
}

/// Whether a surname starts with this word, when it is not the last of a name in direct order.
#[rustfmt::skip]
pub(super) fn opens_a_surname(word: &str) -> bool {
    is_particle(word)
        || matches!(
            word,
            "Da" | "De" | "Del" | "Di" | "Dos" | "Du" | "La" | "Le" | "Los" | "San" | "St." | "Van"
                | "Vander" | "Von"
        )
}

/// A title, initials or a known given name.
pub(crate) fn opens_a_name(word: &str) -> bool {
    is_title(word) || word.ends_with('.') && is_initials(word) || is_given_name(word)
}

/// A given name that old documents shorten, in full.
pub(super) fn written_out(word: &str) -> Option<&'static str> {
    match word.trim_end_matches('.') {
        "Chas" if word.ends_with('.') => Some("Charles"),
        "Geo" if word.ends_with('.') => Some("George"),
        "Jas" if word.ends_with('.') => Some("James"),
        "Jno" => Some("John"),
        "Thos" => Some("Thomas"),
        "Wm" => Some("William"),
        "Alexr" => Some("Alexander"),
        "Benj" => Some("Benjamin"),
        "Danl" => Some("Daniel"),
        "Edw" | "Edwd" => Some("Edward"),
        "Eliz" => Some("Elizabeth"),
        "Fredk" => Some("Frederick"),
        "Jos" if word.ends_with('.') => Some("Joseph"),
        "Margt" => Some("Margaret"),
        "Richd" => Some("Richard"),
        "Robt" => Some("Robert"),
        "Saml" => Some("Samuel"),
        _ => None,
    }
}

#[rustfmt::skip]
const DEGREES: &[&str] = &[
    "AB", "AIA", "AM", "BA", "BD", "BFA", "BS", "BSc", "CE", "CPA", "DD", "DDS", "DMA", "DMD", "DO",
    "DPhil", "DSc", "DVM", "EdD", "Esq", "Esquire", "FAIA", "FRS", "JD", "LLB", "LLD", "LLM", "MA",
    "MBA", "MBBS", "MD", "MDiv", "MEd", "MFA", "MLIS", "MLS", "MPH", "MRCPsych", "MS", "MSc", "MSW",
    "PE", "PG", "PhD", "PHD", "Phd", "PharmD", "PsyD", "RN", "ScD", "ThD",
];

/// A degree or a professional qualification, with or without periods and spaces.
pub(super) fn is_degree(text: &str) -> bool {
    DEGREES.contains(&text.replace(['.', ' '], "").as_str())
}

/// "LCSW" or "B.Arch.", which after a whole name can only be qualifications.
pub(super) fn has_shape_of_degree(text: &str) -> bool {
    pattern!(r"^(?:[A-Z]{0,4}[A-HJ-UWYZ][A-Z]{2,3}|[BMD]\. ?[A-Z][a-z]{1,4}\.)$").is_match(text)
}

#[rustfmt::skip]
const JOBS: &[&str] = &[
    "architect", "artist", "attorney", "auditor", "author", "cartographer", "chair", "chairman",
    "clerk", "commissioner", "comp", "compiler", "composer", "consultant", "creator", "director",
    "donor", "ed", "editor", "eds", "engineer", "engraver", "geologist", "illustrator",
    "interviewee", "interviewer", "librarian", "manager", "photographer", "president", "printer",
    "professor", "publisher", "reporter", "secretary", "superintendent", "surveyor", "translator",
    "treasurer", "writer",
];

/// "editor", "State Auditor" or "Director of Public Works".
pub(super) fn is_job(text: &str) -> bool {
    let head = text.split(" of ").next().unwrap_or(text);
    let last = head.rsplit(' ').next().unwrap_or(head);
    is_job_word(last.trim_end_matches('.'))
}

/// With a capital, "Ed" is a given name.
pub(crate) fn is_job_word(word: &str) -> bool {
    word != "Ed" && JOBS.iter().any(|job| job.eq_ignore_ascii_case(word))
}

/// "1849-1927", "1924-", "d. 1400" or "18th cent".
pub(super) fn is_dates(text: &str) -> bool {
    let dates = pattern!(
        r"^(?:(?:b|d|fl|ca)\. ?|born |died |active |approximately |-)*[0-9]{2,4}(?:$|[-–?. t])"
    );
    // With a colon they are a meeting's year and place.
    dates.is_match(text) && !text.contains(':')
}

/// Words of names that have no surname, or that put it first: "Sitting Bull", "Mao Zedong".
#[rustfmt::skip]
const UNINVERTED_OPENINGS: &[&str] = &[
    "Abu", "Aunt", "Baby", "Baron", "Big", "Black", "Buffalo", "Calamity", "Chief", "Count",
    "Cousin", "Crazy", "El", "Emperor", "Empress", "Grandma", "Grandpa", "Granny", "Iron", "King",
    "Lady", "Little", "Lone", "Lord", "Mother", "Old", "Pope", "Prince", "Princess", "Queen", "Red",
    "Running", "Saint", "Sitting", "Spotted", "St.", "Standing", "Swami", "Two", "Uncle", "White",
    "Wild", "Yellow", "Young",
    "Ban", "Chen", "Chiang", "Choi", "Deng", "Ho", "Hu", "Huang", "Li", "Lin", "Liu", "Lu", "Mao",
    "Ngo", "Nguyen", "Park", "Pham", "Sun", "Tran", "Wang", "Wu", "Xi", "Xu", "Yang", "Zhang",
    "Zhao", "Zhou",
];

/// Whether the last of these words, in direct order, may well not be a surname.
pub(super) fn hides_its_surname(words: &[&str]) -> bool {
    let has_odd_opening = words
        .first()
        .is_some_and(|first| UNINVERTED_OPENINGS.contains(first));
    has_odd_opening || words.iter().any(|word| is_of_another_custom(word))
}

/// "ibn", "of" and "the", and the marks of romanized Arabic, Persian and Japanese.
fn is_of_another_custom(word: &str) -> bool {
    let is_link = word.starts_with(char::is_lowercase)
        && !is_particle(word)
        && word != "y"
        && !word.starts_with("d'");
    let is_korean = word
        .split_once('-')
        .is_some_and(|(_, rest)| rest.starts_with(char::is_lowercase));
    is_link || is_korean || word.contains(['ā', 'ī', 'ū', 'ō', 'ḥ', 'ṣ', 'ṭ', 'ʻ'])
}
