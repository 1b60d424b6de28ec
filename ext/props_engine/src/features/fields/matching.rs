//! Following a document's keys along many paths at once.
//!
//! The paths form a tree, and a [`Place`] is the set of its nodes that the keys so far have led to. Take
//! `except: "**.a.b"`. At the root, the set holds the node after `**`. The key `a` adds the node after `a`, and any
//! other key leaves the set as it is. From there, `b` ends the path, so it is left out.
//!
//! A move from one set to the next is worked out when a document first makes it. After that, a key costs two lookups
//! however many wildcards there are.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

/// One step of a path.
#[derive(Debug, Clone)]
pub enum Step {
    /// That very key.
    Key(String),
    /// Any one key.
    AnyKey,
    /// Any number of keys, even none. At the end of a path, it takes at least one.
    AnyDepth,
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.into())
    }
}

/// Where a value stands in a choice. An array's elements stand where the array does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place(u32);

impl Place {
    /// All that is inside the value is chosen.
    pub const WHOLE: Self = Self(0);

    pub(super) const ROOT: Self = Self(1);

    /// Whether this is [`WHOLE`](Self::WHOLE).
    #[inline]
    pub fn is_whole(self) -> bool {
        self == Self::WHOLE
    }
}

/// The number of a key that some step names.
type Word = usize;

/// The number of a [`Node`].
type NodeId = usize;

#[derive(Debug, Default)]
struct Node {
    by_word: BTreeMap<Word, NodeId>,
    by_any_key: Option<NodeId>,
    /// It is reached with no key at all, and `repeats`.
    by_any_depth: Option<NodeId>,
    /// Any key leads back to this node.
    repeats: bool,
    ends_path: bool,
}

#[derive(Debug, Default, PartialEq, Eq, Hash)]
struct Sets {
    /// `None` once a path of `only` has ended, or if there is no such list.
    keeping: Option<BTreeSet<NodeId>>,
    dropping: BTreeSet<NodeId>,
}

/// By the key's word. All the keys that have none make the same move.
type Moves = BTreeMap<Option<Word>, Option<Place>>;

#[derive(Debug, Default)]
pub(super) struct Matcher {
    nodes: Vec<Node>,
    words: BTreeMap<String, Word>,
    /// For a key, the steps of `except` that it is another spelling of.
    spelled: BTreeMap<Word, BTreeSet<Word>>,
    /// In the order of their places.
    places: IndexMap<Sets, Moves>,
}

impl Matcher {
    /// A path in `watched` leaves nothing out, but no place on the way to its last key is whole.
    pub fn new(only: Option<&[Vec<Step>]>, except: &[Vec<Step>], watched: &[Vec<Step>]) -> Self {
        let mut matcher = Self::default();
        let (keeping, dropping) = (matcher.add_node(), matcher.add_node());
        for (root, paths) in [(keeping, only.unwrap_or_default()), (dropping, except)] {
            for path in paths {
                let end = matcher.add_path(root, path);
                matcher.nodes[end].ends_path = true;
            }
        }
        for (_, way) in watched.iter().filter_map(|path| path.split_last()) {
            matcher.add_path(dropping, way);
        }
        let root = Sets { keeping: only.map(|_| matcher.widened([keeping])), dropping: matcher.widened([dropping]) };
        matcher.places.extend([(Sets::default(), Moves::new()), (root, Moves::new())]);
        matcher
    }

    /// A place from another choice counts as whole.
    pub fn step(&mut self, place: Place, key: &str) -> Option<Place> {
        let (index, word) = (place.0 as usize, self.words.get(key).copied());
        let Some((sets, moves)) = self.places.get_index(index) else { return Some(Place::WHOLE) };
        if let Some(&known) = moves.get(&word) {
            return known;
        }
        let inner = self.follow(sets, word).map(|sets| self.place_of(sets));
        self.places[index].insert(word, inner);
        inner
    }

    pub fn is_only_a_way(&self, place: Place) -> bool {
        self.places.get_index(place.0 as usize).is_some_and(|(sets, _)| sets.keeping.is_some())
    }

