//! The quick way through a line of plain numbers, one separator apart. Any other line takes the general path.

use crate::rows::Shape;

/// The widest table that [`digits_row`] reads.
pub(crate) const FAST_WIDTH: usize = 6;

/// The values and length of a line of plain small numbers.
#[inline(always)]
pub(crate) fn digits_row(bytes: &[u8], shape: &Shape) -> Option<([u32; FAST_WIDTH], usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (mut values, mut at) = ([0; FAST_WIDTH], 0);
    for (column, value) in values.iter_mut().enumerate().take(shape.width) {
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
