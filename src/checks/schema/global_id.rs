//! The spelling of a GlobalId: 128 bits in base 64.

const LENGTH: usize = 22;

fn is_digit(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$')
}

/// What is wrong with `id`, as the rest of a sentence about it.
pub(super) fn fault(id: &str) -> Option<String> {
    let length = id.chars().count();
    if length != LENGTH {
        return Some(format!("has {}, but must have {LENGTH}", crate::words::amount(length, "character")));
    }
    if let Some(stranger) = id.chars().find(|character| !is_digit(*character)) {
        return Some(format!("holds '{stranger}', but may hold only letters A to Z, digits, _ and $"));
    }
    let first = id.chars().next().filter(|first| !('0'..='3').contains(first))?;
    Some(format!("starts with '{first}', but must start with 0, 1, 2 or 3 to fit 128 bits"))
}
