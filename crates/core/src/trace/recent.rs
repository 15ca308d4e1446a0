//! The short texts that were met lately, each with its number.
//!
//! Most values of a log are short and repeat. Here one is found by two loads and a comparison,
//! where the dictionary hashes it, follows two pointers and calls `memcmp`.

const MOST_SLOTS: usize = 1 << 14;
const SLOTS_PER_TEXT: usize = 8;

/// A text of 1 to 15 bytes, with its length in the last byte. Zeros are no text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Short(u64, u64);

#[derive(Clone, Debug, Default)]
pub(super) struct Recent(Vec<(Short, u32)>);

impl Short {
    /// Two loads that overlap cover every byte.
    #[inline(always)]
    pub fn of(text: &str) -> Option<Self> {
        let bytes = text.as_bytes();
        let (low, high) = match bytes.len() {
            8..=15 => (
                u64::from_le_bytes(*bytes.first_chunk()?),
                u64::from_le_bytes(*bytes.last_chunk()?) >> 8,
            ),
            4..=7 => (
                u32::from_le_bytes(*bytes.first_chunk()?).into(),
                u32::from_le_bytes(*bytes.last_chunk()?).into(),
            ),
            length @ 1..=3 => {
                (u32::from_le_bytes([bytes[0], bytes[length / 2], bytes[length - 1], 0]).into(), 0)
            }
            _ => return None,
        };
        Some(Self(low, high | (bytes.len() as u64) << 56))
    }
}

impl Recent {
    #[inline(always)]
    fn slot(&self, text: Short) -> usize {
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = (text.0.wrapping_mul(SPREAD).rotate_left(29) ^ text.1).wrapping_mul(SPREAD);
        (mixed >> 48) as usize & self.0.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn find(&self, text: Short) -> Option<u32> {
        self.0.get(self.slot(text)).filter(|slot| slot.0 == text).map(|slot| slot.1)
    }

    /// It grows with the numbers, so that a field with few values takes little memory.
    #[inline]
    pub fn note(&mut self, text: Short, number: u32) {
        let wanted = ((number as usize + 1) * SLOTS_PER_TEXT).min(MOST_SLOTS);
        if self.0.len() < wanted {
            self.0 = vec![Default::default(); wanted.next_power_of_two()];
        }
        let slot = self.slot(text);
        self.0[slot] = (text, number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_that_differ_in_any_byte_or_in_length_differ() {
        let mut all = Vec::new();
        for length in 1..=15 {
            all.push(Short::of(&"a".repeat(length)).unwrap());
            for place in 0..length {
                let text = format!("{}b{}", "a".repeat(place), "a".repeat(length - place - 1));
                all.push(Short::of(&text).unwrap());
            }
        }
        assert!((0..all.len()).all(|index| !all[..index].contains(&all[index])));
    }
}
