//! Decimals that fit a machine integer, written as strings the way ActiveSupport writes a `BigDecimal`.

/// The digits that survive a trip through a float.
const FLOAT_DIGITS: u8 = 15;
/// The digits that an `i64` always holds.
const INTEGER_DIGITS: u8 = 18;

/// `units` divided by ten to the power of `scale`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal {
    units: i64,
    scale: u8,
}

/// The limits of a decimal column. Within them, casting rounds nothing.
#[derive(Debug, Clone, Copy)]
pub struct DecimalColumn {
    /// The most digits in all.
    pub precision: Option<u8>,
    /// The most digits after the point.
    pub scale: Option<u8>,
}

impl DecimalColumn {
    /// The shortest decimal that reads back as `number`, unless casting might round it.
    pub fn from_float(self, number: f64) -> Option<Decimal> {
        // Past 15 digits a cast prints the float's noise, which only rounding to a scale removes again.
        let is_noisy = self.scale.is_none() && self.precision.is_some_and(|digits| digits > FLOAT_DIGITS);
        if is_noisy || (number == 0.0 && number.is_sign_negative()) {
            return None;
        }
        let limit = power_of_ten(self.precision.unwrap_or(FLOAT_DIGITS).min(FLOAT_DIGITS)) as f64;
        let scales = self.scale.map_or(0..=FLOAT_DIGITS, |scale| scale..=scale.min(FLOAT_DIGITS - 1));
        scales.into_iter().find_map(|scale| {
            let shift = power_of_ten(scale) as f64;
            let units = (number * shift).round();
            (units.abs() < limit && units / shift == number).then_some(Decimal { units: units as i64, scale })
        })
    }

    /// `number`, unless casting might round it.
    pub fn from_integer(self, number: i64) -> Option<Decimal> {
        self.holding(Decimal { units: number, scale: 0 })
    }

    /// A plain numeral such as `-12.50`, unless casting might round it.
    pub fn parse(self, text: &str) -> Option<Decimal> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let fraction = fraction.trim_end_matches('0');
        let append = |units: i64, byte: u8| units.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into());
        let size = whole.bytes().chain(fraction.bytes()).try_fold(0, append)?;
        let is_negative = unsigned.len() < text.len();
        if whole.is_empty() || fraction.len() > INTEGER_DIGITS.into() || (is_negative && size == 0) {
            return None;
        }
        self.holding(Decimal { units: if is_negative { -size } else { size }, scale: fraction.len() as u8 })
    }

    fn holding(self, decimal: Decimal) -> Option<Decimal> {
        let limit = power_of_ten(self.precision.unwrap_or(INTEGER_DIGITS).min(INTEGER_DIGITS));
        let fits = decimal.units.unsigned_abs() < limit && self.scale.is_none_or(|scale| decimal.scale <= scale);
        fits.then_some(decimal)
    }
}

impl Decimal {
    /// The whole part.
    pub fn truncated(self) -> i64 {
        self.units / power_of_ten(self.scale) as i64
    }

    /// Whether it is zero.
    pub fn is_zero(self) -> bool {
        self.units == 0
    }

    /// The nearest float, if one division gives that. It does when both of its operands are exact.
    pub fn to_float(self) -> Option<f64> {
        (self.units.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)
            .then(|| self.units as f64 / power_of_ten(self.scale) as f64)
    }

    /// Always with a point, and with no zero that can be left out: `"12.5"`, `"3.0"`.
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        let (size, shift) = (self.units.unsigned_abs(), power_of_ten(self.scale));
        out.extend_from_slice(if self.units < 0 { b"\"-" } else { b"\"" });
        out.extend_from_slice(itoa::Buffer::new().format(size / shift).as_bytes());
        out.push(b'.');
        // A leading 1 makes the fraction keep its leading zeros.
        let mut buffer = itoa::Buffer::new();
        let fraction = buffer.format(shift + size % shift)[1..].trim_end_matches('0');
        out.extend_from_slice(if fraction.is_empty() { b"0" } else { fraction.as_bytes() });
        out.push(b'"');
    }
}

fn power_of_ten(exponent: u8) -> u64 {
    10u64.pow(exponent.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    const MONEY: DecimalColumn = DecimalColumn { precision: Some(6), scale: Some(2) };
    const ANY: DecimalColumn = DecimalColumn { precision: None, scale: None };

    fn text(decimal: Option<Decimal>) -> String {
        let mut out = Vec::new();
        decimal.unwrap().write(&mut out);
        String::from_utf8(out).unwrap().trim_matches('"').to_owned()
    }

    #[test]
    fn writes_the_shortest_plain_form() {
        assert_eq!(text(MONEY.from_float(1.5)), "1.5");
        assert_eq!(text(MONEY.from_float(-0.07)), "-0.07");
        assert_eq!(text(MONEY.from_integer(30)), "30.0");
        assert_eq!(text(MONEY.parse("0012.500")), "12.5");
        assert_eq!(text(ANY.from_float(0.000125)), "0.000125");
        assert_eq!(text(ANY.parse("0")), "0.0");
    }

    #[test]
    fn declines_what_a_cast_might_change() {
        for number in [1.005, 12345.67, -0.0, f64::NAN, f64::INFINITY] {
            assert_eq!(MONEY.from_float(number), None, "{number}");
        }
        for numeral in ["", "-", ".5", "1.234", "1e2", "-0.0", "1_0", "1.2.3", "99999999999999999999"] {
            assert_eq!(MONEY.parse(numeral), None, "{numeral}");
        }
        assert_eq!(ANY.from_float(0.1 + 0.2), None);
    }
}
