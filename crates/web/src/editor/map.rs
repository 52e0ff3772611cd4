//! Where the map comes from. Nothing is fetched from there until a cataloger opens it.

/// Leaflet's two files, each with its integrity hash, and the tiles.
#[derive(Clone, Debug)]
pub struct MapSource {
    pub script: String,
    pub script_integrity: String,
    pub style: String,
    pub style_integrity: String,
    /// An address with `{z}`, `{x}` and `{y}` in it.
    pub tiles: String,
    pub credit: String,
}

impl Default for MapSource {
    fn default() -> Self {
        Self {
            script: "https://unpkg.com/leaflet@1.9.4/dist/leaflet.js".to_owned(),
            script_integrity: "sha256-20nQCchB9co0qIjJZRGuk2/Z9VM+kNiyxNV1lvTlZBo=".to_owned(),
            style: "https://unpkg.com/leaflet@1.9.4/dist/leaflet.css".to_owned(),
            style_integrity: "sha256-p4NxAoJBhIIN+hmNHrzRCf9tD/miZyoHS5obTRR9BMY=".to_owned(),
            tiles: "https://tile.openstreetmap.org/{z}/{x}/{y}.png".to_owned(),
            credit: "© OpenStreetMap contributors".to_owned(),
        }
    }
}

impl MapSource {
    /// The tiles' scheme and host, as a content security policy names them.
    pub(crate) fn tile_origin(&self) -> String {
        self.tiles
            .split('/')
            .take(3)
            .collect::<Vec<_>>()
            .join("/")
            .replace("{s}", "*")
    }
}
