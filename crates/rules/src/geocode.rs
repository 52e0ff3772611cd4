//! Points and boxes in DCMI notation, and in the forms people paste.

use std::fmt;

/// A coordinate in decimal degrees, kept as written so that a fix changes no digit.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees {
    text: String,
    pub value: f64,
}

impl Degrees {
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        pattern!(r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$").is_match(text).then_some(())?;
        Some(Self { text: text.to_owned(), value: text.parse().ok()? })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Geocode {
    Point { north: Degrees, east: Degrees },
    Box { north: Degrees, east: Degrees, south: Degrees, west: Degrees },
}

impl Geocode {
    /// Reads DCMI Point or Box, which may also carry a name, an elevation or units.
    pub fn parse(text: &str) -> Option<Self> {
        const OTHER: [&str; 7] =
            ["name", "elevation", "units", "zunits", "projection", "uplimit", "downlimit"];
        let mut pairs = Vec::new();
        for pair in text.split(';').map(str::trim).filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=')?;
            if !OTHER.contains(&name.trim()) {
                pairs.push((name.trim(), Degrees::parse(value)?));
            }
        }
        let get =
            |wanted| pairs.iter().find(|(name, _)| *name == wanted).map(|pair| pair.1.clone());
        match pairs.len() {
            2 => Some(Self::Point { north: get("north")?, east: get("east")? }),
            4 => Some(Self::Box {
                north: get("northlimit")?,
                east: get("eastlimit")?,
                south: get("southlimit")?,
                west: get("westlimit")?,
            }),
            _ => None,
        }
    }

    /// Reads `33.81, -101.81`, `N:…, E:…, S:…, W:…`, `33°48'36"N 101°48'36"W` and map addresses.
    pub fn parse_typed(text: &str) -> Option<Self> {
        let text = text.replace(['−', '–'], "-");
        plain_pair(&text).or_else(|| labelled(&text)).or_else(|| with_hemispheres(&text))
    }

    /// Why no such place exists on the globe. A box may cross 180°, so east and west are free.
    pub fn fault(&self) -> Option<String> {
        let (latitudes, longitudes) = match self {
            Self::Point { north, east } => ([north, north], [east, east]),
            Self::Box { north, east, south, west } => ([north, south], [east, west]),
        };
        if let Some(Degrees { text, .. }) = latitudes.iter().find(|at| at.value.abs() > 90.0) {
            Some(format!("Latitude {text} is not between -90 and 90. Latitude comes first."))
        } else if let Some(Degrees { text, .. }) =
            longitudes.iter().find(|at| at.value.abs() > 180.0)
        {
            Some(format!("Longitude {text} is not between -180 and 180."))
        } else if latitudes[0].value < latitudes[1].value {
            Some("The north limit is below the south limit. Swap them.".to_owned())
        } else {
            None
        }
    }

    pub fn is_point(&self) -> bool {
        matches!(self, Self::Point { .. })
    }
}

impl fmt::Display for Geocode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Point { north, east } => {
                write!(formatter, "north={}; east={};", north.text, east.text)
            }
            Self::Box { north, east, south, west } => write!(
                formatter,
                "northlimit={}; eastlimit={}; southlimit={}; westlimit={};",
                north.text, east.text, south.text, west.text
            ),
        }
    }
}

fn plain_pair(text: &str) -> Option<Geocode> {
    let bare = pattern!(
        r"^(?:geo:|\(|\[)?\s*([+-]?[0-9.]+)°?(?:\s*[,;]\s*|\s+)([+-]?[0-9.]+)°?\s*[)\]]?$"
    );
    let address = pattern!(r"^https?://\S*(?:@|#map=[0-9]+/)(-?[0-9.]+)[,/](-?[0-9.]+)");
    let found = bare.captures(text).or_else(|| address.captures(text))?;
    Some(Geocode::Point { north: Degrees::parse(&found[1])?, east: Degrees::parse(&found[2])? })
}

/// `N:33.88, E:-101.75`, `lat=…, lon=…`, or DCMI names with other punctuation.
fn labelled(text: &str) -> Option<Geocode> {
    let pair = pattern!(r"([A-Za-z]+)\s*[:=]\s*([+-]?[0-9.]+)[\s,;]*");
    pair.replace_all(text, "").is_empty().then_some(())?;
    let mut sides: [Option<Degrees>; 4] = Default::default();
    for found in pair.captures_iter(text) {
        let side = match found[1].to_lowercase().trim_end_matches("limit") {
            "n" | "north" | "lat" | "latitude" => 0,
            "e" | "east" | "lon" | "lng" | "long" | "longitude" => 1,
            "s" | "south" => 2,
            "w" | "west" => 3,
            _ => return None,
        };
        if sides[side].replace(Degrees::parse(&found[2])?).is_some() {
            return None;
        }
    }
    match sides {
        [Some(north), Some(east), None, None] => Some(Geocode::Point { north, east }),
        [Some(north), Some(east), Some(south), Some(west)] => {
            Some(Geocode::Box { north, east, south, west })
        }
        _ => None,
    }
}

fn with_hemispheres(text: &str) -> Option<Geocode> {
    let angle = pattern!(
        r#"(?x)
        ([0-9.]+) \s* [°º]? \s*
        (?: ([0-9.]+) \s* ['′’] \s* )?
        (?: ([0-9.]+) \s* (?: ["″”] | '' ) \s* )?
        ([NSEW]) [\s,;]*"#
    );
    angle.replace_all(text, "").is_empty().then_some(())?;
    let (mut north, mut east) = (None, None);
    for found in angle.captures_iter(text) {
        let number = |at| found.get(at).map_or(Some(0.0), |part| part.as_str().parse::<f64>().ok());
        let (minutes, seconds) = (number(2)?, number(3)?);
        (minutes < 60.0 && seconds < 60.0).then_some(())?;
        let size = ((number(1)? + minutes / 60.0 + seconds / 3600.0) * 1e7).round() / 1e7;
        let sign = if matches!(&found[4], "S" | "W") { "-" } else { "" };
        let axis = if matches!(&found[4], "N" | "S") { &mut north } else { &mut east };
        if axis.replace(Degrees::parse(&format!("{sign}{size}"))?).is_some() {
            return None;
        }
    }
    Some(Geocode::Point { north: north?, east: east? })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_forms_become_dcmi() {
        for typed in [
            "33.81, -101.81",
            "(33.81 −101.81)",
            "lat: 33.81, lon: -101.81",
            "33.81° N, 101.81° W",
            "33°48'36\"N 101°48'36\"W",
            "https://www.openstreetmap.org/#map=12/33.81/-101.81",
        ] {
            let point = Geocode::parse_typed(typed).unwrap();
            assert_eq!(point.to_string(), "north=33.81; east=-101.81;", "{typed}");
        }
    }

    #[test]
    fn a_box_may_cross_the_date_line_but_not_stand_on_its_head() {
        let fault = |text| Geocode::parse_typed(text).unwrap().fault();
        assert_eq!(fault("N:10, E:-170, S: 5, W:170"), None);
        assert!(fault("N:5, E:1, S:10, W:0").unwrap().contains("below"));
    }
}
