//! People, addresses, references, dates, constraints, costs and materials.

use super::{Subject, Verdict, Violation};
use crate::checks::schema::interval::Interval::{AtLeast, Between};
use crate::schema::Attribute::*;
use crate::schema::Entity::IfcDocumentInformation;
use crate::schema::Release;

requirements! {
    IfcPerson[IdentifiablePerson WR1] => |it| it.must_have_any(&[Identification, FamilyName, GivenName]);
    IfcPerson[ValidSetOfNames] => |it| {
        it.get(MiddleNames)?;
        Some(it.must_have_any(&[FamilyName, GivenName])?.qualified("to go with its MiddleNames"))
    };
    IfcActorRole[WR1] => |it| it.must_name_user_defined(Role, UserDefinedRole);
    IfcAddress[WR1] => |it| it.must_name_user_defined(Purpose, UserDefinedPurpose);
    IfcPostalAddress[WR1]
        => |it| it.must_have_any(&[InternalLocation, AddressLines, PostalBox, PostalCode, Town, Region, Country]);
    IfcTelecomAddress[MinimumDataProvided WR1] => |it| it.must_have_any(&[
        TelephoneNumbers, FacsimileNumbers, PagerNumber, ElectronicMailAddresses, WWWHomePageURL, MessagingIDs,
    ]);
    IfcOwnerHistory[CorrectChangeAction] => change_is_dated;

    IfcApproval[HasIdentifierOrName] => |it| it.must_have_any(&[Identifier, Name]);
    IfcExternalReference[WR1] => |it| it.must_have_any(&[Identification, ItemReference, Location, Name]);
    IfcDocumentElectronicFormat[WR1] => |it| it.must_have_any(&[FileExtension, MimeContentType]);
    IfcDocumentReference[WR1] => has_name_or_document;

    IfcCalendarDate[WR21] => day_exists;
    IfcLocalTime[WR21] => |it| it.must_accompany(SecondComponent, MinuteComponent);

    IfcConstraint[WR11] => |it| it.must_name_user_defined(ConstraintGrade, UserDefinedGrade);
    IfcObjective[WR21] => |it| it.must_name_user_defined(ObjectiveQualifier, UserDefinedQualifier);
    // It asks for a value or for the inverse ValueOfComponents to exist, and a set exists even when it is empty.
    IfcAppliedValue[WR1] => |_| None;
    IfcEnvironmentalImpactValue[WR1] => |it| it.must_name_user_defined(Category, UserDefinedCategory);

    IfcMaterialLayer[NormalizedPriority] IfcMaterialProfile[NormalizedPriority]
        => |it| it.get(Priority)?.must_lie(Between(0, 100));
    IfcMechanicalMaterialProperties[WR21] => |it| it.get(YoungModulus)?.must_lie(AtLeast(0));
    IfcMechanicalMaterialProperties[WR22] => |it| it.get(ShearModulus)?.must_lie(AtLeast(0));
    IfcMechanicalSteelMaterialProperties[WR31] => |it| it.get(YieldStress)?.must_lie(AtLeast(0));
    IfcMechanicalSteelMaterialProperties[WR32] => |it| it.get(UltimateStress)?.must_lie(AtLeast(0));
    IfcMechanicalSteelMaterialProperties[WR33] => |it| it.get(HardeningModule)?.must_lie(AtLeast(0));
    IfcMechanicalSteelMaterialProperties[WR34] => |it| it.get(ProportionalStress)?.must_lie(AtLeast(0));
}

fn change_is_dated(history: Subject) -> Verdict {
    history.enumeration(ChangeAction).filter(|action| !matches!(*action, "NOCHANGE" | "NOTDEFINED"))?;
    let violation = history.must_accompany(ChangeAction, LastModifiedDate)?;
    Some(violation.help("set LastModifiedDate, or make ChangeAction NOCHANGE or NOTDEFINED"))
}

fn has_name_or_document(reference: Subject) -> Verdict {
    let has_document = match reference.release() {
        Release::Ifc2x3 if reference.inverse(ReferenceToDocument).next().is_some() => true,
        Release::Ifc2x3 => reference.knows_all(IfcDocumentInformation).then_some(false)?,
        _ => reference.is_set(ReferencedDocument)?,
    };
    let (message, help) = match (reference.is_set(Name)?, has_document) {
        (true, true) => ("this reference has both a Name and a document, but may have only one", "unset its Name"),
        (false, false) => ("this reference has neither a Name nor a document", "name it, or link it to its document"),
        _ => return None,
    };
    Some(Violation::new(reference.place(Name), message, help))
}

fn day_exists(date: Subject) -> Verdict {
    let part = |name| date.get(name)?.value.integer();
    let is_leap = |year: i64| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match part(MonthComponent) {
        Some(2) if part(YearComponent).is_none_or(is_leap) => 29,
        Some(2) => 28,
        Some(4 | 6 | 9 | 11) => 30,
        _ => 31,
    };
    Some(date.get(DayComponent)?.must_lie(Between(1, days))?.qualified("in that month"))
}
