//! SMT terms, and the encodings that produce them.
