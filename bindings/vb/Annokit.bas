Attribute VB_Name = "Annokit"
' annokit for VB6 and VBA: strings are Unicode, and a failure raises vbObjectError plus an ANNOKIT_E_ number.
' Pages count from 1, and marks from 0. A function that returns a String without saying what gives warnings, a line each.
' What is not wrapped here is one call away: AnnokitCheck annokit_add_marks_file(document, path).
' SPDX-License-Identifier: MIT OR Apache-2.0
Option Explicit

Public Type AnnokitMark
    Kind As Long
    Flags As Long
    Bounds As AnnokitRectf
    Text As String
    Author As String
End Type

#If VBA7 Then
Private Declare PtrSafe Function lstrlenW Lib "kernel32" (ByVal aText As LongPtr) As Long
Private Declare PtrSafe Sub RtlMoveMemory Lib "kernel32" (ByVal aTarget As LongPtr, ByVal aSource As LongPtr, ByVal aSize As LongPtr)
#Else
Private Declare Function lstrlenW Lib "kernel32" (ByVal aText As LongPtr) As Long
Private Declare Sub RtlMoveMemory Lib "kernel32" (ByVal aTarget As LongPtr, ByVal aSource As LongPtr, ByVal aSize As LongPtr)
#End If

Public Sub AnnokitCheck(ByVal aStatus As Long)
    If aStatus <> ANNOKIT_OK Then Err.Raise vbObjectError + aStatus, "annokit", CopyOf(annokit_last_error16())
End Sub

' The number in a field of any object.
Public Function AnnokitLong(ByVal aObject As LongPtr, ByVal aField As Long) As Long
    Dim result As Long
    AnnokitCheck annokit_get_int32(aObject, aField, 0, result)
    AnnokitLong = result
End Function

' The text in a field of any object.
Public Function AnnokitText(ByVal aObject As LongPtr, ByVal aField As Long) As String
    Dim units As LongPtr
    Dim result As String
    AnnokitCheck annokit_get_text16(aObject, aField, 0, 0, 0, units)
    result = String$(CLng(units) + 1, 0)
    AnnokitCheck annokit_get_text16(aObject, aField, 0, StrPtr(result), units + 1, units)
    AnnokitText = Left$(result, CLng(units))
End Function

' Close the document with annokit_free.
Public Function AnnokitOpen(ByVal aPath As String) As LongPtr
    Dim settings As AnnokitOptions
    Dim opened As LongPtr
    settings.Size = LenB(settings)
    AnnokitCheck annokit_open16(StrPtr(aPath), settings, opened)
    AnnokitOpen = opened
End Function

' Fills aMarks from index 0, and returns how many there are.
Public Function AnnokitListMarks(ByVal aDocument As LongPtr, ByVal aPage As Long, aMarks() As AnnokitMark) As Long
    Dim sheet As LongPtr
    Dim info As AnnokitMarkInfo
    Dim found As Long
    info.Size = LenB(info)
    Erase aMarks
    AnnokitCheck annokit_get_page(aDocument, aPage, sheet)
    Do While annokit_get_mark_info(sheet, found, info) = ANNOKIT_OK
        ReDim Preserve aMarks(0 To found)
        aMarks(found).Kind = info.Kind
        aMarks(found).Flags = info.Flags
        aMarks(found).Bounds = info.Bounds
        aMarks(found).Text = CopyOf(info.Text16)
        aMarks(found).Author = CopyOf(info.Author16)
        found = found + 1
    Loop
    annokit_free sheet
    AnnokitListMarks = found
End Function

' The index of the topmost mark at a point in page pixels, or -1.
Public Function AnnokitMarkAt(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aX As Double, ByVal aY As Double, _
        Optional ByVal aTolerance As Double = 0) As Long
    Dim sheet As LongPtr
    Dim hit As LongPtr
    AnnokitCheck annokit_get_page(aDocument, aPage, sheet)
    AnnokitMarkAt = -1
    If annokit_mark_at(sheet, aX, aY, aTolerance, hit) = ANNOKIT_OK Then AnnokitMarkAt = CLng(hit)
    annokit_free sheet
End Function

