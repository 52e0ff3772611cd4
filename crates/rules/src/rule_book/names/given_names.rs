//! Common given names. They tell "Anna Reed" from "Night Rider", which has the same shape.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::text::fold;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Woman,
    AlsoSurname,
    Other,
}

/// The file has a heading for each group, in this order.
const GROUPS: [Group; 3] = [Group::Woman, Group::AlsoSurname, Group::Other];

static NAMES: LazyLock<HashMap<&str, Group>> = LazyLock::new(|| {
    let sections = include_str!("given_names.txt").split("# ").skip(1);
    let mut names = HashMap::default();
    for (section, group) in sections.zip(GROUPS) {
        for line in section.lines().skip(1) {
            names.extend(line.split(' ').map(|name| (name, group)));
        }
    }
    names
});

/// "Jean-Paul" goes by "Jean".
fn group_of(word: &str) -> Option<Group> {
    let first = word.split(['-', '.']).next().unwrap_or(word);
    NAMES.get(fold(first).as_str()).copied()
}

pub(super) fn is_given_name(word: &str) -> bool {
    group_of(word).is_some()
}

/// True of "Fred", but not of "Thomas", which may be a surname.
pub(super) fn is_only_given_name(word: &str) -> bool {
    group_of(word).is_some_and(|group| group != Group::AlsoSurname)
}

pub(super) fn is_womans_name(word: &str) -> bool {
    group_of(word) == Some(Group::Woman)
}

/// "Fred", "Mary Ann" or "Billy Bob", but not "Sam Ervin", whose last word may be a surname.
pub(super) fn are_only_given_names(words: &[&str]) -> bool {
    match words {
        [] => false,
        [only] => is_only_given_name(only),
        [before @ .., last] => {
            let are_womans = words.iter().all(|word| is_womans_name(word));
            let is_pet_form = matches!(*last, "Bob" | "Joe" | "Lou" | "Tom");
            are_womans || is_pet_form && before.iter().all(|word| is_given_name(word))
        }
    }
}
