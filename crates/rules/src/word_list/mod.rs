//! English words, proper names and acronyms. The top `NOTICE` has their sources.
//!
//! `common.txt` has a word a line, in lower case and in order, so it is searched as it stands.
//! Marks may follow a space: `f` frequent, `c` countable noun, `a` only an adjective, and `r` rare
//! but also a name. `names.txt` has names and acronyms as they are written.

use std::cmp::Ordering;
use std::sync::LazyLock;

use foldhash::HashMap;

const COMMON: &str = include_str!("common.txt");

/// By the name in lower case.
static NAMES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let names = include_str!("names.txt").lines();
    names
        .map(|name| (name.to_ascii_lowercase(), name))
        .collect()
});

/// What the list knows of a word that is written in lower case.
#[derive(Clone, Copy)]
pub(crate) struct CommonWord {
    marks: &'static str,
}

impl CommonWord {
    /// Among the ten thousand or so that are most used.
    pub(crate) fn is_frequent(self) -> bool {
        self.marks.contains('f')
    }

    /// A singular noun that is hardly ever used as "music" or "scenery" are.
    pub(crate) fn is_countable(self) -> bool {
        self.marks.contains('c')
    }

    pub(crate) fn is_only_an_adjective(self) -> bool {
        self.marks.contains('a')
    }

    /// More likely a name, as "warren" is.
    pub(crate) fn is_rare(self) -> bool {
        self.marks.contains('r')
    }
}

/// Looks up a word in lower case.
pub(crate) fn common(lower: &str) -> Option<CommonWord> {
    let bytes = COMMON.as_bytes();
    // Both bounds are always at the start of a line.
    let mut low = 0;
    let mut high = bytes.len();
    while low < high {
        let mut start = low.midpoint(high);
        while start > low && bytes[start - 1] != b'\n' {
            start -= 1;
        }
        let end = start + bytes[start..].iter().position(|&byte| byte == b'\n')?;
        let line = &bytes[start..end];
        let length = line.iter().take_while(|&&byte| byte > b' ').count();
        match line[..length].cmp(lower.as_bytes()) {
            Ordering::Less => low = end + 1,
            Ordering::Greater => high = start,
            Ordering::Equal => {
                let marks = &COMMON[start + length..end];
                return Some(CommonWord { marks });
            }
        }
    }
    None
}

/// How a name or acronym is written, given it in lower case: `Texas`, `McLean`, `NASA`.
pub(crate) fn name(lower: &str) -> Option<&'static str> {
    NAMES.get(lower).copied()
}

/// As [`name`], without acronyms.
pub(crate) fn proper_noun(lower: &str) -> Option<&'static str> {
    name(lower).filter(|name| name.contains(char::is_lowercase))
}

/// As [`proper_noun`], for a word that is never written in lower case. Short ones are too often
/// abbreviations or foreign words.
pub(crate) fn only_a_name(lower: &str) -> Option<&'static str> {
    proper_noun(lower).filter(|name| name.len() > 3 && common(lower).is_none())
}

/// True for "windmills", but not for "turkey" or "nimitz".
pub(crate) fn is_only_common(lower: &str) -> bool {
    proper_noun(lower).is_none() && common(lower).is_some()
}

/// Whether the list has a word in lower case at all.
pub(crate) fn has(lower: &str) -> bool {
    name(lower).is_some() || common(lower).is_some()
}

/// The most used words, in order.
pub(crate) fn frequent_words() -> impl Iterator<Item = &'static str> {
    COMMON.lines().filter_map(|line| {
        let (word, marks) = line.split_once(' ')?;
        CommonWord { marks }.is_frequent().then_some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_in_order_and_its_words_are_found() {
        let lines = COMMON.lines();
        let words: Vec<&str> = lines.filter_map(|line| line.split(' ').next()).collect();
        assert!(words.is_sorted());
        for word in words.iter().step_by(37).chain(words.last()) {
            assert!(common(word).is_some(), "{word}");
            assert!(common(&format!("{word}qq")).is_none(), "{word}");
        }
        assert!(common("").is_none());
    }

    #[test]
    fn words_names_and_acronyms_are_told_apart() {
        assert!(is_only_common("windmills"));
        assert!(!is_only_common("turkey"));
        assert_eq!(proper_noun("nimitz"), Some("Nimitz"));
        assert_eq!(proper_noun("nasa"), None);
        assert_eq!(name("nasa"), Some("NASA"));
    }
}
