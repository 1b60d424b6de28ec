//! Route helpers and translations, whose answers a document may reuse.
//!
//! ```ruby
//! (::Props::Inserted.helper(json, self, :post_url)).call(post)
//! (::Props::Inserted.bare_helper(json, self, :posts_url) || posts_url)
//! ```

use ruby_prism::{CallNode, Node};

use crate::calls::{arguments, is_word, name, range};
use crate::edits::Edits;

pub(crate) fn edit(call: &CallNode<'_>, edits: &mut Edits) -> Option<()> {
    let helper = name(call);
    let (is_route, is_translation) = (is_route(call), is_translation(call));
    let message = range(&call.message_loc().filter(|_| call.block().is_none())?);

    match call.receiver() {
        None if is_route && call.arguments().is_none() => edits.wrap(
            range(&call.location()),
            format!("(::Props::Inserted.bare_helper(json, self, :{helper}) || "),
            ")",
        ),
        None if is_route || is_translation => {
            edits.replace(message, format!("(::Props::Inserted.helper(json, self, :{helper})).call"))
        }
        Some(receiver) if is_translation && is_i18n(&receiver) => {
            edits.wrap(
                range(&receiver.location()),
                "(::Props::Inserted.helper(json, ".into(),
                format!(", :{helper}))"),
            );
            edits.replace(message, "call".into());
        }
        _ => return None,
    }
    Some(())
}

pub(crate) fn is_route(call: &CallNode<'_>) -> bool {
    let helper = name(call);
    is_word(helper) && (helper.ends_with("_path") || helper.ends_with("_url") || helper == "url_for")
}

pub(crate) fn is_translation(call: &CallNode<'_>) -> bool {
    matches!(name(call), "t" | "translate") && arguments(call).len() == 1
}

pub(crate) fn is_i18n(node: &Node<'_>) -> bool {
    matches!(node.location().as_slice(), b"I18n" | b"::I18n")
}

/// For a `render` whose result nothing uses. Only its result can tell whether that is a mistake.
pub(crate) fn watch_render(call: &CallNode<'_>, edits: &mut Edits) {
    if name(call) == "render" && call.receiver().is_none() {
        edits.wrap(range(&call.location()), "::Props::Inserted.dropped(json, (".into(), "))");
    }
}
