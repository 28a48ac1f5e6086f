//! Workbooks. A sheet becomes tab-separated text with a line for each row, and is then read as any other table.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use crate::Error;
use crate::builder::Builder;
use crate::error::shown;
use crate::input::{Opened, read_error};
use crate::table::has_known_header;
use crate::text::Text;

/// The most that a workbook may unpack to.
const MAX_UNPACKED: u64 = 1 << 30;
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;
const TOO_LARGE: &str = "the workbook unpacks to more than the limit of 1 GiB; export the sheet as CSV";
const OLD_OR_ENCRYPTED: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(crate) fn recognises(opened: &Opened) -> bool {
    opened.start.starts_with(b"PK\x03\x04") || opened.start.starts_with(&OLD_OR_ENCRYPTED)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("this is a damaged workbook, or another kind of zip file ({cause}); save it again as xlsx or CSV")
}

pub(crate) fn to_text(opened: Opened, builder: &mut Builder) -> Result<Text, Error> {
    let Opened { name, reader, gzipped, .. } = opened;
    builder.read_a_workbook = true;
    let mut bytes = Vec::new();
    reader.take(MAX_UNPACKED).read_to_end(&mut bytes).map_err(|error| read_error(&name, gzipped, &error))?;
    if bytes.starts_with(&OLD_OR_ENCRYPTED) {
        return Err(Error::in_file(name, "this is an old or an encrypted workbook; save it as plain xlsx or CSV"));
    }
    // The workbook parser is not ours, and a damaged file must not end in its panic.
    let sheets = catch_unwind(AssertUnwindSafe(|| {
        check_size(&bytes).and_then(|()| sheets(&bytes, builder.options.sheet.as_deref()))
    }));
    let sheets = sheets
        .unwrap_or_else(|_| Err(damaged("its parts do not fit")))
        .map_err(|cause| Error::in_file(&name, cause))?;

    let listed = sheets.iter().map(|sheet| shown(&sheet.0)).collect::<Vec<_>>().join(", ");
    let as_text = |(sheet, rows): (String, String)| {
        Ok((Text::from_string(format!("{name} (sheet {})", shown(&sheet)), rows)?, sheet))
    };
    let mut texts = sheets.into_iter().map(as_text).collect::<Result<Vec<_>, Error>>()?;
    let several = texts.len() > 1;
    texts.retain(|(text, _)| !several || has_known_header(text, builder.options));
    match texts.pop() {
        Some((text, sheet)) if texts.is_empty() => {
            builder.reading.guess(format!("sheet {}", shown(&sheet)));
            Ok(text)
        }
        _ if several => Err(Error::in_file(
            name,
            format!("the edges could be on any of the sheets {listed}; choose one with --sheet"),
        )),
        _ => Err(Error::in_file(name, "the sheet is empty; it should hold one edge on each row")),
    }
}

/// The sizes that the archive declares refuse most at once. They can lie, so the parts are also unpacked to nowhere.
fn check_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED.into()) {
        return Err(TOO_LARGE.into());
    }
    let mut room = MAX_UNPACKED;
    for index in 0..archive.len() {
        let unpacked = io::copy(&mut archive.by_index(index).map_err(damaged)?.take(room + 1), &mut io::sink());
        room = room.checked_sub(unpacked.map_err(damaged)?).ok_or(TOO_LARGE)?;
    }
    Ok(())
}

/// The name and text of the chosen sheet, or else of every sheet that is not empty.
fn sheets(bytes: &[u8], chosen: Option<&str>) -> Result<Vec<(String, String)>, String> {
    let mut workbook: Workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if let Some(chosen) = chosen {
        let by_number = || names.get(chosen.parse::<usize>().ok()?.checked_sub(1)?);
        let found = names.iter().find(|name| name.to_lowercase() == chosen.to_lowercase()).or_else(by_number);
        names = vec![
            found.ok_or_else(|| format!("--sheet: there is no {}; the sheets are {names:?}", shown(chosen)))?.clone(),
        ];
    }
    let (mut sheets, mut room) = (Vec::new(), MAX_UNPACKED as usize);
    for name in names {
        let text = sheet_text(&mut workbook, &name, room).map_err(damaged)?;
        room = room.checked_sub(text.len()).ok_or(TOO_LARGE)?;
        sheets.extend((!text.is_empty()).then_some((name, text)));
    }
    Ok(sheets)
}

/// Stops once the text is past `room`.
fn sheet_text(workbook: &mut Workbook, name: &str, room: usize) -> Result<String, XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(name)?;
    let (mut text, mut at, mut first_column) = (String::new(), (0, 0), u32::MAX);
    while let Some(cell) = cells.next_cell()?.filter(|_| text.len() <= room) {
        let Some(value) = cell_text(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
        if (row, column) < at || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(XlsxError::Unexpected("its cells are out of order"));
        }
        text.extend(std::iter::repeat_n('\n', (row - at.0) as usize));
        text.extend(std::iter::repeat_n('\t', (column - if row > at.0 { 0 } else { at.1 }) as usize));
        text.push_str(&value);
        (at, first_column) = ((row, column), first_column.min(column));
    }
    if first_column > 0 && text.len() <= room {
        text = text.lines().flat_map(|line| [line.get(first_column as usize..).unwrap_or(""), "\n"]).collect();
    }
    Ok(text)
}

fn cell_text(value: &DataRef) -> Option<String> {
    let quoted = |text: &str| {
        let text = text.replace(['\n', '\r', '\t', '\0'], " ");
        if text.starts_with("# ") { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
    };
    Some(match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e18 => number.to_string(),
        DataRef::Float(number) => format!("{number:?}"),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::DateTime(date) => match date.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(_) | DataRef::Empty => return None,
    })
}
