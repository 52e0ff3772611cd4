//! What people and programs put where they have nothing to say.

const NO_ANSWERS: [&str; 12] = [
    "na",
    "n/a",
    "n.a.",
    "nan",
    "nd",
    "n.d.",
    "nil",
    "non",
    "none",
    "not applicable",
    "null",
    "tbd",
];

/// Such as `NA`, in any letter case. It may match a code all the same, and is then not to be taken
/// for it unasked.
pub(crate) fn is_no_answer(text: &str) -> bool {
    NO_ANSWERS
        .iter()
        .any(|no_answer| no_answer.eq_ignore_ascii_case(text.trim()))
}
