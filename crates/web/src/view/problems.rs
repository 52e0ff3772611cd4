//! Findings grouped by cause, each group with the forms that mend it.

use catchword_rules::remedy::{Problem, ProblemGroup, Problems, Remedy, Subject, Treatment};
use catchword_rules::{Profile, Severity, Vocabulary, rule};
use catchword_store::Catalog;

use crate::http::{Choice, Page};
use crate::show::escaped;

/// A longer list of terms is searched, and not shown whole.
const MOST_LISTED_TERMS: usize = 60;
/// How many of the commonest values get a control each. The rest come up once those are mended.
const MOST_MAPPED_VALUES: usize = 30;

/// What `problems/groups.html` shows.
pub struct ProblemCards {
    /// Where the forms post to, and the search that they are about, if any.
    pub action: String,
    pub list: String,
    pub errors: Vec<ProblemCard>,
    pub warnings: Vec<ProblemCard>,
}

/// The ways to mend a group, each of which is a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RemedyKind {
    Accept,
    Map,
    Give,
    Move,
    Remove,
}

pub struct ProblemCard {
    pub title: String,
    pub example: String,
    pub severity: &'static str,
    pub records: u64,
    pub profile: String,
    /// The problem as JSON, which its forms send back.
    pub key: String,
    pub is_unknown_field: bool,
    /// The likeliest first.
    pub remedies: Vec<RemedyKind>,
    pub fixable: u64,
    pub unlisted_fixes: u64,
    pub suggestions: Vec<ShownValue>,
    pub commonest: Vec<ShownValue>,
    /// A short vocabulary's terms, or else where to search a long one's.
    pub terms: Vec<Choice>,
    pub term_search: Option<String>,
}

pub struct ShownValue {
    pub text: String,
    /// What its fixes would do. A name can get a different role in two records.
    pub outcomes: Vec<String>,
    pub count: u64,
    /// Whether its suggestion has been unticked before.
    pub is_declined: bool,
}

impl ProblemCards {
    pub fn new(catalog: &Catalog, problems: &Problems, action: String, list: String) -> Self {
        let mut cards = Self {
            action,
            list,
            errors: Vec::new(),
            warnings: Vec::new(),
        };
        let groups = problems.groups();
        let has_several_profiles = groups
            .iter()
            .any(|group| group.profile != groups[0].profile);
        for group in groups {
            let Ok(profile) = catalog.profile(&group.profile) else {
                continue;
            };
            let mut card = ProblemCard::new(catalog, profile, group);
            if has_several_profiles {
                card.title = format!("{} ({})", card.title, profile.label);
            }
            match group.severity {
                Severity::Error => cards.errors.push(card),
                Severity::Warning => cards.warnings.push(card),
            }
        }
        cards
    }

    /// Leaves unticked what these remedies have passed over, so that no second click takes it.
    pub fn remember(&mut self, remedies: &[Remedy]) {
        for remedy in remedies {
            let Treatment::Accept { except } = &remedy.treatment else {
                continue;
            };
            let key = serde_json::json!(remedy.problem).to_string();
            let cards = self.errors.iter_mut().chain(&mut self.warnings);
            for card in cards.filter(|card| card.key == key) {
                for value in &mut card.suggestions {
                    value.is_declined |= except.contains(&value.text);
                }
            }
        }
    }
}

