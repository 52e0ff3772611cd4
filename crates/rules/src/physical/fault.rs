//! What can be wrong with a physical description.

/// The kinds of fault. Each has a rule of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// Punctuation, the order of the parts, counts, durations and missing units.
    Form,
    Abbreviation,
    Designation,
    IncompleteExtent,
    Details,
    Size,
    PhotographSize,
}

/// One thing that is wrong.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub topic: Topic,
    pub message: String,
    /// False if only a person with the item in hand can put it right.
    pub is_mended: bool,
}

/// The faults found so far, each of them once.
#[derive(Debug, Default)]
pub(super) struct Faults(pub Vec<Fault>);

impl Faults {
    /// Notes a fault that the caller puts right.
    pub(super) fn mended(&mut self, topic: Topic, message: impl Into<String>) {
        self.add(topic, message.into(), true);
    }

    /// Notes a fault that is left for a person.
    pub(super) fn left(&mut self, topic: Topic, message: impl Into<String>) {
        self.add(topic, message.into(), false);
    }

    /// Notes that a word gave way to its standard form, unless it had that form already.
    pub(super) fn reworded(&mut self, typed: &str, standard: &str) {
        if typed != standard {
            let message = format!("Write “{standard}” for “{typed}”.");
            self.mended(Topic::Abbreviation, message);
        }
    }

    fn add(&mut self, topic: Topic, message: String, is_mended: bool) {
        let fault = Fault {
            topic,
            message,
            is_mended,
        };
        if !self.0.contains(&fault) {
            self.0.push(fault);
        }
    }
}
