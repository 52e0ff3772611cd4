//! The sizes of photograph that are not given in whole centimeters.

use super::measurement::{Measurement, ONE, Unit};

/// Shorter side first, in thousandths. From the table in UNT's input guidelines (2023).
const STANDARD_SIZES: &[(Unit, &[u64])] = &[
    // Prints.
    (Unit::Inch, &[4000, 6000]),
    (Unit::Inch, &[5000, 7000]),
    (Unit::Inch, &[8000, 10_000]),
    (Unit::Inch, &[11_000, 14_000]),
    (Unit::Inch, &[16_000, 20_000]),
    (Unit::Inch, &[20_000, 24_000]),
    (Unit::Inch, &[24_000, 36_000]),
    // Not in the table, but the guidelines give it as right.
    (Unit::Inch, &[7000, 11_000]),
    // Film.
    (Unit::Millimeter, &[35_000]),
    (Unit::Centimeter, &[4500, 6000]),
    (Unit::Inch, &[4000, 5000]),
    // The sixteenth plate as the table has it, and as it is usually given.
    (Unit::Inch, &[1265, 1375]),
    (Unit::Inch, &[1375, 1625]),
    // The ninth plate to the whole plate.
    (Unit::Inch, &[2000, 2500]),
    (Unit::Inch, &[2750, 3250]),
    (Unit::Inch, &[3250, 4250]),
    (Unit::Inch, &[4250, 6500]),
    (Unit::Inch, &[6500, 8500]),
];

/// A standard size in decimals, without “.0”. `None` for any other size.
pub(super) fn standard_size(measurement: &Measurement) -> Option<String> {
    let unit = measurement.unit?;
    let lengths: Vec<u64> = measurement
        .sides
        .iter()
        .map(|side| side.thousandths)
        .collect();
    let mut ascending = lengths.clone();
    ascending.sort_unstable();
    if !STANDARD_SIZES.contains(&(unit, &ascending)) {
        return None;
    }
    let sides: Vec<String> = lengths.into_iter().map(decimal).collect();
    Some(format!("{} {}", sides.join(" x "), unit.abbreviation()))
}

fn decimal(thousandths: u64) -> String {
    (thousandths as f64 / ONE as f64).to_string()
}
