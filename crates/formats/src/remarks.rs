//! What the user should know about many records, summed so that it is said once.

use catchword_rules::text::{counted, excerpt};

/// Bounds memory and the notice's length, whatever names a file invents.
const MOST_DETAILS: usize = 100;
const LONGEST_NAME: usize = 60;

/// The sums for one input: a file, or a whole folder or zip.
#[derive(Default)]
pub(crate) struct Remarks {
    sentences: Vec<Sentence>,
    details: Vec<Detail>,
    further_details: u64,
    named_formats: Vec<&'static str>,
}

struct Sentence {
    noun: &'static str,
    text: &'static str,
    count: u64,
}

/// Something in the source that no record holds.
struct Detail {
    element: String,
    /// Empty for the element itself.
    attribute: String,
    count: u64,
}

impl Remarks {
    /// Counts one more for a notice that reads "`text` (3 files).".
    pub(crate) fn count(&mut self, noun: &'static str, text: &'static str) {
        match self.sentences.iter_mut().find(|other| other.text == text) {
            Some(sentence) => sentence.count += 1,
            None => self.sentences.push(Sentence {
                noun,
                text,
                count: 1,
            }),
        }
    }

    pub(crate) fn count_withheld(&mut self) {
        let text = "What the source marks as not public gets a note for staff that says so, and is \
            left out of any batch that publishes";
        self.count("record", text);
    }

    /// Notes that an element, or what its name says, is not in the record.
    pub(crate) fn pass_over(&mut self, element: &str) {
        self.pass_over_attribute(element, "");
    }

    pub(crate) fn pass_over_attribute(&mut self, element: &str, attribute: &str) {
        let known = self
            .details
            .iter_mut()
            .find(|detail| detail.attribute == attribute && detail.element == element);
        if let Some(detail) = known {
            detail.count += 1;
        } else if self.details.len() == MOST_DETAILS || element.len() + attribute.len() > 1000 {
            self.further_details += 1;
        } else {
            self.details.push(Detail {
                element: element.to_owned(),
                attribute: attribute.to_owned(),
                count: 1,
            });
        }
    }

    /// Whether the user has yet to be told of this format. From now on they count as told.
    pub(crate) fn is_new_format(&mut self, name: &'static str) -> bool {
        let is_new = !self.named_formats.contains(&name);
        if is_new {
            self.named_formats.push(name);
        }
        is_new
    }

    pub(crate) fn into_notices(self) -> Vec<String> {
        let mut notices = Vec::new();
        for Sentence { noun, text, count } in self.sentences {
            notices.push(format!("{text} ({}).", counted(count, noun)));
        }
        let mut names: Vec<String> = self.details.iter().map(Detail::describe).collect();
        names.sort();
        if self.further_details > 0 {
            names.push(format!("and {} more", self.further_details));
        }
        if !names.is_empty() {
            let names = names.join(", ");
            notices.push(format!(
                "The profile has no place for these details, so they were not kept: {names}."
            ));
        }
        notices
    }
}

impl Detail {
    fn describe(&self) -> String {
        let element = excerpt(&self.element, LONGEST_NAME);
        if self.attribute.is_empty() {
            return format!("{element} ({})", self.count);
        }
        let attribute = excerpt(&self.attribute, LONGEST_NAME);
        format!("{element}/@{attribute} ({})", self.count)
    }
}
