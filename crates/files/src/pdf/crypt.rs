//! The standard security handler (ISO 32000-2 7.6), for files that open with no password.

use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyInit, KeyIvInit, StreamCipher};
use aes::{Aes128, Aes256};
use md5::{Digest, Md5};
use sha2::{Sha256, Sha384, Sha512};

use super::Fault;
use super::object::{Id, Object};

/// What a password is padded with, and so the empty password itself (7.6.4.3.2).
const PADDING: [u8; 32] = [
    0x28, 0xBF, 0x4E, 0x5E, 0x4E, 0x75, 0x8A, 0x41, 0x64, 0x00, 0x4E, 0x56, 0xFF, 0xFA, 0x01, 0x08,
    0x2E, 0x2E, 0x00, 0xB6, 0xD0, 0x68, 0x3E, 0x80, 0x2F, 0x0C, 0xA9, 0xFE, 0x64, 0x53, 0x69, 0x7A,
];

pub(super) struct Security {
    /// The encryption dictionary.
    encrypt: Object,
    /// None if the file needs a password or a certificate. What is in the clear can still be read.
    key: Option<Vec<u8>>,
}

impl Security {
    pub(super) fn new(encrypt: Object, file_id: &[u8]) -> Self {
        let key = match encrypt.get("R").integer() {
            _ if !encrypt.get("Filter").is_name("Standard") => None,
            Some(revision @ 2..=4) => md5_key(&encrypt, revision, file_id),
            Some(revision @ 5..=6) => sha_key(&encrypt, revision),
            _ => None,
        };
        Self { encrypt, key }
    }

    /// Decrypts a string of the object `id`.
    pub(super) fn decrypt_string(&self, string: Vec<u8>, id: Id) -> Result<Vec<u8>, Fault> {
        self.decrypt(string, id, Some(self.encrypt.get("StrF").bytes()), false)
    }

    /// Decrypts a stream, by the crypt filter that it names or else by the file's.
    pub(super) fn decrypt(
        &self,
        mut data: Vec<u8>,
        id: Id,
        own_filter: Option<&[u8]>,
        is_metadata: bool,
    ) -> Result<Vec<u8>, Fault> {
        // Some writers leave the packet in the clear without saying so.
        if is_metadata && (clear_metadata(&self.encrypt) || data.starts_with(b"<?xpacket")) {
            return Ok(data);
        }
        let method = if has_crypt_filters(&self.encrypt) {
            let name = own_filter.unwrap_or(self.encrypt.get("StmF").bytes());
            self.encrypt.get("CF").get(name).get("CFM").bytes()
        } else {
            b"V2"
        };
        if matches!(method, b"" | b"None") {
            return Ok(data);
        }
        let key = self.key.as_deref().ok_or(Fault::Password)?;
        let plain = match method {
            b"V2" => rc4(&object_key(key, id, b""), &mut data).map(|()| data),
            b"AESV2" => aes_stream(&object_key(key, id, b"sAlT"), data),
            b"AESV3" => aes_stream(key, data),
            _ => None,
        };
        plain.ok_or_else(|| {
            Fault::Unsupported(format!("the cipher {}", Object::Name(method.to_vec())))
        })
    }
}

fn has_crypt_filters(encrypt: &Object) -> bool {
    encrypt.get("V").integer() >= Some(4)
}

fn clear_metadata(encrypt: &Object) -> bool {
    has_crypt_filters(encrypt)
        && matches!(encrypt.get("EncryptMetadata"), Object::Word(word) if word == "false")
}

/// Algorithm 2, checked by algorithms 4 and 5.
fn md5_key(encrypt: &Object, revision: u8, file_id: &[u8]) -> Option<Vec<u8>> {
    let mut seed = Md5::new_with_prefix(PADDING);
    seed.update(encrypt.get("O").bytes().get(..32)?);
    // Writers give the permissions signed or unsigned.
    seed.update(&encrypt.get("P").integer::<i64>()?.to_le_bytes()[..4]);
    seed.update(file_id);
    if clear_metadata(encrypt) {
        seed.update([0xFF; 4]);
    }
    let seed = seed.finalize();
    // /Length is often absent or in the wrong unit, and there are only twelve lengths to try.
    (5..=16).rev().find_map(|length| {
        let rounds = if revision == 2 { 0 } else { 50 };
        let key = (0..rounds).fold(seed, |hash, _| Md5::digest(&hash[..length]))[..length].to_vec();
        let (mut check, rounds) = match revision {
            2 => (PADDING.to_vec(), 1),
            _ => (
                Md5::new_with_prefix(PADDING)
                    .chain_update(file_id)
                    .finalize()
                    .to_vec(),
                20,
            ),
        };
        for round in 0..rounds {
            rc4(
                &key.iter().map(|byte| byte ^ round).collect::<Vec<_>>(),
                &mut check,
            )?;
        }
        encrypt.get("U").bytes().starts_with(&check).then_some(key)
    })
}

