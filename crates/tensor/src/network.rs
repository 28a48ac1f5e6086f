use std::borrow::Cow;

use crate::{Error, Multiplex};

#[derive(Debug, Clone, PartialEq)]
enum Ids {
    Numbers(Vec<u32>),
    Text(Vec<String>),
}

/// The ids and labels of the nodes, or of the layers, in index order.
#[derive(Debug, Clone, PartialEq)]
pub struct Names {
    ids: Ids,
    /// Empty if there are none.
    labels: Vec<Option<Box<str>>>,
}

impl Names {
    /// The ids 1 to `count`.
    pub fn numbered(count: usize) -> Self {
        Self::from_numbers((1..=count as u32).collect())
    }

    /// Ids that are plain numbers, kept in four bytes each.
    pub fn from_numbers(ids: Vec<u32>) -> Self {
        Self { ids: Ids::Numbers(ids), labels: Vec::new() }
    }

    /// Ids of any text.
    pub fn from_text(ids: Vec<String>) -> Self {
        Self { ids: Ids::Text(ids), labels: Vec::new() }
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        match &self.ids {
            Ids::Numbers(ids) => ids.len(),
            Ids::Text(ids) => ids.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The id, as its file gave it.
    pub fn id(&self, index: usize) -> Cow<'_, str> {
        match &self.ids {
            Ids::Numbers(ids) => ids[index].to_string().into(),
            Ids::Text(ids) => ids[index].as_str().into(),
        }
    }

    /// All ids, if they are kept as plain numbers.
    pub fn numbers(&self) -> Option<&[u32]> {
        if let Ids::Numbers(ids) = &self.ids { Some(ids) } else { None }
    }

    /// The label, or the id where there is none.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        self.labels.get(index).and_then(Option::as_deref).map_or_else(|| self.id(index), Cow::from)
    }

    /// Whether any has a label.
    pub fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    /// Gives one a label.
    pub fn set_label(&mut self, index: usize, label: &str) {
        self.labels.resize(self.len(), None);
        self.labels[index] = Some(label.into());
    }

    /// Forgets all labels.
    pub fn clear_labels(&mut self) {
        self.labels = Vec::new();
    }

    /// Numbers them from 1 in their present order, keeping their labels.
    pub fn renumber(&mut self) {
        self.ids = Self::numbered(self.len()).ids;
    }
}

/// A place on the Earth, in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Coordinates {
    /// East of Greenwich.
    pub longitude: f64,
    /// North of the equator.
    pub latitude: f64,
}

/// A multiplex with the names of its nodes and layers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Network {
    /// The edges.
    pub multiplex: Multiplex,
    /// One name for each node.
    pub nodes: Names,
    /// One name for each layer.
    pub layers: Names,
    /// Each node's place if known; empty when none is.
    pub coordinates: Vec<Option<Coordinates>>,
}

impl Network {
    /// Names a multiplex.
    pub fn new(multiplex: Multiplex, nodes: Names, layers: Names) -> Result<Self, Error> {
        if (nodes.len(), layers.len()) != (multiplex.node_count(), multiplex.layer_count()) {
            return Err(Error::Length("name for each node and each layer"));
        }
        Ok(Self { multiplex, nodes, layers, coordinates: Vec::new() })
    }

    /// Numbers the nodes and layers from 1.
    pub fn numbered(multiplex: Multiplex) -> Self {
        let (nodes, layers) = (Names::numbered(multiplex.node_count()), Names::numbered(multiplex.layer_count()));
        Self { multiplex, nodes, layers, coordinates: Vec::new() }
    }
}
