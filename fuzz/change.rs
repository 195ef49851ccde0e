#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| prestress::fuzzing::change(input));
