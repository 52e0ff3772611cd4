//! Descriptions of content, of physical form and of access.

use super::{Context, Report, Rule};
use crate::Meaning;

pub static CONTENT_DESCRIPTION: Rule = Rule {
    name: "content-description",
    title: "Content description speaks for the cataloger",
    reason: "A description says what the item is and shows, without “I” or “we” unless it quotes.",
    bad: "description.content = I think this is the old depot.",
    good: "description.content = Photograph of a railroad depot.",
    check: content_description,
};

fn content_description(context: &Context, report: &mut Report) {
    // Authors' abstracts say "we show", and rightly. Only a cataloger's guesswork is flagged.
    let guess = pattern!(
        r"(?:^|\. )(?:I (?:think|believe|guess|assume|am not sure|can't tell)|We (?:think|guess|are not sure)) "
    );
    for description in context.written(Meaning::Summary) {
        if guess
            .find(description.text)
            .is_some_and(|found| !description.text[..found.end()].contains(['"', '“']))
        {
            report.value(
                description,
                "Describe the item without “I” or “we”. Doubts can go in a non-displaying note.",
            );
        }
    }
}

pub static PHYSICAL_DESCRIPTION: Rule = Rule {
    name: "physical-description",
    title: "Physical description is not in standard form",
    reason: "It goes to MARC 300, so it follows the pattern “extent : details ; dimensions + \
        accompanying”, with a unit on every size and no zeros in a duration.",
    bad: "description.physical = 1 photograph: b&w; 8 x 13",
    good: "description.physical = 1 photograph : b&w ; 8 x 13 cm.",
    check: physical_description,
};

fn physical_description(context: &Context, report: &mut Report) {
    for description in context.written(Meaning::PhysicalDescription) {
        let text = description.text;
        // The semicolon of “b&amp;w” is no separator, and another rule offers to mend it.
        let spaced = if pattern!(r"&#?[A-Za-z0-9]+;\S").is_match(text) {
            text.to_owned()
        } else {
            spaced(text)
        };
        if spaced != text {
            report
                .value(description, "Put a space on both sides of each : ; and +.")
                .suggest(spaced);
        } else if is_out_of_order(text) {
            report.value(
                description,
                "Follow the order “extent : details ; dimensions”, as in 1 map : col. ; 26 x 36 \
                 cm.",
            );
        }
        if lacks_unit(text) {
            report.value(description, "Give the unit of the size: cm., in., mm. or px.");
        }
        let timed = timed(text);
        if timed != text {
            report
                .value(description, "Write a duration like “1 hr., 5 min.”, without zeros.")
                .suggest(timed);
        }
    }
}

fn spaced(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len() + 4);
    let mut copied = 0;
    for mark in pattern!(r" *[:;+] *").find_iter(text) {
        let (before, after) = (&text[..mark.start()], &text[mark.end()..]);
        let is_digit = |letter: char| letter.is_ascii_digit();
        // 1:24,000 and 12:30 are numbers.
        let is_number =
            mark.as_str() == ":" && before.ends_with(is_digit) && after.starts_with(is_digit);
        if !is_number && !before.is_empty() && !after.is_empty() {
            spaced.extend([&text[copied..mark.start()], " ", mark.as_str().trim(), " "]);
            copied = mark.end();
        }
    }
    spaced + &text[copied..]
}

fn is_out_of_order(text: &str) -> bool {
    let main = text.split(" + ").next().unwrap_or(text);
    let (before_size, size) = main.split_once(" ; ").unwrap_or((main, ""));
    let extent = before_size.split(" : ").next().unwrap_or(before_size);
    let has_extent =
        extent.contains(|letter: char| letter.is_ascii_digit()) || extent.ends_with(" p.");
    let has_size = pattern!(r"[0-9] (?:cm|px)(?-u:\b)|[0-9] x [0-9]").is_match(before_size);
    !has_extent
        || extent.starts_with([':', ';'])
        || size.contains(" : ")
        || (size.is_empty() && has_size)
}

fn lacks_unit(text: &str) -> bool {
    let bare_size = pattern!(r"(?:[0-9] ?x ?| ; )[0-9]+(?:\.[0-9]+)?(?:\.?$|\)|, | \+)");
    bare_size.is_match(text)
}

/// The text with each duration in hours, minutes and seconds, none of them zero or padded.
fn timed(text: &str) -> String {
    let duration = pattern!(
        r"\((ca\. )?(?:([0-9]{1,4}) hrs?\.,? ?)?(?:([0-9]{1,5}) min\.,? ?)?(?:([0-9]{1,5}) sec\.)?\)"
    );
    let clock = pattern!(r"\(()(?:([0-9]{1,3}):)?([0-9]{1,3}):([0-9]{2})\)");
    let rewrite = |found: &regex::Captures| {
        let number =
            |at| found.get(at).and_then(|digits| digits.as_str().parse::<u32>().ok()).unwrap_or(0);
        let total = number(2) * 3600 + number(3) * 60 + number(4);
        let hours = if found[0].contains("hrs.") { "hrs." } else { "hr." };
        let units = [(total / 3600, hours), (total / 60 % 60, "min."), (total % 60, "sec.")];
        let written: Vec<String> = units
            .iter()
            .filter(|unit| unit.0 > 0)
            .map(|(count, unit)| format!("{count} {unit}"))
            .collect();
        match found.get(1).map_or("", |about| about.as_str()) {
            _ if written.is_empty() => found[0].to_owned(),
            about => format!("({about}{})", written.join(", ")),
        }
    };
    if !text.contains('(') {
        return text.to_owned();
    }
    clock.replace_all(&duration.replace_all(text, rewrite), rewrite).into_owned()
}

pub static INHIBITOR_KEY: Rule = Rule {
    name: "inhibitor-key",
    title: "Key or password is in plain text",
    reason: "Every editor can read a record, and its history keeps every word. Say where the key \
        is kept, never what it is.",
    bad: "preservation.accessInhibitor = PDF is locked. Password: bluebonnet",
    good: "preservation.accessInhibitor = PDF is locked. The password is in the archives safe.",
    check: inhibitor_key,
};

fn inhibitor_key(context: &Context, report: &mut Report) {
    let secret = pattern!(
        r#"(?ix)\b(?:password|passphrase|passcode|pwd|pin|key)\s*(?:[:=]\s*\S|is\s+(?:["“']|\S*[0-9]|\S+\.?$))|-----BEGIN\ "#
    );
    for inhibitor in
        context.all(Meaning::Inhibitor).filter(|inhibitor| secret.is_match(inhibitor.text))
    {
        report
            .value(inhibitor, "Do not write the key here. Say who holds it, or where it is kept.");
    }
}