impl ProblemCard {
    fn new(catalog: &Catalog, profile: &Profile, group: &ProblemGroup) -> Self {
        let problem = &group.problem;
        let vocabulary = problem.vocabulary(profile, &catalog.vocabularies);
        let is_short = vocabulary.is_some_and(is_short_and_fixed);
        let terms = vocabulary
            .into_iter()
            .filter(|_| is_short)
            .flat_map(Vocabulary::offered);
        let mut commonest = by_text(group, false);
        commonest.sort_by_key(|value| std::cmp::Reverse(value.count));
        commonest.truncate(MOST_MAPPED_VALUES);
        Self {
            title: title(problem, &problem.place(profile, &catalog.vocabularies)),
            example: group.example.clone(),
            severity: group.severity.code(),
            records: group.records,
            profile: group.profile.clone(),
            key: serde_json::json!(problem).to_string(),
            is_unknown_field: profile.field(&problem.field).is_none(),
            remedies: remedies(group, profile, vocabulary.is_some()),
            fixable: group.fixable,
            unlisted_fixes: group.unlisted_fixes(),
            suggestions: by_text(group, true),
            commonest,
            terms: Choice::among(terms.map(|term| (&term.code, &term.label)), ""),
            term_search: vocabulary
                .filter(|_| !is_short)
                .map(|terms| format!("/suggest?vocabulary={}", escaped(&terms.about.name))),
        }
    }

    /// Whether it was one of this card's forms that has just been refused.
    pub fn is_refused(&self, page: &Page) -> bool {
        page.typed.raw("problem") == Some(&self.key)
    }

    pub fn typed(&self, page: &Page, control: &str) -> String {
        if self.is_refused(page) {
            page.value(control, "")
        } else {
            String::new()
        }
    }

    /// The texts of some values as JSON, since a form would change their line ends.
    pub fn texts(&self, values: &[ShownValue]) -> String {
        let texts: Vec<&str> = values.iter().map(|value| value.text.as_str()).collect();
        serde_json::json!(texts).to_string()
    }
}

/// A site's own list is typed into, since an import can add to it.
fn is_short_and_fixed(vocabulary: &Vocabulary) -> bool {
    let about = &vocabulary.about;
    about.closed && !about.per_site && (1..=MOST_LISTED_TERMS).contains(&vocabulary.terms().len())
}

fn title(problem: &Problem, place: &str) -> String {
    match (problem.rule.as_str(), problem.subject) {
        ("required", _) => format!("{place} is missing or incomplete"),
        ("unknown-field", Subject::Field) => format!("“{place}” has no field"),
        _ if problem.is_gap() => format!("{place} is missing"),
        (name, _) => {
            let what = rule::named(name).map_or(name, |rule| rule.title);
            format!("{place} · {what}")
        }
    }
}

/// The group's values are in the order of their text, so equal ones are neighbours.
fn by_text(group: &ProblemGroup, only_with_fixes: bool) -> Vec<ShownValue> {
    let mut shown: Vec<ShownValue> = Vec::new();
    for value in &group.values {
        if only_with_fixes && value.fix.is_none() {
            continue;
        }
        match shown.last_mut().filter(|last| last.text == value.text) {
            Some(last) => {
                last.outcomes.extend(value.fix.clone());
                last.count += value.count;
            }
            None => shown.push(ShownValue {
                text: value.text.clone(),
                outcomes: Vec::from_iter(value.fix.clone()),
                count: value.count,
                is_declined: false,
            }),
        }
    }
    shown
}

fn remedies(group: &ProblemGroup, profile: &Profile, has_terms: bool) -> Vec<RemedyKind> {
    use RemedyKind::{Accept, Give, Map, Move, Remove};
    let problem = &group.problem;
    let others: &[RemedyKind] = match problem.subject {
        Subject::Field if problem.is_gap() => &[Give],
        Subject::Field if profile.field(&problem.field).is_none() => &[Move, Remove],
        Subject::Field => &[],
        _ if problem.is_gap() => &[Give, Map],
        _ if matches!(problem.rule.as_str(), "not-repeatable" | "duplicate-entry") => {
            &[Move, Remove]
        }
        _ if has_terms => &[Map, Give, Move, Remove],
        _ => &[Map, Move, Remove],
    };
    let mut kinds = Vec::new();
    if group.fixable > 0 {
        kinds.push(Accept);
    }
    kinds.extend(
        others
            .iter()
            .filter(|&&kind| kind != Map || !group.values.is_empty()),
    );
    kinds
}
