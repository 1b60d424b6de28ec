//! Object keys and element ids, escaped once and then reused.

use std::cell::OnceCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use crate::spelling::escape;
use crate::spelling::scalar::Scalar;

const SHORT: usize = 32;

/// An object key. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct Key(Rc<Spellings>);

#[derive(Debug)]
struct Spellings {
    name: Box<str>,
    /// The template's spelling, where a key format changed it.
    source: Option<Box<str>>,
    /// `"name":`
    label: Vec<u8>,
    /// The label again if it is short, padded, because a copy of fixed size needs no call.
    short_label: Option<[u8; SHORT]>,
    /// Only a merging writer asks for it.
    hash: OnceCell<u64>,
}

impl Key {
    /// A key that is written as the template spells it.
    pub fn new(name: &str) -> Self {
        Self::formatted(name, name)
    }

    /// A key that the template spells `source` and the JSON spells `name`.
    pub fn formatted(source: &str, name: &str) -> Self {
        let mut label = Vec::with_capacity(name.len() + 3);
        escape::write_string(&mut label, name);
        label.push(b':');
        let source = (source != name).then(|| source.into());
        let short_label = (label.len() <= SHORT).then(|| std::array::from_fn(|at| *label.get(at).unwrap_or(&0)));
        Self(Rc::new(Spellings { name: name.into(), source, label, short_label, hash: OnceCell::new() }))
    }

    /// The key as the JSON and its paths spell it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The key as the template spells it.
    pub fn source(&self) -> &str {
        self.0.source.as_deref().unwrap_or(self.name())
    }

    /// Whether `text` is either spelling.
    pub fn answers_to(&self, text: &str) -> bool {
        self.name() == text || self.source() == text
    }

    #[inline]
    pub(crate) fn write_label(&self, out: &mut Vec<u8>) {
        let Some(padded) = &self.0.short_label else { return out.extend_from_slice(self.label()) };
        let end = out.len() + self.label().len();
        out.extend_from_slice(padded);
        out.truncate(end);
    }

    #[inline]
    pub(crate) fn hash(&self) -> u64 {
        *self.0.hash.get_or_init(|| BuildHasherDefault::<DefaultHasher>::default().hash_one(self.label()))
    }

    #[inline]
    pub(crate) fn label(&self) -> &[u8] {
        &self.0.label
    }
}

/// The attribute that identifies an array element, such as `"id":7`.
#[derive(Debug)]
pub struct MemberId {
    pub(crate) key: Key,
    pub(crate) json: Vec<u8>,
}

impl MemberId {
    /// The id `value`, under `key`.
    pub fn new(key: Key, value: Scalar<'_>) -> Self {
        let mut json = Vec::new();
        value.write(&mut json);
        Self { key, json }
    }

    /// The path segment `id=7`, spelled as a client reads the id from the JSON. `None` when a path
    /// cannot carry it: Superglue splits on `.` and `=`, and drops spaces.
    pub(crate) fn segment(&self) -> Option<String> {
        let text = match self.json.first()? {
            b'"' => serde_json::from_slice(&self.json).ok()?,
            b'{' | b'[' | b'n' | b'f' => return None,
            _ => String::from_utf8(self.json.clone()).ok()?,
        };
        let fits = |part: &str| !part.is_empty() && !part.contains(['.', '=', ' ', '\0']);
        (fits(self.key.name()) && fits(&text)).then(|| [self.key.name(), "=", &text].concat())
    }
}
