//! Measurements such as `8 1/2 x 11 in.`, wherever they stand in a text.

use std::ops::Range;

/// Lengths are counted in thousandths of their unit, so that they compare and round exactly.
pub(super) const ONE: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Centimeter,
    Millimeter,
    Meter,
    Inch,
    Foot,
    Pixel,
}

impl Unit {
    fn named(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().trim_end_matches('s') {
            "cm" | "centimeter" | "centimetre" => Some(Self::Centimeter),
            "mm" | "millimeter" | "millimetre" => Some(Self::Millimeter),
            "m" | "meter" | "metre" => Some(Self::Meter),
            "in" | "inch" | "inche" | "\"" | "”" | "″" => Some(Self::Inch),
            "ft" | "foot" | "feet" => Some(Self::Foot),
            "px" | "pixel" => Some(Self::Pixel),
            _ => None,
        }
    }

    pub(super) fn abbreviation(self) -> &'static str {
        match self {
            Self::Centimeter => "cm.",
            Self::Millimeter => "mm.",
            Self::Meter => "m.",
            Self::Inch => "in.",
            Self::Foot => "ft.",
            Self::Pixel => "px.",
        }
    }

    fn micrometers(self) -> Option<u64> {
        match self {
            Self::Centimeter => Some(10_000),
            Self::Millimeter => Some(1000),
            Self::Meter => Some(1_000_000),
            Self::Inch => Some(25_400),
            Self::Foot => Some(304_800),
            Self::Pixel => None,
        }
    }
}

/// One number of a measurement.
#[derive(Debug)]
pub(super) struct Side<'a> {
    pub typed: &'a str,
    pub thousandths: u64,
}

/// One or more numbers joined by `x`.
#[derive(Debug)]
pub(super) struct Measurement<'a> {
    pub span: Range<usize>,
    pub sides: Vec<Side<'a>>,
    pub unit: Option<Unit>,
}

impl Measurement<'_> {
    /// A lone number may count anything, and a length in feet is that of a film or a shelf.
    pub(super) fn is_size(&self) -> bool {
        self.sides.len() > 1 || !matches!(self.unit, None | Some(Unit::Foot | Unit::Meter))
    }

    /// The numbers as they were typed, with standard spacing and the unit's abbreviation.
    pub(super) fn tidied(&self) -> String {
        let sides: Vec<&str> = self.sides.iter().map(|side| side.typed).collect();
        let sides = sides.join(" x ");
        match self.unit {
            Some(unit) => format!("{sides} {}", unit.abbreviation()),
            None => sides,
        }
    }

    /// Each side in whole millimeters, rounded up. `None` for pixels or without a unit.
    pub(super) fn millimeters(&self) -> Option<Vec<u64>> {
        let micrometers = self.unit?.micrometers()?;
        let sides = self.sides.iter();
        let lengths = sides.map(|side| (side.thousandths * micrometers).div_ceil(1000 * ONE));
        Some(lengths.collect())
    }

    /// Written in centimeters, each side rounded up.
    pub(super) fn in_centimeters(&self) -> Option<String> {
        let mut sides = Vec::new();
        for millimeters in self.millimeters()? {
            sides.push(millimeters.div_ceil(10).to_string());
        }
        Some(format!("{} cm.", sides.join(" x ")))
    }
}

pub(super) fn starts_with_size(text: &str) -> bool {
    let text = text.strip_prefix("ca. ").unwrap_or(text);
    measurement_at(text, 0).is_some_and(|found| found.is_size())
}

/// The measurements that have a unit or several sides.
pub(super) fn sizes(text: &str) -> impl Iterator<Item = Measurement<'_>> {
    let found = measurements(text).into_iter();
    found.filter(|found| found.unit.is_some() || found.is_size())
}

/// Every number in the text, with the further sides and the unit that follow it.
pub(super) fn measurements(text: &str) -> Vec<Measurement<'_>> {
    let mut found = Vec::new();
    let mut free_from = 0;
    let mut previous = ' ';
    for (at, letter) in text.char_indices() {
        let may_start = at >= free_from && matches!(previous, ' ' | '(' | '[');
        if may_start && let Some(measurement) = measurement_at(text, at) {
            free_from = measurement.span.end;
            found.push(measurement);
        }
        previous = letter;
    }
    found
}

fn measurement_at(text: &str, start: usize) -> Option<Measurement<'_>> {
    let mut sides = Vec::new();
    let mut unit = None;
    let mut next = side_at(&text[start..]).map(|side| (start, side));
    let mut end = start;
    while let Some((at, side)) = next {
        end = at + side.typed.len();
        sides.push(side);
        if let Some((own_unit, length)) = unit_at(&text[end..]) {
            // “1 m. x 40 cm.” is two measurements, since it has no one unit.
            if unit.is_some_and(|earlier| earlier != own_unit) {
                return None;
            }
            unit = Some(own_unit);
            end += length;
        }
        next = next_side(text, end);
    }
    if sides.is_empty() {
        return None;
    }
    Some(Measurement {
        span: start..end,
        sides,
        unit,
    })
}

/// The number after an `x`, and where it starts.
fn next_side(text: &str, from: usize) -> Option<(usize, Side<'_>)> {
    let rest = text[from..].trim_start();
    let rest = rest
        .strip_prefix(['x', 'X', '×'])
        .or_else(|| rest.strip_prefix("by "))?
        .trim_start();
    Some((text.len() - rest.len(), side_at(rest)?))
}

/// Reads `8`, `8.5`, `.5`, `1/2`, `8 1/2` or `8½`.
fn side_at(text: &str) -> Option<Side<'_>> {
    if !text.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.') {
        return None;
    }
    let number =
        pattern!(r"^(?:(?:[0-9]+[ -])?[0-9]{1,2}/[0-9]{1,2}|[0-9]*\.[0-9]+|[0-9]+(?: ?[¼½¾])?)");
    let typed = number.find(text)?.as_str();
    let spelled = typed
        .replace('¼', " 1/4")
        .replace('½', " 1/2")
        .replace('¾', " 3/4");
    let mut value = 0.0;
    for term in spelled.split([' ', '-']).filter(|term| !term.is_empty()) {
        let (above, below) = term.split_once('/').unwrap_or((term, "1"));
        value += above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;
    }
    // Also keeps out a division by zero.
    if !(0.0..1e6).contains(&value) {
        return None;
    }
    Some(Side {
        typed,
        thousandths: (value * ONE as f64).round() as u64,
    })
}

/// The unit with which the text starts, and its length with any space and period.
fn unit_at(text: &str) -> Option<(Unit, usize)> {
    let word = pattern!(r#"^ ?(?:[A-Za-z]+|["”″])"#).find(text)?;
    let unit = Unit::named(word.as_str().trim_start())?;
    let after = &text[word.end()..];
    let is_speed = after.trim_start_matches('.').starts_with('/') || after.starts_with(". per ");
    let is_preposition = word.as_str() == " in"
        && pattern!(r"^ [a-z]").is_match(after)
        && !pattern!(r"^ (?:x|by|in|on|or|high|long|tall|wide)(?-u:\b)").is_match(after);
    if is_speed || is_preposition {
        return None;
    }
    Some((unit, word.end() + usize::from(after.starts_with('.'))))
}
