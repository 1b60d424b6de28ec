//! A step that a path accepts is the one exact spelling of what it asks for.
#![no_main]

use props_engine::{DigPath, MemberQuery};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let path = DigPath::parse(text);
    assert_eq!(path.steps().join("."), text);
    for (depth, step) in path.steps().iter().enumerate() {
        match path.member_query(depth) {
            Some(MemberQuery::Index(index)) => assert_eq!(*step, index.to_string()),
            Some(MemberQuery::Attribute { name, value, is_integer }) => {
                assert_eq!(*step, format!("{name}={value}"));
                if let Ok(number) = value.parse::<i128>() {
                    assert_eq!(is_integer, number.to_string() == value);
                }
            }
            None => {}
        }
    }
});
