//! The values that a quantifier ranges over, and which of them are worth trying.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::plan::{Event, VariableId};
use crate::problem::{Slices, Value, ValueSet, keys_of};
use crate::syntax::ast::Literal;
use crate::trace::{Code, FieldId, Trace};

/// A value, by its place in a [`Domain`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member(u32);

impl Member {
    /// The value that the trace never has.
    pub const FRESH: Self = Self(u32::MAX);
}

pub(super) enum Domain {
    Listed(Vec<Literal>),
    InTrace {
        values: ValueSet,
        /// One for each event that has the variable. Empty unless all have an outer variable too.
        companions: Vec<Companions>,
    },
}

/// For one event: the members that occur together with the values of the outer variables.
pub(super) struct Companions {
    outer: Vec<(FieldId, VariableId)>,
    members: HashMap<Vec<Code>, Vec<Member>>,
}

impl Domain {
    /// `events` are those that have the variable.
    pub fn new(
        trace: &Trace,
        variable: VariableId,
        listed: Option<&[Literal]>,
        events: &[(&Event, &Slices)],
    ) -> Self {
        if let Some(listed) = listed {
            let different: IndexSet<_> = listed.iter().cloned().collect();
            return Self::Listed(different.into_iter().collect());
        }
        let mut values = ValueSet::default();
        for (event, slices) in events {
            slices.add_values(trace, &event.variables, &variable, &mut values);
        }
        let has_outer = |event: &Event| event.variables.iter().any(|&other| other < variable);
        let mut companions = Vec::new();
        if events.iter().all(|(event, _)| has_outer(event)) {
            for (event, slices) in events {
                companions.push(Companions::new(trace, variable, &values, event, slices));
            }
        }
        Self::InTrace { values, companions }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Listed(values) => values.len(),
            Self::InTrace { values, .. } => values.len(),
        }
    }

    pub fn members(&self) -> impl Iterator<Item = Member> + use<> {
        (0..self.len() as u32).map(Member)
    }

    pub fn value(&self, member: Member) -> Value<'_> {
        match self {
            _ if member == Member::FRESH => Value::Fresh,
            Self::Listed(values) => Value::Written(&values[member.0 as usize]),
            Self::InTrace { values, .. } => values.get(member.0 as usize),
        }
    }

    /// The members worth trying, where `bindings` holds the value of each variable.
    /// Those that match nothing act alike, so the first of them stands in for the rest.
    pub fn trials(&self, trace: &Trace, bindings: &[Value]) -> Vec<Member> {
        let Some(matching) = self.matching(trace, bindings) else {
            return self.members().collect();
        };
        let stand_in = self.members().find(|member| !matching.contains(member));
        matching.into_iter().chain(stand_in).collect()
    }

    /// Some of the trials, in order, with all that the stand-in stands for if it is among them.
    pub fn spelled_out(
        &self,
        mut chosen: Vec<Member>,
        trace: &Trace,
        bindings: &[Value],
    ) -> Vec<Member> {
        let fresh = chosen.pop_if(|last| *last == Member::FRESH);
        if let Some(matching) = self.matching(trace, bindings)
            && chosen.pop_if(|last| !matching.contains(last)).is_some()
        {
            chosen.extend(self.members().filter(|member| !matching.contains(member)));
        }
        chosen.extend(fresh);
        chosen
    }

    /// The members that occur with the outer values. `None` if the outer values rule none out.
    fn matching(&self, trace: &Trace, bindings: &[Value]) -> Option<IndexSet<Member, RandomState>> {
        let companions = match self {
            Self::InTrace { companions, .. } if !companions.is_empty() => companions,
            _ => return None,
        };
        let mut members = IndexSet::default();
        for event in companions {
            let outer = event.outer.iter().map(|&(field, variable)| (field, bindings[variable]));
            for key in keys_of(trace, outer) {
                members.extend(event.members.get(&key).into_iter().flatten());
            }
        }
        Some(members)
    }
}

impl Companions {
    fn new(
        trace: &Trace,
        variable: VariableId,
        values: &ValueSet,
        event: &Event,
        slices: &Slices,
    ) -> Self {
        let places = || slices.fields().iter().copied().zip(event.variables.iter().copied());
        let mut members = HashMap::<_, Vec<_>>::default();
        for key in slices.keys() {
            let (mut outer_codes, mut own) = (Vec::new(), None);
            for ((field, other), &code) in places().zip(key) {
                if other < variable {
                    outer_codes.push(code);
                } else if other == variable {
                    own = values.index_of(trace, field, code);
                }
            }
            members.entry(outer_codes).or_default().extend(own.map(|index| Member(index as u32)));
        }
        Self { outer: places().filter(|&(_, other)| other < variable).collect(), members }
    }
}
