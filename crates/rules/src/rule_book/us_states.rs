//! The fifty states and their abbreviations.

/// Each state's name, its postal code, and the abbreviation that old catalog records use.
#[rustfmt::skip]
const STATES: [(&str, &str, &str); 50] = [
    ("Alabama", "AL", "Ala."), ("Alaska", "AK", "Alas."), ("Arizona", "AZ", "Ariz."),
    ("Arkansas", "AR", "Ark."), ("California", "CA", "Calif."), ("Colorado", "CO", "Colo."),
    ("Connecticut", "CT", "Conn."), ("Delaware", "DE", "Del."), ("Florida", "FL", "Fla."),
    ("Georgia", "GA", "Ga."), ("Hawaii", "HI", "H.I."), ("Idaho", "ID", "Ida."),
    ("Illinois", "IL", "Ill."), ("Indiana", "IN", "Ind."), ("Iowa", "IA", "Ia."),
    ("Kansas", "KS", "Kan."), ("Kentucky", "KY", "Ky."), ("Louisiana", "LA", "La."),
    ("Maine", "ME", "Me."), ("Maryland", "MD", "Md."), ("Massachusetts", "MA", "Mass."),
    ("Michigan", "MI", "Mich."), ("Minnesota", "MN", "Minn."), ("Mississippi", "MS", "Miss."),
    ("Missouri", "MO", "Mo."), ("Montana", "MT", "Mont."), ("Nebraska", "NE", "Neb."),
    ("Nevada", "NV", "Nev."), ("New Hampshire", "NH", "N.H."), ("New Jersey", "NJ", "N.J."),
    ("New Mexico", "NM", "N.M."), ("New York", "NY", "N.Y."), ("North Carolina", "NC", "N.C."),
    ("North Dakota", "ND", "N.D."), ("Ohio", "OH", "O."), ("Oklahoma", "OK", "Okla."),
    ("Oregon", "OR", "Ore."), ("Pennsylvania", "PA", "Pa."), ("Rhode Island", "RI", "R.I."),
    ("South Carolina", "SC", "S.C."), ("South Dakota", "SD", "S.D."), ("Tennessee", "TN", "Tenn."),
    ("Texas", "TX", "Tex."), ("Utah", "UT", "Ut."), ("Vermont", "VT", "Vt."),
    ("Virginia", "VA", "Va."), ("Washington", "WA", "Wash."), ("West Virginia", "WV", "W.Va."),
    ("Wisconsin", "WI", "Wis."), ("Wyoming", "WY", "Wyo."),
];

/// The state that a postal code or an old abbreviation stands for.
pub(super) fn state_abbreviated(abbreviation: &str) -> Option<&'static str> {
    let tight = abbreviation.replace(". ", ".");
    let (name, _, _) = STATES
        .iter()
        .find(|(_, postal, old)| *postal == tight || *old == tight)?;
    Some(name)
}

/// True for a state's name, and for its abbreviations.
pub(super) fn is_state(text: &str) -> bool {
    STATES.iter().any(|(name, _, _)| *name == text) || state_abbreviated(text).is_some()
}
