//! Why a file has no preview.

use std::fmt::Display;

/// Its text is for the cataloger who attached the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoPreview {
    #[error("Its format is not one that Catchword knows.")]
    UnknownFormat,
    #[error("Catchword makes previews of JPEG, PNG, TIFF and GIF images, and this is {0}.")]
    NotAnImage(String),
    #[error("The image is larger than the limit of 250 megapixels for a preview.")]
    TooLarge,
    #[error("The server has too little memory for a preview of this image.")]
    TooLittleMemory,
    #[error("The image is damaged, or of a kind that Catchword cannot read ({0}).")]
    Damaged(String),
}

impl NoPreview {
    /// From a decoder's complaint, which may quote the file's own bytes.
    pub fn damaged(cause: impl Display) -> Self {
        Self::Damaged(cause.to_string().trim().replace('\0', ""))
    }
}
