//! From bytes to a report. Any panic, hang or runaway allocation is a fault.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ifclint::check_and_render(bytes));
