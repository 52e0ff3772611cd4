//! Titles, and capitals in titles and names.

use super::{Context, Report, Rule};
use crate::Meaning;
use crate::text::{is_mostly_capitals, roman_value, title_case};

pub static ALL_CAPS: Rule = Rule {
    name: "all-caps",
    title: "Title or name is in capitals",
    reason: "Capitals on the item are a matter of type design. They are hard to read in a list, so \
        the record uses title case.",
    bad: "title.officialtitle = HISTORY OF THE U.S. NAVY",
    good: "title.officialtitle = History of the U.S. Navy",
    check: all_caps,
};

fn all_caps(context: &Context, report: &mut Report) {
    for value in
        context.values.iter().filter(|value| value.is(Meaning::Title) || value.spec.is_name())
    {
        if !is_mostly_capitals(value.text) {
            continue;
        }
        let shouted = value.text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| {
            word.chars().all(char::is_uppercase)
                && word.chars().count() > 1
                && roman_value(word).is_none()
        });
        let lengths: Vec<usize> = shouted.map(|word| word.chars().count()).collect();
        // NASA, UNESCO and KXAS-TV are acronyms. "SMITH, J." and "THE OLD MILL" are not.
        let is_inverted_name = value.spec.is_name()
            && value.text.contains(", ")
            && !value.text.contains(char::is_lowercase);
        let is_prose = lengths.len() > 2
            || lengths.iter().sum::<usize>() > 8
            || lengths.iter().any(|&length| length > 6);
        let cased = title_case(value.text);
        if (is_inverted_name || is_prose)
            && cased != value.text
            && super::find_placeholder(value.text).is_none()
        {
            report.value(value, "Use title case, even where the item has capitals.").suggest(cased);
        }
    }
}

pub static TITLE_FORM: Rule = Rule {
    name: "title-form",
    title: "Title is not in standard form",
    reason: "Brackets mark a supplied title and come in pairs. A file name describes nothing. \
        Arabic numerals let volumes sort and be searched.",
    bad: "title.officialtitle = Laws of the Republic of Texas, Vol. IV",
    good: "title.officialtitle = Laws of the Republic of Texas, Volume 4",
    check: title_form,
};

fn title_form(context: &Context, report: &mut Report) {
    let file_name = pattern!(
        r"(?i-u)\.(tiff?|jpe?g|jp2|png|gif|pdf|docx?|xlsx?|mp[34]|wav|mov)\]?$|^\[?(img|dsc|scan)[_-]?[0-9]{3,}\]?$"
    );
    let numbered =
        pattern!(r"(?-u:\b)((?i-u:vol\.|volume|no\.|number|part|issue) )([IVXLC]+)([ ,.:;)\]]|$)");
    for title in context.written(Meaning::Title) {
        let count = |mark| title.text.matches(mark).count();
        for (open, close) in [('[', ']'), ('(', ')')] {
            // "1) Overture" numbers a list.
            let is_list = close == ')'
                && count(open) == 0
                && pattern!(r"(^| )[0-9a-z]\) ").is_match(title.text);
            if count(open) > count(close) {
                report
                    .value(title, format!("A {open} is never closed."))
                    .suggest(format!("{}{close}", title.text));
            } else if count(open) < count(close) && !is_list {
                let opened =
                    (close == ']' && title.text.ends_with(']')).then(|| format!("[{}", title.text));
                report.value(title, format!("A {close} was never opened.")).suggest_if(opened);
            }
        }
        if file_name.is_match(title.text) {
            report.value(
                title,
                "This is a file name. Give the item's title, or describe it in [square brackets].",
            );
        }
        // Other titles record how the item itself has it.
        if title.is(Meaning::MainTitle) {
            let arabic = numbered.replace_all(title.text, |found: &regex::Captures| {
                // "Part C" is a letter.
                match roman_value(&found[2]).filter(|_| !matches!(&found[2], "C" | "L")) {
                    Some(number) => format!("{}{number}{}", &found[1], &found[3]),
                    None => found[0].to_owned(),
                }
            });
            if arabic != title.text {
                report
                    .value(title, "Use Arabic numerals. The Roman ones can go in a display note.")
                    .suggest(arabic);
            }
        }
    }
}