Public Sub AnnokitAddMark(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aKind As Long, aBounds As AnnokitRectf, _
        Optional ByVal aText As String = "")
    Dim made As LongPtr
    Dim outcome As Long
    AnnokitCheck annokit_mark_new(aKind, aBounds, vbNullString, made)
    If Len(aText) > 0 Then outcome = annokit_set_text16(made, ANNOKIT_MARK_TEXT, 0, StrPtr(aText))
    If outcome = ANNOKIT_OK Then outcome = annokit_add_mark(aDocument, aPage, made)
    annokit_free made
    AnnokitCheck outcome
End Sub

Public Function AnnokitMoveMark(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As Long, _
        ByVal aAcross As Double, ByVal aDown As Double) As String
    Dim report As LongPtr
    AnnokitCheck annokit_move_mark(aDocument, aPage, aIndex, aAcross, aDown, report)
    AnnokitMoveMark = TakeWarnings(report)
End Function

Public Function AnnokitReorderMark(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As Long, _
        ByVal aNewIndex As Long) As String
    Dim report As LongPtr
    AnnokitCheck annokit_reorder_mark(aDocument, aPage, aIndex, aNewIndex, report)
    AnnokitReorderMark = TakeWarnings(report)
End Function

' Deletes any mark but a redaction.
Public Function AnnokitDeleteMark(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As Long) As String
    Dim report As LongPtr
    AnnokitCheck annokit_delete_mark(aDocument, aPage, aIndex, report)
    AnnokitDeleteMark = TakeWarnings(report)
End Function

' Deletes a redaction, which shows what it hid.
Public Function AnnokitDeleteRedaction(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As Long) As String
    Dim report As LongPtr
    AnnokitCheck annokit_delete_redaction(aDocument, aPage, aIndex, report)
    AnnokitDeleteRedaction = TakeWarnings(report)
End Function

' Here and below, aFlags are ANNOKIT_CONVERT_ constants.
Public Function AnnokitSave(ByVal aDocument As LongPtr, Optional ByVal aFlags As Long = 0) As String
    Dim report As LongPtr
    AnnokitCheck annokit_save(aDocument, WithFlags(aFlags), report)
    AnnokitSave = TakeWarnings(report)
End Function

Public Function AnnokitSaveAs(ByVal aDocument As LongPtr, ByVal aPath As String, Optional ByVal aFlags As Long = 0) As String
    Dim report As LongPtr
    AnnokitCheck annokit_save_as16(aDocument, StrPtr(aPath), WithFlags(aFlags), report)
    AnnokitSaveAs = TakeWarnings(report)
End Function

' Converts to the format that the path's extension names.
Public Function AnnokitConvert(ByVal aDocument As LongPtr, ByVal aPath As String, Optional ByVal aFlags As Long = 0) As String
    Dim report As LongPtr
    AnnokitCheck annokit_convert_file16(aDocument, StrPtr(aPath), ANNOKIT_OUTPUT_BY_EXTENSION, WithFlags(aFlags), report)
    AnnokitConvert = TakeWarnings(report)
End Function

' Draws a page and its marks on Picture1.hDC or Printer.hDC. The place is in pixels, not twips.
Public Function AnnokitDraw(ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aDC As LongPtr, aPlace As AnnokitRect) As String
    Dim report As LongPtr
    AnnokitCheck annokit_draw_page_dc(aDocument, aPage, aDC, aPlace, WithFlags(0), report)
    AnnokitDraw = TakeWarnings(report)
End Function

Private Function WithFlags(ByVal aFlags As Long) As AnnokitConvertOptions
    Dim settings As AnnokitConvertOptions
    settings.Size = LenB(settings)
    settings.Flags = aFlags
    WithFlags = settings
End Function

Private Function TakeWarnings(ByVal aReport As LongPtr) As String
    Dim finding As LongPtr
    Dim found As Long
    Dim result As String
    Do While annokit_get_object(aReport, ANNOKIT_WARNINGS, found, finding) = ANNOKIT_OK
        result = result & AnnokitText(finding, ANNOKIT_DIAGNOSTIC_DESCRIPTION) & vbCrLf
        annokit_free finding
        found = found + 1
    Loop
    annokit_free aReport
    TakeWarnings = result
End Function

' Text that the library lends. Declared As String, it would be freed by Visual Basic.
Private Function CopyOf(ByVal aText As LongPtr) As String
    Dim result As String
    result = String$(lstrlenW(aText), 0)
    If Len(result) > 0 Then RtlMoveMemory StrPtr(result), aText, LenB(result)
    CopyOf = result
End Function
