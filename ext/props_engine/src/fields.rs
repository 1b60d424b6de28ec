//! A choice of fields: the dotted paths to keep and to leave out, as one tree.

mod pruning;

use std::collections::BTreeMap;

pub use pruning::Pruned;

/// Where a value stands in a choice. An array's elements stand where the array does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place(u32);

impl Place {
    /// All that is inside the value is chosen.
    pub const WHOLE: Self = Self(0);

    /// Whether this is [`WHOLE`](Self::WHOLE).
    #[inline]
    pub fn is_whole(self) -> bool {
        self == Self::WHOLE
    }
}

/// Which keys of a document are written.
///
/// ```
/// use props_engine::Fields;
///
/// let fields = Fields::new(Some(&["posts"]), &["posts.body"]);
/// let pruned = fields.prune(r#"{"title":"Shelf","posts":[{"id":1,"body":"..."}]}"#, fields.root())?;
/// assert_eq!(pruned.json, r#"{"posts":[{"id":1}]}"#);
/// # Ok::<(), props_engine::Error>(())
/// ```
#[derive(Debug)]
pub struct Fields {
    /// By place. The first is that of [`Place::WHOLE`], and stays empty.
    branches: Vec<Branch>,
}

#[derive(Debug)]
struct Branch {
    /// The keys that a path names. `None` leaves one out.
    named: BTreeMap<Box<str>, Option<Place>>,
    keeps_others: bool,
}

impl Fields {
    /// Keeps the paths of `only`, or all if there is no such list, and then leaves out those of `except`.
    pub fn new<T: AsRef<str>>(only: Option<&[T]>, except: &[T]) -> Self {
        let mut fields = Self { branches: Vec::new() };
        fields.add_branch(true);
        fields.add_branch(only.is_none());
        only.into_iter().flatten().for_each(|path| fields.keep(path.as_ref()));
        except.iter().for_each(|path| fields.leave_out(path.as_ref()));
        fields
    }

    /// The place at which the paths start.
    pub fn root(&self) -> Place {
        Place(1)
    }

    /// The place of the value under `key` in the object at `place`, or `None` if that key is left out.
    #[inline]
    pub fn step(&self, place: Place, key: &str) -> Option<Place> {
        let branch = self.branch(place);
        branch.named.get(key).copied().unwrap_or(branch.keeps_others.then_some(Place::WHOLE))
    }

    /// Whether a key at `place` is kept only as the way to longer paths. Those match nothing in a string, a number
    /// or a boolean, so such a value is left out with its key. `null` may stand for an object, and stays.
    pub fn is_only_a_way(&self, place: Place) -> bool {
        !self.branch(place).keeps_others
    }

    /// A place from another choice counts as whole.
    #[inline]
    fn branch(&self, place: Place) -> &Branch {
        self.branches.get(place.0 as usize).unwrap_or(&self.branches[0])
    }

    fn keep(&mut self, path: &str) {
        let (way, last) = split_last(path);
        let mut place = self.root();
        for key in way {
            place = match self.step(place, key) {
                Some(Place::WHOLE) => return,
                Some(inner) => inner,
                None => self.branch_off(place, key, false),
            };
        }
        self.name(place, last, Some(Place::WHOLE));
    }

    fn leave_out(&mut self, path: &str) {
        let (way, last) = split_last(path);
        let mut place = self.root();
        for key in way {
            place = match self.step(place, key) {
                Some(Place::WHOLE) => self.branch_off(place, key, true),
                Some(inner) => inner,
                None => return,
            };
        }
        self.name(place, last, None);
    }

    fn branch_off(&mut self, place: Place, key: &str, keeps_others: bool) -> Place {
        let inner = self.add_branch(keeps_others);
        self.name(place, key, Some(inner));
        inner
    }

    fn add_branch(&mut self, keeps_others: bool) -> Place {
        self.branches.push(Branch { named: BTreeMap::new(), keeps_others });
        Place(self.branches.len() as u32 - 1)
    }

    fn name(&mut self, place: Place, key: &str, inner: Option<Place>) {
        self.branches[place.0 as usize].named.insert(key.into(), inner);
    }
}

/// The keys on the way, and the last key.
fn split_last(path: &str) -> (impl Iterator<Item = &str>, &str) {
    let mut keys = path.split('.');
    let last = keys.next_back().unwrap_or_default();
    (keys, last)
}
