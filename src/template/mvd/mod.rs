#[derive(Debug, Clone, Default)]
pub struct Views;
