use indexmap::{IndexMap, IndexSet};

/// The result of anything in plexrank that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a setting or a name is wrong.
    Input,
    /// A data set of the catalogue is not to be had.
    MissingData,
    /// A solver did not converge.
    NotConverged,
}

/// An error with a message for the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    missing: Vec<Missing>,
}

/// A data set that is not to be had.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Missing {
    /// Its name.
    pub set: String,
    /// Why not.
    pub cause: String,
    /// The first file that was not found.
    pub file: String,
}

impl Error {
    /// An error of the kind [`ErrorKind::Input`].
    pub fn new(message: impl std::fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    /// An error of any kind.
    pub fn of_kind(kind: ErrorKind, message: impl std::fmt::Display) -> Self {
        Self { kind, message: message.to_string(), missing: Vec::new() }
    }

    /// Says once what is missing and how to get it, however many sets and however often each is listed.
    pub fn of_missing<'a>(listed: impl IntoIterator<Item = &'a Missing>) -> Option<Self> {
        let by_set: IndexMap<&str, &Missing> = listed.into_iter().map(|own| (own.set.as_str(), own)).collect();
        let (sets, first) = (by_set.keys().copied().collect::<Vec<_>>(), by_set.first()?.1);
        let causes: IndexSet<&str> = by_set.values().map(|own| own.cause.as_str()).collect();
        let message = format!(
            "the data {} not in the cache, and {}. Run `plexrank data fetch {}` with a network, or set \
            PLEXRANK_DATA_MIRROR to a folder that holds {}/{}{}",
            if sets.len() == 1 { format!("set {} is", sets[0]) } else { format!("sets {} are", sets.join(", ")) },
            causes.into_iter().collect::<Vec<_>>().join("; or "),
            sets.join(" "),
            first.set,
            first.file,
            if sets.len() == 1 { "" } else { " and so on" },
        );
        Some(Self { kind: ErrorKind::MissingData, message, missing: by_set.into_values().cloned().collect() })
    }

    /// The data sets that are not to be had.
    pub fn missing(&self) -> &[Missing] {
        &self.missing
    }

    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The same error, saying where it arose.
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// For `map_err` on an operation on a file.
    pub fn io(path: &std::path::Path) -> impl Fn(std::io::Error) -> Self {
        move |error| Self::new(error).within(path.display())
    }
}
