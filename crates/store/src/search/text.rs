//! What is typed in the search box: words, "phrases", -exclusions, prefixes* and field:words.

use catchword_rules::ark;
use catchword_rules::text::fold;

use crate::model::derived::{ARK_FIELD, search_words};

/// Phrases in a search, and words in a phrase. Any more are passed over.
const MOST: usize = 50;

/// Words that must stand together in one value.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Phrase {
    words: Vec<String>,
    field: Option<String>,
    is_prefix: bool,
    pub is_excluded: bool,
}

/// `field_named` says which field, if any, a word before a colon names.
pub(super) fn parse(
    typed: &str,
    default_field: Option<&str>,
    field_named: impl Fn(&str) -> Option<String>,
) -> Vec<Phrase> {
    let typed = typed.replace(['“', '”'], "\"");
    let mut rest = typed.trim();
    let mut phrases = Vec::new();
    while !rest.is_empty() && phrases.len() < MOST {
        let is_excluded = take_minus(&mut rest);
        let named_field = take_field(&mut rest, &field_named);
        let (text, is_prefix) = take_text(&mut rest);

        // An ARK, alone or in an address, means the record that has it.
        let ark = ark::find(text).next().map(|(_, ark)| ark);
        let (text, usual_field) = match &ark {
            Some(ark) => (ark.rsplit('/').next().unwrap_or_default(), Some(ARK_FIELD)),
            None => (text, default_field),
        };
        let field = named_field.or(usual_field.map(str::to_owned));
        let words: Vec<String> = search_words(&fold(text))
            .take(MOST)
            .map(str::to_owned)
            .collect();
        if !words.is_empty() {
            phrases.push(Phrase {
                words,
                field,
                is_prefix,
                is_excluded,
            });
        }
    }
    phrases
}

/// A dash that stands alone, or is doubled, excludes nothing.
fn take_minus(rest: &mut &str) -> bool {
    match rest.strip_prefix('-') {
        Some(after) if !after.starts_with([' ', '-']) => {
            *rest = after;
            true
        }
        _ => false,
    }
}

fn take_field(rest: &mut &str, field_named: impl Fn(&str) -> Option<String>) -> Option<String> {
    let (name, after) = rest.split_once(':')?;
    if after.starts_with(' ') {
        return None;
    }
    let field = field_named(name)?;
    *rest = after;
    Some(field)
}

/// A word or a quoted phrase, and whether a star makes its end open.
fn take_text<'a>(rest: &mut &'a str) -> (&'a str, bool) {
    let quoted = rest.strip_prefix('"');
    let (text, after) = match quoted {
        Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
        None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
    };
    let is_prefix = text.ends_with('*') || (quoted.is_some() && after.starts_with('*'));
    *rest = after.trim_start();
    (text, is_prefix)
}

// Words are letters and digits, and field names are checked, so neither needs escaping below.
impl Phrase {
    fn ends_open(&self, at: usize) -> bool {
        self.is_prefix && at + 1 == self.words.len()
    }

    /// What the index can answer: that the record has each of the words.
    pub(super) fn index_query(&self) -> String {
        let lexemes = self
            .words
            .iter()
            .enumerate()
            .map(|(at, word)| match &self.field {
                _ if self.ends_open(at) => format!("'{word}':*"),
                Some(field) => format!("'{word}:{field}'"),
                None => format!("'{word}:':*"),
            });
        lexemes.collect::<Vec<_>>().join(" & ")
    }

    /// A pattern for the stored words, when the index's answer is not the whole of it.
    pub(super) fn pattern(&self) -> Option<String> {
        let is_prefix_in_field = self.is_prefix && self.field.is_some();
        if self.words.len() == 1 && !is_prefix_in_field {
            return None;
        }
        let field = self.field.as_deref().unwrap_or("[^ ]+");
        let mut pattern = String::from(" ");
        for (at, word) in self.words.iter().enumerate() {
            let ending = if self.ends_open(at) { "[^ :]*" } else { "" };
            pattern.extend([word, ending, ":", field, " "]);
        }
        Some(pattern)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_box_is_understood() {
        let field = |name: &str| (name == "title").then(|| name.to_owned());
        let phrases = parse(
            "Café -title:\"old mill\" rail* 12:30 https://x.org/ark:/67531/abc1/",
            None,
            field,
        );
        let queries: Vec<_> = phrases
            .iter()
            .map(|phrase| (phrase.is_excluded, phrase.index_query()))
            .collect();
        let expected = [
            (false, "'cafe:':*"),
            (true, "'old:title' & 'mill:title'"),
            (false, "'rail':*"),
            (false, "'12:':* & '30:':*"),
            (false, "'abc1:ark'"),
        ];
        assert_eq!(
            queries,
            expected.map(|(is_excluded, query)| (is_excluded, query.to_owned()))
        );
        assert_eq!(phrases[1].pattern().unwrap(), " old:title mill:title ");
    }
}
