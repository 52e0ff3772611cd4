//! Giving Dublin Core's elements their usual prefixes, whichever a file binds to its namespaces.

/// The declarations in force that concern Dublin Core, the innermost last.
#[derive(Default)]
pub(super) struct Prefixes(Vec<Binding>);

struct Binding {
    depth: usize,
    /// Empty for the default namespace.
    prefix: String,
    /// None where the prefix is bound again, to something else.
    usual: Option<&'static str>,
}

impl Prefixes {
    /// Notes an attribute of the element at `depth`, if it declares a namespace.
    pub(super) fn declare(&mut self, depth: usize, attribute: &str, namespace: &str) {
        let Some(prefix) = attribute.strip_prefix("xmlns") else {
            return;
        };
        let prefix = prefix.trim_start_matches(':');
        let usual = usual_prefix(namespace).filter(|&usual| usual != prefix);
        if usual.is_some() || self.0.iter().any(|binding| binding.prefix == prefix) {
            let prefix = prefix.to_owned();
            self.0.push(Binding {
                depth,
                prefix,
                usual,
            });
        }
    }

    /// Forgets what the element at `depth` declared.
    pub(super) fn leave(&mut self, depth: usize) {
        while self.0.pop_if(|binding| binding.depth >= depth).is_some() {}
    }

    /// None for a name that stays as it is written.
    pub(super) fn respell(&self, name: &str) -> Option<String> {
        if self.0.is_empty() {
            return None;
        }
        let (prefix, local_name) = name.split_once(':').unwrap_or(("", name));
        let binding = self.0.iter().rfind(|binding| binding.prefix == prefix)?;
        Some(format!("{}:{local_name}", binding.usual?))
    }
}

fn usual_prefix(namespace: &str) -> Option<&'static str> {
    match namespace
        .trim()
        .split_once("://purl.org/dc/")?
        .1
        .trim_end_matches(['/', '#'])
    {
        "elements/1.1" | "elements/1.0" => Some("dc"),
        "terms" => Some("dcterms"),
        _ => None,
    }
}
