//! Collections that are only walked or counted: a loaded association needs no proxy, and the cache can read ahead in a loop.
//!
//! ```ruby
//! json.lines (::Props::Inserted.target(json, order, :lines) || order.lines) do |line| … end
//! (::Props::Native.walking(json, @orders)).each do |order| … end
//! json.count (::Props::Inserted.counted(json, order, :lines) || order.lines).size
//! ```

use ruby_prism::{CallNode, Node};

use crate::calls::{after_key, arguments, is_bare, is_on_json, is_word, name, option, range, variable};
use crate::edits::Edits;

pub(crate) fn edit(call: &CallNode<'_>, edits: &mut Edits) -> Option<()> {
    if is_on_json(call) {
        return skip_proxy(&walked_argument(call)?, "target", edits);
    }
    if matches!(name(call), "size" | "length" | "any?" | "empty?") && is_bare(call) {
        return skip_proxy(&call.receiver()?, "counted", edits);
    }
    let (items, block) = (call.receiver()?, call.block()?);
    let writes = block.location().as_slice().windows(4).any(|word| word == b"json");
    let is_loop = matches!(name(call), "each" | "each_with_index" | "map") && call.arguments().is_none();
    if !is_loop || !writes || items.as_self_node().is_some() {
        return None;
    }
    edits.wrap(range(&items.location()), "(::Props::Native.walking(json, ".into(), "))");
    // `each_with_index` gives its receiver, so there the proxy could be seen.
    (name(call) != "each_with_index").then(|| skip_proxy(&items, "target", edits))?
}

fn walked_argument<'pr>(call: &CallNode<'pr>) -> Option<Node<'pr>> {
    // With neither a block nor attributes, Jbuilder keeps the collection, and must get the proxy's copy.
    let walked = |given: Vec<Node<'pr>>| {
        let has_attributes = given.iter().skip(1).any(|it| it.as_splat_node().is_none());
        given.into_iter().next().filter(|_| call.block().is_some() || has_attributes)
    };
    match name(call) {
        "array!" => walked(arguments(call)),
        "call" => call.block().and(walked(arguments(call))),
        "partial!" => option(&arguments(call), "as").and(option(&arguments(call), "collection")),
        _ => walked(after_key(call)?),
    }
}

fn skip_proxy(items: &Node<'_>, finder: &str, edits: &mut Edits) -> Option<()> {
    let reader = items.as_call_node().filter(|reader| is_bare(reader) && is_word(name(reader)))?;
    let owner = variable(&reader.receiver()?)?;
    let before = format!("(::Props::Inserted.{finder}(json, {owner}, :{}) || ", name(&reader));
    edits.wrap(range(&items.location()), before, ")");
    Some(())
}
