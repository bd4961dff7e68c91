use std::borrow::Cow;
use std::fmt;

use crate::tree::Tree;
use crate::{CodePage, Diagnostic, Encoding, Header, Limits, Node, NodeId, Result, Statement};

/// Choices for [`Scene::parse_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Bounds on size, nesting and expansion.
    pub limits: Limits,
    /// The code page of text that is not Unicode and does not say what it is.
    pub code_page: Option<CodePage>,
}

/// Choices for [`Scene::write_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The encoding to write; by default [the scene's own](Scene::encoding).
    pub encoding: Option<Encoding>,
    /// Whether to compress the text.
    pub gzip: bool,
    /// The bound on nesting.
    pub limits: Limits,
}

impl From<Encoding> for WriteOptions {
    fn from(encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..Self::default() }
    }
}

/// An X3D or VRML97 scene. It borrows the bytes that it was parsed from, if they are plain UTF-8.
///
/// Two scenes are equal if they have the same content: header, statements in order, nodes, sharing and values.
/// Encoding, comments, the spelling of numbers and the order of a node's fields do not count.
#[derive(Clone)]
pub struct Scene<'a> {
    pub(crate) source: Cow<'a, str>,
    pub(crate) header: Header,
    pub(crate) tree: Tree,
    pub(crate) encoding: Encoding,
    pub(crate) gzipped: bool,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Default for Scene<'_> {
    /// An empty X3D 4.0 scene in the Immersive profile.
    fn default() -> Self {
        let profile = Some("Immersive".into());
        Self {
            source: Cow::Borrowed(""),
            header: Header { version: "4.0".into(), profile, ..Header::default() },
            tree: Tree::default(),
            encoding: Encoding::Xml,
            gzipped: false,
            warnings: Vec::new(),
        }
    }
}

impl<'a> Scene<'a> {
    /// Reads a scene in any encoding, gzipped or not.
    ///
    /// ```
    /// let error = x3d_anno::Scene::parse(b"#X3D V4.0 utf8\nGroup { children [").unwrap_err();
    /// assert_eq!(error.kind(), x3d_anno::ErrorKind::Truncated);
    /// assert_eq!(error.location().line, Some(2));
    /// ```
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// [`parse`](Self::parse) with other limits, or a code page.
    pub fn parse_with(bytes: &'a [u8], options: &ParseOptions) -> Result<Self> {
        crate::read::scene(bytes, options)
    }

    /// The same scene, no longer tied to its input.
    pub fn into_owned(self) -> Scene<'static> {
        let Self { source, header, tree, encoding, gzipped, warnings } = self;
        Scene { source: source.into_owned().into(), header, tree, encoding, gzipped, warnings }
    }

    /// The damage that parsing got past.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The encoding that was read. VRML97 becomes Classic once the scene is given a node that VRML97 may lack.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether the input was compressed.
    pub fn is_gzipped(&self) -> bool {
        self.gzipped
    }

    /// Version, profile, components, units and metadata.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The header, for changing.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    /// The statements at the top level, in order.
    pub fn statements(&self) -> &[Statement] {
        &self.tree.statements
    }

    /// The node with this id, if the id is one of this scene's.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        (id.index() < self.tree.nodes.len()).then_some(Node { scene: self, id })
    }

    /// Every node and prototype, once each, in the order of the file.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.reachable().into_iter().map(|id| Node { scene: self, id })
    }

    /// The first node with this `DEF` name.
    pub fn find(&self, def: &str) -> Option<Node<'_>> {
        self.nodes().find(|node| node.def() == Some(def))
    }

    /// The scene as UTF-8 in [its own encoding](Self::encoding), not compressed.
    pub fn write(&self) -> Result<Vec<u8>> {
        self.write_with(&WriteOptions::default())
    }

    /// The scene in any encoding. Fails, with the place, on a value that the encoding cannot hold.
    ///
    /// ```
    /// use x3d_anno::{Encoding, Scene};
    ///
    /// let scene = Scene::parse(b"#VRML V2.0 utf8\nShape { geometry Box { size 1 2 3 } }")?;
    /// let xml = scene.write_with(&Encoding::Xml.into())?;
    /// assert!(String::from_utf8_lossy(&xml).contains("<Box size='1 2 3'/>"));
    /// assert_eq!(Scene::parse(&xml)?, scene);
    /// # Ok::<(), x3d_anno::Error>(())
    /// ```
    pub fn write_with(&self, options: &WriteOptions) -> Result<Vec<u8>> {
        Ok(crate::write::scene(self, options)?.bytes)
    }

    /// [`write_with`](Self::write_with), which also says what names it had to change and what it had to guess.
    pub fn write_with_warnings(
        &self,
        options: &WriteOptions,
    ) -> Result<(Vec<u8>, Vec<Diagnostic>)> {
        let written = crate::write::scene(self, options)?;
        let warnings = written.warnings(self);
        Ok((written.bytes, warnings))
    }
}

impl fmt::Debug for Scene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene")
            .field("encoding", &self.encoding)
            .field("header", &self.header)
            .field("statements", &self.tree.statements)
            .field("nodes", &self.nodes().collect::<Vec<_>>())
            .finish()
    }
}
