use p8_anno::Permission::*;
use p8_anno::*;

use crate::support::*;

const EVERYONE: &str = AccessEntry::EVERYONE;

fn from(source: AccessSource, mut entry: AccessEntry) -> AccessEntry {
    entry.source = source;
    entry
}

#[test]
fn levels_and_masks_both_ways() {
    for (level, mask) in [(ViewContent, 131_201), (ModifyContent, 131_459), (OwnerControl, 983_427)]
    {
        assert_eq!(
            (level.mask(), Permission::from_mask(AccessMask(mask))),
            (AccessMask(mask), Some(level))
        );
        assert_eq!(AccessEntry::deny("a", level).level(), Some(level));
    }
    assert_eq!(Permission::from_mask(AccessMask(131_073)), None);
    assert_eq!(Permission::from_mask(AccessMask(u32::MAX)), Some(OwnerControl));
}

#[test]
fn the_nearer_source_wins_and_within_it_a_denial() {
    use AccessSource::*;
    let level = |allowed, denied| {
        let entries = vec![
            from(allowed, AccessEntry::allow("Clerks", OwnerControl)),
            from(denied, AccessEntry::deny("ann", ViewContent)),
        ];
        AccessList::from(entries).level_of(&["ANN", "clerks"])
    };
    assert_eq!([level(Direct, Template), level(Template, Inherited)], [Some(OwnerControl); 2]);
    assert_eq!([level(Direct, Direct), level(Inherited, Template)], [None; 2]);
}

#[test]
fn an_annotation_that_no_one_can_delete_is_warned_of() {
    let warnings = |entries: Vec<AccessEntry>| {
        let built = AnnotationBuilder::oval(Bounds::default())
            .access(entries.clone().into())
            .build()
            .unwrap();
        let document = parse(&utf8(built.write()));
        assert_eq!(first(&document).access().unwrap().entries, entries);
        assert_eq!(codes(built.warnings()), codes(&document.validate()));
        codes(built.warnings())
    };
    let owner = || AccessEntry::allow("<a&b>", OwnerControl);
    assert!(warnings(vec![owner(), AccessEntry::deny("other", OwnerControl)]).is_empty());
    assert_eq!(warnings(vec![AccessEntry::allow(EVERYONE, ModifyContent)]), ["p8-undeletable"]);
    assert_eq!(
        warnings(vec![owner(), AccessEntry::deny(EVERYONE, OwnerControl)]),
        ["p8-undeletable"]
    );
}

#[test]
fn restricted_unless_shown_otherwise() {
    let restricted = |entries: &str| {
        Xml::new("Text").after(&format!("<security>{entries}</security>")).read().is_restricted()
    };
    let everyone = format!("<permission name='{EVERYONE}' level='view'/>");
    assert!(
        !Xml::new("Text").after("<docaccesslevel>full</docaccesslevel>").read().is_restricted()
    );
    assert!(
        !restricted("") && !restricted(&format!("<securityobject>{everyone}</securityobject>"))
    );
    assert!(!restricted(&format!(
        "{everyone}<permission name='temps' access='deny' level='Modify Content'/>"
    )));
    assert!(!restricted("<permission name='staff' mask='131201' source='inherited'/>"));
    assert!(restricted("<permission name='legal' level='admin'/>"));
    assert!(restricted(&format!("{everyone}<permission name='temps' level='none'/>")));
    assert!(
        restricted(&format!("{everyone}<clearance>secret</clearance>")) && restricted("private")
    );
}
