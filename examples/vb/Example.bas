Attribute VB_Name = "Example"
' Lists a file's marks, edits them, draws the first page, and converts to PDF.
' Add Annokit.bas and AnnokitApi.bas to the project, and call this from a form: RunExample "annotated.tif", Picture1.hDC
Option Explicit

Public Sub RunExample(ByVal aPath As String, ByVal aDC As LongPtr)
    Dim doc As LongPtr
    Dim marks() As AnnokitMark
    Dim noteBox As AnnokitRectf
    Dim place As AnnokitRect
    Dim pageNumber As Long
    Dim i As Long

    On Error GoTo Finish
    doc = AnnokitOpen(aPath)

    Debug.Print AnnokitMoveMark(doc, 1, 0, 0, 40);
    noteBox.Left = 60
    noteBox.Top = 20
    noteBox.Right = 560
    noteBox.Bottom = 90
    AnnokitAddMark doc, 1, ANNOKIT_KIND_NOTE, noteBox, "Gepr" & ChrW$(&HFC) & "ft"
    Debug.Print AnnokitSaveAs(doc, "edited.tif", ANNOKIT_CONVERT_OVERWRITE);

    For pageNumber = 1 To AnnokitLong(doc, ANNOKIT_DOCUMENT_PAGE_COUNT)
        For i = 0 To AnnokitListMarks(doc, pageNumber, marks) - 1
            Debug.Print "page"; pageNumber; "at"; marks(i).Bounds.Left; marks(i).Bounds.Top; marks(i).Text
        Next i
    Next pageNumber

    place.Right = 425
    place.Bottom = 550
    Debug.Print AnnokitDraw(doc, 1, aDC, place);
    Debug.Print AnnokitConvert(doc, "edited.pdf", ANNOKIT_CONVERT_OVERWRITE);

Finish:
    If Err.Number <> 0 Then MsgBox Err.Description, vbExclamation
    annokit_free doc
End Sub
