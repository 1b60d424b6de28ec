//! A choice of fields: the paths to keep and to leave out.

mod matching;
mod pruning;

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;

use crate::spelling::key::Key;
use matching::Matcher;

pub use matching::{Place, Step};
pub use pruning::Pruned;

/// Which keys of a document are written. It serves one render, and learns as that goes on.
///
/// ```
/// use props_engine::{Fields, Step};
///
/// let fields = Fields::new(Some(&[vec!["posts".into()]]), &[vec![Step::AnyDepth, "body".into()]]);
/// let pruned = fields.prune(r#"{"title":"Shelf","posts":[{"id":1,"body":"..."}]}"#, fields.root())?;
/// assert_eq!(pruned.json, r#"{"posts":[{"id":1}]}"#);
/// # Ok::<(), props_engine::Error>(())
/// ```
#[derive(Debug)]
pub struct Fields {
    only_skips: bool,
    learned: Mutex<Learned>,
}

#[derive(Debug)]
struct Learned {
    matcher: Matcher,
    /// As the template spells them. `None` is every key.
    keys_to_run: Option<BTreeSet<String>>,
    reached: IndexMap<Vec<String>, Reach>,
}

/// What became of a key that a template set, under a choice that [only skips](Fields::skipping).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It was given a value, which may have been an ignored `null`.
    Value,
    /// Its block ran, and may have stayed blank.
    Block,
    /// It is not in the JSON, and its value is unknown.
    Skipped,
}

impl Fields {
    /// Keeps the paths of `only`, or all if there is no such list, and then leaves out those of `except`.
    pub fn new(only: Option<&[Vec<Step>]>, except: &[Vec<Step>]) -> Self {
        Self::with(Matcher::new(only, except, &[]), false)
    }

    /// A choice for a caller that filters the JSON by rules of its own. It skips keys only outside arrays, prunes no
    /// value, and lists the keys that were [`reached`](Self::reached). Those at `watched` are always among them.
    pub fn skipping(only: Option<&[Vec<Step>]>, except: &[Vec<Step>], watched: &[Vec<Step>]) -> Self {
        Self::with(Matcher::new(only, except, watched), true)
    }

    /// The place at which the paths start.
    pub fn root(&self) -> Place {
        Place::ROOT
    }

    /// The place of the value under `key` in the object at `place`, or `None` if that key is left out.
    pub fn step(&self, place: Place, key: &str) -> Option<Place> {
        // The caller's rules may read such a key as several.
        if self.only_skips && key.contains('.') {
            return Some(Place::WHOLE);
        }
        self.learned().matcher.step(place, key)
    }

    /// Whether a key at `place` is kept only as the way to longer paths. Those match nothing in a string, a number
    /// or a boolean, so such a value is left out with its key. `null` may stand for an object, and stays.
    pub fn is_only_a_way(&self, place: Place) -> bool {
        self.learned().matcher.is_only_a_way(place)
    }

    /// Has the step `key` of `except` match `spelling` too.
    pub fn respell(&self, key: &str, spelling: &str) {
        self.learned().matcher.respell(key, spelling);
    }

    /// Has the blocks of `keys` run even where they are left out. `None` is every key.
    pub fn run_anyway(&self, keys: Option<Vec<String>>) {
        let known = &mut self.learned().keys_to_run;
        *known = known.take().zip(keys).map(|(known, keys)| known.into_iter().chain(keys).collect());
    }

    /// The keys that were set in nodes that are not whole, each by its path.
    pub fn reached(&self) -> Vec<(Vec<String>, Reach)> {
        self.learned().reached.iter().map(|(path, &reach)| (path.clone(), reach)).collect()
    }

    pub(crate) fn only_skips(&self) -> bool {
        self.only_skips
    }

    pub(crate) fn runs_anyway(&self, key: &Key) -> bool {
        self.learned().keys_to_run.as_ref().is_none_or(|keys| keys.contains(key.source()))
    }

    pub(crate) fn note_reached(&self, path: Vec<String>, reach: Reach) {
        self.learned().reached.entry(path).and_modify(|known| *known = reach.max(*known)).or_insert(reach);
    }

    fn with(matcher: Matcher, only_skips: bool) -> Self {
        let learned = Learned { matcher, keys_to_run: Some(BTreeSet::new()), reached: IndexMap::new() };
        Self { only_skips, learned: Mutex::new(learned) }
    }

    fn learned(&self) -> MutexGuard<'_, Learned> {
        self.learned.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
