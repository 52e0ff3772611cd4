//! What is typed in the search box: words, "phrases", -exclusions, prefixes* and field:words.

use catchword_rules::ark;
use catchword_rules::text::fold;

use crate::index::{ARK_FIELD, search_words};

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
    let (mut phrases, mut rest) = (Vec::new(), typed.trim());
    while !rest.is_empty() && phrases.len() < 50 {
        let is_excluded = rest.starts_with('-') && !rest[1..].starts_with([' ', '-']);
        rest = &rest[usize::from(is_excluded)..];
        let named = rest
            .split_once(':')
            .filter(|(_, after)| !after.starts_with(' '))
            .and_then(|(name, after)| Some((field_named(name)?, after)));
        let field = named.map(|(field, after)| {
            rest = after;
            field
        });
        let (text, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        let is_prefix = text.ends_with('*') || (after.starts_with('*') && rest.starts_with('"'));
        rest = after.trim_start();
        // An ARK, alone or in an address, means the record that has it.
        let (text, field) = match ark::find(text).next() {
            Some((_, ark)) => (
                ark.rsplit('/').next().unwrap_or_default().to_owned(),
                field.or(Some(ARK_FIELD.to_owned())),
            ),
            None => (text.to_owned(), field.or(default_field.map(str::to_owned))),
        };
        let words: Vec<String> = search_words(&fold(&text)).take(50).map(str::to_owned).collect();
        if !words.is_empty() {
            phrases.push(Phrase { words, field, is_prefix, is_excluded });
        }
    }
    phrases
}

// Words are letters and digits, and field names are checked, so neither needs escaping below.
impl Phrase {
    fn ends_open(&self, at: usize) -> bool {
        self.is_prefix && at + 1 == self.words.len()
    }

    /// What the index can answer: that the record has each of the words.
    pub fn index_query(&self) -> String {
        let lexeme = |(at, word): (usize, &String)| match &self.field {
            _ if self.ends_open(at) => format!("'{word}':*"),
            Some(field) => format!("'{word}:{field}'"),
            None => format!("'{word}:':*"),
        };
        self.words.iter().enumerate().map(lexeme).collect::<Vec<_>>().join(" & ")
    }

    /// A pattern for the stored words, when the index's answer is not the whole of it.
    pub fn pattern(&self) -> Option<String> {
        (self.words.len() > 1 || (self.is_prefix && self.field.is_some())).then_some(())?;
        let field = self.field.as_deref().unwrap_or("[^ ]+");
        let word = |(at, word): (usize, &String)| {
            format!(" {word}{}:{field}", if self.ends_open(at) { "[^ :]*" } else { "" })
        };
        Some(self.words.iter().enumerate().map(word).chain([" ".to_owned()]).collect())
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
        let queries: Vec<_> =
            phrases.iter().map(|phrase| (phrase.is_excluded, phrase.index_query())).collect();
        let expected = [
            (false, "'cafe:':*"),
            (true, "'old:title' & 'mill:title'"),
            (false, "'rail':*"),
            (false, "'12:':* & '30:':*"),
            (false, "'abc1:ark'"),
        ];
        assert_eq!(queries, expected.map(|(is_excluded, query)| (is_excluded, query.to_owned())));
        assert_eq!(phrases[1].pattern().unwrap(), " old:title mill:title ");
    }
}
