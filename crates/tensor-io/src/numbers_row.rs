//! The quick way through a line of plain numbers, one separator apart. Any other line takes the general path.

use crate::rows::{Batch, Row, Shape};
use crate::weights::Weight;

const WIDEST: usize = 6;

pub(crate) fn suits(shape: &Shape) -> bool {
    shape.width <= WIDEST && shape.is_plain()
}

/// Adds the first line of `text` to the batch and returns its length, if it is of this kind.
#[inline(always)]
pub(crate) fn push(text: &str, shape: &Shape, line: u64, batch: &mut Batch) -> Option<usize> {
    let (values, weight, length) = match whole_numbers(text.as_bytes(), shape, shape.width) {
        Some((values, length)) => {
            (values, shape.weight.map_or(Weight::Absent, |column| Weight::Given(values[column].into())), length)
        }
        None => {
            let last = shape.weight.filter(|column| column + 1 == shape.width)?;
            let (values, start) = whole_numbers(text.as_bytes(), shape, last)?;
            let field = last_decimal(&text[start..], shape)?;
            (values, shape.notation.parse(field, line, &mut batch.signs).ok()?, start + field.len() + 1)
        }
    };
    let layer = shape.layer.map(|column| values[column]).or(batch.rows.last().map(|row| row.layer))?;
    batch.rows.push(Row::new(layer, [values[shape.source], values[shape.target]], weight, shape.direction, line));
    Some(length)
}

/// Digits and points, from a digit to the end of the line.
fn last_decimal<'a>(text: &'a str, shape: &Shape) -> Option<&'a str> {
    let length = text.bytes().position(|byte| !byte.is_ascii_digit() && byte != b'.')?;
    let is_one_field = text.as_bytes()[length] == b'\n' && !shape.delimiter.matches(b'.');
    (is_one_field && text.as_bytes()[0].is_ascii_digit()).then(|| &text[..length])
}

/// The values of a line's first columns, and their length, if all are small whole numbers.
#[inline(always)]
fn whole_numbers(bytes: &[u8], shape: &Shape, columns: usize) -> Option<([u32; WIDEST], usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (mut values, mut at) = ([0; WIDEST], 0);
    for (column, value) in values.iter_mut().enumerate().take(columns) {
        // Eight bytes at once: find the first that is no digit, then add up the digits in pairs, fours and eights.
        let digits = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ (ONES * u64::from(b'0'));
        let length = ((digits | digits.wrapping_add(ONES * 0x76)) & (ONES * 0x80)).trailing_zeros() as usize / 8;
        let end = *bytes.get(at + length)?;
        let ends_well = if column + 1 == shape.width { end == b'\n' } else { shape.delimiter.matches(end) };
        if length == 0 || !ends_well || (length > 1 && digits & 0xff == 0) {
            return None;
        }
        let pairs = ((digits << (64 - 8 * length)).wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
        *value = (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as u32;
        at += length + 1;
    }
    Some((values, at))
}
