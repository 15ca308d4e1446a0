//! Links to the page.
