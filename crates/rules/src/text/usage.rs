//! How a site's own records write places and words.

use foldhash::HashMap;

/// What a site's records hold of the places and words in some faulty values.
///
/// It makes a fix better. It never decides whether a value is at fault, because stored findings
/// would then go stale whenever another record changed.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    places: Vec<String>,
    /// By the word in lower case: each way of writing it, and how often.
    spellings: HashMap<String, Vec<(String, u64)>>,
}

impl Usage {
    /// Takes a place as a record has it, which need not be well formed.
    pub fn add_place(&mut self, place: &str) {
        if !self.places.iter().any(|known| known == place) {
            self.places.push(place.to_owned());
        }
    }

    /// Counts a word that stands so among words in lower case.
    pub fn add_word(&mut self, word: &str, count: u64) {
        let forms = self.spellings.entry(word.to_lowercase()).or_default();
        match forms.iter_mut().find(|(form, _)| form == word) {
            Some((_, total)) => *total += count,
            None => forms.push((word.to_owned(), count)),
        }
    }

    /// The site's places that end with a town or county that a faulty place names.
    pub fn places(&self) -> &[String] {
        &self.places
    }

    /// How the site most often writes a word, given in lower case.
    pub fn spelling(&self, lower: &str) -> Option<&str> {
        let forms = self.spellings.get(lower)?;
        let (form, _) = forms.iter().max_by_key(|(form, count)| (count, form))?;
        Some(form)
    }
}
