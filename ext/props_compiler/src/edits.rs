//! Changes to the source by byte range, and the one step that applies them.

use std::cmp::Reverse;
use std::ops::Range;

/// A part of the source, and the length of the code in its place.
#[derive(Debug, PartialEq, Eq)]
pub struct Shift {
    /// It is empty for an insertion.
    pub source: Range<usize>,
    /// In bytes.
    pub length: usize,
}

/// Of the edits at one offset, what ends there comes before what starts there, and brackets nest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Order {
    Close { start: Reverse<usize>, number: Reverse<usize> },
    Open { end: Reverse<usize>, number: usize },
    Replace,
}

struct Edit {
    source: Range<usize>,
    order: Order,
    text: String,
}

#[derive(Default)]
pub(crate) struct Edits(Vec<Edit>);

impl Edits {
    /// Of two wrappers around one range, the first is the outer one.
    pub fn wrap(&mut self, Range { start, end }: Range<usize>, before: String, after: impl Into<String>) {
        let number = self.0.len();
        let (open, close) = (
            Order::Open { end: Reverse(end), number },
            Order::Close { start: Reverse(start), number: Reverse(number) },
        );
        self.0.push(Edit { source: start..start, order: open, text: before });
        self.0.push(Edit { source: end..end, order: close, text: after.into() });
    }

    /// `source` must lie on one line, and hold no other edit.
    pub fn replace(&mut self, source: Range<usize>, text: String) {
        self.0.push(Edit { source, order: Order::Replace, text });
    }

    pub fn apply(mut self, source: &[u8]) -> (Vec<u8>, Vec<Shift>) {
        self.0.sort_by(|a, b| (a.source.start, &a.order).cmp(&(b.source.start, &b.order)));
        let (mut code, mut shifts, mut copied) = (Vec::new(), Vec::new(), 0);
        for edit in self.0 {
            code.extend_from_slice(source.get(copied..edit.source.start).unwrap_or_default());
            code.extend_from_slice(edit.text.as_bytes());
            copied = edit.source.end;
            shifts.push(Shift { source: edit.source, length: edit.text.len() });
        }
        code.extend_from_slice(source.get(copied..).unwrap_or_default());
        (code, shifts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrappers_nest_in_whatever_order_they_come() {
        let mut edits = Edits::default();
        edits.wrap(0..1, "(".into(), ")");
        edits.replace(1..2, "B".into());
        edits.wrap(0..2, "[".into(), "]");
        edits.wrap(0..2, "{".into(), "}");
        edits.wrap(1..2, "<".into(), ">");
        assert_eq!(edits.apply(b"abc").0, b"[{(a)<B>}]c");
    }
}
