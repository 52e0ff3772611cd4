//! From MARC to a record. What no mapping takes is kept as a field named for its tag.

use catchword_rules::crosswalk::{Arrival, Crosswalk};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Fields, Meaning, pattern};

use super::{DataField, KEPT, QUALIFIER, Record, Target, joiner};
use crate::{Incoming, ReadOptions, names};

pub(crate) fn to_incoming(
    record: &Record,
    place: String,
    options: &ReadOptions,
) -> Result<Incoming, String> {
    let other_kind = match record.leader_at(6) {
        'z' => Some("an authority"),
        'u' | 'v' | 'x' | 'y' => Some("a holdings"),
        'w' => Some("a classification"),
        _ => None,
    };
    if let Some(kind) = other_kind {
        let heading = record
            .fields
            .iter()
            .find(|field| field.tag.starts_with('1'))
            .and_then(|field| field.all('a').next());
        let heading = heading.map(|heading| format!(" (“{heading}”)")).unwrap_or_default();
        return Err(format!(
            "This is {kind} record{heading}, not a bibliographic one, so it describes no item."
        ));
    }
    let mut reading = Reading {
        crosswalk: options.crosswalk(Scheme::Marc),
        is_punctuated: !matches!(record.leader_at(18), 'c' | 'n'),
        fields: Fields::default(),
    };
    record.fields.iter().for_each(|field| reading.field(field));
    reading.coded(record);
    let mut incoming = Incoming::new(place, &options.profile, reading.fields);
    if let (Some(agency), Some(number)) = (record.control("003"), record.control("001")) {
        incoming.source_id = Some(format!("({}){}", agency.trim(), number.trim()));
    }
    Ok(incoming)
}

struct Reading<'a> {
    crosswalk: Crosswalk<'a>,
    /// Whether subfields end in the ISBD punctuation that leads to the next.
    is_punctuated: bool,
    fields: Fields,
}

