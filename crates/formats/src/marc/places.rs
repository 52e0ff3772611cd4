//! Telling the name of a place in a subject heading, without an authority file.

use catchword_rules::pattern;

/// Countries, states, provinces and large regions, a name a line.
const NAMES: &str = include_str!("places.txt");

/// Whether it is a country, a state or the like, which a heading names with no qualifier.
pub(super) fn is_jurisdiction(name: &str) -> bool {
    let name = name.strip_suffix(" (State)").unwrap_or(name);
    NAMES.lines().any(|line| line == name)
}

/// Also for `Denton (Tex.)`, `Lyon (France)` and `Brazos River Valley`.
pub(super) fn is_place(name: &str) -> bool {
    let qualifier = name
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once(" ("));
    let Some((_, qualifier)) = qualifier else {
        let feature = pattern!(
            r"^\p{Lu}.* (County|Parish|River|Valley|Region|Mountains|Ocean|Sea|Islands?|Coast)$"
        );
        let whole = name.split(", ").next().unwrap_or(name);
        return is_jurisdiction(name) || is_jurisdiction(whole) || feature.is_match(name);
    };
    let within = qualifier.split(" : ").next().unwrap_or(qualifier);
    let within = within.rsplit(", ").next().unwrap_or(within);
    let abbreviation = pattern!(
        r"(?x)^(([A-Z]\.\ ?){2,3}|W\.\ Va\.|(Ala|Alta|Ariz|Ark|Calif|Colo|Conn|Del|Fla|Ga|Ill|Ind|Kan
        |Ky|La|Man|Mass|Md|Me|Mich|Minn|Miss|Mo|Mont|Neb|Nev|Okla|Ont|Or|Pa|Qld|Sask|Tas|Tenn|Tex|Va
        |Vic|Vt|Wash|Wis|Wyo)\.)($|-|\ and\ )"
    );
    qualifier == "Extinct city"
        || is_jurisdiction(name)
        || is_jurisdiction(within)
        || abbreviation.is_match(within)
}
