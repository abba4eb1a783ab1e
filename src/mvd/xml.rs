//! The elements of an mvdXML file with their places, whatever namespace the file gives them.

use roxmltree::{Document, Node, ParsingOptions};

use crate::model::abridge;
use crate::words::did_you_mean;
use crate::words::{either, nearest};

/// How deep elements may nest.
const DEPTH: usize = 256;
/// Elements that are only there to be read.
const PROSE: [&str; 3] = ["Definitions", "RuleMessage", "Description"];
/// Attributes that change no verdict, on any element.
const LABELS: [&str; 14] = [
    "uuid",
    "name",
    "code",
    "version",
    "status",
    "author",
    "owner",
    "copyright",
    "Description",
    "applicableSchema",
    "applicability",
    "Order",
    "Usage",
    "RuleID",
];
/// The other attributes that are understood, by element.
const ATTRIBUTES: [(&str, &[&str]); 13] = [
    ("ConceptTemplate", &["applicableEntity", "isPartial"]),
    ("AttributeRule", &["AttributeName"]),
    ("EntityRule", &["EntityName"]),
    ("References", &["IdPrefix"]),
    ("Template", &["ref", "href"]),
    ("Constraint", &["Expression"]),
    ("ConceptRoot", &["applicableRootEntity"]),
    ("Applicability", &["minOccurrence", "maxOccurrence"]),
    ("Concept", &["baseConcept", "override"]),
    ("Requirement", &["exchangeRequirement", "requirement"]),
    ("Rules", &["operator", "negation"]),
    ("TemplateRules", &["operator", "negation"]),
    ("TemplateRule", &["Parameters", "negation"]),
];
/// Elements in which text could be meant as a rule or a requirement.
const WITHOUT_TEXT: [&str; 5] = ["Applicability", "Constraints", "Requirements", "Rules", "TemplateRules"];
const TRUTHS: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];
const EXPECTED: &str = "give a file whose root element is `mvdXML` or `ConceptTemplate`";

/// Something wrong at a byte of an mvdXML file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub offset: usize,
    pub message: String,
    pub help: String,
    /// It names an entity or attribute that does not exist, and is like one that does.
    pub is_misspelling: bool,
}

impl Fault {
    pub(super) fn new(offset: usize, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { offset, message: message.into(), help: help.into(), is_misspelling: false }
    }

    /// Makes the help a suggestion, if one of the `known` names is like the `written` one.
    pub(super) fn suggesting<'k>(self, written: &str, known: impl IntoIterator<Item = &'k str>) -> Self {
        Self { help: nearest(written, known).map_or(self.help, |name| did_you_mean(format!("`{name}`"))), ..self }
    }
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Fault> {
    // An entity can name another file or expand without bound, and mvdXML has no use for any.
    let entity = text.find("<!ENTITY");
    let options = ParsingOptions { allow_dtd: entity.is_none(), ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match (error, entity) {
        (roxmltree::Error::DtdDetected, Some(offset)) => {
            Fault::new(offset, "XML entities are never resolved", "remove the DOCTYPE and write the text in place")
        }
        _ if !text.trim_start().starts_with('<') => Fault::new(0, "this is not mvdXML: it is not XML", EXPECTED),
        (error, _) => malformed(text, &error),
    })?;
    let root = Element::root(&document);
    if !root.is("mvdXML") && !root.is("ConceptTemplate") {
        let message = format!("this is not mvdXML: its root element is `{}`", abridge(root.name()));
        return Err(Fault::new(root.offset(), message, EXPECTED));
    }
    match document.descendants().find(|node| node.ancestors().nth(DEPTH).is_some()) {
        Some(node) => Err(Fault::new(
            node.range().start,
            format!("elements nest more than {DEPTH} deep"),
            "flatten the rules, or move some into a template of their own",
        )),
        None => Ok(document),
    }
}

