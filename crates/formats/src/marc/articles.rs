//! Initial articles, which a catalog skips when it files a title.

/// By MARC language code. One that ends in `'` or `-` is joined to its word.
const ARTICLES: [(&str, &str); 22] = [
    ("eng", "a an the"),
    ("afr", "die 'n"),
    ("ara", "al- el-"),
    ("cat", "el els l' la les un una"),
    ("dan", "de den det en et"),
    ("dut", "de een het 't"),
    ("epo", "la"),
    ("fre", "l' la le les un une"),
    (
        "ger",
        "das dem den der die ein eine einem einen einer eines",
    ),
    ("gle", "an na"),
    ("glg", "a as o os unha"),
    ("haw", "ka ke na"),
    ("heb", "ha- he-"),
    ("hun", "a az egy"),
    ("ita", "gl' gli i il l' la le lo un un' una uno"),
    ("mlt", "il- l-"),
    ("nor", "de dei den det ei ein eit en et"),
    ("por", "a as o os um uma"),
    ("spa", "el la las lo los un una"),
    ("swe", "de den det en ett"),
    ("wel", "y yr"),
    ("yid", "a an der di dos"),
];

/// These are no English words, so they are articles whatever language a record names.
const UNMISTAKABLE: &str =
    "das der ein eine el gli il l' la las le les lo los um uma un una une uno";

/// Beginnings in which the first word files: it is part of a name, or no article.
const FILING_STARTS: &str = "a & |a and m |a is |a to |a la |a l'|a priori|a posteriori|a b c|\
    el cajon|el campo|el dorado|el greco|el nino|el niño|el paso|el reno|el salvador|la crosse|\
    la grange|la jolla|la paz|la porte|la salle|las cruces|las vegas|le corbusier|le havre|\
    le mans|lo cual|lo que|los alamos|los angeles";

/// The indicator that says how many characters to skip. "The" counts in any record, since
/// catalogers supply titles in English. "A" is another word in many languages, and does not.
pub(super) fn nonfiling_indicator(title: &str, languages: &[&str]) -> char {
    let start = title.trim_start_matches(is_skipped_mark);
    let head: String = start.chars().take(20).collect();
    let head = head.replace('’', "'");
    let lower = head.to_lowercase();
    if FILING_STARTS.split('|').any(|name| lower.starts_with(name)) {
        return '0';
    }
    let has_english = languages.is_empty() || languages.contains(&"eng");
    let mut candidates = vec!["the"];
    for (language, articles) in ARTICLES {
        if languages.contains(&language) || (language == "eng" && has_english) {
            candidates.extend(articles.split(' '));
        }
    }
    // These capitals are initials, as in "UN report".
    let is_initials = head.starts_with("UN ") || head.starts_with("LA ");
    if !is_initials || !head.contains(char::is_lowercase) {
        candidates.extend(UNMISTAKABLE.split(' '));
    }
    let Some(length) = candidates
        .iter()
        .find_map(|one| article_length(&lower, one))
    else {
        return '0';
    };
    let before = title[..title.len() - start.len()].chars().count();
    let following = start.chars().skip(length);
    let after = following.take_while(|&sign| is_skipped_mark(sign)).count();
    if start.chars().count() <= length + after {
        return '0';
    }
    let count = u32::try_from(before + length + after).ok();
    count
        .and_then(|count| char::from_digit(count, 10))
        .unwrap_or('0')
}

/// With the space after it, if the title starts with this article.
fn article_length(title: &str, article: &str) -> Option<usize> {
    let rest = title.strip_prefix(article)?;
    if article.ends_with(['\'', '-']) {
        Some(article.len())
    } else if rest.starts_with(' ') {
        Some(article.len() + 1)
    } else {
        None
    }
}

fn is_skipped_mark(sign: char) -> bool {
    " \"'[](*“‘«¿¡".contains(sign)
}
