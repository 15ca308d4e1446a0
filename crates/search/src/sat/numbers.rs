//! Whole numbers as a known offset plus unsigned bits. Each operation is `None` past 128 bits.

use super::circuit::{Bit, Circuit};

#[derive(Clone, Debug)]
pub struct Number {
    offset: i128,
    /// The least significant first.
    bits: Vec<Bit>,
    /// The most that the bits can spell. It keeps sums from growing a bit at each step.
    most: i128,
}

fn width(most: i128) -> usize {
    (i128::BITS - most.leading_zeros()) as usize
}

impl Number {
    pub fn constant(offset: i128) -> Self {
        Self { offset, bits: Vec::new(), most: 0 }
    }

    pub fn of_truth(truth: Bit) -> Self {
        Self { offset: 0, bits: vec![truth], most: 1 }
    }

    /// Its bits can spell a little more than `most`. The query's own bounds rule that out.
    pub fn unknown(circuit: &mut Circuit, least: i128, most: i128) -> Option<Self> {
        let width = width(most.checked_sub(least)?.max(0));
        let most = 2i128.checked_pow(width as u32)? - 1;
        Some(Self { offset: least, bits: (0..width).map(|_| circuit.unknown()).collect(), most })
    }

    pub fn as_truth(&self) -> Bit {
        self.bit(0)
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.bits.is_empty().then_some(self.offset)
    }

    fn bit(&self, place: usize) -> Bit {
        self.bits.get(place).copied().unwrap_or(Bit::Known(false))
    }

    pub fn read(&self, circuit: &Circuit) -> i128 {
        let digits = self.bits.iter().rev().map(|&bit| i128::from(circuit.is_set(bit)));
        self.offset + digits.fold(0, |value, digit| 2 * value + digit)
    }

    fn plus(&self, circuit: &mut Circuit, other: &Self) -> Option<Self> {
        let (offset, most) =
            (self.offset.checked_add(other.offset)?, self.most.checked_add(other.most)?);
        let (mut bits, mut carry) = (Vec::new(), Bit::Known(false));
        for place in 0..width(most) {
            let (own, others) = (self.bit(place), other.bit(place));
            let just_one = circuit.differ(own, others);
            bits.push(circuit.differ(just_one, carry));
            let carries = [circuit.all([own, others]), circuit.all([just_one, carry])];
            carry = circuit.any(carries);
        }
        Some(Self { offset, bits, most })
    }

    pub fn sum(circuit: &mut Circuit, addends: &[&Self]) -> Option<Self> {
        match addends {
            [] => Some(Self::constant(0)),
            [only] => Some((*only).clone()),
            _ => {
                let (first, second) = addends.split_at(addends.len() / 2);
                let (first, second) = (Self::sum(circuit, first)?, Self::sum(circuit, second)?);
                first.plus(circuit, &second)
            }
        }
    }

    /// `−x` is the flipped bits of `x`, less the most that they can spell.
    fn negated(&self) -> Option<Self> {
        let most = 2i128.checked_pow(self.bits.len() as u32)? - 1;
        let offset = self.offset.checked_add(most)?.checked_neg()?;
        Some(Self { offset, bits: self.bits.iter().map(|&bit| !bit).collect(), most })
    }

    pub fn minus(&self, circuit: &mut Circuit, other: &Self) -> Option<Self> {
        self.plus(circuit, &other.negated()?)
    }

    /// For a factor above 0.
    pub fn times(&self, circuit: &mut Circuit, factor: i128) -> Option<Self> {
        let mut product = Self::constant(self.offset.checked_mul(factor)?);
        for place in (0..width(factor)).filter(|place| factor >> place & 1 == 1) {
            let bits = [vec![Bit::Known(false); place], self.bits.clone()].concat();
            let shifted = Self { offset: 0, bits, most: self.most.checked_mul(1 << place)? };
            product = product.plus(circuit, &shifted)?;
        }
        Some(product)
    }

    pub fn choose(
        circuit: &mut Circuit,
        condition: Bit,
        then: &Self,
        otherwise: &Self,
    ) -> Option<Self> {
        let offset = then.offset.min(otherwise.offset);
        let (then, otherwise) =
            (then.rebased(circuit, offset)?, otherwise.rebased(circuit, offset)?);
        let most = then.most.max(otherwise.most);
        let bit = |place| circuit.choose(condition, then.bit(place), otherwise.bit(place));
        Some(Self { offset, bits: (0..width(most)).map(bit).collect(), most })
    }

    /// The same number, with a lower offset.
    fn rebased(&self, circuit: &mut Circuit, offset: i128) -> Option<Self> {
        let most = self.offset.checked_sub(offset)?;
        let bits = (0..width(most)).map(|place| Bit::Known(most >> place & 1 == 1)).collect();
        self.plus(circuit, &Self { offset: -most, bits, most })
    }

    /// Whether it is at least `least`.
    pub fn reaches(&self, circuit: &mut Circuit, least: i128) -> Option<Bit> {
        let needed = least.checked_sub(self.offset)?;
        if needed <= 0 || needed > self.most {
            return Some(Bit::Known(needed <= 0));
        }
        // Each higher bit overrules the verdict of those below it.
        Some((0..self.bits.len()).fold(Bit::Known(true), |below, place| {
            match needed >> place & 1 {
                1 => circuit.all([self.bit(place), below]),
                _ => circuit.any([self.bit(place), below]),
            }
        }))
    }
}
