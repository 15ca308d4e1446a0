//! Variants of a formula that differ from it in one place, and by little.
//!
//! A trace on which a formula and a close variant disagree exercises that place: its trigger
//! occurs, and its measure or its deadline is at the edge.

use soloist_core::measure::{self, Statistic, Total};
use soloist_core::number::Ratio;
use soloist_core::syntax::ast::{Aggregate, Bound, Bounds, End, Measure, Node, Suffix};
use soloist_core::time::Quantity;
use soloist_core::{Formula, Signed};

use crate::data::decimals;
use crate::inquiry::made;
use crate::space::Space;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closeness {
    /// The bound moves by one.
    Edge,
    /// It moves by half of itself.
    Halfway,
    /// The part is made true, or false.
    Anywhere,
}

impl Closeness {
    pub const ALL: [Self; 3] = [Self::Edge, Self::Halfway, Self::Anywhere];
}

/// A part of a formula, by the operands that lead to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place(Vec<usize>);

pub struct Variant {
    pub formula: Formula,
    /// What stands in the place. `None` where that is a constant.
    pub part: Option<Formula>,
}

/// Each measure, deadline and consequence. A formula with none of those has its events.
pub fn places(formula: &Formula) -> Vec<Place> {
    let (mut telling, mut events) = (Vec::new(), Vec::new());
    let mut pending = vec![(formula, Vec::new(), false)];
    while let Some((part, path, is_consequence)) = pending.pop() {
        let is_measure = matches!(part.item, Node::Aggregate(_));
        if is_measure || is_consequence || bounds(part).is_some_and(|own| own.high.is_some()) {
            telling.push(Place(path.clone()));
        } else if matches!(part.item, Node::Event(_)) {
            events.push(Place(path.clone()));
        }
        for (index, operand) in
            part.operands().into_iter().enumerate().rev().filter(|_| !is_measure)
        {
            let is_consequence = index == 1 && matches!(part.item, Node::Implies(..));
            pending.push((operand, [&path[..], &[index]].concat(), is_consequence));
        }
    }
    if telling.is_empty() { events } else { telling }
}

impl Place {
    pub fn part<'f>(&self, formula: &'f Formula) -> &'f Formula {
        self.0.iter().fold(formula, |part, &index| part.operands()[index])
    }

    /// One to each side, where there is one.
    pub fn variants(&self, formula: &Formula, closeness: Closeness, space: &Space) -> Vec<Variant> {
        let part = self.part(formula);
        let variant = |sign: i128| {
            if closeness == Closeness::Anywhere {
                // The part stays, as its events give a quantifier its values.
                let operands = vec![part.clone(), made(Node::Constant(sign > 0))];
                let constant =
                    made(if sign > 0 { Node::Or(operands) } else { Node::And(operands) });
                return Some(Variant { formula: self.replaced(formula, constant), part: None });
            }
            let mut moved = part.clone();
            match &mut moved.item {
                Node::Aggregate(aggregate) => move_bound(aggregate, closeness, sign, space)?,
                Node::Prefix(_, Some(bounds), _) | Node::Infix(_, Some(bounds), ..) => {
                    let interval = space.clock.interval(Some(bounds)).ok()?;
                    let end = i128::from(interval.max?.0);
                    let end = end
                        + sign * if closeness == Closeness::Edge { 1 } else { (end / 2).max(1) };
                    let end = u64::try_from(end).ok().filter(|&end| end >= interval.min.0)?;
                    let distance = Quantity { value: space.clock.in_units(end.into()), unit: None };
                    bounds.item.high = Some(End { distance, included: true });
                }
                _ => return None,
            }
            Some(Variant { formula: self.replaced(formula, moved.clone()), part: Some(moved) })
        };
        [-1, 1].into_iter().filter_map(variant).collect()
    }

    fn replaced(&self, formula: &Formula, with: Formula) -> Formula {
        let mut copy = formula.clone();
        *self.0.iter().fold(&mut copy, |part, &index| operand_mut(part, index)) = with;
        copy
    }
}

fn bounds(part: &Formula) -> Option<Bounds> {
    match &part.item {
        Node::Prefix(_, bounds, _) | Node::Infix(_, bounds, ..) => Some(bounds.as_ref()?.item),
        _ => None,
    }
}

fn operand_mut(part: &mut Formula, index: usize) -> &mut Formula {
    match &mut part.item {
        Node::Not(operand) | Node::Prefix(_, _, operand) => operand,
        Node::And(operands) | Node::Or(operands) => &mut operands[index],
        Node::Implies(left, right) | Node::Iff(left, right) | Node::Infix(_, _, left, right) => {
            if index == 0 {
                left
            } else {
                right
            }
        }
        Node::Quantified(quantified) => &mut quantified.body,
        Node::Constant(_) | Node::Event(_) | Node::Aggregate(_) => {
            unreachable!("no place lies within")
        }
    }
}

fn move_bound(
    aggregate: &mut Aggregate,
    closeness: Closeness,
    sign: i128,
    space: &Space,
) -> Option<()> {
    let in_ticks = space.clock.in_ticks(aggregate, space.prefix.as_deref()).ok()?;
    let (window, step, ticks) = (in_ticks.window, in_ticks.measure.step(), in_ticks.bound);
    let tenth_power = |exponent: u32| Some(Signed::new(1, 10u128.checked_pow(exponent)?));
    let mut bound = aggregate.bound.item;
    let least_step = match &mut aggregate.measure {
        Measure::Count(_) | Measure::Maximum(..) | Measure::OfField(Statistic::Distinct, _) => {
            Signed::ONE
        }
        Measure::Average(..) => tenth_power((window.0 / step?.0).ilog10())?,
        Measure::Distance(_) | Measure::OfDistances(..) => {
            let tick = Signed::from(space.clock.in_units(1));
            bound = Bound { value: ticks.checked_mul(tick)?, suffix: Suffix::None };
            tick
        }
        Measure::OfField(..) => tenth_power(decimals(bound.value)?)?,
        Measure::Arithmetic(arithmetic) if !arithmetic.right.is_empty() => {
            let one = measure::Term { factor: Signed::new(sign, 1), total: Total::One };
            return (closeness == Closeness::Edge).then(|| arithmetic.right.push(one));
        }
        Measure::Arithmetic(arithmetic) => {
            tenth_power(decimals(bound.value)? + u32::from(!arithmetic.divisor.is_empty()))?
        }
    };
    let steps = match closeness {
        Closeness::Edge => 1,
        _ => bound.value.checked_div(least_step.size())?.size().ceil().div_ceil(2).max(1),
    };
    let distance = least_step.checked_mul(Ratio::whole(steps).into())?;
    bound.value = bound.value.checked_add(if sign > 0 { distance } else { -distance })?;
    aggregate.bound.item = bound;
    Some(())
}