/// Algorithm 2.A, for the user's password and then the owner's.
fn sha_key(encrypt: &Object, revision: u8) -> Option<Vec<u8>> {
    let user = encrypt.get("U").bytes().get(..48)?;
    [("U", "UE", &[][..]), ("O", "OE", user)]
        .into_iter()
        .find_map(|(entry, wrapped, extra)| {
            let (check, salts) = encrypt.get(entry).bytes().get(..48)?.split_at(32);
            let (check_salt, key_salt) = salts.split_at(8);
            if hash(revision, check_salt, extra)? != check {
                return None;
            }
            let mut key = encrypt.get(wrapped).bytes().get(..32)?.to_vec();
            aes_blocks(&hash(revision, key_salt, extra)?, &[0; 16], &mut key)?;
            Some(key)
        })
}

/// Algorithm 2.B. Revision 5 stops after the first hash.
fn hash(revision: u8, salt: &[u8], extra: &[u8]) -> Option<Vec<u8>> {
    let mut key = Sha256::new_with_prefix(salt)
        .chain_update(extra)
        .finalize()
        .to_vec();
    for round in (1_u32..).take_while(|_| revision == 6) {
        let mut block = [&key, extra].concat().repeat(64);
        let length = block.len();
        let cipher = cbc::Encryptor::<Aes128>::new_from_slices(&key[..16], &key[16..32]).ok()?;
        cipher
            .encrypt_padded::<NoPadding>(&mut block, length)
            .ok()?;
        key = match u128::from_be_bytes(*block.first_chunk()?) % 3 {
            0 => Sha256::digest(&block).to_vec(),
            1 => Sha384::digest(&block).to_vec(),
            _ => Sha512::digest(&block).to_vec(),
        };
        if round >= 64 && u32::from(*block.last()?) <= round - 32 {
            break;
        }
    }
    key.truncate(32);
    Some(key)
}

/// Algorithm 1.
fn object_key(key: &[u8], id: Id, salt: &[u8]) -> Vec<u8> {
    let parts = [
        key,
        &id.number.to_le_bytes()[..3],
        &id.generation.to_le_bytes(),
        salt,
    ];
    Md5::digest(parts.concat())
        .into_iter()
        .take(key.len() + 5)
        .collect()
}

fn rc4(key: &[u8], data: &mut [u8]) -> Option<()> {
    rc4::Rc4::new_from_slice(key).ok()?.apply_keystream(data);
    Some(())
}

/// A stream is an initialization vector, then padded blocks.
fn aes_stream(key: &[u8], mut data: Vec<u8>) -> Option<Vec<u8>> {
    data.truncate(data.len() / 16 * 16);
    let Some((vector, blocks)) = data.split_at_mut_checked(16) else {
        return Some(data);
    };
    aes_blocks(key, vector, blocks)?;
    data.drain(..16);
    if let Some(&padding @ 1..=16) = data.last()
        && data.ends_with(&[padding; 16][..padding.into()])
    {
        data.truncate(data.len() - usize::from(padding));
    }
    Some(data)
}

fn aes_blocks(key: &[u8], vector: &[u8], blocks: &mut [u8]) -> Option<()> {
    let plain = match key.len() {
        32 => cbc::Decryptor::<Aes256>::new_from_slices(key, vector)
            .ok()?
            .decrypt_padded::<NoPadding>(blocks),
        _ => cbc::Decryptor::<Aes128>::new_from_slices(key, vector)
            .ok()?
            .decrypt_padded::<NoPadding>(blocks),
    };
    plain.ok().map(drop)
}
