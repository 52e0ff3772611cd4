//! MARC's subfield marks, which come along when a heading is pasted from a catalog.

use regex::{Captures, Regex};

use crate::{Meaning, Value};

/// MARC's own delimiter, and the signs that stand for it in print. `ǂ` is a letter too, and `$`
/// and `|` have other uses, so a sign counts only beside a space or before a capital or digit.
fn subfield_mark() -> &'static Regex {
    pattern!(
        r"(?x)
          \ *\x1F([a-z0-9])\ *
        | (?:^|\ +) (?: (?:\$\$?|\|)([a-z])\ + | ‡([a-z0-9])\ * | ǂ([a-z0-9])\ + )
        | \ *(?:\$\$?|[|ǂ‡])([a-z])(?<opening>[\p{Lu}0-9])"
    )
}

pub(super) fn has_marc_marks(text: &str) -> bool {
    // An address or a formula has such signs for reasons of its own.
    let is_formula = text.matches('$').count() == 2 * text.matches("$ ").count().max(1)
        && !pattern!(r"\$[vxyz][A-Z0-9]").is_match(text);
    text.contains(['\x1D', '\x1E', '\x1F'])
        || (subfield_mark().is_match(text) && !text.contains("://") && !is_formula)
}

/// Subdivisions of a heading are set off by ` -- `, and other subfields by a space. `value` is
/// where the text stands.
pub(super) fn without_marc_marks(text: &str, value: &Value) -> String {
    if !has_marc_marks(text) {
        return text.to_owned();
    }
    subfield_mark()
        .replace_all(text, |mark: &Captures| in_place_of(mark, value))
        .into_owned()
}

fn in_place_of(mark: &Captures, value: &Value) -> String {
    // Each form of the mark has a group of its own for the subfield's code.
    let code = mark
        .iter()
        .skip(1)
        .flatten()
        .next()
        .map_or("", |code| code.as_str());
    let is_subdivision =
        matches!(code, "x" | "y" | "z") || (code == "v" && value.is(Meaning::Subject));
    let joiner = if is_subdivision && mark.get_match().start() > 0 {
        " -- "
    } else {
        " "
    };
    let opening = mark.name("opening").map_or("", |opening| opening.as_str());
    format!("{joiner}{opening}")
}
