//! The `@time event…` format.
