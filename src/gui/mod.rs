pub struct Launch {
    pub loaded: crate::formats::Loaded,
    pub at_s: f64,
    pub screenshot: Option<std::path::PathBuf>,
}
pub fn open(_: Launch) -> Result<(), String> {
    Ok(())
}
