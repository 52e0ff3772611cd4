//! Finding the term that another system means, though it writes none of the term's names.
//!
//! These readings are code and not `former_labels`, because a site's terms are its own to edit:
//! a release adds terms, but never changes one.

use super::rights_address::{license_at, license_named, rights_address};
use super::{Term, Vocabulary};

/// Other words for UNT's resource types, in the singular. Each row also has the DCMI type.
#[rustfmt::skip]
const TYPE_WORDS: &[(&str, &str, &[&str])] = &[
    ("image", "Image", &["picture", "graphic"]),
    ("image_photo", "StillImage", &[
        "photo", "photograph", "photographic print", "black-and-white photograph",
        "black and white photograph", "color photograph", "aerial photograph", "negative",
        "daguerreotype", "tintype", "stereograph",
    ]),
    ("image_postcard", "StillImage", &["postcard", "post card", "picture postcard"]),
    ("image_poster", "StillImage", &["poster"]),
    ("image_map", "StillImage", &["map", "cartographic material", "cartographic image"]),
    ("image_artwork", "StillImage", &[
        "artwork", "painting", "drawing", "engraving", "etching", "lithograph", "watercolor",
    ]),
    ("image_drawing", "StillImage", &["architectural drawing", "blueprint"]),
    ("image_score", "Text", &["score", "musical score", "sheet music", "notated music"]),
    ("text", "Text", &["document", "manuscript", "manuscript language material", "language material"]),
    ("text_letter", "Text", &["letter", "correspondence"]),
    ("text_book", "Text", &["book", "monograph"]),
    ("text_chapter", "Text", &["book chapter", "chapter", "book part", "bookpart"]),
    ("text_article", "Text", &["article", "journal article"]),
    ("text_clipping", "Text", &["clipping", "newspaper clipping"]),
    ("text_journal", "Text", &["magazine", "newsletter", "periodical"]),
    ("text_newspaper", "Text", &["newspaper"]),
    ("text_pamphlet", "Text", &["pamphlet", "brochure", "leaflet", "booklet"]),
    ("text_paper", "Text", &["working paper", "conference paper", "preprint", "white paper", "workingpaper"]),
    ("text_report", "Text", &["report", "technical report", "annual report"]),
    ("text_etd", "Text", &[
        "thesis", "theses", "dissertation", "doctoral thesis", "master's thesis", "masters thesis",
        "doctoralthesis", "masterthesis", "bachelorthesis", "dissertation or thesis",
    ]),
    ("text_yearbook", "Text", &["yearbook"]),
    ("sound", "Sound", &["audio", "audio recording", "sound recording"]),
    ("video", "MovingImage", &["video", "film", "movie", "motion picture", "video recording", "videorecording"]),
    ("physical-object", "PhysicalObject", &["artifact", "artefact", "realia", "three-dimensional object"]),
    ("dataset", "Dataset", &["data set", "dataset"]),
    ("website", "InteractiveResource", &["web site", "web page"]),
];

/// UNT's formats, with the DCMI types, file name endings and media types that each takes in.
#[rustfmt::skip]
const FORMAT_WORDS: &[(&str, &[&str])] = &[
    ("image", &["stillimage", "still image", "jpg", "jpeg", "jp2", "tif", "tiff", "png", "gif"]),
    ("audio", &["sound", "mp3", "wav", "flac"]),
    ("video", &["movingimage", "moving image", "mp4", "mov", "mpeg"]),
    ("text", &["pdf", "doc", "docx", "txt", "application/pdf", "application/msword"]),
];

/// The labels of UNT's 2005 guidelines, each with its vocabulary and today's code.
#[rustfmt::skip]
const LABELS_OF_2005: &[(&str, &str, &str)] = &[
    ("agent-type", "Individual", "per"),
    ("agent-qualifiers", "Recipient", "rcp"),
    ("agent-qualifiers", "Adaptor", "adp"),
    ("title-qualifiers", "Official Title", "officialtitle"),
    ("subject-qualifiers", "NMC Chenhalls", "NMC"),
    ("subject-qualifiers", "Art and Architecture Thesaurus (Getty)", "AAT"),
    ("subject-qualifiers", "Thesaurus for Graphic Materials (LC)", "TGM"),
    ("identifier-qualifiers", "OCLC No.", "OCLC"),
    ("identifier-qualifiers", "Report No.", "REP-NO"),
    ("identifier-qualifiers", "Government Document No.", "GOVNO"),
    ("identifier-qualifiers", "Accession or Local Control No.", "LOCAL-CONT-NO"),
    ("identifier-qualifiers", "UNT Catalog No.", "UNTCAT"),
    ("identifier-qualifiers", "RISM No.", "RISM"),
    ("resource-types", "Image-Other Still Image", "image"),
    ("resource-types", "Image-Moving Images", "video"),
    ("resource-types", "Text-Other", "text"),
];

const DCMI_TYPES: &str = "purl.org/dc/dcmitype/";

