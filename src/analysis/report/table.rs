//! A report's tables, and their form as CSV.

/// The byte order mark at the start of a CSV file tells spreadsheets that it is UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Rows of text and numbers under named columns.
pub struct Table {
    /// The name of its CSV file, without the extension.
    name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}

/// One value in a table.
pub enum Cell {
    Text(String),
    /// A number that is shown with so many decimals. A missing one is left blank.
    Number {
        value: Option<f64>,
        decimals: usize,
    },
}

/// Makes a cell of text.
pub fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

/// Makes a cell of a number, which may be missing.
pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Cell {
    Cell::Number { value: value.into(), decimals }
}

impl Cell {
    /// Returns the value as a reader sees it, with nothing escaped.
    pub fn formatted(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number { value: Some(value), decimals } => format!("{value:.decimals$}"),
            Self::Number { value: None, .. } => String::new(),
        }
    }

    /// Returns the value for a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe in front.
    fn csv_field(&self) -> String {
        match self {
            Self::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            other => other.formatted(),
        }
    }
}

impl Table {
    /// Starts a table with no rows.
    pub fn new(name: &'static str, columns: &'static [&'static str]) -> Self {
        Self { name, columns, rows: Vec::new() }
    }

    /// Adds a row, which has a cell for each column.
    pub fn add_row(&mut self, cells: impl Into<Vec<Cell>>) {
        self.rows.push(cells.into());
    }

    pub fn file_name(&self) -> String {
        format!("{}.csv", self.name)
    }

    pub fn to_csv(&self) -> Result<Vec<u8>, csv::Error> {
        let mut writer = csv::Writer::from_writer(BYTE_ORDER_MARK.as_bytes().to_vec());
        writer.write_record(self.columns)?;
        for row in &self.rows {
            writer.write_record(row.iter().map(Cell::csv_field))?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }
}
