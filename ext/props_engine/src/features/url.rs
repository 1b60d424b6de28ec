//! The URLs that fetch deferred nodes.

use percent_encoding::{percent_encode, AsciiSet, CONTROLS};

const PARAMETER: &str = "props_at";

/// What a path must not carry bare. `%` is absent because a request's path is already encoded.
const UNSAFE_IN_PATH: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'<').add(b'>').add(b'\\').add(b'`');

/// A request's path and query, parsed once for all of a page's deferred nodes.
#[derive(Debug)]
pub struct PageUrl {
    /// Everything up to and including `props_at=`.
    prefix: String,
}

impl PageUrl {
    /// Reads `/posts?page=2`. Any bytes will do.
    pub fn parse(full_path: &[u8]) -> Self {
        let mut parts = full_path.splitn(2, |&byte| byte == b'?');
        let (path, query) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());

        // Exactly one leading slash: a browser reads `//name` as another host.
        let path = percent_encode(path, UNSAFE_IN_PATH).to_string();
        let path = path.trim_start_matches('/');

        let kept = form_urlencoded::parse(query).filter(|(name, _)| name.split('[').next() != Some(PARAMETER));
        let query =
            form_urlencoded::Serializer::new(String::new()).extend_pairs(kept).append_pair(PARAMETER, "").finish();
        Self { prefix: format!("/{path}?{query}") }
    }

    /// Replaces `url` with the page's URL, its `props_at` set to `path`.
    pub fn write_digging_to(&self, url: &mut String, path: &str) {
        url.clone_from(&self.prefix);
        url.extend(form_urlencoded::byte_serialize(path.as_bytes()));
    }
}

#[cfg(test)]
mod tests {
    fn url(full_path: &str, path: &str) -> String {
        let mut url = String::from("stale");
        super::PageUrl::parse(full_path.as_bytes()).write_digging_to(&mut url, path);
        url
    }

    #[test]
    fn keeps_the_query_and_replaces_props_at() {
        assert_eq!(url("/p", "a.id=1"), "/p?props_at=a.id%3D1");
        assert_eq!(url("/p?q=a+b&props_at=old&t[]=é&props_at[x]=1", "a"), "/p?q=a+b&t%5B%5D=%C3%A9&props_at=a");
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(url("/a b/%20é#", "x&y=#z"), "/a%20b/%20%C3%A9%23?props_at=x%26y%3D%23z");
    }

    #[test]
    fn stays_on_the_same_host() {
        assert_eq!(url("//other.test/p", "a"), "/other.test/p?props_at=a");
        assert_eq!(url("/\\other.test", "a"), "/%5Cother.test?props_at=a");
    }
}
