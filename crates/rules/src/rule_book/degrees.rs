//! Degree information.

use super::{Context, Reporter, Rule};
use crate::{Meaning, Value};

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
        check_department(department, report);
    }
    check_publication_type(context, report);
    for name in context.written(Meaning::DegreeName) {
        let abbreviation = pattern!(r"^([A-Z][a-z]{0,2}\. ?){2,}( in .*)?$|^[A-Z]{2,5}( in .*)?$");
        let full_name = spelled_out(name.text);
        if full_name.is_some() || abbreviation.is_match(name.text) {
            report
                .value(name, "Spell the degree's name out.")
                .suggest_if_any(full_name);
        }
        check_level(context, full_name.unwrap_or(name.text), report);
    }
}

fn check_department(department: &Value, report: &mut Reporter) {
    let long_form = pattern!(
        r"^(?i-u:(?:the )?(?:department|dept\.?) of )(.+)$|^(.+) (?i-u:department|dept\.?)$"
    );
    if department.text.contains(';') {
        report.value(department, "Give each department an entry of its own.");
    } else if let Some(found) = long_form.captures(department.text) {
        let (_, [short_name]) = found.extract();
        report
            .value(department, "Use the short name, without “Department”.")
            .suggest(short_name);
    }
}

fn check_publication_type(context: &Context, report: &mut Reporter) {
    let Some(work) = context.first(Meaning::PublicationType) else {
        return;
    };
    let Some(level) = context.first(Meaning::DegreeLevel) else {
        return;
    };
    let fitting = match (level.text, work.text) {
        ("Doctoral", "thesi" | "probl") => "disse",
        ("Master's", "disse") => "thesi",
        _ => return,
    };
    let label = work.label(context.vocabularies);
    let message = format!(
        "A {label} does not earn a degree at the level “{}”.",
        level.text
    );
    report.value(work, message).suggest(fitting);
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
        _ if degree.ends_with("Certificate") => "Certificate",
        _ => return,
    };
    for level in context.written(Meaning::DegreeLevel) {
        if level.text != fitting {
            let message = format!("The level of a {degree} is “{fitting}”.");
            report.value(level, message).suggest(fitting);
        }
    }
}
