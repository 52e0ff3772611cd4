//! Initials, and the spaces and periods in them.

/// "J", "J.K." or "P.-C.": capitals, no two of them side by side.
pub(crate) fn is_initials(word: &str) -> bool {
    let mut follows_letter = false;
    for letter in word.chars() {
        if letter.is_uppercase() && !follows_letter {
            follows_letter = true;
        } else if letter == '.' || letter == '-' {
            follows_letter = false;
        } else {
            return false;
        }
    }
    word.starts_with(char::is_uppercase)
}

/// "JK" as in "Rowling, JK". With a vowel it may be a name in capitals.
pub(super) fn is_run_of_initials(word: &str) -> bool {
    let is_short = (2..=3).contains(&word.len());
    let has_vowel = word.contains(['A', 'E', 'I', 'O', 'U', 'Y']);
    is_short && !has_vowel && word.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// "J.K.Smith" as "J. K. Smith".
pub(super) fn spaced(text: &str) -> String {
    let mut spaced = String::new();
    for letter in text.chars() {
        if letter.is_uppercase() && spaced.ends_with('.') {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced
}

/// "P-C" as "P.-C.", and "JK" as "J. K.". Any other word stays as it is.
pub(super) fn with_periods(word: &str) -> String {
    if !is_initials(word) && !is_run_of_initials(word) {
        return word.to_owned();
    }
    let mut written = String::new();
    for letter in word.chars().filter(|&letter| letter != '.') {
        written.push(letter);
        if letter != '-' {
            written.push('.');
        }
    }
    spaced(&written)
}
