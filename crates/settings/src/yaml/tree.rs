//! YAML text to two JSON trees of one shape: its values, and their spellings. YAML takes `1.10` for the number 1.1, and
//! only the schema knows where it is a name. Keys are always names.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::{Map, Value};

const MERGE: &str = "<<";

pub(super) fn parse(text: &str) -> Result<(Value, Value), serde_yaml::Error> {
    let mut value = Typed.deserialize(serde_yaml::Deserializer::from_str(text))?;
    if value.is_null() {
        return Ok((Value::Null, Value::Null));
    }
    let mut spelled = Spelled(&value).deserialize(serde_yaml::Deserializer::from_str(text))?;
    merge(&mut value).and_then(|()| merge(&mut spelled)).map_err(<serde_yaml::Error as de::Error>::custom)?;
    Ok((value, spelled))
}

/// Resolves merge keys from the inside out, so that a merged map may have one of its own.
fn merge(value: &mut Value) -> Result<(), &'static str> {
    match value {
        Value::Array(items) => items.iter_mut().try_for_each(merge),
        Value::Object(entries) => {
            entries.values_mut().try_for_each(merge)?;
            // The last key takes its place. That order is in the names of stored runs.
            let sources = match entries.swap_remove(MERGE) {
                Some(Value::Array(sources)) => sources,
                source => Vec::from_iter(source),
            };
            for source in sources {
                let Value::Object(source) = source else { return Err("`<<` takes a map, or a list of maps") };
                source.into_iter().for_each(|(key, value)| _ = entries.entry(key).or_insert(value));
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Reads any value as YAML types it.
struct Typed;

impl<'de> DeserializeSeed<'de> for Typed {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($visit:ident($kind:ty) $make:expr;)*) => {$(
        fn $visit<E>(self, value: $kind) -> Result<Value, E> {
            Ok($make(value))
        }
    )*};
}

impl<'de> Visitor<'de> for Typed {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a value")
    }

    scalars! {
        visit_bool(bool) Value::from;
        visit_i64(i64) Value::from;
        visit_u64(u64) Value::from;
        visit_i128(i128) |number| Value::from(number as f64);
        visit_u128(u128) |number| Value::from(number as f64);
        visit_f64(f64) |number: f64| if number.is_finite() { number.into() } else { serde_yaml::Number::from(number).to_string().into() };
        visit_str(&str) Value::from;
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    /// A tag says nothing here.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Value, A::Error> {
        tagged.variant::<IgnoredAny>()?.1.newtype_variant_seed(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(Typed).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut entries = Map::new();
        while let Some(key) = map.next_key::<String>()? {
            if entries.contains_key(&key) {
                return Err(de::Error::custom(format!("duplicate entry with key {key:?}")));
            }
            entries.insert(key, map.next_value_seed(Typed)?);
        }
        Ok(entries.into())
    }
}

/// Reads a value whose shape is known, since the parser gives a scalar's text only to one who expects a scalar.
struct Spelled<'a>(&'a Value);

impl<'de> DeserializeSeed<'de> for Spelled<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        match self.0 {
            Value::Array(_) => deserializer.deserialize_seq(self),
            Value::Object(_) => deserializer.deserialize_map(self),
            _ => deserializer.deserialize_str(Typed),
        }
    }
}

impl<'de> Visitor<'de> for Spelled<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list or a map")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let shapes = self.0.as_array().into_iter().flatten();
        shapes.filter_map(|shape| items.next_element_seed(Spelled(shape)).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut entries = Map::new();
        while let Some(key) = map.next_key::<String>()? {
            let value = map.next_value_seed(Spelled(&self.0[&key]))?;
            entries.insert(key, value);
        }
        Ok(entries.into())
    }
}
