//! CSV as spreadsheets and instruments write it.

use super::fault::nearest;
use super::quantity::unit_size;
use super::{Dimension, Fault, InputError, Units, parse_quantity, text};
use csv::StringRecord;
use std::path::Path;

const MOST_MEGABYTES: u64 = 32;
/// The header is looked for in this many rows.
const TITLE_ROWS: usize = 50;

/// A table under its header. Rows are parsed as they are asked for.
#[derive(Clone, Debug)]
pub struct Csv {
    pub name: String,
    pub header: Vec<String>,
    /// The row of units under the header, if there is one.
    units: Vec<String>,
    text: String,
    delimiter: u8,
    /// How many rows that are not empty come before the data.
    preamble: usize,
}

impl Csv {
    /// Reads the table whose header has the `wanted` columns, or with none, the first widest row.
    pub fn read(path: &Path, wanted: &[&str]) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), text::read(path, MOST_MEGABYTES)?, wanted)
    }

    pub fn parse(name: &str, text: String, wanted: &[&str]) -> Result<Self, InputError> {
        // The best header has the most wanted columns, then the most cells, then comes first.
        let candidates = b",;\t|".iter().flat_map(|&delimiter| {
            let rows = records(&text, delimiter).take(TITLE_ROWS).enumerate();
            rows.filter(|(_, row)| !row.iter().any(is_number)).map(move |(index, row)| {
                let found = wanted.iter().filter(|name| row.iter().any(|cell| is_called(cell, name))).count();
                ((found, row.iter().filter(|cell| !cell.is_empty()).count(), std::cmp::Reverse(index)), delimiter, row)
            })
        });
        let best = candidates.reduce(|best, other| if other.0 > best.0 { other } else { best });
        let Some(((_, _, std::cmp::Reverse(index)), delimiter, header)) = best else {
            return Err(InputError::new(name, "has no header; name the columns in a row above the numbers"));
        };
        let mut header: Vec<String> = header.iter().map(String::from).collect();
        header.truncate(header.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        let below: Vec<StringRecord> = records(&text, delimiter).skip(index + 1).take(2).collect();
        let units = match &below[..] {
            [units, data]
                if !units.iter().any(is_number) && units.iter().zip(data).any(|(_, cell)| is_number(cell)) =>
            {
                units.iter().map(|cell| cell.trim_matches(['(', ')', '[', ']']).into()).collect()
            }
            _ => Vec::new(),
        };
        let preamble = index + 1 + usize::from(!units.is_empty());
        let table = Self { name: name.into(), header, units, text, delimiter, preamble };
        let faults: Vec<Fault> =
            wanted.iter().filter_map(|name| table.column(name).err()).flat_map(|error| error.faults).collect();
        if !faults.is_empty() {
            return Err(InputError { file: table.name, faults });
        }
        if table.rows().next().is_none() {
            return Err(InputError::new(name, "has a header but no rows"));
        }
        Ok(table)
    }

    /// The index of the column called `name`, in any letter case, with or without a unit after it.
    pub fn column(&self, name: &str) -> Result<usize, InputError> {
        let matching = |same: fn(&str, &str) -> bool| {
            (0..self.header.len()).filter(|&index| same(&self.header[index], name)).collect::<Vec<_>>()
        };
        let exact = matching(|cell, name| cell == name);
        match if exact.is_empty() { matching(is_called) } else { exact }[..] {
            [index] => Ok(index),
            [] => {
                let hint = nearest(name, self.header.iter().map(String::as_str))
                    .map(|near| format!("; did you mean {near:?}?"));
                let has = self.header.iter().take(40).cloned().collect::<Vec<_>>().join(", ");
                Err(InputError::new(
                    &self.name,
                    format!("has no column {name:?} among {has}{}", hint.unwrap_or_default()),
                ))
            }
            _ => Err(InputError::new(
                &self.name,
                format!("has more than one column called {name:?}; rename all but one"),
            )),
        }
    }

    /// The rows of data, each with its line.
    pub fn rows(&self) -> impl Iterator<Item = (usize, StringRecord)> {
        records(&self.text, self.delimiter).skip(self.preamble).map(|row| {
            // The reader places a row before the blank lines that lead up to it.
            let (line, byte) = row.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
            (line + self.text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count(), row)
        })
    }

    /// The unit that the header or the row under it gives a column.
    pub fn unit(&self, column: usize) -> Option<&str> {
        let stated = self.units.get(column).map(String::as_str).or(split_unit(&self.header[column]).1);
        stated.filter(|unit| !matches!(*unit, "" | "-" | "–" | "1"))
    }

    /// A cell with a decimal point for its decimal comma, where a comma can mean nothing else.
    pub fn cell(&self, row: &StringRecord, column: usize) -> Result<String, String> {
        if row.iter().skip(self.header.len()).any(|cell| !cell.is_empty()) {
            return Err(
                "the row has more cells than the header; with decimal commas, separate cells by semicolons".into()
            );
        }
        let cell = row.get(column).unwrap_or_default();
        let Some((whole, fraction)) = cell.split_once(',').filter(|_| is_number(cell)) else { return Ok(cell.into()) };
        let like_thousands = fraction.bytes().take_while(u8::is_ascii_digit).count() == 3
            && !whole.trim_start_matches(['-', '+']).starts_with('0');
        let doubtful = like_thousands && self.delimiter != b';' && !self.has_decimal_commas();
        Ok(if doubtful || cell.contains('.') { cell.into() } else { format!("{whole}.{fraction}") })
    }

    /// The column called `name`, in N, mm and days. Plain numbers are in the column's unit, or else in `units`.
    pub fn numbers(&self, name: &str, dimension: Dimension, units: Units) -> Result<Vec<f64>, InputError> {
        let column = self.column(name)?;
        let suffix =
            || self.header[column].rsplit_once('_').and_then(|(_, unit)| unit_size(unit, dimension, units).ok());
        let size = match self.unit(column) {
            Some(unit) => {
                unit_size(unit, dimension, units).map_err(|message| InputError::at(&self.name, None, name, message))?
            }
            None => suffix().unwrap_or(units.size(dimension)),
        };
        let (mut values, mut faults) = (Vec::new(), Vec::new());
        for (line, row) in self.rows() {
            let value = self.cell(&row, column).and_then(|cell| match cell.parse::<f64>() {
                Ok(number) if number.abs() < 1e24 => Ok(number * size),
                Ok(_) => Err(format!("{cell:?} is not a usable number")),
                Err(_) if cell.is_empty() => Err("the cell is empty; fill it or delete the row".into()),
                Err(_) => parse_quantity(&cell, dimension, units),
            });
            match value {
                Ok(value) => values.push(value),
                Err(_) if faults.len() == 10 => break,
                Err(message) => faults.push(Fault::new(Some(line), name, message)),
            }
        }
        if faults.is_empty() { Ok(values) } else { Err(InputError { file: self.name.clone(), faults }) }
    }

    /// Whether an early number has a comma that cannot be marking thousands.
    fn has_decimal_commas(&self) -> bool {
        let decimal = |cell: &str| {
            cell.split_once(',')
                .is_some_and(|(whole, fraction)| fraction.len() != 3 || whole.trim_start_matches('-') == "0")
        };
        self.rows()
            .take(20)
            .any(|(_, row)| row.iter().any(|cell| is_number(cell) && !cell.contains('.') && decimal(cell)))
    }
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = StringRecord> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let rows = builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    rows.filter(|row| row.iter().any(|cell| !cell.is_empty()) && !is_comment(row) && !row[0].starts_with("sep="))
}

