use crate::failure::Failure;

/// Tells whether the client shut the server down properly.
pub fn serve() -> Result<bool, Failure> {
    Err(Failure::new("this build has no editor server"))
}