fn malformed(text: &str, error: &roxmltree::Error) -> Fault {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    let position = error.pos();
    let offset = if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
        text.trim_end().char_indices().next_back().map_or(0, |(offset, _)| offset)
    } else {
        let start: usize =
            text.split_inclusive('\n').take((position.row as usize).saturating_sub(1)).map(str::len).sum();
        let column = (position.col as usize).saturating_sub(1);
        start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
    };
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    let help = "close every element, and inside a value write `<` as `&lt;` and `&` as `&amp;`";
    Fault::new(offset, format!("the XML is malformed: {}", abridge(&cause)), help)
}

/// Names of elements and attributes are compared without regard to case, in which published files differ.
#[derive(Clone, Copy)]
pub(super) struct Element<'d>(Node<'d, 'd>);

impl<'d> Element<'d> {
    pub fn root(document: &'d Document<'d>) -> Self {
        Self(document.root_element())
    }

    pub fn name(self) -> &'d str {
        self.0.tag_name().name()
    }

    pub fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    pub fn offset(self) -> usize {
        self.0.range().start
    }

    /// Exporters leave empty and nil elements, which say nothing.
    pub fn is_void(self) -> bool {
        let is_empty = self.0.attributes().len() == 0 && self.0.first_element_child().is_none() && !self.has_content();
        is_empty || self.has_flag("nil")
    }

    fn has_content(self) -> bool {
        self.0.children().any(|node| node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty()))
    }

    /// A sign that was left between two elements says nothing.
    fn has_words(self) -> bool {
        let mut texts = self.0.children().filter(Node::is_text).filter_map(|node| node.text());
        texts.any(|text| text.contains(char::is_alphanumeric))
    }

    /// Whether a rule has, or holds, what may be meant to narrow its rows, whatever the names of the elements.
    pub fn may_constrain(self) -> bool {
        let is_constraint = |element: Self| {
            element.get("Expression").is_some() || element.is("Constraint") || element.is("Constraints")
        };
        self.text("Cardinality").is_some_and(|bounds| !matches!(bounds, "_asSchema" | "ZeroToMany"))
            || self.0.descendants().map(Self).any(|element| is_constraint(element) && !element.is_void())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.0.children().filter(Node::is_element).map(Self).filter(|child| !child.is_void())
    }

    /// The root element of its file.
    pub fn top(self) -> Self {
        Self(self.0.document().root_element())
    }

    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(name))
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    /// The `item` elements inside its `list` elements.
    pub fn listed(self, list: &'static str, item: &'static str) -> impl Iterator<Item = Self> {
        self.all(list).flat_map(move |list| list.all(item))
    }

    /// The elements of that name at any depth, itself included.
    pub fn descendants(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.0.descendants().map(Self).filter(move |element| element.is(name))
    }

    /// An attribute, unless it is blank.
    pub fn get(self, name: &str) -> Option<Written<'d>> {
        let attribute = self.0.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name))?;
        let range = attribute.range_value();
        let raw = self.0.document().input_text().get(range.clone()).unwrap_or_default();
        let offset = range.end - raw.trim_start().len();
        Some(Written { text: attribute.value().trim(), raw: raw.trim_start(), offset }).filter(|it| !it.text.is_empty())
    }

    pub fn text(self, name: &str) -> Option<&'d str> {
        self.get(name).map(|written| written.text)
    }

    pub fn require(self, name: &str) -> Result<Written<'d>, Fault> {
        let message = || format!("this {} has no `{name}`", self.name());
        self.get(name).ok_or_else(|| Fault::new(self.offset(), message(), format!("add {name}=\"…\"")))
    }

    /// Whether a boolean attribute is true.
    pub fn has_flag(self, name: &str) -> bool {
        self.text(name).is_some_and(|flag| flag == "1" || flag.eq_ignore_ascii_case("true"))
    }

    /// A boolean attribute on which a verdict depends. It is false unless it is given.
    pub fn truth(self, name: &str) -> Result<bool, Fault> {
        self.get(name).map_or(Ok(false), |written| written.choose(&TRUTHS, "truth value"))
    }

    /// Refuses an attribute that is not understood. One in another namespace belongs to another vocabulary.
    pub fn check_attributes(self) -> Result<(), Fault> {
        let own = ATTRIBUTES.iter().find(|(element, _)| self.is(element)).map_or(&[][..], |(_, own)| own);
        let is_unknown = |attribute: &roxmltree::Attribute| {
            let is_known = own.iter().chain(&LABELS).any(|name| name.eq_ignore_ascii_case(attribute.name()));
            let is_own = attribute.namespace().is_none() || attribute.namespace() == self.0.tag_name().namespace();
            // mvdXML 1.0 writes this Cardinality where the schema's own holds.
            !is_known && is_own && !matches!(attribute.value().trim(), "" | "_asSchema")
        };
        self.0.attributes().find(is_unknown).map_or(Ok(()), |attribute| {
            let message =
                format!("the attribute `{}` of `{}` is not understood", abridge(attribute.name()), self.name());
            let fault = Fault::new(attribute.range().start, message, "remove it, or say the same in `Parameters`");
            Err(fault.suggesting(attribute.name(), own.iter().copied()))
        })
    }

    /// For an element whose expression stands in `attribute`. It refuses one that is written as its content.
    pub fn expression(self, attribute: &str) -> Result<Option<Written<'d>>, Fault> {
        if self.has_content() && self.get(attribute).is_none() {
            let message = format!("the text inside this {} is not understood", self.name());
            return Err(Fault::new(self.offset(), message, format!("write the expression as {attribute}=\"…\"")));
        }
        Ok(self.get(attribute))
    }

    /// Refuses a child of another name and an unknown attribute, since a rule that is passed over would let a model pass.
    pub fn allow(self, names: &[&str]) -> Result<(), Fault> {
        self.check_attributes()?;
        if WITHOUT_TEXT.iter().any(|name| self.is(name)) && self.has_words() {
            let message = format!("text has no meaning inside `{}`", self.name());
            return Err(Fault::new(self.offset(), message, format!("mvdXML allows {} here", names.join(", "))));
        }
        let is_known = |child: &Self| PROSE.iter().chain(names).any(|name| child.is(name));
        self.children().find(|child| !is_known(child)).map_or(Ok(()), |child| {
            let message = format!("`{}` has no meaning inside `{}`", abridge(child.name()), self.name());
            let allowed = if names.is_empty() { "no element".into() } else { names.join(", ") };
            let fault = Fault::new(child.offset(), message, format!("mvdXML allows {allowed} here"));
            Err(fault.suggesting(child.name(), names.iter().copied()))
        })
    }
}

