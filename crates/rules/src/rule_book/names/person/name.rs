//! The parts of a person's name, and how each guideline writes them.

use std::collections::BTreeSet;
use std::fmt;

use super::initials::is_initials;
use super::terms::{is_knighthood, is_particle, is_womans_title, opens_a_name, written_out};
use crate::rule_book::names::given_names::is_womans_name;

/// Whose conventions a name follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// UNTL's creators and contributors: the bare name, with the rest in the info.
    Agent,
    /// UNTL's named persons, who may have titles and nicknames.
    Subject,
    /// A heading like the Library of Congress's, which a role may follow.
    Heading,
}

/// A way in which a name departs from its standard form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    DirectOrder,
    /// "Linden Michael" may lack only its comma.
    UnclearOrder,
    Comma,
    Initials,
    Hyphen,
    Particle,
    Suffix,
    TitlePlace,
    NeedlessTitle,
    NicknamePlace,
    Nickname,
    Degree,
    Job,
    Abbreviation,
    Dates,
}

/// A name in its parts. Displayed, it is "Last, Title First Middle (Fuller), Suffix, dates".
#[derive(Default)]
pub(crate) struct PersonalName {
    pub surname: String,
    pub titles: Vec<String>,
    /// Given names and initials.
    pub given: Vec<String>,
    /// What an authorized form has in parentheses, such as the given names in full.
    pub qualifier: Option<String>,
    pub suffix: Option<&'static str>,
    /// Titles that follow the given names.
    pub late_titles: Vec<String>,
    pub dates: Option<String>,
    pub nickname: Option<String>,
    /// Job titles and roles.
    pub jobs: Vec<String>,
    pub faults: BTreeSet<Fault>,
}

impl PersonalName {
    /// Whether the words themselves show a person, as "Reed, Ann" does and "Little, Brown" not.
    pub(crate) fn is_evident(&self) -> bool {
        let first = self.titles.first().or(self.given.first());
        if first.is_some_and(|word| opens_a_name(word)) {
            return true;
        }
        // "Fort Sam Houston" has a given name too, but no middle initial.
        if self.faults.contains(&Fault::DirectOrder) {
            return matches!(&self.given[..], [_, middle] if is_initials(middle));
        }
        let has_life_span = self.dates.as_ref().is_some_and(|dates| dates.contains('-'));
        has_life_span || self.given.iter().any(|word| opens_a_name(word))
    }

    /// Moves, drops and writes out what the style asks for, noting each as a fault.
    pub(crate) fn conform(&mut self, style: Style) {
        let was_direct = self.faults.contains(&Fault::DirectOrder);
        // An authorized form outranks the guidelines' own conventions.
        let looks_authorized = !was_direct && (self.dates.is_some() || self.qualifier.is_some());
        if style == Style::Heading {
            self.faults.remove(&Fault::NicknamePlace);
            if was_direct {
                self.drop_needless_titles();
            }
            return;
        }
        if !self.jobs.is_empty() {
            self.jobs.clear();
            self.faults.insert(Fault::Job);
        }
        if style == Style::Agent && self.nickname.take().is_some() {
            self.faults.remove(&Fault::NicknamePlace);
            self.faults.insert(Fault::Nickname);
        }
        if looks_authorized {
            return;
        }
        self.join_particles();
        self.write_out();
        self.bring_titles_forward();
        if style == Style::Agent {
            self.drop_needless_titles();
        }
    }

    fn join_particles(&mut self) {
        while self.given.len() > 1
            && let Some(particle) = self.given.pop_if(|word| is_particle(word) || word == "Von")
        {
            self.surname = format!("{particle} {}", self.surname);
            self.faults.insert(Fault::Particle);
        }
    }

    fn write_out(&mut self) {
        for word in &mut self.given {
            if let Some(full) = written_out(word) {
                full.clone_into(word);
                self.faults.insert(Fault::Abbreviation);
            }
        }
    }

    fn bring_titles_forward(&mut self) {
        if self.late_titles.iter().any(|title| !is_knighthood(title)) {
            self.titles.append(&mut self.late_titles);
            self.faults.insert(Fault::TitlePlace);
        }
    }

    fn drop_needless_titles(&mut self) {
        let Some(first) = self.given.first() else {
            return;
        };
        let may_be_husbands = is_initials(first) || !is_womans_name(first);
        // With one initial a title tells who is meant, or is a first name: "Jones, Bishop K."
        let is_needed = self.given.len() == 1 && is_initials(first) && first.len() <= 2;
        for title in std::mem::take(&mut self.titles) {
            if is_needed || (is_womans_title(&title) && may_be_husbands) {
                self.titles.push(title);
            } else if is_knighthood(&title) {
                self.late_titles.push(title);
                self.faults.insert(Fault::NeedlessTitle);
            } else {
                self.faults.remove(&Fault::TitlePlace);
                self.faults.insert(Fault::NeedlessTitle);
            }
        }
    }
}

impl fmt::Display for PersonalName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{},", self.surname)?;
        for word in self.titles.iter().chain(&self.given) {
            write!(out, " {word}")?;
        }
        if let Some(qualifier) = &self.qualifier {
            write!(out, " ({qualifier})")?;
        }
        if let Some(suffix) = self.suffix {
            write!(out, ", {suffix}")?;
        }
        for addition in self.late_titles.iter().chain(&self.dates).chain(&self.jobs) {
            write!(out, ", {addition}")?;
        }
        if let Some(nickname) = &self.nickname {
            write!(out, " ({nickname})")?;
        }
        Ok(())
    }
}
