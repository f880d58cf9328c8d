//! The XML documents that a handset is provisioned with.
