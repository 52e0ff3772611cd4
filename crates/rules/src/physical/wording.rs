//! The abbreviations that details are written with.

use regex::Captures;

use super::fault::Faults;
use super::kind::Kind;

/// One detail, such as `color illustrations`, in its standard words.
pub(super) fn abbreviated(detail: &str, kind: Kind, faults: &mut Faults) -> String {
    if is_standard(detail) {
        return detail.to_owned();
    }
    let standard = match whole_detail(&detail.to_lowercase(), kind) {
        Some(standard) => standard.to_owned(),
        None => word_by_word(detail, kind),
    };
    faults.reworded(detail, &standard);
    standard
}

/// Spares the commonest details all further work.
fn is_standard(detail: &str) -> bool {
    matches!(
        detail,
        "ill." | "col." | "col. ill." | "b&w" | "sd." | "maps" | "ports." | "negative" | "digital"
    )
}

fn whole_detail(detail: &str, kind: Kind) -> Option<&'static str> {
    let is_moving = matches!(kind, Kind::Video | Kind::Carrier);
    match detail.trim_end_matches('.') {
        "sd" | "sound" | "with sound" | "snd" if is_moving => Some("sd."),
        "si" | "silent" | "no sound" | "sil" if is_moving => Some("si."),
        "bw" | "b/w" | "b & w" | "b and w" => Some("b&w"),
        "b&w" if !detail.ends_with('.') => Some("b&w"),
        // For an object these are just two colors.
        "black and white" | "black-and-white" | "black & white" if kind != Kind::Object => {
            Some("b&w")
        }
        "in color" | "full color" | "full-color" | "multicolored" => Some("col."),
        "ill. col" | "ill. in color" => Some("col. ill."),
        "hand-colored" | "hand-coloured" | "handcolored" | "hand-col" => Some("hand col."),
        "photos" | "photographs" | "drawings" | "pictures" | "clip art" if kind == Kind::Text => {
            Some("ill.")
        }
        "col. photos" | "col. photographs" | "color photos" | "color photographs"
            if kind == Kind::Text =>
        {
            Some("col. ill.")
        }
        _ => None,
    }
}

fn word_by_word(detail: &str, kind: Kind) -> String {
    let word = pattern!(
        r"(?i-u)\b(?:illustrations?|illustrated|illus|ills?|facsimiles?|facsims?|portraits?|ports?|frames per second)\b\.?"
    );
    let text = word.replace_all(detail, |found: &Captures| {
        let typed = found[0].to_ascii_lowercase();
        let is_plural = typed.trim_end_matches('.').ends_with('s');
        match &typed[..2] {
            "il" => "ill.",
            "fr" => "fps",
            "fa" if is_plural => "facsims.",
            "fa" => "facsim.",
            _ if kind != Kind::Text => return found[0].to_owned(),
            _ if is_plural => "ports.",
            _ => "port.",
        }
        .to_owned()
    });
    // Not the color of “colored pencil” or “cream colored”.
    let color = pattern!(
        r"(?i-u)(^|\(|\b(?:some|chiefly|mostly|all|hand|[0-9]+) )(?:colou?r(?:ed)?|col)\.?($|\)| (?:ill|map|port|plan|facsim))"
    );
    let text = color.replace_all(&text, "${1}col.$2");
    // Illustrations are black and white unless they are said not to be.
    let plain = pattern!(r"^(?:b&w|black[ -]and[ -]white) (ill\.)");
    let text = plain.replace(&text, "$1");
    let text = pattern!(r"^(?:mostly|mainly|primarily) (ill\.|maps|ports\.|col\. )")
        .replace(&text, "chiefly $1");
    let text = pattern!(r"^(?:entirely|only) (ill\.|maps|ports\.|col\. )").replace(&text, "all $1");
    pattern!(r"^(?:approximately|approx\.|about|circa) ([0-9])")
        .replace(&text, "ca. $1")
        .into_owned()
}
