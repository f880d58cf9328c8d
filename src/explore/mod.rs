//! Long legal histories, steered by coverage, and shrunk to cases.
