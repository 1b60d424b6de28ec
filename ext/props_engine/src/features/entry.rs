//! The cache entry: one line of JSON metadata, a newline, then the node's JSON.
//!
//! `docs/cache-entries.md` specifies the format. Entries outlive releases, so a change to it needs a new
//! [`ENTRY_VERSION`].

use serde_json::{json, value::RawValue, Map, Value};

use crate::features::registers::{Deferment, Deferred, Fragment};

/// The version of the entry format, which every store key carries.
pub const ENTRY_VERSION: u32 = 1;

/// What a hit must know beside the node's bytes. Paths are relative to the node: `.author.avatar`.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Metadata {
    pub deferred: Vec<Deferred>,
    pub fragments: Vec<Fragment>,
    /// The node read its own path, so its bytes are right only there.
    pub only_at: Option<String>,
    /// Whether deferments were disabled as the node began, and as it ended.
    pub disabled_before: bool,
    pub disabled_after: bool,
}

/// Splits an entry into its metadata and its node, or gives `None` if either is not sound.
pub(crate) fn read(entry: &[u8]) -> Option<(Metadata, &str)> {
    let (line, node) = std::str::from_utf8(entry).ok()?.split_once('\n')?;
    let metadata = if line == "{}" { Metadata::default() } else { Metadata::parse(line)? };
    let node = serde_json::from_str::<&RawValue>(node).ok()?.get();
    (node.starts_with(['{', '[']) || node == "null").then_some((metadata, node))
}

impl Metadata {
    /// Begins an entry. The node's bytes follow.
    pub fn to_line(&self) -> Vec<u8> {
        if *self == Self::default() {
            return b"{}\n".to_vec();
        }
        let deferred = self.deferred.iter().map(|Deferred { path, deferment }| {
            json!([path, deferment.kind, deferment.success_action, deferment.fail_action])
        });
        let fragments = self.fragments.iter().map(|it| json!([it.path, it.name, it.partial]));

        let mut fields = Map::new();
        let mut add = |name: &str, wanted: bool, value: Value| wanted.then(|| fields.insert(name.into(), value));
        add("deferred", !self.deferred.is_empty(), deferred.collect());
        add("fragments", !self.fragments.is_empty(), fragments.collect());
        add("only_at", self.only_at.is_some(), json!(self.only_at));
        add("disabled_before", self.disabled_before, json!(true));
        add("disabled_after", self.disabled_after, json!(true));
        format!("{}\n", Value::Object(fields)).into_bytes()
    }

    fn parse(line: &str) -> Option<Self> {
        let mut metadata = Self::default();
        let fields: std::collections::BTreeMap<&str, &RawValue> = serde_json::from_str(line).ok()?;
        for (name, value) in fields {
            let value = value.get();
            match name {
                "deferred" => metadata.deferred = parse_deferred(value)?,
                "fragments" => metadata.fragments = parse_fragments(value)?,
                "only_at" => metadata.only_at = serde_json::from_str(value).ok()?,
                "disabled_before" => metadata.disabled_before = serde_json::from_str(value).ok()?,
                "disabled_after" => metadata.disabled_after = serde_json::from_str(value).ok()?,
                _ => return None,
            }
        }
        Some(metadata)
    }
}

fn parse_deferred(json: &str) -> Option<Vec<Deferred>> {
    let rows: Vec<(String, _, _, _)> = serde_json::from_str(json).ok()?;
    let read = |(path, kind, success_action, fail_action)| {
        Some(Deferred { path: relative(path)?, deferment: Deferment { kind, success_action, fail_action } })
    };
    rows.into_iter().map(read).collect()
}

fn parse_fragments(json: &str) -> Option<Vec<Fragment>> {
    let rows: Vec<(String, _, _)> = serde_json::from_str(json).ok()?;
    let read = |(path, name, partial)| Some(Fragment { name, partial, path: relative(path)?, dug_path: None });
    rows.into_iter().map(read).collect()
}

fn relative(path: String) -> Option<String> {
    path.starts_with('.').then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_1: &str = concat!(
        r#"{"deferred":[[".b","auto","OK",null]],"disabled_after":true,"#,
        r#""fragments":[[".c.0","me","users/card"]],"only_at":"data.a"}"#,
        "\n{\"b\":{}}"
    );

    #[test]
    fn version_1_reads_and_writes_unchanged() {
        let (metadata, node) = read(VERSION_1.as_bytes()).unwrap();
        assert_eq!(metadata.deferred[0].deferment.success_action.as_deref(), Some("OK"));
        assert_eq!(metadata.fragments[0].partial, "users/card");
        assert_eq!([metadata.to_line(), node.into()].concat(), VERSION_1.as_bytes());
    }

    #[test]
    fn every_truncation_is_unreadable() {
        for length in 0..VERSION_1.len() {
            assert!(read(&VERSION_1.as_bytes()[..length]).is_none(), "{length}");
        }
    }

    #[test]
    fn foreign_content_is_unreadable() {
        let entries: [&[u8]; 6] = [
            b"[[],[]]\n{}",
            b"{\"new\":1}\n{}",
            b"{\"fragments\":[[\"a\",\"b\",\"c\"]]}\n{}",
            b"{}\n{},\"admin\":true",
            b"{}\n12",
            b"{}\n[\"\xFF\"]",
        ];
        for entry in entries {
            assert!(read(entry).is_none(), "{}", entry.escape_ascii());
        }
    }
}