/// A spreadsheet's `#N/A` or a specimen called `# 1` is data, and must not be passed over.
fn is_comment(row: &StringRecord) -> bool {
    row[0].starts_with("# ") && !row.iter().any(is_number)
}

/// Whether a cell starts as a number does. A unit such as `1/m` does not count.
fn is_number(cell: &str) -> bool {
    let digits = cell.trim_start_matches(['-', '−', '+', '.']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && !digits.strip_prefix("1/").is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// Splits `depth (mm)` or `depth [mm]`.
pub fn split_unit(cell: &str) -> (&str, Option<&str>) {
    let bracketed = cell.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    bracketed.map_or((cell, None), |(name, unit)| (name.trim_end(), Some(unit.trim())))
}

fn is_called(cell: &str, name: &str) -> bool {
    let key = |text: &str| text.trim().to_lowercase().replace([' ', '-'], "_");
    key(cell) == key(name) || key(split_unit(cell).0) == key(name)
}

#[cfg(test)]
mod tests {
    use super::super::units::{LENGTH, RATIO};
    use super::*;

    fn read(text: &str) -> Result<(Vec<f64>, Vec<f64>), InputError> {
        let table = Csv::parse("t.csv", text.into(), &["depth", "drift"])?;
        Ok((table.numbers("depth", LENGTH, Units::default())?, table.numbers("drift", RATIO, Units::default())?))
    }

    #[test]
    fn every_dialect_gives_the_same_numbers() {
        for text in [
            "depth,drift\n500,0.02\n1250,0.025\n",
            "Depth;DRIFT\n500;0,02\n1250,0;0,025\n",
            "sep=;\nBeam tests, 2026;;\n\ndepth;drift;\n(m);[%];\n0,5;2;\n;;\n1,250;2,5;\n",
            "depth (cm)\tdrift\n50\t2%\n125\t1/40\n",
            "depth,drift\n\"500,0\",\"0,02\"\n1250 mm,\"0,025\"\n",
        ] {
            assert_eq!(read(text).unwrap(), (vec![500.0, 1250.0], vec![0.02, 0.025]), "{text}");
        }
    }

    #[test]
    fn doubtful_tables_are_refused_with_line_and_cause() {
        for (text, cause) in [
            ("depth,drift\n\n\"1,250\",0.02\n", "t.csv:3: depth: the comma"),
            ("depth,drift\n500,0,02\n", "more cells than the header"),
            ("depth,drfit\n500,0.02\n", "did you mean \"drfit\""),
            ("depth,drift\n500,\n", "t.csv:2: drift: the cell is empty"),
            ("500,0.02\n", "no header"),
            ("# a note\ndepth,drift\n#N/A,0.02\n", "t.csv:3: depth: expected a number"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
