//! Coordinates in the forms that people paste.

use regex::Captures;

use super::{Degrees, Geocode};

/// The likeliest reading of coordinates that are not in DCMI notation.
pub(crate) struct TypedGeocode {
    pub code: Geocode,
    /// Nothing, when there is no other reading.
    pub doubt: Option<GeocodeDoubt>,
}

/// Why a person has to confirm the reading.
pub(crate) enum GeocodeDoubt {
    /// The numbers may be the other way round, which gives this point.
    AxisOrder(Geocode),
    /// A sentence for the cataloger.
    Other(&'static str),
}

impl TypedGeocode {
    /// Reads `33.81, -101.81`, `N:…, E:…, S:…, W:…`, `33°48'36"N 101°48'36"W` and map addresses.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.replace(['−', '–'], "-");
        plain_pair(&text)
            .or_else(|| with_decimal_commas(&text))
            .or_else(|| map_address(&text))
            .or_else(|| labelled(&text))
            .or_else(|| with_hemispheres(&text))
    }

    fn certain(code: Geocode) -> Self {
        Self { code, doubt: None }
    }

    fn doubtful(code: Geocode, advice: &'static str) -> Self {
        Self {
            code,
            doubt: Some(GeocodeDoubt::Other(advice)),
        }
    }
}

fn point(north: &str, east: &str) -> Option<Geocode> {
    Some(Geocode::Point {
        north: Degrees::parse(north)?,
        east: Degrees::parse(east)?,
    })
}

/// Two bare numbers, perhaps in brackets. Latitude usually comes first.
fn plain_pair(text: &str) -> Option<TypedGeocode> {
    let pair =
        pattern!(r"^(geo:|\(|\[)?\s*([+-]?[0-9.]+)°?(\s*[,;]\s*|\s+)([+-]?[0-9.]+)°?\s*([)\]])?$");
    // `33,81` is one number in much of the world.
    if pattern!(r"^[(\[]?\s*[+-]?[0-9]+,[0-9]+°?\s*[)\]]?$").is_match(text) {
        return None;
    }
    let found = pair.captures(text)?;
    let first = &found[2];
    let second = &found[4];
    let code = point(first, second)?;
    let swapped = point(second, first)?;
    let opening = found.get(1).map(|opening| opening.as_str());
    if opening == Some("geo:") {
        return Some(TypedGeocode::certain(code));
    }
    // GeoJSON, which has square brackets, puts longitude first.
    if opening == Some("[") && swapped.fault().is_none() {
        return Some(in_either_order(swapped, code));
    }
    // So do WKT and most GIS programs. And few items are about Antarctica, where a pair from the
    // Americas lands when it is read the wrong way round.
    let is_bracketed = opening.is_some() || found.get(5).is_some();
    let is_antarctic = Degrees::parse(first)?.value < -60.0;
    if is_bracketed || !found[3].contains(',') || is_antarctic {
        return Some(in_either_order(code, swapped));
    }
    let has_decimal_points = first.contains('.') && second.contains('.');
    if !has_decimal_points && !second.starts_with(['+', '-']) {
        return Some(TypedGeocode::doubtful(
            code,
            "Check that the comma is not a decimal comma.",
        ));
    }
    Some(TypedGeocode::certain(code))
}

fn in_either_order(likelier: Geocode, other: Geocode) -> TypedGeocode {
    if other.fault().is_some() || other == likelier {
        return TypedGeocode::doubtful(likelier, "Check which number is the latitude.");
    }
    TypedGeocode {
        code: likelier,
        doubt: Some(GeocodeDoubt::AxisOrder(other)),
    }
}

/// `48,85; 2,35`.
fn with_decimal_commas(text: &str) -> Option<TypedGeocode> {
    let pair = pattern!(r"^([+-]?[0-9]+,[0-9]+)°?(?:\s*;\s*|,?\s+)([+-]?[0-9]+,[0-9]+)°?$");
    let found = pair.captures(text)?;
    let code = point(&found[1].replace(',', "."), &found[2].replace(',', "."))?;
    Some(TypedGeocode::doubtful(
        code,
        "These numbers seem to have decimal commas.",
    ))
}

/// The address of a view in Google Maps or OpenStreetMap.
fn map_address(text: &str) -> Option<TypedGeocode> {
    let address = pattern!(r"^https?://\S*(?:@|#map=[0-9]+/)(-?[0-9.]+)[,/](-?[0-9.]+)");
    let found = address.captures(text)?;
    let advice = "A map's address gives the middle of the view, which may not be the place.";
    Some(TypedGeocode::doubtful(point(&found[1], &found[2])?, advice))
}

