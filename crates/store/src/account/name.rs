//! What an account may be called.

use sha2::{Digest, Sha256};

const LONGEST: usize = 64;
/// How many hexadecimal digits set a made-up name apart.
const MARK_DIGITS: usize = 8;

fn is_allowed(letter: char) -> bool {
    letter.is_alphanumeric() || "._-@'+".contains(letter)
}

pub(super) fn is_valid(name: &str) -> bool {
    name.chars().all(is_allowed) && (1..=LONGEST).contains(&name.chars().count())
}

/// Names are compared in lower case, where the Kelvin sign, for one, would pass for a K.
pub(super) fn has_disguised_letter(name: &str) -> bool {
    name.chars()
        .filter(|letter| !letter.is_ascii())
        .flat_map(char::to_lowercase)
        .any(|letter| letter.is_ascii())
}

/// A valid name that resembles `wanted`, and is marked so that only `owner` is given it.
pub(super) fn made_up(wanted: &str, owner: &str) -> String {
    let stem: String = wanted
        .chars()
        .map(|letter| if is_allowed(letter) { letter } else { '_' })
        .take(LONGEST - MARK_DIGITS - 1)
        .collect();
    let mark = hex::encode(Sha256::digest(owner));
    format!("{stem}-{}", &mark[..MARK_DIGITS])
}
