//! What a record is and what makes one right: the model, profiles, vocabularies, dates, rules,
//! fixes, merging and cluster keys.
//!
//! Nothing here reads a file, a clock or a database, so the server, the command line and the
//! tests all get the same answers.
//!
//! ```
//! use catchword_rules::{Checker, Fields, Profile, Vocabularies};
//!
//! let fields = Fields::from_outline("date.creation = circa 1846");
//! let findings = Checker::new(Profile::untl(), Vocabularies::shipped()).check(&fields);
//! let finding = findings.iter().find(|finding| finding.rule == "edtf").unwrap();
//! assert_eq!(finding.fix.as_ref().unwrap().text(), Some("1846~"));
//! ```

#![warn(unreachable_pub)]

/// A regular expression that is compiled once.
#[macro_export]
#[doc(hidden)]
macro_rules! pattern {
    ($source:expr) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($source).expect("a valid pattern"));
        &*PATTERN
    }};
}

pub mod ark;
pub mod carry;
pub mod cluster;
pub mod completeness;
pub mod crosswalk;
pub mod date;
pub mod diff;
mod finding;
mod fix_wording;
mod geocode;
pub mod hub;
pub mod limits;
pub mod merge;
pub mod meta;
pub mod neighbours;
pub mod operation;
mod outline;
mod pairing;
mod physical;
pub mod place;
mod placeholder;
pub mod profile;
mod record;
pub mod remedy;
pub mod rule;
mod rule_book;
mod schema;
mod scheme;
pub mod spelling;
mod status;
pub mod template;
pub mod text;
pub mod vocabulary;
pub mod withheld;
mod word_list;

pub use finding::{Finding, Fix, Severity};
pub use profile::Profile;
pub use record::{Content, Entry, Fields, Original, Parts};
pub use rule::Checker;
pub use schema::{Field, Meaning, Selector, Value};
pub use status::Status;
pub use vocabulary::{Term, Vocabularies, Vocabulary};

/// Changes whenever the rules, or the shipped profiles or vocabularies, do.
pub const FINGERPRINT: &str = env!("RULES_FINGERPRINT");
