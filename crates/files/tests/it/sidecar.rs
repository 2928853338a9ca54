use std::ffi::{OsStr, OsString};

use xmpgraph_files::{has_media_extension, is_sidecar_name, pair};

/// Each group as `file+sidecar+sidecar`.
fn groups(names: &str, for_extension: Option<&str>) -> String {
    let names: Vec<_> = names.split(' ').collect();
    let owned: Vec<_> = names.iter().map(OsString::from).collect();
    let groups = pair(&owned, |_| for_extension.map(String::from))
        .into_iter()
        .map(|group| {
            let members = [group.file].into_iter().chain(group.sidecars);
            members
                .map(|index| names[index])
                .collect::<Vec<_>>()
                .join("+")
        });
    groups.collect::<Vec<_>>().join(" ")
}

#[test]
fn both_kinds_of_name_pair_in_any_case_and_the_longer_wins() {
    assert_eq!(
        groups("a.JPG.xmp a.jpg A.XMP", None),
        "a.jpg+A.XMP+a.JPG.xmp"
    );
    assert_eq!(groups("DÜNE.png düne.xmp", None), "DÜNE.png+düne.xmp");
}

#[test]
fn an_exact_match_beats_another_case() {
    assert_eq!(
        groups("A.jpg a.jpg a.xmp A.jpg.xmp", None),
        "A.jpg+A.jpg.xmp a.jpg+a.xmp"
    );
}

#[test]
fn a_shared_name_goes_to_the_extension_that_the_sidecar_gives() {
    assert_eq!(
        groups("a.jpg a.nef a.xmp", Some("JPG")),
        "a.jpg+a.xmp a.nef"
    );
}

#[test]
fn otherwise_a_raw_comes_first_then_stills_then_video() {
    assert_eq!(
        groups("a.jpg a.dng a.nef a.xmp", Some(" ")),
        "a.jpg a.dng a.nef+a.xmp"
    );
    assert_eq!(
        groups("a.txt a.mov a.heic a.xmp", None),
        "a.txt a.mov a.heic+a.xmp"
    );
}

#[test]
fn a_sidecar_for_another_extension_goes_to_no_file() {
    assert_eq!(groups("a.jpg a.xmp", Some("NEF")), "a.jpg a.xmp");
    assert_eq!(
        groups("a.jpg a.dng a.xmp", Some("NEF")),
        "a.jpg a.dng a.xmp"
    );
    assert_eq!(
        groups("a.jpg a.nef a.xmp", Some(".jpeg")),
        "a.jpg+a.xmp a.nef"
    );
    assert_eq!(groups("a.jpg a.jpg.xmp", Some("NEF")), "a.jpg+a.jpg.xmp");
}

#[test]
fn names_pair_across_unicode_forms_and_the_longer_still_wins() {
    let (composed, decomposed) = ("\u{E9}".repeat(5), "e\u{301}".repeat(5));
    assert_eq!(
        groups(
            &format!("{decomposed}.jpg {composed}.jpg.xmp {decomposed}.xmp"),
            None
        ),
        format!("{decomposed}.jpg+{decomposed}.xmp+{composed}.jpg.xmp")
    );
}

#[test]
fn a_sidecar_with_no_partner_stands_alone() {
    assert_eq!(
        groups("a.jpg a.nef.xmp b.xmp", None),
        "a.jpg a.nef.xmp b.xmp"
    );
}

#[test]
#[cfg(unix)]
fn names_need_not_be_utf8() {
    use std::os::unix::ffi::OsStringExt;
    let names =
        [b"\xE9.jpg", b"\xE8.jpg", b"\xE8.XMP"].map(|name| OsString::from_vec(name.to_vec()));
    let sidecars: Vec<_> = pair(&names, |_| None)
        .into_iter()
        .map(|group| group.sidecars)
        .collect();
    assert_eq!(sidecars, [vec![], vec![2]]);
}

#[test]
fn the_attribute_files_of_macos_are_neither_media_nor_sidecars() {
    assert!(is_sidecar_name(OsStr::new("a.Xmp")) && has_media_extension(OsStr::new("a.CR3")));
    assert!(!is_sidecar_name(OsStr::new("._a.xmp")) && !has_media_extension(OsStr::new("._a.jpg")));
}
