//! Reading a form, or an address's parameters, into a struct.
//!
//! Browsers send blanks for what is not filled in, and nothing for what is not ticked. So a field's
//! type says how it is read:
//!
//! | Type | Is |
//! |---|---|
//! | `String` | The first value, trimmed. Empty if there is none |
//! | `Option<T>` | `None` if that is empty |
//! | A number, a `Uuid`, an enum | Parsed from it, or else refused by name |
//! | `bool` | Whether the name was sent at all |
//! | `Vec<String>` | Every value that is not empty, as it was sent |
//! | [`Exact`], [`Lines`] | See there |
//! | A struct | Its own fields, from the same form |

use std::fmt::Display;
use std::str::FromStr;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use serde::Deserialize;
use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};

use super::parameters::Parameters;
use super::problem::Problem;

/// A posted form or, for any other request, the address's parameters.
pub struct Form<T>(pub T);

impl<S: Sync, T: DeserializeOwned> FromRequestParts<S> for Form<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Ok(parameters) = Parameters::from_request_parts(parts, state).await;
        parameters.read().map(Self)
    }
}

impl Parameters {
    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        let whole = ValueReader {
            parameters: self,
            name: "",
            is_exact: false,
        };
        T::deserialize(whole).map_err(Problem::invalid)
    }
}

/// A value whose spaces matter, such as a password or a text to find.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Exact(pub Option<String>);

impl Exact {
    /// Empty if it was not sent.
    pub fn text(&self) -> &str {
        self.0.as_deref().unwrap_or_default()
    }
}

/// The lines of a text area that are not blank, each trimmed.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
pub struct Lines(pub Vec<String>);

impl From<String> for Lines {
    fn from(text: String) -> Self {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        Self(lines.map(str::to_owned).collect())
    }
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("“{0}” is missing.")]
    Missing(&'static str),
    #[error("“{text}” will not do for “{name}”.")]
    Unfit { name: &'static str, text: String },
    /// A type's own complaint, which is given a name on its way out.
    #[error("The form cannot be read.")]
    Unnamed,
}

impl de::Error for Fault {
    fn custom<T: Display>(_: T) -> Self {
        Self::Unnamed
    }
}

/// All that was sent under one name.
#[derive(Clone, Copy)]
struct ValueReader<'a> {
    parameters: &'a Parameters,
    name: &'static str,
    is_exact: bool,
}

impl<'a> ValueReader<'a> {
    fn text(self) -> &'a str {
        let sent = self.parameters.raw(self.name).unwrap_or_default();
        if self.is_exact { sent } else { sent.trim() }
    }

    fn parsed<T: FromStr>(self) -> Result<T, Fault> {
        self.text().parse().map_err(|_| Fault::Unnamed)
    }

    fn blamed_for(self, fault: Fault) -> Fault {
        match (fault, self.text()) {
            (Fault::Unnamed, "") => Fault::Missing(self.name),
            (Fault::Unnamed, text) => Fault::Unfit {
                name: self.name,
                text: text.to_owned(),
            },
            (named, _) => named,
        }
    }
}

impl<'de> de::Deserializer<'de> for ValueReader<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.text())
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.parameters.has(self.name))
    }

    fn deserialize_i32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_i32(self.parsed()?)
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_i64(self.parsed()?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_u32(self.parsed()?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_u64(self.parsed()?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_given = if self.is_exact {
            self.parameters.has(self.name)
        } else {
            !self.text().is_empty()
        };
        if is_given {
            visitor.visit_some(self)
        } else {
            visitor.visit_none()
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let values = self
            .parameters
            .all(self.name)
            .filter(|value| !value.is_empty());
        visitor.visit_seq(SeqDeserializer::new(values))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        type_name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(Self {
            is_exact: type_name == "Exact",
            ..self
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.text().into_deserializer())
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_map(FieldReader {
            current: self,
            names: names.iter(),
        })
    }

    serde::forward_to_deserialize_any! {
        i8 i16 u8 u16 f32 f64 char str string bytes byte_buf unit unit_struct tuple tuple_struct map
        identifier ignored_any
    }
}

/// Offers a struct each of its fields, whether or not it was sent.
struct FieldReader<'a> {
    current: ValueReader<'a>,
    names: std::slice::Iter<'static, &'static str>,
}

impl<'de> MapAccess<'de> for FieldReader<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some(&name) = self.names.next() else {
            return Ok(None);
        };
        self.current.name = name;
        seed.deserialize(name.into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        seed.deserialize(self.current)
            .map_err(|fault| self.current.blamed_for(fault))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "lowercase")]
    enum Verb {
        Undo,
        #[serde(other)]
        Save,
    }

    #[derive(Debug, Deserialize)]
    struct Inner {
        start: Option<u32>,
    }

    #[derive(Debug, Deserialize)]
    struct EveryKind {
        revision: i32,
        name: String,
        label: Option<String>,
        password: Exact,
        closed: bool,
        tags: Vec<String>,
        lines: Lines,
        #[serde(rename = "_action")]
        verb: Verb,
        inner: Inner,
    }

    fn read(encoded: &str) -> Result<EveryKind, String> {
        Parameters::parse(encoded.as_bytes())
            .read()
            .map_err(|problem| problem.detail)
    }

    #[test]
    fn each_type_is_read_in_its_own_way() {
        let sent = "revision=+3&name=+Ada+&name=Other&label=+&password=+p+&closed=&tags=a+&tags=\
                    &tags=b&lines=x%0D%0A+%0D%0A+y&_action=undo&start=20";
        let form = read(sent).unwrap();
        assert_eq!(form.revision, 3);
        assert_eq!(form.name, "Ada");
        assert_eq!(form.label, None);
        assert_eq!(form.password.text(), " p ");
        assert!(form.closed);
        assert_eq!(form.tags, ["a ", "b"]);
        assert_eq!(form.lines.0, ["x", "y"]);
        assert_eq!(form.verb, Verb::Undo);
        assert_eq!(form.inner.start, Some(20));
    }

    #[test]
    fn what_was_not_sent_is_blank() {
        let form = read("revision=1").unwrap();
        assert_eq!(form.name, "");
        assert_eq!(form.password.0, None);
        assert!(!form.closed);
        assert_eq!(form.verb, Verb::Save);
        assert_eq!(
            read("revision=1&password=").unwrap().password.0.as_deref(),
            Some("")
        );
    }

    #[test]
    fn a_refusal_names_its_control() {
        assert_eq!(read("revision=+").unwrap_err(), "“revision” is missing.");
        assert_eq!(
            read("revision=x").unwrap_err(),
            "“x” will not do for “revision”."
        );
        assert_eq!(
            read("revision=1&start=-1").unwrap_err(),
            "“-1” will not do for “start”."
        );
    }
}