impl Reading<'_> {
    fn coded(&mut self, record: &Record) {
        let language = record
            .control("008")
            .and_then(|fixed| fixed.get(35..38))
            .filter(|code| code.bytes().all(|byte| byte.is_ascii_lowercase()));
        let kind = match record.leader_at(6) {
            'a' | 't' => Some("Text"),
            'c' | 'd' => Some("notated music"),
            'e' | 'f' => Some("cartographic"),
            'g' => Some("Moving Image"),
            'i' | 'j' => Some("Sound"),
            'k' => Some("Still Image"),
            'm' => Some("Software"),
            'o' | 'p' => Some("Collection"),
            'r' => Some("Physical Object"),
            _ => None,
        };
        for (source, text, meaning) in
            [("008/35-37", language, Meaning::Language), ("leader/06", kind, Meaning::ResourceType)]
        {
            if let (Some(text), None) = (text, self.crosswalk.profile.first(meaning, &self.fields))
            {
                let arrival = Arrival { text, ..Arrival::default() };
                self.crosswalk
                    .place(&mut self.fields, &arrival, |target| (target == source).then_some(1));
            }
        }
        for (tag, text) in &record.controls {
            // Blanks are data in a fixed field, and would be trimmed away.
            let text = if matches!(tag.as_str(), "006" | "007" | "008") {
                text.replace(' ', "#")
            } else {
                text.clone()
            };
            self.fields.push(&format!("{KEPT}{tag}"), Entry::new(None, text));
        }
    }

    fn field(&mut self, field: &DataField) {
        let is_name = pattern!("^[17](00|10|11)$|^720$").is_match(&field.tag)
            && field.all('t').next().is_none();
        let taken = if is_name { self.name(field) } else { self.values(field) };
        let rest: Vec<_> =
            field.subfields.iter().filter(|(code, _)| !taken.contains(code)).collect();
        if taken.is_empty() {
            let text: Vec<_> = rest
                .iter()
                .map(|(code, text)| format!("${code} {}", text.trim().replace('$', "{dollar}")))
                .collect();
            let indicators: String = field
                .indicators
                .iter()
                .map(|&letter| if letter == ' ' { '#' } else { letter })
                .collect();
            self.fields.push(
                &format!("{KEPT}{}", field.tag),
                Entry::new(Some(&indicators), text.join(" ")),
            );
        } else {
            // $6 and $8 only link fields to each other.
            for (code, text) in rest.into_iter().filter(|(code, _)| !matches!(code, '6' | '8')) {
                self.fields.push(&format!("{KEPT}{}${code}", field.tag), Entry::new(None, text));
            }
        }
    }

    /// Places a name, and returns the subfields that it took.
    fn name(&mut self, field: &DataField) -> Vec<char> {
        let (agent_type, role_code) = match (&field.tag[1..], field.indicators[0]) {
            ("00", _) | ("20", '1') => (Some("per"), 'e'),
            ("10", _) => (Some("org"), 'e'),
            ("11", _) => (Some("event"), 'j'),
            _ => (None, 'e'),
        };
        let codes = ['a', 'b', 'c', 'd', 'n', 'q'];
        let roles = field
            .all('4')
            .chain(field.all(role_code))
            .map(|role| role.trim_matches([' ', ',', '.']));
        let mut roles: Vec<&str> = roles.collect();
        roles.sort_by_key(|role| matches!(*role, "creator" | "contributor"));
        let is_creator = field.tag.starts_with('1') || names::is_creator(&roles).unwrap_or(false);
        let text = self.joined(field, &codes);
        let arrival = Arrival {
            text: &text,
            qualifiers: roles,
            agent_type,
            agent_info: field.all('g').next(),
            lang: None,
        };
        let wanted = if is_creator { "100" } else { "700" };
        match !text.is_empty()
            && self
                .crosswalk
                .place(&mut self.fields, &arrival, |target| target.starts_with(wanted).then_some(1))
        {
            true => [&codes[..], &['4', role_code, 'g']].concat(),
            false => Vec::new(),
        }
    }

    /// Places each value of a field, and returns the subfields that they took.
    fn values(&mut self, field: &DataField) -> Vec<char> {
        if field.tag.ends_with("00") && !field.tag.starts_with(['3', '5', '6']) {
            return Vec::new();
        }
        let mappings = self.crosswalk.profile.mappings(Scheme::Marc).iter();
        let targets = mappings
            .flat_map(|mapping| &mapping.targets)
            .filter(|target| target.starts_with(&field.tag));
        let targets: Vec<Target> = targets.filter_map(|target| Target::parse(target)).collect();
        let (mut taken, mut joined) = (Vec::new(), Vec::new());
        for (code, own_text) in &field.subfields {
            let fit = |target: &Target| closeness(target, field, *code, own_text);
            let Some(best) = targets
                .iter()
                .filter(|target| fit(target).is_some())
                .max_by_key(|target| fit(target))
            else {
                continue;
            };
            if joined.contains(code) {
                continue;
            }
            let codes: Vec<char> = if field.tag.starts_with('6') {
                "abcdfklmnpqrstvxyz".chars().collect()
            } else {
                best.codes.clone()
            };
            let text = if codes.len() > 1 {
                self.joined(field, &codes)
            } else {
                self.trimmed(&field.tag, own_text, true)
            };
            let text = text.strip_prefix(best.prefix).unwrap_or(&text);
            let text = match (field.tag.as_str(), code) {
                ("260" | "264", 'c') => &pattern!(r"^\[?[c©℗] ?([0-9]{4})\]?$").replace(text, "$1"),
                ("035", _) if !best.prefix.is_empty() => {
                    text.trim_start_matches(char::is_alphabetic)
                }
                _ => text,
            };
            // Before 2001 several language codes were run together.
            let texts: Vec<&str> =
                match field.tag == "041" && pattern!("^([a-z]{3})+$").is_match(text) {
                    true => (0..text.len()).step_by(3).map(|at| &text[at..at + 3]).collect(),
                    false => vec![text],
                };
            for text in texts.into_iter().filter(|text| !text.is_empty()) {
                let arrival = Arrival {
                    text,
                    qualifiers: field.all('2').chain(field.all('i')).collect(),
                    ..Arrival::default()
                };
                if self
                    .crosswalk
                    .place(&mut self.fields, &arrival, |target| fit(&Target::parse(target)?))
                {
                    taken.extend(codes.iter().chain(best.constants.iter().map(|(code, _)| code)));
                    joined.extend(codes.iter().filter(|_| codes.len() > 1));
                }
            }
        }
        taken
    }

    fn joined(&self, field: &DataField, codes: &[char]) -> String {
        let mut text = String::new();
        for (code, piece) in field.subfields.iter().filter(|(code, _)| codes.contains(code)) {
            if !text.is_empty() {
                let joiner = joiner(&field.tag, *code);
                text = if joiner == " " {
                    text
                } else {
                    self.trimmed(&field.tag, &text, joiner != ", ")
                };
                text.push_str(if text.ends_with(joiner.trim()) { " " } else { joiner });
            }
            text.push_str(piece.trim());
        }
        self.trimmed(&field.tag, &text, true)
    }

    /// The text without the punctuation that only leads to the next subfield or ends the field.
    fn trimmed(&self, tag: &str, text: &str, may_end_field: bool) -> String {
        if !self.is_punctuated || tag == "856" {
            return text.trim().to_owned();
        }
        let text = text.trim().trim_end_matches([' ', '/', ':', ';', ',', '=', '+']);
        let keeps_period = tag.starts_with(['0', '3', '5']) || !may_end_field;
        let abbreviated = pattern!(
            r"(?:^|[ .(-])(?:\p{Lu}|Jr|Sr|Co|Inc|Ltd|Dept|etc|ed|Bros|Corp|Univ|Pub|Mass|Tex|Calif)\.$|\.\.$"
        );
        match text.strip_suffix('.').filter(|_| !keeps_period && !abbreviated.is_match(text)) {
            Some(bare) => bare.to_owned(),

            None => text.to_owned(),
        }
    }
}

/// How well a target matches one subfield of a field: the more that it pins down, the better.
fn closeness(target: &Target, field: &DataField, code: char, text: &str) -> Option<u8> {
    (target.tag == field.tag && target.codes.contains(&code) && text.starts_with(target.prefix))
        .then_some(())?;
    let mut score = 2 + 4 * u8::from(!target.prefix.is_empty());
    for (wanted, found) in target.indicators.into_iter().zip(field.indicators) {
        match wanted {
            _ if wanted == found => score += 1,
            // A blank in a mapping is what to write; on the way in, any indicator will do.
            '*' | ' ' => {}
            _ if matches!(target.tag, "245" | "730") => {}
            _ => return None,
        }
    }
    for &(code, wanted) in &target.constants {
        score += match field.all(code).next() {
            found if wanted == QUALIFIER => u8::from(found.is_some()),
            found => found.filter(|found| found.trim_end_matches('.') == wanted).map(|_| 3)?,
        };
    }
    Some(score)
}
