//! A deferred node's URL stays on the page's host and carries exactly its path.
#![no_main]

use props_engine::PageUrl;

libfuzzer_sys::fuzz_target!(|input: (&str, &[u8])| {
    let (path, full_path) = input;
    let mut url = String::new();
    PageUrl::parse(full_path).write_digging_to(&mut url, path);

    assert!(url.starts_with('/') && !url.starts_with("//"));
    assert!(url.bytes().all(|byte| byte.is_ascii_graphic() && !b"#<>\"\\".contains(&byte)));
    let query = form_urlencoded::parse(url.split_once('?').unwrap().1.as_bytes());
    let paths: Vec<_> = query.filter(|(name, _)| name == "props_at").map(|(_, value)| value).collect();
    assert_eq!(paths, [path]);
});
