//! Gates as clauses. Equal gates exist once, and known inputs fold.

use std::ops::Not;

use batsat::{Callbacks, Lit, Solver, SolverInterface, lbool};
use hashbrown::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    Known(bool),
    Unknown(Lit),
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Known(value) => Self::Known(!value),
            Self::Unknown(literal) => Self::Unknown(!literal),
        }
    }
}

/// Stops the solver after some conflicts, so that its work can be looked at.
#[derive(Default)]
struct Pause {
    conflicts: u32,
}

const CONFLICTS_PER_PAUSE: u32 = 500;

impl Callbacks for Pause {
    fn on_start(&mut self) {
        self.conflicts = 0;
    }

    fn on_new_clause(&mut self, _: &[Lit], _: batsat::ClauseKind) {
        self.conflicts += 1;
    }

    fn stop(&self) -> bool {
        self.conflicts >= CONFLICTS_PER_PAUSE
    }
}

pub struct Circuit {
    solver: Solver<Pause>,
    conjunctions: HashMap<Vec<Lit>, Lit>,
    differences: HashMap<[Lit; 2], Lit>,
}

impl Circuit {
    pub fn new() -> Self {
        let solver = Solver::new(batsat::SolverOpts::default(), Pause::default());
        Self { solver, conjunctions: HashMap::new(), differences: HashMap::new() }
    }

    pub fn size(&self) -> u64 {
        self.solver.num_vars().into()
    }

    pub fn propagations(&self) -> u64 {
        self.solver.num_propagations()
    }

    pub fn unknown(&mut self) -> Bit {
        Bit::Unknown(self.literal())
    }

    fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
    }

    pub fn assert(&mut self, bit: Bit) {
        match bit {
            Bit::Known(true) => {}
            Bit::Known(false) => self.clause([]),
            Bit::Unknown(literal) => self.clause([literal]),
        }
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut inputs = Vec::new();
        for bit in bits {
            match bit {
                Bit::Known(true) => {}
                Bit::Known(false) => return bit,
                Bit::Unknown(literal) => inputs.push(literal),
            }
        }
        inputs.sort();
        inputs.dedup();
        match inputs[..] {
            [] => Bit::Known(true),
            [only] => Bit::Unknown(only),
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Bit::Known(false),
            _ => Bit::Unknown(self.conjunction(inputs)),
        }
    }

    fn conjunction(&mut self, inputs: Vec<Lit>) -> Lit {
        if let Some(&known) = self.conjunctions.get(&inputs) {
            return known;
        }
        let output = self.literal();
        inputs.iter().for_each(|&input| self.clause([!output, input]));
        self.clause(inputs.iter().map(|&input| !input).chain([output]));
        self.conjunctions.insert(inputs, output);
        output
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(Bit::not))
    }

    pub fn differ(&mut self, one: Bit, other: Bit) -> Bit {
        let (a, b) = match (one, other) {
            (Bit::Known(value), bit) | (bit, Bit::Known(value)) => {
                return if value { !bit } else { bit };
            }
            (Bit::Unknown(a), Bit::Unknown(b)) if a.var() == b.var() => return Bit::Known(a != b),
            (Bit::Unknown(a), Bit::Unknown(b)) => (a.min(b), a.max(b)),
        };
        if let Some(&known) = self.differences.get(&[a, b]) {
            return Bit::Unknown(known);
        }
        let output = self.literal();
        for clause in [[!a, !b, !output], [a, b, !output], [a, !b, output], [!a, b, output]] {
            self.clause(clause);
        }
        self.differences.insert([a, b], output);
        Bit::Unknown(output)
    }

    pub fn choose(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        if then == otherwise {
            return then;
        }
        let ways = [self.all([condition, then]), self.all([!condition, otherwise])];
        self.any(ways)
    }

    /// `None` if it takes more propagations than are allowed.
    pub fn is_satisfiable(&mut self, allowed: u64) -> Option<bool> {
        while self.propagations() <= allowed {
            let answer = self.solver.solve_limited(&[]);
            if answer != lbool::UNDEF {
                return Some(answer == lbool::TRUE);
            }
        }
        None
    }

    /// Its value in the model.
    pub fn is_set(&self, bit: Bit) -> bool {
        match bit {
            Bit::Known(value) => value,
            Bit::Unknown(literal) => self.solver.value_lit(literal) == lbool::TRUE,
        }
    }
}