/// The value of an attribute.
#[derive(Clone, Copy)]
pub(super) struct Written<'d> {
    pub text: &'d str,
    /// With its XML escapes.
    raw: &'d str,
    pub offset: usize,
}

impl<'d> Written<'d> {
    /// The place in the file of a byte of the text.
    pub fn offset_of(self, byte: usize) -> usize {
        let mut rest = self.raw;
        for _ in self.text.char_indices().take_while(|(at, _)| *at < byte) {
            rest = match rest.strip_prefix('&').and_then(|escape| escape.split_once(';')) {
                Some((_, after)) => after,
                None => rest.strip_prefix(|_| true).unwrap_or_default(),
            };
        }
        self.offset + self.raw.len() - rest.len()
    }

    /// The one of `choices` that it names. `kind` says what they are.
    pub fn choose<T: Copy>(self, choices: &[(&str, T)], kind: &str) -> Result<T, Fault> {
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(self.text));
        chosen.map(|(_, choice)| *choice).ok_or_else(|| {
            let names = choices.iter().map(|(name, _)| *name);
            let help = format!("write {}", either(names.clone().map(Into::into)));
            Fault::new(self.offset, format!("there is no {kind} `{}`", abridge(self.text)), help)
                .suggesting(self.text, names)
        })
    }

    /// The members of an XML list.
    pub fn words(self) -> impl Iterator<Item = Self> {
        let words = self.text.split([' ', ',', ';']).filter(|word| !word.is_empty());
        words.map(move |text| Self { text, raw: text, offset: self.offset + self.raw.find(text).unwrap_or(0) })
    }
}
