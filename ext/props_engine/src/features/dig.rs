//! The path of a dig. It comes from a URL, so nothing about it is trusted.

use crate::spelling::key::Key;

/// The steps from a dig's own key to the wanted node.
#[derive(Debug, Default)]
pub struct DigPath {
    steps: Vec<String>,
}

/// Which member of a collection a step asks for.
#[derive(Debug, PartialEq, Eq)]
pub enum MemberQuery<'a> {
    /// `3`
    Index(usize),
    /// `id=7` or `slug=hello`
    Attribute {
        /// What stands before the first `=`.
        name: &'a str,
        /// What follows it.
        value: &'a str,
        /// Whether `value` is written exactly as an integer is: `7`, but not `07` or `7a`.
        is_integer: bool,
    },
}

impl DigPath {
    /// Reads `data.rows.id=7`.
    pub fn parse(path: &str) -> Self {
        path.split('.').map(String::from).collect()
    }

    /// The steps. Those already taken are spelled as the JSON spells them.
    pub fn steps(&self) -> &[String] {
        &self.steps
    }

    /// What step `depth` asks of a collection, if it makes sense for one.
    pub fn member_query(&self, depth: usize) -> Option<MemberQuery<'_>> {
        let step = self.steps.get(depth)?;
        let Some((name, value)) = step.split_once('=') else {
            // Any database takes an offset that fits 31 bits.
            let index = step.parse::<i32>().ok().filter(|_| is_natural(step))?;
            return Some(MemberQuery::Index(index as usize));
        };
        let is_integer = value != "-0" && is_natural(value.strip_prefix('-').unwrap_or(value));
        let is_askable = !name.is_empty() && !value.is_empty() && !step.contains('\0');
        is_askable.then_some(MemberQuery::Attribute { name, value, is_integer })
    }

    /// Takes step `depth` if it names `key`, in either spelling.
    pub(crate) fn take_key(&mut self, depth: usize, key: &Key) -> bool {
        let step = self.steps.get_mut(depth).filter(|step| key.answers_to(step));
        step.map(|step| key.name().clone_into(step)).is_some()
    }

    /// Spells the attribute of step `depth` as the JSON does.
    pub(crate) fn respell_attribute(&mut self, depth: usize, key: &Key) {
        if let Some(step) = self.steps.get_mut(depth) {
            if let Some(end) = step.find('=') {
                step.replace_range(..end, key.name());
            }
        }
    }
}

impl FromIterator<String> for DigPath {
    fn from_iter<I: IntoIterator<Item = String>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect() }
    }
}

fn is_natural(text: &str) -> bool {
    match text.as_bytes() {
        [b'0'] => true,
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_is_written_exactly() {
        assert_eq!(DigPath::parse("a.12").member_query(1), Some(MemberQuery::Index(12)));
        for step in ["", "-1", "+1", "01", "1a", "first", "2147483648", "=1", "id=", "id=\0"] {
            assert_eq!(DigPath::parse(step).member_query(0), None, "{step}");
        }
    }

    #[test]
    fn an_id_is_an_integer_only_when_written_as_one() {
        for (value, is_integer) in
            [("7", true), ("-7", true), ("0", true), ("07", false), ("-0", false), ("7-a", false), ("a=b", false)]
        {
            let path = DigPath::parse(&format!("id={value}"));
            assert_eq!(path.member_query(0), Some(MemberQuery::Attribute { name: "id", value, is_integer }));
        }
    }
}
