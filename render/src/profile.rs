//! ICC profiles, which say what a page's samples look like.

/// How many samples a pixel has under `profile`, if it is one that PDF/A and PNG allow for an image.
pub(crate) fn components(profile: &[u8]) -> Option<u8> {
    const HEADER_LEN: usize = 128;
    const LATEST_VERSION: u8 = 4;
    let header: &[u8; HEADER_LEN] = profile.first_chunk()?;
    let stated_len = u32::from_be_bytes(*header.first_chunk()?);
    let is_whole = &header[36..40] == b"acsp" && stated_len as usize <= profile.len();
    let is_for_images = matches!(&header[12..16], b"scnr" | b"mntr" | b"prtr" | b"spac");
    if !is_whole || !is_for_images || header[8] > LATEST_VERSION {
        return None;
    }
    match &header[16..20] {
        b"GRAY" => Some(1),
        b"RGB " => Some(3),
        b"CMYK" => Some(4),
        _ => None,
    }
}
