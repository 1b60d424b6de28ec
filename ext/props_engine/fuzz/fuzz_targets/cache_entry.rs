//! Whatever a store returns, the document stays valid JSON that is safe in a `<script>`.
#![no_main]

use props_engine::{Key, MemberId, Scalar, Writer};
use serde_json::value::RawValue;

libfuzzer_sys::fuzz_target!(|entry: &[u8]| {
    let mut writer = Writer::default();
    let array = writer.open_array().unwrap();
    for id in [None, Some(MemberId::new(Key::new("id"), Scalar::Integer(1)))] {
        let element = writer.open_element(id).unwrap().unwrap();
        writer.splice(entry);
        writer.close(element);
    }
    writer.close(array);

    let json = String::from_utf8(writer.finish().unwrap().into_bytes()).unwrap();
    assert_eq!(serde_json::from_str::<Vec<&RawValue>>(&json).unwrap().len(), 2);
    assert!(!json.contains(['<', '>', '&', '\u{2028}', '\u{2029}']));
});
