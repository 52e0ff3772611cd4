//! Degree information.

use super::{Context, Reporter, Rule};
use crate::Meaning;

pub(super) static DEGREE_FORM: Rule = Rule {
    name: "degree-form",
    title: "Degree information is not in standard form",
    reason: "Theses are browsed by department and degree, so a department goes by its short name, \
        a degree by its full one, and the level agrees with it.",
    bad: "degree.department = Department of Political Science",
    good: "degree.department = Political Science",
    by_default: None,
    check: degree_form,
};

/// Each abbreviation is in capitals, without its dots and spaces.
const DEGREES: [(&str, &str); 13] = [
    ("PHD", "Doctor of Philosophy"),
    ("EDD", "Doctor of Education"),
    ("DMA", "Doctor of Musical Arts"),
    ("MA", "Master of Arts"),
    ("MS", "Master of Science"),
    ("MSC", "Master of Science"),
    ("MM", "Master of Music"),
    ("MED", "Master of Education"),
    ("MFA", "Master of Fine Arts"),
    ("MBA", "Master of Business Administration"),
    ("BA", "Bachelor of Arts"),
    ("BS", "Bachelor of Science"),
    ("BM", "Bachelor of Music"),
];

fn degree_form(context: &Context, report: &mut Reporter) {
    for department in context.written(Meaning::Department) {
        let with_prefix = pattern!(r"^(?i-u:department|dept\.?) of (.+)$");
        if let Some(found) = with_prefix.captures(department.text) {
            report
                .value(department, "Leave “Department of” off.")
                .suggest(&found[1]);
        }
    }
    for name in context.written(Meaning::DegreeName) {
        let abbreviation = pattern!(r"^([A-Z][a-z]{0,2}\. ?){2,}$|^[A-Z]{2,5}$");
        let full_name = spelled_out(name.text);
        if full_name.is_some() || abbreviation.is_match(name.text) {
            report
                .value(name, "Spell the degree's name out.")
                .suggest_if_any(full_name);
        }
        check_level(context, full_name.unwrap_or(name.text), report);
    }
}

fn spelled_out(abbreviation: &str) -> Option<&'static str> {
    let letters = abbreviation.replace(['.', ' '], "").to_uppercase();
    let (_, full_name) = DEGREES.iter().find(|(short, _)| *short == letters)?;
    Some(full_name)
}

fn check_level(context: &Context, degree: &str, report: &mut Reporter) {
    let fitting = match degree.split(' ').next() {
        Some("Doctor") => "Doctoral",
        Some("Master") => "Master's",
        Some("Bachelor") => "Bachelor's",
        _ => return,
    };
    for level in context.written(Meaning::DegreeLevel) {
        if level.text != fitting {
            let message = format!("The level of a {degree} is “{fitting}”.");
            report.value(level, message).suggest(fitting);
        }
    }
}
