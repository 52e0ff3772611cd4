//! The namespaces that are declared around a record, which it needs once it is cut out.

use super::element::Element;

/// Bounds what each record of a file is given. No real envelope declares as many.
const MOST_INHERITED: usize = 40;
const LONGEST_DECLARATION: usize = 500;

/// Each `xmlns` attribute in force with its element's depth, the innermost last.
#[derive(Default)]
pub(super) struct Declarations(Vec<(usize, String, String)>);

impl Declarations {
    pub(super) fn enter(&mut self, depth: usize, element: &Element) {
        for (name, namespace) in &element.attributes {
            if name.starts_with("xmlns") && name.len() + namespace.len() <= LONGEST_DECLARATION {
                self.0.push((depth, name.to_string(), namespace.clone()));
            }
        }
    }

    pub(super) fn leave(&mut self, depth: usize) {
        while self.0.pop_if(|(own, ..)| *own >= depth).is_some() {}
    }

    /// Repeats on the element those that it does not make itself.
    pub(super) fn hand_down(&self, element: &mut Element) {
        for (_, name, namespace) in self.0.iter().rev().take(MOST_INHERITED) {
            if element.attribute(name).is_none() {
                element
                    .attributes
                    .push((name.clone().into(), namespace.clone()));
            }
        }
    }
}