/// `N:33.88, E:-101.75`, `lat=…, lon=…`, or DCMI names with other punctuation.
fn labelled(text: &str) -> Option<TypedGeocode> {
    let pair = pattern!(r"([A-Za-z]+)\s*[:=]\s*([+-]?[0-9.]+)[\s,;]*");
    if !pair.replace_all(text, "").is_empty() {
        return None;
    }
    let mut north = None;
    let mut east = None;
    let mut south = None;
    let mut west = None;
    for found in pair.captures_iter(text) {
        let side = match found[1].to_lowercase().trim_end_matches("limit") {
            "n" | "north" | "lat" | "latitude" => &mut north,
            "e" | "east" | "lon" | "lng" | "long" | "longitude" => &mut east,
            "s" | "south" => &mut south,
            "w" | "west" => &mut west,
            _ => return None,
        };
        if side.is_some() {
            return None;
        }
        *side = Some(Degrees::parse(&found[2])?);
    }
    match (south, west) {
        (None, None) => Some(labelled_point(north?, east?, text)),
        (Some(south), Some(west)) => Some(labelled_box(north?, east?, south, west)),
        _ => None,
    }
}

fn labelled_point(north: Degrees, east: Degrees, text: &str) -> TypedGeocode {
    let code = Geocode::Point { north, east };
    if text.to_lowercase().contains("limit") {
        return TypedGeocode::doubtful(code, "This may be half of a box.");
    }
    TypedGeocode::certain(code)
}

fn labelled_box(north: Degrees, east: Degrees, south: Degrees, west: Degrees) -> TypedGeocode {
    let circles_globe = west.value > east.value && west.value * east.value > 0.0;
    let code = Geocode::Box {
        north,
        east,
        south,
        west,
    };
    if circles_globe {
        let advice = "This box runs most of the way around the globe. Check the order of east \
            and west, and that longitudes west of Greenwich have a minus sign.";
        return TypedGeocode::doubtful(code, advice);
    }
    TypedGeocode::certain(code)
}

/// `33.81° N, 101.81° W` and `33°48'36"N 101°48'36"W`.
fn with_hemispheres(text: &str) -> Option<TypedGeocode> {
    // Four digits in a row, as in `0045N`, are degrees and minutes run together.
    let angle = pattern!(
        r#"(?x)
        (?<degrees> [0-9]{1,3} (?:\.[0-9]+)? ) \s*
        (?: [°º] \s*
          (?: (?<minutes> [0-9.]+ ) \s* ['′’] \s* )?
          (?: (?<seconds> [0-9.]+ ) \s* (?: ["″”] | '' ) \s* )?
        )?
        (?<hemisphere> [NSEW] ) [\s,;]*"#
    );
    if !angle.replace_all(text, "").is_empty() {
        return None;
    }
    let mut north = None;
    let mut east = None;
    for found in angle.captures_iter(text) {
        let hemisphere = &found["hemisphere"];
        let sign = if matches!(hemisphere, "S" | "W") {
            "-"
        } else {
            ""
        };
        let degrees = Degrees::parse(&format!("{sign}{}", in_decimal_degrees(&found)?))?;
        let axis = if matches!(hemisphere, "N" | "S") {
            &mut north
        } else {
            &mut east
        };
        if axis.replace(degrees).is_some() {
            return None;
        }
    }
    Some(TypedGeocode::certain(Geocode::Point {
        north: north?,
        east: east?,
    }))
}

/// Decimal degrees keep their digits. Minutes and seconds are converted to about a centimeter.
fn in_decimal_degrees(angle: &Captures) -> Option<String> {
    if angle.name("minutes").is_none() && angle.name("seconds").is_none() {
        return Some(angle["degrees"].to_owned());
    }
    let degrees = f64::from(angle["degrees"].parse::<u16>().ok()?);
    let minutes = sixtieths(angle, "minutes")?;
    let seconds = sixtieths(angle, "seconds")?;
    let size = degrees + minutes / 60.0 + seconds / 3600.0;
    Some(((size * 1e7).round() / 1e7).to_string())
}

/// Zero if the part is left out, and `None` if it is 60 or more.
fn sixtieths(angle: &Captures, name: &str) -> Option<f64> {
    let digits = angle.name(name).map_or("0", |digits| digits.as_str());
    digits.parse().ok().filter(|&number| number < 60.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(typed: &str) -> Option<String> {
        TypedGeocode::parse(typed).unwrap().code.fault()
    }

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
            let point = TypedGeocode::parse(typed).unwrap().code;
            assert_eq!(point.to_string(), "north=33.81; east=-101.81;", "{typed}");
        }
    }

    #[test]
    fn a_box_may_cross_the_date_line_but_not_stand_on_its_head() {
        assert_eq!(fault("N:10, E:-170, S: 5, W:170"), None);
        assert!(fault("N:5, E:1, S:10, W:0").unwrap().contains("below"));
    }
}
