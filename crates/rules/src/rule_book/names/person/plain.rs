//! Telling at a glance that a name needs no parsing, as nearly all do not.

use super::terms::{is_title, suffix, written_out};

/// "Reed, Ann", "Reed, Ann B." or "Reed, A. B., 1901-1980". `false` says nothing.
pub(crate) fn is_plainly_right(name: &str) -> bool {
    let mut words = name.as_bytes().split(|&byte| byte == b' ');
    let Some([first, rest @ .., b',']) = words.next() else {
        return false;
    };
    if !first.is_ascii_uppercase() || !rest.iter().all(is_in_letter) {
        return false;
    }
    let mut start = rest.len() + 3;
    for word in words {
        if let Some(last) = word.strip_suffix(b",") {
            let after = &name.as_bytes()[start + word.len()..];
            return is_plain_given(&name[start..start + last.len()]) && is_plain_dates(after);
        }
        if !is_plain_given(&name[start..start + word.len()]) {
            return false;
        }
        start += word.len() + 1;
    }
    start > name.len() && !name.ends_with(',')
}

fn is_plain_given(word: &str) -> bool {
    match word.as_bytes() {
        [initial, b'.'] => initial.is_ascii_uppercase(),
        [first, rest @ ..] => {
            first.is_ascii_uppercase()
                && !rest.is_empty()
                && rest.iter().all(is_in_letter)
                && !rest.iter().any(u8::is_ascii_uppercase)
                && !is_special(word)
        }
        [] => false,
    }
}

/// A byte of an ASCII letter, or of a Latin one with an accent in UTF-8.
fn is_in_letter(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, 0x80..=0xBF | 0xC3..=0xC5)
}

fn is_special(word: &str) -> bool {
    is_title(word)
        || suffix(word).is_some()
        || written_out(word).is_some()
        || matches!(word, "Esq" | "Esquire" | "Phd" | "Von")
}

fn is_plain_dates(text: &[u8]) -> bool {
    let [b' ', years @ ..] = text else {
        return false;
    };
    years.len() > 4
        && years
            .iter()
            .all(|&byte| byte.is_ascii_digit() || byte == b'-')
}

#[cfg(test)]
mod tests {
    use super::super::{Style, parse};
    use super::*;

    #[test]
    fn the_parser_finds_no_fault_in_what_is_plainly_right() {
        let words = [
            "José", "B.", "B", "Jr", "III", "Dr", "Major", "Wm", "Von", "de", "Esq", "Ed", "É.", "",
        ];
        let mut plain = 0;
        for first in words {
            for second in words {
                let typed = format!("Reed, {first} {second}");
                if is_plainly_right(&typed) {
                    let mut name = parse(&typed).unwrap();
                    name.conform(Style::Agent);
                    assert!(name.faults.is_empty(), "{typed}");
                    plain += 1;
                }
            }
        }
        assert_eq!(plain, 9);
    }
}
