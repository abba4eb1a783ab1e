//! What the reader refuses, so that no file can exhaust the stack or the memory.

/// Offsets are 32 bits wide.
pub const FILE_BYTES: u64 = (4 << 30) - 2;
/// IFC itself nests lists four deep at most.
pub const NESTING: usize = 64;
/// The largest signed 64-bit number, which is what other readers can hold.
pub const ID: u64 = i64::MAX as u64;
/// Bytes in one string, or values in one list.
pub const VALUE_SIZE: usize = (1 << 28) - 2;
pub const UNPACKED_BYTES: u64 = 2 << 30;
/// Models pack 5 to 20 times. Deflate can reach 1,000.
pub const PACKING_RATIO: u64 = 200;
/// Up to this size an archive may be packed as tightly as it likes.
pub const ALWAYS_UNPACKED_BYTES: u64 = 32 << 20;
