//! A Wireshark dissector, written from the layout tables.
