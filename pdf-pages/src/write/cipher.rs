//! Encrypts what is written with the file's own key.
//!
//! lopdf takes AES's initialisation vectors from the system. Here they are a keyed hash of the data, so that the same
//! conversion always gives the same file.

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeEncrypt, KeyIvInit};
use annokit_common::{Error, Result};
use lopdf::encryption::crypt_filters::CryptFilter;
use lopdf::{Dictionary, EncryptionState, Object, ObjectId};
use sha2::{Digest, Sha256};

use crate::dict::Dict;

const BLOCK: usize = 16;

pub(super) fn encrypt_strings(
    state: &EncryptionState,
    id: ObjectId,
    object: &mut Object,
) -> Result<()> {
    match object {
        Object::String(text, _) => *text = encrypt(state, &*state.get_string_filter(), id, text)?,
        Object::Array(items) => {
            items.iter_mut().try_for_each(|item| encrypt_strings(state, id, item))?;
        }
        Object::Dictionary(dictionary) => {
            let is_signature = dictionary.has(b"ByteRange");
            for (key, value) in dictionary.iter_mut() {
                // A signature itself is never encrypted (ISO 32000-2, 7.6.2).
                if !(is_signature && key == b"Contents") {
                    encrypt_strings(state, id, value)?;
                }
            }
        }
        _ => {}
    }
    Ok(())
}

/// `None` for a stream that stays in the clear.
pub(super) fn encrypt_stream(
    state: &EncryptionState,
    id: ObjectId,
    stream: Dict<'_>,
) -> Result<Option<Vec<u8>>> {
    if stream.name("Type") == Some("Metadata") && !state.encrypt_metadata() {
        return Ok(None);
    }
    let filter = if stream.names("Filter").contains(&"Crypt") {
        let name = stream.dicts("DecodeParms").find_map(|parameters| parameters.name("Name"));
        name.and_then(|name| state.crypt_filters().get(name.as_bytes()).cloned())
    } else {
        Some(state.get_stream_filter())
    };
    let data = stream.coded_data().unwrap_or_default();
    filter.map(|filter| encrypt(state, &*filter, id, data)).transpose()
}

/// The `Encrypt` dictionary, which lopdf does not keep.
pub(super) fn dictionary(state: &EncryptionState) -> Result<Dictionary> {
    let mut dictionary = state.encode().map_err(refused)?;
    dictionary.set("P", i64::from(state.permissions().bits() as i32));
    Ok(dictionary)
}

fn encrypt(
    state: &EncryptionState,
    filter: &dyn CryptFilter,
    id: ObjectId,
    data: &[u8],
) -> Result<Vec<u8>> {
    let key = filter.compute_key(state.file_encryption_key(), id).map_err(refused)?;
    match filter.method() {
        b"AESV2" => chain::<cbc::Encryptor<aes::Aes128>>(&key, data),
        b"AESV3" => chain::<cbc::Encryptor<aes::Aes256>>(&key, data),
        _ => filter.encrypt(&key, data).map_err(refused),
    }
}

fn chain<Cipher: KeyIvInit + BlockModeEncrypt>(key: &[u8], data: &[u8]) -> Result<Vec<u8>> {
    let vector = Sha256::new().chain_update(key).chain_update(data).finalize();
    let vector = &vector[..BLOCK];
    let mut output = [vector, data].concat();
    output.resize((output.len() + 1).next_multiple_of(BLOCK), 0);
    let cipher = Cipher::new_from_slices(key, vector).map_err(refused)?;
    cipher.encrypt_padded::<Pkcs7>(&mut output[BLOCK..], data.len()).map_err(refused)?;
    Ok(output)
}

fn refused(reason: impl std::fmt::Display) -> Error {
    Error::unsupported(format!("cannot encrypt as the PDF is encrypted: {reason}"))
}
