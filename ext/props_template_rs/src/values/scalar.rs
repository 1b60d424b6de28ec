//! Reading core values in place, with no call that could run Ruby code, raise or allocate.

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::{value::ReprValue, RClass, Ruby, Value};
use props_engine::Scalar;
use rb_sys::ruby_coderange_type::{RUBY_ENC_CODERANGE_7BIT, RUBY_ENC_CODERANGE_BROKEN, RUBY_ENC_CODERANGE_VALID};
use rb_sys::{Qfalse, Qnil, Qtrue, RBasic, VALUE};

/// "Broken" is the code range with every bit set.
const CODERANGE_MASK: VALUE = RUBY_ENC_CODERANGE_BROKEN as VALUE;

/// `value`, if it is nil, a boolean, a small Integer, a Float, or a Symbol or plain String in UTF-8.
///
/// # Safety
///
/// The result must be dropped before the next call into Ruby.
#[inline(always)]
pub unsafe fn scalar<'a>(value: Value) -> Option<Scalar<'a>> {
    let raw = value.as_raw();
    // SAFETY: each accessor follows the check for its type. The caller upholds the rest.
    unsafe {
        if rb_sys::FIXNUM_P(raw) {
            return Some(Scalar::Integer(rb_sys::FIX2LONG(raw) as _));
        }
        match heap_class(value) {
            Some(class) if class == rb_sys::rb_cString => utf8(raw).map(Scalar::Text),
            Some(class) if class == rb_sys::rb_cFloat => Some(Scalar::Float(rb_sys::rb_float_value(raw))),
            None if raw == Qnil as VALUE => Some(Scalar::Null),
            None if raw == Qtrue as VALUE => Some(Scalar::Bool(true)),
            None if raw == Qfalse as VALUE => Some(Scalar::Bool(false)),
            None if rb_sys::FLONUM_P(raw) => Some(Scalar::Float(rb_sys::rb_float_value(raw))),
            _ => text(value).map(Scalar::Text),
        }
    }
}

/// The text of `value`, if it is a Symbol or plain String in UTF-8.
///
/// # Safety
///
/// The result must be dropped before the next call into Ruby.
#[inline]
pub unsafe fn text<'a>(value: Value) -> Option<&'a str> {
    // SAFETY: `utf8` gets only Strings, `rb_sym2str` only Symbols. The caller upholds the rest.
    unsafe {
        if heap_class(value) == Some(rb_sys::rb_cString) {
            utf8(value.as_raw())
        } else if is_symbol(value) {
            utf8(rb_sys::rb_sym2str(value.as_raw()))
        } else {
            None
        }
    }
}

#[inline]
pub fn is_symbol(value: Value) -> bool {
    rb_sys::STATIC_SYM_P(value.as_raw()) || is_exactly(value, Ruby::get_with(value).class_symbol())
}

/// Whether the heap object `value` has no behaviour but that of `class`: no subclass, no singleton.
#[inline]
pub fn is_exactly(value: Value, class: impl ReprValue) -> bool {
    heap_class(value) == Some(class.as_value().as_raw())
}

/// `value.class`, which is never a singleton class.
pub fn real_class(value: Value) -> RClass {
    // SAFETY: every object has a class, and this only reads it.
    unsafe { RClass::from_value(Value::from_raw(rb_sys::rb_obj_class(value.as_raw()))).unwrap_unchecked() }
}

/// The class of `value` with any singleton class, unless `value` is an immediate.
#[inline]
pub fn heap_class(value: Value) -> Option<VALUE> {
    let raw = value.as_raw();
    // SAFETY: a value that is not a special constant points to an object, which begins with an RBasic.
    (!rb_sys::SPECIAL_CONST_P(raw)).then(|| unsafe { (*(raw as *const RBasic)).klass })
}

/// Ruby keeps the result of validating a string in its flags, so most need no scan.
///
/// # Safety
///
/// `string` must be a String, and the result must be dropped before the next call into Ruby.
#[inline(always)]
unsafe fn utf8<'a>(string: VALUE) -> Option<&'a str> {
    // SAFETY: by the caller's promise. Seven-bit text is UTF-8 whatever its encoding's name.
    unsafe {
        let range = match (*(string as *const RBasic)).flags & CODERANGE_MASK {
            0 => rb_sys::rb_enc_str_coderange(string) as VALUE,
            known => known,
        };
        let is_utf8 = range == RUBY_ENC_CODERANGE_7BIT as VALUE
            || range == RUBY_ENC_CODERANGE_VALID as VALUE
                && rb_sys::rb_enc_get_index(string) == rb_sys::rb_utf8_encindex();
        is_utf8.then(|| {
            let (start, length) = (rb_sys::RSTRING_PTR(string), rb_sys::RSTRING_LEN(string));
            std::str::from_utf8_unchecked(std::slice::from_raw_parts(start.cast(), length as usize))
        })
    }
}