impl Vocabulary {
    /// As [`Self::resolve_answer`], and also by what other systems write for a shipped vocabulary's
    /// terms: media types, DCMI types, plurals, language tags, and the addresses of rights.
    pub fn recognize(&self, text: &str) -> Option<&Term> {
        if let Some(term) = self.resolve_answer(text) {
            return Some(term);
        }
        let text = text.trim();
        if let Some(term) = self.of_2005(text) {
            return Some(term);
        }
        // Catalogers end a term with a full stop. With a short word, it marks an abbreviation.
        if let Some(word) = text
            .strip_suffix('.')
            .filter(|word| word.len() > 4 && !word.ends_with('.'))
        {
            return self.recognize(word);
        }
        match self.about.name.as_str() {
            "languages" => self.language(text),
            "resource-types" => self.resource_type(text),
            "dcmi-types" => self.dcmi_type(text),
            "formats" => self.format(text),
            "rights-licenses" => self.license(text),
            // A license's name tells its address only together with its version.
            "standard-rights" if text.contains(" 4.0") => {
                let code = license_named(text)?;
                self.get(&format!("https://creativecommons.org/licenses/{code}/4.0/"))
            }
            "agent-qualifiers" => self.resolve_answer(text.trim_end_matches(['.', ','])),
            "rights-statements" if !text.contains(".org/") => self.with_same_letters(text),
            _ => self.resolve(&rights_address(text)?),
        }
    }

    fn of_2005(&self, label: &str) -> Option<&Term> {
        let (_, _, code) = LABELS_OF_2005.iter().find(|(vocabulary, former, _)| {
            *vocabulary == self.about.name && former.eq_ignore_ascii_case(label)
        })?;
        self.get(code)
    }

    /// For "In copyright—educational use permitted". It tries each term, so is for short lists.
    pub(crate) fn with_same_letters(&self, text: &str) -> Option<&Term> {
        self.offered()
            .find(|term| letters_of(&term.label).eq(letters_of(text)))
    }

    /// `pt-BR`, `English (eng)`, `eng - English`, or an address at the Library of Congress.
    fn language(&self, text: &str) -> Option<&Term> {
        let tag = pattern!(
            r"^([a-z]{2,3})(?:-[A-Z][a-z]{3}|(?:-[A-Z][a-z]{3})?[_-](?:[A-Z]{2}|us|gb))$|/(?:iso639-[12]|languages)/([a-z]{2,3})$"
        );
        if let Some(found) = tag.captures(text) {
            return self.resolve(found.get(1).or(found.get(2))?.as_str());
        }
        let pair = pattern!(r"^(.+?)(?: - | \()([^()]+)\)?$").captures(text)?;
        let first = self.resolve(&pair[1])?;
        (self.resolve(&pair[2]) == Some(first)).then_some(first)
    }

    fn resource_type(&self, text: &str) -> Option<&Term> {
        // In 2005 a type stood after its broad kind, as in "Image - Photograph".
        let word = type_word(&pattern!(r"^(?:Image|Text) ?- ?").replace(text, ""));
        if let Some((code, _)) = type_named(&word) {
            return self.get(code);
        }
        self.resolve_answer(&word)
            .or_else(|| self.resolve_answer(word.strip_suffix('s')?))
    }

    /// Only other words for a whole DCMI type. "Letter" says more than Text, so it is no term here.
    fn dcmi_type(&self, text: &str) -> Option<&Term> {
        let word = type_word(text);
        let synonym = match word.as_str() {
            "audio" | "sound recording-musical" | "sound recording-nonmusical" => "Sound",
            "software, multimedia" => "Software",
            "mixed material" => "Collection",
            "three-dimensional object" => "PhysicalObject",
            other => other.strip_suffix('s').unwrap_or(other),
        };
        self.resolve_answer(synonym)
    }

    fn format(&self, text: &str) -> Option<&Term> {
        let word = type_word(text.trim_start_matches('.'));
        let listed = FORMAT_WORDS
            .iter()
            .find(|(_, words)| words.contains(&word.as_str()));
        if let Some((code, _)) = listed {
            return self.get(code);
        }
        let media_type = pattern!(r"^(image|audio|video|text)/[a-z0-9.+-]+$").captures(&word)?;
        self.get(&media_type[1])
    }

    /// Only the current version of a license. For an older one, the code would say too little.
    fn license(&self, text: &str) -> Option<&Term> {
        match rights_address(text) {
            Some(address) if address.ends_with("/4.0/") => self.get(license_at(&address)?),
            Some(_) => None,
            None => self.get(&license_named(text)?),
        }
    }
}

fn letters_of(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .filter(|sign| sign.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

/// In lower case, without an address before it or a qualifier after it, as in "letters
/// (correspondence)".
fn type_word(text: &str) -> String {
    let text = text.rsplit(DCMI_TYPES).next().unwrap_or(text);
    let text = text.trim_start_matches("info:eu-repo/semantics/");
    let text = text.split(" (").next().unwrap_or(text);
    text.trim_end_matches('.').to_lowercase()
}

/// UNT's code and the DCMI type.
fn type_named(word: &str) -> Option<(&'static str, &'static str)> {
    let singular = word.strip_suffix('s').unwrap_or(word);
    let (code, dcmi_type, _) = TYPE_WORDS
        .iter()
        .find(|(_, _, words)| words.contains(&word) || words.contains(&singular))?;
    Some((code, dcmi_type))
}

/// The DCMI type of a genre, such as Text for "Letters".
pub(crate) fn dcmi_type_of(genre: &str) -> Option<&'static str> {
    let (_, dcmi_type) = type_named(&type_word(genre))?;
    Some(dcmi_type)
}

/// The format of one of UNT's resource types. `image_map` goes by what is before its underscore.
pub(crate) fn format_of(resource_type: &str) -> Option<&'static str> {
    match resource_type.split('_').next()? {
        "text" => Some("text"),
        "image" | "physical-object" => Some("image"),
        "sound" => Some("audio"),
        "video" => Some("video"),
        "website" => Some("website"),
        _ => None,
    }
}
