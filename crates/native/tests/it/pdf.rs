//! PDF's Info dictionary.

use crate::Said;

/// A document whose Info is object 2, and whose further objects count from 3.
pub(crate) fn document(catalog: &str, info: &str, objects: &[&[u8]]) -> Vec<u8> {
    let catalog = format!("<< /Type /Catalog {catalog} >>");
    let info = format!("<< {info} >>");
    let all = [&[catalog.as_bytes(), info.as_bytes()], objects].concat();
    let mut file = b"%PDF-1.7\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", all.len() + 1);
    for (index, object) in all.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend(join![
            format!("{} 0 obj\n", index + 1),
            object,
            "\nendobj\n"
        ]);
    }
    let trailer = format!(
        "trailer\n<< /Size {} /Root 1 0 R /Info 2 0 R >>",
        all.len() + 1
    );
    join![
        file,
        table,
        trailer,
        format!("\nstartxref\n{}\n%%EOF\n", file.len())
    ]
}

fn read(info: &str) -> Said {
    Said::by(&document("", info, &[]))
}

pub(crate) fn sample() -> Vec<u8> {
    let info = "/Title 3 0 R /Author (Lund, Ada; Bo Ek) /Subject () /Keywords (sea, mud) \
        /Creator (Quill) /Producer (Press) /Trapped /False /Shelf (B 12) /Not#20a#20name (x) \
        /ModDate (D:20210301080910Z)";
    document("", info, &[b"(Tide \\(low\\))"])
}

#[test]
fn each_entry_maps_to_its_property() {
    let said = Said::by(&sample());
    said.has(&[
        ("dc:title", "Tide (low)"),
        ("dc:creator", "Lund, Ada|Bo Ek"),
        ("pdf:Keywords", "sea, mud"),
        ("xmp:CreatorTool", "Quill"),
        ("pdf:Producer", "Press"),
        ("pdf:Trapped", "False"),
        ("pdfx:Shelf", "B 12"),
        ("xmp:ModifyDate", "2021-03-01T08:09:10Z"),
    ]);
    assert_eq!(said.values.len(), 8);
}

#[test]
fn each_text_encoding_is_read() {
    for (written, title) in [
        (r"(\311t\351 \200 \240 \223 \030)", "Été • € ﬁ ˘"),
        ("<FEFF00C9D83CDF0A0000>", "É🌊"),
        ("<FFFEC9007400>", "Ét"),
        (r"(\357\273\277\303\211t)", "Ét"),
        ("(Été)", "Été"),
        ("<FEFF001B6465001B00C9>", "É"),
    ] {
        read(&format!("/Title {written}")).has(&[("dc:title", title)]);
    }
}

#[test]
fn each_spelling_of_a_date_is_read_and_no_zone_is_invented() {
    for (written, date) in [
        ("D:2021", "2021"),
        ("D:20210301", "2021-03-01"),
        ("20210301080910", "2021-03-01T08:09:10"),
        ("D:20210301080910-05'30'", "2021-03-01T08:09:10-05:30"),
        ("D:20210301080910+02", "2021-03-01T08:09:10+02:00"),
        ("D:20210301080910Z00'00'", "2021-03-01T08:09:10Z"),
        ("D:20210301080910+99'99'", "2021-03-01T08:09:10"),
        ("D:20210301080910Z08'09'", "2021-03-01T08:09:10Z"),
        ("D:191010301080910", "2001-03-01T08:09:10"),
        ("Monday, March 01, 2021 8:09:10 AM", "2021-03-01T08:09:10"),
    ] {
        read(&format!("/CreationDate ({written})")).has(&[("xmp:CreateDate", date)]);
    }
    read("/CreationDate (D:00000000000000)").lacks("xmp:CreateDate");
}

#[test]
fn a_loop_costs_only_its_entry() {
    let said = Said::by(&document("", "/Subject 3 0 R /Title (Ebb)", &[b"3 0 R"]));
    said.has(&[("dc:title", "Ebb")]);
    assert_eq!(said.warnings.len(), 1);
}

#[test]
fn info_is_found_without_the_cross_references() {
    let file = sample();
    Said::by(&file[..file.len() - 21]).has(&[("dc:title", "Tide (low)")]);
}
