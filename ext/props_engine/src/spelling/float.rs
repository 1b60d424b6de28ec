//! Floats as Ruby's `Float#to_s` writes them: ryu's shortest digits in Ruby's layout.

/// Appends `number`, or `null` for the values that JSON lacks.
#[inline]
pub(crate) fn write_float(out: &mut Vec<u8>, number: f64) {
    if !number.is_finite() {
        return out.extend_from_slice(b"null");
    }
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(number);
    let size = number.abs();
    // Ruby also stays positional above 1e15 for as long as there is a fraction to show.
    if size == 0.0 || (1e-4..1e15).contains(&size) || (size >= 1e15 && size.fract() != 0.0) {
        out.extend_from_slice(text.as_bytes());
    } else {
        write_scientific(out, text);
    }
}

/// Whether every encoder writes `number` alike: it is of everyday size, and has at most twelve digits.
///
/// The json gem's digits come from Grisu2, which misses the shortest only where that lies at the very edge of the
/// numbers that round to this float. Oj prints sixteen digits, and takes Ruby's where the last four show noise.
pub(crate) fn has_one_spelling(number: f64) -> bool {
    let size = number.abs();
    // What moves the twelfth digit, or an earlier one, to just before the point.
    let shift = match size {
        1e-3..1e3 => 1e9,
        1e3..1e6 => 1e6,
        1e6..1e9 => 1e3,
        _ => return number == 0.0 && number.is_sign_positive(),
    };
    let gap_below = size - f64::from_bits(size.to_bits() - 1);
    let distance = size.mul_add(shift, -(size * shift).round()).abs();
    distance < 0.49 * gap_below * shift
}

/// Lays out any of ryu's spellings as `-d.ddde+XX`.
#[cold]
fn write_scientific(out: &mut Vec<u8>, text: &str) {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));

    let padded = [whole, fraction].concat();
    let leading_zeros = padded.len() - padded.trim_start_matches('0').len();
    let exponent = exponent.parse().unwrap_or(0) + whole.len() as i32 - 1 - leading_zeros as i32;

    let (first, rest) = padded.trim_matches('0').split_at(1);
    let rest = if rest.is_empty() { "0" } else { rest };
    out.extend_from_slice(format!("{sign}{first}.{rest}e{exponent:+03}").as_bytes());
}

#[cfg(test)]
mod tests {
    fn text(number: f64) -> String {
        let mut out = Vec::new();
        super::write_float(&mut out, number);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn follows_rubys_layout() {
        for (number, expected) in [
            (-0.0, "-0.0"),
            (100.0, "100.0"),
            (0.0001, "0.0001"),
            (0.00001, "1.0e-05"),
            (-0.000_012_5, "-1.25e-05"),
            (999_999_999_999_999.0, "999999999999999.0"),
            (1e15, "1.0e+15"),
            (1_000_000_000_000_000.5, "1000000000000000.5"),
            (1.5e300, "1.5e+300"),
            (5e-324, "5.0e-324"),
            (f64::NAN, "null"),
            (f64::NEG_INFINITY, "null"),
        ] {
            assert_eq!(text(number), expected);
        }
    }

    #[test]
    fn short_everyday_numbers_have_one_spelling() {
        assert!([0.0, -1.5, 19.99, 0.125, 123_456.0, 51.507_350_9].into_iter().all(super::has_one_spelling));
        let others = [-0.0, f64::NAN, f64::INFINITY, 0.000_05, 1e15, 0.1 + 0.2, 1.0 / 3.0, 98_765_432.123_45];
        assert!(!others.into_iter().any(super::has_one_spelling));
    }

    #[test]
    fn round_trips() {
        let mut bits = 1_u64;
        for _ in 0..200_000 {
            bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let everyday = (bits >> 11) as f64 / 10_f64.powi((bits >> 59) as i32);
            for number in [f64::from_bits(bits), everyday].into_iter().filter(|n| n.is_finite()) {
                assert_eq!(text(number).parse::<f64>().unwrap().to_bits(), number.to_bits());
            }
        }
    }
}
