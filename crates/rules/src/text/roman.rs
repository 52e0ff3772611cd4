//! Roman numerals.

/// The value of a Roman numeral written in its standard form, in either case.
pub(crate) fn roman_value(text: &str) -> Option<u32> {
    let standard = pattern!("^M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})$");
    let upper = text.to_ascii_uppercase();
    if upper.is_empty() || !standard.is_match(&upper) {
        return None;
    }
    let mut total = 0;
    let mut largest = 0;
    for letter in upper.chars().rev() {
        let value = letter_value(letter)?;
        if value < largest {
            total -= value;
        } else {
            total += value;
            largest = value;
        }
    }
    Some(total)
}

fn letter_value(letter: char) -> Option<u32> {
    match letter {
        'I' => Some(1),
        'V' => Some(5),
        'X' => Some(10),
        'L' => Some(50),
        'C' => Some(100),
        'D' => Some(500),
        'M' => Some(1000),
        _ => None,
    }
}
