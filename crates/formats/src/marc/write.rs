//! From a record to MARC, with ISBD punctuation omitted (leader/18 is `c`).

use catchword_rules::crosswalk::{LeftOut, Statement};
use catchword_rules::date::Date;
use catchword_rules::{Meaning, meta, pattern};

use super::{DataField, KEPT, QUALIFIER, Record, Target, joiner};
use crate::Outgoing;
use crate::names::Name;

/// Longer text is carried on in a repeat of its field, to stay within ISO 2709's limit.
const MOST_TEXT_BYTES: usize = 9_000;

pub(crate) fn from_statements(
    statements: &[Statement],
    source: &Outgoing,
    ark: Option<&str>,
    left_out: &mut LeftOut,
) -> Record {
    let mut record = Record { leader: leader(source), ..Record::default() };
    for statement in statements {
        match Target::parse(statement.target) {
            Some(target) if matches!(target.tag, "100" | "700") => {
                record.add_name(statement, target.tag == "100")
            }
            Some(target) => record.add_value(statement, &target),
            None => {}
        }
    }
    if let Some(ark) = ark {
        record.fields.push(DataField {
            tag: "024".into(),
            indicators: ['7', ' '],
            subfields: vec![('a', ark.into()), ('2', "ark".into())],
        });
    }
    record.restore_kept(source, left_out);
    if record.control("008").is_none() {
        record.controls.push(("008".into(), fixed_data(source)));
    }
    if let (None, Some(ark)) = (record.control("001"), meta::get(source.fields, meta::ARK)) {
        record.controls.push(("001".into(), ark.to_owned()));
    }
    let has_main_entry = record.fields.iter().any(|field| field.tag.starts_with('1'));
    for title in record.fields.iter_mut().filter(|field| field.tag == "245") {
        let article =
            title.all('a').next().and_then(|text| pattern!(r#"^[\["]?(The|An?) "#).find(text));
        let skipped = article.and_then(|article| char::from_digit(article.len() as u32, 10));
        title.indicators = [if has_main_entry { '1' } else { '0' }, skipped.unwrap_or('0')];
    }
    record.controls.sort();
    record.fields.sort_by(|a, b| a.tag.cmp(&b.tag));
    record
}

fn leader(source: &Outgoing) -> String {
    let kind = source
        .profile
        .first(Meaning::ResourceType, source.fields)
        .unwrap_or_default()
        .to_lowercase();
    let letter = match kind.as_str() {
        "image_map" | "cartographic image" => 'e',
        "image_score" => 'c',
        "video" | "movingimage" => 'g',
        "sound" => 'i',
        "software" | "dataset" | "interactive-resource" | "interactiveresource" => 'm',
        "collection" => 'p',
        "physical-object" | "physicalobject" | "specimen" => 'r',
        _ if kind.contains("image") => 'k',
        _ => 'a',
    };
    format!("00000n{letter}m a22000003c 4500")
}

fn fixed_data(source: &Outgoing) -> String {
    let entered = meta::get(source.fields, meta::CREATED).and_then(meta::parse_timestamp);
    let entered = entered.map_or("000101".to_owned(), |time| time.format("%y%m%d").to_string());
    let date =
        source.profile.first(Meaning::MainDate, source.fields).and_then(Date::parse_leniently);
    let year = |day: Option<catchword_rules::date::Day>| {
        day.map(|day| day.year).filter(|year| (1..=9999).contains(year))
    };
    let dates = match date.map(|date| (year(date.earliest()), year(date.latest()))) {
        Some((Some(first), Some(last))) if first == last => format!("s{first:04}    "),
        Some((Some(first), Some(last))) => format!("q{first:04}{last:04}"),
        _ => "nuuuuuuuu".to_owned(),
    };
    let language = match source.profile.first(Meaning::Language, source.fields) {
        Some("nol") => "zxx",
        Some(code) if code != "oth" && pattern!("^[a-z]{3}$").is_match(code) => code,
        _ => "|||",
    };
    format!("{entered}{dates}xx {}{language} d", "|".repeat(17))
}

impl Record {
    fn add_name(&mut self, statement: &Statement, is_creator: bool) {
        let name = Name::of(statement, if is_creator { "creator" } else { "contributor" });
        let is_main = is_creator && self.fields.iter().all(|field| !field.tag.starts_with('1'));
        let (ending, indicator, role_code) = match name.kind {
            Some("org") => ("10", '2', 'e'),
            Some("event") => ("11", '2', 'j'),
            _ => ("00", if statement.text.contains(',') { '1' } else { '0' }, 'e'),
        };
        let mut subfields = vec![('a', statement.text.clone())];
        subfields.extend(name.info.map(|info| ('g', info.to_owned())));
        subfields.extend(name.roles.iter().map(|(label, _)| (role_code, label.clone())));
        subfields
            .extend(name.roles.iter().filter_map(|(_, code)| Some(('4', (*code)?.to_owned()))));
        let tag = format!("{}{ending}", if is_main { '1' } else { '7' });
        self.fields.push(DataField { tag, indicators: [indicator, ' '], subfields });
    }

    fn add_value(&mut self, statement: &Statement, target: &Target) {
        let is_repeat = self.fields.iter().any(|field| field.tag == target.tag);
        // 245 and 010 may not repeat.
        let (tag, indicators) = match target.tag {
            "245" if is_repeat => ("246", ['3', ' ']),
            "010" if is_repeat => ("024", ['8', ' ']),
            tag => (tag, target.indicators.map(|letter| if letter == '*' { ' ' } else { letter })),
        };
        let constants = target.constants.iter().filter_map(|&(code, text)| match text {
            QUALIFIER if code == '2' => {
                Some((code, statement.value.entry.qualifier()?.to_lowercase()))
            }
            QUALIFIER => Some((
                code,
                statement
                    .qualifier
                    .map(|term| &term.label)
                    .or(statement.value.entry.qualifier.as_ref())?
                    .clone(),
            )),
            _ => Some((code, text.to_owned())),
        });
        let text = format!("{}{}", target.prefix, statement.text);
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(MOST_TEXT_BYTES));
            let subfields: Vec<_> =
                split(tag, target.codes[0], piece).into_iter().chain(constants.clone()).collect();
            // Place, publisher and date make one imprint.
            let has_room = |field: &&mut DataField| {
                tag == "260" && field.subfields.iter().all(|(code, _)| *code < target.codes[0])
            };
            match self.fields.iter_mut().rfind(|field| field.tag == tag).filter(has_room) {
                Some(imprint) => imprint.subfields.extend(subfields),
                None => self.fields.push(DataField { tag: tag.to_owned(), indicators, subfields }),
            }
        }
    }

    /// Puts back the whole fields that an import kept because the profile has no place for them.
    fn restore_kept(&mut self, source: &Outgoing, left_out: &mut LeftOut) {
        for (name, entries) in source.fields.iter() {
            let Some(tag) = name
                .strip_prefix(KEPT)
                .filter(|tag| *tag != "000" && pattern!("^[0-9]{3}$").is_match(tag))
            else {
                continue;
            };
            let mut is_whole = true;
            for entry in entries {
                if tag.starts_with("00") {
                    let text = if tag > "005" {
                        entry.text().replace('#', " ")
                    } else {
                        entry.text().to_owned()
                    };
                    self.controls.push((tag.to_owned(), text));
                    continue;
                }
                let marks = pattern!(r"\$([a-z0-9]) ([^$]*)").captures_iter(entry.text());
                let subfields: Vec<_> = marks
                    .filter_map(|found| {
                        Some((found[1].chars().next()?, found[2].trim().replace("{dollar}", "$")))
                    })
                    .collect();
                let indicator = |at| {
                    entry
                        .qualifier()
                        .and_then(|both| both.chars().nth(at))
                        .filter(char::is_ascii_digit)
                        .unwrap_or(' ')
                };
                is_whole &= entry.text().starts_with('$') && !subfields.is_empty();
                if !subfields.is_empty() {
                    self.fields.push(DataField {
                        tag: tag.to_owned(),
                        indicators: [indicator(0), indicator(1)],
                        subfields,
                    });
                }
            }
            if is_whole {
                left_out.remove(name);
            }
        }
    }
}

/// A text as subfields: a heading at its dashes, a physical description at its ISBD marks.
fn split(tag: &str, first: char, text: &str) -> Vec<(char, String)> {
    if tag.starts_with("65") && tag != "653" {
        return text
            .split(" -- ")
            .enumerate()
            .map(|(at, part)| (if at == 0 { first } else { 'x' }, part.to_owned()))
            .collect();
    }
    let (mut subfields, mut rest) = (Vec::new(), text);
    for code in ['e', 'c', 'b'].into_iter().filter(|_| tag == "300") {
        if let Some((before, after)) = rest.split_once(joiner(tag, code)) {
            subfields.insert(0, (code, after.to_owned()));
            rest = before;
        }
    }
    subfields.insert(0, (first, rest.to_owned()));
    subfields
}
