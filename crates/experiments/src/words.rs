//! Matching what a user wrote to what exists.

use std::borrow::Cow;
use std::collections::HashMap;

use plexrank_tensor::Names;

use crate::{Error, Result};

/// The text with control characters written out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let steers =
        |letter: char| letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|letter| if steers(letter) { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}

/// "unknown measure `eigver`; did you mean `eig_ver`? …"
pub(crate) fn unknown<S: AsRef<str>>(what: &str, word: &str, valid: impl IntoIterator<Item = S>) -> String {
    let valid: Vec<S> = valid.into_iter().collect();
    let word: String = word.chars().take(80).collect();
    let distance = |other: &&S| strsim::damerau_levenshtein(&word.to_lowercase(), &other.as_ref().to_lowercase());
    let mut message = format!("unknown {what} `{}`", printable(&word));
    if let Some(nearest) = valid.iter().min_by_key(distance) {
        message += &format!("; did you mean `{}`?", printable(nearest.as_ref()));
    }
    if (2..=30).contains(&valid.len()) {
        message += &format!(
            " The choices are {}",
            valid.iter().map(|word| printable(word.as_ref())).collect::<Vec<_>>().join(", ")
        );
    }
    message
}

/// The ways to name a node or a layer, in the order in which they are tried.
#[derive(Clone, Copy)]
enum Naming {
    Id,
    Label,
    AnyCase,
    FirstWord,
}

impl Naming {
    const ALL: [Self; 4] = [Self::Id, Self::Label, Self::AnyCase, Self::FirstWord];

    fn of(self, names: &Names, index: usize) -> Cow<'_, str> {
        match self {
            Self::Id => names.id(index),
            Self::Label => names.label(index),
            Self::AnyCase => names.label(index).to_lowercase().into(),
            Self::FirstWord => names.label(index).split(' ').next().unwrap_or_default().to_lowercase().into(),
        }
    }

    fn fold(self, wanted: &str) -> String {
        if matches!(self, Self::Id | Self::Label) { wanted.into() } else { wanted.to_lowercase() }
    }
}

/// The index of a node or a layer, by its id, its label, its label in any case, or its label's first word.
pub fn find_name(names: &Names, what: &str, wanted: &str) -> Result<usize> {
    Ok(find_names(names, what, &[wanted])?[0])
}

/// The same for many, in time that follows their number plus that of the names.
pub(crate) fn find_names<S: AsRef<str>>(names: &Names, what: &str, wanted: &[S]) -> Result<Vec<usize>> {
    let mut found = vec![None; wanted.len()];
    for naming in Naming::ALL {
        let open: Vec<usize> = (0..wanted.len()).filter(|&place| found[place].is_none()).collect();
        let key = |place: usize| naming.fold(wanted[place].as_ref());
        let mut fits: HashMap<String, Vec<usize>> = open.iter().map(|&place| (key(place), Vec::new())).collect();
        for index in (0..names.len()).take_while(|_| !open.is_empty()) {
            fits.get_mut(&*naming.of(names, index)).into_iter().for_each(|fits| fits.push(index));
        }
        for place in open {
            if let [first, second, ..] = fits[&key(place)][..] {
                let ids = [first, second].map(|index| printable(&names.id(index))).join(" and ");
                let wanted = printable(wanted[place].as_ref());
                return Err(Error::new(format!("`{wanted}` fits more than one {what}, such as {ids}; give its id")));
            }
            found[place] = fits[&key(place)].first().copied();
        }
    }
    let labels = || (0..names.len().min(100_000)).map(|index| names.label(index));
    let or_unknown = |(found, wanted): (Option<usize>, &S)| {
        found.ok_or_else(|| Error::new(unknown(what, wanted.as_ref(), labels())))
    };
    found.into_iter().zip(wanted).map(or_unknown).collect()
}

/// Whether a name can be a file's on any system, and cannot lead out of its folder.
pub(crate) fn is_file_name(name: &str) -> bool {
    let allowed = |letter: char| letter.is_alphanumeric() || "_-.".contains(letter);
    (1..=100).contains(&name.len()) && name.chars().all(allowed) && !name.starts_with('.')
}

/// A bound in two digits, rounded up so that it stays a bound.
pub fn upper_bound(bound: f64) -> String {
    let nearest = format!("{bound:.1e}");
    let (Ok(printed), Some((_, exponent))) = (nearest.parse::<f64>(), nearest.split_once('e')) else { return nearest };
    let last_digit: f64 = format!("0.1e{exponent}").parse().unwrap_or(0.0);
    if printed < bound { format!("{:.1e}", printed + last_digit) } else { nearest }
}
