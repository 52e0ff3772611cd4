//! Degree information.

use super::{Context, Report, Rule};
use crate::Meaning;

pub static DEGREE_FORM: Rule = Rule {
    name: "degree-form",
    title: "Degree information is not in standard form",
    reason: "Theses are browsed by department and degree, so a department goes by its short name, \
        a degree by its full one, and the level agrees with it.",
    bad: "degree.department = Department of Political Science",
    good: "degree.department = Political Science",
    check: degree_form,
};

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

fn degree_form(context: &Context, report: &mut Report) {
    for department in context.written(Meaning::Department) {
        if let Some(found) =
            pattern!(r"^(?i-u:department|dept\.?) of (.+)$").captures(department.text)
        {
            report.value(department, "Leave “Department of” off.").suggest(&found[1]);
        }
    }
    for name in context.written(Meaning::DegreeName) {
        let letters = name.text.replace(['.', ' '], "").to_uppercase();
        let full = DEGREES.iter().find(|(short, _)| *short == letters).map(|(_, full)| *full);
        if full.is_some()
            || pattern!(r"^([A-Z][a-z]{0,2}\. ?){2,}$|^[A-Z]{2,5}$").is_match(name.text)
        {
            report.value(name, "Spell the degree's name out.").suggest_if(full.map(str::to_owned));
        }
        let fitting = match full.unwrap_or(name.text).split(' ').next() {
            Some("Doctor") => "Doctoral",
            Some("Master") => "Master's",
            Some("Bachelor") => "Bachelor's",
            _ => continue,
        };
        for level in context.written(Meaning::DegreeLevel).filter(|level| level.text != fitting) {
            report
                .value(
                    level,
                    format!("The level of a {} is “{fitting}”.", full.unwrap_or(name.text)),
                )
                .suggest(fitting);
        }
    }
}
