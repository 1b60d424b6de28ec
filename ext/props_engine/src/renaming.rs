//! Respelling the keys of finished JSON, for a key format that Jbuilder applies to merged content once more.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::repair::Tree;
use crate::Key;

/// Each key of `json` once, leaving out those inside opaque values.
pub fn keys_in(json: &str) -> Vec<String> {
    let mut quoted = IndexSet::new();
    if let Ok(mut tree) = Tree::read(json.as_bytes()) {
        tree.rename_keys(&mut |key| {
            quoted.insert(key);
            key
        });
    }
    quoted.into_iter().filter_map(|key| serde_json::from_slice(key).ok()).collect()
}

/// `json` with the keys in `changes` replaced. `None` if it cannot be read.
pub fn rename_keys(json: &str, changes: &[(String, String)]) -> Option<Vec<u8>> {
    let changes: HashMap<_, _> = changes.iter().map(|(old, new)| (old, Key::new(new))).collect();
    let mut tree = Tree::read(json.as_bytes()).ok()?;
    tree.rename_keys(&mut |key| {
        let change = serde_json::from_slice::<String>(key).ok().and_then(|name| changes.get(&name));
        change.and_then(|new| new.label().strip_suffix(b":")).unwrap_or(key)
    });
    let mut renamed = Vec::with_capacity(json.len());
    tree.write(&mut renamed, true);
    Some(renamed)
}
