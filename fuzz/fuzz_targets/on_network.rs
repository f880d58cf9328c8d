#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| mcxtest::fuzzing::on_network(input));
