//! Floor control: protection, the hang time, and the evidence of the first release.
