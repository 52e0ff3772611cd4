//! Finding values that are probably one value written in several ways.

mod method;
mod slips;

use foldhash::HashMap;

pub use method::Method;
pub(crate) use slips::SlipIndex;
use slips::leaders_by_slip;

/// The name under which [`KeyGroup`] was released.
pub use KeyGroup as Cluster;

/// Values that a [`Method`] takes for the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyGroup {
    /// The key of the first member.
    pub key: String,
    /// Positions in the list that was clustered, in its order.
    pub members: Vec<usize>,
}

/// Clusters distinct values. Clusters come in the order of their first member.
pub fn cluster(values: &[&str], method: Method) -> Vec<KeyGroup> {
    let keys: Vec<String> = values.iter().map(|value| method.key(value)).collect();
    let leaders = match method {
        Method::EditDistance => leaders_by_slip(&keys),
        _ => leaders_by_key(&keys),
    };
    let mut members_by_leader = vec![Vec::new(); values.len()];
    for (position, leader) in leaders.into_iter().enumerate() {
        members_by_leader[leader].push(position);
    }
    let fewest = if method.only_groups() { 1 } else { 2 };
    let mut clusters = Vec::new();
    for (key, members) in keys.into_iter().zip(members_by_leader) {
        if members.len() >= fewest && !key.is_empty() {
            clusters.push(KeyGroup { key, members });
        }
    }
    clusters
}

/// For each key, the position of the first that is equal to it.
fn leaders_by_key(keys: &[String]) -> Vec<usize> {
    let mut firsts = HashMap::default();
    let mut leaders = Vec::with_capacity(keys.len());
    for (position, key) in keys.iter().enumerate() {
        leaders.push(*firsts.entry(key).or_insert(position));
    }
    leaders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_method_reduces_a_value_to_its_key() {
        for (method, value, key) in [
            (Method::Fingerprint, "Café cafe", "cafe"),
            (Method::Fingerprint, "Smith, John A.", "a john smith"),
            (
                Method::FingerprintNoSpaces,
                "Blackburn, J.K. P",
                "blackburnjkp",
            ),
            (
                Method::FingerprintNoDates,
                "Hill, Robert, 1858-1941",
                "hill robert",
            ),
            (Method::Caseless, "Café AU lait", "café au lait"),
            (Method::Ascii, "Émile Peña", "Emile Pena"),
            (Method::Ngram, "Pa ris", "arispari"),
            (Method::Length, "Peña", "4"),
            (Method::Tokens, "one  two", "2"),
            (Method::Pattern, "May 1985-03", "Aaa 0000-00"),
        ] {
            assert_eq!(method.key(value), key, "{method:?}");
        }
    }

    #[test]
    fn marks_that_make_another_letter_keep_words_apart() {
        let values = [
            "काला",
            "किला",
            "ガラス",
            "カラス",
            "ข้าว",
            "ขาว",
            "мой",
            "мои",
        ];
        for (method, ..) in Method::ALL {
            if !method.only_groups() {
                assert_eq!(cluster(&values, method), [], "{method:?}");
            }
        }
        let one_word = ["ガラス", "カ\u{3099}ラス"];
        assert_eq!(cluster(&one_word, Method::Fingerprint).len(), 1);
    }

    #[test]
    fn edit_distance_finds_slips_but_not_other_numbers() {
        let values = [
            "railroads",
            "Volume 12",
            "railorads",
            "Volume 13",
            "railrods",
            "cattle",
            "railroadz",
        ];
        let found: Vec<_> = cluster(&values, Method::EditDistance)
            .into_iter()
            .map(|found| found.members)
            .collect();
        assert_eq!(found, [vec![0, 2, 4, 6]]);
    }
}
