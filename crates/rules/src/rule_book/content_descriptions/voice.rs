//! A description keeps the cataloger, and the cataloger's opinions, out of sight.

use super::prose::{is_prose, may_be_abstract, own_words, sentences};
use crate::Meaning;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;

pub(in crate::rule_book) static CONTENT_DESCRIPTION: Rule = Rule {
    name: "content-description",
    title: "Content description speaks for the cataloger",
    reason: "A description says what the item is and shows, without “I” or “we” unless it quotes.",
    bad: "description.content = I think this is the old depot.",
    good: "description.content = Photograph of a railroad depot.",
    by_default: None,
    check: content_description,
};

fn content_description(context: &Context, report: &mut Reporter) {
    let pronoun = pattern!(r"I[ '’]|[Ww]e[ '’]| my |My | our ");
    for description in context.all(Meaning::Summary) {
        if !pronoun.is_match(description.text) || !is_prose(description.text) {
            continue;
        }
        let own = own_words(description.text);
        if has_guesswork(&own) || (!may_be_abstract(context) && has_first_person(&own)) {
            let message = "Describe the item without “I” or “we”, or put its own words in \
                quotation marks. Doubts can go in a non-displaying note.";
            report.value(description, message);
        }
    }
}

/// What not even an author's abstract would say.
fn has_guesswork(text: &str) -> bool {
    let guess = pattern!(
        r"(?:^|\. )(?:I (?:think|guess|am not sure|can't tell)|We (?:guess|are not sure)) "
    );
    guess.is_match(text)
}

fn has_first_person(text: &str) -> bool {
    // Authors' abstracts say "we show", and rightly, whatever type their record has.
    let research = pattern!(
        r"(?-u:\b)(?:[Ww]e|I) (?:show|present|propose|argue|analy[sz]e|examine|investigate|demonstrate|study|report|describe|discuss|develop|explore|introduce)(?-u:\b)"
    );
    let we = pattern!(
        r"(?:^|[.!?] +)(?:We|My) [a-z]+|[ (](?:we|my) [a-z]+| our (?:family|grand|mother|father|home|house|town)|(?-u:\b)(?:I|[Ww]e)['’](?:m|d|ve|re|ll) [a-z]"
    );
    let has_we = we
        .find_iter(text)
        .any(|found| !found.as_str().ends_with("We the"));
    (has_we || has_pronoun_i(text)) && !research.is_match(text)
}

/// The pronoun comes before a verb, and not after a name as in “World War I ended”.
fn has_pronoun_i(text: &str) -> bool {
    let before_verb = pattern!(
        r"(?x-u)\bI\ (?:(?:also|just|really|never|only|still|personally)\ )?
          (?:am|was|have|had|do|did|don|can|cannot|could|would|will|should|think|thought|believe
            |guess|assume|suspect|know|knew|like|love|feel|felt|find|found|see|saw|took|made|got
            |bought|went|wrote|hope|wish|wonder|remember|recall|recommend|read|[a-z]{2,}ed)\b"
    );
    before_verb.find_iter(text).any(|found| {
        let previous = text[..found.start()].trim_end_matches(' ');
        let is_joined = previous.len() == found.start() && !previous.is_empty();
        let word = previous.rsplit(' ').next().unwrap_or_default();
        !is_joined && !may_take_numeral(word)
    })
}

fn may_take_numeral(word: &str) -> bool {
    const NUMBERED: &[&str] = &[
        "act", "appendix", "book", "chapter", "class", "company", "figure", "grade", "letter",
        "level", "no.", "part", "phase", "plate", "section", "stage", "table", "type", "vol.",
        "volume", "war",
    ];
    const OPENERS: &[&str] = &["And", "As", "But", "Here", "If", "Since", "Then", "When"];
    let is_name = word.starts_with(char::is_uppercase)
        && word.ends_with(char::is_alphabetic)
        && !OPENERS.contains(&word);
    is_name || NUMBERED.contains(&word.to_lowercase().as_str())
}

pub(in crate::rule_book) static DESCRIPTION_COMMENTARY: Rule = Rule {
    name: "description-commentary",
    title: "Content description gives an opinion",
    reason: "A description says what is there, and leaves it to the reader to find it beautiful \
        or interesting.",
    bad: "description.content = Photograph of a beautiful old courthouse.",
    good: "description.content = Photograph of a stone courthouse.",
    by_default: None,
    check: description_commentary,
};

fn description_commentary(context: &Context, report: &mut Reporter) {
    // Fixed words alone, which the fastest kind of search can find.
    let opinion = pattern!(
        "adorable|amazing|beautiful|boring|breathtaking|charming|delightful|fascinating|gorgeous|\
         interesting|lovely|magnificent|must-read|stunning|ugly|wonderful|Sadly,|Unfortunately,|\
         excellent example|exquisite|marvelous|splendid|superb|Beautiful|Lovely|Stunning|Wonderful"
    );
    for description in context.all(Meaning::Summary) {
        if !opinion.is_match(description.text) || may_be_abstract(context) {
            continue;
        }
        let own = own_words(description.text);
        let word = sentences(&own).into_iter().find_map(|sentence| {
            let mut found = opinion.find_iter(sentence);
            found.find(|found| is_opinion(sentence, found.start(), found.end()))
        });
        if let Some(word) = word {
            let word = quoted(word.as_str().trim_end_matches(','));
            let message = format!("{word} is an opinion. Say only what the item shows or says.");
            report.value(description, message);
        }
    }
}

/// False for part of a word or a name, for a verb, and for the reported view of someone else.
fn is_opinion(sentence: &str, start: usize, end: usize) -> bool {
    let before = &sentence[..start];
    let after = &sentence[end..];
    let word = &sentence[start..end];
    let is_capitalized = word.starts_with(char::is_uppercase) && !word.ends_with(',');
    let is_in_name = is_capitalized && (start > 0 || !pattern!("^ [a-z]").is_match(after));
    let is_in_word =
        before.ends_with(char::is_alphabetic) || after.starts_with(char::is_alphabetic);
    let is_drilling = word == "boring" && !pattern!(r" (?:very|rather|quite) $").is_match(before);
    if is_in_name || is_in_word || is_drilling {
        return false;
    }
    let reported = pattern!(
        r"(?-u:\b)(?:(?:describ|discuss|mention|recall|remark|comment|prais|thank|advertis|call|talk|not|stat)(?:es|s|ed|ing)|says?|saying|said|writes?|wrote|tells?|telling|told|about)(?-u:\b)"
    );
    // Looking back no further keeps the work in proportion to the text.
    let recent = &before[before.floor_char_boundary(start.saturating_sub(200))..];
    !reported.is_match(recent)
}