    pub fn respell(&mut self, key: &str, spelling: &str) {
        let (key, spelling) = (self.word(key), self.word(spelling));
        if self.spelled.entry(spelling).or_default().insert(key) {
            self.places.values_mut().for_each(Moves::clear);
        }
    }

    /// `None` if the key is left out.
    fn follow(&self, sets: &Sets, word: Option<Word>) -> Option<Sets> {
        let has_end = |set: &BTreeSet<NodeId>| set.iter().any(|&id| self.nodes[id].ends_path);
        let respelled = word.and_then(|word| self.spelled.get(&word)).into_iter().flatten().copied();
        let dropping = self.next(&sets.dropping, word.into_iter().chain(respelled));
        let keeping = sets.keeping.as_ref().map(|set| self.next(set, word.into_iter()));
        let is_left_out = has_end(&dropping) || keeping.as_ref().is_some_and(BTreeSet::is_empty);
        (!is_left_out).then(|| Sets { keeping: keeping.filter(|set| !has_end(set)), dropping })
    }

    /// Where a key leads from `set`, if it answers to `words`.
    fn next(&self, set: &BTreeSet<NodeId>, words: impl Iterator<Item = Word> + Clone) -> BTreeSet<NodeId> {
        self.widened(set.iter().flat_map(|&id| {
            let node = &self.nodes[id];
            let named = words.clone().filter_map(|word| node.by_word.get(&word).copied());
            named.chain(node.by_any_key).chain(node.repeats.then_some(id))
        }))
    }

    /// `ids`, and the nodes that they lead to with no key.
    fn widened(&self, ids: impl IntoIterator<Item = NodeId>) -> BTreeSet<NodeId> {
        ids.into_iter().flat_map(|id| [Some(id), self.nodes[id].by_any_depth]).flatten().collect()
    }

    fn place_of(&mut self, sets: Sets) -> Place {
        let entry = self.places.entry(sets);
        let place = Place(entry.index() as u32);
        entry.or_default();
        place
    }

    /// Gives the node at the end of `path`.
    fn add_path(&mut self, root: NodeId, path: &[Step]) -> NodeId {
        path.iter().enumerate().fold(root, |id, (index, step)| {
            let is_last = index + 1 == path.len();
            let fresh = self.nodes.len();
            let next = match step {
                Step::Key(key) => {
                    let word = self.word(key);
                    *self.nodes[id].by_word.entry(word).or_insert(fresh)
                }
                Step::AnyDepth if !is_last && self.nodes[id].repeats => id,
                Step::AnyDepth if !is_last => *self.nodes[id].by_any_depth.get_or_insert(fresh),
                Step::AnyDepth | Step::AnyKey => *self.nodes[id].by_any_key.get_or_insert(fresh),
            };
            if next == fresh {
                self.nodes.push(Node { repeats: matches!(step, Step::AnyDepth) && !is_last, ..Node::default() });
            }
            next
        })
    }

    fn add_node(&mut self) -> NodeId {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn word(&mut self, key: &str) -> Word {
        let fresh = self.words.len();
        *self.words.entry(key.into()).or_insert(fresh)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_no_step_names_add_no_place() {
        let path = [vec![Step::AnyDepth, "a".into()], vec![Step::AnyKey; 40]].concat();
        let mut matcher = Matcher::new(None, &[path], &[]);
        let end = (0..100_000).try_fold(Place::ROOT, |place, number| matcher.step(place, &number.to_string()));
        assert!(end.is_some());
        assert_eq!(matcher.places.len(), 3);
    }

    #[test]
    fn a_spelling_takes_effect_at_places_that_are_known() {
        let mut matcher = Matcher::new(Some(&[vec!["a_b".into()], vec!["cD".into()]]), &[vec!["c_d".into()]], &[]);
        assert_eq!(matcher.step(Place::ROOT, "cD"), Some(Place::WHOLE));
        matcher.respell("c_d", "cD");
        matcher.respell("a_b", "aB");
        assert_eq!([matcher.step(Place::ROOT, "cD"), matcher.step(Place::ROOT, "aB")], [None, None]);
    }
}
